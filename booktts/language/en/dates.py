"""English dates, years and times."""

import re

from booktts.language.en import numbers
from booktts.language.en.numbers import cardinal, ordinal
from booktts.language.normalise.rules import NUMBER, Found, after, before, one_of, rule, with_dot, word_before, words

MONTHS = "January February March April May June July August September October November December".split()
_NAMES = {name.lower()[:length]: number for number, name in enumerate(MONTHS, 1) for length in (3, 9)} | {"sept": 9}
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
_DAYS_AND_MONTHS = {name[:length]: name for name in (*_DAYS, *MONTHS) for length in (3, 4, 5, 9)}
_SHORT_DAY = "Sun|Mon|Tues?|Wed|Thu(?:rs?)?|Fri|Sat"
_BETWEEN_DAYS = words(". , / & and or to through thru till until")
_BEFORE_A_DAY = words("on every each next last this until till since except open closed due")
_AFTER_A_DAY = words("morning mornings afternoon afternoons evening evenings night nights only")
_AFTER_A_TIME = words(". , ; ! ? in on and sharp tomorrow tonight today yesterday") | {""}
_TIMETABLED = words("train bus coach tram ferry boat flight express sailing departure")
_BOARDING = words("catch catches caught catching miss misses missed missing take takes took taking board boarded on by")
_SHORT = one_of(name for name in _NAMES if name.title() not in MONTHS)
_MONTH = rf"(?P<month>(?i:{one_of(_NAMES)}))(?!\w)(?:(?<![A-Za-z]{{5}})(?<![Mm]ay|une|uly)\.(?= ?[0-9,]| [a-z]))?"
_DAY = r"(?P<day>[12][0-9]|3[01]|0?[1-9])(?i:st|nd|rd|th|d)?(?!\w|[.,:][0-9])"
_LAST_DAY = r"(?:[-–](?P<last>[12][0-9]|3[01]|[2-9])(?:st|nd|rd|th)?(?![\w-]))"
_YEAR = r"(?P<year>[12][0-9]{3})(?!\w|[.,][0-9])"
_HALF_DAY = r"(?: ?(?P<half>[AaPp])(?:\. ?[Mm]\b\.?|[Mm]\b))"
_ERA = r"(?:A\. ?D\b\.?|B\. ?C\b(?:\. ?E\b)?\.?|C\. ?E\b\.?|(?:AD|BCE?|CE)\b)"


def date(day: int | None, month: int | None, year: str | None, *, day_first: bool = False) -> str:
    """The words for whichever parts of a date are given."""
    name, nth = MONTHS[month - 1] if month else "", ordinal(day) if day else ""
    said = f"the {nth} {'of' * bool(name)} {name}" if nth and (day_first or not name) else f"{name} {nth}"
    return f"{said} {numbers.year(year) if year else ''}"


def _named(found: Found, *, day_first: bool) -> str | None:
    month, parts = found["month"], found.groupdict()
    if month in ("may", "march", "mar") and not parts["year"]:
        return None
    day = int(parts["day"]) if parts.get("day") else None
    said = date(day, _NAMES[month.lower()], parts["year"], day_first=day_first)
    return said.removeprefix("the") if word_before(found) == "the" else said


@rule(NUMBER, rf"{_DAY}(?: of |[ -]){_MONTH}(?:(?:,? |-){_YEAR})?")
def day_first(found: Found) -> str | None:
    """As in "4 July 1776"."""
    return _named(found, day_first=True)


@rule(f"(?i:{one_of(_NAMES)})", rf"{_MONTH}(?=,? ?[0-9]|-[0-9])(?:[ -]?{_DAY}{_LAST_DAY}?)?(?:(?:,? |-){_YEAR})?")
def month_first(found: Found) -> str | None:
    """As in "July 4, 1776" and "July 1776"."""
    if found["last"]:
        days = date(int(found["day"]), _NAMES[found["month"].lower()], None) + f" to {ordinal(int(found['last']))}"
        return f"{days} {date(None, None, found['year'])}"
    return _named(found, day_first=False) if found["day"] or found["year"] else None


@rule(f"(?i:{_SHORT})", r"([A-Z][a-z]+)\.(?= [a-z]|,)")
def short_month(found: Found) -> str | None:
    """A month such as "Sept." with no number after it."""
    return None if found[1] == "Jan" else MONTHS[_NAMES[found[1].lower()] - 1]


@rule(NUMBER, r"([0-9]{1,2}|[12][0-9]{3})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{1,2})(?![0-9]|[-/.][0-9])")
def in_figures(found: Found) -> str | None:
    """The month comes first, as in America, unless that cannot be or the date has dots."""
    first, mark, second, third = found.groups()
    european = len(first) < 4 and (int(first) > 12 or (mark == "." and int(second) <= 12))
    year, month, day = (first, second, third) if len(first) == 4 else (third, first, second)
    if european:
        month, day = day, month
    if not (0 < int(month) <= 12 and 0 < int(day) <= 31) or len(year) < (2 if mark == "/" else 4):
        return None
    return date(int(day), int(month), year, day_first=european)


def _is_by_the_clock(found: Found) -> bool:
    """Whether "7.45" is a time and no decimal: it is when something happens, or it names a train or the like."""
    (nearest, further), (first, second) = map(str.lower, before(found, 2)), after(found, 2)
    if first in _TIMETABLED or first == "o'clock":
        return True
    if nearest == "the":
        is_alone = first in _AFTER_A_TIME or first in ("from", "to", "home", "back")
        goes = first in ("from", "to", "for") and second.istitle()
        return goes or (is_alone and further in _BOARDING)
    return nearest in ("at", "till", "until") and first in _AFTER_A_TIME


@rule(NUMBER, rf"([01]?[0-9]|2[0-4])(?:([:.])([0-5][0-9])(?::([0-5][0-9]))?)?(?![0-9]){_HALF_DAY}?")
def time(found: Found) -> str | None:
    """As in "7:05" and "5pm"."""
    hour, mark, minute, second, half = found.groups()
    if not (half or mark == ":" or (mark == "." and _is_by_the_clock(found))):
        return None
    said = cardinal(int(hour))
    if int(minute or 0):
        said += f" {numbers.pair(int(minute))}"
    elif not half:
        said += " hundred" if not 0 < int(hour) <= 12 else " o'clock" * (after(found)[0] != "o'clock")
    if int(second or 0):
        said += f" and {cardinal(int(second))} second{'s' * (second != '01')}"
    return with_dot(f"{said} {half.upper()}M", found) if half else said


@rule(NUMBER, r"(1[0-2]|0?[1-9])/(1[1-9]|2[0-9]|3[01])(?![\w/]|\.[0-9]| (?:of|in\b))")
def without_year(found: Found) -> str | None:
    """As in "due 1/31", which is no fraction."""
    dated = word_before(found) in ("on", "due", "by", "until", "since", "dated") and found[0] != "9/11"
    return date(int(found[2]), int(found[1]), None) if dated else None


@rule("GMT|UTC", r"(GMT|UTC) ?([-−+])([01]?[0-9])(?::([0-5][0-9]))?(?![0-9])")
def time_zone(found: Found) -> str:
    """As in "UTC+05:30"."""
    minutes = cardinal(int(found[4])) if int(found[4] or 0) else ""
    return f"{found[1]} {'plus' if found[2] == '+' else 'minus'} {cardinal(int(found[3]))} {minutes}"


@rule(NUMBER, r"([12][0-9]{2}0(?: (?='?s(?![\w.])))?|[1-9][0-9]?0)'?s(?!\w)(?: ?[-–] ?'?([0-9]{1,3}0)'?s\b)?")
def decade(found: Found) -> str:
    """As in "1920s" and "1960s-70s"."""
    return " to ".join(numbers.plural(numbers.year(written.strip())) for written in found.groups() if written)


@rule(
    one_of(_DAYS_AND_MONTHS),
    rf"({one_of(_DAYS_AND_MONTHS)})\.? ?[-–] ?"
    rf"({one_of(_DAYS_AND_MONTHS)})\b(?:\.(?= [a-z0-9]|,))?",
)
def span_of_names(found: Found) -> str:
    """As in "Tue-Sat" and "May–June"."""
    joint = " and " if word_before(found) == "between" else " to "
    return joint.join(_DAYS_AND_MONTHS[name] for name in found.groups())


@rule(_SHORT_DAY, rf"(\w+)\.?(?=,? (?:[0-9]|{one_of(map(str.title, _NAMES))}\b))")
def short_day(found: Found) -> str | None:
    """Before a date or a time."""
    return None if word_before(found) == "the" else _DAYS_AND_MONTHS[found[1]]


@rule(_SHORT_DAY, r"(\w+)\b(?!['’-]\w)(?:\.(?!\.))?")
def day_or_word(found: Found) -> str | None:
    """Sat, Sun and Wed are words too. They are days beside another day, or with a dot where a day is expected."""
    earlier, later = (
        next((word for word in near if word.lower() not in _BETWEEN_DAYS), "")
        for near in (before(found, 4), after(found, 3))
    )
    previous = word_before(found)
    if found[0].endswith("."):
        is_day = previous in _BEFORE_A_DAY or after(found)[0] in _AFTER_A_DAY
        is_day |= any(_DAYS_AND_MONTHS.get(word) in _DAYS for word in (earlier, later))
    else:
        beside = [later] if before(found)[0] == "." else [earlier, later]  # "Sat" may open a sentence
        is_day = any(re.fullmatch(_SHORT_DAY, word) for word in beside)
    return with_dot(_DAYS_AND_MONTHS[found[1]], found) if is_day and previous != "the" else None


@rule(NUMBER, rf"[0-9]{{3,4}}(?= ?{_ERA})|(?:(?<=A\.D\. )|(?<=A\. D\. )|(?<=AD ))[0-9]{{3,4}}(?![0-9])")
def year_of_era(found: Found) -> str:
    """The number of "476 AD"."""
    return numbers.year(found[0])


@rule(NUMBER, r"(1[0-9]{3}|20[0-9]{2})(?: ?[-–—] ?|/)([12][0-9]{3}|[0-9]{2})(?![\w%]|[-.,/][0-9])")
def years(found: Found) -> str | None:
    """A span such as "1914-18"."""
    first, last = found.groups()
    if last <= first[-len(last) :] or first[1:] == "000" == last[1:]:
        return None
    return f"{numbers.year(first)} {'and' if word_before(found) == 'between' else 'to'} {numbers.year(last)}"


@rule(NUMBER, r"[12][0-9]{3}(?![0-9]|[.,][0-9])")
def year(found: Found) -> str | None:
    """Four digits that their neighbours show to be a year."""
    return numbers.year(found[0]) if numbers.is_year(found) else None


@rule(f"{NUMBER}|Q", r"(?:([1-4])Q|Q([1-4]) ?)'?(20[0-9]{2}|[0-9]{2})(?![\w%])")
def quarter(found: Found) -> str:
    """A business quarter: "Q3 2024"."""
    article = "the" * (word_before(found) != "the")
    return f"{article} {ordinal(int(found[1] or found[2]))} quarter of {numbers.year(found[3])}"

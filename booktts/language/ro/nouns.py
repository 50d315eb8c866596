"""What a Romanian number or abbreviation needs to know of a noun beside it: whether it is one, and its gender."""

import functools
import re

from booktts.language.characters import unaccented
from booktts.language.normalise.rules import words
from booktts.language.ro import dictionary, tagger
from booktts.language.ro.clitics import FUNCTION_WORDS
from booktts.language.ro.numbers import Gender

# All without diacritics, so that text typed without them agrees too. The dictionary tells most other words.
_NOT_NOUNS = words("""de pe ce se ne le te vi mi ii ni li ci e noi voi ei ele lui mele ale ai fi toate toti alte alti
    cele cei chiar la in din cu ca sa nu a al un o au va ar am fost iar dar cand cum prin sub plus minus egal virgula
    deja acum el ea eu tu ianuarie februarie martie aprilie iunie iulie august septembrie octombrie noiembrie decembrie
    x aproape foarte bine aici atunci apoi ieri
    mei tai sai sei oarecare departe repede devreme tarziu aseara altminteri incotro imprejur dedesubt conform potrivit
    datorita multumita inclusiv exclusiv adica vasazica aidoma aievea""")
# Those whose gender their other forms do not show, or show wrongly.
_MASCULINE = words("""
    copii fii ani lei bani euro oameni tineri dolari metri litri membri ministri ari wati barbati frati soldati peri
    meri frate tata popa nepot metru litru leu ban pasi ochi pomi cai boi pui""")
_FEMININE = words("""
    luni saptamani nopti carti parti tari ori mii zeci veri seri zile ore zi persoane case fete stele mile file pile
    tone mare stea cafea sosea perdea para""")
_NEUTER = words("""
    grade minute kilograme grame procente puncte sate state numere nume secole decenii milenii mere oua picioare capete
    cuvinte ziare minut pantece""")
_FEMININE_PLURAL = re.compile(".*(?:ii|tati|[st]iuni|[^aeiou]iri|aturi|imi)")
_NEUTER_PLURAL = re.compile(".*(?:uri|mente|oane|aje|isme)")
_FEMININE_SINGULAR = re.compile(".*(?:a|ie|are|ere|ire|tate|iune|ime)")


@functools.lru_cache(maxsize=20_000)
def is_plural(word: str) -> bool:
    """Whether a word after a number is a noun or an adjective in the plural."""
    bare = unaccented(word).lower()
    if _listed(bare):
        return bare[-1] in "ie" or bare in ("euro", "oua")
    if bare[-1:] not in ("i", "e") or re.search("[^aeiou]ie$", bare):  # familie has the plural familii
        return False
    return _is_noun(word, "zece")


def is_known(word: str) -> bool:
    """Whether a word is surely a noun that is counted."""
    bare = unaccented(word).lower()
    return bool(_listed(bare)) or (word.islower() and _share(word) > 0.9 and is_plural(word) and not is_definite(word))


@functools.lru_cache(maxsize=20_000)
def is_definite(word: str) -> bool:
    """Whether a word in small letters is a noun with its article: drumul, casa, oamenii."""
    if len(word) < 4 or _listed(unaccented(word)) or unaccented(word) in _NOT_NOUNS or _share(word) < 0.5:
        return False
    if word.endswith(("ății", "ării", "irii")):
        return True
    if word.endswith("ii"):  # but familii and studii have no article
        return _use(word[:-1] + "e") + _use(word[:-1] + "u") < _use(word[:-1])
    if word.endswith("le"):
        return word[-3] in "ie" and _use(word[:-2]) > _use(word[:-1] + "ă") + _use(word[:-1])
    return word.endswith(("ul", "ului", "lor", "ei")) or (word[-1] == "a" and _use(word + "ua") == 0)


@functools.lru_cache(maxsize=20_000)
def of_plural(word: str) -> Gender:
    """The gender of a plural, from the forms that the dictionary has beside it, or else from its ending."""
    small, bare = word.lower(), unaccented(word).lower()
    if listed := _listed(bare):
        return listed
    if bare.endswith("le") and is_definite(small):
        return "f" if (gender := of_plural(small[:-2])) == "m" else gender
    if bare.endswith("e"):
        neuter = _use(small[:-1] + "ul") > _use(small[:-1] + "a") + _use(small[:-1] + "ă")
        return "n" if neuter or _NEUTER_PLURAL.fullmatch(bare) else "f"
    # Only a feminine or a neuter plural takes the article -le: vulpile, but iepurii.
    with_le, with_i = _use(small + "le"), _use(small + "i")
    if with_le > with_i / 10 or (not with_i and _use(small[:-1] + "ă") > _use(small[:-1])):
        is_neuter = (bare.endswith("uri") and _use(small[:-3] + "ul")) or (
            bare.endswith("ii") and _use(small[:-1] + "u")
        )
        return "n" if is_neuter else "f"
    if (with_i or is_definite(small)) and not small.endswith(("ări", "ăți", "iuni")):
        return "m"
    if _FEMININE_PLURAL.fullmatch(bare) or small.endswith("ări"):
        return "f"
    return "n" if _NEUTER_PLURAL.fullmatch(bare) else "m"


def of_singular(word: str) -> Gender | None:
    """The gender of a word after the number one; None if it is no noun, or has its article."""
    bare = unaccented(word).lower()
    if listed := _listed(bare):
        return listed
    if len(word) < 2 or not _is_noun(word, "un") or (not word.isascii() and is_definite(word)):
        return None
    if bare.endswith("e") and (_use(word + "a") or _use(word + "le")):  # vulpea, but câinele
        return "f" if _use(word + "a") else "m"
    return "f" if _FEMININE_SINGULAR.fullmatch(bare) else "m"


def _is_noun(word: str, number: str) -> bool:
    if not word.isalpha() or word.lower() in FUNCTION_WORDS or unaccented(word).lower() in _NOT_NOUNS:
        return False
    if not 0.1 < (share := _share(word.lower())) < 0.9:
        return share > 0.5
    return tagger.classes(["are", number, word.lower()])[-1].startswith(("NOUN", "ADJ"))


def _forms(word: str) -> list[dictionary.Form]:
    """A word with no diacritics may have been typed without them."""
    forms = dictionary.spelled_like(dictionary.bare(word))
    return [form for form in forms if form.spelling == word] or list(forms if word.isascii() else ())


def _use(word: str) -> float:
    return sum(form.use for form in _forms(word) if form.kind in (dictionary.NOMINAL, dictionary.UNMARKED))


def _share(word: str) -> float:
    """How much of a word's use is as a noun or an adjective; a half if that is not known."""
    forms = [form for form in _forms(word) if form.kind not in (dictionary.UNMARKED, dictionary.NAME)]
    return (
        sum(form.use for form in forms if form.kind == dictionary.NOMINAL) / sum(form.use for form in forms)
        if forms
        else 0.5
    )


def _listed(bare: str) -> Gender | None:
    return "m" if bare in _MASCULINE else "f" if bare in _FEMININE else "n" if bare in _NEUTER else None

"""From the names as printed to roles: one for each person, with what the cast list says of them."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from booktts.core.document import Block, Book, Role
from booktts.readers.plays import conventions
from booktts.readers.plays.speaker_labels import folded, presentable

_SHORT_TITLE = re.compile(rf"^(?:{'|'.join(conventions.IN_FULL)})(?= )")
# Titles that a script may drop. Not "Mrs", "Lady" or "Young", which tell a person from the one with the bare name.
_DROPPED = re.compile(
    r"^(?:mr|mister|dl|d l|domnul?|dr|doctor(?:ul)?|prof(?:essor|esorul)?|capt(?:ain)?|col(?:onel)?|rev) "
)


def with_roles(book: Book, cast_list: Sequence[str] = ()) -> Book:
    """`book` as a play. Its spans have their speakers' names as printed; `cast_list` has a line a person."""
    blocks = [block for chapter in book.chapters for block in chapter.blocks]
    turns = [name for block in blocks for name in {span.role for span in block.spans if span.role}]
    cast_list = [entry for line in cast_list for entry in re.split(r"(?<=[a-z]{4})\. (?=An? )", line)]
    usual = _with_usual_title(turns)
    names = _names([usual[printed] for printed in turns], blocks, cast_list)
    name_of = {printed: names[usual[printed]] for printed in turns}
    spellings: dict[str, dict[str, None]] = {}
    for printed, name in name_of.items():
        spellings.setdefault(name, {})[presentable(printed)] = None
    by_key = {folded(printed): name for printed, name in name_of.items()}
    roles = []
    for name, printed_as in spellings.items():
        parts = [folded(part) for part in conventions.JOINER.split(name)]
        members = tuple(by_key[part] for part in parts) if len(parts) > 1 and set(parts) <= set(by_key) else ()
        entry = "" if members else _entry(name, cast_list)
        aliases = dict.fromkeys([*printed_as, presentable(_head(entry))])
        own = tuple(one for one in aliases if one not in ("", name) and by_key.get(folded(one), name) == name)
        roles.append(Role(name, own, entry, members=members))

    def renamed(block: Block) -> Block:
        spans = (replace(span, role=name_of[span.role]) if span.role else span for span in block.spans)
        return replace(block, spans=tuple(spans))

    chapters = tuple(replace(chapter, blocks=tuple(map(renamed, chapter.blocks))) for chapter in book.chapters)
    return replace(book, chapters=chapters, roles=tuple(roles), play=True)


def _with_usual_title(turns: Sequence[str]) -> dict[str, str]:
    """Each printed name, or the commoner one that only writes its title another way: "Dr. Lee" and "Doctor Lee"."""
    commonest: dict[str, str] = {}
    usual = {}
    for printed, _ in Counter(turns).most_common():
        in_full = _SHORT_TITLE.sub(lambda found: conventions.IN_FULL[found[0]], folded(printed))
        first = commonest.setdefault(in_full, printed)
        usual[printed] = printed if folded(first) == folded(printed) else first
    return usual


def _head(entry: str) -> str:
    """The name in a line of the cast list."""
    return re.split(r",|:|;| [—–(-]|—|--|\s{2,}|\.{2,}| (?:a|an|his|her|[a-z]+ing) ", entry)[0].strip(" .")


def _entry(name: str, cast_list: Sequence[str]) -> str:
    wanted = set(folded(name).split())
    fitting = [entry for entry in cast_list if wanted <= set(folded(_head(entry)).split())]
    return min(fitting, key=lambda entry: len(_head(entry).split()), default="")  # Macbeth is not Lady Macbeth


def _names(turns: Sequence[str], blocks: Sequence[Block], cast_list: Sequence[str]) -> dict[str, str]:
    """The role's name for each printed one."""
    commonest: dict[str, str] = {}
    for printed, _ in Counter(turns).most_common():
        commonest.setdefault(folded(printed), presentable(printed))
    keys = [folded(printed) for printed in turns]
    replies = Counter(frozenset(pair) for pair in itertools.pairwise(keys) if pair[0] != pair[1])
    vocabulary = set(folded(" ".join(re.findall(r"\b[^\W\d_a-z]\w*", " ".join(b.text for b in blocks)))).split())
    directions = (block.text for block in blocks if block.kind == "direction")
    full_names = Counter(_full_names([*map(_head, cast_list), *directions]))
    full_names.update(commonest.values())
    name_of: dict[str, str] = {}
    for key, name in commonest.items():
        longer = _unabbreviated(key, vocabulary, full_names) or _shortened(key, commonest, cast_list)
        longer = commonest.get(folded(longer) or _untitled(key, commonest, cast_list), longer)
        rivals = [folded(longer), *(other for other, taken in name_of.items() if taken == longer)]
        converse = any(replies[frozenset((key, rival))] > 1 for rival in rivals)  # so they are two people
        name_of[key] = longer if longer and not converse else name
    return {printed: name_of[folded(printed)] for printed in turns}


def _full_names(texts: Iterable[str]) -> Iterable[str]:
    """Each run of up to three capitalised words."""
    for text in texts:
        for run in re.findall(r"[^\W\d_a-z][\w'’-]+(?:(?:(?<=Mr)\.|(?<=Mrs)\.)? [^\W\d_a-z][\w'’-]+)*", text):
            parts = presentable(run).split()
            yield from (" ".join(parts[at : at + n]) for n in (1, 2, 3) for at in range(len(parts) - n + 1))


def _unabbreviated(key: str, vocabulary: set[str], full_names: Counter[str]) -> str:
    """The name that `key` is short for, as "Lady M." is, where one clearly fits best."""
    parts = key.split()
    if all(part.isdigit() or (part in vocabulary and len(part) > 1) for part in parts):
        return ""
    fitting = []
    for name, count in full_names.most_common():
        whole = folded(name).split()
        extends = len(whole) == len(parts) and whole != parts and all(map(str.startswith, whole, parts))
        if extends and set(whole) <= vocabulary:
            fitting.append((name, count))
    return fitting[0][0] if fitting and (len(fitting) == 1 or fitting[0][1] >= 3 * fitting[1][1]) else ""


def _untitled(key: str, speakers: Iterable[str], cast_list: Sequence[str]) -> str:
    """The name without its title, unless another has it with such a title or the cast list has both."""
    bare, heads = _DROPPED.sub("", key), {folded(_head(entry)) for entry in cast_list}
    titled = {one for one in (*speakers, *heads) if one != bare and _DROPPED.sub("", one) == bare}
    return bare if titled == {key} and not {key, bare} <= heads else ""


def _shortened(key: str, speakers: dict[str, str], cast_list: Sequence[str]) -> str:
    """The usual name of someone who is named in full here, as in the cast list."""
    own = [one for one in speakers if one != key and folded(_head(_entry(one, cast_list))) == key] if " " in key else []
    titled = re.match(rf"(?:{conventions.TITLES}|lady|miss|madame?|young|old|doamna|\d\w*|first|second|third)\b", key)
    return speakers[own[0]] if len(own) == 1 and not titled else ""

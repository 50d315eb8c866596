"""The article of "dimineața" and "seara" in greetings and as adverbs, where grammar settles it.

The model of diacritics cannot: the old books that it learnt from spell these either way.
"""

from collections.abc import Sequence

from booktts.language.normalise.rules import pairs, words
from booktts.language.ro import context, dictionary

_ARTICLED = pairs("dimineata=dimineața; seara=seara; ziua=ziua")
_DETERMINERS = words("o nici nicio vreo ce aceasta acea fiecare mai")  # "într-o bună dimineață"
_OPENERS = {"", *words(". , ; : ! ? și iar dar sau că numai doar")}


def settled(sentence: Sequence[str], at: int) -> str | None:
    """The spelling of a word, if it is one of these. Those before it have their diacritics, and those after it none."""
    if sentence[at] != "buna" and sentence[at] not in _ARTICLED:
        return None
    (last, earlier, *_), (following, *_) = context.sides(sentence, at)
    if sentence[at] == "buna":
        return "bună" if following in _ARTICLED else None
    if last == "bună":
        is_articled = dictionary.bare(earlier.strip("-")) not in _DETERMINERS
    else:  # with nothing to govern it, a noun needs its article
        is_articled = last in _OPENERS and following not in ("buna", "de")  # "Seară bună", "Dimineață de iarnă"
    return _ARTICLED[sentence[at]] if is_articled else None

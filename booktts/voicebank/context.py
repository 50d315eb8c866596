"""A phone's context, as the target model and the search see it.

Voice files hold a model trained on these categories: changing them needs a new format version. A model of
version 1 knows only those within a phrase.
"""

from collections.abc import Sequence

import numpy as np

from booktts.dsp.kernel import Bytes, Floats, Ints, kernels
from booktts.dsp.search import WORD
from booktts.language.phonetics import phones

_PHONE_SLOTS = 6  # two before, itself, two after, and its syllable's vowel
# How many values each of the other categories takes. context.c works them out, in this order.
_PHRASE_SLOTS = (18, 6, 6, 16, 16, 40, 15, 8, 12, 9, 6)
_SENTENCE_SLOTS = (8, 8, 8, 30, 8, 16, 16, 25)
_SLOT_STARTS = np.cumsum((0, *_PHRASE_SLOTS, *_SENTENCE_SLOTS), dtype=np.int32)
_LETTERS = np.random.RandomState(0).randint(1 << 24, size=(256, 16)).astype(np.int32)


def category_count(inventory: Sequence[str], *, sentence: bool = True) -> int:
    """How many inputs a model has that sees the whole `sentence`, or only the phrase."""
    return _PHONE_SLOTS * len(inventory) + sum(_PHRASE_SLOTS) + sentence * sum(_SENTENCE_SLOTS)


def basis(inventory: Sequence[str]) -> Floats:
    """Each category as itself, and each phone also as its articulation, so that rare phones learn from common ones."""
    articulation = np.array([phones.features(phone) or phones.features("ə") for phone in inventory])
    shared = np.pad(np.kron(np.eye(_PHONE_SLOTS), articulation), ((0, _SLOT_STARTS[-1]), (0, 0)))
    return np.hstack([np.eye(category_count(inventory)), shared]).astype(np.float32)


class Context:
    """Label rows, with the syllable, word, phrase and sentence that each is in. A silence is its own syllable."""

    def __init__(self, rows: Bytes) -> None:
        self._places = np.empty((len(rows), kernels.place_size()), np.int32)
        kernels.find_places(rows, self._places)

    def categories(self, phone_count: int, *, sentence: bool = True) -> Ints:
        """For each row, the numbers of the categories that it falls in: the target model's input."""
        firsts = np.concatenate([phone_count * np.arange(_PHONE_SLOTS), _PHONE_SLOTS * phone_count + _SLOT_STARTS])
        slots = _PHONE_SLOTS + len(_PHRASE_SLOTS) + sentence * len(_SENTENCE_SLOTS)
        kernels.find_categories(self._places, firsts, result := np.empty((len(self._places), slots), np.int32))
        return result

    def halves(self) -> tuple[Ints, Ints]:
        """The half-phones that sound, as the search describes them, and the place of each: 2 × its row + its half.

        Of a silence, only the half next to speech sounds.
        """
        places = np.empty(2 * len(self._places), np.int32)
        described = np.empty((len(places), WORD + 1), np.int32)
        count = kernels.describe_halves(self._places, _LETTERS, described, places)
        return described[:count], places[:count]

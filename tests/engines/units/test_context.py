"""Stored voices hold a model that was trained on these categories, so they may never change."""

import zlib

from support import ROOT

from booktts.voicebank import storage
from booktts.voicebank.context import Context


def test_the_categories_of_a_recording_are_those_that_its_model_learned():
    corpus = storage.load(ROOT / "tests" / "fixtures" / "halfphone-1.voice", samples=False).corpus
    context, phones = Context(corpus.labels), len(corpus.inventory)
    arrays = context.categories(phones, sentence=False), context.categories(phones), *context.halves()
    assert [zlib.crc32(array.astype("<i4").tobytes()) for array in arrays] == [
        875841776,
        3548848704,
        2145299409,
        2263693553,
    ]

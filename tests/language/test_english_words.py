import gzip
import json
from pathlib import Path

import hibari
import pytest
from support import cli
from text_support import cases, sounds, words

from booktts.core.document import Span
from booktts.language.en import dictionary, homographs
from booktts.language.en.sounds import from_respelling, respelling
from booktts.language.frontend import FrontEnd
from booktts.language.phonetics import ipa
from booktts.language.table import language_for

SAID = """
en → Yosemite → joʊsɛmɪɾi
en → epitome → əpɪɾəmi
en → Jekyll's → dʒɛkəlz
en → somewhat → sʌmwɑːt
en → breathed → bɹiːðd
en → maddened → mædənd
en → walketh → wɔːkɪθ
en → shakin' → ʃeɪkɪn
en → my 'ead → maɪ ɛd
en → a coup de grâce → ə kuː də ɡɹɑːs
en → Fallujah → fəluːdʒə
en → decades → dɛkeɪdz
en → Anna → ænə
en → hot bath water → hɑːt bæθ wɔːɾɚ
en-GB → hot bath water → hɒt bɑːθ wɔːtə
en-GB → far away from here → fɑːɹ əweɪ fɹɒm hɪə
en-GB → the lieutenant's record → ðə lɛftɛnənts ɹɛkɔːd
en-AU → Z → zɛd
"""


@pytest.mark.parametrize(("language", "text", "expected"), cases(SAID))
def test_words_come_from_dictionaries_in_each_accent(language, text, expected):
    assert sounds(text, language) == expected


def test_the_accent_is_that_of_the_voice_and_not_of_the_book():
    front_end = FrontEnd("en-GB", accents={"amy": "en-US", "emma": "en-GB"})
    (utterance,) = front_end.utterances([Span("The car, ", voice="amy"), Span("the car.", voice="emma")])
    assert ["".join(word.phones) for word in utterance.words()] == ["ðə", "kɑːɹ", "ðə", "kɑː"]
    assert not any(word.language for word in utterance.words())


def test_an_accent_in_a_name_marks_its_stress():
    assert [[one.stress == 1 for one in word.syllables] for word in words("Kutúzov Dólokhov")] == [
        [False, True, False],
        [True, False, False],
    ]


def test_our_tables_are_well_formed():
    for written, said in dictionary.additions().items():
        assert all(len(one.split()) == len(written.split()) and not ipa.problem(one) for one in said), written
    for word, *_ in dictionary.rows("homographs.txt"):
        for british in (False, True):
            first, second = homographs.senses(word, british)
            assert first.sounds != second.sounds and first.label != second.label, word


def test_the_tagger_tells_one_spelling_by_its_place():
    classes = language_for("en").word_classes("The old watch is slow but they watch the ships .".split())
    assert classes == "DET ADJ NOUN AUX.present ADJ CCONJ PRON VERB.present DET NOUN PUNCT".split()


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("kuh-ROO", "kəˈɹuː"),
        ("her-MY-oh-nee", "hɚˈmaɪ.oʊ.ni"),
        ("shiv-AWN", "ʃɪˈvɔːn"),
        ("MIKE-ul", "ˈmaɪ.kəl"),
        ("BYOO-lee", "ˈbjuː.li"),
        ("AN-uh-STAY-zhuh", "ˌæ.nəˈsteɪ.ʒə"),
    ],
)
def test_respellings_are_read_and_written(typed, expected):
    said = from_respelling(typed.split("-"))
    assert ipa.written(said) == expected
    assert dictionary.agree(from_respelling(respelling(said).split("-")), said)


def test_phones_can_show_their_stress():
    assert cli("text", "phones", "--stress", "--lang", "en", stdin="the hotel").out == "ð ə  h oʊ t ˈɛ l\n"
    assert cli("text", "phones", "--stress", "--lang", "ro", stdin="șosea").out == "ʃ o s e̯ ˈa\n"
    assert cli("text", "spoken", "--stress", stdin="a").status == 2


@pytest.mark.parametrize("name", ["us_gold", "us_silver", "gb_gold", "gb_silver"])
def test_a_searched_dictionary_has_just_what_the_parsed_one_has(name):
    path = Path(hibari.__file__).parent / "assets" / f"lexicon_{name}.json.gz"
    parsed, searched = json.loads(gzip.decompress(path.read_bytes())), dictionary._misaki(name[3:], name[:2] == "gb")
    for word in (*parsed, *(word[:-1] for word in parsed), "DEFAULT", "NOUN", '"', "\uffff", "\ud800"):
        assert searched.get(word) == parsed.get(word), word

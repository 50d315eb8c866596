import re
from collections import Counter

import pytest
import support

from booktts.core.errors import BookTTSError
from booktts.language.ro import diacritics, dictionary, ngrams
from booktts.language.ro.language import ROMANIAN
from booktts.language.ro.pronounce import pronounce
from booktts.voicemaking import prompts

BARE = str.maketrans("ăâîșțĂÂÎȘȚ", "aaistAAIST")
SENTENCES = (support.ROOT / "voices/scripts/ro.txt").read_text("utf-8")


def restored(text):
    return [token.text for token in diacritics.restore(ROMANIAN.lexer.tokens(text))]


@pytest.fixture
def tables(tmp_path, monkeypatch):
    monkeypatch.setattr(ngrams, "TABLES", tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "sentence",
    [
        "O fată frumoasă stătea în fața casei.",
        "Știa că e alb ca zăpada.",
        "Vrea să plece cu sora sa peste două zile.",
        "Și-a cumpărat o mașină nouă, dar mașina era stricată.",
        "Bună dimineața",
        "Bună dimineața, Maria! Bună ziua! Bună seara!",
        "Câteodată, dimineața, către ora opt, vine.",
        "Într-o bună dimineață a plecat. Seară bună!",
        "CÂND mă întorc, dă-mi cartea lui John Smith.",
    ],
)
def test_diacritics_are_restored_from_context_in_the_case_typed(sentence):
    assert restored(sentence.translate(BARE)) == [token.text for token in ROMANIAN.lexer.tokens(sentence)]


def test_restoring_is_seldom_wrong_on_sentences_it_never_saw():
    wanted = [token.text for token in ROMANIAN.lexer.tokens(SENTENCES)]
    wrong = sum(a != b for a, b in zip(restored(SENTENCES.translate(BARE)), wanted, strict=True))
    assert wrong / sum(word[0].isalpha() for word in wanted) < 0.025


def test_missing_diacritics_are_noticed():
    assert diacritics.lacks_diacritics(SENTENCES.translate(BARE))
    assert diacritics.lacks_diacritics("Buna ziua, cand te intorci?")
    assert not any(
        map(diacritics.lacks_diacritics, [SENTENCES, "Ana are mere.", "In casa mea. Imi place.", "", "1234"])
    )


def test_the_models_are_small_and_credit_their_sources():
    paths = list(ngrams.TABLES.glob("*.model"))
    assert {path.stem for path in paths} == {"stress", "diacritics", "context", "origin"}
    assert sum(path.stat().st_size for path in ngrams.TABLES.iterdir()) < 5_000_000
    assert all(b"Hermit Dave" in path.read_bytes().split(b"\n")[1] for path in paths)


def test_a_version_1_model_opens(monkeypatch):
    monkeypatch.setattr(ngrams, "TABLES", support.ROOT / "tests/fixtures")
    model = ngrams.load.__wrapped__("ngrams-1")
    assert model.score(ngrams.encode("si"), 0, 0) > 2 > -2 > model.score(ngrams.encode("se"), 0, 0)


@pytest.mark.parametrize("content", [b"", b"booktts-ngrams 2\n\n", b"booktts-ngrams 1\ncredit\ncut"])
def test_a_damaged_model_is_named(tables, content):
    (tables / "broken.model").write_bytes(content)
    with pytest.raises(BookTTSError, match=r"broken\.model.*Install booktts again"):
        ngrams.load("broken")


@pytest.mark.parametrize("content", [b"", b"booktts-dictionary 2\n\n", b"booktts-dictionary 1\ncredit\ncu", b"\xff"])
def test_a_damaged_dictionary_is_named(tables, content):
    (tables / "dictionary.txt").write_bytes(content)
    with pytest.raises(BookTTSError, match=r"dictionary\.txt.*Install booktts again"):
        dictionary._text.__wrapped__()


def test_the_search_finds_the_first_the_last_and_any_line_of_the_dictionary():
    lines = (ngrams.TABLES / "dictionary.txt").read_text("utf-8").splitlines()[2:]
    for line in [*lines[::500], lines[-1]]:
        marked = line.split()[0]
        found = [form.marked for form in dictionary.spelled_like(dictionary.bare(marked))]
        assert marked.replace("î", "â").replace("Î", "Â") in found
    assert dictionary.spelled_like("") == dictionary.spelled_like("zzzzzz") == dictionary.spelled_like("caxq") == ()


def test_training_inflects_a_lemma_and_learns_its_forms(monkeypatch):
    monkeypatch.syspath_prepend(support.ROOT / "training")
    from romanian import inflection, word_models

    votes = inflection.inflect(["zvÂmpură", "zvârcOlă", "zgrumțA"], [], Counter(zvâmpurile=9, zgrumțează=5, zgrumțat=9))
    assert votes["zgrumță"].readings.keys() == {("zgrumțĂ", dictionary.PERFECT)}
    model = ngrams.NgramModel(word_models.stress_model(votes, dict.fromkeys(votes), []))
    for word, stressed in (("zvâmpurile", 2), ("zvârcolele", 5)):
        vowels = [at for at, letter in enumerate(word) if letter in "âuioe"]
        assert max(vowels, key=lambda at: model.score(ngrams.encode(word), at, 1)) == stressed


def test_the_recording_sentences_have_every_phone_and_no_digit():
    lines = SENTENCES.splitlines()
    heard = {phone for word in re.findall(r"[\w-]+", SENTENCES) for one in pronounce(word) for phone in one.phones}
    assert len(set(lines)) == len(lines) >= 300
    assert len(heard) == 32
    assert not re.search(r"[\dşţ]", SENTENCES)


def test_the_grammar_fills_every_slot():
    sentences = prompts.generated_sentences("ro", 3000)
    assert not [text for text in sentences if re.search(r"[{}_\d]|  ", text)]
    assert len({word for text in sentences for word in text.split()}) > 4000

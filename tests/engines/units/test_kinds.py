"""Diphone, syllable and compressed voices, made from the first minutes of a built-in voice."""

import dataclasses
import functools
import json
import zipfile

import numpy as np
import pytest
from signals import median_pitch, praat_pitch, semitones
from support import cli

import booktts
from booktts.core.document import NEUTRAL
from booktts.dsp.cepstra import cepstra
from booktts.engines.units import sentence
from booktts.engines.units.syllable import SyllableChooser
from booktts.language.frontend import utterances_of
from booktts.voicebank import catalogue, diphones, labels, storage, syllable_inventory, voicefile
from booktts.voicebank.corpus import MARGIN, PITCH_HOP, Corpus
from booktts.voicebank.unpacked import open_voice
from booktts.voicemaking import kinds

TEXT = "The old lady lived in a narrow lane beyond the mill."
speak = functools.partial(booktts.speak, voice="en-ljspeech")


@pytest.fixture(scope="module")
def voices(tmp_path_factory):
    whole = open_voice(catalogue.find("en-ljspeech").path)
    source = whole.corpus
    count = np.flatnonzero(source.labels[:1500, labels.FLAGS] & labels.LEADING_SILENCE)[-1]
    frames, rows = source.bounds[count, 0] // PITCH_HOP, source.labels[:count].copy()
    used, rows[:, labels.PHONE] = np.unique(rows[:, labels.PHONE], return_inverse=True)
    recorded, _ = whole.recording.excerpt(np.array([[0, frames * PITCH_HOP - 1]]), 0)
    samples, pitch = np.pad((recorded * 32768).astype(np.int16), (0, MARGIN)), np.pad(source.pitch[:frames], (0, 10))
    corpus = Corpus(tuple(source.inventory[phone] for phone in used), samples, rows, source.bounds[:count], pitch)
    folder = tmp_path_factory.mktemp("voices")
    paths = {name: folder / f"{name}.voice" for name in ("halfphone", "diphone", "syllable", "few", "coded")}
    kinds.save_as(paths["diphone"], whole.header, corpus, "diphone")
    kinds.save_as(paths["few"], whole.header, corpus, "syllable", keep=20)
    model = storage.load(paths["few"]).model
    for units in "halfphone", "syllable":
        storage.save(paths[units], dataclasses.replace(whole.header, units=units), corpus, model)
    kinds.compress(paths["halfphone"], paths["coded"], "coded", 256)
    return paths


def word_spectra(speech):
    spectra = [cepstra(speech.samples, speech.rate, np.linspace(w.start, w.end, 8).astype(int)) for w in speech.words]
    return np.array(spectra).reshape(len(spectra), -1)


@pytest.mark.parametrize("kind", ["halfphone", "diphone", "syllable", "few", "coded"])
def test_each_kind_says_words_that_are_most_like_the_same_words_in_the_full_voice(voices, kind):
    text = "Seven fishermen washed many yellow baskets."
    said, model = word_spectra(speak(text, voice=str(voices[kind]))), word_spectra(speak(text))
    assert np.square(said[:, None] - model).sum(axis=2).argmin(axis=1).tolist() == list(range(6))


@pytest.mark.parametrize("kind", ["diphone", "syllable", "coded"])
def test_each_kind_takes_pitch_rate_and_questions(voices, kind):
    plain, changed = (speak(TEXT, voice=str(voices[kind]), **how).samples for how in ({}, {"pitch": 5, "rate": 1.25}))
    assert semitones(median_pitch(changed), median_pitch(plain)) == pytest.approx(5, abs=0.5)
    assert len(changed) == pytest.approx(len(plain) / 1.25, rel=0.01)
    tracks = (
        praat_pitch(speak(f"They know the way{mark}", voice=str(voices[kind])).samples, lowest=100)[1] for mark in "?."
    )
    assert semitones(*(np.median(hertz[hertz > 0][-10:]) for hertz in tracks)) >= 2


def test_diphones_have_the_paper_s_names():
    def named(word):
        return " ".join(diphones.names(next(utterances_of(word, "ro")[0].words()).phones, "ro"))

    assert named("floare") == "_f fl lo oa ar re e_"
    assert named("ești") == "_j1 j1e es1 s1t tj1 j1_"


def test_a_diphone_voice_keeps_one_unit_of_each(voices):
    voice = open_voice(voices["diphone"])
    assert len(voice.units) == 2 * len(voice.header.settings["diphones"])
    assert voice.model is None


def test_a_diphone_voice_follows_the_romanian_statement_contour(voices):
    speech = speak("Marinarul nu mai are lumina.", voice=str(voices["diphone"]), lang="ro")
    times, hertz = praat_pitch(speech.samples, lowest=100)
    share = hertz / open_voice(voices["diphone"]).corpus.usual_pitch
    first_word = share[(times * speech.rate < speech.words[0].end) & (share > 0)]
    assert np.percentile(first_word, 95) == pytest.approx(1.4, abs=0.07)
    assert np.median(share[share > 0][-10:]) == pytest.approx(0.7, abs=0.04)


def run_lengths(path, text):
    voice = open_voice(path)
    rows = sentence.prepare(utterances_of(text, "en")[0], NEUTRAL, labels.Labeller(voice.corpus.inventory)).rows
    return [count for count, found in SyllableChooser(voice).runs(rows) if found]


def test_a_syllable_voice_takes_recorded_phrases_whole_and_cuts_missing_syllables(voices):
    voice = open_voice(voices["syllable"])
    rows = voice.corpus.labels[: np.flatnonzero(voice.corpus.labels[:, labels.PHONE] == labels.SILENCE)[1] + 1]
    assert [count for count, _ in SyllableChooser(voice).runs(rows)] == [1, len(rows) - 2, 1]
    assert (
        sum(run_lengths(voices["syllable"], "Scrounged")) == 7 and len(run_lengths(voices["syllable"], "Scrounged")) > 1
    )


def test_keep_leaves_the_most_frequent_syllables(voices):
    kept = {
        sounds for sounds in syllable_inventory.Inventory(open_voice(voices["few"]).corpus).by_sounds if len(sounds) > 1
    }
    assert 10 <= len(kept) <= 20 and voices["few"].stat().st_size < 0.75 * voices["syllable"].stat().st_size
    assert run_lengths(voices["few"], "the") == [2]


@pytest.mark.parametrize(
    ("known", "pieces"),
    [
        ({b"stra", b"st", b"ra"}, (b"stra", b"t")),
        ({b"str", b"at", b"stra"}, (b"str", b"at")),
        ({b"st", b"tra", b"ra"}, None),
        (set(), (b"s", b"t", b"r", b"a", b"t")),
    ],
)
def test_a_missing_syllable_is_cut_into_the_fewest_pieces(known, pieces):
    found = syllable_inventory.fewest_pieces(b"strat", known, lambda sound: sound in b"aeiou")
    assert found == pieces or (pieces is None and len(found) == 3)


def test_ties_go_against_pieces_with_no_vowel():
    assert syllable_inventory.fewest_pieces(b"trea", {b"tr", b"ea", b"tre"}, lambda sound: sound in b"ea") == (
        b"tre",
        b"a",
    )


def test_a_compressed_voice_speaks_from_its_codes(voices, home):
    ran = cli("voice", "compress", voices["diphone"], "--name", "small", "--codebook", 128)
    assert ran.status == 0 and "times smaller" in ran.out
    with zipfile.ZipFile(home / "voices" / "small.voice") as archive:
        assert not [name for name in archive.namelist() if name.startswith("speech")]
        frames = len(voicefile.read_array(archive, "pitch"))
        assert len(voicefile.read_array(archive, "codes")) == -(-7 * frames // 8)
    assert len(open_voice(home / "voices" / "small.voice").corpus.samples) == 0
    assert speak(TEXT, voice="small").samples.std() > 0.03
    assert "compressed already" in cli("voice", "compress", "small", "--name", "smaller").err


def rewritten(source, target, name, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return target


@pytest.mark.parametrize(
    ("member", "change", "message"),
    [
        ("voice.json", lambda text: json.dumps(json.loads(text) | {"version": 99}), "newer booktts"),
        ("voice.json", lambda text: json.dumps(json.loads(text) | {"phones": ["_", "a"]}), "damaged"),
        ("voice.json", lambda text: b"[]", "damaged"),
        ("speech.flac", lambda sound: sound[:5000], "damaged"),
        ("bounds.npy", lambda array: array[:-4] + b"\xff\xff\xff\x3f", "damaged"),
        ("labels.npy", lambda array: array[:200], "damaged"),
    ],
)
def test_a_damaged_or_newer_voice_says_so(voices, tmp_path, member, change, message):
    path = rewritten(voices["diphone"], tmp_path / "bad.voice", member, change)
    ran = cli("say", "Hello", "--voice", path, "-o", tmp_path / "hello.wav")
    assert ran.status == 1 and message in ran.err and str(path) in ran.err

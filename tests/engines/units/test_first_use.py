"""Unpacking a voice, and mending what was damaged in the cache."""

import shutil

import numpy as np
import pytest
from support import ROOT

from booktts.core.document import NEUTRAL
from booktts.core.errors import BookTTSError
from booktts.core.reporter import Reporter
from booktts.engines import registry
from booktts.engines.units.engine import UnitEngine
from booktts.language.frontend import utterances_of
from booktts.voicebank import catalogue, opus, storage, voicefile
from booktts.voicebank.unpacked import open_voice
from booktts.voicebank.unpacked_folder import folder_of, is_unpacked

VOICE = ROOT / "tests" / "fixtures" / "halfphone-1.voice"


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BOOKTTS_HOME", str(tmp_path / "home"))


def say(path):
    (utterance,) = utterances_of("A man ran all the way.", "en")
    return UnitEngine(path).speak(utterance, NEUTRAL).samples


DAMAGE = {
    "flipped": lambda content: content[:200] + bytes(byte ^ 64 for byte in content[200:]),
    "one bit in each thousand": lambda content: bytes(byte ^ (at % 125 == 124) for at, byte in enumerate(content)),
    "cut short": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "moved along": lambda content: content[248:],
    "deleted": None,
}


@pytest.mark.parametrize("name", ["recording", "cuts.npy", "checks.json"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_in_the_cache_changes_no_sample(name, damage):
    whole, path = say(VOICE), folder_of(VOICE) / name
    if change := DAMAGE[damage]:
        path.write_bytes(change(path.read_bytes()))
    else:
        path.unlink()
    assert np.array_equal(say(VOICE), whole) and is_unpacked(VOICE)


def test_a_first_sentence_decodes_only_what_it_needs_and_only_once(monkeypatch):
    decoded, usual = [], opus.Packets.decoded

    def counted(*arguments):
        decoded.append(len(samples := usual(*arguments)))
        return samples

    monkeypatch.setattr(opus.Packets, "decoded", counted)
    first = say(catalogue.find("en-john").path)
    assert 0 < sum(decoded) < 40 * 24_000
    decoded.clear()
    assert np.array_equal(say(catalogue.find("en-john").path), first) and not decoded


@pytest.mark.parametrize("kilobits", [None, 24, 32])
def test_the_cache_gives_the_recording_back_in_half_the_room(tmp_path, kilobits):
    corpus, model, *_ = storage.load(VOICE)
    storage.save(path := tmp_path / "new.voice", voicefile.read_header(VOICE), corpus, model, kilobits)
    samples = storage.load(path).corpus.samples.astype(float)
    excerpt, _ = open_voice(path).recording.excerpt(np.array([[0, len(samples) - 1]]), 0)
    assert np.std(32768 * excerpt - samples) < 0.01 * np.std(samples)
    assert (folder_of(path) / "recording").stat().st_size < 1.04 * len(samples)


@pytest.mark.parametrize(("kilobits", "plain"), [(None, True), (48, True), (24, True), (24, False)])
def test_stretches_read_in_any_order_are_those_of_the_whole_recording(monkeypatch, kilobits, plain):
    _, content = storage._encoded(np.resize(storage.load(VOICE).corpus.samples, 20 * 24_000 + 720), kilobits)
    if not plain:
        monkeypatch.setattr(opus, "_PLAIN", [])
    whole, read = storage.decoded(content).astype(float), storage.stretch_reader(content)
    starts = np.random.default_rng(0).permutation(2 * [*range(0, len(whole), 24_000)]).tolist()
    pieces = [(start, read(start, min(start + 24_000, len(whole)))) for start in starts]
    error = np.concatenate([samples - whole[start : start + 24_000] for start, samples in pieces])
    assert np.std(error) <= (0.01 * np.std(whole) if kilobits == 24 else 0)
    assert all(np.array_equal(samples, dict(pieces)[start]) for start, samples in pieces)


def test_what_an_earlier_version_unpacked_is_deleted_and_nothing_else():
    old, newer, strange = (folder_of(VOICE).with_name(name) for name in ("a" * 24 + "-3", "a" * 24 + "-99", "mine-3"))
    for folder in old, newer, strange:
        folder.mkdir(parents=True)
    open_voice(VOICE)
    assert [folder.exists() for folder in (old, newer, strange)] == [False, True, True]


def test_an_excerpt_has_each_cut_with_its_margins_and_keeps_neighbours_together():
    recording = open_voice(VOICE).recording
    whole, _ = recording.excerpt(np.array([[0, 20_000]]), 0)
    cuts = np.array([[9000, 9100], [9100, 9300], [5100, 5400], [9300, 9310], [9300, 9310]], np.int32)
    excerpt, moved = recording.excerpt(cuts, 50)
    for (start, end), by in zip(cuts, moved, strict=True):
        assert np.array_equal(excerpt[start + by - 50 : end + by + 50], whole[start - 50 : end + 50])
    placed = cuts + moved[:, None]
    assert (placed[1:, 0] == placed[:-1, 1]).tolist() == [True, False, False, False]


def test_a_voice_that_is_replaced_while_it_speaks_puts_nothing_in_the_cache(tmp_path):
    recording = open_voice(shutil.copy(VOICE, tmp_path / "mine.voice")).recording
    shutil.copy(VOICE.with_name("diphone-1.voice"), tmp_path / "mine.voice")
    with pytest.raises(BookTTSError, match="was changed"):
        recording.excerpt(np.array([[2400, 4800]]), 0)
    assert not (folder_of(VOICE) / "recording").read_bytes()


def test_the_first_use_shows_progress():
    class Steps(Reporter):
        def on_progress(self, step, done, total):
            seen.append((done / total, is_unpacked(VOICE)))

    seen = []
    registry.prepare(registry.resolve(str(VOICE)), Steps())
    assert (seen[0], seen[-1]) == ((0, False), (1, True))

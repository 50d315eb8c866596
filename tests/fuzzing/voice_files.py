"""Each kind of voice, opened and made to speak; and the files that a voice is built from."""

import functools
import io
import shutil
import tarfile
import zipfile

import neural_standins
import numpy as np
from fuzzing.mutations import with_flipped_bytes
from fuzzing.target import FIXTURES, Target

from booktts.core import home
from booktts.core.document import NEUTRAL
from booktts.core.reporter import Reporter
from booktts.engines import registry
from booktts.engines.hibari import published, spelling, trained, weights
from booktts.engines.neural.onnx_file import read_graph
from booktts.language.frontend import utterances_of
from booktts.voicebank import storage, voicefile
from booktts.voicemaking import packages, takes, textgrid


@functools.cache
def sentence():
    return next(iter(utterances_of("Is it a ferry?", "en")))


def speak(voice, path, chance):
    try:
        speech = registry.load.__wrapped__(registry.resolve(voice.format(path))).speak(sentence(), NEUTRAL)
        assert np.isfinite(speech.samples).all()
    finally:
        shutil.rmtree(home.cache_folder(), ignore_errors=True)


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def saved_again(path, kilobits):
    """The first release's half-phone voice, in today's format."""
    stored = storage.load(old := FIXTURES / "halfphone-1.voice")
    storage.save(path, voicefile.read_header(old), stored.corpus, stored.model, kilobits)
    return members_of(path)


def trained_voice(path):
    learned = weights.weights_in(read_graph(published.locate("heart").read_bytes()))
    trained.save(path, voicefile.Header("own", "en", "", ""), learned, spelling.ENGLISH["en-US"], 24_000)
    return members_of(path)


def package(members):
    """A .deb: an ar archive with a tar archive in it."""
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:xz") as archive:
        for name, content in members.items():
            (member := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(member, io.BytesIO(content))
    parts = {"debian-binary": b"2.0\n", "data.tar.xz": packed.getvalue()}
    return b"!<arch>\n" + b"".join(f"{name:48}{len(part):<10}`\n".encode() + part for name, part in parts.items())


def targets(folder):
    by_path = functools.partial(speak, "{}")
    for sample in sorted(FIXTURES.glob("*.voice")):
        yield Target(sample.name, members_of(sample), by_path)
    for name, kilobits, share in ("flac", None, 1), ("vorbis", 48, 0.2), ("opus", 16, 0.2):
        sample = functools.partial(saved_again, folder / "saved.voice", kilobits)
        yield Target(f"{name}.voice", sample, by_path, share=share)
    yield Target("trained.voice", functools.partial(trained_voice, folder / "own.voice"), by_path, share=0.2)

    for name, suffix in ("model", ""), ("settings", ".json"):
        model = neural_standins.piper(folder / name / "piper.onnx", speakers=("a", "b"), inference={"length_scale": 1})
        sample, use = model.with_name(model.name + suffix).read_bytes(), functools.partial(speak, f"piper:{model}")
        yield Target(f"{name}/piper.onnx{suffix}", sample, use, *[with_early_flips] * (not suffix))
    kokoro = neural_standins.kokoro_folder(folder / "kokoro", "af_one") / "voices" / "af_one.bin"
    yield Target("kokoro/voices/af_one.bin", kokoro.read_bytes()[:32768], functools.partial(speak, "kokoro:{}"))
    hibari = published.locate("heart").read_bytes()
    yield Target("hibari.onnx", hibari, functools.partial(speak, "hibari:{}"), with_early_flips, share=0.05)

    yield Target(
        "no.TextGrid", (FIXTURES / "no-1.TextGrid").read_bytes(), lambda path, _: textgrid.read(path, "phones")
    )
    (folder / "takes").mkdir()
    for name in "a.wav", "b.wav":
        (folder / "takes" / name).touch()
    listing = 'name,text\na,"Yes, it is."\nb,No. 5|Number five\n'
    yield Target("takes/metadata.csv", listing, lambda path, _: takes.find(path, None, Reporter()))
    members = {"sounds/a.wav": b"RIFF" * 40, "sounds/a.txt": b"Yes."}
    for name, sample in ("takes.deb", package(members)), ("takes.zip", members):
        yield Target(name, sample, lambda path, _: packages.read(path, (".wav", ".txt")))


def with_early_flips(content, chance):
    """An ONNX file has its graph first. The rest is weights, which may be anything."""
    graph = min(len(content) // 50, 100_000)
    return with_flipped_bytes(content[:graph], chance) + content[graph : chance.choice([None] * 9 + [-graph])]

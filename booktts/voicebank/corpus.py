"""A voice's labelled speech, and the measurements of it that units are chosen by."""

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from booktts.dsp import epochs, pitch
from booktts.dsp.cepstra import cepstra
from booktts.dsp.kernel import Bytes, Floats, Ints, Pcm
from booktts.dsp.search import LENGTH, POINT
from booktts.voicebank.clip import RATE

PITCH_HOP = RATE // pitch.FRAMES_PER_SECOND
MARGIN = 10 * PITCH_HOP  # silence at both ends of the samples, for joins to reach into
_SHORT = 0.01  # seconds added before a length's logarithm is taken
_AROUND = 3  # frames


@dataclass(frozen=True, eq=False)
class Corpus:
    """A recording, with the phones and the pitch in it."""

    inventory: tuple[str, ...]
    samples: Pcm  # every stretch, end to end
    labels: Bytes  # a row a phone
    bounds: Ints  # a row a phone: its start, middle and end in `samples`
    pitch: Floats  # Hz every PITCH_HOP samples, 0 where unvoiced
    kept: Bytes | None = None  # a row a phone: not 0 for each half that may be used; None if all may

    def cycles(self) -> Floats:
        """The pitch in cycles a sample."""
        return np.asarray(self.pitch / RATE, np.float32)

    @functools.cached_property
    def usual_pitch(self) -> float:
        """The median, in Hz."""
        voiced = np.sort(self.pitch[self.pitch > 0])  # np.median would take longer just to import numpy.ma
        return float(voiced[len(voiced) // 2] + voiced[(len(voiced) - 1) // 2]) / 2 if len(voiced) else 100.0


def semitones(hertz: Floats) -> Floats:
    """Pitch in semitones above 100 Hz, with unvoiced frames bridged."""
    voiced = np.flatnonzero(hertz)
    if not len(voiced):
        return np.zeros_like(hertz)
    return np.asarray(np.interp(np.arange(len(hertz)), voiced, 12 * np.log2(hertz[voiced] / 100)), np.float32)


def spectra(corpus: Corpus) -> Floats:
    """Cepstra at five points a phone: its start, first half, middle, second half and end."""
    return _at_points(corpus, lambda places: cepstra(corpus.samples, RATE, places))


def measure(corpus: Corpus, known: Floats | None = None) -> Floats:
    """Each phone's `spectra`, which may be `known`, with pitch, voicing and length. A half-phone has three points."""
    tracks = np.stack([semitones(corpus.pitch), corpus.pitch > 0], axis=1)
    melody = _at_points(corpus, lambda places: tracks.take((places + PITCH_HOP // 2) // PITCH_HOP, 0, mode="clip"))
    points = np.concatenate([spectra(corpus) if known is None else known, melody], axis=2)
    points[:, 1::2, LENGTH - POINT] = np.log(np.diff(corpus.bounds) / RATE + _SHORT)
    return points.reshape(len(points), -1)


def _at_points(corpus: Corpus, measured: Callable[[np.ndarray], Floats]) -> Floats:
    def inside(first: np.ndarray, last: np.ndarray) -> Floats:
        return (measured((2 * first + last) // 3) + measured((first + 2 * last) // 3)) / np.float32(2)

    start, middle, end = corpus.bounds.T.astype(np.int64)
    return np.stack([measured(start), inside(start, middle), measured(middle), inside(middle, end), measured(end)], 1)


def samples_long(measured: Floats) -> Floats:
    """Lengths as `measure` gives them, in samples again."""
    return np.asarray(np.maximum(np.exp(measured) - _SHORT, 0) * RATE, np.float32)


def find_epochs(corpus: Corpus) -> Ints:
    """The instants of glottal closure in the whole recording."""
    found, frames, cycles = [], 3000, corpus.cycles()
    silent = np.flatnonzero(corpus.pitch == 0)  # cut only where nothing is voiced
    edges = np.unique([0, *silent[np.searchsorted(silent, np.arange(0, silent[-1], frames))], len(corpus.pitch)])
    for first, last in itertools.pairwise(edges.tolist()):
        samples = np.asarray(corpus.samples[first * PITCH_HOP : last * PITCH_HOP] / 32768, np.float32)
        found.append(epochs.find(samples, cycles[first:last], PITCH_HOP) + first * PITCH_HOP)
    return np.concatenate(found)


def pruned(corpus: Corpus, kept: Bytes) -> Corpus:
    """Only the speech of the `kept` halves, with enough around each for joins. The other phones keep their labels."""
    rows, halves = np.nonzero(kept)
    needed = np.zeros(len(corpus.pitch) + 1, np.int32)
    np.add.at(needed, corpus.bounds[rows, halves] // PITCH_HOP - _AROUND, 1)
    np.add.at(needed, corpus.bounds[rows, halves + 1] // PITCH_HOP + _AROUND + 1, -1)
    frames = np.cumsum(needed)[:-1] > 0
    frames[: MARGIN // PITCH_HOP] = frames[-MARGIN // PITCH_HOP :] = True
    frame, within = np.divmod(corpus.bounds, PITCH_HOP)
    bounds = (np.cumsum(frames) - frames)[frame] * PITCH_HOP + within * frames[frame]
    samples = corpus.samples.reshape(-1, PITCH_HOP)[frames].reshape(-1)
    return replace(corpus, samples=samples, bounds=bounds.astype(np.int32), pitch=corpus.pitch[frames], kept=kept)

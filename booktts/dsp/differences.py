"""Sound as records of 10 ms, each with a checksum and the differences between its samples in 8 bits.

That halves a recording, and leaves noise some 50 dB under a vowel.
"""

import numpy as np

from booktts.dsp.kernel import Floats, Pcm, kernels

LENGTH = 240  # samples
RECORD = np.dtype([("check", np.int32), ("first", np.int16), ("step", np.int16), ("changes", np.int8, LENGTH)])
_WORDS = RECORD.itemsize // 4
_WEIGHTS = (np.random.RandomState(0).randint(1 << 31, size=_WORDS).astype(np.uint32) * 2 + 1).view(np.int32)


def packed(frames: Pcm, numbers: np.ndarray) -> np.ndarray:
    """A record for each row of `frames`. Its number counts in its checksum, so that it is sound in one place only."""
    samples = frames.astype(np.float32)
    step = np.abs(np.diff(samples)).max(axis=1, keepdims=True) // 126 + 1
    levels = np.clip(np.rint(samples / step), np.ceil(-32768 / step), 32767 // step)
    records = np.zeros(len(frames), RECORD)
    records["first"], records["step"], records["changes"][:, 1:] = levels[:, 0], step[:, 0], np.diff(levels)
    records["check"] = _checks(records, numbers)
    return records


def are_damaged(records: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """For each, whether it differs from what was packed under that number. One of zeros does."""
    return np.asarray(_checks(records, numbers) != records["check"])


def expanded(records: np.ndarray) -> Floats:
    """Their samples, end to end."""
    samples = np.empty((len(records), LENGTH), np.float32)
    kernels.expand_records(records.view(np.uint8).reshape(-1, RECORD.itemsize), samples)
    return samples.reshape(-1)


def _checks(records: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    checks = np.empty(len(records), np.int32)
    kernels.sum_records(records.view(np.int32).reshape(-1, _WORDS), numbers, _WEIGHTS, checks)
    return checks

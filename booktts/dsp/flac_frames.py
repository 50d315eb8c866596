"""Giving FLAC frames new numbers, and the checksums that go with them (RFC 9639, section 9)."""

import numpy as np

from booktts.dsp.kernel import Bytes, Ints, kernels


def _table(polynomial: int, bits: int) -> Ints:
    values = np.arange(256) << (bits - 8)
    for _ in range(8):
        values = (values << 1 ^ np.where(values >> (bits - 1), polynomial, 0)) & ((1 << bits) - 1)
    return values.astype(np.int32)


_CRC8, _CRC16 = _table(0x07, 8), _table(0x8005, 16)


def renumbered(frames: Bytes, sizes: Ints, number: int) -> Bytes:
    """`frames`, of the given sizes, numbered from `number` on."""
    result = np.empty(len(frames) + 6 * len(sizes), np.uint8)
    if (length := kernels.renumber_frames(frames, sizes, number, _CRC8, _CRC16, result)) < 0:
        raise ValueError("a FLAC frame is cut short")
    return result[:length]

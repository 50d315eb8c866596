"""LAME alone, as booktts sets it up: the limit of any job that ends in MP3.

lame.py BUILD -                 encode the WAV on standard input
lame.py BUILD FILE SECONDS      encode that much of FILE, going round as need be, and print how long it took

BUILD is "lameenc", which booktts uses, or "av", which is FFmpeg's.
"""

import itertools
import struct
import sys
import time
from collections.abc import Iterable

import av
import lameenc
import numpy as np


def with_av(blocks: Iterable[np.ndarray], rate: int) -> None:
    codec = av.CodecContext.create("libmp3lame", "w")
    codec.sample_rate, codec.layout, codec.format, codec.bit_rate = rate, "mono", "s16p", 64_000
    codec.options = {"compression_level": "7"}
    for block in blocks:
        frame = av.AudioFrame.from_ndarray(block[None], format="s16p", layout="mono")
        frame.sample_rate = rate
        codec.encode(frame)


def with_lameenc(blocks: Iterable[np.ndarray], rate: int) -> None:
    codec = lameenc.Encoder()
    codec.set_channels(1)
    codec.set_in_sample_rate(rate)
    codec.set_bit_rate(64)
    codec.set_quality(7)
    for block in blocks:
        codec.encode(block.tobytes())


encode = {"av": with_av, "lameenc": with_lameenc}[sys.argv[1]]
if sys.argv[2] == "-":
    (rate,) = struct.unpack("<24xI16x", sys.stdin.buffer.read(44))
    encode((np.frombuffer(data, "<i2") for data in iter(lambda: sys.stdin.buffer.read(1 << 16), b"")), rate)
else:
    import soundfile

    samples, rate = soundfile.read(sys.argv[2], dtype="int16")
    blocks = [samples[start : start + 5 * rate] for start in range(0, len(samples) - 5 * rate, 5 * rate)]
    started = time.perf_counter()
    encode(itertools.islice(itertools.cycle(blocks), int(float(sys.argv[3]) / 5)), rate)
    print(time.perf_counter() - started)

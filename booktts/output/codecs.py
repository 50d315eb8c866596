"""Frames of samples to packets. A codec's packets may come out later than their frames went in."""

from typing import Any, NamedTuple, Protocol

from booktts.dsp.kernel import Floats
from booktts.dsp.peaks import as_pcm
from booktts.output.options import Format
from booktts.output.profiles import Encoding

_PCM_FRAME = 1152  # samples a packet in WAV and FLAC, whose codecs leave the choice to us
# codec, sample format, options
_IN_PYAV: dict[Format, tuple[str, str, dict[str, str]]] = {
    "m4b": ("aac", "fltp", {"aac_coder": "fast", "aac_pns": "0", "aac_tns": "0"}),
    "opus": ("libopus", "flt", {"frame_duration": "60", "compression_level": "5"}),
    "flac": ("flac", "s16", {"frame_size": str(_PCM_FRAME)}),
}


class Packets(NamedTuple):
    """End to end, and the size of each."""

    content: bytes
    sizes: list[int]


class Codec(Protocol):
    """`delay` and `setup` are known once it is flushed."""

    frame: int  # samples a packet
    delay: int  # samples that it puts first
    setup: bytes  # its own header
    skips_silence: bool  # whether one silent packet is repeated for a pause

    def encode(self, frames: Floats) -> Packets: ...

    def flush(self) -> Packets: ...


def codec_for(encoding: Encoding) -> Codec:
    """A new one, for one piece."""
    return _Pcm() if encoding.format == "wav" else _Lame(encoding) if encoding.format == "mp3" else _PyAv(encoding)


class _Pcm:
    frame, delay, setup, skips_silence = _PCM_FRAME, 0, b"", False

    def encode(self, frames: Floats) -> Packets:
        return Packets(as_pcm(frames).tobytes(), [2 * self.frame] * len(frames))

    def flush(self) -> Packets:
        return Packets(b"", [])


class _Lame:
    """PyAV has LAME too, but makes two objects for every frame, which adds about a tenth to its time."""

    delay, setup = 576 + 529, b""  # the encoder's and the decoder's

    def __init__(self, encoding: Encoding) -> None:
        import lameenc

        self._lame = lame = lameenc.Encoder()
        lame.set_channels(1)
        lame.set_in_sample_rate(encoding.rate)
        lame.set_out_sample_rate(encoding.rate)
        lame.set_bit_rate(encoding.bit_rate // 1000)
        lame.set_quality(7)
        lame.silence()
        self.frame = 1152 if encoding.rate >= 32_000 else 576
        # Where bytes are left over, some packets have one more, and say so in their header.
        self._size, self._padded = divmod(self.frame * encoding.bit_rate, 8 * encoding.rate)
        self.skips_silence = not self._padded  # players seek by the bit rate, which only packets of one size keep
        self._held = b""  # less than a packet

    def encode(self, frames: Floats) -> Packets:
        return self._cut(self._lame.encode(as_pcm(frames).tobytes()))

    def flush(self) -> Packets:
        return self._cut(self._lame.flush())

    def _cut(self, more: bytearray) -> Packets:
        stream = self._held + more
        sizes = [] if self._padded else [self._size] * (len(stream) // self._size)
        end = self._size * len(sizes)
        while end + 2 < len(stream) and end + (size := self._size + (stream[end + 2] >> 1 & 1)) <= len(stream):
            sizes.append(size)
            end += size
        self._held = stream[end:]
        return Packets(stream[:end], sizes)


class _PyAv:
    def __init__(self, encoding: Encoding) -> None:
        import av

        name, self._layout, options = _IN_PYAV[encoding.format]
        context: Any = av.CodecContext.create(name, "w")
        context.sample_rate, context.layout, context.format = encoding.rate, "mono", self._layout
        context.bit_rate = encoding.bit_rate
        context.options = {**options, "flags": "+bitexact"}
        context.open()
        self._context, self.skips_silence = context, encoding.format == "m4b"
        self.frame: int = context.frame_size
        self.delay, self.setup, self._samples = 0, b"", 0

    def encode(self, frames: Floats) -> Packets:
        import av

        data = as_pcm(frames) if self._layout == "s16" else frames
        given = av.AudioFrame.from_ndarray(data.reshape(1, -1), format=self._layout, layout="mono")
        given.sample_rate, given.pts = self._context.sample_rate, self._samples
        self._samples += frames.size
        return self._joined(self._context.encode(given))

    def flush(self) -> Packets:
        packets = self._joined(self._context.encode(None))
        self.setup = self._context.extradata or b""
        return packets

    def _joined(self, packets: list[Any]) -> Packets:
        if packets and (packets[0].pts or 0) < -self.delay:
            self.delay = -packets[0].pts
        return Packets(b"".join(packets), [packet.size for packet in packets if packet.size])

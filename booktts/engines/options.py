"""Who speaks, and how."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from booktts.core.document import PROSODY_LIMITS, Prosody
from booktts.core.errors import UsageError
from booktts.core.options import option

PitchMethod = Literal["psola", "hybrid"]
NEURAL_ENGINES = ("piper", "kokoro")  # the large models, which are slow enough to need the sentence cache


@dataclass(frozen=True, kw_only=True)
class VoiceOptions:
    """The voice, and its manner throughout a job."""

    voice: str | None = option(None, "A voice's name or file, or hibari:, piper:, kokoro: or espeak:NAME.", "V")
    fast: bool = option(False, "Use the best unit voice wherever no voice is named: about three times as fast.")
    rate: float = option(1.0, "Speed, from 0.25 to 4: 1.1 is a tenth faster.", "R")
    pitch: str | float = option("0", "Pitch change of up to an octave, in semitones or per cent: -2st, +10%.", "P")
    volume: float = option(0.0, "Change of level in dB, from -40 to 10.", "DB")
    formant: float = option(1.0, "Size of the speaker, from 0.7 (larger) to 1.4 (smaller).", "F")
    pitch_method: PitchMethod = option("psola", "How pitch and speed are changed.")
    word_pause: float = option(0.0, "Seconds of silence between words; not for Piper, Kokoro or espeak-ng.", "S")

    def prosody(self) -> Prosody:
        prosody = Prosody(
            rate=float(self.rate),
            pitch=semitones(str(self.pitch)),
            volume=float(self.volume),
            formant=float(self.formant),
            word_pause=float(self.word_pause),
            method=self.pitch_method,
        )
        for name, (lowest, highest) in PROSODY_LIMITS.items():
            if not lowest <= (value := getattr(prosody, name)) <= highest:
                flag = name.replace("_", "-")
                raise UsageError(f"--{flag} {value:g} is out of range. Give a value from {lowest:g} to {highest:g}.")
        return prosody


def names_neural(voice: str) -> bool:
    """Told from the name alone, with nothing opened or downloaded."""
    return voice.startswith(tuple(f"{engine}:" for engine in NEURAL_ENGINES))


def semitones(change: str) -> float:
    """A pitch change written as "-2st", "3" or "+10%"."""
    parts = re.fullmatch(r"\s*([+-]?(?:\d+\.?\d*|\.\d+))\s*(st|%)?\s*", change.replace("−", "-"), re.IGNORECASE)
    if not parts or (parts[2] == "%" and float(parts[1]) <= -100):
        raise UsageError(f'"{change}" is not a pitch change. Write semitones or per cent: -2st, +10%.')
    return 12 * math.log2(1 + float(parts[1]) / 100) if parts[2] == "%" else float(parts[1])

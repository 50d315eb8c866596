"""Filters for real recordings: taking out rumble, steady noise and echo, and changing the tone colour and contrast."""

from collections.abc import Callable

import numpy as np

from booktts.dsp.cepstra import ripples
from booktts.dsp.kernel import Floats, kernels

_SIZE, _HOP = 512, 128
_WINDOW = np.sqrt(np.hanning(_SIZE + 1)[:-1] / 2).astype(np.float32)
_RUMBLE = 55.0  # Hz
_FORMANTS = ripples(_SIZE // 2 + 1, range(5, 37))  # finer than the spectrum's slope, coarser than harmonics


def frequencies(rate: int) -> Floats:
    """Hz of each bin of the spectra here."""
    return np.fft.rfftfreq(_SIZE, 1 / rate).astype(np.float32)


def powers(samples: Floats) -> Floats:
    """Power by frame and bin; the frames overlap by half."""
    padded = np.pad(samples, (0, max(0, _SIZE - len(samples))))
    spectra = np.fft.rfft(np.lib.stride_tricks.sliding_window_view(padded, _SIZE)[:: _SIZE // 2] * _WINDOW)
    return _power(spectra)


def without_rumble(samples: Floats, rate: int) -> Floats:
    """A high-pass that runs both ways, so that the shape of each period stays as it is."""
    k = np.tan(np.pi * _RUMBLE / rate)
    gain, a1, a2 = np.array([1, 2 * (k * k - 1), 1 - 2**0.5 * k + k * k]) / (1 + 2**0.5 * k + k * k)
    result = np.asarray(samples - samples.mean(), np.float32)
    kernels.high_pass_both_ways(result, gain, a1, a2)
    return result


def denoised(samples: Floats, noise: Floats) -> Floats:
    """A Wiener filter against noise with the power `noise` in each bin, and against the room's echo."""

    def gains(power: Floats) -> Floats:
        wiener, echo = np.zeros(power.shape, np.float32), np.empty(power.shape, np.float32)
        kernels.add_wiener_gains(power, noise + np.float32(1e-12), np.zeros((2, len(noise)), np.float32), wiener)
        kernels.find_echo_gains(power, np.zeros((2, len(noise)), np.float32), echo)
        return wiener * echo

    return _filtered(samples, gains)


def coloured(samples: Floats, gains: Floats) -> Floats:
    """The samples with a smooth gain for each bin."""
    return _filtered(samples, lambda _: gains)


def sharpened(samples: Floats, share: float) -> Floats:
    """The formants higher over the valleys between them by `share`, in decibels, at the same power."""

    def gains(power: Floats) -> Floats:
        return _at_same_power(power, np.log(power + np.float32(1e-12)) @ _FORMANTS @ (share * _FORMANTS.T))

    return _filtered(samples, gains)


def centres(length: int) -> np.ndarray:
    """The sample in the middle of each frame that `reshaped` cuts a sound of this length into."""
    return np.arange(-_SIZE // 2, length + -length % _HOP + _SIZE // 2 + 1, _HOP)


def reshaped(samples: Floats, change: Floats) -> Floats:
    """The samples with `change` added to their log power by frame and bin, each frame as loud as it was."""
    return _filtered(samples, lambda power: _at_same_power(power, change))


def _power(spectra: np.ndarray) -> Floats:
    return np.asarray(spectra.real**2 + spectra.imag**2, np.float32)


def _at_same_power(power: Floats, change: Floats) -> Floats:
    power, boost = power + np.float32(1e-12), np.exp(change)
    gains: Floats = np.sqrt(boost * (power.sum(axis=1) / (power * boost).sum(axis=1))[:, None])
    return gains


def _filtered(samples: Floats, gains: Callable[[Floats], Floats]) -> Floats:
    padded = np.pad(samples, (_SIZE, _SIZE + -len(samples) % _HOP))
    spectra = np.fft.rfft(np.lib.stride_tricks.sliding_window_view(padded, _SIZE)[::_HOP] * _WINDOW)
    spectra *= gains(_power(spectra))
    frames = (np.fft.irfft(spectra) * _WINDOW).reshape(len(spectra), -1, _HOP)
    result = np.zeros((len(padded) // _HOP, _HOP), np.float32)
    for part in range(_SIZE // _HOP):
        result[part : part + len(frames)] += frames[:, part]
    return result.reshape(-1)[_SIZE : _SIZE + len(samples)]

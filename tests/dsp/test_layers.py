"""The networks' layers beside plain NumPy, at sizes that fill no tile."""

import numpy as np
import pytest
from scipy.special import erf, softmax

from booktts.dsp import layers
from booktts.dsp.kernel import kernels
from booktts.dsp.quantised import Dense, Layer
from booktts.engines.hibari.graphs import product_by


def noise(*shape):
    return np.random.default_rng(shape).standard_normal(shape, np.float32)


def gelu(x):
    return x * (1 + erf(x / 2**0.5)) / 2


def layer(inputs, outputs):
    matrix = np.clip(20 * noise(inputs, outputs), -127, 127).astype(np.int8)
    return Layer(matrix, (2 + noise(outputs) / 4) / 40 / inputs**0.5, noise(outputs))


@pytest.mark.parametrize(("rows", "inputs", "outputs"), [(1, 1, 1), (7, 5, 15), (13, 33, 16), (6, 20, 45)])
def test_dense(rows, inputs, outputs):
    signal, weights = noise(rows, inputs), noise(inputs + 1, outputs)
    assert layers.dense(signal, weights) == pytest.approx(signal @ weights[:-1] + weights[-1], abs=1e-4)


def test_gelu():
    wide = np.linspace(-30, 30, 6001, dtype=np.float32)
    assert layers.gelu(wide.copy()) == pytest.approx(gelu(wide), abs=7e-4)


@pytest.mark.parametrize("count", [1, 9, 101])
def test_attention(count):
    projected = noise(count, 3 * 40)
    query, key, value = projected.reshape(count, 3, 2, 20).transpose(1, 2, 0, 3)
    wanted = softmax(query @ key.transpose(0, 2, 1), axis=-1) @ value
    assert layers.attention(projected, 2) == pytest.approx(np.hstack(wanted), abs=1e-3)


@pytest.mark.parametrize("count", [2, 30])
def test_a_norm_after_a_dilated_filter(count):
    signal, (gain, shift), taps = noise(count, 21), noise(2, 21), noise(4, 21)
    padded = np.pad(signal, [(3, 3), (0, 0)])
    filtered = taps[3] + sum(taps[tap] * padded[3 * tap :][:count] for tap in range(3))
    wanted = (filtered - filtered.mean(axis=1)[:, None]) / filtered.std(axis=1)[:, None] * gain + shift
    assert layers.Norm(gain, shift, taps, 3)(signal) == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize("widths", [(64, 37), (32, 96, 32), (20, 30, 20)], ids=str)
@pytest.mark.parametrize("rows", [1, 50, 301])
def test_whole_numbers_give_nearly_what_floats_do_whoever_multiplies_them(widths, rows, monkeypatch):
    stack, signal = list(map(layer, widths, widths[1:])), noise(rows, widths[0])
    signal[rows // 2] *= rows == 1  # a row of zeros has no range
    wanted = signal @ stack[0].matrix * stack[0].scale + stack[0].bias
    for matrix, scale, bias in stack[1:]:
        wanted = gelu(wanted) @ matrix * scale + bias
    usual = Dense(stack, product_by)
    assert np.std(usual(signal) - wanted) < 0.03
    assert usual(signal, onto=np.ones(wanted.shape, np.float32)) == pytest.approx(usual(signal) + 1, abs=1e-5)
    monkeypatch.setattr(kernels, "should_apply_layers", lambda: False)
    assert Dense(stack, product_by)(signal) == pytest.approx(usual(signal), abs=5e-3)


@pytest.mark.parametrize(
    "use",
    [
        lambda: layers.dense(noise(3, 4), noise(4, 16)),
        lambda: layers.add_rows(np.array([[4]]), noise(4, 8), noise(1, 8)),
        lambda: layers.add_rows(np.array([[-1]]), noise(4, 8), noise(1, 8)),
        lambda: layers.attention(noise(3, 9), 2),
        lambda: layers.Norm(noise(8), noise(8))(noise(3, 9)),
        lambda: Dense([layer(16, 32), layer(16, 16)], product_by),
        lambda: Dense([layer(16, 32)], product_by)(noise(3, 32)),
        lambda: Dense([layer(16, 32)], product_by)(noise(3, 16), onto=noise(2, 32)),
    ],
)
def test_shapes_that_do_not_fit_never_reach_a_kernel(use):
    with pytest.raises(ValueError, match="do not fit"):
        use()

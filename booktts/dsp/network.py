"""A small network that predicts a Gaussian from categories: the model behind the learned target cost."""

from typing import NamedTuple

import numpy as np

from booktts.dsp import layers
from booktts.dsp.kernel import Floats, Ints

_HIDDEN = 192
_BATCH = 256
_EPOCHS, _MOST_STEPS = 30, 3000
_DROPOUT = 0.1
_NARROWEST = 0.12  # of each output's overall deviation


class Network(NamedTuple):
    """Three weight matrices; the last row of each is its bias."""

    embedding: Floats
    hidden: Floats
    output: Floats  # means, then log deviations


def train(categories: Ints, basis: Floats, observed: Floats) -> Network:
    """Fit by maximum likelihood. `categories` picks rows of `basis`, in which like categories share columns."""
    chance = np.random.default_rng(0)
    centre, spread = observed.mean(axis=0), observed.std(axis=0) + 1e-3
    wanted, width = (observed - centre) / spread, observed.shape[1]
    shapes = [(basis.shape[1], _HIDDEN), (_HIDDEN, _HIDDEN), (_HIDDEN, 2 * width)]
    weights = [
        chance.standard_normal((rows + 1, columns), np.float32) * scale
        for (rows, columns), scale in zip(shapes, (0.08, 0.08, 0.01), strict=True)
    ]
    means, squares = [np.zeros_like(w) for w in weights], [np.zeros_like(w) for w in weights]
    steps = min(_EPOCHS * len(observed) // _BATCH + 200, _MOST_STEPS)
    for step in range(1, steps + 1):
        batch = chance.integers(len(observed), size=_BATCH)
        gradients = _gradients(weights, categories[batch], basis, wanted[batch], chance)
        pace = 3e-3 * min(step / 50, 1.02 - step / steps)
        for weight, gradient, mean, square in zip(weights, gradients, means, squares, strict=True):  # AdamW
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            weight -= pace * (mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-8) + 0.05 * weight)
    first, hidden, output = weights
    output[:, :width] *= spread
    output[-1] += np.concatenate([centre, np.log(spread)])
    return Network(np.vstack([basis @ first[:-1], first[-1:]]), hidden, output)


def _gradients(
    weights: list[Floats], categories: Ints, basis: Floats, wanted: Floats, chance: np.random.Generator
) -> list[Floats]:
    chosen = np.zeros((len(categories), len(basis)), np.float32)
    np.put_along_axis(chosen, categories, 1, axis=1)
    inputs, gates = [chosen], []
    matrices = [basis @ weights[0][:-1], weights[1][:-1], weights[2][:-1]]
    for matrix, weight in zip(matrices[:2], weights, strict=False):
        summed = inputs[-1] @ matrix + weight[-1]
        gates.append(((summed > 0) & (chance.random(summed.shape, np.float32) > _DROPOUT)) / np.float32(1 - _DROPOUT))
        inputs.append(summed * gates[-1])
    mean, log_deviation = np.split(inputs[-1] @ matrices[2] + weights[2][-1], 2, axis=1)
    deviation = np.exp(np.clip(log_deviation, -4, 3))
    # Clipping the error keeps badly aligned phones from pulling the prediction.
    error = np.clip((mean - wanted) / deviation, -3, 3)
    delta = np.hstack([error / np.sqrt(deviation), np.where(deviation < _NARROWEST, -1, 1 - error * error) * 0.5])
    gradients = []
    for layer in (2, 1, 0):
        gradient = inputs[layer].T @ delta
        gradients.append(np.vstack([gradient if layer else basis.T @ gradient, delta.sum(axis=0)]))
        if layer:
            delta = (delta @ matrices[layer].T) * gates[layer - 1]
    return gradients[::-1]


def predict(categories: Ints, embedding: Floats, hidden: Floats, output: Floats) -> tuple[Floats, Floats]:
    """Means and precisions (one over the variance), a row for each row of `categories`."""
    layers.add_rows(categories, embedding, first := np.repeat(embedding[-1:], len(categories), axis=0))
    last = layers.dense(np.maximum(layers.dense(np.maximum(first, 0), hidden), 0), output)
    width = output.shape[1] // 2
    return last[:, :width].copy(), np.exp(np.float32(-2) * last[:, width:])

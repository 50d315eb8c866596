import numpy as np
from signals import RATE, vowel

from booktts.dsp import codebook, network, smoothing, splice


def test_a_join_falls_in_step_with_the_wave():
    recording = vowel(100)[0]
    cuts = np.array([[2400, 4800, 0, 240], [12_090, 15_000, 0, 240]], np.int32)
    joined, placed = splice.splice(recording, cuts)
    assert placed[1, 1] == 12_000
    assert np.abs(joined[2000:3000] - recording[4400:5400]).max() < 0.02


def test_neighbours_in_the_recording_are_not_touched_and_gaps_are_silent():
    recording = vowel(100)[0]
    cuts = np.array([[2000, 4000, 0, 240], [4000, 6000, 0, 240], [9000, 11_000, RATE // 10, 240]], np.int32)
    joined, _ = splice.splice(recording, cuts)
    assert np.array_equal(joined[500:3500], recording[2500:5500])
    assert not joined[3999:6401].any()


def test_a_step_at_a_join_is_spread_to_both_sides():
    marks = np.arange(0, 2000, 10, dtype=np.int32)
    values = np.where(marks < 1000, 0, 2.0)
    smooth = values + smoothing.spread(marks, np.array([1000], np.int32), np.array([2], np.float32), 500)
    assert np.abs(np.diff(smooth)).max() < 0.03
    assert (smooth[0], smooth[-1]) == (0, 2)


def test_the_network_learns_each_category_s_mean_and_spread():
    chance = np.random.default_rng(0)
    categories = chance.integers(2, size=(1000, 1)).astype(np.int32)
    observed = np.where(categories, chance.normal(5, 2, (1000, 1)), chance.normal(-1, 0.7, (1000, 1)))
    model = network.train(categories, np.eye(2, dtype=np.float32), observed.astype(np.float32))
    means, precisions = network.predict(np.array([[0], [1]], np.int32), *model)
    assert np.allclose(means[:, 0], [-1, 5], atol=0.3)
    assert np.allclose(precisions[:, 0] ** -0.5, [0.7, 2], rtol=0.25)


def test_lbg_finds_the_clusters():
    chance = np.random.default_rng(0)
    centres = np.array([[0, 0], [10, 0], [0, 10], [10, 10], [25, 25]], np.float32)
    vectors = (centres[chance.integers(5, size=2000)] + chance.normal(0, 0.3, (2000, 2))).astype(np.float32)
    found = codebook.design(vectors, 5)
    assert np.abs(found[codebook.nearest(centres, found)] - centres).max() < 0.2

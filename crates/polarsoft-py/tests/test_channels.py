import itertools
import pickle

import numpy as np
import pytest

import polarsoft as ps


def complex_noise(rng, *shape):
    return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2)


def test_modulation_is_that_of_ts_38_211():
    np.testing.assert_allclose(
        ps.modulate([[0, 1, 1, 0]], "qpsk"), np.array([[1 - 1j, -1 + 1j]]) / np.sqrt(2), atol=1e-6
    )
    np.testing.assert_allclose(ps.modulate([1, 0, 1, 0], "16qam"), [(-3 + 1j) / np.sqrt(10)], atol=1e-6)


def test_awgn_llrs_have_the_mean_and_variance_of_theory():
    channel = pickle.loads(pickle.dumps(ps.Channel()))
    llr = channel.llrs(np.zeros((3000, 64)), noise_variance=0.8, seed=1)
    np.testing.assert_allclose([llr.mean(), llr.var()], [4 / 0.8, 8 / 0.8], rtol=0.02)
    assert len(np.unique(llr, axis=0)) == 3000
    np.testing.assert_array_equal(llr, channel.llrs(np.zeros((3000, 64)), 0.8, seed=1))


def test_the_binary_channels_take_a_probability():
    zeros = np.zeros((100, 500))
    flipped, erased = (ps.Channel(kind).llrs(zeros, probability=0.2, seed=1) for kind in ("bsc", "bec"))
    np.testing.assert_allclose(np.unique(flipped), [-np.log(4), np.log(4)])
    assert np.unique(erased).tolist() == [0, np.inf]
    np.testing.assert_allclose([(flipped < 0).mean(), (erased == 0).mean()], 0.2, rtol=0.04)
    assert pickle.loads(pickle.dumps(ps.Channel("bec"))).equivalent_ebn0_db(0.5, rate=0.5) == 0.19


@pytest.mark.parametrize("h_batch", [(), (3000, 1), (3000, 4)])
def test_the_map_detector_equals_brute_force_on_ones_own_samples(h_batch):
    rng = np.random.default_rng(0)
    y, h, prior = complex_noise(rng, 3000, 4, 3), complex_noise(rng, *h_batch, 3, 2), rng.standard_normal((3000, 16))
    bits = np.array(list(itertools.product([0, 1], repeat=4)))
    distances = (np.abs(y[..., None] - h @ ps.modulate(bits, "qpsk").T) ** 2).sum(axis=-2)
    weights = np.exp(-distances / 0.7 - prior.reshape(3000, 4, 4) @ bits.T)
    app = np.log(weights @ (1 - bits) / (weights @ bits)).reshape(3000, 16)
    extrinsic = ps.Detector("map").detect(ps.Reception.from_samples(y, h, 0.7, "qpsk"), prior)
    np.testing.assert_allclose(extrinsic + prior, app, atol=5e-3)


@pytest.mark.parametrize(
    ("shape", "meant"),
    [((3000, 8, 2),) * 2, ((3000, 8), (3000, 8, 1)), ((3000,), (3000, 1, 1)), ((8, 1),) * 2, ((2,),) * 2],
)
def test_each_sample_counts_by_its_own_noise_variance(shape, meant):
    rng = np.random.default_rng(0)
    y, h, variance = complex_noise(rng, 3000, 8, 2), complex_noise(rng, 3000, 8, 2, 1), rng.uniform(0.1, 5, shape)
    matched = np.sqrt(8) * (h[..., 0].conj() * y / variance.reshape(meant)).sum(axis=-1)
    llr = ps.Detector("map").detect(ps.Reception.from_samples(y, h, variance, "qpsk"))
    np.testing.assert_allclose(llr.reshape(3000, 8, 2), np.stack([matched.real, matched.imag], -1), atol=2e-3)


@pytest.mark.parametrize("channel", [ps.Channel(), ps.Channel("rayleigh", "16qam"), ps.Channel("mimo")], ids=repr)
def test_each_use_is_sent_at_its_own_noise_variance(channel):
    rng, width = np.random.default_rng(0), channel._native.bits_per_use()
    bits, is_loud = rng.integers(2, size=(2000, 37)), rng.random((2000, -(-37 // width))) < 0.5
    loud, quiet, mixed = (channel.llrs(bits, each, seed=1) for each in (3, 0.2, np.where(is_loud, 3, 0.2)))
    np.testing.assert_allclose(mixed, np.where(is_loud.repeat(width, -1)[:, :37], loud, quiet), rtol=1e-3, atol=5e-3)
    assert channel.llrs(np.zeros((0, 37)), np.ones((0, 1))).shape == (0, 37)


def test_a_wrong_noise_variance_is_named_by_its_index_in_the_whole_batch():
    variance = np.ones((3000, 64))
    variance[-1, -1] = 0
    with pytest.raises(ps.PolarsoftError, match="at index 191999"):
        ps.Channel().transmit(np.zeros((3000, 64)), variance)
    with pytest.raises(ps.PolarsoftError, match="at index 191999"):
        ps.Reception.from_samples(np.ones((3000, 64, 1)), [[1]], variance, "bpsk")


def test_whatever_takes_or_gives_llrs_has_the_other_sign_too():
    code, channel, flipped = ps.NrPolarCode("dci", 108, 39, rnti=7), ps.Channel("mimo"), {"flip_output_sign": True}
    sent, prior = code.encode(np.ones((5, 39))), np.random.default_rng(0).standard_normal((5, 108))
    llr, reception = channel.llrs(sent, 0.3, seed=1), channel.transmit(sent, 0.3, seed=1)
    np.testing.assert_array_equal(channel.llrs(sent, 0.3, seed=1, **flipped), -llr)

    detect = ps.Detector().detect
    np.testing.assert_array_equal(detect(reception, -prior, flip_sign=True), detect(reception, prior))
    np.testing.assert_array_equal(detect(reception, prior, **flipped), -detect(reception, prior))

    receive, fields = ps.IterativeReceiver(ps.SoFscl(code)).receive, ["app", "extrinsic", "message_llr"]
    plain, other = receive(reception, fields=fields), receive(reception, fields=fields, **flipped)
    for name in fields:
        np.testing.assert_array_equal(getattr(other, name), -getattr(plain, name))

    search = ps.PdcchSearch(39, 7).search
    for found in (search(-llr, flip_sign=True), search(sent, hard_input=True)):
        assert [(dci.candidate, dci.message.sum()) for dci in found] == [(index, 39) for index in range(5)]
    assert not search(-llr)


def test_the_receiver_equals_a_loop_written_out():
    code, channel, interleaver = ps.PolarCode(64, 32), ps.Channel("mimo", antennas=(2, 2)), ps.Interleaver.random(64, 3)
    decoder = ps.SoFscl(code)
    message = np.random.default_rng(0).integers(2, size=(2, 300, 32))
    reception = channel.transmit(interleaver.interleave(code.encode(message)), 0.8, seed=0)
    prior = None
    for _ in range(3):
        decoded = decoder.decode(interleaver.deinterleave(ps.Detector().detect(reception, prior)))
        prior = 0.5 * interleaver.interleave(decoded.extrinsic)
    receiver = ps.IterativeReceiver(decoder, outer_iterations=3, scale=0.5, early_stop="never", interleaver=interleaver)
    np.testing.assert_allclose(pickle.loads(pickle.dumps(receiver)).receive(reception).app, decoded.app, atol=1e-3)
    assert receiver.receive(channel.transmit(np.zeros((0, 64)), 1)).app.shape == (0, 64)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ps.Channel("awgn", antennas=(2, 2)), "mimo"),
        (lambda: ps.Channel().llrs([0, 1], 0), "noise variance"),
        (lambda: ps.Channel().llrs([0, 1], [1, 1, 1]), "must broadcast"),
        (lambda: ps.Channel().llrs(np.eye(2), [1, 2]), r"could mean \(2, 1\) or \(1, 2\)"),
        (lambda: ps.Channel().llrs([0, 1], probability=0.1), "takes noise_variance=, not probability"),
        (lambda: ps.Channel("bsc").llrs([0, 1], 0.1), "takes probability=, not noise_variance"),
        (lambda: ps.Channel("bsc").llrs([0, 1], probability=0.6), "from 0 to 0.5"),
        (lambda: ps.Channel("bec").noise_variance(1, 0.5), "takes probability="),
        (lambda: ps.Channel("bec", "8psk"), "cannot take 8psk"),
        (lambda: ps.Detector("zf"), "max-log"),
        (lambda: ps.Detector().detect(ps.Channel().transmit([[0, 1]], 1), [0, 0]), "the prior must have the shape"),
        (lambda: ps.Interleaver([0, 0]), "each index"),
        (lambda: ps.modulate([0, 1, 0], "qpsk"), "whole number"),
        (lambda: ps.Reception.from_samples([1, 1], [[1]], 1, "bpsk"), "shapes"),
        (lambda: ps.Reception.from_samples([[1]], [[1]], 1, "bpsk", codeword_len=2), "do not fill"),
        (lambda: ps.IterativeReceiver(ps.Sc(ps.PolarCode(8, 4))), "no soft output"),
        (lambda: ps.IterativeReceiver(ps.Map(ps.PolarCode(8, 4))).receive(ps.Channel().transmit([0] * 16, 1)), "16"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ps.PolarsoftError, match=cause):
        call()

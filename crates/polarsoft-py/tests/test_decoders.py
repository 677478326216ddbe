import copy
import itertools
import pickle
import signal
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import polarsoft as ps

SMALL = ps.PolarCode(8, 4)
HARD = [ps.Sc, ps.Scl, ps.Fscl]
SOFT = [ps.SoFscl, ps.SoScl, ps.Scan, ps.Bp, ps.SoftList, ps.GScan, ps.FastSol, ps.Pyndiah, ps.Map]


def noise(*shape):
    return 2 * np.random.default_rng(0).standard_normal(shape, np.float32)


@pytest.mark.parametrize("decoder", [ps.SoFscl(SMALL, 16), ps.SoScl(SMALL, 16), ps.Map(SMALL)], ids=repr)
def test_soft_output_equals_brute_force(decoder):
    llr = noise(9000, 8)
    words = SMALL.encode(list(itertools.product([0, 1], repeat=4)))
    weights = np.exp(-llr.astype(float) @ words.T)
    decoded = decoder.decode(llr)
    np.testing.assert_allclose(decoded.app, np.log(weights @ (1 - words) / (weights @ words)), atol=2e-3)
    np.testing.assert_allclose(decoded.extrinsic, decoded.app - llr, atol=1e-5)
    if not isinstance(decoder, ps.Map):
        np.testing.assert_allclose(decoded.error_probability, 1 - weights.max(1) / weights.sum(1), atol=1e-3)


@pytest.mark.parametrize("kind", HARD + SOFT)
def test_every_decoder_decodes_and_pickles(kind):
    decoder = pickle.loads(pickle.dumps(kind(SMALL)))
    decoded = pickle.loads(pickle.dumps(decoder.decode([-4, 4, -4, 4, 4, -4, 4, -4])))
    assert type(decoder) is kind and decoder == kind(SMALL) and decoded.message.tolist() == [1, 0, 1, 1]
    assert decoder.is_soft == (decoded.app is not None) == (kind in SOFT)


def test_options_reach_the_decoder():
    code, llr = ps.PolarCode(64, 32), noise(50, 64)
    variants = [{}, {"list_size": 2}, {"math": "hwf"}, {"math": "fixed"}, {"list_agreement": False}]
    assert len({ps.SoFscl(code, **options).decode(llr).app.tobytes() for options in variants}) == len(variants)
    assert ps.Fscl(code, simd="scalar").simd == "scalar" and ps.Fscl(code).simd in ps.available_simd()
    assert ps.Decoder(code, "pyndiah", list_size=2, saturation="app:3.5") == ps.Pyndiah(code, 2, saturation="app:3.5")
    assert ps.SoFscl(ps.ProductCode(64, 16), outer_iterations=2).decode(llr).iterations.max() <= 4


@pytest.mark.parametrize("batch", [(), (1,), (2, 3), (0,), (2, 0), (5000,)])
def test_leading_axes_are_kept(batch):
    decoded = ps.SoFscl(ps.PolarCode(16, 5, crc="0b111"), 4).decode(noise(*batch, 16), with_list=True)
    assert (decoded.message.shape, decoded.app.shape) == ((*batch, 5), (*batch, 16))
    assert decoded.error_probability.shape == decoded.crc_ok.shape == batch
    assert (decoded.list.codeword.shape, decoded.list.metric.shape) == ((*batch, 4, 16), (*batch, 4))
    np.testing.assert_array_equal(decoded.list.crc_ok.any(axis=-1), decoded.crc_ok)


def test_any_real_dtype_and_stride_gives_the_same():
    decoder, llr = ps.SoFscl(SMALL), np.round(noise(6, 8) * 4)
    unaligned = np.frombuffer(b"\0" + llr.tobytes(), np.float32, offset=1).reshape(6, 8)
    forms = [llr.astype(dtype) for dtype in ["f2", "f8", ">f4", np.longdouble, "i1", "i8"]]
    forms += [
        np.asfortranarray(llr),
        np.repeat(llr, 2, axis=1)[:, ::2],
        llr[::-1].copy()[::-1],
        llr.tolist(),
        unaligned,
    ]
    for form in forms:
        np.testing.assert_array_equal(decoder.decode(form).app, decoder.decode(llr).app)
    assert np.isfinite(decoder.decode(llr.astype(float) * 1e300).app).all()


def test_contiguous_float32_is_not_copied():
    decoder, llr = ps.Sc(SMALL), noise(200_000, 8)
    llr.flags.writeable = False
    tracemalloc.start()
    decoded = decoder.decode(llr)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert decoded.codeword.nbytes <= peak < llr.nbytes / 2


def test_python_does_no_work_per_frame():
    decoder, counts = ps.SoFscl(ps.PolarCode(32, 16)), []
    decoder.decode(noise(32))
    for llr in noise(10, 32), noise(100_000, 32):
        counts.append(0)
        sys.setprofile(lambda *_: counts.append(counts.pop() + 1))
        decoder.decode(llr)
        sys.setprofile(None)
    assert counts[0] == counts[1]


def test_threads_may_share_a_decoder_or_copy_it():
    decoder, llr = ps.SoFscl(ps.PolarCode(64, 32)), noise(4, 3000, 64)
    with ThreadPoolExecutor(4) as pool:
        decoded = pool.map(lambda one, llr: one.decode(llr).app, [decoder] * 3 + [copy.copy(decoder)], llr)
    np.testing.assert_array_equal(list(decoded), decoder.decode(llr).app)


def test_another_thread_runs_meanwhile_and_ctrl_c_is_heard():
    # Decoding it all would take minutes, and end in another error.
    decoder, llr = ps.SoScl(ps.PolarCode(256, 128), 128, simd="scalar"), noise(50_000, 256)
    llr[-1, -1] = np.nan
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        decoder.decode(llr)
    assert decoder.decode(np.ones(256)).message.sum() == 0


def test_bad_input_names_its_cause():
    llr = noise(9000, 8)
    llr[8500, 3] = np.nan
    for call, error, cause in [
        (lambda: ps.SoFscl(SMALL).decode(llr), ps.PolarsoftError, "index 3 of frame 8500 is NaN"),
        (lambda: ps.SoFscl(SMALL).decode(llr[:3].T), ValueError, r"\(\.\.\., 8\), not \(8, 3\); transpose"),
        (lambda: ps.SoFscl(SMALL).decode(llr * 1j), TypeError, "real numbers"),
        (lambda: ps.SoFscl(SMALL, "long"), ps.PolarsoftError, 'list_size must be a whole number or "auto"'),
        (lambda: ps.SoFscl(SMALL, 0), ps.PolarsoftError, "list size"),
        (lambda: ps.SoFscl(SMALL, math="fast"), ps.PolarsoftError, "math: the arithmetic must be"),
        (lambda: ps.SoFscl(SMALL, outer_iterations=3), ps.PolarsoftError, "IterativeReceiver"),
        (lambda: ps.Sc(SMALL, list_size=2), TypeError, "unexpected keyword argument 'list_size'"),
        (lambda: ps.Sc(8), TypeError, "needs a code"),
        (lambda: ps.Scan(ps.PolarCode(64, 32, dynamic_frozen="all")), ps.PolarsoftError, "dynamic"),
    ]:
        with pytest.raises(error, match=cause):
            call()
    assert isinstance(pickle.loads(pickle.dumps(ps.PolarsoftError("cause"))), ps.PolarsoftError)


@pytest.mark.parametrize("threads", [1, 2])
def test_bytes_decode_as_the_same_floats_do(threads: int) -> None:
    code, rng = ps.PolarCode(128, 64), np.random.default_rng(1)
    messages = rng.integers(0, 2, (3, 70, 64))
    noisy = 40 * (1 - 2.0 * code.encode(messages)) + rng.normal(0, 25, (3, 70, 128))
    llrs, decoder = noisy.clip(-128, 127).astype(np.int8), ps.Fscl(code, 1, math="int8")
    expected = decoder.decode(llrs.astype(np.float32))
    assert (expected.message == messages).all(axis=-1).mean() > 0.9
    assert np.array_equal(decoder.decode(llrs, threads=threads).codeword, expected.codeword)
    assert np.array_equal(decoder.decode(llrs[:, ::2], threads=threads).message, expected.message[:, ::2])

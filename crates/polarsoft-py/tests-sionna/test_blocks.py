import copy
import inspect
import itertools
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import torch
from sionna.phy.fec import polar as theirs
from sionna.phy.fec.crc import CRCDecoder, CRCEncoder
from sionna.phy.fec.polar.utils import generate_5g_ranking
from sionna.phy.mapping import Demapper, Mapper
from sionna.phy.mimo import MMSEPICDetector

import polarsoft as ps
from polarsoft import sionna as ours

pytestmark = pytest.mark.filterwarnings("ignore:.*(gains nothing from|use an integrated) .*CRC")

SOFT_CODEWORD = {"hard_out": False, "return_infobits": False}
# Each link with puncturing, shortening, repetition and none of them, and sizes where Sionna is not standard.
CHAINS = [
    *[("uplink", k, n) for k, n in [(30, 100), (60, 100), (30, 136), (53, 128), (12, 50), (12, 18), (700, 1088)]],
    *[("downlink", k, n) for k, n in [(20, 108), (60, 108), (40, 280), (40, 128), (121, 384), (1, 25), (140, 576)]],
]


def random_bits(*shape):
    return torch.randint(2, shape).float()


def logits(codeword, rate, ebn0_db):
    mean = 4 * rate * 10 ** (ebn0_db / 10)
    return mean * (2 * codeword - 1) + (2 * mean) ** 0.5 * torch.randn_like(codeword)


def is_right(decided, sent):
    return (decided == sent).all(dim=-1)


def assert_as_good(decided, reference, sent):
    """Sionna prunes its list harder, so the two may differ on frames that one of them loses."""
    assert decided.dtype == reference.dtype and decided.shape == reference.shape
    right, right_there = is_right(decided, sent), is_right(reference, sent)
    assert 0.2 < right_there.float().mean() < 1
    assert (right_there & ~right).float().mean() <= 0.03 and right.sum() >= right_there.sum() - 2


def marginals(weights, bits):
    return torch.log(weights @ bits.double() / (weights @ (1 - bits.double()))).float()


@pytest.mark.parametrize("name", ours.__all__)
def test_a_block_has_the_arguments_and_properties_of_sionnas(name):
    block, original = getattr(ours, name), getattr(theirs, name)
    given, wanted = (
        [(each.name, each.kind, each.default) for each in inspect.signature(kind).parameters.values()]
        for kind in (block, original)
    )
    assert [each for each in given if each in wanted] == wanted
    assert {name for name in vars(original) if not name.startswith("_")} <= {*dir(block), "polar_dec"}


@pytest.mark.parametrize(("crc", "interleaved"), [(None, False), ("CRC6", False), ("CRC11", True), ("CRC24C", True)])
def test_the_list_decoder_matches_sionnas(crc, interleaved):
    frozen, _ = generate_5g_ranking(70, 128)
    inverse = np.random.default_rng(0).permutation(70) if interleaved else None
    sent = CRCEncoder(crc)(random_bits(2, 200, 70 - CRCEncoder(crc).crc_length)) if crc else random_bits(2, 200, 70)
    sent = sent[..., np.argsort(inverse)] if interleaved else sent
    llr, arguments = logits(theirs.PolarEncoder(frozen, 128)(sent), 70 / 128, 1), (frozen, 128, 8, crc, inverse)
    block, original = ours.PolarSCLDecoder(*arguments), theirs.PolarSCLDecoder(*arguments)
    decided = block(llr)
    assert_as_good(decided, original(llr), sent)
    for name in ("n", "k", "k_crc", "frozen_pos", "info_pos", "list_size"):
        np.testing.assert_array_equal(getattr(block, name), getattr(original, name))
    if crc:
        soft, status = ours.PolarSCLDecoder(*arguments, True, hard_out=False)(llr)
        assert torch.equal(
            status, CRCDecoder(CRCEncoder(crc))(decided[..., inverse] if interleaved else decided)[1][..., 0]
        )
        assert torch.equal((soft > 0)[status].float(), decided[status]) and soft.isfinite().all()


@pytest.mark.parametrize(("link", "k", "n"), CHAINS)
def test_the_5g_decoder_matches_sionnas(link, k, n):
    encoder = theirs.Polar5GEncoder(k, n, link)
    sent, rate = random_bits(2, 100 if n < 500 else 25, k), encoder.k_polar / n
    llr = logits(encoder(sent), rate, 0.7 + 5 * rate**4)
    block, original = (each.Polar5GDecoder(encoder, "SCL", return_crc_status=True) for each in (ours, theirs))
    (decided, status), (reference, status_there) = block(llr), original(llr)
    assert_as_good(decided, reference, sent)
    assert status.dtype == status_there.dtype and status.shape == status_there.shape
    assert (status == is_right(decided, sent)).float().mean() > (0.8 if 12 <= k <= 19 else 0.97)
    for name in ("k_target", "n_target", "k_polar", "n_polar", "dec_type"):
        assert getattr(block, name) == getattr(original, name)
    codeword = ours.Polar5GDecoder(encoder, "SCL", return_infobits=False)(llr)
    assert torch.equal(codeword[status], encoder(decided)[status])


@pytest.mark.parametrize("dec_type", ["SC", "BP"])
@pytest.mark.parametrize(("link", "k", "n"), [("uplink", 30, 100), ("uplink", 60, 100), ("downlink", 40, 280)])
def test_so_do_its_other_algorithms(link, k, n, dec_type):
    encoder, sent = theirs.Polar5GEncoder(k, n, link), random_bits(300, k)
    llr = logits(encoder(sent), encoder.k_polar / n, 2)
    (decided, status), (reference, _) = (
        each.Polar5GDecoder(encoder, dec_type, return_crc_status=True)(llr) for each in (ours, theirs)
    )
    assert is_right(decided, sent).sum() >= 0.95 * is_right(reference, sent).sum()
    assert status.any() and is_right(decided, sent)[status].all()
    soft = ours.Polar5GDecoder(encoder, dec_type, hard_out=False)(llr)
    assert ((soft > 0) == sent).float().mean() > 0.8


@pytest.mark.parametrize("soft_decoder", ["so-fscl", "tree-fscl"])
def test_soft_output_equals_brute_force_when_the_list_holds_the_code(soft_decoder):
    frozen, _ = generate_5g_ranking(5, 32)
    messages = torch.tensor(list(itertools.product([0.0, 1.0], repeat=5)))
    words = theirs.PolarEncoder(frozen, 32)(messages)
    llr = logits(words, 5 / 32, -3)
    weights = torch.softmax(llr.double() @ words.double().T, dim=-1)
    for options, expected in [
        ({"hard_out": False}, marginals(weights, messages)),
        (SOFT_CODEWORD, marginals(weights, words)),
        ({**SOFT_CODEWORD, "extrinsic": True}, marginals(weights, words) - llr),
    ]:
        block = ours.PolarSCLDecoder(frozen, 32, 32, soft_decoder=soft_decoder, **options)
        torch.testing.assert_close(block(llr), expected, atol=5e-3, rtol=0)


@pytest.mark.parametrize(("k", "n"), [(30, 100), (60, 100), (30, 136)])
def test_soft_output_equals_that_of_our_own_5g_chain(k, n):
    encoder, code = theirs.Polar5GEncoder(k, n), ps.NrPolarCode("uci", n, k)
    sent = random_bits(100, k)
    llr = logits(encoder(sent), k / n, 3)
    outputs = {
        "message_llr": {"hard_out": False},
        "app": SOFT_CODEWORD,
        "extrinsic": {**SOFT_CODEWORD, "extrinsic": True},
    }
    expected = ps.SoFscl(code, 8).decode(llr, fields=outputs, flip_sign=True, flip_output_sign=True)
    for name, options in outputs.items():
        soft = ours.Polar5GDecoder(encoder, "SCL", **options)(llr)
        torch.testing.assert_close(soft, getattr(expected, name), atol=1e-3, rtol=0)


@pytest.mark.parametrize(
    ("link", "k", "n", "is_standard"),
    [
        *[("uplink", k, n, False) for k, n in [(12, 50), (19, 50), (360, 1088), (1013, 1080), (309, 770)]],
        *[("uplink", k, n, True) for k, n in [(20, 50), (359, 1088), (1012, 1087)]],
        *[("downlink", k, n, (k, n) != (121, 384)) for k, n in [(20, 108), (60, 108), (40, 280), (121, 384)]],
    ],
)
def test_sionnas_encoder_departs_from_ours_where_the_manual_says(link, k, n, is_standard):
    code, sent = ps.NrPolarCode("uci" if link == "uplink" else "bch", n, k), random_bits(8, k)
    assert torch.equal(theirs.Polar5GEncoder(k, n, link)(sent), code.encode(sent).float()) == is_standard


def test_sionnas_mimo_detector_gains_from_the_soft_output():
    encoder, sent, order = theirs.Polar5GEncoder(100, 256), random_bits(200, 100), torch.randperm(256)
    h, noise = torch.randn(200, 32, 4, 4, dtype=torch.cfloat), 2.2
    x = Mapper("qam", 2)(encoder(sent)[:, order]).reshape(200, 32, 4, 1)
    y = (h @ x)[..., 0] + noise**0.5 * torch.randn(200, 32, 4, dtype=torch.cfloat)
    covariance = (noise * torch.eye(4, dtype=torch.cfloat)).expand(200, 32, 4, 4)
    detector = MMSEPICDetector("bit", "app", constellation_type="qam", num_bits_per_symbol=2)
    soft, hard = (ours.Polar5GDecoder(encoder, "SCL", **options) for options in (SOFT_CODEWORD, {}))
    prior, errors = torch.zeros(200, 256), []
    for _ in range(4):
        llr = detector(y, h, covariance, prior[:, order].reshape(200, 32, 4, 2)).reshape(200, 256)[:, order.argsort()]
        errors.append(int((~is_right(hard(llr), sent)).sum()))
        prior = soft(llr)
    assert errors[0] > 20 and errors[-1] < errors[0] / 2, errors


def test_a_variance_for_each_symbol_means_what_it_does_to_sionnas_demapper():
    y, noise = torch.randn(5, 9, dtype=torch.cfloat), 0.1 + torch.rand(5, 9)
    reception = ps.Reception.from_samples(y[..., None], [[1]], noise, "16qam")
    llr = ps.Detector("map").detect(reception, flip_output_sign=True)
    torch.testing.assert_close(llr, Demapper("app", "qam", 4)(y, noise), atol=2e-3, rtol=0)


@pytest.mark.parametrize("batch", [(), (0,), (2, 1, 3)])
@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize("hard_out", [True, False])
def test_shapes_and_precision_are_kept_and_logits_may_be_infinite(batch, precision, hard_out):
    options = {"return_crc_status": True, "hard_out": hard_out, "precision": precision}
    encoder, (frozen, _), sent = theirs.Polar5GEncoder(30, 136), generate_5g_ranking(36, 64), random_bits(4, 30)
    checked = CRCEncoder("CRC6")(sent)
    for block, word, bits in [
        (ours.Polar5GDecoder(encoder, "SCL", **options), encoder(sent)[0], sent[0]),
        (
            ours.PolarSCLDecoder(frozen, 64, 3, "CRC6", **options),
            theirs.PolarEncoder(frozen, 64)(checked)[0],
            checked[0],
        ),
    ]:
        output, status = block(((word - 0.5) * torch.inf).expand(*batch, -1))
        assert output.dtype == block.dtype and output.isfinite().all() and status.shape == batch and status.all()
        assert torch.equal(output > 0, (bits > 0).expand(*batch, -1))


def test_a_block_survives_copies_threads_and_the_compiler():
    encoder = theirs.Polar5GEncoder(60, 108, "downlink")
    block, llr = ours.Polar5GDecoder(encoder, "SCL", **SOFT_CODEWORD), logits(encoder(random_bits(99, 60)), 0.7, 3)
    expected = block(llr)
    torch.set_num_threads(3)
    for each in (copy.deepcopy(block), pickle.loads(pickle.dumps(block)), torch.compile(block, backend="aot_eager")):
        assert torch.equal(each(llr), expected)


@pytest.mark.filterwarnings("error::polarsoft.PolarsoftWarning")
def test_warnings_are_for_lost_gradients_and_unknown_keywords():
    llr = torch.ones(4, requires_grad=True)
    assert ours.PolarSCLDecoder([0, 1], 4)(llr).tolist() == [0, 1]
    with pytest.warns(ps.PolarsoftWarning, match="no gradient"):
        ours.PolarSCLDecoder([0, 1], 4, hard_out=False)(llr)
    with pytest.warns(ps.PolarsoftWarning, match="cpu_only"):
        ours.PolarSCLDecoder([0, 1], 4, cpu_only=True)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ours.PolarSCLDecoder([0], 6), "power of 2"),
        (lambda: ours.PolarSCLDecoder([0, 0], 4), "distinct"),
        (lambda: ours.PolarSCLDecoder([4], 4), "from 0 to 3"),
        (lambda: ours.PolarSCLDecoder([0], 4, 0), "list size"),
        (lambda: ours.PolarSCLDecoder([0], 4, crc_degree="CRC6"), "no payload"),
        (lambda: ours.PolarSCLDecoder([0], 4, ind_iil_inv=[0, 1]), "3 entries"),
        (lambda: ours.PolarSCLDecoder([0], 4, return_crc_status=True), "needs a crc_degree"),
        (lambda: ours.PolarSCLDecoder([0], 4, extrinsic=True), "hard_out=False"),
        (lambda: ours.PolarSCLDecoder([0], 4)(torch.ones(2, 5)), r"\(\.\.\., 4\)"),
        (lambda: ours.Polar5GDecoder(theirs.Polar5GEncoder(30, 64), "hybSCL"), "SC, SCL or BP"),
        (lambda: ours.Polar5GDecoder(theirs.Polar5GEncoder(30, 64))(torch.arange(64.0).acos()), "index 2 of frame 0"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ps.PolarsoftError, match=cause):
        call()


def test_the_blocks_of_the_manual_run_as_one_script():
    page = (Path(__file__).parents[3] / "docs/pytorch.md").read_text("utf-8")
    blocks = re.findall(r"^```py\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], check=True)

"""Times Sionna's list decoders and the blocks that take their place, on the same frames and one thread.

Each figure is the least CPU time a frame over several rounds. That of a batch is for the decoder's best batch size.
"""

import time
import timeit
from functools import partial

import torch
from sionna.phy.fec import polar as theirs
from sionna.phy.fec.polar.utils import generate_5g_ranking

from polarsoft import sionna as ours

FRAMES, BATCHES, ROUNDS, LIST_SIZE, EBN0_DB = 1024, (64, 256, 1024), 3, 8, 2.0


def microseconds(decoder, batch):
    timer = timeit.Timer(partial(decoder, batch), timer=time.process_time)
    calls = 1 + int(0.05 / timer.timeit(1))
    return min(timer.repeat(ROUNDS, calls)) * 1e6 / calls / len(batch)


def compare(name, encoder, build):
    bits, mean = torch.randint(2, (FRAMES, encoder.k)).float(), 4 * encoder.k / encoder.n * 10 ** (EBN0_DB / 10)
    logits = mean * (2 * encoder(bits) - 1) + (2 * mean) ** 0.5 * torch.randn(FRAMES, encoder.n)
    hard, soft = build(ours), build(ours, hard_out=False, return_infobits=False)
    for label, decoder in {"Sionna": build(theirs), "ours": hard, "ours, soft": soft}.items():
        batch = min(microseconds(decoder, logits[:size]) for size in BATCHES)
        lost = "" if decoder is soft else f", {(decoder(logits) != bits).any(dim=-1).sum()} of {FRAMES} lost"
        print(
            f"{name}, {label}: {batch:.1f} us a frame in a batch, {microseconds(decoder, logits[:1]):.0f} alone{lost}"
        )


torch.set_num_threads(1)
torch.manual_seed(0)
for n, k in [(1024, 512), (128, 64)]:
    frozen, _ = generate_5g_ranking(k, n)
    compare(
        f"({n},{k})",
        theirs.PolarEncoder(frozen, n),
        lambda module, code=(frozen, n), **options: module.PolarSCLDecoder(*code, LIST_SIZE, **options),
    )
uplink = theirs.Polar5GEncoder(200, 432)
compare(
    "5G uplink (432,200)", uplink, lambda module, **options: module.Polar5GDecoder(uplink, "SCL", LIST_SIZE, **options)
)

"""Exchanges noisy frames with a decoder through cocotbext-axi, under random pauses on both streams.

The module `pcm_rtl` makes the frames, and says what the core has to deliver.
"""

import random
from typing import Any

import cocotb
import numpy as np
from streams import FRAMES, code_of, exchanged

import pcm_rtl

EBN0_DB = 4.0
# The status bit of a failed frame for which an adaptive core's list had no room.
SKIPPED = 1 << 5


@cocotb.test()
async def frames_match_the_golden_model(dut: Any) -> None:
    code, word = code_of(dut)
    seed = random.getrandbits(32)
    sent = np.random.default_rng(seed).integers(0, 2, (FRAMES, code.payload_bits))
    llrs = code.quantise(code.channel(code.encode(sent), EBN0_DB, seed=seed))
    expected = pcm_rtl.Decoder(code, arch=code.arch).decode(llrs)

    received = await exchanged(dut, word, [frame.tobytes() for frame in llrs])
    for index, frame in enumerate(received):
        payload, status = expected.payload[index], expected.status[index]
        if frame.tuser & SKIPPED and expected.second_round[index]:
            first = pcm_rtl.Decoder(code, arch="fast").decode(llrs[index])
            payload, status = first.payload, first.status | SKIPPED
        assert bytes(frame.tdata) == np.packbits(payload, bitorder="little").tobytes(), f"the payload of frame {index}"
        assert frame.tuser == status, f"the status of frame {index}"

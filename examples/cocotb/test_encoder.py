"""Sends payloads through an encoder, and compares its coded bits with those of the module `pcm_rtl`."""

import random
from typing import Any

import cocotb
import numpy as np
from streams import FRAMES, code_of, exchanged


@cocotb.test()
async def codewords_match_the_golden_model(dut: Any) -> None:
    code, word = code_of(dut)
    sent = np.random.default_rng(random.getrandbits(32)).integers(0, 2, (FRAMES, code.payload_bits))
    payloads = np.packbits(sent, axis=1, bitorder="little")
    received = await exchanged(dut, word, [payload.tobytes() for payload in payloads])
    for index, coded in enumerate(np.packbits(code.encode(sent), axis=1, bitorder="little")):
        # Zeros fill the last beat.
        padding = bytes(-len(coded) % (len(dut.m_axis_tdata) // 8))
        assert bytes(received[index].tdata) == coded.tobytes() + padding, f"frame {index}"

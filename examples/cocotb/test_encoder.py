"""Sends payloads through an encoder, and compares its coded bits with those of the module `pcm_rtl`."""

import random
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import with_timeout
from streams import CONFIG, FRAMES, started

import pcm_rtl


@cocotb.test()
async def codewords_match_the_golden_model(dut: Any) -> None:
    code = pcm_rtl.Code.from_config(CONFIG)
    sent = np.random.default_rng(random.getrandbits(32)).integers(0, 2, (FRAMES, code.payload_bits))
    source, sink = await started(dut)
    for payload in np.packbits(sent, axis=1, bitorder="little"):
        await source.send(payload.tobytes())
    for index, coded in enumerate(np.packbits(code.encode(sent), axis=1, bitorder="little")):
        received = await with_timeout(sink.recv(), 1, "ms")
        assert bytes(received.tdata) == coded.tobytes(), f"frame {index}"

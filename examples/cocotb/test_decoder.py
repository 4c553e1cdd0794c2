"""Exchanges noisy frames with a decoder through cocotbext-axi, under random pauses on both streams.

The module `pcm_rtl` makes the frames, and says what the core has to deliver.
"""

import random
import struct
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import with_timeout
from cocotbext.axi import AxiStreamSource  # type: ignore[import-untyped]
from streams import CONFIG, FRAMES, started, stream

import pcm_rtl

EBN0_DB = 4.0
# For a 5G core, which takes a configuration word with each frame.
DCI_LINK, DCI_PAYLOAD, DCI_CODED, RNTI = 1, 40, 108, 0x4601


@cocotb.test()
async def frames_match_the_golden_model(dut: Any) -> None:
    takes_words = hasattr(dut, "s_axis_config_tdata")
    if takes_words:
        code = pcm_rtl.Code.from_config(CONFIG, nr="dci", payload=DCI_PAYLOAD, coded=DCI_CODED, rnti=RNTI)
    else:
        code = pcm_rtl.Code.from_config(CONFIG)
    seed = random.getrandbits(32)
    sent = np.random.default_rng(seed).integers(0, 2, (FRAMES, code.payload_bits))
    llrs = code.quantise(code.channel(code.encode(sent), EBN0_DB, seed=seed))
    expected = pcm_rtl.Decoder(code, arch=code.arch).decode(llrs)

    words = stream(AxiStreamSource, dut, "s_axis_config") if takes_words else None
    source, sink = await started(dut)

    for frame in llrs:
        if words is not None:
            await words.send(struct.pack("<4H", DCI_PAYLOAD, DCI_CODED, RNTI, DCI_LINK))
        await source.send(frame.tobytes())
    for index, payload in enumerate(np.packbits(expected.payload, axis=1, bitorder="little")):
        received = await with_timeout(sink.recv(), 1, "ms")
        assert bytes(received.tdata) == payload.tobytes(), f"the payload of frame {index}"
        assert received.tuser == expected.status[index], f"the status of frame {index}"

"""Exchanges noisy frames with a decoder through cocotbext-axi, under random pauses on both streams.

The module `pcm_rtl` makes the frames, and says what the core has to deliver.
"""

import itertools
import os
import random
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource  # type: ignore[import-untyped]

import pcm_rtl

CONFIG = Path(os.environ["PCM_CORE"]) / "pcm.toml"
FRAMES = 20
EBN0_DB = 4.0
# For a 5G core, which takes a configuration word with each frame.
DCI_LINK, DCI_PAYLOAD, DCI_CODED, RNTI = 1, 40, 108, 0x4601


def pauses(probability: float) -> Iterator[bool]:
    return (random.random() < probability for _ in itertools.count())


def stream(kind: Any, dut: Any, prefix: str) -> Any:
    return kind(AxiStreamBus.from_prefix(dut, prefix), dut.aclk, dut.aresetn, reset_active_level=False)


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

    dut.aresetn.value = 0
    Clock(dut.aclk, 10, unit="ns").start(start_high=False)
    source, sink = stream(AxiStreamSource, dut, "s_axis"), stream(AxiStreamSink, dut, "m_axis")
    words = stream(AxiStreamSource, dut, "s_axis_config") if takes_words else None
    source.set_pause_generator(pauses(0.3))
    sink.set_pause_generator(pauses(0.5))
    await ClockCycles(dut.aclk, 4)
    dut.aresetn.value = 1

    for frame in llrs:
        if words is not None:
            await words.send(struct.pack("<4H", DCI_PAYLOAD, DCI_CODED, RNTI, DCI_LINK))
        await source.send(frame.tobytes())
    for index, payload in enumerate(np.packbits(expected.payload, axis=1, bitorder="little")):
        received = await with_timeout(sink.recv(), 1, "ms")
        assert bytes(received.tdata) == payload.tobytes(), f"the payload of frame {index}"
        assert received.tuser == expected.status[index], f"the status of frame {index}"

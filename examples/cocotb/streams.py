"""A core's clock, reset and streams in cocotbext-axi, with random pauses on both sides."""

import itertools
import os
import random
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource  # type: ignore[import-untyped]

import pcm_rtl

CONFIG = Path(os.environ["PCM_CORE"]) / "pcm.toml"
FRAMES = 20
# For a core with modes, and for a 5G core.
MODE = 1
DCI_LINK, DCI_PAYLOAD, DCI_CODED, RNTI = 1, 40, 108, 0x4601


def pauses(probability: float) -> Iterator[bool]:
    return (random.random() < probability for _ in itertools.count())


def stream(kind: Any, dut: Any, prefix: str) -> Any:
    return kind(AxiStreamBus.from_prefix(dut, prefix), dut.aclk, dut.aresetn, reset_active_level=False)


def code_of(dut: Any) -> tuple[pcm_rtl.Code, bytes]:
    """The code of the frames, and the word that a core with a configuration stream takes before each."""
    if not hasattr(dut, "s_axis_config_tdata"):
        return pcm_rtl.Code.from_config(CONFIG), b""
    if len(dut.s_axis_config_tdata) == 8:
        return pcm_rtl.Code.from_config(CONFIG, use_mode=MODE), bytes([MODE])
    code = pcm_rtl.Code.from_config(CONFIG, nr="dci", payload=DCI_PAYLOAD, coded=DCI_CODED, rnti=RNTI)
    return code, struct.pack("<4H", DCI_PAYLOAD, DCI_CODED, RNTI, DCI_LINK)


async def exchanged(dut: Any, word: bytes, frames: list[bytes]) -> list[Any]:
    """Resets the core, sends it the frames, and returns those that it delivers. It checks their IDs, if it has any."""
    words = stream(AxiStreamSource, dut, "s_axis_config") if word else None
    source, sink = await started(dut)
    ids = [random.getrandbits(len(dut.s_axis_tid)) if hasattr(dut, "s_axis_tid") else None for _ in frames]
    for frame, tid in zip(frames, ids, strict=True):
        if words is not None:
            await words.send(word)
        await source.send(AxiStreamFrame(frame, tid=tid))
    received = [await with_timeout(sink.recv(), 1, "ms") for _ in frames]
    assert [frame.tid for frame in received] == ids
    return received


async def started(dut: Any) -> tuple[Any, Any]:
    """The source and the sink of a core that has been reset."""
    dut.aresetn.value = 0
    Clock(dut.aclk, 10, unit="ns").start(start_high=False)
    source, sink = stream(AxiStreamSource, dut, "s_axis"), stream(AxiStreamSink, dut, "m_axis")
    source.set_pause_generator(pauses(0.3))
    sink.set_pause_generator(pauses(0.5))
    await ClockCycles(dut.aclk, 4)
    dut.aresetn.value = 1
    return source, sink

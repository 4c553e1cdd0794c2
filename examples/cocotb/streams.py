"""A core's clock, reset and streams in cocotbext-axi, with random pauses on both sides."""

import itertools
import os
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource  # type: ignore[import-untyped]

CONFIG = Path(os.environ["PCM_CORE"]) / "pcm.toml"
FRAMES = 20


def pauses(probability: float) -> Iterator[bool]:
    return (random.random() < probability for _ in itertools.count())


def stream(kind: Any, dut: Any, prefix: str) -> Any:
    return kind(AxiStreamBus.from_prefix(dut, prefix), dut.aclk, dut.aresetn, reset_active_level=False)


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

"""Exchanges noisy frames with a decoder through cocotbext-axi, under random pauses on both streams.

`pcm-rtl` must be on the PATH: it makes the frames, and says what the core has to deliver.
"""

import csv
import itertools
import json
import os
import random
import subprocess
import tempfile
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource  # type: ignore[import-untyped]

CONFIG = Path(os.environ["PCM_CORE"]) / "pcm.toml"
FRAMES = 20
EBN0_DB = 4.0


@dataclass
class Frame:
    llrs: bytes
    payload: bytes
    status: int


def pcm_rtl(*arguments: str | Path) -> str:
    done = subprocess.run(["pcm-rtl", *arguments, "--config", CONFIG], capture_output=True, text=True, check=False)
    # Status 1 only says that the noise beat a frame.
    if done.returncode not in (0, 1):
        raise RuntimeError(done.stderr)
    return done.stdout


def packed(bits: list[str]) -> bytes:
    """The first bit is the lowest of the first byte."""
    return int("".join(reversed(bits)), 2).to_bytes((len(bits) + 7) // 8, "little")


def golden_frames() -> list[Frame]:
    payload_bits = json.loads(pcm_rtl("code", "--json"))["payload_bits"]
    arch = tomllib.loads(CONFIG.read_text())["arch"]
    with tempfile.TemporaryDirectory() as folder:
        sent, coded, llrs, decoded, statuses = (
            Path(folder, name) for name in ("sent.txt", "coded.txt", "llrs.i8", "decoded.txt", "status.csv")
        )
        sent.write_text("".join(f"{random.getrandbits(payload_bits):0{payload_bits}b}\n" for _ in range(FRAMES)))
        pcm_rtl("encode", sent, "-o", coded)
        pcm_rtl("channel", coded, "-o", llrs, "--ebn0", str(EBN0_DB), "--seed", str(random.getrandbits(32)))
        pcm_rtl("decode", llrs, "-o", decoded, "--arch", arch, "--status", statuses)
        stream = llrs.read_bytes()
        payloads = [packed([bit for bit in line if bit in "01"]) for line in decoded.read_text().splitlines()]
        words = [int(row["status"], 0) for row in csv.DictReader(statuses.read_text().splitlines())]
    size = len(stream) // FRAMES
    return [Frame(stream[index * size :][:size], payloads[index], words[index]) for index in range(FRAMES)]


def pauses(probability: float) -> Iterator[bool]:
    return (random.random() < probability for _ in itertools.count())


@cocotb.test()
async def frames_match_the_golden_model(dut: Any) -> None:
    frames = golden_frames()

    dut.aresetn.value = 0
    Clock(dut.aclk, 10, unit="ns").start(start_high=False)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.aclk, dut.aresetn, reset_active_level=False)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, dut.aresetn, reset_active_level=False)
    source.set_pause_generator(pauses(0.3))
    sink.set_pause_generator(pauses(0.5))
    await ClockCycles(dut.aclk, 4)
    dut.aresetn.value = 1

    for frame in frames:
        await source.send(frame.llrs)
    for index, frame in enumerate(frames):
        received = await with_timeout(sink.recv(), 1, "ms")
        assert bytes(received.tdata) == frame.payload, f"the payload of frame {index}"
        assert received.tuser == frame.status, f"the status of frame {index}"

"""Times 100,000 frames from Python and from Rust in turn, and measures Python's memory. Linux only.

Usage: speed.py DECODE_SPEED, the program that decode_speed.rs gives.
"""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import pcm_rtl

FRAMES = 100_000
EBN0_DB = 3.0
CODE = pcm_rtl.Code()

Array = NDArray[np.generic]
FORMS: dict[str, Callable[[Array], Array]] = {
    "float32": lambda llrs: llrs,
    "float64": lambda llrs: llrs.astype(np.float64),
    "int8": CODE.quantise,
    "float32, Fortran order": np.asfortranarray,
    "float64, Fortran order": lambda llrs: np.asfortranarray(llrs, np.float64),
}
# The decoder, the threads, the array, and the runs of which the best counts.
ROWS = [
    ("float", 1, "float32", 7),
    ("fast", 1, "float32", 7),
    ("list", 1, "float32", 2),
    ("lli", 2, "float32", 7),
    *(("lli", 1, form, 7) for form in FORMS),
]


def megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6


def from_python(arch: str, threads: int, llrs: Array) -> tuple[float, int, float]:
    """The seconds, the good frames, and by how much the call's peak of memory exceeds its result."""
    decoder = pcm_rtl.Decoder(CODE, arch=None if arch == "float" else arch, threads=threads)
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, start = megabytes("VmRSS"), time.perf_counter()
    result = decoder.decode(llrs)
    seconds = time.perf_counter() - start
    extra = megabytes("VmHWM") - before - (result.payload.nbytes + result.status.nbytes) / 1e6
    return seconds, int(result.good.sum()), extra


def main() -> None:
    print(f"Python, NumPy and the module take {megabytes('VmRSS'):.0f} MB.")
    payloads = np.random.default_rng(1).integers(0, 2, (FRAMES, CODE.payload_bits), np.uint8)
    llrs = CODE.channel(CODE.encode(payloads), EBN0_DB)
    print("| Decoder | Threads | Array | Rust, frames/s | Python, frames/s | Ratio | Memory beyond the arrays |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.NamedTemporaryFile() as file:
        llrs.tofile(file.name)
        for arch, threads, form, runs in ROWS:
            array, rust, python, extra = FORMS[form](llrs), np.inf, np.inf, 0.0
            for _ in range(runs):
                printed = subprocess.check_output([sys.argv[1], file.name, arch, str(threads)]).split()
                seconds, good, memory = from_python(arch, threads, array)
                if good != int(printed[1]):
                    sys.exit(f"{arch}: {good} good frames from Python, but {int(printed[1])} from Rust")
                rust, python, extra = min(rust, float(printed[0])), min(python, seconds), max(extra, memory)
            speeds = f"{FRAMES / rust:,.0f} | {FRAMES / python:,.0f} | {rust / python:.2f}"
            print(f"| {arch} | {threads} | {form} | {speeds} | {extra:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()

"""The program that the bindings are compared with, and noisy frames as it decodes them."""

import csv
import functools
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ["PCM_RTL_PROGRAM"]
C_LIBRARY = Path(os.environ["PCM_RTL_C_LIBRARY"])
LINK = [f"-L{C_LIBRARY}", f"-Wl,-rpath,{C_LIBRARY}", "-lpcm_rtl_c"]
FRAMES = 150
# A code for the 5G core, which has none of its own.
NR_CODE = 'nr = "dci"\npayload = 100\ncoded = 250\nrnti = 0x4601\n'
NR_WORD = 1 << 48 | 0x4601 << 32 | 250 << 16 | 100


def run(*words: object, check: bool = True, **options: object) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def built_bench(folder: Path, *arguments: object) -> Path:
    """A program from SystemVerilog sources that call the C library."""
    verilator = [os.environ.get("PCM_RTL_VERILATOR", "verilator"), "--binary", "-j", "2", "-Wall", "-o", "bench"]
    flags = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0", "-LDFLAGS", " ".join(LINK)]
    run(*verilator, *flags, *arguments, cwd=folder)
    return folder / "obj_dir/bench"


def refusal(*words: object) -> str:
    """What the program says to a command line that it refuses."""
    done = run(PROGRAM, *words, check=False)
    assert done.returncode == 2
    return done.stderr.removeprefix("error: ").split("\n\n")[0].strip()


@functools.cache
def architectures() -> list[str]:
    """From the program, so that a new one is tested at once."""
    listed = re.findall(r"possible values: (.*)\]", run(PROGRAM, "sim", "--arch", "?", check=False).stderr)
    return listed[0].split(", ")


@dataclass
class Reference:
    """A core's folder, with the program's files and results for noisy frames of its code."""

    folder: Path
    arch: str
    sent: np.ndarray
    coded: np.ndarray
    llrs: np.ndarray
    quantised: np.ndarray
    payload: np.ndarray
    status: np.ndarray

    @property
    def config(self) -> Path:
        return self.folder / "code.toml"

    def lines(self) -> list[str]:
        return [f"{word:04x} {digits(bits)}" for word, bits in zip(self.status, self.payload, strict=True)]


def digits(bits: np.ndarray) -> str:
    return "".join(str(bit) for bit in bits)


def decoded(folder: Path, llrs: str, *flags: object) -> tuple[np.ndarray, np.ndarray]:
    done = run(PROGRAM, "decode", llrs, "-o", "out.npy", "--status", "out.csv", *flags, cwd=folder, check=False)
    assert done.returncode in (0, 1), done.stderr
    rows = csv.DictReader((folder / "out.csv").read_text().splitlines())
    return np.load(folder / "out.npy"), np.array([int(row["status"], 0) for row in rows])


def make_reference(folder: Path, arch: str) -> Reference:
    def program(*words: object) -> str:
        return run(PROGRAM, *words, "--config", "code.toml", cwd=folder).stdout

    run(PROGRAM, "gen", "--arch", arch, "--out", folder)
    (folder / "code.toml").write_text((folder / "pcm.toml").read_text() + NR_CODE * (arch == "nr"))
    sent = np.random.default_rng(7).integers(0, 2, (FRAMES, 100 if arch == "nr" else 232), np.uint8)
    np.save(folder / "sent.npy", sent)
    program("encode", "sent.npy", "-o", "coded.npy")
    for name in ("llrs.npy", "llrs.i8"):
        program("channel", "coded.npy", "-o", name, "--ebn0", 1.5, "--seed", 5)
    payload, status = decoded(folder, "llrs.npy", "--config", "code.toml", "--arch", arch)
    assert 10 < np.count_nonzero(status & 1) < FRAMES - 10, "both good and failed frames are wanted"
    coded, llrs = np.load(folder / "coded.npy"), np.load(folder / "llrs.npy")
    quantised = np.fromfile(folder / "llrs.i8", np.int8).reshape(FRAMES, -1)
    return Reference(folder, arch, sent, coded, llrs, quantised, payload, status)

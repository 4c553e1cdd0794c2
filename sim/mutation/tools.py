"""Runs other programs, and keeps their results while nothing that they depend on changes."""

import hashlib
import os
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

HARNESS = Path(__file__).resolve().parent


def output_of(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout


def make_if_stale(target: Path, causes: Iterable[str | Path], make: Callable[[], object]) -> None:
    """Calls `make` unless `target` was made from the same texts and the same contents of files."""
    digest = hashlib.sha256()
    for cause in causes:
        digest.update(hashlib.sha256(cause.read_bytes() if isinstance(cause, Path) else cause.encode()).digest())
    stamp = target.with_name(f"{target.name}.stamp")
    if not (target.exists() and stamp.exists() and stamp.read_text() == digest.hexdigest()):
        stamp.unlink(missing_ok=True)
        make()
        stamp.write_text(digest.hexdigest())


def compile_programs(folder: Path) -> None:
    compiler = [os.environ.get("PCM_RTL_CXX") or "c++", "-std=c++17", "-O2", "-march=native", "-Wno-psabi"]
    output_of(folder, *compiler, HARNESS / "replay.cpp", "-o", "replay")
    output_of(folder, *compiler, HARNESS / "stand_in.cpp", "-shared", "-fPIC", "-o", "stand_in.so")
    output_of(folder, *compiler, HARNESS / "walk" / "walk.cpp", "-o", "walk")

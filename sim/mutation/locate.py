#!/usr/bin/env python3
"""Measures how often `pcm-rtl cosim --rtl` traces a fault to the module that holds it.

Each fault changes one operator or constant of a core's Verilog, as a slip of the hand would. Those that the regression
catches count. docs/internals/mutation.md has the details.
"""

import argparse
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from subjects import Subject, read_subjects
from tools import output_of

FAULTS, GATE = 30, 27
# The tracing was tuned on seed 1.
HELD_OUT_SEED = 2
SWAPS = {"&": "|", "|": "&", "^": "|", "&&": "||", "||": "&&", "+": "-", "-": "+", "==": "!=", "!=": "==", "<": ">"}
SWAPS |= {
    ">": "<",
    ">=": "<",
    "<<": ">>",
    ">>": "<<",
    "~": "",
    "!": "",
    "1'b0": "1'b1",
    "1'b1": "1'b0",
    "0": "1",
    "1": "0",
}
# The longer alternatives keep a part of a comment, a name or another operator from being taken for a site.
TOKEN = re.compile(r"//.*|`.*|\(\*.*?\*\)|[\w']+|[+-]:|<=|>=|[=!]=|&&|\|\||<<<?|>>>?|\S")
# Its first scenario is tried alone, since that finds most faults with a model that is built sooner.
RUNS = (("--scenario", "noise", "--frames", "4"), ("--frames", "20"))


@dataclass(frozen=True)
class Fault:
    file: str
    line: int
    change: str
    text: str


def faults(core: Path, seed: int) -> Iterator[Fault]:
    """One at every site, in random order."""
    texts = {file: (core / file).read_text() for file in (core / "pcm_decoder.f").read_text().split()}
    sites = [(file, token) for file, text in texts.items() for token in TOKEN.finditer(text) if token[0] in SWAPS]
    random.Random(seed).shuffle(sites)
    for file, token in sites:
        before, after = texts[file][: token.start()], texts[file][token.end() :]
        yield Fault(
            file, before.count("\n") + 1, f"{token[0]} to {SWAPS[token[0]]!r}", before + SWAPS[token[0]] + after
        )


def model_of(core: Path) -> dict[str, bytes]:
    """The C++ that Verilator makes of it, which is empty if it does not compile."""
    verilator = ["verilator", "--cc", "-Wno-fatal", "--no-timing", "--top-module", "pcm_decoder", "-f", "pcm_decoder.f"]
    shutil.rmtree(core / "obj_dir", ignore_errors=True)
    subprocess.run(verilator, cwd=core, capture_output=True, check=False)
    return {file.name: file.read_bytes() for file in core.glob("obj_dir/*.cpp")}


def failed_report(pcm_rtl: Path, core: Path, sound_model: dict[str, bytes], fault: Fault) -> dict[str, Any] | None:
    """None if the fault does not compile, or the regression passes it."""
    edited = core.with_name("edited")
    shutil.rmtree(edited, ignore_errors=True)
    shutil.copytree(core, edited)
    (edited / fault.file).write_text(fault.text)
    # Many sites are in a branch or a default that this core does not use.
    if model_of(edited) in ({}, sound_model):
        return None
    for options in RUNS:
        command = [str(pcm_rtl), "cosim", "--rtl", ".", "--regress", "--threads", "1", "--timeout", "3"]
        command += ["--no-waveform", "--json"]
        run = subprocess.run([*command, *options], cwd=edited, capture_output=True, text=True, check=False)
        if run.returncode == 2:
            return None
        if (report := json.loads(run.stdout))["failure"]:
            return dict(report)
    return None


def measure(pcm_rtl: Path, subject: Subject, seed: int, folder: Path) -> bool:
    output_of(folder, pcm_rtl, "gen", *subject.options, "--out", "core")
    sound_model = model_of(folder / "core")
    caught = in_module = on_line = 0
    for fault in faults(folder / "core", seed):
        if not (report := failed_report(pcm_rtl, folder / "core", sound_model, fault)):
            continue
        first = report.get("first_difference") or report["failure"]["endless_loop"] or {}
        is_traced = first.get("file") == fault.file and report["edited"] == [fault.file]
        caught, in_module = caught + 1, in_module + is_traced
        on_line += is_traced and first["line"] == fault.line
        found = (
            f"{first.get('signal', 'a loop')}, {first['file']}:{first['line']}" if first else report["failure"]["cause"]
        )
        print(f"{'traced' if is_traced else 'MISSED'}  {fault.file}:{fault.line}, {fault.change}: {found}", flush=True)
        if caught == FAULTS:
            break
    print(f"{subject.name}: {in_module} of {caught} traced to their module, and {on_line} to their line")
    return in_module >= GATE


def main() -> int:
    subjects = read_subjects()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--subject", required=True, choices=subjects)
    parser.add_argument("--seed", type=int, default=HELD_OUT_SEED)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # No model of a fault is ever needed again.
        os.environ["PCM_RTL_CACHE"] = f"{folder}/cache"
        return not measure(arguments.pcm_rtl.resolve(), subjects[arguments.subject], arguments.seed, Path(folder))


if __name__ == "__main__":
    sys.exit(main())

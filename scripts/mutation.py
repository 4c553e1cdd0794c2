#!/usr/bin/env python3
"""Measures how many seeded faults `pcm-rtl cosim --regress` finds.

Yosys flattens a small core to gates and picks the mutants. All of them go into one model, behind a
selector that is read from a file at power-up, so that Verilator runs once. For each mutant that
survives, ABC tries to prove that no legal input can tell it from the original.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from enum import StrEnum
from pathlib import Path

N, OUT_BYTES = 16, 1
# At a higher rate or a greater width, much of so small a tree could never change a decision.
CODE = f"--n {N} --k 10 --mutual 3 --crc 3:0x3 --crc-init 5 --llr-bits 4 --internal-bits 4"
LANES = {"is": 4, "lli": 4, "fast": 4, "unrolled": 16}
HARNESS = Path(__file__).resolve().parent.parent / "sim" / "mutation"
REQUIRED_SHARE = 0.98
FRAMES, LONG_FRAMES = 200, 2000
PROOF_SECONDS = 8
# Modules that work on LLRs alone. They hand nothing to the next frame and see no pause or reset.
ARITHMETIC = re.compile(r"pcm_(pe|pe_tree|decision|fast_(pe|lookahead|select|leaf|decision)|node_\w+)\.v")


class Verdict(StrEnum):
    KILLED = "killed"
    KILLED_LATER = "killed by the long run"
    EQUIVALENT = "equivalent"
    EQUIVALENT_ARITHMETIC = "equivalent on every frame"
    SURVIVED = "survived"


def output_of(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout


class Subject:
    """One core, in a folder of its own."""

    def __init__(self, pcm_rtl: Path, folder: Path, arch: str) -> None:
        self.pcm_rtl, self.folder = pcm_rtl, folder
        self.defines = f"`define LANES {LANES[arch]}\n`define BYTES {OUT_BYTES}\n"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        options = f"--arch {arch} {CODE} --lanes {LANES[arch]} --out-bytes {OUT_BYTES} --out core --json"
        core = json.loads(output_of(folder, pcm_rtl, "gen", *options.split()))
        second_round = core["cycles"]["max"] - core["cycles"]["min"]
        self.frame_cycles: int = 2 * N // LANES[arch] + core["latency"] + second_round + 4

        sources = (folder / "core" / "pcm_decoder.f").read_text().split()
        self.yosys(
            "read_verilog " + " ".join(f"core/{source}" for source in sources),
            "hierarchy -top pcm_decoder; setattr -mod -unset keep_hierarchy",
            "synth -flatten -nofsm -noabc -top pcm_decoder",
            "setundef -zero -undriven; opt -full -purge",
            "rename pcm_decoder original; write_rtlil gates.il",
        )

    def yosys(self, *commands: str) -> None:
        output_of(self.folder, "yosys", "-q", "-p", "; ".join(commands))

    def mutants(self, count: int, seed: int) -> list[str]:
        """A gated or inverted clock is left out: it is a fault of timing, which no cycle can show."""
        self.yosys("read_rtlil gates.il", f"mutate -list {2 * count} -seed {seed} -o candidates.ys")
        candidates = (self.folder / "candidates.ys").read_text().splitlines()
        return [line for line in candidates if " -port C " not in line][:count]

    def build_selectable(self, mutants: list[str]) -> None:
        switched = [f"{mutant} -ctrl mutant 16 {number}" for number, mutant in enumerate(mutants, 1)]
        (self.folder / "mutants.ys").write_text("\n".join(switched) + "\n")
        self.yosys(
            "read_rtlil gates.il; script mutants.ys; rename original mutated",
            "splitnets; opt_clean -purge; write_verilog -noattr core/mutated.v",
        )
        (self.folder / "core" / "selector.v").write_text(self.defines + (HARNESS / "selector.v").read_text())
        (self.folder / "core" / "pcm_decoder.f").write_text("mutated.v\nselector.v\n")

    def regression_failure(self, number: int, frames: int) -> str | None:
        """What the regression finds in a mutant. Number 0 is the original."""
        work = self.folder / str(number)
        work.mkdir(exist_ok=True)
        (work / "mutant.hex").write_text(f"{number:x}\n")
        options = f"cosim --rtl ../core --regress --frames {frames} --threads 1 --no-waveform --json".split()
        run = subprocess.run([self.pcm_rtl, *options], cwd=work, capture_output=True, text=True, check=False)
        report = json.loads(run.stdout) if run.returncode in (0, 1) else sys.exit(run.stderr)
        if report["failure"] is None:
            return None if report["passed"] else "a situation was not reached"
        return f"{report['points'][-1]['scenario']}: {report['failure']['message']}"

    def is_equivalent(self, number: int, mutant: str, one_frame: bool) -> bool:
        """Whether ABC proves it: on any one frame at full speed, or else for ever."""
        defines = self.defines + ("`define FULL_SPEED\n" if one_frame else "")
        (self.folder / f"{number}/miter.v").write_text(defines + (HARNESS / "miter.v").read_text())
        self.yosys(
            f"read_rtlil gates.il; {mutant}; rename original mutated; read_rtlil gates.il",
            f"read_verilog {number}/miter.v; hierarchy -top miter; proc; flatten; techmap; dffunmap",
            f"setundef -zero -undriven -init; aigmap; opt_clean; write_aiger -zinit {number}/miter.aig",
        )
        unrolled = f"frames -F {self.frame_cycles} -i; orpos; &get; &fraig -x -C 20000; &put; dsat -C 200000"
        proof = unrolled if one_frame else "dc2; scorr -F 2; pdr"
        steps = f"read {number}/miter.aig; strash; scorr; {proof}"
        # A limit on CPU time gives the same verdicts on a busy machine.
        limited = ["sh", "-c", f'ulimit -c 0; ulimit -t {PROOF_SECONDS}; exec yosys-abc -c "$0"', steps]
        run = subprocess.run(limited, cwd=self.folder, capture_output=True, text=True, check=False)
        if run.returncode > 0:
            sys.exit(run.stdout + run.stderr)
        return ("UNSATISFIABLE" if one_frame else "Property proved") in run.stdout

    def judge(self, number: int, mutant: str) -> tuple[Verdict, str]:
        if failure := self.regression_failure(number, FRAMES):
            return Verdict.KILLED, failure
        is_arithmetic = ARITHMETIC.search(mutant) is not None
        if self.is_equivalent(number, mutant, one_frame=is_arithmetic):
            return Verdict.EQUIVALENT_ARITHMETIC if is_arithmetic else Verdict.EQUIVALENT, ""
        failure = self.regression_failure(number, LONG_FRAMES)
        return (Verdict.KILLED_LATER, failure) if failure else (Verdict.SURVIVED, "")


def killed_share(counts: Counter[Verdict]) -> float:
    killed = counts[Verdict.KILLED] + counts[Verdict.KILLED_LATER]
    return killed / (killed + counts[Verdict.SURVIVED])


def summary(counts: Counter[Verdict]) -> str:
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    return f"{parts}; {killed_share(counts):.1%} of those not shown equivalent were killed"


def measure(arguments: argparse.Namespace, arch: str) -> Counter[Verdict]:
    subject = Subject(arguments.pcm_rtl.resolve(), arguments.out.resolve() / arch, arch)
    mutants = subject.mutants(arguments.mutants, arguments.seed)
    subject.build_selectable(mutants)
    if failure := subject.regression_failure(0, LONG_FRAMES):
        sys.exit(f"{arch} fails without a mutation: {failure}")
    numbers = range(1, len(mutants) + 1)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(zip(numbers, mutants, pool.map(subject.judge, numbers, mutants), strict=True))

    # The proofs must be able to fail, or their verdicts mean nothing.
    number, mutant = next((n, m) for n, m, (_, found) in results if "payload" in found and ARITHMETIC.search(m))
    if any(subject.is_equivalent(number, mutant, one_frame) for one_frame in (False, True)):
        sys.exit(f"{arch}: mutant {number} was killed, yet proved equivalent")

    lines = [f"{number} {verdict} [{failure}] {mutant}\n" for number, mutant, (verdict, failure) in results]
    (subject.folder / "verdicts.txt").write_text("".join(lines))
    counts = Counter(verdict for _, _, (verdict, _) in results)
    print(f"{arch}: {summary(counts)}")
    print("".join(f"  {line}" for line in lines if f" {Verdict.SURVIVED} [" in line), end="", flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--arch", action="append", choices=LANES, help="default: all")
    parser.add_argument("--mutants", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("target/mutation"), help="gets a folder for each core")
    arguments = parser.parse_args()
    total: Counter[Verdict] = Counter()
    for arch in arguments.arch or LANES:
        total += measure(arguments, arch)
    print(f"all: {summary(total)}")
    sys.exit(0 if killed_share(total) >= REQUIRED_SHARE else 1)


if __name__ == "__main__":
    main()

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
from dataclasses import dataclass
from pathlib import Path

CODE = "--n 16 --k 12 --mutual 3 --crc 4:0x3 --crc-init 5 --llr-bits 4 --internal-bits 5 --out-bytes 1"
CORES = {
    "is": f"--arch is {CODE} --lanes 4",
    "lli": f"--arch lli {CODE} --lanes 4",
    "fast": f"--arch fast {CODE} --lanes 4",
    "unrolled": f"--arch unrolled {CODE} --lanes 16",
}
WIDTHS = re.compile(r"--out-bytes (?P<bytes>\d+) --lanes (?P<lanes>\d+)")
HARNESS = Path(__file__).resolve().parent.parent / "sim" / "mutation"
REQUIRED_SHARE = 0.98

KILLED, EQUIVALENT, MISSED, UNDECIDED = "killed", "equivalent", "missed", "undecided"


@dataclass(frozen=True)
class Subject:
    """One core, in a folder of its own."""

    pcm_rtl: Path
    folder: Path
    defines: str
    frames: int
    proof_seconds: int

    def yosys(self, *commands: str) -> None:
        subprocess.run(["yosys", "-q", "-p", "; ".join(commands)], cwd=self.folder, check=True)

    def to_gates(self) -> None:
        sources = (self.folder / "core" / "pcm_decoder.f").read_text().split()
        self.yosys(
            "read_verilog " + " ".join(f"core/{source}" for source in sources),
            "hierarchy -top pcm_decoder; setattr -mod -unset keep_hierarchy",
            "synth -flatten -nofsm -noabc -top pcm_decoder",
            "setundef -zero -undriven; opt -full -purge",
            "rename pcm_decoder original; write_rtlil gates.il",
        )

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
        selector = (HARNESS / "selector.v").read_text()
        (self.folder / "core" / "selector.v").write_text(self.defines + selector)
        (self.folder / "core" / "pcm_decoder.f").write_text("mutated.v\nselector.v\n")

    def regression_failure(self, number: int) -> str | None:
        """What the regression finds in a mutant. Number 0 is the original."""
        work = self.folder / str(number)
        work.mkdir()
        (work / "mutant.hex").write_text(f"{number:x}\n")
        options = f"--regress --frames {self.frames} --threads 1 --no-waveform --json".split()
        command = [str(self.pcm_rtl), "cosim", "--rtl", "../core", *options]
        run = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
        report = json.loads(run.stdout) if run.returncode in (0, 1) else sys.exit(run.stderr)
        if report["failure"] is None:
            return None if report["passed"] else "a situation was not reached"
        return f"{report['points'][-1]['scenario']}: {report['failure']['message']}"

    def compare(self, number: int, mutant: str) -> str:
        """Whether a mutant behaves as the original does, for ever, from the same first state."""
        (self.folder / f"{number}/miter.v").write_text(self.defines + (HARNESS / "miter.v").read_text())
        self.yosys(
            f"read_rtlil gates.il; {mutant}; rename original mutated; read_rtlil gates.il",
            f"read_verilog {number}/miter.v; hierarchy -top miter; proc; flatten; techmap",
            f"dffunmap; setundef -zero -undriven -init; aigmap; opt_clean; write_aiger -zinit {number}/miter.aig",
        )
        steps = f"read {number}/miter.aig; strash; scorr; dc2; scorr -F 2; pdr -T {self.proof_seconds}"
        abc = shutil.which("yosys-abc") or "berkeley-abc"
        printed = subprocess.run([abc, "-c", steps], cwd=self.folder, capture_output=True, text=True, check=True)
        if "Property proved" in printed.stdout:
            return EQUIVALENT
        return MISSED if "was asserted in frame" in printed.stdout else UNDECIDED

    def judge(self, number: int, mutant: str) -> tuple[str, str]:
        failure = self.regression_failure(number)
        return (KILLED, failure) if failure else (self.compare(number, mutant), "")


def prepare(arguments: argparse.Namespace, arch: str) -> Subject:
    folder = arguments.out.resolve() / arch
    shutil.rmtree(folder, ignore_errors=True)
    pcm_rtl = arguments.pcm_rtl.resolve()
    subprocess.run([pcm_rtl, "gen", *CORES[arch].split(), "--out", folder / "core"], check=True, capture_output=True)
    widths = WIDTHS.search(CORES[arch]) or sys.exit(f"{arch} has no widths")
    defines = f"`define LANES {widths['lanes']}\n`define BYTES {widths['bytes']}\n"
    return Subject(pcm_rtl, folder, defines, arguments.frames, arguments.proof_seconds)


def measure(arguments: argparse.Namespace, arch: str) -> bool:
    subject = prepare(arguments, arch)
    subject.to_gates()
    mutants = subject.mutants(arguments.mutants, arguments.seed)
    subject.build_selectable(mutants)
    if failure := subject.regression_failure(0):
        sys.exit(f"{arch} fails without a mutation: {failure}")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(subject.judge, range(1, len(mutants) + 1), mutants))

    # The proof must be able to fail, or its verdicts mean nothing.
    first_killed = next(index for index, (_, failure) in enumerate(verdicts) if "payload bit" in failure)
    if subject.compare(first_killed + 1, mutants[first_killed]) == EQUIVALENT:
        sys.exit(f"{arch}: mutant {first_killed + 1} was killed, yet proved equivalent")

    lines = [
        f"{number} {verdict} [{failure}] {mutant}"
        for number, ((verdict, failure), mutant) in enumerate(zip(verdicts, mutants, strict=True), 1)
    ]
    (subject.folder / "verdicts.txt").write_text("\n".join(lines) + "\n")
    counts = Counter(verdict for verdict, _ in verdicts)
    share = counts[KILLED] / (len(mutants) - counts[EQUIVALENT])
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in (KILLED, EQUIVALENT, MISSED, UNDECIDED))
    print(f"{arch}: {len(mutants)} mutants: {summary}; {share:.1%} of those not equivalent were killed")
    for line, (verdict, _) in zip(lines, verdicts, strict=True):
        if verdict in (MISSED, UNDECIDED):
            print(f"  {line}")
    sys.stdout.flush()
    return share >= REQUIRED_SHARE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--arch", action="append", choices=CORES, help="default: all")
    parser.add_argument("--mutants", type=int, default=200)
    parser.add_argument("--frames", type=int, default=200, help="as for cosim --regress")
    parser.add_argument("--proof-seconds", type=int, default=5, help="for each survivor")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("target/mutation"), help="gets a folder for each core")
    arguments = parser.parse_args()
    results = [measure(arguments, arch) for arch in arguments.arch or CORES]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()

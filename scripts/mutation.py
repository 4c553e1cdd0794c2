#!/usr/bin/env python3
"""Measures how many seeded faults `pcm-rtl cosim --regress` finds, with its default options.

Yosys flattens a small core to gates and picks the mutants. All of them go into one model, behind a
selector that is read from a file at power-up, so that Verilator runs once. For each mutant that
survives, ABC tries to prove that no legal input can tell it from the original.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from enum import StrEnum
from pathlib import Path

SUBJECTS = ("is", "lli", "fast", "unrolled", "encoder")
HARNESS = Path(__file__).resolve().parent.parent / "sim" / "mutation"
REQUIRED_SHARE = 0.98
# Ten times the default. What only this finds counts as missed.
LONG_RUN = "--frames 2000"
# Registers that agree in a random simulation are merged. One proof shows that `differ` then stays
# low, and another that they do always agree. The second is about the fault's neighbourhood alone,
# where the whole datapath would be too much.
PROOF = (
    "strash; &get; &equiv3 -l -m -F 200 -W 8 -R 20; &speci -F 12 -f; &srm -r; "
    "read gsyn.aig; strash; pdr; read gsrm.aig; strash; orpos; scleanup; dc2; scorr; pdr -t"
)


class Verdict(StrEnum):
    KILLED = "killed"
    EQUIVALENT = "equivalent"
    EQUIVALENT_FROM_ZEROS = "equivalent from a power-up state of zeros"
    MISSED = "killed only by a longer run"
    SURVIVED = "survived"


# What `setundef` makes of the power-up state. Zeros serve where a fault only moves a memory's words.
POWER_UPS = {Verdict.EQUIVALENT: "-anyseq", Verdict.EQUIVALENT_FROM_ZEROS: "-zero"}


def output_of(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout


class Subject:
    """One top module, in a folder of its own."""

    def __init__(self, arguments: argparse.Namespace, name: str) -> None:
        self.pcm_rtl: Path = arguments.pcm_rtl.resolve()
        self.folder: Path = arguments.out.resolve() / name
        self.proof_seconds: int = arguments.proof_seconds
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)

        n: int = arguments.n
        lanes = {"unrolled": n, "encoder": n // 2}.get(name, n // 4)
        core = {"encoder": "is --encoder", "fast": "fast --pes 8"}.get(name, name)
        # At a higher rate or a greater width, much of so small a tree could never change a decision.
        code = f"--n {n} --k {10 * n // 16} --mutual {3 * n // 16} --crc 3:0x3 --crc-init 5 --llr-bits 4"
        options = f"--arch {core} {code} --internal-bits 4 --lanes {lanes} --out-bytes 1 --out core"
        output_of(self.folder, self.pcm_rtl, "gen", *options.split())

        self.top = "pcm_encoder" if name == "encoder" else "pcm_decoder"
        widths = ["IN_BYTES 1", f"OUT_BYTES {lanes // 8}", "ENCODER"]
        widths = widths if name == "encoder" else [f"IN_BYTES {lanes}", "OUT_BYTES 1"]
        self.defines = "".join(f"`define {macro}\n" for macro in [f"TOP {self.top}", *widths])
        (self.folder / "miter.v").write_text(self.defines + (HARNESS / "miter.v").read_text())
        shutil.copy(HARNESS / "power_up.v", self.folder)

        sources = (self.folder / "core" / f"{self.top}.f").read_text().split()
        self.yosys(
            "read_verilog " + " ".join(f"core/{source}" for source in sources),
            f"hierarchy -top {self.top}; setattr -mod -unset keep_hierarchy",
            f"synth -flatten -nofsm -noabc -top {self.top}",
            "setundef -zero -undriven; opt -full -purge",
            f"rename {self.top} original; write_rtlil gates.il",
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
        (self.folder / "core" / f"{self.top}.f").write_text("mutated.v\nselector.v\n")

    def regression_failure(self, number: int, options: str = "") -> tuple[int, str] | None:
        """What the regression finds in a mutant, and after how many frames. Number 0 is the original."""
        work = self.folder / str(number)
        work.mkdir(exist_ok=True)
        (work / "mutant.hex").write_text(f"{number:x}\n")
        command = f"cosim --rtl ../core --regress --threads 1 --no-waveform --json {options}".split()
        run = subprocess.run([self.pcm_rtl, *command], cwd=work, capture_output=True, text=True, check=False)
        report = json.loads(run.stdout) if run.returncode in (0, 1) else sys.exit(run.stderr)
        if report["passed"]:
            return None
        message = report["failure"]["message"] if report["failure"] else "a situation was not reached"
        return sum(point["frames"] for point in report["points"]), f"{report['points'][-1]['scenario']}: {message}"

    def is_equivalent(self, number: int, mutant: str, power_up: str) -> bool:
        self.yosys(
            f"read_rtlil gates.il; {mutant}; rename original mutated; read_rtlil gates.il",
            "dffunmap; rename -enumerate -pattern ff% t:$_DFF_P_; techmap -autoproc -max_iter 1 -map power_up.v",
            "expose -input w:*.power_up; miter -equiv -make_outputs -make_outcmp original mutated pair",
            "read_verilog miter.v; hierarchy -top miter; proc; flatten; techmap; dffunmap",
            f"setundef -undriven {power_up}; opt_merge; setundef -zero -init; aigmap; opt_clean",
            f"write_aiger -zinit {number}/miter.aig",
        )
        # A limit on CPU time gives the same verdicts on a busy machine.
        limited = f'ulimit -c 0; ulimit -t {self.proof_seconds}; exec yosys-abc -c "$0"'
        command = ["sh", "-c", limited, f"read miter.aig; {PROOF}"]
        run = subprocess.run(command, cwd=self.folder / str(number), capture_output=True, text=True, check=False)
        return run.stdout.count("Property proved") == 2

    def judge(self, number: int, mutant: str) -> tuple[Verdict, int, str]:
        if failure := self.regression_failure(number):
            return Verdict.KILLED, *failure
        for verdict, power_up in POWER_UPS.items():
            if self.is_equivalent(number, mutant, power_up):
                return verdict, 0, ""
        failure = self.regression_failure(number, LONG_RUN)
        return (Verdict.MISSED, *failure) if failure else (Verdict.SURVIVED, 0, "")


def killed_share(counts: Counter[Verdict]) -> float:
    return counts[Verdict.KILLED] / (counts.total() - sum(counts[verdict] for verdict in POWER_UPS))


def summary(counts: Counter[Verdict]) -> str:
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    return f"{parts}; {killed_share(counts):.1%} of those not shown equivalent were killed"


def measure(arguments: argparse.Namespace, name: str) -> Counter[Verdict]:
    subject = Subject(arguments, name)
    mutants = dict(enumerate(subject.mutants(arguments.mutants, arguments.seed), 1))
    subject.build_selectable(list(mutants.values()))
    if failure := subject.regression_failure(0, LONG_RUN):
        sys.exit(f"{name} fails without a mutation: {failure[1]}")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = dict(zip(mutants, pool.map(subject.judge, mutants, mutants.values()), strict=True))

    # The proof must be able to fail, even on the wrong bit that was hardest to find.
    _, hardest = max((frames, number) for number, (_, frames, found) in results.items() if "the model says" in found)
    if any(subject.is_equivalent(hardest, mutants[hardest], power_up) for power_up in POWER_UPS.values()):
        sys.exit(f"{name}: mutant {hardest} was killed, yet proved equivalent")

    lines = {number: f"{number} {result[0]} [{result[2]}] {mutants[number]}\n" for number, result in results.items()}
    (subject.folder / "verdicts.txt").write_text("".join(lines.values()))
    counts = Counter(verdict for verdict, _, _ in results.values())
    print(f"{name}: {summary(counts)}")
    escaped = [number for number, result in results.items() if result[0] in (Verdict.MISSED, Verdict.SURVIVED)]
    print("".join(f"  {lines[number]}" for number in escaped), end="", flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--subject", action="append", choices=SUBJECTS, help="default: all")
    parser.add_argument("--n", type=int, default=16, choices=(16, 32, 64, 128, 256))
    parser.add_argument("--mutants", type=int, default=200, help="of each subject")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--proof-seconds", type=int, default=40, help="of CPU time, for each try")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("target/mutation"), help="gets a folder for each subject")
    arguments = parser.parse_args()
    total: Counter[Verdict] = Counter()
    for name in arguments.subject or SUBJECTS:
        total += measure(arguments, name)
    print(f"all: {summary(total)}")
    sys.exit(0 if killed_share(total) >= REQUIRED_SHARE else 1)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Measures how many seeded faults `pcm-rtl cosim --regress` finds, with its default options.

Yosys flattens a small core to gates and picks the mutants. All of them go into one model, behind a
selector that is read from a file at power-up, so that Verilator runs once. For each mutant that
survives, walk.py and then ABC try to prove that no legal input can tell it from the original.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import aig
from walk import Twin, Walk


@dataclass(frozen=True)
class Kind:
    """A core to put faults into."""

    arch: str
    n: int
    lanes: int
    # Memories stay whole, so that the faults go into the logic and the ports around them.
    keeps_ram: bool = False
    # Each matches the names of the registers that count through one fixed program, for walk.py.
    counters: tuple[str, ...] = ()
    # The 5G core, which has no code of its own and cannot be made small.
    takes_words: bool = False


FAST_COUNTERS = (r"u_(sequencer|program|bits)\.step",)
LIST_COUNTERS = (r"u_(sequencer|program)\.(step|running)", r"u_history\.(reads|read_index|is_taken|result_valid)")
SUBJECTS = {
    "is": Kind("is", 16, 4),
    "lli": Kind("lli", 16, 4),
    "fast": Kind("fast --pes 8", 16, 4, counters=FAST_COUNTERS),
    # The smallest whose stores are RAM.
    "fast-ram": Kind("fast --pes 8", 128, 8, keeps_ram=True, counters=FAST_COUNTERS),
    "fast-interleaved": Kind("fast --pes 8 --interleave 4", 16, 4),
    "unrolled": Kind("unrolled", 16, 16),
    "list": Kind("list --list 2", 16, 4, counters=LIST_COUNTERS),
    "nr": Kind("nr --list 2", 1024, 4, keeps_ram=True, takes_words=True),
    "encoder": Kind("is --encoder", 16, 8),
}
HARNESS = Path(__file__).resolve().parent
REQUIRED_SHARE = 0.98
# As in selector.v and observer.v.
SELECTOR_BITS = 16
# The regression and the proofs were tuned on seeds 1, 2 and 7.
HELD_OUT_SEED = 11
# A gated or inverted clock is a fault of timing, which no cycle can show. A RAM here has no other read port.
UNUSED_PORTS = ("C", "WR_CLK", "RD_CLK", "RD_EN", "RD_ARST", "RD_SRST")
# Ten times the default. What only this finds counts as missed.
LONG_RUN = "--frames 2000"
SHORT_RUN = "--frames 8"
# The gates around a register that walk.py gives to its solver, in ever greater tries.
WINDOWS = (300, 3000, 20_000)
# Registers that agree in a random simulation are merged. One proof shows that `differ` then stays
# low, and another that they do always agree. The second is about the fault's neighbourhood alone,
# where the whole datapath would be too much.
MERGED_PROOF = (
    "strash; scleanup; &get; &equiv3 -l -m -F {cycles} -W {words} -R {rounds}; &speci -F 6 -f; &srm -r; "
    "read gsyn.aig; strash; pdr -F 10; "
    "read gsrm.aig; strash; orpos; scleanup; dc2; scorr; write_aiger agree.aig; pdr -t -F 10"
)
# Where the second proof depends on the whole schedule, the gates that it does not need are first set free.
ABSTRACTED_PROOF = "&read agree.aig; &gla -F 50; &write agree.aig; &gla_derive; &put; pdr"
# If that set too much free, each register that it kept gets all of its logic back.
WIDER_PROOF = "&read agree.aig; &gla_fla; &fla_gla; &gla_derive; &put; pdr"

# The list engine has its faults in `list`, so in the 5G core it stays whole.
ENGINE = "*pcm_list_engine"
# No random simulation gets through that core's frames, so induction finds the registers that agree.
INDUCTIVE_PROOF = "strash; scleanup; scorr; dc2; scorr -F 2; pdr"


class Verdict(StrEnum):
    KILLED = "killed"
    EQUIVALENT = "equivalent"
    MISSED = "killed only by a longer run"
    SURVIVED = "survived"


@dataclass(frozen=True)
class Failure:
    frames: int
    kind: str
    text: str


def output_of(folder: Path, *command: str | Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout


class Subject:
    """One top module, in a folder of its own."""

    def __init__(self, arguments: argparse.Namespace, name: str) -> None:
        self.pcm_rtl: Path = arguments.pcm_rtl.resolve()
        self.folder: Path = arguments.out.resolve() / name
        self.proof_seconds: int = arguments.proof_seconds
        self.runs_long: bool = arguments.long
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)

        self.kind = SUBJECTS[name]
        core, n, lanes = self.kind.arch, self.kind.n, self.kind.lanes
        # At a higher rate or a greater width, much of so small a tree could never change a decision.
        code = f"--n {n} --k {10 * n // 16} --mutual {3 * n // 16} --crc 3:0x3 --crc-init 5"
        options = f"--arch {core} --llr-bits 4 --internal-bits 4 --lanes {lanes} --out-bytes 1 --out core"
        output_of(self.folder, self.pcm_rtl, "gen", *options.split(), *[] if self.kind.takes_words else code.split())

        self.top = "pcm_encoder" if name == "encoder" else "pcm_decoder"
        widths = ["IN_BYTES 1", f"OUT_BYTES {lanes // 8}", "ENCODER"]
        widths = widths if name == "encoder" else [f"IN_BYTES {lanes}", "OUT_BYTES 1"]
        widths += ["WORDS"] * self.kind.takes_words
        self.defines = "".join(
            f"`define {macro}\n" for macro in [f"TOP {self.top}", f"RARITY {n.bit_length() - 2}", *widths]
        )
        (self.folder / "observer.v").write_text(self.defines + (HARNESS / "observer.v").read_text())

        sources = (self.folder / "core" / f"{self.top}.f").read_text().split()
        self.yosys(
            "read_verilog " + " ".join(f"core/{source}" for source in sources),
            f"hierarchy -top {self.top}; setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
            *[f"proc; flatten {ENGINE}; setattr -mod -set keep_hierarchy 1 {ENGINE}"] * self.kind.takes_words,
            f"synth -flatten -nofsm -noabc -top {self.top}"
            + " -noalumacc" * self.kind.takes_words
            + (f" -nordff -run :fine; opt -fast -full; techmap {self.top}; opt -fast" if self.kind.keeps_ram else ""),
            "setundef -zero -undriven; opt -full -purge",
            f"rename {self.top} original; write_rtlil gates.il",
        )
        # The scripts name the sources that the mutants are about to replace.
        shutil.rmtree(self.folder / "core" / "syn")
        (self.folder / "core" / f"{self.top}.core").unlink()

    def yosys(self, *commands: str) -> None:
        output_of(self.folder, "yosys", "-q", "-p", "; ".join(commands))

    def mutants(self, count: int, seed: int) -> list[str]:
        self.yosys("read_rtlil gates.il", f"mutate -list {2 * count} -seed {seed} -o candidates.ys original")
        candidates = (self.folder / "candidates.ys").read_text().splitlines()
        return [line for line in candidates if not any(f" -port {port} " in line for port in UNUSED_PORTS)][:count]

    def select_by_number(self, mutants: dict[int, str]) -> None:
        """Writes the script that puts these mutants behind an input called `mutant`."""
        switched = [f"{mutant} -ctrl mutant {SELECTOR_BITS} {number}\n" for number, mutant in mutants.items()]
        (self.folder / "mutants.ys").write_text("".join(switched))

    def build_selectable(self, mutants: dict[int, str]) -> None:
        self.select_by_number(mutants)
        self.yosys(
            "read_rtlil gates.il; script mutants.ys; rename original mutated",
            "splitnets; opt_clean -purge; write_verilog -noattr core/mutated.v",
        )
        (self.folder / "core" / "selector.v").write_text(self.defines + (HARNESS / "selector.v").read_text())
        (self.folder / "core" / f"{self.top}.f").write_text("mutated.v\nselector.v\n")

    def regression_failure(self, number: int, options: str = "") -> Failure | None:
        """What the regression finds in a mutant. Number 0 is the original."""
        work = self.folder / str(number)
        work.mkdir(exist_ok=True)
        (work / "mutant.hex").write_text(f"{number:x}\n")
        command = f"cosim --rtl ../core --regress --threads 1 --no-waveform --json {options}".split()
        run = subprocess.run([self.pcm_rtl, *command], cwd=work, capture_output=True, text=True, check=False)
        report = json.loads(run.stdout) if run.returncode in (0, 1) else sys.exit(run.stderr)
        if report["passed"]:
            return None
        failure = report["failure"] or {"kind": "", "message": "a situation was not reached"}
        frames = sum(point["frames"] for point in report["points"])
        return Failure(frames, failure["kind"], f"{report['points'][-1]['scenario']}: {failure['message']}")

    def early_failure(self, number: int) -> Failure | None:
        """Runs a small part of the default regression, which finds most mutants at a fraction of its cost."""
        if self.top == "pcm_encoder":
            return self.regression_failure(number, "--scenario encoder-gaps-and-stalls")
        failure = self.regression_failure(number, "--scenario noise --frames 8")
        # Up to here, these 32 frames run exactly as the first of the default run do.
        return failure if failure and failure.kind == "mismatch" and failure.frames <= 16 else None

    def abc(self, number: int, script: str) -> str:
        """A limit on CPU time gives the same verdicts on a busy machine."""
        limited = f'ulimit -c 0; ulimit -t {self.proof_seconds}; exec yosys-abc -c "$0"'
        command = ["sh", "-c", limited, script]
        run = subprocess.run(command, cwd=self.folder / str(number), capture_output=True, text=True, check=False)
        with (self.folder / str(number) / "abc.log").open("a") as log:
            log.write(run.stdout)
        return run.stdout

    def observed(self, mutants: dict[int, str]) -> aig.Circuit:
        """One circuit serves all proofs, since making it takes longer than most of them."""
        self.select_by_number(mutants)
        self.yosys(
            "read_rtlil gates.il; script mutants.ys; rename original mutated",
            "read_verilog observer.v; hierarchy -top observer; proc; flatten",
            # Whatever the engine and the RAMs give, both cores must then give them the same.
            *[f"expose -evert observer/t:{ENGINE} observer/r:WR_PORTS>0; hierarchy -top observer"]
            * self.kind.takes_words,
            "memory_map; techmap; dffunmap",
            # Every register and every word of RAM powers up at zero.
            "setundef -undriven -zero -init; aigmap; opt_clean; write_aiger -zinit -symbols observer.aig",
        )
        return aig.read(self.folder / "observer.aig")

    def is_proved_by_abc(self, circuit: aig.Circuit, number: int) -> bool:
        circuit.miter(number).write(self.folder / str(number) / "miter.aig")
        if self.kind.takes_words:
            return "Property proved" in self.abc(number, f"read miter.aig; {INDUCTIVE_PROOF}")
        cycles = max(200, 6 * self.kind.n)
        proof = MERGED_PROOF.format(cycles=cycles, words=1600 // cycles, rounds=4000 // cycles)
        results = re.findall(r"Property (\w+)", self.abc(number, f"read miter.aig; {proof}"))
        if results != ["proved", "UNDECIDED"]:
            return results == ["proved", "proved"]
        printed = self.abc(number, ABSTRACTED_PROOF)
        return "Property proved" in (self.abc(number, WIDER_PROOF) if "was asserted" in printed else printed)

    def proved_equivalent(self, mutants: dict[int, str], pool: Executor) -> set[int]:
        circuit, proved = self.observed(mutants), set[int]()
        walks = [Walk(circuit, pattern) for pattern in self.kind.counters]

        def walked(walk: Walk, windows: tuple[int, ...]) -> set[int]:
            return {number for number in mutants.keys() - proved if Twin(walk, number, windows).is_equivalent()}

        # The cheapest kind of proof comes first.
        for walk in walks:
            proved |= walked(walk, WINDOWS[:1])
        proofs = {number: pool.submit(self.is_proved_by_abc, circuit, number) for number in mutants.keys() - proved}
        proved |= {number for number, proof in proofs.items() if proof.result()}
        return proved | walked(walks[0], WINDOWS) if walks else proved

    def judge_survivor(self, number: int) -> tuple[Verdict, str]:
        failure = self.regression_failure(number, LONG_RUN) if self.runs_long else None
        return (Verdict.MISSED, failure.text) if failure else (Verdict.SURVIVED, "")


def killed_share(counts: Counter[Verdict]) -> float:
    return counts[Verdict.KILLED] / (counts.total() - counts[Verdict.EQUIVALENT])


def summary(counts: Counter[Verdict]) -> str:
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    return f"{parts}; {killed_share(counts):.1%} of those not shown equivalent were killed"


def measure(arguments: argparse.Namespace, name: str) -> Counter[Verdict]:
    subject = Subject(arguments, name)
    mutants = dict(enumerate(subject.mutants(arguments.mutants, arguments.seed), 1))
    subject.build_selectable(mutants)
    if failure := subject.regression_failure(0):
        sys.exit(f"{name} fails without a mutation: {failure.text}")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = dict(zip(mutants, pool.map(subject.early_failure, mutants), strict=True))
        suspects, proved = set[int](), set[int]()
        if subject.kind.takes_words:
            # Its regression takes longer than a proof, so a mutant that passes a short one gets its proof first.
            alive = [number for number in mutants if not failures[number]]
            short = pool.map(lambda number: subject.regression_failure(number, SHORT_RUN), alive)
            suspects = {number for number, failure in zip(alive, short, strict=True) if not failure}
            proved = subject.proved_equivalent({number: mutants[number] for number in suspects}, pool)
        alive = [number for number in mutants if not failures[number] and number not in proved]
        failures |= zip(alive, pool.map(subject.regression_failure, alive), strict=True)
        killed = {number: failure for number, failure in failures.items() if failure}
        survivors = [number for number in mutants if number not in killed]
        results = {number: (Verdict.KILLED, failure.text) for number, failure in killed.items()}
        if survivors:
            # The proof must be able to fail, even on the wrong bit that was hardest to find.
            _, hardest = max(
                (failure.frames, number) for number, failure in killed.items() if failure.kind == "mismatch"
            )
            untried = [number for number in survivors if number not in suspects]
            proved |= subject.proved_equivalent({number: mutants[number] for number in [*untried, hardest]}, pool)
            if hardest in proved:
                sys.exit(f"{name}: mutant {hardest} was killed, yet proved equivalent")
            unproved = [number for number in survivors if number not in proved]
            results |= dict.fromkeys(proved, (Verdict.EQUIVALENT, ""))
            results |= zip(unproved, pool.map(subject.judge_survivor, unproved), strict=True)

    lines = {number: f"{number} {results[number][0]} [{results[number][1]}] {mutants[number]}\n" for number in mutants}
    (subject.folder / "verdicts.txt").write_text("".join(lines.values()))
    counts = Counter(verdict for verdict, _ in results.values())
    print(f"{name}: {summary(counts)}")
    escaped = [number for number in survivors if results[number][0] != Verdict.EQUIVALENT]
    print("".join(f"  {lines[number]}" for number in escaped), end="", flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--subject", action="append", choices=SUBJECTS, help="default: all")
    parser.add_argument("--mutants", type=int, default=200, help="of each subject")
    parser.add_argument("--seed", type=int, default=HELD_OUT_SEED)
    parser.add_argument("--proof-seconds", type=int, default=40, help="of CPU time, for each try")
    parser.add_argument("--long", action="store_true", help="tell which survivors ten times the frames would find")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("target/mutation"), help="gets a folder for each subject")
    arguments = parser.parse_args()
    # Every mutant asks Verilator for its version, and the Perl script around it is slow to start.
    verilator = shutil.which("verilator")
    if verilator and (binary := Path(verilator).with_name("verilator_bin")).is_file():
        os.environ.setdefault("PCM_RTL_VERILATOR", str(binary))
    shares = {name: killed_share(measure(arguments, name)) for name in arguments.subject or SUBJECTS}
    if weak := [name for name, share in shares.items() if share < REQUIRED_SHARE]:
        sys.exit(f"below {REQUIRED_SHARE:.0%}: {', '.join(weak)}")
    print(f"each is at {REQUIRED_SHARE:.0%} or more")


if __name__ == "__main__":
    main()

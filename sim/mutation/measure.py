#!/usr/bin/env python3
"""Measures how many seeded faults `pcm-rtl cosim --regress` finds, with its default options.

Each mutant that the regression passes counts against it, unless it is proved that no legal input can tell it from
the original. docs/internals/mutation.md has the details.
"""

import argparse
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import aig
import cores
import model_checker
from regression import MOST_MUTANTS, Difference, Failure, Regression
from results import Result, Verdict, summary
from subjects import Subject, read_subjects
from tools import compile_programs
from walks import Walks

# The regression and the proofs were tuned on seeds 1, 2, 7, 11 and 23.
HELD_OUT_SEED = 31
# Ten times the default. What only this finds counts as missed.
LONG_RUN = ("--frames", "2000")


class Measurement:
    def __init__(self, arguments: argparse.Namespace, subject: Subject, pool: Executor) -> None:
        self.arguments, self.pool = arguments, pool
        self.folder: Path = arguments.out / subject.name
        (self.folder / "result.json").unlink(missing_ok=True)
        self.core = cores.generate(arguments.pcm_rtl, subject, self.folder)
        self.seconds: dict[str, float] = {}

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        before = sum(os.times()[:4])
        yield
        self.seconds[name] = self.seconds.get(name, 0) + sum(os.times()[:4]) - before

    def kills(self, mutants: Iterable[int], options: tuple[str, ...] = ()) -> dict[int, tuple[Difference, Failure]]:
        with self.step("record"):
            regression = Regression(self.arguments.pcm_rtl, self.core, self.arguments.out, options)
        with self.step("replay"):
            differences = regression.differences(mutants)
        with self.step("confirm"):
            failures = list(self.pool.map(regression.failure, differences, differences.values()))
        outcomes = zip(differences.items(), failures, strict=True)
        return {number: (difference, failure) for (number, difference), failure in outcomes if failure}

    def proved_equivalent(self, mutants: set[int]) -> set[int]:
        circuit, proved = aig.read(self.folder / "observer.aig"), set[int]()
        if self.core.subject.counters:
            with self.step("walk"):
                proved = Walks(self.core, circuit, self.arguments.out / "walk").proved(mutants)
        if self.core.subject.too_large_for_abc:
            return proved
        shutil.rmtree(self.folder / "abc", ignore_errors=True)
        with self.step("abc"):
            proofs = {
                number: self.pool.submit(
                    model_checker.is_proved, self.core, circuit, number, self.arguments.proof_seconds
                )
                for number in mutants - proved
            }
            return proved | {number for number, proof in proofs.items() if proof.result()}

    def run(self) -> Result:
        name = self.core.subject.name
        with self.step("synthesis"):
            self.core.synthesise()
        with self.step("mutation"):
            mutants = self.core.pick_mutants(self.arguments.mutants, self.arguments.seed)
            self.core.insert(mutants)
        killed = self.kills(mutants)
        verdicts = dict.fromkeys(mutants, (Verdict.SURVIVED, ""))
        verdicts |= {number: (Verdict.KILLED, failure.text) for number, (_, failure) in killed.items()}

        if survivors := mutants.keys() - killed.keys():
            # The proofs must be able to fail, even on the wrong bit that was hardest to find.
            wrong_bits = [number for number, (_, failure) in killed.items() if failure.kind == "mismatch"]
            hardest = sorted(wrong_bits, key=lambda number: killed[number][0])[-1:]
            proved = self.proved_equivalent({*survivors, *hardest})
            if proved - survivors:
                sys.exit(f"{name}: mutant {hardest[0]} was killed, yet proved equivalent")
            verdicts |= dict.fromkeys(proved, (Verdict.EQUIVALENT, ""))
            if self.arguments.long and survivors - proved:
                missed = self.kills(survivors - proved, LONG_RUN)
                verdicts |= {number: (Verdict.MISSED, failure.text) for number, (_, failure) in missed.items()}
        result = Result(name, self.arguments.seed, mutants, verdicts, self.seconds)
        result.write(self.folder)
        return result


def main() -> None:
    subjects = read_subjects()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcm_rtl", type=Path, help="the pcm-rtl program")
    parser.add_argument("--subject", action="append", choices=subjects, help="default: all")
    parser.add_argument("--mutants", type=int, default=200, help="of each subject")
    parser.add_argument("--seed", type=int, default=HELD_OUT_SEED, help="picks the mutants")
    parser.add_argument("--proof-seconds", type=int, default=40, help="of CPU time, for each try of ABC")
    parser.add_argument("--long", action="store_true", help="tell which survivors ten times the frames would find")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("target/mutation"), help="gets a folder for each subject")
    arguments = parser.parse_args()
    if not 1 <= arguments.mutants <= MOST_MUTANTS:
        parser.error(f"--mutants {arguments.mutants} is not from 1 to {MOST_MUTANTS}; try 200")
    arguments.pcm_rtl, arguments.out = arguments.pcm_rtl.resolve(), arguments.out.resolve()
    # Every mutant asks Verilator for its version, and the Perl script around it is slow to start.
    verilator = shutil.which("verilator")
    if verilator and (binary := Path(verilator).with_name("verilator_bin")).is_file():
        os.environ.setdefault("PCM_RTL_VERILATOR", str(binary))

    arguments.out.mkdir(parents=True, exist_ok=True)
    compile_programs(arguments.out)
    results = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for name in arguments.subject or subjects:
            results.append(Measurement(arguments, subjects[name], pool).run())
            print(results[-1].report(), flush=True)
    print(summary(results))
    sys.exit(0 if all(result.passed for result in results) else 1)


if __name__ == "__main__":
    main()

"""Gives a core that runs a fixed program to the prover in walk/."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

import aig
from cores import Core
from turns import one_turn

# In millions of the solver's steps, for each mutant.
MOST_WORK = 300
# The walks after the first follow a small part of the core, and need little.
LITTLE_WORK = 5


def in_order(registers: dict[int, re.Match[str]]) -> list[int]:
    return sorted(registers, key=lambda index: [int(number) for number in registers[index].groups()])


class Walks:
    def __init__(self, core: Core, circuit: aig.Circuit, program: Path) -> None:
        self.core, self.circuit, self.program = core, circuit, program
        self.names = circuit.registers_by_name(core.folder / "observer.map")
        self.slots: int = core.settings.get("interleave", 1)

    def registers(self, pattern: str) -> dict[int, re.Match[str]]:
        found = {index: match for name, index in self.names.items() if (match := re.search(pattern, name))}
        if not found:
            raise ValueError(f"no register's name matches {pattern}")
        return found

    def sorter(self) -> tuple[list[int], list[int]]:
        """The registers of the keys, paths before flips, and of their comparisons. Only a list of 8 needs them."""
        if self.core.settings.get("list") != 8 or self.slots > 1:
            return [], []
        keys = self.registers(r"u_flips\.gen_candidate\[(\d+)]\.u_charge\.metric\[(\d+)]")
        comparisons = self.registers(r"u_paths\.u_compare\.u_compared\.\S*held\[(\d+)]")
        return in_order(keys), in_order(comparisons)

    def descriptions(self, counters: str, is_first: bool) -> list[str]:
        """Of the walks that must all prove a mutant."""
        if is_first and self.slots > 1 and "list" in self.core.settings:
            turns = (one_turn(self.circuit, self.names, self.slots, turn) for turn in range(self.slots))
            return [self.description(turn.circuit, turn.counters, is_first) for turn in turns]
        return [self.description(self.circuit, list(self.registers(counters)), is_first)]

    def description(self, circuit: aig.Circuit, counters: list[int], is_first: bool) -> str:
        """In the order in which `Circuit` of walk/circuit.h reads it."""
        keys, comparisons = self.sorter() if is_first else ([], [])
        key_bits = self.core.settings["metric_bits"] if keys else 0
        selector = circuit.inputs_called("mutant")
        lists = [
            circuit.next_states,
            circuit.outputs,
            [signal for gate in circuit.gates for signal in gate],
            sorted(selector, key=selector.__getitem__),
            list(circuit.inputs_called("resetn_bits")),
            counters,
            # observer.v sets these during the two cycles of reset after power-up, and they stay set.
            list(self.registers(r"^(powered|started)\[")),
            keys,
            comparisons,
        ]
        return "\n".join([f"{circuit.inputs} {key_bits}", *(" ".join(map(str, [len(each), *each])) for each in lists)])

    def proved(self, mutants: Iterable[int]) -> set[int]:
        unproved, proved = set(mutants), set[int]()
        for index, counters in enumerate(self.core.subject.counters):
            hopeful = set(unproved)
            for turn, text in enumerate(self.descriptions(counters, is_first=index == 0)):
                work = LITTLE_WORK if index else MOST_WORK
                command = [str(each) for each in (self.program, work, *sorted(hopeful))]
                printed = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
                (self.core.folder / f"walk{index}-{turn}.log").write_text(printed)
                hopeful = {int(row[0]) for row in map(str.split, printed.splitlines()) if row[1] == "1"}
            proved |= hopeful
            unproved -= hopeful
        return proved

"""Gives a core that runs a fixed program to the prover in walk/."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

import aig
from cores import Core

# In millions of the solver's steps, for each mutant.
MOST_WORK = 300
# The walks after the first follow a small part of the core, and need little.
LITTLE_WORK = 5


class Walks:
    def __init__(self, core: Core, circuit: aig.Circuit, program: Path) -> None:
        self.core, self.circuit, self.program = core, circuit, program
        self.names = circuit.registers_by_name(core.folder / "observer.map")

    def registers(self, pattern: str) -> dict[int, re.Match[str]]:
        found = {index: match for name, index in self.names.items() if (match := re.search(pattern, name))}
        if not found:
            raise ValueError(f"no register's name matches {pattern}")
        return found

    def sorter_keys(self) -> tuple[int, list[int]]:
        """The bits of a key, and the registers of all keys. The paths come first, and then their flips."""
        if "list" not in self.core.settings:
            return 0, []
        # A metric has several names, and Yosys keeps only one. `best` is the first path's.
        found = self.registers(r"gen_path\[(\d+)]\.u_metrics\.(?:(flipped|held_flipped)|metric|held|best)\[(\d+)]")
        order = {index: (bool(match[2]), int(match[1]), int(match[3])) for index, match in found.items()}
        return self.core.settings["metric_bits"], sorted(order, key=order.__getitem__)

    def comparisons(self) -> list[int]:
        """The registers behind the comparisons of those keys, in the order of `overtakes`. A short list has none."""
        pattern = r"u_paths\.(?:(?:u_compare\.|u_sorter\.)?overtakes|u_compare\.u_compared\.\S*held)\[(\d+)]"
        order = {index: int(match[1]) for name, index in self.names.items() if (match := re.search(pattern, name))}
        return sorted(order, key=order.__getitem__)

    def description(self, counters: str, is_first: bool) -> str:
        """In the order in which `Circuit` of walk/circuit.h reads it."""
        circuit, (key_bits, keys) = self.circuit, self.sorter_keys() if is_first else (0, [])
        comparisons = self.comparisons() if keys else []
        selector = circuit.inputs_called("mutant")
        lists = [
            circuit.next_states,
            circuit.outputs,
            [signal for gate in circuit.gates for signal in gate],
            sorted(selector, key=selector.__getitem__),
            list(circuit.inputs_called("resetn_bits")),
            list(self.registers(counters)),
            # observer.v sets these during the two cycles of reset after power-up, and they stay set.
            list(self.registers(r"^(powered|started)\[")),
            keys,
            comparisons,
            list(self.registers(r"u_paths\.(sorts|u_compare\.compete)\[")) if keys and not comparisons else [],
        ]
        return "\n".join([f"{circuit.inputs} {key_bits}", *(" ".join(map(str, [len(each), *each])) for each in lists)])

    def proved(self, mutants: Iterable[int]) -> set[int]:
        unproved, proved = set(mutants), set[int]()
        for index, counters in enumerate(self.core.subject.counters):
            command = [str(each) for each in (self.program, LITTLE_WORK if index else MOST_WORK, *sorted(unproved))]
            text = self.description(counters, is_first=index == 0)
            printed = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
            (self.core.folder / f"walk{index}.log").write_text(printed)
            proved |= {int(row[0]) for row in map(str.split, printed.splitlines()) if row[1] == "1"}
            unproved -= proved
        return proved

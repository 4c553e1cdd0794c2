"""Circuits of AND gates and registers, in the binary AIGER format that Yosys writes and ABC reads.

A signal is twice the number of its variable, plus 1 if it is inverted. Variable 0 is false. The inputs come
next, then the registers, which power up at 0, then the gates.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path

FALSE, TRUE = 0, 1


@dataclass
class Circuit:
    inputs: int
    # What each register takes at a clock edge.
    next_states: list[int]
    gates: list[tuple[int, int]] = field(default_factory=list)
    outputs: list[int] = field(default_factory=list)
    # By label: `i0` is the first input.
    names: defaultdict[str, str] = field(default_factory=lambda: defaultdict(str))
    known_gates: dict[tuple[int, int], int] = field(default_factory=dict)

    def input(self, index: int) -> int:
        return 2 * (1 + index)

    def register(self, index: int) -> int:
        return 2 * (1 + self.inputs + index)

    def both(self, a: int, b: int) -> int:
        """An AND gate. One that is there already is used again, so equal logic gives equal signals."""
        pair = high, low = (a, b) if a > b else (b, a)
        if low == FALSE or low == high ^ 1:
            return FALSE
        if low in (TRUE, high):
            return high
        if pair not in self.known_gates:
            self.known_gates[pair] = self.register(len(self.next_states) + len(self.gates))
            self.gates.append(pair)
        return self.known_gates[pair]

    def any_of(self, signals: Iterable[int]) -> int:
        return reduce(self.both, (signal ^ 1 for signal in signals), TRUE) ^ 1

    def differ(self, a: int, b: int) -> int:
        return self.any_of([self.both(a, b ^ 1), self.both(a ^ 1, b)])

    def copy_in(self, other: "Circuit", sources: list[int]) -> tuple[list[int], list[int]]:
        """Adds the gates of `other`, with `sources` for its inputs and registers. Gives its next states and outputs."""
        signals = [FALSE, *sources]
        for a, b in other.gates:
            signals.append(self.both(signals[a >> 1] ^ a & 1, signals[b >> 1] ^ b & 1))
        here = [signals[signal >> 1] ^ signal & 1 for signal in other.next_states + other.outputs]
        return here[: len(other.next_states)], here[len(other.next_states) :]

    def inputs_called(self, vector: str) -> dict[int, int]:
        """For each input that is part of a vector, which bit it is."""
        found = {index: re.match(rf"{vector}\[(\d+)]", self.names[f"i{index}"]) for index in range(self.inputs)}
        return {index: int(match[1]) for index, match in found.items() if match}

    def registers_by_name(self, wires: Path) -> dict[str, int]:
        """From Yosys's map of the wires. A mutant may stand between a register and the wire that has its name."""
        selector, folded = self.inputs_called("mutant"), Circuit(self.inputs, self.next_states)
        rows = [line.split() for line in wires.read_text().splitlines() if line.startswith("wire ")]
        registers = {self.register(index): index for index in range(len(self.next_states))}
        inputs = [FALSE if index in selector else self.input(index) for index in range(self.inputs)]
        _, signals = folded.copy_in(replace(self, outputs=[int(row[1]) for row in rows]), [*inputs, *registers])
        named = zip(rows, signals, strict=True)
        return {f"{name}[{bit}]": registers[signal] for (_, _, bit, name), signal in named if signal in registers}

    def miter(self, mutant: int) -> "Circuit":
        """The original and a mutant side by side. Its one output rises if any of theirs differ."""
        count, selector = len(self.next_states), self.inputs_called("mutant")
        pair = Circuit(self.inputs, [FALSE] * (2 * count + 1))
        copies = []
        for first, number in ((0, 0), (count, mutant)):
            inputs = [number >> selector[i] & 1 if i in selector else pair.input(i) for i in range(self.inputs)]
            copies.append(pair.copy_in(self, inputs + [pair.register(first + index) for index in range(count)]))
        (states, outputs), (twin_states, twin_outputs) = copies
        pair.next_states = [*states, *twin_states, pair.any_of(map(pair.differ, outputs, twin_outputs))]
        pair.outputs = [pair.register(2 * count)]
        return pair

    def write(self, path: Path) -> None:
        counts = (self.inputs, len(self.next_states), len(self.outputs), len(self.gates))
        lines = [
            f"aig {sum(counts) - len(self.outputs)} {' '.join(map(str, counts))}",
            *self.next_states,
            *self.outputs,
        ]
        data = bytearray("".join(f"{line}\n" for line in lines).encode())
        for index, (high, low) in enumerate(self.gates, len(self.next_states)):
            for delta in (self.register(index) - high, high - low):
                while delta > 127:
                    data.append(delta & 127 | 128)
                    delta >>= 7
                data.append(delta)
        path.write_bytes(data)


def read(path: Path) -> Circuit:
    with path.open("rb") as file:

        def number() -> int:
            byte = file.read(1)[0]
            return byte if byte < 128 else byte & 127 | number() << 7

        inputs, registers, outputs, gates = map(int, file.readline().split()[2:6])
        circuit = Circuit(inputs, [int(file.readline()) for _ in range(registers)])
        circuit.outputs = [int(file.readline()) for _ in range(outputs)]
        for index in range(registers, registers + gates):
            high = circuit.register(index) - number()
            circuit.gates.append((high, high - number()))
        for label, _, name in (line.decode().strip().partition(" ") for line in file):
            circuit.names[label] = name
    return circuit

"""Proves a mutant equivalent by following the schedule of a core that runs a fixed program.

A model checker has to rediscover the whole schedule before it can see that a wrong value is never used. Here the
states of the sequencer are listed first. Both cores are then simulated along them on free variables, so the control
signals are constants and most logic folds away. Where ways through the schedule meet, only two things are kept: which
registers are constant, and which are equal in both cores. The others become new variables, and the walk is repeated
until nothing changes. That can only add behaviour, so ports that agree on every way agree for ever.
"""

import re
from collections import Counter
from dataclasses import dataclass, field

from aig import FALSE, TRUE, Circuit
from formulas import Formulas, Prover

# The control registers that have known values, and those values.
Phase = frozenset[tuple[int, int]]
# A proof gives up after this much work, which is about two minutes'.
MOST_GATES_SOLVED = 25_000_000


@dataclass
class Cycle:
    """The original in one cycle."""

    values: list[int]
    in_reset: bool
    # The phases that may follow. Each has its next cycles, or none if other ways lead there too.
    ways: list[tuple[Phase, list["Cycle"]]] = field(default_factory=list)


def value_of(values: list[int], signal: int) -> int:
    return values[signal >> 1] ^ signal & 1


def control_registers(circuit: Circuit, counters: set[int]) -> set[int]:
    """The counters, and the registers that depend on nothing but these and what they depend on."""
    needs = [0] + [1 << node for node in range(1, 1 + circuit.inputs + len(circuit.next_states))]
    for a, b in circuit.gates:
        needs.append(needs[a >> 1] | needs[b >> 1])
    own = [needs[circuit.register(index) >> 1] for index in range(len(circuit.next_states))]
    allowed = sum(1 << 1 + index for index in circuit.inputs_called("mutant"))
    for index in counters:
        allowed |= own[index] | needs[circuit.next_states[index] >> 1]
    found = set(counters)
    while more := {
        index
        for index, signal in enumerate(circuit.next_states)
        if index not in found and not needs[signal >> 1] & ~(allowed | own[index])
    }:
        found |= more
        for index in more:
            allowed |= own[index]
    return found


class Walk:
    def __init__(self, circuit: Circuit, counter_pattern: str) -> None:
        self.circuit, self.formulas = circuit, Formulas()
        self.registers = range(len(circuit.next_states))
        self.counters = [index for index in self.registers if re.search(counter_pattern, circuit.names[f"l{index}"])]
        if not self.counters:
            raise ValueError(f"no register's name matches {counter_pattern}")
        self.control = sorted(control_registers(circuit, set(self.counters)))
        self.selector = circuit.inputs_called("mutant")
        # observer.v sets these during the two cycles of reset after power-up, and they stay set.
        self.settled = {index: TRUE for index in self.registers if circuit.names[f"l{index}"] in ("powered", "started")}
        self.resets = circuit.inputs_called("resetn_bits")

        # Every reset leads to one phase, whatever the phase before.
        after_reset = self.next_state(self.simulate(self.free_state({}), in_reset=True))
        self.reset_constants = {index: value for index, value in enumerate(after_reset) if value <= TRUE}
        self.start: Phase = frozenset(item for item in self.reset_constants.items() if item[0] in self.control)
        self.successors = self.list_phases()
        entries = Counter(phase for phases in self.successors.values() for phase in phases)
        self.junctions = {self.start} | {phase for phase, count in entries.items() if count > 1}

        self.cycles: dict[Phase, list[Cycle]] = {}
        self.constants = {self.start: self.reset_constants}
        self.changed = [self.start]
        while self.changed:
            phase = self.changed.pop(0)
            self.cycles[phase] = self.follow(phase, self.free_state(self.constants[phase]))

    def free_state(self, constants: dict[int, int]) -> list[int]:
        known = constants | self.settled
        return [known[index] if index in known else self.formulas.variable() for index in self.registers]

    def next_state(self, values: list[int]) -> list[int]:
        return [value_of(values, signal) for signal in self.circuit.next_states]

    def simulate(self, state: list[int], in_reset: bool) -> list[int]:
        """The original's nodes in one cycle."""
        fixed = dict.fromkeys(self.selector, FALSE) | dict.fromkeys(self.resets, FALSE if in_reset else TRUE)
        inputs = [fixed[index] if index in fixed else self.formulas.variable() for index in range(self.circuit.inputs)]
        values, both = [FALSE, *inputs, *state], self.formulas.both
        for a, b in self.circuit.gates:
            values.append(both(values[a >> 1] ^ a & 1, values[b >> 1] ^ b & 1))
        return values

    def power_up(self) -> Cycle:
        """Every register starts at zero, and two cycles of reset follow."""
        first = self.simulate([FALSE] * len(self.registers), in_reset=True)
        second = Cycle(self.simulate(self.next_state(first), in_reset=True), True, [(self.start, [])])
        return Cycle(first, True, [(self.start, [second])])

    def list_phases(self) -> dict[Phase, list[Phase]]:
        successors: dict[Phase, list[Phase]] = {}
        waiting = [self.start]
        while waiting:
            if (phase := waiting.pop()) not in successors:
                successors[phase] = self.phases_of(self.next_state(self.simulate(self.free_state(dict(phase)), False)))
                waiting += successors[phase]
        return successors

    def phases_of(self, state: list[int]) -> list[Phase]:
        """One for each value that the counters can have."""
        prover, phases, rest = Prover(self.formulas, (4 * len(self.circuit.gates),)), [], TRUE
        while example := prover.example(rest, [state[index] for index in self.control]):
            values = dict(zip(self.control, example, strict=True))
            case = self.formulas.all_of(state[index] ^ values[index] ^ 1 for index in self.counters)
            others = {index: self.formulas.both(case, state[index] ^ value) for index, value in values.items()}
            phases.append(frozenset((index, values[index]) for index in values if prover.is_never(others[index])))
            rest = self.formulas.both(rest, case ^ 1)
        return phases

    def follow(self, phase: Phase, state: list[int]) -> list[Cycle]:
        """Simulates the original, with and without a reset, up to the next junctions."""
        reset, running = (Cycle(self.simulate(state, in_reset), in_reset) for in_reset in (True, False))
        reset.ways = [(self.start, [])]
        for after in self.successors[phase]:
            known = dict(after)
            reached = [known.get(index, value) for index, value in enumerate(self.next_state(running.values))]
            if after in self.junctions:
                self.meet(after, reached)
            running.ways.append((after, [] if after in self.junctions else self.follow(after, reached)))
        return [reset, running]

    def meet(self, junction: Phase, state: list[int]) -> None:
        constants = {index: value for index, value in enumerate(state) if value <= TRUE}
        before = self.constants.get(junction)
        self.constants[junction] = constants if before is None else dict(before.items() & constants.items())
        if self.constants[junction] != before and junction not in self.changed:
            self.changed.append(junction)


class Twin:
    """A mutant, simulated beside the original. Its state lists only the registers that may differ."""

    def __init__(self, walk: Walk, number: int, windows: tuple[int, ...]) -> None:
        self.walk, self.prover = walk, Prover(walk.formulas, windows)
        self.quick_prover = Prover(walk.formulas, windows[:1])
        self.switches = [index for index, bit in walk.selector.items() if number >> bit & 1]
        self.differing: dict[Phase, set[int]] = {}
        self.changed: list[Phase] = []

    def is_equivalent(self) -> bool:
        agrees = self.agrees(self.walk.power_up(), {})
        while agrees and self.changed:
            phase = self.changed.pop(0)
            state = {index: self.walk.formulas.variable() for index in self.differing[phase]}
            agrees = all(self.agrees(cycle, state) for cycle in self.walk.cycles[phase])
        return agrees

    def simulate(self, original: list[int], state: dict[int, int]) -> list[int]:
        circuit, both, values = self.walk.circuit, self.walk.formulas.both, original.copy()
        for index in self.switches:
            values[1 + index] = TRUE
        for index, value in state.items():
            values[circuit.register(index) >> 1] = value
        for node, (a, b) in enumerate(circuit.gates, len(values) - len(circuit.gates)):
            x, y = values[a >> 1], values[b >> 1]
            if x != original[a >> 1] or y != original[b >> 1]:
                values[node] = both(x ^ a & 1, y ^ b & 1)
        return values

    def agrees(self, cycle: Cycle, state: dict[int, int]) -> bool:
        """Whether the ports agree in this cycle, and on every way up to the next junctions."""
        values = self.simulate(cycle.values, state)

        def differs(signal: int, prover: Prover = self.prover) -> bool:
            return not prover.are_equal(value_of(values, signal), value_of(cycle.values, signal))

        if self.prover.gates_solved > MOST_GATES_SOLVED or any(map(differs, self.walk.circuit.outputs)):
            return False
        # Nothing relies on what a reset leaves in the datapath, so no effort is spent on it.
        prover = self.quick_prover if cycle.in_reset else self.prover
        signals = enumerate(self.walk.circuit.next_states)
        after = {index: value_of(values, signal) for index, signal in signals if differs(signal, prover)}
        for phase, cycles in cycle.ways:
            if not cycles:
                self.meet(phase, set(after))
            elif not all(self.agrees(following, after) for following in cycles):
                return False
        return True

    def meet(self, junction: Phase, differing: set[int]) -> None:
        before = self.differing.get(junction)
        self.differing[junction] = differing | (before or set())
        if self.differing[junction] != before and junction not in self.changed:
            self.changed.append(junction)

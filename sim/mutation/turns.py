"""Lets the walk follow one frame of an interleaved list, while the frames in the other turns do anything.

The states of all frames together are too many to list. So a mutant is taken a turn at a time, and the engine is
cut from what follows it: in its own turns it must give the same leaves as the original, and given the same leaves
the rest must give the same at the ports. That proves all turns by induction over time. It takes as given that
the original ignores a leaf without `leaf_valid`.
"""

import re
from dataclasses import dataclass

from aig import TRUE, Circuit

# From a step in the sequencer until it is in the engine, and from there to its leaf with two frames in flight.
CYCLES_TO_ENGINE, CYCLES_TO_LEAF = 3, 3


@dataclass(frozen=True)
class Turn:
    circuit: Circuit
    # The registers that count through the turns and through this one's steps.
    counters: list[int]


def one_turn(core: Circuit, names: dict[str, int], slots: int, turn: int) -> Turn:
    def registers(pattern: str) -> list[int]:
        found = {int(match[1]): index for name, index in names.items() if (match := re.search(pattern, name))}
        return [found[bit] for bit in sorted(found)]

    def named(pattern: str) -> list[int]:
        return sorted({index for name, index in names.items() if re.search(pattern, name)})

    ring, slot = registers(r"u_sequencer\.turns\[(\d+)]"), registers(r"u_engine\.slot\[(\d+)]")
    steps = named(r"u_(sequencer|program)\.(step|is_running)\[")
    # Each bit of the step at the head of the ring, with the same bit at its tail.
    ends = [(head, ring[bit - len(ring) // slots]) for bit, head in enumerate(ring) if head in steps]
    [valid], [last] = named(r"u_engine\.leaf_valid\["), named(r"u_engine\.leaf_last\[")
    leaf = named(r"u_engine\.leaf_(words|parents)\[|u_verdict\.u_inherited\.\S+takes_odd")
    cut = [valid, last, *leaf]

    count = len(core.next_states)
    new = Circuit(core.inputs + len(cut), [0] * (count + len(ends)), names=core.names)
    copies = [new.register(count + index) for index in range(len(ends))]

    def is_turn(number: int) -> int:
        return new.any_of(new.register(index) ^ (number % slots >> bit & 1) for bit, index in enumerate(slot)) ^ 1

    def choose(condition: int, yes: int, no: int) -> int:
        return new.any_of([new.both(condition, yes), new.both(condition ^ 1, no)])

    is_own, sources = is_turn(turn), [new.register(index) for index in range(count)]
    for (head, _), copy in zip(ends, copies, strict=True):
        sources[head] = choose(is_own, copy, sources[head])
    for offset, index in enumerate(cut):
        sources[index] = new.input(core.inputs + offset)
    next_states, new.outputs = new.copy_in(core, [*map(new.input, range(core.inputs)), *sources])

    [started] = named(r"^started\[")
    runs = new.both(new.register(started), new.any_of(map(new.input, core.inputs_called("resetn_bits"))))
    for (head, tail), copy in zip(ends, copies, strict=True):
        next_states.append(new.both(runs, choose(is_own, next_states[tail], copy)))
        new.outputs.append(new.both(is_own, new.register(head)))
    new.next_states = next_states

    gives_leaf = is_turn(turn + CYCLES_TO_ENGINE + CYCLES_TO_LEAF + slots - 2)
    for index in cut:
        counts = TRUE if index in (valid, last) else new.register(valid)
        new.outputs.append(new.both(new.both(gives_leaf, counts), new.register(index)))
    return Turn(new, [*slot, *range(count, count + len(ends))])

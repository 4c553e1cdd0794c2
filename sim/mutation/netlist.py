"""Turns Yosys's gates into the list of multiplexers that gates.h runs."""

import json
import sys
from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ZERO, ONE = 0, 1
CLOCK, SELECTOR = "aclk", "mutant"
# The inputs of the gates as those of a multiplexer: what selects, what 0 gives, and what 1 gives.
AS_MULTIPLEXER: dict[str, tuple[str | int, ...]] = {
    "$_MUX_": ("S", "A", "B"),
    "$_AND_": ("A", ZERO, "B"),
    "$_OR_": ("A", "B", ONE),
    "$_NOT_": ("A", ONE, ZERO),
}

Cell = dict[str, Any]
# A bit in Yosys's JSON, and the instances that it lies in. Constants are strings.
Net = tuple[str, int | str]


@dataclass(frozen=True)
class Ports:
    """The width of each, in the order of their bits in a recording, lowest first."""

    inputs: dict[str, int]
    outputs: dict[str, int]

    def output_mask(self, names: Iterable[str]) -> int:
        wanted = set(names)
        bits = [name in wanted for name, width in self.outputs.items() for _ in range(width)]
        return sum(bit << index for index, bit in enumerate(bits))


def number(cell: Cell, parameter: str) -> int:
    return int(cell["parameters"][parameter], 2)


def counted(items: Iterable[int]) -> list[int]:
    listed = list(items)
    return [len(listed), *listed]


class Netlist:
    """A signal is a number. Only logic that leads to an output is kept."""

    def __init__(self, path: Path) -> None:
        self.modules = json.loads(path.read_text())["modules"]
        self.drivers: dict[Net, tuple[Cell, int] | Net] = {}
        self.add_cells("mutated", "")
        ports = self.modules["mutated"]["ports"]
        widths = {
            direction: {
                name: len(port["bits"])
                for name, port in sorted(ports.items())
                if port["direction"] == direction and name not in (CLOCK, SELECTOR)
            }
            for direction in ("input", "output")
        }
        self.ports = Ports(widths["input"], widths["output"])

        self.count = 2
        self.signals: dict[Net, int] = {}
        self.known: dict[tuple[int, ...], int] = {}
        # In the order of evaluation: each multiplexer's output and inputs.
        self.gates: list[tuple[int, int, int, int]] = []
        # The gates that come before each, its RAM, its address and its data.
        self.reads: list[tuple[int, int, list[int], list[int]]] = []
        self.rams: list[tuple[str, Cell]] = []
        self.registers: list[tuple[int, Net]] = []

        self.inputs = [self.source(("", bit)) for name in self.ports.inputs for bit in ports[name]["bits"]]
        self.selector = [self.source(("", bit)) for bit in ports[SELECTOR]["bits"]]
        self.outputs = [self.signal(("", bit)) for name in self.ports.outputs for bit in ports[name]["bits"]]
        self.next_states: list[int] = []
        # Its RAM, its address, its enables and its data.
        self.writes: list[tuple[int, list[int], list[int], list[int]]] = []
        rams_done = 0
        while len(self.next_states) < len(self.registers) or rams_done < len(self.rams):
            if rams_done < len(self.rams):
                self.add_writes(rams_done)
                rams_done += 1
            else:
                self.next_states.append(self.signal(self.registers[len(self.next_states)][1]))

    def add_cells(self, module: str, scope: str) -> None:
        for name, cell in self.modules[module]["cells"].items():
            pins = cell["connections"]
            if cell["type"] not in self.modules:
                output = pins.get("Y") or pins.get("Q") or pins["RD_DATA"]
                self.drivers |= {(scope, bit): (cell, index) for index, bit in enumerate(output)}
                continue
            inner = f"{scope}/{name}"
            self.add_cells(cell["type"], inner)
            for pin, port in self.modules[cell["type"]]["ports"].items():
                for outside, inside in zip(pins.get(pin, ()), port["bits"], strict=False):
                    ends: list[Net] = [(scope, outside), (inner, inside)]
                    source, sink = ends if port["direction"] == "input" else reversed(ends)
                    self.drivers[sink] = source

    def source(self, net: Net) -> int:
        self.signals[net] = self.count
        self.count += 1
        return self.signals[net]

    def multiplexer(self, select: int, low: int, high: int) -> int:
        if select in (ZERO, ONE) or low == high:
            return high if select == ONE else low
        if (low, high) == (ZERO, ONE):
            return select
        if (select, low, high) not in self.known:
            self.known[select, low, high] = self.count
            self.gates.append((self.count, select, low, high))
            self.count += 1
        return self.known[select, low, high]

    def signal(self, net: Net) -> int:
        if net not in self.signals:
            self.signals[net] = self.build(net)
        return self.signals[net]

    def build(self, net: Net) -> int:
        scope, bit = net
        if isinstance(bit, str) or net not in self.drivers:
            return int(bit == "1")
        driver = self.drivers[net]
        if isinstance(driver[0], str):
            return self.signal((driver[0], driver[1]))
        cell, pins = driver[0], driver[0]["connections"]

        def pin(name: str | int) -> int:
            return name if isinstance(name, int) else self.signal((scope, pins[name][0]))

        match cell["type"]:
            case "$_DFF_P_":
                self.registers.append((self.source(net), (scope, pins["D"][0])))
            case "$mem_v2":
                self.add_read(scope, cell, int(driver[1]) // number(cell, "WIDTH"))
            case "$_XOR_":
                return self.multiplexer(pin("A"), pin("B"), self.multiplexer(pin("B"), ONE, ZERO))
            case kind:
                return self.multiplexer(*map(pin, AS_MULTIPLEXER[kind]))
        return self.signals[net]

    def port_of(self, scope: str, cell: Cell, pin: str, port: int) -> list[Net]:
        width = number(cell, "ABITS" if pin.endswith("ADDR") else "WIDTH")
        return [(scope, bit) for bit in cell["connections"][pin][port * width :][:width]]

    def add_read(self, scope: str, cell: Cell, port: int) -> None:
        if any(number(cell, name) for name in ("RD_CLK_ENABLE", "RD_WIDE_CONTINUATION", "WR_WIDE_CONTINUATION")):
            raise ValueError(f"{cell['parameters']['MEMID']} has a clocked read port or a wide port")
        if (scope, cell) not in self.rams:
            self.rams.append((scope, cell))
        address = [self.signal(net) for net in self.port_of(scope, cell, "RD_ADDR", port)]
        data = [self.source(net) for net in self.port_of(scope, cell, "RD_DATA", port)]
        self.reads.append((len(self.gates), self.rams.index((scope, cell)), address, data))

    def add_writes(self, ram: int) -> None:
        scope, cell = self.rams[ram]
        for port in range(number(cell, "WR_PORTS")):
            address, enables, data = (
                [self.signal(net) for net in self.port_of(scope, cell, pin, port)]
                for pin in ("WR_ADDR", "WR_EN", "WR_DATA")
            )
            self.writes.append((ram, address, enables, data))

    def slots(self) -> list[int]:
        """Where each signal is stored. A gate's place is used again after its last reader, to spare the cache."""
        readers = Counter(signal for _, *inputs in self.gates for signal in inputs)
        readers.update(self.outputs + self.next_states)
        readers.update(signal for _, _, address, _ in self.reads for signal in address)
        readers.update(signal for _, *buses in self.writes for bus in buses for signal in bus)
        made = {gate[0] for gate in self.gates}
        slots, free = [0] * self.count, list(reversed(range(self.count)))
        for signal in range(self.count):
            if signal not in made:
                slots[signal] = free.pop()
        for output, *inputs in self.gates:
            for signal in inputs:
                readers[signal] -= 1
                if not readers[signal] and signal in made:
                    free.append(slots[signal])
            slots[output] = free.pop()
        return slots

    def write(self, path: Path) -> None:
        """In the order in which `Netlist` of gates.h reads it."""
        slots = self.slots()

        def bus(signals: Iterable[int]) -> list[int]:
            return counted(slots[signal] for signal in signals)

        words = [max(slots) + 1, *bus(self.inputs), *bus(self.selector), *bus(self.outputs)]
        words += bus(register for register, _ in self.registers) + bus(self.next_states)
        words += [*bus(signal for gate in self.gates for signal in gate), len(self.rams)]
        for _, cell in self.rams:
            words += [number(cell, name) for name in ("OFFSET", "SIZE", "WIDTH")]
            words += counted("01x".index(bit) for bit in reversed(cell["parameters"]["INIT"]))
        words.append(len(self.reads))
        for gates_before, ram, address, data in self.reads:
            words += [gates_before, ram, *bus(address), *bus(data)]
        words.append(len(self.writes))
        for ram, address, enables, data in self.writes:
            words += [ram, *bus(address), *bus(enables), *bus(data)]
        path.write_bytes(array("I", words).tobytes())


def convert(source: Path, target: Path) -> Ports:
    # Each gate of the longest path is a few calls deep.
    sys.setrecursionlimit(20_000)
    netlist = Netlist(source)
    netlist.write(target)
    return netlist.ports

"""What a proof consists of, and the cores that several subjects share."""

import re
from dataclasses import dataclass
from enum import Enum

CRCS = {"crc6": "6:0x21", "crc11": "11:0x621", "crc12": "12:0xF13", "crc16": "16:0x1021", "crc24c": "24:0xB2B117"}


class Engine(Enum):
    """ABC's commands. The first three cover all time; the others, plain logic or the first DEPTH cycles."""

    PDR = "scleanup; dc2; scorr; pdr -t"
    REACH = "scleanup; dc2; scorr; reach -B 5000000 -F 100000"  # for few registers and long runs, which defeat PDR
    # For lemmas that make the claims inductive. scorr then proves them, and PDR is left to find a fault.
    INDUCTION = "scleanup; scorr -F 2 -C 1000000; pdr -t"
    SAT = "dc2; iprove"
    CADICAL = "&get; &fraig -x -C 100; &put; dc2; write_cnf model.cnf"  # for problems too hard for ABC's solvers
    BDD = "&get; &fraig -x -C 100; &put; collapse; strash; iprove"  # for wide xors, which defeat a SAT solver


@dataclass(frozen=True)
class Case:
    cores: list[str]  # the options of `gen`
    parameters: dict[str, int]  # of the harness


@dataclass(frozen=True)
class Fault:
    """An edit to a module of the first core of a proof's first case."""

    module: str
    right: str
    wrong: str


@dataclass(frozen=True)
class Proof:
    name: str
    harness: str
    engine: Engine
    cases: list[Case]
    faults: list[Fault]
    of_the_code: bool = False  # the harness takes the code's parameters from the core
    quick: bool = True
    freed: tuple[str, ...] = ()  # wires of u_dut that may take any value: a stronger claim, on less logic

    def architectures(self) -> list[str]:
        return sorted({arch for case in self.cases for arch in re.findall(r"--arch (\w+)", " ".join(case.cores))})


def case(*cores: str, **parameters: int) -> Case:
    return Case(list(cores), parameters)


LLI = "--arch lli --n 16"
FAST = "--arch fast --n 32"
LIST = "--arch list --n 16 --list 2"
UNROLLED = "--arch unrolled --n 32"

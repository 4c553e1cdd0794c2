"""Boolean formulas over free variables, and a SAT solver to compare them.

A formula is a signal as in aig.py: twice the number of a node, plus 1 if it is inverted.
"""

import random
from collections.abc import Iterable

from aig import FALSE, TRUE
from pysat.solvers import Solver  # type: ignore[import-untyped]

SAMPLES = 1024
ALL_SAMPLES = (1 << SAMPLES) - 1
# A limit on conflicts gives the same verdicts on every machine.
CONFLICTS = 20_000


class Formulas:
    def __init__(self) -> None:
        self.gates: list[tuple[int, int] | None] = [None]
        self.known: dict[tuple[int, int], int] = {}
        # Each node's values on random variables. They tell most unequal formulas apart without the solver.
        self.samples = [0]
        self.rng = random.Random(0)

    def sample(self, formula: int) -> int:
        return self.samples[formula >> 1] ^ ALL_SAMPLES if formula & 1 else self.samples[formula >> 1]

    def variable(self) -> int:
        self.gates.append(None)
        self.samples.append(self.rng.getrandbits(SAMPLES))
        return 2 * len(self.gates) - 2

    def both(self, a: int, b: int) -> int:
        pair = high, low = (a, b) if a > b else (b, a)
        if low == FALSE or low == high ^ 1:
            return FALSE
        if low in (TRUE, high):
            return high
        if pair not in self.known:
            self.known[pair] = 2 * len(self.gates)
            self.gates.append(pair)
            self.samples.append(self.sample(a) & self.sample(b))
        return self.known[pair]

    def all_of(self, formulas: Iterable[int]) -> int:
        result = TRUE
        for formula in formulas:
            result = self.both(result, formula)
        return result

    def differ(self, a: int, b: int) -> int:
        return self.both(self.both(a, b) ^ 1, self.both(a ^ 1, b ^ 1) ^ 1)


def variable_of(formula: int) -> int:
    """The solver counts from 1, and inverts by the sign."""
    return -(formula // 2 + 1) if formula & 1 else formula // 2 + 1


class Prover:
    """Hands the solver only the gates that a question needs."""

    def __init__(self, formulas: Formulas) -> None:
        self.formulas = formulas
        self.solver = Solver("glucose4", [[variable_of(TRUE)]])
        self.loaded: set[int] = set()

    def load(self, formulas: Iterable[int]) -> None:
        waiting = [formula >> 1 for formula in formulas]
        while waiting:
            node = waiting.pop()
            if node not in self.loaded and (gate := self.formulas.gates[node]):
                self.loaded.add(node)
                out, a, b = node + 1, variable_of(gate[0]), variable_of(gate[1])
                self.solver.append_formula([[-out, a], [-out, b], [out, -a, -b]])
                waiting += [gate[0] >> 1, gate[1] >> 1]

    def example(self, condition: int, asked: list[int]) -> list[int] | None:
        """The values of `asked` in some case that meets the condition, or None if there is no such case."""
        self.load([condition, *asked])
        if not self.solver.solve([variable_of(condition)]):
            return None
        model: list[int] = self.solver.get_model()
        return [(formula >> 1 < len(model) and model[formula >> 1] > 0) ^ formula & 1 for formula in asked]

    def is_never(self, formula: int) -> bool:
        """False also if the solver gives up."""
        if formula == FALSE or self.formulas.sample(formula):
            return formula == FALSE
        self.load([formula])
        self.solver.conf_budget(CONFLICTS)
        return self.solver.solve_limited([variable_of(formula)]) is False

    def are_equal(self, a: int, b: int) -> bool:
        return a == b or self.formulas.sample(a) == self.formulas.sample(b) and self.is_never(self.formulas.differ(a, b))

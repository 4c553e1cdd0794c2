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


class Prover:
    """Gives the solver only the gates nearest to a question, as many as each of `windows` in turn.

    The signals that feed those gates are free. So a formula that is never true in a window is never true.
    """

    def __init__(self, formulas: Formulas, windows: tuple[int, ...]) -> None:
        self.formulas, self.windows = formulas, windows
        self.gates_solved = 0

    def solver_for(self, questions: list[int], window: int) -> tuple[Solver, list[int]]:
        """Also gives the solver's names for the questions. It counts from 1, and inverts by the sign."""
        nodes, numbers = [0], {0: 1}

        def name(formula: int) -> int:
            if formula >> 1 not in numbers:
                nodes.append(formula >> 1)
                numbers[formula >> 1] = len(nodes)
            return -numbers[formula >> 1] if formula & 1 else numbers[formula >> 1]

        names, clauses = [name(question) for question in questions], [[-1]]
        for out, node in enumerate(nodes, 1):
            if out > window:
                break
            if gate := self.formulas.gates[node]:
                a, b = name(gate[0]), name(gate[1])
                clauses += [-out, a], [-out, b], [out, -a, -b]
        self.gates_solved += len(nodes)
        return Solver("minisat22", clauses), names

    def example(self, condition: int, asked: list[int]) -> list[int] | None:
        """The values of `asked` in some case that meets the condition, or None if there is no such case."""
        solver, (required, *names) = self.solver_for([condition, *asked], self.windows[-1])
        if not solver.solve([required]):
            return None
        ones = {name for name in solver.get_model() if name > 0}
        return [int((abs(name) in ones) == (name > 0)) for name in names]

    def is_never(self, formula: int) -> bool:
        """False also if the windows are too small to tell, or the solver gives up."""
        if formula == FALSE or self.formulas.sample(formula):
            return formula == FALSE
        for window in self.windows:
            solver, names = self.solver_for([formula], window)
            solver.conf_budget(CONFLICTS)
            if (can_be_true := solver.solve_limited(names)) is not True:
                return can_be_true is False
        return False

    def are_equal(self, a: int, b: int) -> bool:
        samples_agree = self.formulas.sample(a) == self.formulas.sample(b)
        return a == b or (samples_agree and self.is_never(self.formulas.differ(a, b)))

"""What the commands return."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._code import Code

_Value = TypeVar("_Value")


class _Fields(dict[str, _Value]):
    def __getattr__(self, name: str) -> _Value:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no {name!r}; it has {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Report(_Fields[Any]):
    """The document that a command prints with `--json`: a dict, whose keys are attributes too."""


class DesignReport(Report):
    """What `design` found. The Eb/N0 at which a code reaches the target is in dB."""

    code: Code
    """The code that was chosen, with its core's options."""
    ebn0: float
    ebn0_low: float
    ebn0_high: float
    baseline: dict[str, Any]


class GenerateReport(Report):
    """What `generate` wrote.

    With `check=True` it has `passed` and `problems` instead, and is true only if the folder is up to date.
    """

    top: str
    out: str
    files: list[str]
    latency: int
    interval: int
    warnings: list[str]
    passed: bool
    problems: list[str]

    def __bool__(self) -> bool:
        return bool(self.get("passed", True))


class CosimReport(Report):
    """How a core compared with the model. It is true only if the core passed, so `assert cosim(...)` is a test."""

    passed: bool
    points: list[dict[str, Any]]
    failure: dict[str, Any] | None
    edited: list[str]

    def __bool__(self) -> bool:
        return self.passed


class SynthReport(Report):
    """A core's area, and its `fmax_mhz` if it was routed."""

    luts: int
    ffs: int


class ErrorRates(_Fields[NDArray[Any]]):
    """The columns of `pcm-rtl sim`'s CSV: a dict of arrays with a value for each Eb/N0, whose keys are attributes too.

    `pandas.DataFrame(rates)` and `pyplot.semilogy("ebn0", "per", data=rates)` take it as it is.
    A rate that does not apply is NaN.
    """

    document: Report
    """The whole result file, with the code and the decoder."""

    @property
    def label(self) -> str:
        """The code and the decoder, for a legend."""
        return str(self.document["label"])


def error_rates(document: Report) -> ErrorRates:
    points = document["points"]
    names = [name for name, value in points[0].items() if not isinstance(value, list)] if points else []
    rates = ErrorRates({name: np.array([np.nan if p[name] is None else p[name] for p in points]) for name in names})
    rates.document = document
    return rates

"""Spells the values of keywords as they would be typed, for the command line's parser."""

import difflib
import functools
import os
from collections.abc import Iterable, Mapping

import numpy as np

from . import _native
from ._errors import InputError, KeywordError

_names = functools.cache(_native.keywords)


def _word(name: str, value: object) -> str:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, float | np.floating):
        # Counts are often written like 1e6.
        return str(int(value)) if float(value).is_integer() else str(value)
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return str(value)
    raise InputError(f"{name} takes numbers, text or paths, not {type(value).__name__}")


def _spelled(name: str, value: object) -> bool | str | list[str]:
    if isinstance(value, np.ndarray):
        value = value[()]
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike):
        return [_word(name, item) for item in value]
    return _word(name, value)


def words(function: str, keywords: Mapping[str, object]) -> list[tuple[str, bool | str | list[str]]]:
    """A keyword that is None takes its default."""
    known = _names(function)
    for name in keywords:
        if name not in known:
            nearest = difflib.get_close_matches(name.lower(), known, n=1)
            advice = f"did you mean {nearest[0]!r}?" if nearest else f"it has {', '.join(known)}"
            raise KeywordError(f"{function}() has no keyword {name!r}; {advice}")
    return [(name, _spelled(name, value)) for name, value in keywords.items() if value is not None]

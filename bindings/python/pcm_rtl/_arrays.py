"""Brings users' arrays to the types and the layout that the compiled part reads."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

# An array that has to be copied is copied this many values at a time.
_PART = 1 << 22
_LLR_TYPES = [np.dtype(name) for name in ("f4", "f8", "i1", "i2", "i4", "i8")]


def _array(values: ArrayLike, what: str) -> NDArray[np.generic]:
    if np.ma.is_masked(values):
        raise InputError(f"some of the {what} are masked; give them values with .filled()")
    try:
        return np.asarray(values)
    except ValueError as error:
        raise InputError(f"the {what} are not an array: {error}") from None


def _ensure_frames(array: NDArray[np.generic], width: int, what: str) -> None:
    if array.ndim not in (1, 2) or array.shape[-1] != width:
        advice = "; transpose it with .T" if array.ndim == 2 and array.shape[0] == width else ""
        raise InputError(
            f"a frame has {width} {what}, so the shape must be ({width},) or (frames, {width}), "
            f"but it is {array.shape}{advice}"
        )


def bits(values: ArrayLike, width: int, what: str) -> NDArray[np.uint8]:
    """Frames of bytes. What was neither 0 nor 1 still is, and the compiled part refuses it."""
    array = _array(values, what)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what} must be the numbers 0 and 1, but their type is {array.dtype}")
    _ensure_frames(array, width, what)
    if array.dtype in (np.uint8, np.bool_):
        return np.ascontiguousarray(array, dtype=np.uint8)
    as_bytes = np.full(array.shape, 2, np.uint8)
    as_bytes -= array == 1
    as_bytes *= array != 0
    return as_bytes


def llrs(values: ArrayLike, width: int | None) -> NDArray[np.generic]:
    """Signed real numbers, in frames of `width` if that is given."""
    array = _array(values, "LLRs")
    if array.dtype.kind not in "if":
        advice = {
            "u": "; for hard bits, use 1.0 - 2.0 * bits, and for two's-complement bytes, .view(numpy.int8)",
            "b": "; for hard bits, use 1.0 - 2.0 * bits",
            "c": "; for BPSK, use .real",
        }
        raise InputError(
            f"LLRs must be signed real numbers, but their type is {array.dtype}{advice.get(array.dtype.kind, '')}"
        )
    if width is not None:
        _ensure_frames(array, width, "LLRs")
    return array


def _is_readable(array: NDArray[np.generic]) -> bool:
    return array.flags.c_contiguous and array.flags.aligned and array.dtype in _LLR_TYPES


def readable(array: NDArray[np.generic]) -> NDArray[np.generic]:
    """The same LLRs in C order and a type of the compiled part; a copy only if need be."""
    if _is_readable(array):
        return array
    # The decoders compute in float32, to which the compiled part rounds wider floats too.
    with np.errstate(over="ignore"):
        return np.require(array, np.float32 if array.dtype.kind == "f" else array.dtype.newbyteorder("="), ["C", "A"])


def parts(frames: NDArray[np.generic]) -> Iterator[slice]:
    """Runs of rows, so short that a copy of one needs little memory."""
    step = max(1, len(frames) if _is_readable(frames) else _PART // frames.shape[1])
    return (slice(start, start + step) for start in range(0, len(frames), step))

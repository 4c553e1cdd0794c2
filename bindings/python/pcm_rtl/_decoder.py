"""The software decoders."""

from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._code import Code, compiled, wrapped
from ._errors import InputError
from ._words import words
from .keywords import DecoderKeywords


@dataclass(frozen=True, eq=False)
class Decoded:
    """What became of each frame. For a single frame, `payload` has one dimension, and the others are scalars."""

    payload: NDArray[np.uint8]
    """The payload bits, a frame in each row; those of failed frames too."""
    status: NDArray[np.uint16]
    """The word that a core gives on `m_axis_tuser`."""

    def _has(self, bit: int) -> NDArray[np.bool_]:
        is_set: NDArray[np.bool_] = (self.status & np.uint16(1 << bit)) != 0
        return is_set

    @property
    def good(self) -> NDArray[np.bool_]:
        """Whether every check passed."""
        return self._has(0)

    @property
    def second_round(self) -> NDArray[np.bool_]:
        """Whether the strategy called for a second round."""
        return self._has(1)

    @property
    def sharing_broken(self) -> NDArray[np.bool_]:
        """Whether the final mutual bits break the sharing rule."""
        return self._has(3)

    def block_passed(self, block: int) -> NDArray[np.bool_]:
        """Whether this block passed its CRC in the end."""
        if not 0 <= block < 8:
            raise InputError(f"block {block} is not from 0 to 7")
        return self._has(8 + block)


class Decoder:
    """A decoder of a code. Threads can share one.

    The keywords are the decoder's flags of `pcm-rtl decode`, and without any it is floating-point SC, or a list
    of 8 for 5G NR. `arch` gives the decisions of that core, bit for bit. Keywords of the code override `code`.

    >>> decoder = Decoder(Code(n=64), decoder="scl", list=4)
    >>> int(decoder.decode(1.0 - 2.0 * decoder.code.encode([1, 0] * 20)).status)
    769
    """

    code: Code
    """The code that it decodes."""

    def __init__(self, code: Code, **keywords: Unpack[DecoderKeywords]) -> None:
        self.__setstate__((code, words("Decoder", keywords)))

    def decode(self, llrs: ArrayLike) -> Decoded:
        """Decodes one frame of LLRs in transmission order, or a frame in each row, without holding the GIL.

        A decoder in fixed point scales and rounds floats. Integers count as quantised already.
        A frame that fails is a result, and no error. LLRs that have no sign, or that mostly clip or round to zero,
        give an `InputWarning`.
        """
        array = _arrays.llrs(llrs, self.code.frame_bits)
        frames = np.atleast_2d(array)
        payload = np.empty((len(frames), self.code.payload_bits), np.uint8)
        status = np.empty(len(frames), np.uint16)
        for rows in _arrays.parts(frames):
            self._compiled.decode(rows.start, _arrays.readable(frames[rows]), payload[rows], status[rows])
        return Decoded(payload, status) if array.ndim == 2 else Decoded(payload[0], status[0])

    def __repr__(self) -> str:
        keywords = "".join(f", {name}={value}" for name, value in self._state[1])
        return f"<Decoder of {self._state[0]!r}{keywords}>"

    def __getstate__(self) -> tuple[Code, Any]:
        return self._state

    def __setstate__(self, state: tuple[Code, Any]) -> None:
        self._state = state
        self._compiled = _native.Decoder(compiled(state[0]), state[1])
        self.code = wrapped(self._compiled.code())

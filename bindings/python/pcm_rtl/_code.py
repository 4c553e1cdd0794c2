"""A code, its encoder and its channel."""

import json
import os
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._errors import InputError
from ._words import words
from .keywords import CodeKeywords


class Code:
    """A polar code with memory or of 5G NR, and the number format of its LLRs. It does not change once made.

    The keywords are the flags of `pcm-rtl code`, and without any it is the paper's code. `info_set`, `mutual_set`
    and `reliability_order` take positions that count from 0, as the keys of a `pcm.toml` do.

    >>> code = Code(n=64, blocks=1)
    >>> code.payload_bits, code.frame_bits
    (23, 64)
    >>> Code(nr="dci", payload=40, coded=216, rnti=1).frame_bits
    216
    """

    def __init__(self, **keywords: Unpack[CodeKeywords]) -> None:
        self._adopt(_native.Code(words("Code", keywords)))

    def _adopt(self, compiled: _native.Code) -> Self:
        self._compiled = compiled
        self._fields: dict[str, Any] = json.loads(compiled.document())
        return self

    @classmethod
    def from_config(cls, path: str | os.PathLike[str], **keywords: Unpack[CodeKeywords]) -> Self:
        """Reads a `pcm.toml`. Keywords override it."""
        if path is None or "config" in keywords:
            raise InputError("from_config takes the path of one pcm.toml")
        keywords["config"] = path
        return cls(**keywords)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the code and its number format as a `pcm.toml`."""
        self._compiled.save(path)

    def to_dict(self) -> dict[str, Any]:
        """All that `pcm-rtl code --json` prints, and `frame_bits`, `arch` and `summary`."""
        return dict(json.loads(self._compiled.document()))

    @property
    def n(self) -> int:
        """Coded bits in a block, before any rate matching."""
        return int(self._fields["n"])

    @property
    def k(self) -> int:
        """Information bits in a block, with its CRC."""
        return int(self._fields["k"])

    @property
    def blocks(self) -> int:
        """Blocks in a frame."""
        return int(self._fields["blocks"])

    @property
    def payload_bits(self) -> int:
        """Payload bits in a frame."""
        return int(self._fields["payload_bits"])

    @property
    def frame_bits(self) -> int:
        """Coded bits in a frame, and so its LLRs."""
        return int(self._fields["frame_bits"])

    @property
    def rate(self) -> float:
        """Payload bits for each coded bit: the rate that Eb/N0 refers to."""
        return float(self._fields["rate"])

    @property
    def info(self) -> NDArray[np.intp]:
        """The information positions of a block, ascending."""
        return np.array(self._fields["info"], np.intp)

    @property
    def mutual(self) -> NDArray[np.intp]:
        """The mutual positions, ascending."""
        return np.array(self._fields["mutual"], np.intp)

    @property
    def crc_positions(self) -> NDArray[np.intp]:
        """The positions of the CRC, highest power first."""
        return np.array(self._fields["crc_positions"], np.intp)

    @property
    def arch(self) -> str | None:
        """The architecture that its `pcm.toml` names, if it came from a core's."""
        return str(self._fields["arch"]) if self._fields["arch"] else None

    def encode(self, bits: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint8]:
        """The coded bits, in transmission order, of one payload or of a payload in each row."""
        payloads = _arrays.bits(bits, self.payload_bits, "payload bits")
        coded = np.empty((*payloads.shape[:-1], self.frame_bits), np.uint8)
        self._compiled.encode(words("encode", {"threads": threads}), payloads, coded)
        return coded

    def channel(
        self, coded: ArrayLike, ebn0: float, *, seed: int = 1, channel: str = "awgn", threads: int | None = None
    ) -> NDArray[np.float32]:
        """The LLRs of coded frames after a channel at `ebn0` dB, by default BPSK in white Gaussian noise.

        The noise is that of `pcm-rtl channel`. It depends on `seed` and the row alone, so give each call its own seed.
        """
        frames = _arrays.bits(coded, self.frame_bits, "coded bits")
        llrs = np.empty(frames.shape, np.float32)
        keywords = {"ebn0": ebn0, "seed": seed, "channel": channel, "threads": threads}
        self._compiled.channel(words("channel", keywords), frames, llrs)
        return llrs

    def quantise(self, llrs: ArrayLike) -> NDArray[np.int8]:
        """The bytes that a core takes for LLRs of any shape: scaled, rounded and clamped. Integers are only clamped."""
        array = _arrays.llrs(llrs, None)
        quantised = np.empty(array.shape, np.int8)
        self._compiled.quantise(_arrays.readable(array).reshape(-1), quantised.reshape(-1))
        return quantised

    def __repr__(self) -> str:
        return f"<Code: {self._fields['summary']}>"

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> str:
        """All that decides a coded bit or a quantised LLR, and not where the sets came from."""
        origin = ("arch", "summary", "construction", "design_snr")
        return repr([value for key, value in self._fields.items() if key not in origin])

    def __getstate__(self) -> str:
        return self._compiled.state()

    def __setstate__(self, state: str) -> None:
        self._adopt(_native.Code.from_state(state))


def compiled(code: Code) -> _native.Code:
    if not isinstance(code, Code):
        raise InputError(f"the code must be a pcm_rtl.Code, not {type(code).__name__}; Code.from_config reads a file")
    return code._compiled


def wrapped(code: _native.Code) -> Code:
    return Code.__new__(Code)._adopt(code)

"""Polar Codes with Memory: the encoder, the decoders' models, and the commands of `pcm-rtl`.

Keywords are the names of the command line's flags, with `_` for `-`. An array holds a frame in each row, or a
single frame. A positive LLR means bit 0.

>>> import numpy as np
>>> code = Code(n=256)
>>> bits = np.random.default_rng(1).integers(0, 2, (100, code.payload_bits))
>>> llrs = code.channel(code.encode(bits), ebn0=6)
>>> result = Decoder(code, arch="lli").decode(llrs)
>>> bool(result.good.all() and (result.payload == bits).all())
True
"""

from . import _native, _tools
from ._code import Code
from ._commands import cosim, design, generate, simulate, synth
from ._decoder import Decoded, Decoder
from ._errors import Error, FileError, InputError, InputWarning, KeywordError, ToolError
from ._reports import CosimReport, DesignReport, ErrorRates, GenerateReport, Report, SynthReport

__all__ = [
    "Code",
    "CosimReport",
    "Decoded",
    "Decoder",
    "DesignReport",
    "Error",
    "ErrorRates",
    "FileError",
    "GenerateReport",
    "InputError",
    "InputWarning",
    "KeywordError",
    "Report",
    "SynthReport",
    "ToolError",
    "cosim",
    "design",
    "generate",
    "simulate",
    "synth",
]
__version__: str = _native.VERSION

_tools.register()

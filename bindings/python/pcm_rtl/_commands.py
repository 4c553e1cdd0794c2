"""The commands as functions. Each runs without the GIL, and Ctrl-C stops it."""

import json
from collections.abc import Mapping
from typing import Any, Unpack

from . import _native
from ._code import Code, compiled, wrapped
from ._reports import CosimReport, DesignReport, ErrorRates, GenerateReport, Report, SynthReport, error_rates
from ._words import words
from .keywords import CosimKeywords, DesignKeywords, GenerateKeywords, SimulateKeywords, SynthKeywords


def _document(function: str, code: Code | None, keywords: Mapping[str, object]) -> dict[str, Any]:
    held = None if code is None else compiled(code)
    if isinstance(modes := keywords.get("mode"), list | tuple):
        # A mode may be the text of a pcm.toml.
        keywords = {**keywords, "mode": [compiled(mode).state() if isinstance(mode, Code) else mode for mode in modes]}
    return dict(json.loads(_native.command(function, held, words(function, keywords))))


def design(**keywords: Unpack[DesignKeywords]) -> DesignReport:
    """Searches for the code with which `arch` carries `payload` bits at the lowest Eb/N0, as `pcm-rtl design` does.

    Keywords of the code are constraints. The report's `code` is the result, and `out` also saves it.
    """
    document, code = _native.design(words("design", keywords))
    report = DesignReport(json.loads(document))
    report.code = wrapped(code)
    return report


def generate(code: Code | None = None, **keywords: Unpack[GenerateKeywords]) -> GenerateReport:
    """Writes a core's Verilog, testbench, scripts and datasheet, as `pcm-rtl gen` does.

    `arch` chooses the decoder, and `out` the folder. Keywords of the code override `code`.
    For a core with modes, `mode` takes a list of codes or of their files.
    `assert generate(out="core", check=True)` writes nothing, and tests that the folder is up to date.
    """
    return GenerateReport(_document("generate", code, keywords))


def cosim(code: Code | None = None, **keywords: Unpack[CosimKeywords]) -> CosimReport:
    """Simulates a core and compares every bit with the model, as `pcm-rtl cosim` does.

    Give a folder as `rtl`, or a code and `arch`. A core that is wrong is no error: the report is then false.
    """
    return CosimReport(_document("cosim", code, keywords))


def synth(code: Code | None = None, **keywords: Unpack[SynthKeywords]) -> SynthReport:
    """Measures a core's area with Yosys, and its clock rate with nextpnr, as `pcm-rtl synth` does.

    Give a folder as `rtl`, or a code and `arch`.
    """
    return SynthReport(_document("synth", code, keywords))


def simulate(code: Code | None = None, **keywords: Unpack[SimulateKeywords]) -> ErrorRates:
    """Measures error rates over an AWGN channel, as `pcm-rtl sim` does, with the same counts for the same seed.

    It takes the keywords of `Decoder`. After Ctrl-C, the files in `out` hold what was counted.

    >>> rates = simulate(Code(n=64), ebn0=[1, 3])
    >>> bool(rates.per[1] < rates.per[0])
    True
    """
    return error_rates(Report(_document("simulate", code, keywords)))

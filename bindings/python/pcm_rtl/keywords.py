"""The keywords of each function, for type checkers and editors. `pcm-rtl COMMAND --help` explains them."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._code import Code

_Path: TypeAlias = str | os.PathLike[str]
_Names: TypeAlias = str | Iterable[str]
_Points: TypeAlias = str | float | Iterable[SupportsFloat]
_Positions: TypeAlias = Iterable[SupportsIndex]


class PcmKeywords(TypedDict, total=False):
    """A polar code with memory, and the number format."""

    config: _Path | None
    use_mode: int | None
    payload: int | None
    coded: int | None
    matching: str | None
    n: int | None
    k: int | None
    mutual: int | None
    blocks: int | None
    sharing: str | None
    crc: str | None
    crc_init: int | None
    construction: str | None
    design_snr: float | None
    reliability: _Path | None
    frozen: _Path | None
    frozen_form: str | None
    index_base: int | None
    frozen_order: str | None
    index_order: str | None
    variable: _Names | None
    bit_order: str | None
    systematic: bool | None
    llr_bits: int | None
    internal_bits: int | None
    llr_scale: float | None
    info_set: _Positions | None
    mutual_set: _Positions | None
    reliability_order: _Positions | None
    sent: _Positions | None


class CodeKeywords(PcmKeywords, total=False):
    """The same, or a code of 5G NR."""

    nr: str | None
    rnti: int | None


class DecoderKeywords(CodeKeywords, total=False):
    """A software decoder."""

    decoder: str | None
    list: int | None
    metric_bits: int | None
    adaptive: bool | None
    iterations: int | None
    kernel: str | None
    arithmetic: str | None
    strategy: str | None
    arch: str | None
    threads: int | None


class SimulateKeywords(DecoderKeywords, total=False):
    """Those of `pcm-rtl sim`."""

    ebn0: _Points | None
    esn0: _Points | None
    channel: str | None
    min_errors: float | None
    max_frames: float | None
    seed: int | None
    shard: str | None
    resume: bool | None
    out: _Path | Iterable[_Path] | None
    queue: int | None
    when_full: str | None
    pes: int | None
    interleave: int | None
    fast_pes: int | None
    fast_interleave: int | None


class CoreKeywords(PcmKeywords, total=False):
    """A core."""

    arch: str | None
    name: str | None
    lanes: int | None
    out_bytes: int | None
    id_bits: int | None
    mode: "Iterable[_Path | Code] | None"
    encoder: bool | None
    pes: int | None
    interleave: int | None
    stage_depth: int | None
    list: int | None
    metric_bits: int | None
    adaptive: bool | None
    queue: int | None
    when_full: str | None
    fast_pes: int | None
    fast_interleave: int | None
    links: _Names | None


class DesignKeywords(CoreKeywords, total=False):
    """Those of `pcm-rtl design`."""

    target_per: float | None
    target_fer: float | None
    max_cycles: int | None
    search_crc: bool | None
    max_frames: float | None
    max_seconds: float | None
    channel: str | None
    seed: int | None
    out: _Path | None
    plot: _Path | None
    threads: int | None


class GenerateKeywords(CoreKeywords, total=False):
    """Those of `pcm-rtl gen`."""

    out: _Path | None
    force: bool | None
    check: bool | None


class CosimKeywords(CoreKeywords, total=False):
    """Those of `pcm-rtl cosim`."""

    rtl: _Path | None
    ebn0: _Points | None
    frames: int | None
    first_frame: int | None
    seed: int | None
    pattern: str | None
    channel: str | None
    gaps: float | None
    stalls: float | None
    input: _Path | None
    regress: bool | None
    scenario: str | None
    simulator: str | None
    ignore_timing: bool | None
    timeout: int | None
    waveform: _Path | None
    no_waveform: bool | None
    trace: _Path | None
    no_locate: bool | None
    coverage: _Path | None
    no_toggles: bool | None
    junit: _Path | None
    threads: int | None
    in_format: str | None
    flip_sign: bool | None
    drop_partial: bool | None
    frames_in: str | None
    valid: _Names | None
    complex: str | None
    big_endian: bool | None
    lane_bits: int | None
    signed_bits: int | None
    sign_magnitude: bool | None
    skip_bytes: int | None
    frame_stride: int | None
    llr_offset: float | None
    nr: str | None
    rnti: int | None


class SynthKeywords(CoreKeywords, total=False):
    """Those of `pcm-rtl synth`."""

    target: str | None
    rtl: _Path | None
    top: str | None
    yosys_flags: str | None
    cached_only: bool | None
    part: int | str | None
    speed_grade: int | None
    seed: int | None
    seeds: int | None
    router: str | None
    clock: float | None
    no_route: bool | None

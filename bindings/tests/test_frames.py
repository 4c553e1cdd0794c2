"""Python's encoder, channel and decoders against the program's, on arrays of every kind."""

import pickle
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support import Reference, decoded

import pcm_rtl

CODE = pcm_rtl.Code()


def misaligned(array: np.ndarray) -> np.ndarray:
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "c": np.ascontiguousarray,
    "fortran": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=1)[:, ::2],
    "backwards": lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    "swapped": lambda array: array.astype(array.dtype.newbyteorder()),
    "misaligned and read-only": misaligned,
    "lists": np.ndarray.tolist,
    "pandas": pd.DataFrame,
}


def assert_same(result: pcm_rtl.Decoded, payload: np.ndarray, status: np.ndarray) -> None:
    assert_array_equal(result.payload, payload)
    assert_array_equal(result.status, status)


def test_each_step_is_the_programs(reference: Reference) -> None:
    code = pcm_rtl.Code.from_config(reference.config)
    assert code.arch == reference.arch
    assert_array_equal(code.encode(reference.sent), reference.coded)
    assert_array_equal(code.channel(reference.coded, 1.5, seed=5), reference.llrs)
    assert_array_equal(code.quantise(reference.llrs), reference.quantised)
    decoder = pcm_rtl.Decoder(code, arch=code.arch)
    for llrs in (reference.llrs, reference.quantised, reference.llrs):
        assert_same(decoder.decode(llrs), reference.payload, reference.status)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"decoder": "scl", "list": 4, "strategy": "joint", "kernel": "exact"},
        {"decoder": "bp", "iterations": 9},
        {"arithmetic": "fixed", "llr_bits": 4, "strategy": "retry-joint"},
        {"arch": "list", "list": 2, "metric_bits": 6},
    ],
    ids=str,
)
def test_keywords_choose_the_decoder_that_their_flags_do(lli: Reference, keywords: dict[str, object]) -> None:
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in keywords.items()]
    assert_same(pcm_rtl.Decoder(CODE, **keywords).decode(lli.llrs), *decoded(lli.folder, "llrs.npy", *flags))


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS.keys())
def test_any_layout_and_type_gives_the_same(lli: Reference, layout: Callable[[np.ndarray], object]) -> None:
    decoder = pcm_rtl.Decoder(CODE, arch="lli")
    # Halves of the quantised LLRs are exact in every float.
    floats = [(lli.quantised / 2).astype(kind) for kind in (np.float16, np.float32, np.float64, np.longdouble)]
    integers = [lli.quantised.astype(kind) for kind in (np.int8, np.int16, np.int32, np.int64, np.longlong)]
    for llrs in floats + integers:
        assert_same(decoder.decode(layout(llrs)), lli.payload, lli.status)
        assert_array_equal(CODE.quantise(layout(llrs)), lli.quantised)
    for kind in (bool, np.uint8, np.int8, np.uint32, np.int64, np.float32):
        assert_array_equal(CODE.encode(layout(lli.sent.astype(kind))), lli.coded)


def test_a_single_frame_has_one_dimension_less(lli: Reference) -> None:
    assert_array_equal(CODE.encode(lli.sent[3]), lli.coded[3], strict=False)
    result = pcm_rtl.Decoder(CODE, arch="lli").decode(lli.llrs[3])
    assert (result.payload.shape, result.status.shape, result.good.shape) == ((232,), (), ())
    assert_same(result, lli.payload[3], lli.status[3])
    assert CODE.quantise(1.25) == 3


def test_the_status_bits_have_names() -> None:
    result = pcm_rtl.Decoded(np.zeros((5, 1), np.uint8), np.array([1, 2, 8, 0x100, 0x8000], np.uint16))
    named = [result.good, result.second_round, result.sharing_broken, result.block_passed(0), result.block_passed(7)]
    assert_array_equal(named, np.eye(5, dtype=bool))


@pytest.mark.filterwarnings("ignore::pcm_rtl.InputWarning")
def test_extreme_llrs_are_clamped(lli: Reference) -> None:
    signs = 1 - 2 * lli.coded.astype(np.int64)
    for decoder in (pcm_rtl.Decoder(CODE), pcm_rtl.Decoder(CODE, arch="fast")):
        for size in (np.inf, 1e300, 256, 2**62):
            assert_array_equal(decoder.decode(signs * size).payload, lli.sent)


def test_threads_share_a_decoder_and_change_nothing(lli: Reference) -> None:
    decoder = pcm_rtl.Decoder(CODE, arch="lli", threads=3)
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(decoder.decode, [lli.llrs, lli.quantised] * 4):
            assert_same(result, lli.payload, lli.status)


def test_a_long_array_is_copied_in_parts(lli: Reference) -> None:
    llrs = np.asfortranarray(np.tile(lli.llrs, (200, 1)))
    decoder = pcm_rtl.Decoder(CODE, arch="lli")
    tracemalloc.start()
    result = decoder.decode(llrs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - result.payload.nbytes < llrs.nbytes / 3
    assert_same(result, np.tile(lli.payload, (200, 1)), np.tile(lli.status, 200))
    llrs[29_000, 7] = np.nan
    with pytest.raises(pcm_rtl.InputError, match="LLR 7 of frame 29000 is NaN"):
        decoder.decode(llrs)


def test_a_pickled_decoder_needs_no_file(lli: Reference, tmp_path: Path) -> None:
    CODE.save("saved.toml")
    pickled = pickle.dumps(pcm_rtl.Decoder(pcm_rtl.Code.from_config("saved.toml"), arch="lli"))
    (tmp_path / "saved.toml").unlink()
    assert_same(pickle.loads(pickled).decode(lli.llrs), lli.payload, lli.status)
    assert pickle.loads(pickle.dumps(CODE)) == CODE


def test_a_code_takes_sets_from_memory() -> None:
    other = pcm_rtl.Code(n=64, construction="pw")
    assert pcm_rtl.Code(n=64, info_set=other.info, mutual_set=set(other.mutual)) == other != CODE
    assert_array_equal(pcm_rtl.Code(n=16, k=8, blocks=1, reliability_order=range(16)).info, range(8, 16))

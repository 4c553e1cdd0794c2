"""Bad input from Python gives a clear error or the natural result."""

import numpy as np
import pytest
from support import refusal

import pcm_rtl

CODE = pcm_rtl.Code(n=32)
DECODER = pcm_rtl.Decoder(CODE, arch="lli")
BITS, LLRS = CODE.payload_bits, CODE.frame_bits


@pytest.mark.parametrize("shape", [(), (0,), (7,), (2 * LLRS,), (3, 7), (LLRS, 3), (2, 2, LLRS), (0, 7)], ids=str)
def test_a_wrong_shape_is_named(shape: tuple[int, ...]) -> None:
    for function in (CODE.encode, DECODER.decode, lambda array: CODE.channel(array, 3)):
        with pytest.raises(pcm_rtl.InputError, match="the shape must be") as caught:
            function(np.zeros(shape))
        assert f"but it is {shape}" in str(caught.value)


def test_an_empty_batch_gives_an_empty_result() -> None:
    llrs = CODE.channel(CODE.encode(np.zeros((0, BITS), int)), 3)
    result = DECODER.decode(CODE.quantise(llrs))
    assert (llrs.shape, result.payload.shape, result.status.shape) == ((0, LLRS), (0, BITS), (0,))


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64])
def test_a_nan_is_located(kind: type) -> None:
    llrs = np.ones((300, LLRS), kind)
    llrs[200, 9] = np.nan
    with pytest.raises(ValueError, match="LLR 9 of frame 200 is NaN"):
        DECODER.decode(llrs)
    with pytest.raises(ValueError, match="LLR 9 is NaN"):
        CODE.quantise(llrs[200])
    with pytest.warns(pcm_rtl.InputWarning):
        assert DECODER.decode(llrs[:200]).good.all()


@pytest.mark.parametrize("value", [np.uint8(2), np.int8(-1), 256, 257, 0.5, np.nan], ids=repr)
def test_a_bit_that_is_not_0_or_1_is_located(value: float) -> None:
    bits = np.zeros((4, BITS), np.asarray(value).dtype)
    bits[2, 5] = value
    with pytest.raises(ValueError, match="must be 0 or 1, but bit 5 of frame 2 is not"):
        CODE.encode(bits)


@pytest.mark.parametrize("llrs", [None, "0110", [[1.0], [1.0, 2.0]], np.ma.masked_all(LLRS)], ids=repr)
def test_what_is_no_array_of_numbers_is_refused(llrs: object) -> None:
    for function in (CODE.encode, CODE.quantise, DECODER.decode):
        with pytest.raises(pcm_rtl.InputError):
            function(llrs)


@pytest.mark.parametrize(("kind", "advice"), [(np.uint8, "int8"), (bool, "hard bits"), (complex, ".real")])
def test_llrs_need_a_sign(kind: type, advice: str) -> None:
    with pytest.raises(pcm_rtl.InputError, match=advice):
        DECODER.decode(np.zeros(LLRS, kind))


def test_an_unknown_keyword_is_named_with_the_nearest() -> None:
    for function in (pcm_rtl.generate, pcm_rtl.cosim, pcm_rtl.synth, pcm_rtl.simulate, pcm_rtl.Decoder):
        with pytest.raises(ValueError, match="no keyword 'llr_bit'; did you mean 'llr_bits'"):
            function(CODE, llr_bit=None)
    with pytest.raises(TypeError, match=r"Code\(\) has no keyword 'json'; it has config, .*payload, coded, .*n, k"):
        pcm_rtl.Code(json=True)


@pytest.mark.parametrize(
    "keywords",
    [
        {"n": 300},
        {"n": -1},
        {"n": 10**30},
        {"n": 2.5},
        {"crc": "crc99"},
        {"sharing": "--help"},
        {"design_snr": np.nan},
        {"config": "missing.toml"},
        {"list": 4},
        {"arch": "lli", "decoder": "sc"},
        {"arch": "lli", "blocks": 3},
        {"threads": 0},
        {"ebn0": 1000},
        {"max_frames": 0},
    ],
    ids=str,
)
def test_an_error_has_the_programs_text(keywords: dict[str, object]) -> None:
    with pytest.raises(pcm_rtl.Error) as caught:
        pcm_rtl.simulate(**keywords)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in keywords.items()]
    assert str(caught.value) == refusal("sim", *flags)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"n": True}, "not True or False"),
        ({"resume": 1}, "is True or False"),
        ({"n": [16, 32]}, "not a list"),
        ({"frozen": np.arange(8)}, "info_set takes"),
        ({"info_set": [1, -2]}, "info_set lists positions"),
        ({"info_set": np.ones(256, bool)}, "not bool"),
        ({"n": object()}, "not object"),
        ({"ebn0": []}, "--ebn0"),
        ({"out": "a\0.json"}, "cannot"),
        ({"code": "pcm.toml"}, "Code.from_config"),
        ({"code": CODE, "config": "pcm.toml"}, "drop one"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_value_of_the_wrong_kind_is_explained(keywords: dict[str, object], words: str) -> None:
    with pytest.raises(pcm_rtl.Error, match=words):
        pcm_rtl.simulate(**keywords)


def test_files_and_tools_have_their_own_errors(monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(OSError, match="missing.toml"):
        pcm_rtl.Code.from_config("missing.toml")
    monkeypatch.setenv("PCM_RTL_VERILATOR", "no-such-verilator")
    with pytest.raises(pcm_rtl.ToolError, match="no-such-verilator"):
        pcm_rtl.cosim(CODE, arch="lli")

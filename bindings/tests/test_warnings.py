"""LLRs that the command warns of get a warning in Python too, and a 5G code has its core's word lengths."""

import numpy as np
import pytest
from support import PROGRAM, run

import pcm_rtl

CODES = {"uci": {"nr": "uci", "payload": 32, "coded": 108}, "bch": {"nr": "bch"}, "pcm": {}}
# What to make of coded bits and of noise, the decoder's options, and words of the warning.
MISTAKES = {
    "unsigned arithmetic": (lambda coded, noise: 1 - 2 * coded + noise, {}, "one sign"),
    "the same in more noise": (lambda coded, noise: 1 - 2 * coded + 3 * noise, {}, "one sign"),
    "hard bits": (lambda coded, _: coded.astype(float), {}, "hard bits"),
    "hard bits as int8": (lambda coded, _: coded.view(np.int8), {}, "hard bits"),
    "bytes without a sign": (lambda coded, noise: np.round(8 - 16.0 * coded + noise) % 256, {}, "two's complement"),
    "zeros": (lambda coded, _: 0.0 * coded, {}, "are zero"),
    "a frame of zeros": (
        lambda coded, noise: (1.0 - 2.0 * coded + noise) * [[1], [0], [1]],
        {},
        "no signal in frame 1",
    ),
    "too small": (lambda coded, _: 0.01 - 0.02 * coded, {"arithmetic": "fixed"}, "round to zero"),
    "too large": (lambda coded, noise: 100.0 - 200.0 * coded + noise, {"arithmetic": "fixed"}, "clip"),
    "scaled twice": (lambda coded, _: 3.0 - 6.0 * coded, {"arithmetic": "fixed"}, "whole numbers"),
    "scaled, in box-plus": (lambda coded, _: 3 - 6 * coded.astype("i1"), {"kernel": "exact"}, "true LLRs"),
}


@pytest.mark.parametrize("kind", CODES)
@pytest.mark.parametrize("mistake", MISTAKES)
def test_python_warns_where_the_command_does(kind: str, mistake: str) -> None:
    code, rng = pcm_rtl.Code(**CODES[kind]), np.random.default_rng(0)
    spoil, decoder, words = MISTAKES[mistake]
    coded = code.encode(rng.integers(0, 2, (3, code.payload_bits)))
    llrs = spoil(coded, rng.normal(0, 0.3, coded.shape))
    np.save("llrs.npy", llrs)
    flags = [f"--{name}={value}" for name, value in (CODES[kind] | decoder).items()]
    assert words in run(PROGRAM, "decode", "llrs.npy", "-o", "out.npy", *flags, check=False).stderr
    with pytest.warns(pcm_rtl.InputWarning, match=words):
        pcm_rtl.Decoder(code, **decoder).decode(llrs)


def test_quantise_and_generate_warn_too() -> None:
    code = pcm_rtl.Code()
    with pytest.warns(pcm_rtl.InputWarning, match="round to zero"):
        code.quantise(0.01 - 0.02 * code.encode([1, 0] * 116))
    with pytest.warns(pcm_rtl.InputWarning, match="to floating point") as told:
        report = pcm_rtl.generate(arch="lli", n=16, llr_scale=50)
    assert report.warnings == [str(told[0].message)]


def test_a_5g_code_quantises_for_its_core() -> None:
    code = pcm_rtl.Code(nr="dci", payload=39, coded=216)
    llrs = code.channel(code.encode(np.random.default_rng(0).integers(0, 2, (200, 39))), ebn0=2.5)
    core = pcm_rtl.Decoder(code, arch="nr")
    assert (core.decode(llrs).payload == core.decode(code.quantise(llrs)).payload).all()
    assert code.quantise([1.0, -100.0]).tolist() == [3, -31]

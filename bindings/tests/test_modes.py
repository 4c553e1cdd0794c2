"""Frames of any length, and cores with modes, from Python and from C."""

import ctypes
import os

import numpy as np
import pytest
from support import C_LIBRARY

import pcm_rtl

SLOTS = [(20, 100), (60, 100)]


@pytest.fixture
def codes() -> list[pcm_rtl.Code]:
    codes = [pcm_rtl.Code(payload=payload, coded=coded) for payload, coded in SLOTS]
    codes[1].save("fast.toml")
    report = pcm_rtl.generate(mode=[codes[0], "fast.toml"], arch="list", list=2, id_bits=4, out="core")
    assert [(mode["payload_bits"], mode["coded"]) for mode in report.modes] == SLOTS
    return codes


def test_each_mode_of_a_core_is_the_code_that_went_in(codes: list[pcm_rtl.Code]) -> None:
    for number, code in enumerate(codes):
        stored = pcm_rtl.Code.from_config("core/pcm.toml", use_mode=number)
        assert stored.to_dict() | {"arch": None} == code.to_dict()
    with pytest.raises(pcm_rtl.InputError, match="--use-mode"):
        pcm_rtl.Code.from_config("core/pcm.toml")


def test_c_has_a_model_for_each_mode(codes: list[pcm_rtl.Code]) -> None:
    library = ctypes.CDLL(os.fspath(C_LIBRARY / "libpcm_rtl_c.so"))
    library.pcm_rtl_open.restype = library.pcm_rtl_with_word.restype = ctypes.c_void_p
    core = ctypes.c_void_p(library.pcm_rtl_open(b"core/pcm.toml"))
    assert library.pcm_rtl_with_word(core, ctypes.c_uint64(2)) is None
    for number, code in enumerate(codes):
        model = ctypes.c_void_p(library.pcm_rtl_with_word(core, ctypes.c_uint64(number)))
        llrs = np.random.default_rng(number).normal(0, 4, code.frame_bits)
        quantised, payload = np.zeros(code.frame_bits, np.int8), np.zeros(code.payload_bits, np.uint8)
        status, size = ctypes.c_uint16(), ctypes.c_size_t
        assert library.pcm_rtl_quantise(model, llrs.ctypes, quantised.ctypes, size(llrs.size)) == 0
        assert (quantised == code.quantise(llrs)).all()
        sizes = size(llrs.size), payload.ctypes, size(payload.size), ctypes.byref(status), size(1)
        assert library.pcm_rtl_decode(model, quantised.ctypes, *sizes) == 0
        expected = pcm_rtl.Decoder(code, arch="list", list=2).decode(quantised)
        assert (payload == expected.payload).all()
        assert status.value == expected.status

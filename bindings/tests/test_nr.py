"""The codes of 5G NR from Python, against the program."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import PROGRAM, decoded, refusal, run

import pcm_rtl


@pytest.mark.parametrize(
    "keywords",
    [
        {"nr": "bch"},
        {"nr": "dci", "payload": 40, "coded": 216, "rnti": 1},
        {"nr": "uci", "payload": 15, "coded": 35},
        {"nr": "uci", "payload": 401, "coded": 1101},
    ],
    ids=str,
)
def test_each_step_is_the_programs(keywords: dict[str, object]) -> None:
    code, flags = pcm_rtl.Code(**keywords), [f"--{name}={value}" for name, value in keywords.items()]
    sent = np.random.default_rng(3).integers(0, 2, (100, code.payload_bits), np.uint8)
    np.save("sent.npy", sent)
    run(PROGRAM, "encode", "sent.npy", "-o", "coded.npy", *flags)
    run(PROGRAM, "channel", "coded.npy", "-o", "llrs.npy", "--ebn0=1", *flags)
    llrs = code.channel(code.encode(sent), 1)
    assert_array_equal(llrs, np.load("llrs.npy"))

    result = pcm_rtl.Decoder(code).decode(llrs)
    payload, status = decoded(Path(), "llrs.npy", *flags)
    assert_array_equal(result.payload, payload)
    assert_array_equal(result.status, status)
    assert result.good.any() and not result.good.all()

    stated = pcm_rtl.Code(**keywords, llr_bits=5)
    for same, fixed in (code, pcm_rtl.Decoder(code, arch="nr")), (stated, pcm_rtl.Decoder(stated, arithmetic="fixed")):
        assert_array_equal(fixed.decode(same.quantise(llrs)).payload, fixed.decode(llrs).payload)
    code.save("pcm.toml")
    assert pcm_rtl.Code.from_config("pcm.toml") == pickle.loads(pickle.dumps(code)) == code


def test_simulate_takes_esn0() -> None:
    rates = pcm_rtl.simulate(pcm_rtl.Code(nr="uci", payload=20, coded=54), esn0=[-1, 1.5])
    assert list(rates.esn0) == [-1, 1.5] and rates.per[0] > rates.per[1] > 0


def test_a_size_that_is_not_allowed_has_the_programs_text() -> None:
    with pytest.raises(pcm_rtl.InputError) as caught:
        pcm_rtl.Code(nr="dci", payload=141, coded=432)
    assert str(caught.value) == refusal("code", "--nr=dci", "--payload=141", "--coded=432")
    assert pcm_rtl.Code(nr="dci", payload=9, coded=54, rnti=1) != pcm_rtl.Code(nr="dci", payload=9, coded=54)

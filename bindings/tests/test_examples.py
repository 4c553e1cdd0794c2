"""The examples in Python."""

import sys
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, architectures, run


def test_the_per_curve_is_drawn() -> None:
    run(sys.executable, ROOT / "examples/python/per_curve.py", "per.svg")
    assert "the list core" in Path("per.svg").read_text()


@pytest.mark.parametrize("arch", architectures())
def test_cocotb_exchanges_frames_with_every_architecture(arch: str, monkeypatch: pytest.MonkeyPatch) -> None:
    # cocotb would take itself to be run by pytest.
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    make = ["make", "-f", ROOT / "examples/cocotb/Makefile", "CORE=.", "NAME=my"]
    run(PROGRAM, "gen", "--arch", arch, "--list=2" if arch == "nr" else "--n=32", "--name=my", "--out=.")
    assert "PASS=1 FAIL=0" in run(*make).stdout
    if arch == "is":
        config = Path("pcm.toml")
        config.write_text(config.read_text().replace("crc_init = 0", "crc_init = 1"))
        assert "PASS=0 FAIL=1" in run(*make, check=False).stdout

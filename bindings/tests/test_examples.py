"""The examples in Python."""

import os
import sys
import tomllib
from pathlib import Path

import pytest
from support import PROGRAM, ROOT, run

CONFIGURATIONS = tomllib.loads((ROOT / "configurations.toml").read_text())


def test_the_per_curve_is_drawn() -> None:
    run(sys.executable, ROOT / "examples/python/per_curve.py", "per.svg")
    assert "the list core" in Path("per.svg").read_text()


def in_cocotb(*settings: str) -> str:
    # cocotb would take itself to be run by pytest.
    variables = {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}
    return run("make", "-f", ROOT / "examples/cocotb/Makefile", *settings, env=variables, check=False).stdout


def is_first_of_its_ports(entry: dict) -> bool:
    return entry.get("quick", False) and ("small" in entry or "--arch nr" in entry["options"])


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[] if is_first_of_its_ports(entry) else pytest.mark.long)
        for name, entry in CONFIGURATIONS.items()
    ],
)
def test_cocotb(name: str) -> None:
    entry = CONFIGURATIONS[name]
    run(PROGRAM, "gen", *entry["options"].split(), *entry.get("small", "").split(), "--out=.")
    core = tomllib.loads(Path("pcm.toml").read_text())["name"]
    assert "PASS=1 FAIL=0" in in_cocotb("CORE=.", f"NAME={core}", f"TOP={entry.get('top', 'decoder')}")


def test_cocotb_builds_each_core_anew_and_fails_a_wrong_one() -> None:
    # All are older than the first build, so their dates do not ask for another.
    cores = {"a": ("my", 16), "b": ("other", 16), "c": ("my", 32)}
    for folder, (name, n) in cores.items():
        run(PROGRAM, "gen", "--arch=is", f"--n={n}", f"--name={name}", f"--out={folder}")
    for folder, (name, _) in cores.items():
        assert "PASS=1 FAIL=0" in in_cocotb(f"CORE={folder}", f"NAME={name}")
    config = Path("a/pcm.toml")
    config.write_text(config.read_text().replace("crc_init = 0", "crc_init = 1"))
    assert "PASS=0 FAIL=1" in in_cocotb("CORE=a", "NAME=my")

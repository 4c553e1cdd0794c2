"""Programs that were written against a release print what they did then."""

import sys
import tarfile
from pathlib import Path

import pytest
from support import C_LIBRARY, LINK, ROOT, built_bench, run

RELEASE = ROOT / "tests/fixtures/release-0.2.0"
PROGRAMS = RELEASE / "programs"


@pytest.fixture(autouse=True)
def released_files(in_an_empty_folder: None) -> None:
    with tarfile.open(RELEASE / "files.tar.gz") as archive:
        archive.extractall(filter="data")


def printed_then(program: str) -> list[str]:
    return (PROGRAMS / f"{program}.txt").read_text().splitlines()


def test_python() -> None:
    assert run(sys.executable, PROGRAMS / "program.py").stdout.splitlines() == printed_then("program.py")


@pytest.mark.parametrize("header", [".", C_LIBRARY], ids=["released header", "new header"])
def test_c(header: Path) -> None:
    run("cc", "-std=c99", "-Wall", "-Werror", f"-I{header}", PROGRAMS / "program.c", *LINK, "-o", "program")
    assert run("./program").stdout.splitlines() == printed_then("program.c")


@pytest.mark.parametrize("package", [Path(), C_LIBRARY], ids=["released package", "new package"])
def test_dpi(package: Path) -> None:
    bench = built_bench(Path.cwd(), package / "pcm_rtl_pkg.sv", PROGRAMS / "program.sv", "-Wno-DECLFILENAME")
    expected = printed_then("program.sv")
    assert run(bench).stdout.splitlines()[: len(expected)] == expected

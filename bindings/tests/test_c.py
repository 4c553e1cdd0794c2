"""The C library and the DPI package against the program."""

import os
import resource
from pathlib import Path

import pyslang
import pytest
from support import C_LIBRARY, LINK, NR_WORD, PROGRAM, ROOT, Reference, built_bench, digits, run

HERE = Path(__file__).parent
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", f"-I{C_LIBRARY}"]


@pytest.fixture(scope="module")
def c_example(tmp_path_factory: pytest.TempPathFactory) -> Path:
    program = tmp_path_factory.mktemp("c") / "decode"
    run("cc", "-std=c99", *STRICT, ROOT / "examples/c/decode.c", *LINK, "-o", program)
    return program


@pytest.fixture(scope="module")
def dpi_bench(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return built_bench(tmp_path_factory.mktemp("dpi"), C_LIBRARY / "pcm_rtl_pkg.sv", HERE / "replay.sv")


def test_c_decodes_as_the_program_does(reference: Reference, c_example: Path) -> None:
    with (reference.folder / "llrs.i8").open("rb") as llrs:
        lines = run(c_example, reference.config, stdin=llrs).stdout.splitlines()
    assert [line.rpartition(" ")[0] for line in lines] == reference.lines()
    assert [line.endswith("good") for line in lines] == list(reference.status & 1)


@pytest.mark.parametrize("compiler", [["cc", "-std=c99"], ["c++", "-x", "c++"]], ids=["c", "c++"])
def test_c_survives_bad_input(lli: Reference, compiler: list[str]) -> None:
    run(PROGRAM, "code", "--export=config", "--out=no-core.toml")
    Path("nr.toml").write_text('nr = "bch"')
    Path("downlink.toml").write_text('arch = "nr"\nlinks = ["bch", "dci"]')
    Path("broken.toml").write_text("n = 300")
    run(*compiler, *STRICT, HERE / "bad_input.c", *LINK, "-o", "bad_input")
    assert run("./bad_input", lli.config).stdout == "PASS\n"


def test_dpi_encodes_and_decodes_as_the_program_does(reference: Reference, dpi_bench: Path) -> None:
    rows = [[*bits, *llrs] for bits, llrs in zip(reference.sent, reference.llrs.astype(float), strict=True)]
    Path("frames.txt").write_text("\n".join(" ".join(str(value) for value in row) for row in rows))
    model = [f"+config={reference.config}"]
    if reference.arch == "nr":
        model = [f"+config={reference.folder / 'pcm.toml'}", f"+word={NR_WORD:x}"]
    printed = run(dpi_bench, *model, f"+frames={len(rows)}").stdout.splitlines()
    assert printed[1 : 2 * len(rows) : 2] == reference.lines()
    assert printed[: 2 * len(rows) : 2] == [digits(bits) for bits in reference.coded]


def test_dpi_survives_bad_input(lli: Reference, dpi_bench: Path) -> None:
    Path("long.toml").write_text("n = 16384")
    assert run(dpi_bench, f"+config={lli.config}").stdout.splitlines()[:12] == [
        "0 cannot read missing.toml: No such file or directory (os error 2)",
        "0 a frame has 512 LLRs, but 0 were given",
        "0 a frame has 232 payload bits, but 3 were given",
        "0 model is a null pointer",
        "0 model is a null pointer",
        "0 LLR 0 is NaN; use 0 for a bit that was not received",
        "0 pcm_rtl_pkg takes frames of up to 16385 coded bits",
        "0 only a core of --arch nr or with modes takes a configuration word",
        "0 a frame has 232 payload bits, but 0 were given",
        "0 cannot read missing.toml: No such file or directory (os error 2)",
        "0 a frame has 232 payload bits, but 0 were given",
        "0 model is a null pointer",
    ]


def test_the_header_goes_with_the_one_that_verilator_writes(dpi_bench: Path) -> None:
    Path("both.cpp").write_text('#include "Vpcm_rtl_pkg__Dpi.h"\n#include "pcm_rtl.h"\n')
    home = run(os.environ.get("PCM_RTL_VERILATOR", "verilator"), "--getenv", "VERILATOR_ROOT").stdout.strip()
    run("c++", "-fsyntax-only", f"-I{C_LIBRARY}", f"-I{dpi_bench.parent}", f"-I{home}/include/vltstd", "both.cpp")


def test_the_example_scoreboard_passes_a_core_and_fails_another_code() -> None:
    run(PROGRAM, "gen", "--arch=lli", "--n=32", "--lanes=4", "--out-bytes=2", "--name=my", "--out=core")
    printed = run("make", "-f", ROOT / "examples/dpi/Makefile", f"LIBRARY={C_LIBRARY}").stdout
    assert "PASS: 100 frames match the model" in printed and "and 0 of them" not in printed

    Path("other.toml").write_text(Path("core/pcm.toml").read_text().replace("crc_init = 0", "crc_init = 1"))
    # Verilator ends a $fatal with abort().
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    failed = run("obj_dir/bench", "+config=other.toml", check=False)
    assert failed.returncode != 0 and "FAIL: frame 0" in failed.stdout


def test_a_second_compiler_accepts_the_package_and_the_scoreboard() -> None:
    compilation = pyslang.ast.Compilation()
    for path in (C_LIBRARY / "pcm_rtl_pkg.sv", ROOT / "examples/dpi/scoreboard.sv"):
        compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromFile(str(path)))
    errors = [found for found in compilation.getAllDiagnostics() if found.isError()]
    assert not errors, pyslang.DiagnosticEngine.reportAll(compilation.sourceManager, errors)

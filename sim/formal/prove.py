#!/usr/bin/env python3
"""Proves properties of the Verilog that `pcm-rtl gen` writes, and checks that each proof fails on its seeded faults.

Needs `yosys` and the `yosys-abc` that comes with it, and `cadical` for some proofs.
Exit status: 0 all is well, 1 a proof failed or missed a fault, 2 a tool failed.
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from catalogue import PROOFS
from proof import CRCS, Case, Engine, Fault, Proof

HERE = Path(__file__).resolve().parent
HELPERS = ["one_frame.sv", "signed_zero_nodes.sv", "stream_partner.sv", "decoder_streams.sv"]
FLATTEN = "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; proc; flatten"
# A harness's wires that stand for the signals of the same names in an instance below it. `__` is a dot.
PROBES = re.compile(r'\(\* probe = "(\S+)" \*\) +wire (?:\[.*\])?(.*);')
# A harness's signal that takes the place of a register below it.
STAND_INS = re.compile(r'\(\* replaces = "(\S+)" \*\).* (\w+);')
# What no assertion depends on goes first, since it can take minutes to map.
# An unknown or undriven value becomes a free input, so that no proof can lean on it.
PREPARE = (
    "delete -output; setattr -unset keep; opt_clean; "
    "memory -nomap; memory_map; async2sync; opt_clean; setundef -undriven -anyseq; opt -keepdc -fast"
)
TO_AIGER = (
    "techmap; opt -keepdc -fast; setundef -anyseq; dffunmap; aigmap; opt_clean; write_aiger -I -B -zinit model.aig"
)


class ToolError(Exception):
    pass


def run(folder: Path, *command: str, statuses: tuple[int, ...] = (0,)) -> str:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    except OSError as error:
        raise ToolError(f"cannot start {command[0]}: {error}") from error
    if done.returncode not in statuses:
        raise ToolError(f"{command[0]} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def core_parameters(program: str, core: Path) -> dict[str, int]:
    """What a harness may want to know of a core, under the names of its parameters."""
    options = tomllib.loads((core / "pcm.toml").read_text())
    code = json.loads(run(core, program, "code", "--config", "pcm.toml", "--json"))
    width, polynomial = CRCS.get(code["crc"], code["crc"]).split(":")
    info, mutual, check = (sum(1 << place for place in code[key]) for key in ("info", "mutual", "crc_positions"))
    sent = code.get("sent") or range(code["n"])
    return {
        "N": code["n"],
        "BLOCKS": code["blocks"],
        "PAYLOAD": code["payload_bits"],
        "DIRECT": int(code["sharing"] == "direct"),
        "REVERSED": int(code["bit_order"] == "reversed"),
        "CRC_BITS": int(width),
        "POLYNOMIAL": int(polynomial, 16),
        "INIT": code["crc_init"],
        "INFO": info,
        "DATA": info & ~check,
        "MUTUAL": mutual,
        "SENT": len(sent),
        "SENT_PLACES": sum(place << 16 * index for index, place in enumerate(sent)),
        "SHORTENS": int(code.get("rate_matching") == "shortening"),
        "LANES": options["lanes"],
        "BYTES": options["out_bytes"],
    }


def elaboration(program: str, folder: Path, proof: Proof, case: Case) -> str:
    """Puts the cores and the harness in `folder`, and gives the Yosys commands that read them."""
    for index, options in enumerate(case.cores):
        run(folder, program, "gen", *shlex.split(options), "--out", f"core{index}")
    harness = (HERE / f"{proof.harness}.sv").read_text()
    declared = re.findall(r"(\w+) += ", harness[harness.index("\nmodule ") :].split("input ")[0])
    known = core_parameters(program, folder / "core0") if proof.of_the_code else {}
    parameters = {name: value for name, value in known.items() if name in declared} | case.parameters
    for source in HERE.glob("*.sv*"):
        shutil.copy(source, folder)
    sources = " ".join(str(path.relative_to(folder)) for path in sorted(folder.glob("core*/rtl/*.v")))
    settings = "".join(
        f" -chparam {name} {max(32, value.bit_length())}'{'sd' if value < 1 << 31 else 'd'}{value}"
        for name, value in parameters.items()
    )
    cuts = "".join(f"; select -assert-min 1 w:u_dut.{wire}; cutpoint w:u_dut.{wire}" for wire in proof.freed)
    probes = "".join(
        f"; connect -nomap -nounset -set {name} {instance}.{name.replace('__', '.')}"
        for instance, names in PROBES.findall(harness)
        for name in re.findall(r"\w+", names)
    )
    stand_ins = "".join(f"; connect -nomap -set {register} {name}" for register, name in STAND_INS.findall(harness))
    harnesses = " ".join(dict.fromkeys([*HELPERS, f"{proof.harness}.sv"]))
    return (
        f"read_verilog -defer {sources}; read_verilog -defer -formal -sv {harnesses}; "
        f"hierarchy -check -top {proof.harness}_proof{settings}; {FLATTEN}{stand_ins}{probes}{cuts}; {PREPARE}; "
        "select -assert-min 1 t:$assert"
    )


def seed(folder: Path, fault: Fault) -> None:
    path = folder / "core0" / "rtl" / f"{fault.module}.v"
    text = path.read_text()
    if fault.right not in text:
        raise ToolError(f"{path.name} no longer holds {fault.right!r}; give the proof another fault")
    path.write_text(text.replace(fault.right, fault.wrong, 1))


def refutation(folder: Path, reading: str, engine: Engine, case: Case) -> int | None:
    """The cycles from power-up within which an assertion fails, or None for a proof."""
    run(folder, "yosys", "-q", "-p", f"{reading}; {TO_AIGER}")
    unrolling = f"frames -i -F {case.parameters['DEPTH']};" if "DEPTH" in case.parameters else ""
    printed = run(folder, "yosys-abc", "-c", f"read_aiger model.aig; strash; {unrolling} orpos; {engine.value}")
    if engine in (Engine.PDR, Engine.INDUCTION):
        proved, refuted = "Property proved", "was asserted in frame"
    elif engine is Engine.REACH:
        proved, refuted = "proved unreachable", "was asserted in frame"
    elif engine is Engine.CADICAL:
        printed = run(folder, "cadical", "--unsat", "-n", "-q", "model.cnf", statuses=(10, 20))
        proved, refuted = "s UNSATISFIABLE", "s SATISFIABLE"
    else:
        proved, refuted = "\nUNSATISFIABLE", "\nSATISFIABLE"
    if (proved in printed) == (refuted in printed):
        raise ToolError(f"neither a proof nor a counterexample:\n{printed[-2000:]}")
    if proved in printed:
        return None
    frame = re.search(r"was asserted in frame (\d+)", printed)
    return int(frame[1]) + 1 if frame else case.parameters.get("DEPTH", 1)


def save_waveform(folder: Path, reading: str, cycles: int, target: Path) -> None:
    print(f"An assertion fails within {cycles} cycles. Looking for a waveform: {target}", file=sys.stderr)
    search = f"dffunmap; sat -seq {cycles} -prove-asserts -show-public -dump_vcd trace.vcd"
    run(folder, "yosys", "-q", "-p", f"{reading}; {search}")
    shutil.copy(folder / "trace.vcd", target)


def check(program: str, proof: Proof, case: Case, fault: Fault | None) -> bool:
    started = sum(os.times()[:4])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        reading = elaboration(program, folder, proof, case)
        if fault:
            seed(folder, fault)
        cycles = refutation(folder, reading, proof.engine, case)
        if cycles and not fault:
            save_waveform(folder, reading, cycles, Path(f"{proof.name}.vcd"))
    held = cycles is None
    if fault:
        verdict, subject = "MISSED" if held else "caught", f"{fault.right} -> {fault.wrong}"
    else:
        verdict = "proved" if held else "FAILED"
        settings = [f"{name}={value}" for name, value in case.parameters.items()]
        subject = " ".join([case.cores[0], *settings] if proof.of_the_code or not settings else settings)
    print(f"{verdict}  {sum(os.times()[:4]) - started:6.1f} s  {proof.name}: {subject}", flush=True)
    return held == (fault is None)


def main() -> int:
    names = [proof.name for proof in PROOFS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proofs", nargs="*", metavar="PROOF", help=f"all by default: {', '.join(names)}")
    parser.add_argument("--quick", action="store_true", help="only the first case and fault of the quick proofs")
    parser.add_argument("--list", action="store_true", help="print each proof's name and architectures, and run none")
    parser.add_argument("--pcm-rtl", default="pcm-rtl", metavar="PROGRAM", help="the generator")
    arguments = parser.parse_args()
    if unknown := set(arguments.proofs) - set(names):
        parser.error(f"there is no proof {min(unknown)!r}; choose from {', '.join(names)}")
    by_default = [proof for proof in PROOFS if proof.quick or not arguments.quick]
    chosen = [proof for proof in PROOFS if proof.name in arguments.proofs] or by_default
    if arguments.list:
        for proof in chosen:
            print(proof.name, ",".join(proof.architectures()))
        return 0
    program = os.path.abspath(shutil.which(arguments.pcm_rtl) or arguments.pcm_rtl)

    results = []
    limit = 1 if arguments.quick else None
    try:
        for proof in chosen:
            results += [check(program, proof, case, None) for case in proof.cases[:limit]]
            results += [check(program, proof, proof.cases[0], fault) for fault in proof.faults[:limit]]
    except ToolError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(f"{sum(results)} of {len(results)} checks passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

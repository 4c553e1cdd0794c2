#!/usr/bin/env python3
"""Runs every long check, one on each core. `make test-all` builds what it needs and calls this.

A check that has passed is not run again until a file that it depends on changes, so a run that was stopped goes on
from where it was. Each check has a log in the folder of the record.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
PROGRAM = TARGET / "release/pcm-rtl"
RECORD = TARGET / "test-all"
CONFIGURATIONS = tomllib.loads((ROOT / "configurations.toml").read_text())
# What every check depends on.
PRODUCT = ("Cargo.toml", "Cargo.lock", "build.rs", "askama.toml", "src", "rtl", "templates", "sim/*.cpp")
# But for these folders, which only the cores of some architectures use.
OWNERS = {"list": {"list", "nr"}, "adaptive": {"list"}, "nr": {"nr"}}
OWN_FOLDERS = ("rtl", "templates", "src/hdl")
TOOLS = (["verilator", "--version"], ["yosys", "-V"], ["iverilog", "-V"])
LINES_SHOWN = 30


@dataclass(frozen=True)
class Check:
    name: str
    command: tuple[str | Path, ...]
    # The files that it depends on beside the product's.
    sources: tuple[str, ...]
    # The configurations that it is about.
    subjects: frozenset[str]

    @property
    def log(self) -> Path:
        return RECORD / (re.sub(r"[^\w.-]+", "_", self.name) + ".log")

    @property
    def stamp(self) -> Path:
        return self.log.with_suffix(".passed")

    def state(self) -> str:
        """A hash of all that it depends on. A check that is about no one core depends on them all."""
        used = {architecture(name) for name in self.subjects or CONFIGURATIONS}
        others = [f":!{top}/{name}" for name, owners in OWNERS.items() if not owners & used for top in OWN_FOLDERS]
        entries = {name: CONFIGURATIONS[name] for name in sorted(self.subjects)}
        return digest((*self.sources, *others)) + hashlib.sha256(json.dumps(entries).encode()).hexdigest()

    def has_passed(self) -> bool:
        return self.stamp.is_file() and self.stamp.read_text() == self.state()

    def run(self) -> tuple[bool, float]:
        start, state = time.monotonic(), self.state()
        self.stamp.unlink(missing_ok=True)
        with self.log.open("w") as log:
            done = subprocess.run(self.command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=log, stderr=log, check=False)
        if done.returncode == 0:
            self.stamp.write_text(state)
        return done.returncode == 0, time.monotonic() - start


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


@cache
def digest(sources: tuple[str, ...]) -> str:
    listed = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", *PRODUCT, *sources)
    state = hashlib.sha256("".join(output_of(*tool) for tool in TOOLS).encode())
    for name in sorted(set(listed.split("\0"))):
        if (ROOT / name).is_file():
            state.update(name.encode() + hashlib.sha256((ROOT / name).read_bytes()).digest())
    return state.hexdigest()


def architecture(configuration: str) -> str:
    words: list[str] = CONFIGURATIONS[configuration]["options"].split()
    return words[words.index("--arch") + 1]


def of_architectures(architectures: list[str]) -> frozenset[str]:
    return frozenset(name for name in CONFIGURATIONS if architecture(name) in architectures)


def cargo_checks() -> list[Check]:
    built = output_of("cargo", "test", "--locked", "--release", "--no-run", "--test", "*", "--message-format=json")
    artifacts = [line for line in map(json.loads, built.splitlines()) if line.get("executable")]
    binaries = {artifact["target"]["name"]: artifact["executable"] for artifact in artifacts}

    def tests(binary: str, *filters: str) -> dict[str, tuple[str, ...]]:
        names = re.findall(r"(\S+): test$", output_of(binaries[binary], "--list", *filters), re.MULTILINE)
        return {name: (binaries[binary], "--include-ignored", "--nocapture", "--exact", name) for name in names}

    checks = []
    for name, command in tests("configurations").items():
        recorded = ("tests/data/area.json",) * ("area" in name or "recorded" in name)
        sources = ("tests/configurations", "tests/common", *recorded)
        checks.append(Check(name, command, sources, frozenset(name.split("::")[:1])))
    for name, command in tests("suite", "long::").items():
        sources = (f"tests/suite/long/{name.split('::')[1]}.rs", "tests/common", "examples/designs")
        checks.append(Check(name, command, sources, of_architectures(re.split(r"::|_and_", name))))
    return checks


def script_checks() -> list[Check]:
    checks, python = [], ROOT / ".tools/venv/bin/python"
    for name, configuration in CONFIGURATIONS.items():
        subject = frozenset([name])
        depths = [f"-by-{frames}" for frames in configuration.get("mutation", {}).get("interleave", ())]
        for depth in ["", *depths] if "mutation" in configuration else []:
            measure = (python, "sim/mutation/measure.py", PROGRAM, "--subject", name + depth, "--jobs", "1")
            command = (*measure, "--out", TARGET / "mutation" / (name + depth))
            checks.append(Check(f"{name}::mutation{depth}", command, ("sim/mutation",), subject))
        if configuration.get("mutation", {}).get("locate"):
            locate = (python, "sim/mutation/locate.py", PROGRAM, "--subject", name)
            checks.append(Check(f"{name}::locate", locate, ("sim/mutation",), subject))
        cocotb = (python, "-m", "pytest", f"bindings/tests/test_examples.py::test_cocotb[{name}]")
        checks.append(Check(f"{name}::cocotb", cocotb, ("bindings", "examples/cocotb"), subject))
    for line in output_of(python, "sim/formal/prove.py", "--list").splitlines():
        name, architectures = line.split()
        prove = (python, "sim/formal/prove.py", "--pcm-rtl", PROGRAM, name)
        checks.append(Check(f"proof::{name}", prove, ("sim/formal",), of_architectures(architectures.split(","))))
    sources = ("scripts/test-install.sh", "bindings", "pyproject.toml")
    checks.append(Check("install", ("scripts/test-install.sh",), sources, frozenset()))
    lint = ("sh", "-c", '"$(scripts/tool-version.sh actionlint 1.7.12)/actionlint" examples/ci/github.yml .github/*/*')
    return [*checks, Check("actionlint", lint, ("examples/ci", ".github"), frozenset())]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--configuration", choices=CONFIGURATIONS, help="only the checks of this one")
    parser.add_argument("--only", default="", metavar="REGEX", help="only the checks whose names match")
    parser.add_argument("--again", action="store_true", help="also run the checks that have passed")
    parser.add_argument("--list", action="store_true", help="show the checks and their state, and run none")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()

    checks = [check for check in script_checks() + cargo_checks() if re.search(arguments.only, check.name)]
    checks = [check for check in checks if arguments.configuration in (None, *check.subjects)]
    if not checks:
        parser.error("no check is chosen")
    due = [check for check in checks if arguments.again or not check.has_passed()]
    if arguments.list:
        print("".join(f"{'due   ' if check in due else 'passed'}  {check.name}\n" for check in checks), end="")
        return 0

    RECORD.mkdir(parents=True, exist_ok=True)
    print(f"{len(checks) - len(due)} of {len(checks)} checks have passed already. Logs go to {RECORD}.", flush=True)
    failed = []
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        runs = {pool.submit(check.run): check for check in due}
        for number, run in enumerate(as_completed(runs), 1):
            check, (has_passed, seconds) = runs[run], run.result()
            print(f"{'ok    ' if has_passed else 'FAILED'}  {number}/{len(due)}  {seconds:5.0f} s  {check.name}")
            if not has_passed:
                failed.append(check.name)
                print(*check.log.read_text(errors="replace").splitlines()[-LINES_SHOWN:], sep="\n")
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("Stopped. The same command goes on from here.")
        return 130
    finally:
        pool.shutdown(cancel_futures=True)
    for name in failed:
        print(f"FAILED  {name}")
    print(f"{len(checks) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

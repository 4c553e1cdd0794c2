"""Finds out which mutants `pcm-rtl cosim --regress` fails on.

The regression runs once on the RTL, and its pins are recorded. replay.cpp then finds the first job in which each
mutant's outputs differ. That only says where to look: a mutant is killed if `cosim` fails on it in that job. A job
starts from power-up and depends on no other, so it is the same alone as in the whole run.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netlist
from cores import Core
from tools import HARNESS, make_if_stale, output_of

# The outputs that mean nothing without m_axis_tvalid.
BEAT = ("m_axis_tdata", "m_axis_tkeep", "m_axis_tlast", "m_axis_tuser", "m_axis_tid")
# One lane of replay.cpp is the original's.
MOST_MUTANTS = 511
UNREACHED = "unreached"


@dataclass(frozen=True, order=True)
class Difference:
    job: int
    cycle: int


@dataclass(frozen=True)
class Failure:
    kind: str
    text: str


class Regression:
    def __init__(self, pcm_rtl: Path, core: Core, programs: Path, options: tuple[str, ...] = ()) -> None:
        self.pcm_rtl, self.core, self.folder, self.programs = pcm_rtl, core, core.folder, programs
        self.options = options
        self.ports = netlist.convert(self.folder / "mutated.json", self.folder / "netlist.bin")
        causes: list[str | Path] = [pcm_rtl, HARNESS / "stand_in.cpp", *options, *self.write_stand_in()]
        make_if_stale(self.folder / "scenarios.json", causes, self.record)
        # The key and the scenario of each job.
        self.jobs: list[tuple[str, str]] = json.loads((self.folder / "scenarios.json").read_text())

    def write_stand_in(self) -> list[Path]:
        """Makes a copy of the core's folder in which stand_in.v is the top. Gives its sources."""
        copy, top = self.folder / "stand_in", self.core.top
        shutil.rmtree(copy, ignore_errors=True)
        # The scripts would build another design, which `cosim` refuses.
        shutil.copytree(self.folder / "core", copy, ignore=shutil.ignore_patterns("syn", "*.core"))
        sources = [copy / source.relative_to("core") for source in self.core.sources]
        for source in sources:
            source.write_text(re.sub(rf"\bmodule {top}\b", "module original", source.read_text()))

        inputs, outputs = self.ports.inputs, self.ports.outputs
        if sum(outputs.values()) > 64:
            sys.exit(f"{self.core.subject.name} has more than 64 output bits; give it --out-bytes 1")
        ports = [f"input wire [{width - 1}:0] {name}" for name, width in inputs.items()]
        ports += [f"output wire [{width - 1}:0] {name}" for name, width in outputs.items()]
        connections, lowest = [f".{name}({name})" for name in inputs], 0
        for name, width in outputs.items():
            connections.append(f".{name}(of_rtl[{lowest} +: {width}])")
            lowest += width
        macros = {
            "TOP": top,
            "PORTS": ", ".join(ports),
            "CONNECTIONS": ", ".join(connections),
            "INPUT_BITS": sum(inputs.values()),
            "INPUTS": "{" + ", ".join(reversed(inputs)) + "}",
            "OUTPUTS": "{" + ", ".join(reversed(outputs)) + "}",
        }
        defines = "".join(f"`define {name} {text}\n" for name, text in macros.items())
        (copy / "stand_in.v").write_text(defines + (HARNESS / "stand_in.v").read_text())
        with (copy / f"{top}.f").open("a") as listed:
            listed.write("stand_in.v\n")
        return [*sources, copy / "stand_in.v"]

    def cosim(self, task: str, *options: str) -> Any:  # noqa: ANN401
        """What it prints, as JSON. stand_in.cpp lists the tasks."""
        command = ["cosim", "--rtl", "stand_in", "--regress", "--threads", "1", "--json"]
        command += ["--no-waveform", "--no-locate"]
        # The loader splits its list of libraries at spaces, which the folders above this one may have.
        library = os.path.relpath(self.programs / "stand_in.so", self.folder)
        run = subprocess.run(
            [self.pcm_rtl, *command, *self.options, *options],
            cwd=self.folder,
            env=os.environ | {"STAND_IN": task, "LD_PRELOAD": library},
            capture_output=True,
            text=True,
            check=False,
        )
        return json.loads(run.stdout) if run.returncode in (0, 1) and run.stdout else sys.exit(run.stderr)

    def record(self) -> None:
        report = self.cosim("record")
        if failure := failure_in(report):
            sys.exit(f"{self.core.subject.name} fails without a mutation: {failure.text}")
        # A scenario that does not use this top prints its report, and no key.
        names = [point["scenario"] for point in report["points"]]
        starts = {str(self.cosim("name", "--scenario", name)): name for name in names}
        jobs, scenario = [], ""
        for key in (self.folder / "jobs.txt").read_text().split()[::2]:
            scenario = starts.get(key, scenario)
            jobs.append((key, scenario))
        (self.folder / "scenarios.json").write_text(json.dumps(jobs))

    def differences(self, mutants: Iterable[int]) -> dict[int, Difference]:
        """The regression passes each mutant that is not among these, since it sees the same as of the RTL."""
        masks = self.ports.output_mask(["m_axis_tvalid"]), self.ports.output_mask(BEAT)
        printed = output_of(self.folder, self.programs / "replay", *map(str, [*masks, *mutants]))
        rows = (map(int, line.split()) for line in printed.splitlines())
        found = {mutant: Difference(job, cycle) for mutant, job, cycle in rows}
        if 0 in found:
            sys.exit(f"{self.core.subject.name}: the gates differ from the RTL without a mutation, at {found[0]}")
        return found

    def failure(self, mutant: int, difference: Difference) -> Failure | None:
        key, scenario = self.jobs[difference.job]
        failure = failure_in(self.cosim(f"job {mutant} {key}", "--scenario", scenario))
        # Gates cannot end a simulation, so that was stand_in.v in the next job.
        if failure and failure.kind not in ("stopped", UNREACHED):
            return failure
        # `cosim` allows some differences, such as the cycle of a beat after a pause. A later job may not.
        return failure_in(self.cosim(f"onwards {mutant} {key}"))


def failure_in(report: dict[str, Any]) -> Failure | None:
    if report["passed"]:
        return None
    failure = report["failure"] or {"kind": UNREACHED, "message": "a situation was not reached"}
    return Failure(failure["kind"], f"{report['points'][-1]['scenario']}: {failure['message']}")

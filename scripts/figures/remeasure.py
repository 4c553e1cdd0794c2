#!/usr/bin/env python3
"""Measures the rows of a record in docs/figures/ again. To add a core, add a row with its options.

`synth` keeps its results, so only cores whose Verilog has changed take time.
"""

import argparse
import json
import math
import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

import records
from records import FOLDER, ROOT, YOSYSES, Row

SEEDS = 3
TARGET_FER = 1e-4
STEP_DB = 0.25
LIMITS = ("--min-errors", "400", "--max-frames", "8e6")


class Program:
    def __init__(self, path: str, scratch: Path) -> None:
        self.path, self.scratch = path, scratch
        # The result file of each curve that is drawn, and its label.
        self.curves: list[tuple[Path, str]] = []

    def run(self, *words: str | Path, yosys: str | None = None) -> str:
        variables = dict(os.environ)
        if yosys:
            variables["PCM_RTL_YOSYS"] = output_of(ROOT / "scripts/tool-version.sh", "yosys", yosys).strip() + "/yosys"
        return output_of(self.path, *words, env=variables)

    def synth(self, row: Row, yosys: str, *flags: str) -> Any:  # noqa: ANN401
        return json.loads(self.run("synth", "--json", "--arch", *row["options"].split(), *flags, yosys=yosys))

    def route(self, row: Row, seeds: int) -> Any:  # noqa: ANN401
        """With the default router, unless the row names another in a column `router`."""
        router = row.get("router") or "router1"
        return self.synth(row, YOSYSES[0], "--target", "ecp5", "--router", router, "--seeds", str(seeds))


def output_of(*command: str | Path, env: dict[str, str] | None = None) -> str:
    return subprocess.run(command, env=env, stdout=subprocess.PIPE, text=True, check=True).stdout


def span(ends: dict[str, int] | None) -> str:
    return " to ".join(dict.fromkeys(map(str, ends.values()))) if ends else ""


def areas(program: Program, row: Row) -> Row:
    """The newest Yosys is left out where the row has a dash for it."""
    found = {yosys: program.synth(row, yosys) for yosys in YOSYSES if row[f"luts {yosys}"] != "-"}
    oldest = found[YOSYSES[0]]
    luts = {f"luts {yosys}": str(area["luts"]) for yosys, area in found.items()}
    cycles = {key: span(oldest.get(f"{key}_cycles")) for key in ("interval", "latency")}
    return luts | cycles | {key: str(oldest.get(key, "")) for key in ("ffs", "bram_kbits", "frame_bits")}


def clocks(program: Program, row: Row) -> Row:
    routed = program.route(row, SEEDS)
    return {
        "release": program.run("--version").split()[1],
        "part": routed["part"],
        "placements": str(len(routed["placements"])),
        "mhz": f"{routed['fmax_mhz']:.1f}",
    }


def links(program: Program, row: Row) -> Row:
    """A core with rate matching or modes, beside its base without them. A dash for the clock leaves out the routing."""
    found = {}
    for prefix, core in (("", row), ("base ", {"options": row["base"]})):
        found[f"{prefix}luts"] = str(program.synth(core, YOSYSES[0])["luts"])
        if row["mhz"] != "-":
            routed = program.route(core, 1)
            found[f"{prefix}mhz"] = f"{routed['fmax_mhz']:.1f}"
    return found


def error_rates(program: Program, row: Row) -> Row:
    """Follows the curve down to the target, and interpolates on a log scale between its last two points."""
    results = program.scratch / (re.sub(r"\W", "_", row["options"]) + ".json")
    for step in count(1):
        points = f"1:{1 + step * STEP_DB}:{STEP_DB}"
        sim = ("sim", "--json", "--arch", *row["options"].split(), "--ebn0", points, *LIMITS)
        *_, above, below = json.loads(program.run(*sim, "--resume", "-o", results))["points"]
        if below["fer"] < TARGET_FER:
            break
    if row["label"]:
        program.curves.append((results, row["label"]))
    share = math.log(above["fer"] / TARGET_FER) / math.log(above["fer"] / below["fer"])
    return {"ebn0": f"{above['ebn0'] + share * STEP_DB:.2f}"}


def adaptive(program: Program, row: Row) -> Row:
    """Under `wait`, but for the skips."""
    core = ("sim", "--json", "--arch", "list", "--adaptive", "--list", row["list"], "--ebn0", row["ebn0"])
    counts = program.scratch / f"{row['list']} {row['ebn0']}.json"
    sim = (*core, "--min-errors", "0", "--max-frames", "1e6", "--resume", "-o", counts)
    waits, skips = (json.loads(program.run(*sim, "--when-full", policy))["points"][0] for policy in ("wait", "skip"))
    return {
        "listed": f"{waits['retry_rate']:.4f}",
        "cycles": f"{waits['cycles_per_frame']:.1f}",
        "latency": str(waits["latency_p99"]),
        "skipped": f"{skips['skipped_share']:.2g}",
        "undetected": str(waits["undetected"]),
    }


MEASURES: dict[str, Callable[[Program, Row], Row]] = {
    kind.__name__: kind for kind in (areas, clocks, links, error_rates, adaptive)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="a release build of pcm-rtl")
    parser.add_argument("record", choices=MEASURES)
    parser.add_argument("--only", default="", metavar="REGEX", help="only the rows whose options match")
    arguments = parser.parse_args()
    rows = records.read(arguments.record)
    with tempfile.TemporaryDirectory() as scratch:
        program = Program(arguments.program, Path(scratch))
        for row in rows:
            if re.search(arguments.only, row.get("options", "")):
                row |= MEASURES[arguments.record](program, row)
                print(*row.values(), sep="  ", flush=True)
                records.write(arguments.record, rows)
        if program.curves and not arguments.only:
            files, labels = zip(*program.curves, strict=True)
            named = [word for label in labels for word in ("--label", label)]
            program.run("plot", *files, *named, "--metric", "fer", "-o", FOLDER / "cores.svg")


if __name__ == "__main__":
    main()

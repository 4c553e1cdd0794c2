#!/usr/bin/env python3
"""Remakes the tables of area and clock rate in docs/ with `pcm-rtl synth`.

A table stands between `<!-- table NAME -->` and `<!-- end -->`. `synth` keeps its results, so only cores
whose Verilog has changed are run again. Yosys is the oldest version in docs/tools.md, unless a column names another.
A clock rate is the median of three placements.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent.parent / "docs"
TABLE = re.compile(r"(<!-- table (\w+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)
WIDTHS = {"5/6": "--llr-bits 5 --internal-bits 6", "4/4": "--llr-bits 4 --internal-bits 4"}
NARROW = WIDTHS["4/4"]
YOSYSES = re.findall(r"^\| Yosys \| (.*?) \|", (DOCS / "tools.md").read_text("utf-8"), re.MULTILINE)[0].split(", ")
NOT_RUN, NOT_ROUTED = "not run", "not routed"
SEEDS = (1, 2, 3)
LUT_HEADS = [f"LUTs, Yosys {version}" for version in YOSYSES]
# The largest pipeline that nextpnr's default router finishes.
ROUTED_UNROLLED = f"unrolled --n 64 {NARROW}"
# From the paper's table of synthesis results: the LUTs, and the other columns.
PAPER = {
    "is": ("4,302", ["4,629", "0", "105.3", "Zynq-7000", "2.44 to 2.95", "83 to 100"]),
    "lli": ("4,781", ["15,381", "0", "104.7", "Zynq-7000", "1.23 to 1.82", "166 to 201"]),
}

Result = dict[str, Any]
Rows = list[list[str]]


@cache
def yosys_program(version: str) -> str:
    command = [str(DOCS.parent / "scripts" / "tool-version.sh"), "yosys", version]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip() + "/yosys"


@dataclass
class Synth:
    program: str
    cached_only: bool
    tools: set[str] = field(default_factory=set)

    def run(self, options: str, yosys: str = YOSYSES[0]) -> Result | None:
        """None for a run that is not in the cache and may not be made."""
        command = [self.program, "synth", "--json", *options.split()] + ["--cached-only"] * self.cached_only
        print(options, file=sys.stderr)
        variables = os.environ | {"PCM_RTL_YOSYS": yosys_program(yosys)}
        done = subprocess.run(command, env=variables, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            if "not in the cache" in done.stderr:
                return None
            sys.exit(done.stderr)
        result: Result = json.loads(done.stdout)
        self.tools.add(f"Yosys {yosys} for {result['target']}, with `{result['yosys_flags']}`")
        if "nextpnr" in result:
            self.tools.add(f"{result['nextpnr']}, aiming at {result['clock_mhz']:g} MHz")
        return result

    def area(self, options: str, yosys: str = YOSYSES[0]) -> Result | None:
        return self.run(f"{options} --target xc7", yosys)

    def routed(self, options: str) -> Result | None:
        """The placement with the median clock rate, and under `placements` how many there are."""
        part = " --part 85" * ("unrolled" in options)
        runs = [run for seed in SEEDS if (run := self.run(f"{options} --target ecp5{part} --seed {seed}"))]
        by_clock = {run["fmax_mhz"]: run for run in runs}
        rates = [run["fmax_mhz"] for run in runs]
        return by_clock[statistics.median_low(rates)] | {"placements": len(runs)} if runs else None


def span(ends: dict[str, float], digits: int = 0, factor: float = 1) -> str:
    low, high = (f"{ends[end] * factor:,.{digits}f}" for end in ("min", "max"))
    return low if low == high else f"{low} to {high}"


def counts(area: Result | None, *sums: str) -> list[str]:
    """Each of `sums` names the fields to add up, such as `luts+ffs`."""
    return [f"{sum(area[key] for key in keys.split('+')):,}" if area else NOT_RUN for keys in sums]


def clock(routed: Result | None) -> list[str]:
    if not routed:
        return [NOT_ROUTED, ""]
    short = f" ({routed['placements']} of {len(SEEDS)} seeds)" * (routed["placements"] < len(SEEDS))
    return [f"{routed['fmax_mhz']:.1f}{short}", routed["part"]]


def beside_the_paper(synth: Synth) -> Rows:
    rows = [["Core", *LUT_HEADS, "FFs", "Block RAMs", "MHz", "Part", "Latency per block, µs", "Coded Mb/s"]]
    for name, widths in WIDTHS.items():
        for arch in ("is", "lli", "fast"):
            options = f"--arch {arch} {widths}"
            areas = [synth.area(options, version) for version in YOSYSES]
            routed = None if widths == NARROW else synth.routed(options)
            speed = ["", ""]
            if routed:
                speed = [span(routed["decode_cycles"], 2, 1 / 2 / routed["fmax_mhz"]), span(routed["coded_mbps"])]
            size = [*(counts(area, "luts")[0] for area in areas), *counts(areas[0], "ffs", "brams")]
            rows.append([f"`{arch}`, {name} bits" + " (default)" * (widths != NARROW), *size, *clock(routed), *speed])
    for arch, (paper_luts, figures) in PAPER.items():
        rows.append([f"{arch.upper()} in the paper, from its own tool", *[paper_luts] * len(YOSYSES), *figures])
    return rows


def growth(synth: Synth) -> Rows:
    rows = [["N", *(f"`{arch}` {unit}" for arch in PAPER for unit in ("LUTs", "FFs"))]]
    for n in (64, 128, 256, 512, 1024):
        areas = [synth.area(f"--arch {arch} --n {n} {NARROW}") for arch in PAPER]
        rows.append([str(n), *(cell for area in areas for cell in counts(area, "luts", "ffs"))])
    return rows


def encoder(synth: Synth) -> Rows:
    options = "--arch is --encoder --top encoder"
    area, routed = synth.area(options), synth.routed(options)
    return [["LUTs", "FFs", "Block RAMs", "MHz", "Part"], [*counts(area, "luts", "ffs", "brams"), *clock(routed)]]


def area_and_speed(synth: Synth, title: str, cores: dict[str, str]) -> Rows:
    """A row for each core. Of those at 4/4 bits, only the short pipeline is routed."""
    rows = [[title, *LUT_HEADS, "FFs", "Block RAMs", "Cycles between frames", "Latency, cycles", "MHz", "Part"]]
    rows[0] += ["Time between frames, µs", "Latency, µs", "Coded Mb/s"]
    for name, core in cores.items():
        areas = [synth.area(f"--arch {core}", version) for version in YOSYSES]
        routed = None if NARROW in core and core != ROUTED_UNROLLED else synth.routed(f"--arch {core}")
        known = areas[0] or routed
        size = [*(counts(area, "luts")[0] for area in areas), *counts(areas[0], "ffs", "brams")]
        cycles = [span(known[key]) if known else "" for key in ("interval_cycles", "latency_cycles")]
        speed = [""] * 3
        if routed:
            speed = [span(routed[key], 2, 1 / routed["fmax_mhz"]) for key in ("interval_cycles", "latency_cycles")]
            speed.append(span(routed["coded_mbps"]))
        rows.append([name, *size, *cycles, *clock(routed), *speed])
    return rows


def architectures(synth: Synth) -> Rows:
    default = ["list", "fast --interleave 4", "fast", "lli", "is"]
    narrow = {f"`{arch}`, 4/4 bits": f"{arch} {NARROW}" for arch in ("fast", "unrolled", "lli", "is")}
    short = {"`unrolled`, N = 64, 4/4 bits": ROUTED_UNROLLED}
    return area_and_speed(synth, "Core", {f"`{core}`": core for core in default} | narrow | short)


def interleave(synth: Synth) -> Rows:
    return area_and_speed(synth, "F", {str(frames): f"fast --interleave {frames}" for frames in range(1, 5)})


def lists(synth: Synth) -> Rows:
    return area_and_speed(synth, "List", {str(paths): f"list --list {paths}" for paths in (2, 4, 8)})


def nr_cores(synth: Synth) -> Rows:
    others = {f"`{options}`": f"nr {options}" for options in ("--links bch,dci", "--list 4", "--list 2")}
    return area_and_speed(synth, "Options", {"the defaults": "nr"} | others)


TABLES: dict[str, Callable[[Synth], Rows]] = {
    table.__name__: table for table in (beside_the_paper, growth, encoder, architectures, interleave, lists, nr_cores)
}


def with_earlier_figures(rows: Rows, earlier: str) -> Rows:
    """Fills the gaps in `rows` from the table that they replace, by the names of row and column."""
    head, _, *body = [line[2:-2].split(" | ") for line in earlier.splitlines() if line.startswith("| ")] or [[], []]
    # A table with one row has no column of names.
    name = slice(len(rows) > 2)
    known = {(*row[name], column): cell for row in body for column, cell in zip(head, row, strict=True) if cell}
    return [
        [
            known.get((*row[name], column), cell) if cell in (NOT_RUN, NOT_ROUTED, "") else cell
            for column, cell in zip(rows[0], row, strict=True)
        ]
        for row in rows
    ]


def markdown(name: str, earlier: str, program: str, cached_only: bool) -> str:
    synth = Synth(program, cached_only)
    rows = TABLES[name](synth)
    if cached_only:
        rows = with_earlier_figures(rows, earlier)
        synth.tools.update(tool for line in re.findall(r"Tools: (.*)\.\n", earlier) for tool in line.split("; "))
    head, *body = rows
    rows = [head, ["---"] + ["---:"] * (len(head) - 1), *body]
    tools = f"\nTools: {'; '.join(sorted(synth.tools))}.\n" if synth.tools else ""
    return "".join(f"| {' | '.join(row)} |\n" for row in rows) + tools


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pcm-rtl", default="pcm-rtl", metavar="PROGRAM", help="the generator")
    parser.add_argument("--cached-only", action="store_true", help="start no tool, and keep the figures not cached")
    parser.add_argument("--table", action="append", choices=TABLES, help="remake only this one; default: all")
    arguments = parser.parse_args()

    def remade(found: re.Match[str]) -> str:
        if found[2] not in (arguments.table or TABLES):
            return found[0]
        return found[1] + markdown(found[2], found[3], arguments.pcm_rtl, arguments.cached_only) + found[4]

    for page in (DOCS / f"{name}.md" for name in ("architectures", "synthesis", "encoder", "fast", "list", "nr-core")):
        page.write_text(TABLE.sub(remade, page.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()

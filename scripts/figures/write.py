#!/usr/bin/env python3
"""Writes the tables of docs/figures.md and the README from the records in docs/figures/.

A table stands between `<!-- table NAME -->` and `<!-- end -->`. Unless a function here makes it, it is NAME.csv as it
stands.
"""

import argparse
import re
import sys
from collections.abc import Callable

import records
from records import ROOT, YOSYSES, Row, by_options

TABLE = re.compile(r"(<!-- table (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
PAGES = (ROOT / "docs/figures.md", ROOT / "README.md")
# The README's cores: what each is for, and the core whose decisions it makes.
HEADLINES = {
    "list --list 4": ("the lowest error rate", "list --list 4"),
    "fast --interleave 4": ("a fast clock", "fast"),
    "fast": ("a short latency", "fast"),
    "unrolled": ("a frame every cycle", "fast"),
    "lli": ("the paper's interleaved decoder", "lli"),
    "is": ("the paper's in-serial decoder", "lli"),
}


def grouped(number: str) -> str:
    return f"{int(number):,}" if number.isdigit() else number


def luts(area: Row) -> Row:
    return {f"LUTs {yosys}": grouped(area[f"luts {yosys}"]) for yosys in YOSYSES}


def areas() -> list[Row]:
    return [
        {"`--arch`": f"`{options}`"}
        | luts(area)
        | {"FFs": grouped(area["ffs"]), "BRAM kb": area["bram_kbits"]}
        | {"Interval": area["interval"], "Latency": area["latency"]}
        for options, area in by_options("areas").items()
    ]


def clocks() -> list[Row]:
    def row(clock: Row) -> Row:
        area = by_options("areas")[clock["options"]]
        cycles = [int(end) for end in reversed(area["interval"].split(" to ")) if end]
        rates = [f"{int(area['frame_bits']) * float(clock['mhz']) / each:,.0f}" for each in cycles]
        return {
            "`--arch`": f"`{clock['options']}`",
            "MHz": clock["mhz"],
            "Coded Mb/s": " to ".join(rates),
            "Part": clock["part"],
            "Placements": clock["placements"],
            "Release": clock["release"],
        }

    return [row(clock) for clock in records.read("clocks")]


def links() -> list[Row]:
    def change(row: Row, key: str) -> str:
        return (
            "-" if row[key] == "-" else f"{grouped(row[key])} ({float(row[key]) / float(row[f'base {key}']) - 1:+.0%})"
        )

    return [
        {"`--arch`": f"`{row['options']}`", "LUTs": change(row, "luts"), "MHz": change(row, "mhz")}
        for row in records.read("links")
    ]


def error_rates() -> list[Row]:
    return [{"`--arch`": f"`{row['options']}`", "Eb/N0, dB": row["ebn0"]} for row in records.read("error_rates")]


def adaptive() -> list[Row]:
    return [
        {"List": row["list"], "Eb/N0": row["ebn0"], "To the list": f"{float(row['listed']):.1%}"}
        | {"Cycles a frame": row["cycles"], "Latency, 99%": grouped(row["latency"])}
        | {"Skipped": row["skipped"], "Marked good": row["undetected"]}
        for row in records.read("adaptive")
    ]


def headlines() -> list[Row]:
    area, clock, rate = (by_options(name) for name in ("areas", "clocks", "error_rates"))
    return [
        {"`--arch`": f"`{core}`", "For": purpose, "Eb/N0, dB": rate[decides_as]["ebn0"]}
        | {"Cycles a frame": area[core]["interval"]}
        | luts(area[core])
        | {"MHz": f"{float(clock[core]['mhz']):.0f}" if core in clock else "not routed"}
        for core, (purpose, decides_as) in HEADLINES.items()
    ]


MADE: dict[str, Callable[[], list[Row]]] = {
    make.__name__: make for make in (areas, clocks, links, error_rates, adaptive, headlines)
}


def markdown(name: str) -> str:
    rows = MADE[name]() if name in MADE else records.read(name)
    head, *body = [f"| {' | '.join(cells)} |\n" for cells in (list(rows[0]), *(list(row.values()) for row in rows))]
    return "".join([head, "|---" * len(rows[0]) + "|\n", *body])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a page is out of date")
    arguments = parser.parse_args()
    for page in PAGES:
        old = page.read_text(encoding="utf-8")
        new = TABLE.sub(lambda found: found[1] + markdown(found[2]) + found[3], old)
        if arguments.check and new != old:
            print(f"{page.name} does not show the records in docs/figures/; run `make figures`", file=sys.stderr)
            return 1
        if new != old:
            page.write_text(new, encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())

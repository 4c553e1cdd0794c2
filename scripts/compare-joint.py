#!/usr/bin/env python3
"""Remakes the tables and curves of docs/joint-decoding.md: the fast core against the paper's rule.

Usage: scripts/compare-joint.py PCM_RTL
Exits 1 if, at the default word lengths, the fast core is worse by more than chance explains.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
SWEEP = ["--ebn0", "1:4.5:0.5", "--min-errors", "2000", "--max-frames", "1e9"]
CORES = {"lli": "The paper's rule (is, lli)", "fast": "Joint (fast, unrolled)"}
DEFAULT_WIDTHS = (5, 6)
HEADER = (
    "| Eb/N0 (dB) | PER, paper's rule | PER, joint | Ratio | Good but wrong, paper's rule | Good but wrong, joint |\n"
    "|---|---|---|---|---|---|\n"
)

Point = dict[str, float]


def relative_margin(point: Point) -> float:
    return (point["per_high"] - point["per_low"]) / (2 * point["per"])


def ratio(paper: Point, joint: Point) -> tuple[float, float]:
    """The joint PER over the paper's, and half its 95% interval. The two runs are independent."""
    value = joint["per"] / paper["per"]
    return value, value * math.hypot(relative_margin(paper), relative_margin(joint))


def row(paper: Point, joint: Point) -> str:
    rates = [f"{point['per']:.2e}".replace("e-0", "e-") for point in (paper, joint)]
    undetected = [f"{point['undetected']:,} of {point['frames']:,}" for point in (paper, joint)]
    cells = [f"{paper['ebn0']:g}", *rates, "{:.2f} ± {:.2f}".format(*ratio(paper, joint)), *undetected]
    return f"| {' | '.join(cells)} |\n"


def compare(pcm_rtl: str, llr_bits: int, internal_bits: int) -> list[tuple[Point, Point]]:
    """Simulates both cores, and draws their curves."""
    widths = ["--llr-bits", str(llr_bits), "--internal-bits", str(internal_bits)]
    plot = [pcm_rtl, "plot", "--title", f"The default code at {llr_bits}/{internal_bits} bits"]
    curves = []
    with tempfile.TemporaryDirectory() as folder:
        for seed, (arch, label) in enumerate(CORES.items(), 1):
            results = Path(folder, f"{arch}.json")
            command = [pcm_rtl, "sim", "--arch", arch, "--seed", str(seed), *widths, *SWEEP, "-o", str(results)]
            printed = subprocess.run([*command, "--json"], check=True, stdout=subprocess.PIPE).stdout
            curves.append(json.loads(printed)["points"])
            plot += [str(results), "--label", label]
        subprocess.run([*plot, "-o", str(DOCS / f"joint-decoding-{llr_bits}-{internal_bits}.svg")], check=True)
    return list(zip(curves[0], curves[1], strict=True))


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    page = DOCS / "joint-decoding.md"
    text = page.read_text(encoding="utf-8")
    is_worse = False
    for widths in (DEFAULT_WIDTHS, (4, 4)):
        pairs = compare(sys.argv[1], *widths)
        mark = "<!-- table {}/{} -->\n".format(*widths)
        table = HEADER + "".join(row(*pair) for pair in pairs)
        text = re.sub(re.escape(mark) + r"(\|.*\n)*", mark + table, text)
        if widths == DEFAULT_WIDTHS:
            is_worse = any(value - margin > 1 for value, margin in (ratio(*pair) for pair in pairs))
    page.write_text(text, encoding="utf-8")
    return int(is_worse)


if __name__ == "__main__":
    sys.exit(main())

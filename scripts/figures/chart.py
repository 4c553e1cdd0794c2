#!/usr/bin/env python3
"""Draws docs/figures/throughput.svg: the signal that each routed core needs, against its throughput."""

from dataclasses import dataclass

import matplotlib.pyplot as plt
import records
from records import FOLDER, by_options

# Each core that is drawn: its label, the core whose decisions it makes, and where the label stands, in points.
CORES = {
    "list --adaptive": ("adaptive list of 4", "list --adaptive", (0, 8)),
    "list --adaptive --list 8": ("adaptive list of 8", "list --adaptive --list 8", (0, -14)),
    "list --list 4": ("list of 4", "list --list 4", (0, 8)),
    "list --list 4 --interleave 4": ("interleaved", "list --list 4", (0, 8)),
    "list --list 8": ("list of 8", "list --list 8", (0, -14)),
    "list --list 8 --interleave 4": ("interleaved", "list --list 8", (0, -14)),
    "fast": ("fast", "fast", (0, 8)),
    "fast --interleave 4": ("fast, interleaved", "fast", (0, 8)),
    "lli": ("lli", "lli", (0, -14)),
    "is": ("is", "lli", (0, -14)),
}


@dataclass(frozen=True)
class Mark:
    label: str
    mbps: float
    ebn0: float
    offset: tuple[int, int]


def ours() -> list[Mark]:
    """Without second rounds, which are rare at this error rate, and at the pace of an adaptive core's first stage."""
    areas, clocks, rates = (by_options(name) for name in ("areas", "clocks", "error_rates"))

    def mbps(core: str) -> float:
        return int(areas[core]["frame_bits"]) * float(clocks[core]["mhz"]) / int(areas[core]["interval"].split()[0])

    return [
        Mark(label, mbps(core), float(rates[decides_as]["ebn0"]), offset)
        for core, (label, decides_as, offset) in CORES.items()
        if core in clocks
    ]


def of_the_paper() -> list[Mark]:
    ebn0 = float(by_options("error_rates")["lli"]["ebn0"])
    rows = records.read("paper_cores")
    return [Mark(row["The paper's"], float(row["Coded Mb/s"].split()[-1]), ebn0, (0, 8)) for row in rows]


def main() -> None:
    plt.rcParams.update({"svg.hashsalt": "pcm-rtl", "svg.fonttype": "none"})
    figure, axes = plt.subplots(figsize=(8, 4.5), layout="constrained")
    for name, marker, marks in (
        ("ours, on an ECP5-8", "o", ours()),
        ("the paper's, on a Zynq-7000", "s", of_the_paper()),
    ):
        axes.scatter([mark.mbps for mark in marks], [mark.ebn0 for mark in marks], marker=marker, label=name, zorder=2)
        for mark in marks:
            axes.annotate(mark.label, (mark.mbps, mark.ebn0), mark.offset, textcoords="offset points", ha="center")
    ticks = [100, 200, 500, 1000]
    axes.set(xscale="log", xlabel="Coded throughput, Mb/s", ylabel="Eb/N0 at which 1 frame in 10,000 is lost, dB")
    axes.set(xlim=(60, 1700), ylim=(2.7, 5.2), xticks=ticks, xticklabels=map(str, ticks))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(FOLDER / "throughput.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()

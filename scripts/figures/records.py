"""The recorded results in docs/figures/, a CSV file for each kind."""

import csv
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "docs/figures"
YOSYSES: list[str] = re.findall(r"^\| Yosys \| (.*?) \|", (ROOT / "docs/tools.md").read_text("utf-8"), re.M)[0].split(
    ", "
)

Row = dict[str, str]


def read(name: str) -> list[Row]:
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def by_options(name: str) -> dict[str, Row]:
    return {row["options"]: row for row in read(name)}


def write(name: str, rows: list[Row]) -> None:
    """Writes beside the record first, so that an interrupted run loses nothing."""
    draft = FOLDER / f"{name}.csv.new"
    with draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    draft.replace(FOLDER / f"{name}.csv")

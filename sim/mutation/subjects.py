"""The configurations that have a `mutation` key in configurations.toml."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

CONFIGURATIONS = Path(__file__).resolve().parents[2] / "configurations.toml"


@dataclass(frozen=True)
class Subject:
    name: str
    # The flags of `gen`.
    options: tuple[str, ...]
    is_encoder: bool
    # Memories stay whole, so that the faults go into the logic and the ports around them.
    keeps_ram: bool
    # Each matches the names of the registers that count through one fixed program, for walk/.
    counters: tuple[str, ...]
    too_large_for_abc: bool


def read_subjects() -> dict[str, Subject]:
    return {
        name: Subject(
            name,
            options=(*table["options"].split(), *table["mutation"]["options"].split()),
            is_encoder=table.get("top") == "encoder",
            keeps_ram=table["mutation"].get("keeps_ram", False),
            counters=tuple(table["mutation"].get("counters", ())),
            too_large_for_abc=table["mutation"].get("too_large_for_abc", False),
        )
        for name, table in tomllib.loads(CONFIGURATIONS.read_text()).items()
        if "mutation" in table
    }

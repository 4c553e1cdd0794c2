"""The configurations that have a `mutation` key in configurations.toml."""

import tomllib
from dataclasses import dataclass, replace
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
    subjects = {}
    for name, table in tomllib.loads(CONFIGURATIONS.read_text()).items():
        if (mutation := table.get("mutation")) is None:
            continue
        subject = Subject(
            name,
            options=(*table["options"].split(), *mutation["options"].split()),
            is_encoder=table.get("top") == "encoder",
            keeps_ram=mutation.get("keeps_ram", False),
            counters=tuple(mutation.get("counters", ())),
            too_large_for_abc=mutation.get("too_large_for_abc", False),
        )
        subjects[name] = subject
        for frames in mutation.get("interleave", ()):
            options = (*subject.options, "--interleave", str(frames))
            subjects[f"{name}-by-{frames}"] = replace(subject, name=f"{name}-by-{frames}", options=options)
    return subjects

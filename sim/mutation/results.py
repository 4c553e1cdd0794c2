"""What became of each mutant, and whether that meets the gate."""

import json
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

REQUIRED_SHARE = 0.98


class Verdict(StrEnum):
    KILLED = "killed"
    EQUIVALENT = "equivalent"
    MISSED = "killed only by a longer run"
    SURVIVED = "survived"


@dataclass(frozen=True)
class Result:
    subject: str
    seed: int
    # The Yosys command of each mutant, and its verdict with the regression's message.
    mutants: dict[int, str]
    verdicts: dict[int, tuple[Verdict, str]]
    # Of CPU time, for each step.
    seconds: dict[str, float]

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(verdict for verdict, _ in self.verdicts.values())

    @property
    def killed_share(self) -> float:
        return self.counts[Verdict.KILLED] / max(1, len(self.mutants) - self.counts[Verdict.EQUIVALENT])

    @property
    def passed(self) -> bool:
        return self.killed_share >= REQUIRED_SHARE

    def lines(self, *wanted: Verdict) -> list[str]:
        chosen = [(number, *outcome) for number, outcome in sorted(self.verdicts.items()) if outcome[0] in wanted]
        return [f"{number} {verdict} [{text}] {self.mutants[number]}" for number, verdict, text in chosen]

    def report(self) -> str:
        parts = ", ".join(f"{self.counts[verdict]} {verdict}" for verdict in Verdict)
        share = f"{self.killed_share:.1%} of those not proved equivalent were killed"
        summary = f"{self.subject}: {parts}; {share} ({sum(self.seconds.values()):.0f} s of CPU time)"
        return "\n  ".join([summary, *self.lines(Verdict.MISSED, Verdict.SURVIVED)])

    def write(self, folder: Path) -> None:
        (folder / "verdicts.txt").write_text("".join(f"{line}\n" for line in self.lines(*Verdict)))
        document = {
            "subject": self.subject,
            "seed": self.seed,
            "mutants": len(self.mutants),
            **{verdict.name.lower(): self.counts[verdict] for verdict in Verdict},
            "killed_share": self.killed_share,
            "passed": self.passed,
            "cpu_seconds": {step: round(seconds, 1) for step, seconds in self.seconds.items()},
        }
        (folder / "result.json").write_text(json.dumps(document, indent=2) + "\n")


def summary(results: list[Result]) -> str:
    failed = [result for result in results if not result.passed]
    shares = ", ".join(f"{result.subject} {result.killed_share:.1%}" for result in failed or results)
    return f"below {REQUIRED_SHARE:.0%}: {shares}" if failed else f"each is at {REQUIRED_SHARE:.0%} or more: {shares}"

"""Generates a core, flattens it to gates with Yosys, and puts the faults in."""

import shutil
import tomllib
from pathlib import Path
from typing import Any

from subjects import Subject
from tools import HARNESS, make_if_stale, output_of

# As in observer.v.
SELECTOR_BITS = 16
# A gated or inverted clock is a fault of timing, which no cycle can show. A RAM here has no other read port.
UNUSED_PORTS = ("C", "WR_CLK", "RD_CLK", "RD_EN", "RD_ARST", "RD_SRST")
# The list engine has its faults in the list cores, so in the 5G core it stays whole.
ENGINE = "*pcm_list_engine"


class Core:
    """A core for one code. Its folder has the generated files in core/."""

    # What WordCore does otherwise.
    before_synthesis: tuple[str, ...] = ()
    synthesis_flags = ""
    before_proofs: tuple[str, ...] = ()
    own_macros: tuple[str, ...] = ()
    # Random inputs get through whole frames.
    suits_random_simulation = True

    def __init__(self, subject: Subject, folder: Path, settings: dict[str, Any]) -> None:
        self.subject, self.folder, self.settings = subject, folder, settings
        self.top = settings["name"] + ("_encoder" if subject.is_encoder else "_decoder")
        self.sources = [Path("core", line) for line in (folder / "core" / f"{self.top}.f").read_text().split()]

    @property
    def n(self) -> int:
        return int(self.settings["n"])

    def yosys(self, target: str, inputs: list[Path], *commands: str) -> None:
        script = "; ".join(commands)
        causes: list[str | Path] = [output_of(self.folder, "yosys", "-V"), script]
        causes += [self.folder / path for path in inputs]
        make_if_stale(self.folder / target, causes, lambda: output_of(self.folder, "yosys", "-q", "-p", script))

    def synthesise(self) -> None:
        ram = f" -nordff -run :fine; opt -fast -full; techmap {self.top}; opt -fast" if self.subject.keeps_ram else ""
        self.yosys(
            "gates.il",
            self.sources,
            "read_verilog " + " ".join(map(str, self.sources)),
            f"hierarchy -top {self.top}; setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
            *self.before_synthesis,
            f"synth -flatten -nofsm -noabc -top {self.top}{self.synthesis_flags}{ram}",
            "setundef -zero -undriven; opt -full -purge",
            f"rename {self.top} original; write_rtlil gates.il",
        )

    def pick_mutants(self, count: int, seed: int) -> dict[int, str]:
        """Their Yosys commands, numbered from 1. Number 0 is the original."""
        pick = f"mutate -list {2 * count} -seed {seed} -o candidates.ys original"
        self.yosys("candidates.ys", [Path("gates.il")], "read_rtlil gates.il", pick)
        candidates = (self.folder / "candidates.ys").read_text().splitlines()
        usable = [line for line in candidates if not any(f" -port {port} " in line for port in UNUSED_PORTS)]
        return dict(enumerate(usable[:count], 1))

    def insert(self, mutants: dict[int, str]) -> None:
        """Puts all mutants behind an input called `mutant`. Writes mutated.json to simulate, and observer.aig."""
        switched = [f"{mutant} -ctrl mutant {SELECTOR_BITS} {number}\n" for number, mutant in mutants.items()]
        (self.folder / "mutants.ys").write_text("".join(switched))
        defines = "".join(f"`define {macro}\n" for macro in self.observer_macros())
        (self.folder / "observer.v").write_text(defines + (HARNESS / "observer.v").read_text())
        self.yosys(
            "observer.aig",
            [Path("gates.il"), Path("mutants.ys"), Path("observer.v")],
            "read_rtlil gates.il; setattr -unset src; script mutants.ys; rename original mutated",
            "techmap; dffunmap; write_json mutated.json",
            "read_verilog observer.v; hierarchy -top observer; proc observer; flatten",
            *self.before_proofs,
            "memory_map; techmap; dffunmap",
            # Every register and every word of RAM powers up at zero.
            "setundef -undriven -zero -init; aigmap; opt_clean",
            "write_aiger -zinit -symbols -vmap observer.map observer.aig",
        )

    def observer_macros(self) -> list[str]:
        lanes, out_bytes = self.settings["lanes"], self.settings["out_bytes"]
        if self.subject.is_encoder:
            widths = [f"IN_BYTES {out_bytes}", f"OUT_BYTES {lanes // 8}", "ENCODER"]
        else:
            widths = [f"IN_BYTES {lanes}", f"OUT_BYTES {out_bytes}"]
        ids = [f"IDS {self.settings['id_bits']}"] if "id_bits" in self.settings else []
        return [f"RARITY {self.n.bit_length() - 2}", *widths, *ids, *self.own_macros]


class ModeCore(Core):
    """A core that takes the mode of each frame."""

    own_macros = ("WORDS 8",)

    @property
    def n(self) -> int:
        return max(int(mode["n"]) for mode in self.settings["mode"])


class WordCore(Core):
    """The 5G core, which takes a word with the code of each frame, and cannot be made small."""

    before_synthesis = (f"proc; flatten {ENGINE}; setattr -mod -set keep_hierarchy 1 {ENGINE}",)
    synthesis_flags = " -noalumacc"
    # Whatever the engine and the RAMs give, both cores must then give them the same.
    before_proofs = (f"expose -evert observer/t:{ENGINE} observer/r:WR_PORTS>0; hierarchy -top observer",)
    own_macros = ("WORDS 64",)
    suits_random_simulation = False

    @property
    def n(self) -> int:
        return 1024


def generate(pcm_rtl: Path, subject: Subject, folder: Path) -> Core:
    shutil.rmtree(folder / "core", ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    output_of(folder, pcm_rtl, "gen", *subject.options, "--out", "core")
    settings = tomllib.loads((folder / "core" / "pcm.toml").read_text())
    return (WordCore if "links" in settings else ModeCore if "mode" in settings else Core)(subject, folder, settings)

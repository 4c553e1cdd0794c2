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


class Core:
    """A core for one code. Its folder has the generated files in core/."""

    # Modules that have their faults in other subjects, and here stay whole.
    whole = ""
    own_macros: tuple[str, ...] = ()

    def __init__(self, subject: Subject, folder: Path, settings: dict[str, Any]) -> None:
        self.subject, self.folder, self.settings = subject, folder, settings
        self.top = settings["name"] + ("_encoder" if subject.is_encoder else "_decoder")
        self.sources = [Path("core", line) for line in (folder / "core" / f"{self.top}.f").read_text().split()]

    @property
    def n(self) -> int:
        return int(self.settings["n"])

    @property
    def suits_random_simulation(self) -> bool:
        """Whether random inputs get through whole frames."""
        return not self.whole

    def yosys(self, target: str, inputs: list[Path], *commands: str) -> None:
        script = "; ".join(commands)
        causes: list[str | Path] = [output_of(self.folder, "yosys", "-V"), script]
        causes += [self.folder / path for path in inputs]
        make_if_stale(self.folder / target, causes, lambda: output_of(self.folder, "yosys", "-q", "-p", script))

    def synthesise(self) -> None:
        ram = f" -nordff -run :fine; opt -fast -full; techmap {self.top}; opt -fast" if self.subject.keeps_ram else ""
        apart = [f"proc; flatten {self.whole}; setattr -mod -set keep_hierarchy 1 {self.whole}"] if self.whole else []
        self.yosys(
            "gates.il",
            self.sources,
            "read_verilog " + " ".join(map(str, self.sources)),
            f"hierarchy -top {self.top}; setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
            *apart,
            f"synth -flatten -nofsm -noabc -top {self.top}{' -noalumacc' if self.whole else ''}{ram}",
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
        # Whatever those modules and the RAMs give, both cores must then give them the same.
        cuts = [f"expose -evert observer/t:{self.whole} observer/r:WR_PORTS>0; hierarchy -top observer"]
        self.yosys(
            "observer.aig",
            [Path("gates.il"), Path("mutants.ys"), Path("observer.v")],
            "read_rtlil gates.il; setattr -unset src; script mutants.ys; rename original mutated",
            "techmap; dffunmap; write_json mutated.json",
            "read_verilog observer.v; hierarchy -top observer; proc observer; flatten",
            *(cuts if self.whole else []),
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

    whole = "*pcm_list_engine"
    own_macros = ("WORDS 64",)

    @property
    def n(self) -> int:
        return 1024


class AdaptiveCore(Core):
    whole = "pcm_*_stage"


def generate(pcm_rtl: Path, subject: Subject, folder: Path) -> Core:
    shutil.rmtree(folder / "core", ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    output_of(folder, pcm_rtl, "gen", *subject.options, "--out", "core")
    settings = tomllib.loads((folder / "core" / "pcm.toml").read_text())
    kinds = {"links": WordCore, "adaptive": AdaptiveCore, "mode": ModeCore}
    return next((kind for key, kind in kinds.items() if key in settings), Core)(subject, folder, settings)

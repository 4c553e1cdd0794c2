"""Asks ABC to prove that the original and a mutant never differ."""

import re
import subprocess

import aig
from cores import Core

# Registers that agree in a random simulation are merged. One proof shows that `differ` then stays
# low, and another that they do always agree. The second is about the fault's neighbourhood alone,
# where the whole datapath would be too much.
MERGED_PROOF = (
    "strash; scleanup; &get; &equiv3 -l -m -F {cycles} -W {words} -R {rounds}; &speci -F 6 -f; &srm -r; "
    "read gsyn.aig; strash; pdr -F 10; "
    "read gsrm.aig; strash; orpos; scleanup; dc2; scorr; write_aiger agree.aig; pdr -t -F 10"
)
# Where the second proof depends on the whole schedule, the gates that it does not need are first set free.
ABSTRACTED_PROOF = "&read agree.aig; &gla -F 50; &write agree.aig; &gla_derive; &put; pdr"
# If that set too much free, each register that it kept gets all of its logic back.
WIDER_PROOF = "&read agree.aig; &gla_fla; &fla_gla; &gla_derive; &put; pdr"
# Without a random simulation, induction finds the registers that agree.
INDUCTIVE_PROOF = "strash; scleanup; scorr; dc2; scorr -F 2; pdr"


def is_proved(core: Core, circuit: aig.Circuit, mutant: int, seconds: int) -> bool:
    folder = core.folder / "abc" / str(mutant)
    folder.mkdir(parents=True)
    circuit.miter(mutant).write(folder / "miter.aig")

    def abc(script: str) -> str:
        """A limit on CPU time gives the same verdicts on a busy machine."""
        command = ["sh", "-c", f'ulimit -c 0; ulimit -t {seconds}; exec yosys-abc -c "$0"', script]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        with (folder / "abc.log").open("a") as log:
            log.write(run.stdout)
        return run.stdout

    if not core.suits_random_simulation:
        return "Property proved" in abc(f"read miter.aig; {INDUCTIVE_PROOF}")
    cycles = max(200, 6 * core.n)
    proof = MERGED_PROOF.format(cycles=cycles, words=1600 // cycles, rounds=4000 // cycles)
    results = re.findall(r"Property (\w+)", abc(f"read miter.aig; {proof}"))
    if results != ["proved", "UNDECIDED"]:
        return results == ["proved", "proved"]
    printed = abc(ABSTRACTED_PROOF)
    return "Property proved" in (abc(WIDER_PROOF) if "was asserted" in printed else printed)

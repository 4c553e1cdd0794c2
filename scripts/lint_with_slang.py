"""Lints Verilog with slang, as a second opinion beside Verilator. The arguments are slang's."""

import shlex
import sys

from pyslang.driver import Driver

# Strict Verilog-2005, and every warning is an error but for these:
#   arith-op-mismatch  an integer parameter times an unsigned index is how Verilog selects a word
#   unused-*           Verilator checks this, and knows that a name with "unused" in it is meant so
FLAGS = "--std=1364-2005 -Weverything -Werror -Wno-arith-op-mismatch -Wno-unused-net -Wno-unused-but-set-net"

driver = Driver()
driver.addStandardArgs()
sys.exit(
    not (
        driver.parseCommandLine(f"slang {FLAGS} {shlex.join(sys.argv[1:])}")
        and driver.processOptions()
        and driver.parseAllSources()
        and driver.runFullCompilation(quiet=True)
    )
)

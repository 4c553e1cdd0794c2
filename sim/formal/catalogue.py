"""Every proof: its harness, the cases that it is run on, and the faults that it has to catch."""

import proofs_of_arithmetic
import proofs_of_crcs
import proofs_of_nr
import proofs_of_streams

PROOFS = [*proofs_of_arithmetic.PROOFS, *proofs_of_crcs.PROOFS, *proofs_of_streams.PROOFS, *proofs_of_nr.PROOFS]

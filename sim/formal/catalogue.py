"""Every proof: its harness, the cases that it is run on, and the faults that it has to catch."""

import proofs_of_adaptive
import proofs_of_arithmetic
import proofs_of_crcs
import proofs_of_links
import proofs_of_nr
import proofs_of_streams

SUBJECTS = (proofs_of_arithmetic, proofs_of_crcs, proofs_of_streams, proofs_of_links, proofs_of_nr, proofs_of_adaptive)
PROOFS = [proof for subject in SUBJECTS for proof in subject.PROOFS]

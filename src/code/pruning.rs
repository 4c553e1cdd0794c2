//! The pruned decoding tree that the `fast` and `unrolled` cores and their model share.

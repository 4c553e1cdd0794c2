//! The bit-true model of the `fast` and `unrolled` cores.

use super::arithmetic::Arithmetic;
use crate::code::Code;

/// Decodes the LLRs of all blocks, in natural order, into each block's u.
pub(crate) fn decode<A: Arithmetic>(arithmetic: A, code: &Code, llrs: &[A::Llr]) -> Vec<bool> {
    super::sc::decode_jointly(arithmetic, code, llrs)
}

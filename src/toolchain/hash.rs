//! Names things by their content.

use sha2::{Digest, Sha256};

/// Twenty hex digits that change if any part does.
pub(crate) fn digest<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let hash = parts.into_iter().fold(Sha256::new(), |hash, part| hash.chain_update(part).chain_update("\n"));
    hash.finalize()[..10].iter().map(|byte| format!("{byte:02x}")).collect()
}

//! The PCM encoder.

use super::{Core, Module};
use crate::error::{Result, invalid};

pub(super) fn modules(_: &Core) -> Result<Vec<Module>> {
    Err(invalid!("--encoder is not built yet"))
}

//! What goes with the sources: scripts, testbench, example and datasheet.

use super::File;
use crate::error::Result;
use crate::hdl::Core;

pub(super) fn files(_: &Core) -> Result<Vec<File>> {
    Ok(Vec::new())
}

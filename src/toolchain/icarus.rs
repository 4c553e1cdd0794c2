//! Compiles a design and a testbench with Icarus Verilog.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use super::{cache, process};
use crate::error::{IoContext, Result};
use crate::hdl::Design;
use crate::leftovers::Scratch;
use crate::text_file::write_all;

const HOW_TO_GET: &str = "install Icarus Verilog (`apt install iverilog` or `brew install icarus-verilog`)";

/// A simulation that can be started any number of times.
pub(crate) struct Compiled {
    runner: PathBuf,
    folder: Scratch,
}

impl Compiled {
    /// `bench` is the text of the module `top`.
    pub fn new(design: &Design, top: &str, bench: &str) -> Result<Self> {
        let compiler = process::find("PCM_RTL_IVERILOG", &["iverilog"], HOW_TO_GET)?;
        let runner = process::find("PCM_RTL_VVP", &["vvp"], HOW_TO_GET)?;
        let folder = cache::scratch()?;
        write_all(folder.path(), &design.files())?;
        let path = folder.path().join("bench.v");
        fs::write(&path, bench).cannot("write", &path)?;
        process::run(
            Command::new(compiler)
                .current_dir(folder.path())
                .args(["-g2005", "-s", top, "-o", "bench.vvp", "bench.v"])
                .args(design.sources.iter().map(|source| &source.path)),
        )?;
        Ok(Self { runner, folder })
    }

    /// With `-n`, `$stop` ends the run and does not wait at a prompt.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.runner);
        command.arg("-n").arg(self.folder.path().join("bench.vvp"));
        command
    }
}

//! Compiles a Verilated model into a shared library, through the cache.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{Built, Entry};
use super::process;
use super::verilator::{Features, OPTIMISED, RUNTIME, Verilator, fingerprint};
use crate::error::{IoContext, Result};
use crate::hdl::Design;

/// The one symbol that a library exports.
pub(crate) const ENTRY_POINT: &str = "pcm_rtl_core";
const LIBRARY: &str = "core.so";
const RUNTIME_OBJECT: &str = "runtime.o";
const UNOPTIMISED: &str = "-O0";
/// Little time is spent in the runtime, and every user waits for its first build.
const RUNTIME_LEVEL: &str = "-O1";

/// Verilator and a C++ compiler, set up for one kind of model.
pub(crate) struct Builder {
    verilator: Verilator,
    features: Features,
    compiler: PathBuf,
    flags: Vec<String>,
    /// The tools and all their flags.
    identity: String,
}

impl Builder {
    pub fn find(features: Features) -> Result<Self> {
        let verilator = Verilator::find()?;
        let compiler = process::find("PCM_RTL_CXX", &["c++", "g++", "clang++"], "install a C++ compiler")?;
        let version = process::run(Command::new(&compiler).arg("--version"))?;
        let flags = verilator.compiler_flags(features);
        let identity = format!("{} {:?} {version} {flags:?}", verilator.identity, features.verilator_flags());
        Ok(Self { verilator, features, compiler, flags, identity })
    }

    /// An unoptimised model is built several times sooner, which suits a short run.
    pub fn library(&self, design: &Design, optimised: bool, note: &dyn Fn(&str)) -> Result<Built> {
        let entry = |level| Entry::new(LIBRARY, &[&self.identity, level, &fingerprint(design)]);
        if let Some(built) = entry(OPTIMISED).stored() {
            return Ok(built);
        }
        let level = if optimised { OPTIMISED } else { UNOPTIMISED };
        entry(level).stored_or_built(note, |folder| {
            note(&format!("Building {} with Verilator", design.top));
            let units = self.verilator.verilate(design, self.features, ENTRY_POINT, folder)?;
            let runtime = self.runtime(note)?;
            let mut link = self.command(folder, level);
            if optimised {
                process::run(
                    self.command(folder, UNOPTIMISED).arg("-c").arg(&units.cold).args(["-o", "cold.o"]),
                )?;
                link.arg("cold.o");
            } else {
                // One unit reads Verilator's headers once, which is most of a small model's time.
                link.arg("-include").arg(&units.cold);
            }
            process::run(link.arg(&units.hot).arg(&runtime.path).args(["-shared", "-o", LIBRARY])).map(drop)
        })
    }

    fn runtime(&self, note: &dyn Fn(&str)) -> Result<Built> {
        Entry::new(RUNTIME_OBJECT, &[&self.identity, RUNTIME]).stored_or_built(note, |folder| {
            let source = folder.join("runtime.cpp");
            fs::write(&source, RUNTIME).cannot("write", &source)?;
            process::run(
                self.command(folder, RUNTIME_LEVEL).arg("-c").arg(source).args(["-o", RUNTIME_OBJECT]),
            )
            .map(drop)
        })
    }

    fn command(&self, folder: &Path, level: &str) -> Command {
        let mut command = Command::new(&self.compiler);
        command.current_dir(folder).args(&self.flags).arg(level);
        command
    }
}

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
const HEADERS: &str = "headers.h";
/// GCC takes this in place of the file beside it, if it suits the flags.
const COMPILED_HEADERS: &str = "headers.h.gch";
const HEADERS_TEXT: &str = "#include \"verilated.h\"\n";
const UNOPTIMISED: &str = "-O0";
/// Little time is spent in the runtime, and every user waits for its first build.
const RUNTIME_LEVEL: &str = "-O1";

/// Verilator and a C++ compiler, set up for one kind of model.
pub(crate) struct Builder {
    verilator: Verilator,
    features: Features,
    compiler: PathBuf,
    /// Those that the user gave with it.
    arguments: Vec<String>,
    is_gcc: bool,
    flags: Vec<String>,
    /// The tools and all their flags.
    identity: String,
}

impl Builder {
    pub fn find(features: Features) -> Result<Self> {
        let verilator = Verilator::find()?;
        let (compiler, arguments) = process::find_with_arguments(
            "PCM_RTL_CXX",
            &["c++", "g++", "clang++"],
            "install a C++ compiler",
        )?;
        let version = process::run(Command::new(&compiler).args(&arguments).arg("--version"))?;
        let flags = verilator.compiler_flags(features);
        let identity = format!(
            "{} {:?} {version} {arguments:?} {flags:?}",
            verilator.identity,
            features.verilator_flags()
        );
        Ok(Self {
            verilator,
            features,
            compiler,
            arguments,
            is_gcc: version.contains("Free Software Foundation"),
            flags,
            identity,
        })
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
            self.provide_headers(folder, note)?;
            if optimised {
                process::run(
                    self.command(folder, UNOPTIMISED)
                        .args(["-include", HEADERS, "-c"])
                        .arg(&units.cold)
                        .args(["-o", "cold.o"]),
                )?;
                link.arg("cold.o");
            } else {
                link.args(["-include", HEADERS, "-include"]).arg(&units.cold);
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

    /// Reading Verilator's headers would be most of a small model's time, so GCC compiles them once.
    fn provide_headers(&self, folder: &Path, note: &dyn Fn(&str)) -> Result<()> {
        let write = |folder: &Path| fs::write(folder.join(HEADERS), HEADERS_TEXT).cannot("write", folder);
        if self.is_gcc {
            let compiled =
                Entry::new(COMPILED_HEADERS, &[&self.identity]).stored_or_built(note, |folder| {
                    write(folder)?;
                    let mut command = self.command(folder, UNOPTIMISED);
                    process::run(command.args(["-x", "c++-header", HEADERS, "-o", COMPILED_HEADERS]))
                        .map(drop)
                })?;
            // Where a file system has no links, the headers are read as text.
            let _ = fs::hard_link(&compiled.path, folder.join(COMPILED_HEADERS));
        }
        write(folder)
    }

    fn command(&self, folder: &Path, level: &str) -> Command {
        let mut command = Command::new(&self.compiler);
        command.current_dir(folder).args(&self.arguments).args(&self.flags).arg(level);
        command
    }
}

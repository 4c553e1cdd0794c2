//! Verilates the two default cores and links them in, so that they co-simulate at once.
//!
//! Without Verilator, or with `PCM_RTL_NO_PREBUILT` set, it links none. `cosim` then builds them on
//! first use, as it does every other core.

// The generator is included by path, and this script uses a small part of it.
#![allow(dead_code, unused_imports, unused_macros)]

#[path = "src/choice.rs"]
mod choice;
#[path = "src/code/mod.rs"]
mod code;
#[path = "src/error.rs"]
mod error;
#[path = "src/hdl/mod.rs"]
mod hdl;
#[path = "src/leftovers.rs"]
mod leftovers;
#[path = "src/model/mod.rs"]
mod model;
#[path = "src/text_file.rs"]
mod text_file;
#[path = "src/typeset.rs"]
mod typeset;
#[path = "src/toolchain"]
mod toolchain {
    pub mod hash;
    pub mod process;
    pub mod tether;
    pub mod verilator;
}

use std::path::{Path, PathBuf};
use std::{env, fs};

use code::{CodeOptions, FixedPoint};
use hdl::{Arch, CoreOptions, Design, Top};
use toolchain::hash::digest;
use toolchain::verilator::{Features, OPTIMISED, RUNTIME, Verilator, fingerprint};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const ARCHIVE: &str = "pcm_rtl_cores";

/// A default core, and the symbol that its model exports.
struct Prebuilt {
    symbol: String,
    design: Design,
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=PCM_RTL_NO_PREBUILT");
    println!("cargo::rerun-if-env-changed=PCM_RTL_VERILATOR");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let wanted = env::var_os("PCM_RTL_NO_PREBUILT").is_none_or(|value| value.is_empty());
    let cores = if wanted { link_default_cores(&out) } else { Ok(Vec::new()) };
    let cores = cores.unwrap_or_else(|error| {
        let reason = error.to_string().replace('\n', " ");
        println!("cargo::warning=the default cores will be built on first use: {reason}");
        Vec::new()
    });
    Ok(fs::write(out.join("prebuilt.rs"), table(&cores))?)
}

fn link_default_cores(out: &Path) -> Result<Vec<Prebuilt>> {
    let verilator = Verilator::find()?;
    println!("cargo::rerun-if-changed={}", verilator.program.display());
    let mut cores = Vec::new();
    for arch in [Arch::Is, Arch::Lli] {
        let options = CoreOptions { arch: Some(arch), ..CoreOptions::default() };
        let core = options.build(CodeOptions::default().build()?, FixedPoint::new(None, None, None)?)?;
        cores.push(Prebuilt { symbol: format!("pcm_rtl_{arch}"), design: Top::Decoder.design(&core)? });
    }

    let features = Features::default();
    let flags = verilator.compiler_flags(features);
    let tools = format!("{} {:?} {flags:?} {OPTIMISED}", verilator.identity, features.verilator_flags());
    let key = digest(cores.iter().map(|core| fingerprint(&core.design)).chain([tools]));
    let folder = out.join("cores");
    let stamp = folder.join("built-from");
    if !fs::read_to_string(&stamp).is_ok_and(|built_from| built_from == key) {
        compile(&verilator, &cores, &folder)?;
        fs::write(stamp, key)?;
    }
    let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=static={ARCHIVE}");
    println!("cargo::rustc-link-lib={}", if is_apple { "c++" } else { "stdc++" });
    Ok(cores)
}

fn compile(verilator: &Verilator, cores: &[Prebuilt], folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir(folder)?;
    let mut cold = cc::Build::new();
    cold.cpp(true).cargo_metadata(false).debug(false).opt_level(0).out_dir(folder);
    cold.flags(verilator.compiler_flags(Features::default()));
    let mut hot = cold.clone();

    fs::write(folder.join("runtime.cpp"), RUNTIME)?;
    hot.flag(OPTIMISED).file(folder.join("runtime.cpp"));
    for core in cores {
        let units = verilator.verilate(
            &core.design,
            Features::default(),
            &core.symbol,
            &folder.join(&core.symbol),
        )?;
        hot.file(units.hot);
        cold.file(units.cold);
    }
    Ok(hot.objects(cold.try_compile_intermediates()?).try_compile(ARCHIVE)?)
}

/// Rust that pairs the fingerprint of each core with its entry point.
fn table(cores: &[Prebuilt]) -> String {
    let declare =
        |core: &Prebuilt| format!("unsafe extern \"C\" {{ fn {}() -> *const Interface; }}\n", core.symbol);
    let row = |core: &Prebuilt| format!("({:?}, {}), ", fingerprint(&core.design), core.symbol);
    let (declarations, rows): (String, String) = cores.iter().map(|core| (declare(core), row(core))).unzip();
    format!("{declarations}const PREBUILT: &[(&str, EntryPoint)] = &[{rows}];\n")
}

//! The versions of the tools that docs/tools.md lists, and commands that run with one of them.

use std::fs::File;
use std::path::Path;
use std::sync::{LazyLock, Mutex};

use crate::common::configurations::root;
use crate::common::tools::{prints, shell};

pub fn tested(tool: &str) -> Vec<&'static str> {
    let start = format!("| {tool} |");
    let row = include_str!("../../docs/tools.md").lines().find(|line| line.starts_with(&start)).unwrap();
    row.split('|').nth(2).unwrap().split(',').map(str::trim).collect()
}

pub fn newest(tool: &str) -> &'static str {
    tested(tool).pop().unwrap()
}

/// Ubuntu 24.04's Verilator, and the newest.
pub fn is_sampled_in_ci(version: &str) -> bool {
    ["5.020", newest("Verilator")].contains(&version)
}

pub fn is_on_path(tool: &str, version: &str) -> bool {
    static KNOWN: LazyLock<Mutex<std::collections::HashMap<String, String>>> = LazyLock::new(Mutex::default);
    let ask = || shell(root(), &format!("{tool} --version")).unwrap_or_default();
    KNOWN.lock().unwrap().entry(tool.to_owned()).or_insert_with(ask).split([' ', '+']).nth(1) == Some(version)
}

/// What a shell must do first to find the chosen tools.
pub struct Tools(String);

impl Tools {
    pub fn on_path() -> Self {
        Self(String::new())
    }

    /// Installs that version if it is missing.
    pub fn with(tool: &str, version: &str) -> Self {
        let _lock = locked(&format!("{tool}-{version}"));
        let printed = prints(root(), &format!("scripts/tool-version.sh {tool} {version}"), "");
        let folder = shlex::try_quote(printed.lines().next().unwrap()).unwrap();
        // The variables would override the PATH.
        Self(format!("unset PCM_RTL_VERILATOR PCM_RTL_YOSYS VERILATOR_ROOT; PATH={folder}:$PATH; "))
    }

    /// Checks that a command, in which `pcm_rtl` is the program, exits 0 and prints `words`.
    pub fn prints(&self, folder: &Path, command: &str, words: &str) -> String {
        let (program, cache) = (env!("CARGO_BIN_EXE_pcm-rtl"), crate::common::cache());
        let [program, cache] = [program, cache.to_str().unwrap()].map(|path| shlex::try_quote(path).unwrap());
        let function = format!("pcm_rtl() {{ PCM_RTL_CACHE={cache} {program} \"$@\"; }}; ");
        prints(folder, &format!("{}{function}{command}", self.0), words)
    }

    /// The document that the program prints.
    pub fn json(&self, folder: &Path, arguments: &str) -> serde_json::Value {
        let printed = self.prints(folder, &format!("pcm_rtl {arguments} --json"), "");
        serde_json::Deserializer::from_str(&printed).into_iter().next().unwrap().unwrap()
    }
}

/// Keeps other threads and processes out until it is dropped.
pub fn locked(name: &str) -> File {
    let file = File::create(Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.lock"))).unwrap();
    file.lock().unwrap();
    file
}

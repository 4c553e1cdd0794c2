//! Runs the FPGA tools on a core's folder, as its datasheet tells users to.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// The datasheet's command for the testbench of a module.
pub fn in_icarus(top: &str) -> String {
    format!("iverilog -g2005 -Wall -o tb.vvp -c {top}.f tb/{top}_tb.v && vvp tb.vvp")
}

/// A new folder that holds the core with these options.
pub fn generated(options: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    super::succeeds(folder.path(), &format!("gen {options} --out ."));
    folder
}

/// What a shell command printed: `Ok` if it exited 0.
pub fn shell(folder: &Path, command: &str) -> Result<String, String> {
    let output = Command::new("sh").current_dir(folder).args(["-c", command]).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(printed) } else { Err(printed) }
}

/// Checks that a shell command exits 0 and prints `words`.
pub fn prints(folder: &Path, command: &str, words: &str) -> String {
    let printed = shell(folder, command).unwrap_or_else(|printed| panic!("`{command}` failed:\n{printed}"));
    assert!(printed.contains(words), "`{command}` should print {words:?}, but printed:\n{printed}");
    printed
}

/// Verilator's lint with every warning on. Any warning is an error.
pub fn lint(folder: &Path, arguments: &str) -> Result<String, String> {
    shell(folder, &format!("\"${{PCM_RTL_VERILATOR:-verilator}}\" --lint-only -Wall {arguments}"))
}

/// Replaces the first `old` in a file, which must hold one.
pub fn edit(path: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains(old), "{} has no {old:?}", path.display());
    fs::write(path, text.replacen(old, new, 1)).unwrap();
}

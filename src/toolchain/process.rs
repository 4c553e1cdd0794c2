//! Runs a program and turns its failure into a message.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};

const LAST_WORDS: usize = 15;

/// The program that `variable` names, or else the first of `names` on the `PATH`.
pub(crate) fn find(variable: &str, names: &[&str], how_to_get: &str) -> Result<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let on_path = |name: &PathBuf| {
        let found = env::split_paths(&path).map(|folder| folder.join(name)).find(|file| file.is_file());
        found.and_then(|file| std::path::absolute(file).ok())
    };
    if let Some(chosen) = env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from) {
        let direct = std::path::absolute(&chosen).ok().filter(|file| file.is_file());
        return direct.or_else(|| on_path(&chosen)).ok_or_else(|| {
            Error::Tool(format!(
                "{variable} names {}, which does not exist; correct or unset it",
                chosen.display()
            ))
        });
    }
    names.iter().find_map(|name| on_path(&PathBuf::from(name))).ok_or_else(|| {
        Error::Tool(format!(
            "{} is not on the PATH; {how_to_get}, or set {variable} to the program",
            names.join(" or ")
        ))
    })
}

/// Runs a command to its end and returns its standard output.
pub(crate) fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| Error::Tool(format!("cannot start {program}: {error}")))?;
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() {
        return Ok(printed);
    }
    let everything = printed + &String::from_utf8_lossy(&output.stderr);
    Err(Error::Tool(format!("{program} failed ({}):\n{}", output.status, last_words(&everything))))
}

/// The end of a tool's output, indented.
pub(crate) fn last_words(output: &str) -> String {
    let lines: Vec<String> =
        output.lines().filter(|line| !line.trim().is_empty()).map(|line| format!("  {line}")).collect();
    lines[lines.len().saturating_sub(LAST_WORDS)..].join("\n")
}

//! The sources that a folder's Yosys, Vivado and FuseSoC scripts read, as their user may have edited them.
//!
//! The scripts are not run or parsed. In all three languages a source stands as its path, relative to
//! the folder, so every word that names Verilog counts.

use std::fs;
use std::path::{Path, PathBuf};

use crate::synth::Target;

const HDL_EXTENSIONS: [&str; 6] = [".v", ".sv", ".vh", ".svh", ".vhd", ".vhdl"];

pub(super) fn fusesoc_path(top: &str) -> String {
    format!("{top}.core")
}

pub(super) fn vivado_path(top: &str) -> String {
    format!("syn/{top}_vivado.tcl")
}

pub(super) fn yosys_path(top: &str, target: Target) -> String {
    format!("syn/{top}_{target}.ys")
}

pub(super) fn testbench_path(top: &str) -> String {
    format!("tb/{top}_tb.v")
}

/// Every script that holds a list of the sources of `top`.
pub(super) fn paths(top: &str) -> [String; 4] {
    [vivado_path(top), yosys_path(top, Target::Xc7), yosys_path(top, Target::Ecp5), fusesoc_path(top)]
}

/// The words of a script that name a file in `folder`, or look like the name of a source.
pub(super) fn named_files(script: &str, folder: &Path) -> Vec<PathBuf> {
    // The Vivado script keeps the folder in this variable.
    let script = script.replace("${root}/", "").replace("$root/", "");
    let commands = script.lines().flat_map(|line| without_comment(line).split(';')).map(str::trim);
    let mut files = Vec::new();
    for command in commands.filter(|command| !command.starts_with("write_")) {
        for word in words(command, folder) {
            if HDL_EXTENSIONS.iter().any(|extension| word.ends_with(extension)) || folder.join(word).is_file()
            {
                files.extend(expanded(Path::new(word), folder));
            }
        }
    }
    files
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with([' ', '\t', ';']);
    line.match_indices('#').find(starts_comment).map_or(line, |(at, _)| &line[..at])
}

/// What stands between brackets, quotes or commas is one word if it names a file, spaces and all.
fn words<'a>(command: &'a str, folder: &Path) -> Vec<&'a str> {
    let mut words = Vec::new();
    let parts = command.split(['{', '}', '[', ']', '"', '\'', ',', ':']);
    for part in parts.map(|part| part.trim().trim_start_matches("- ")) {
        if folder.join(part).is_file() {
            words.push(part);
        } else {
            words.extend(part.split_whitespace());
        }
    }
    words
}

/// The files that a path with a `*` in its last part stands for, or else the path itself.
fn expanded(path: &Path, folder: &Path) -> Vec<PathBuf> {
    let pattern = path.file_name().and_then(|name| name.to_str()?.split_once('*'));
    let parent = path.parent().unwrap_or(Path::new(""));
    let (Some((start, end)), Ok(entries)) = (pattern, fs::read_dir(folder.join(parent))) else {
        return vec![path.to_owned()];
    };
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let matching = names.filter(|name| name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)));
    let mut files: Vec<PathBuf> = matching.map(|name| parent.join(name)).collect();
    files.sort();
    files
}

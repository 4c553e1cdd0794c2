//! A fixed module refuses parameters that it cannot honour, in Verilator, Icarus and Yosys.
//!
//! A rule is an instance `u_error` of a module that does not exist, whose name is the message.
//! `refused.txt`, in the module's folder, gives each rule values that break it and values that keep it.

use crate::common;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use common::tools::shell;
use tempfile::{TempDir, tempdir};

/// Each elaborates the module `top` of `top.v`, and finds the modules that it uses in the same folder.
const VERILATOR: &str = "\"${PCM_RTL_VERILATOR:-verilator}\" --lint-only -Wno-fatal -Wno-lint -y . top.v";
const ICARUS: &str = "iverilog -g2005 -t null -y . top.v";
const YOSYS: &str = "yosys -q -p 'read_verilog top.v; hierarchy -check -libdir . -top top'";

/// A line of `refused.txt`. Values are written as `WIDTH=0,PLACES=2`.
struct Case {
    module: String,
    rule: String,
    illegal: String,
    legal: String,
}

impl Case {
    fn parse(line: &str) -> Self {
        let words: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        let [module, rule, illegal, legal] = words.try_into().expect("a line of refused.txt has four words");
        Self { module, rule, illegal, legal }
    }

    fn instance(&self, values: &str, index: usize) -> String {
        let values: Vec<_> =
            values.split(',').map(|value| format!(".{})", value.replace('=', "("))).collect();
        format!("  {} #({}) u_{index} ();\n", self.module, values.join(", "))
    }
}

/// The files with this extension in all folders of `rtl/`.
fn files(extension: &str) -> Vec<PathBuf> {
    let entries = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = entries(Path::new(env!("CARGO_MANIFEST_DIR")).join("rtl")).filter(|path| path.is_dir());
    folders
        .flat_map(entries)
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

fn cases() -> Vec<Case> {
    let text: String = files("txt").iter().map(|path| fs::read_to_string(path).unwrap() + "\n").collect();
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(Case::parse).collect()
}

fn all_modules() -> TempDir {
    let folder = tempdir().unwrap();
    for path in files("v") {
        fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
    }
    folder
}

fn takes_the_legal_values_and_names_each_broken_rule(tool: &str) {
    let (folder, cases) = (all_modules(), cases());
    let elaborate = |instances: String| {
        let top = format!("`timescale 1ns / 1ps\nmodule top;\n{instances}endmodule\n");
        fs::write(folder.path().join("top.v"), top).unwrap();
        shell(folder.path(), tool)
    };
    let legal = cases.iter().enumerate().map(|(index, case)| case.instance(&case.legal, index));
    elaborate(legal.collect()).unwrap_or_else(|printed| panic!("a legal value is refused:\n{printed}"));

    let complaint = |case: &Case| match elaborate(case.instance(&case.illegal, 0)) {
        Err(printed) if printed.contains(&case.rule) => None,
        Err(printed) => {
            Some(format!("{} {} does not name {}:\n{printed}", case.module, case.illegal, case.rule))
        }
        Ok(_) => Some(format!("{} takes {}", case.module, case.illegal)),
    };
    let complaints: Vec<String> = cases.iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
#[ignore = "slow"]
fn verilator_enforces_every_rule() {
    takes_the_legal_values_and_names_each_broken_rule(VERILATOR);
}

#[test]
fn icarus_enforces_every_rule() {
    takes_the_legal_values_and_names_each_broken_rule(ICARUS);
}

#[test]
#[ignore = "slow"]
fn yosys_enforces_every_rule() {
    takes_the_legal_values_and_names_each_broken_rule(YOSYS);
}

#[test]
fn every_rule_has_a_case_and_every_module_with_a_size_has_a_rule() {
    let mut rules = BTreeSet::new();
    for path in files("v") {
        let (module, text) =
            (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let words: Vec<&str> = text.split_whitespace().collect();
        let own: Vec<_> = words.windows(2).filter(|pair| pair[1] == "u_error").map(|pair| pair[0]).collect();
        assert!(!own.is_empty() || !text.contains("parameter integer"), "{module} takes any size, even 0");
        rules.extend(own.into_iter().map(|rule| (module.to_owned(), rule.to_owned())));
    }
    let tested: BTreeSet<_> = cases().into_iter().map(|case| (case.module, case.rule)).collect();
    let unmatched: Vec<_> = rules.symmetric_difference(&tested).collect();
    assert!(
        !rules.is_empty() && unmatched.is_empty(),
        "only in a module, or only in refused.txt: {unmatched:?}"
    );
}

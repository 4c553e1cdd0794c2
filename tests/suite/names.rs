//! Any `--name` gives a core that works, beside a core of any other name, or is refused.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::common::configurations::{all, value_of};
use crate::common::files::Folder;
use crate::common::tools::{generated, in_icarus, lint, prints};
use crate::common::{json, refuses, succeeds};

/// The text of every Verilog file of a folder.
fn verilog(core: &Path) -> Vec<String> {
    let files = ["rtl", "tb", "example"].into_iter().flat_map(|part| fs::read_dir(core.join(part)).unwrap());
    let paths = files.map(|file| file.unwrap().path()).filter(|path| path.extension() == Some("v".as_ref()));
    paths.map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn modules(core: &Path) -> BTreeSet<String> {
    let name = |text: &String| {
        text.split_once("\nmodule ").unwrap().1.split([' ', ';', '(']).next().unwrap().to_owned()
    };
    verilog(core).iter().map(name).collect()
}

/// The options of every configuration that has the default name.
fn unnamed() -> Vec<String> {
    all().iter().map(|it| it.small()).filter(|options| value_of(options, "--name").is_none()).collect()
}

/// A tool takes a comment that starts with its own name for a directive.
#[test]
fn no_comment_starts_with_the_name() {
    for options in unnamed() {
        for text in verilog(generated(&format!("{options} --name synopsys")).path()) {
            let comments = text.split("//").skip(1).chain(text.split("/*").skip(1));
            assert_eq!(
                comments.map(str::trim_start).find(|comment| comment.starts_with("synopsys")),
                None,
                "{options}"
            );
        }
    }
    lint(generated("--arch fast --n 16 --name verilator").path(), "-f verilator_decoder.f").unwrap();
}

/// `rx` with the module `last_pe` meets `rx_last` with the module `pe`. This tries every such pair.
#[test]
fn no_module_of_one_core_is_that_of_another() {
    let cores: Vec<(String, BTreeSet<String>)> =
        unnamed().into_iter().map(|options| (options.clone(), modules(generated(&options).path()))).collect();
    let known: BTreeSet<&String> = cores.iter().flat_map(|(_, modules)| modules).collect();
    let mut tried = BTreeSet::new();
    for (options, own) in &cores {
        for (module, longer) in own.iter().flat_map(|module| known.iter().map(move |longer| (module, longer)))
        {
            let Some(name) = longer.strip_suffix(&module["pcm".len()..]).filter(|name| *name != "pcm") else {
                continue;
            };
            if tried.insert((name, module)) {
                let core = generated(&format!("{options} --name {name}"));
                assert!(
                    modules(core.path()).iter().all(|module| !known.contains(module)),
                    "{options} --name {name}"
                );
            }
        }
    }
    assert!(tried.len() >= 6, "{tried:?}");
    let core = generated("--arch lli --n 16 --name rx_fast");
    lint(core.path(), "-f rx_fast_decoder.f").unwrap();
    prints(core.path(), &in_icarus("rx_fast_decoder"), "PASS");
}

#[test]
fn a_double_underscore_is_refused_unless_the_folder_has_that_core_already() {
    let folder = Folder::empty();
    for name in ["rx_", "rx__0"] {
        refuses(&folder, &format!("gen --arch is --n 16 --name {name} --out ."), &["VHDL", "try --name rx"]);
    }
    folder.write("pcm.toml", "arch = \"is\"\nn = 16\nname = \"rx_\"\n");
    let report = json(&folder, "gen --config pcm.toml --out . --force");
    assert!(report["warnings"][0].as_str().unwrap().contains("rx__decoder"), "{report}");
    succeeds(&folder, "gen --config pcm.toml --out .");
}

//! Imports run one way: between modules in the order of docs/internals/source.md, and between files in no circle.

mod imports;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use imports::Crate;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The imports that lie on a circle.
fn circles(src: &Path) -> Vec<String> {
    let files = Crate::read(src);
    let imports = files.imports();
    let reaches = |start, goal| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![start]);
        while let Some(file) = next.pop() {
            next.extend(imports[file].iter().filter(|&used| seen.insert(used)));
        }
        seen.contains(goal)
    };
    let edges = imports.iter().flat_map(|(&file, used)| used.iter().map(move |used| (file, used)));
    let on_circle = edges.filter(|&(file, used)| reaches(used, file));
    on_circle.map(|(file, used)| format!("{} uses {}", file.join("/"), used.join("/"))).collect()
}

#[test]
fn each_module_is_listed_and_uses_only_those_above_it() {
    let page = fs::read_to_string(root().join("docs/internals/source.md")).unwrap();
    let paths = page.lines().filter_map(|row| row.strip_prefix("| `src/")?.split('`').next());
    let order: Vec<&str> = paths.map(|path| path.trim_end_matches(".rs").trim_end_matches('/')).collect();
    assert_eq!(order.len() + ["lib.rs", "main.rs"].len(), root().join("src").read_dir().unwrap().count());
    let rank = |name: &str| order.iter().position(|listed| *listed == name).expect(name);
    for (file, used) in Crate::read(&root().join("src")).imports() {
        for used in used {
            assert!(rank(&used[0]) <= rank(&file[0]), "{file:?} uses {used:?}, which is not above it");
        }
    }
}

/// They see its blocks and its matching. `cosim/nr/` is the stimulus of the 5G core.
#[test]
fn decoders_engines_and_files_do_not_ask_for_a_codes_family() {
    let files = Crate::read(&root().join("src"));
    let general = ["model", "montecarlo", "quality", "design", "formats", "link", "channel", "cosim"];
    let mut checked = 0;
    for file in files
        .imports()
        .into_keys()
        .filter(|file| file.first().is_some_and(|first| general.contains(&&**first)))
    {
        if !file.iter().any(|part| part == "nr" || part == "tests") {
            let path = root().join("src").join(file.join("/"));
            let text = fs::read_to_string(path.with_extension("rs"))
                .or_else(|_| fs::read_to_string(path.join("mod.rs")));
            let text = text.unwrap();
            for question in [".nr()", ".nr_link()", "NrLink", "code::nr", "Family"] {
                assert!(!text.contains(question), "{file:?} uses {question}");
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(circles(&root().join("src")), [""; 0]);
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let circles_with = |last: &str| {
        let src = tempfile::tempdir().unwrap();
        fs::create_dir(src.path().join("part")).unwrap();
        for (name, text) in [
            ("lib.rs", "mod part;"),
            ("part/mod.rs", "mod a; mod b; mod c; pub use a::{First as Renamed}; pub struct Shared;"),
            ("part/a.rs", "use super::{Shared, b::Second}; pub struct First;"),
            ("part/b.rs", "use super::c::*; pub struct Second;"),
            ("part/c.rs", last),
        ] {
            fs::write(src.path().join(name), text).unwrap();
        }
        circles(src.path()).len()
    };
    assert_eq!(circles_with("use super::Shared; // super::a::First"), 0);
    for closing in [
        "use super::a::First;",
        "use crate::part::{a::{self}, Shared};",
        "use super::Renamed;",
        "fn f() { assert!(super::a::First::new()); }",
        "mod tests { use super::super::a::First; }",
    ] {
        assert_eq!(circles_with(closing), 3, "{closing}");
    }
}

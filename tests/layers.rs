//! Imports run one way, in the order of the table in docs/source.md.

use std::fs;
use std::path::Path;

/// All the Rust in a file or a folder.
fn rust_in(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| rust_in(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

fn imports(rust: &str) -> impl Iterator<Item = &str> {
    let names = rust
        .split("crate::")
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
    // The others are the public types that lib.rs exports.
    names.filter(|name| !name.starts_with(char::is_uppercase))
}

#[test]
fn each_module_is_listed_and_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/source.md")).unwrap();
    let paths: Vec<&str> =
        page.lines().filter_map(|row| row.strip_prefix("| `src/")?.split('`').next()).collect();
    let order: Vec<&str> =
        paths.iter().map(|path| path.trim_end_matches(".rs").trim_end_matches('/')).collect();
    assert_eq!(order.len() + ["lib.rs", "main.rs"].len(), root.join("src").read_dir().unwrap().count());
    for (index, path) in paths.iter().enumerate() {
        for used in imports(&rust_in(&root.join("src").join(path))) {
            assert!(order[..=index].contains(&used), "src/{path} uses {used:?}, which is not above it");
        }
    }
}

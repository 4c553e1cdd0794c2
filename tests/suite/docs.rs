//! Runs the commands that the README and all pages under `docs/` show in `console` blocks, and follows their links.
//!
//! Each page gets one empty folder, and its commands run there in order.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

/// `pcm-rtl`, and the tools with which an example may make or compare its files.
const PROGRAMS: [&str; 7] = ["pcm-rtl", "cat", "cmp", "echo", "head", "printf", "seq"];
/// On a page with this mark, each line of output that is shown must really be printed.
const EXACT: &str = "<!-- The output shown on this page is checked by the tests. -->";

#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    shown: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let (mut in_console, mut after_command) = (false, false);
    for (line, text) in (1..).zip(page.lines().map(str::trim)) {
        if text.starts_with("```") {
            (in_console, after_command) = (text == "```console", false);
        } else if let Some(command) = text.strip_prefix("$ ").filter(|_| in_console) {
            examples.push(Example { line, command: command.to_owned(), shown: Vec::new() });
            after_command = true;
        } else if let Some(last) = examples.last_mut().filter(|_| after_command) {
            match last.command.strip_suffix('\\') {
                Some(start) => last.command = format!("{start}{text}"),
                None => last.shown.push(text.to_owned()),
            }
        }
    }
    examples.retain(|example| PROGRAMS.contains(&example.command.split(' ').next().unwrap()));
    examples
}

/// The first example of a page that fails, with what it printed.
fn first_failure(page: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_pcm-rtl")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let cache = std::env::var_os("PCM_RTL_CACHE").unwrap_or(env!("CARGO_TARGET_TMPDIR").into());
    examples(page).into_iter().find_map(|Example { line, command, shown }| {
        let output = Command::new("bash")
            .args(["-o", "pipefail", "-c", &format!("exec 2>&1; {command}")])
            .current_dir(&folder)
            .env("PATH", &path)
            .env("PCM_RTL_CACHE", &cache)
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        let is_printed = |shown: &String| printed.contains(shown.trim_end_matches("..."));
        let fault = match shown.iter().find(|shown| page.contains(EXACT) && !is_printed(shown)) {
            _ if !output.status.success() => format!("ended with {}", output.status),
            Some(missing) => format!("did not print {missing:?}"),
            None => return None,
        };
        Some(format!("line {line}: `{command}` {fault}:\n{printed}"))
    })
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension() == Some("md".as_ref())).collect()
}

fn users_pages() -> Vec<PathBuf> {
    [pages_in("docs"), vec![root().join("README.md")]].concat()
}

/// Whether a link on this page leads to a file, and to one of its headings if it names one.
fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    let anchor_of = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&letter| letter.is_alphanumeric() || letter == '-').collect()
    };
    let has_heading =
        |text: String| text.lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor);
    if anchor.is_empty() { target.exists() } else { fs::read_to_string(target).is_ok_and(has_heading) }
}

#[test]
fn every_link_leads_somewhere() {
    for page in [users_pages(), pages_in("docs/internals"), vec![root().join("CHANGELOG.md")]].concat() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            assert!(leads_somewhere(&page, link), "{}: {link}", page.display());
        }
    }
    assert!(!leads_somewhere(&root().join("README.md"), "docs/cores.md#no-such-heading"));
}

#[test]
#[ignore = "slow"]
fn the_commands_in_the_docs_work() {
    let pages = [users_pages(), pages_in("docs/internals")].concat();
    let texts: Vec<String> = pages.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let commands: usize = texts.iter().map(|page| examples(page).len()).sum();
    let failure =
        |(path, page): (&PathBuf, &String)| Some(format!("{}, {}", path.display(), first_failure(page)?));
    let failures: Vec<String> = pages.par_iter().zip(&texts).with_max_len(1).filter_map(failure).collect();
    assert!(commands > 0, "no page has a console block");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_wrong_example_is_caught() {
    let page =
        |body: &str| format!("{EXACT}\n```sh\n$ pcm-rtl nonsense\n```\n```console\n{body}\n```\nProse.\n");
    assert_eq!(first_failure(&page("$ pcm-rtl \\\n  --version\npcm-rtl ...")), None);
    assert!(first_failure(&page("$ pcm-rtl code --n 300 | cat")).unwrap().starts_with("line 6"));
    assert!(first_failure(&page("$ pcm-rtl --version\nsomething else")).is_some());
}

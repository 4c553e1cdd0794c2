//! A `.f` list, as Verilator and Icarus read it when they are started in the core's folder.

use std::path::{Path, PathBuf};

use crate::error::{Result, ensure, invalid};
use crate::formats::text;

const MAX_LIST_BYTES: u64 = 1 << 20;
/// Bounds lists that name each other.
const MAX_LISTS: usize = 100;
/// Options that change nothing in the design, by how they start, and those of them that take a value.
const IDLE: [&str; 7] = ["-W", "-sv", "--sv", "+v2k", "+timescale+", "+librescan", "+notimingchecks"];
const IDLE_WITH_VALUE: [&str; 3] = ["--timescale", "--top-module", "--top"];

/// Paths are relative to the folder, unless they are absolute.
#[derive(Debug, Default)]
pub(super) struct FileList {
    /// This one, and those that it names.
    pub lists: Vec<PathBuf>,
    pub sources: Vec<PathBuf>,
    /// Each as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    /// Folders with a file for each module, and the extensions of those files.
    pub libraries: Vec<PathBuf>,
    pub extensions: Vec<String>,
}

impl FileList {
    pub fn read(folder: &Path, list: &str) -> Result<Self> {
        let mut read = Self::default();
        read.add_list(folder, list.into(), Path::new(""))?;
        ensure!(!read.sources.is_empty(), "{} lists no source", folder.join(list).display());
        Ok(read)
    }

    /// Its paths start from `base`.
    fn add_list(&mut self, folder: &Path, list: PathBuf, base: &Path) -> Result<()> {
        let path = folder.join(&list);
        ensure!(
            self.lists.len() < MAX_LISTS,
            "{} is one of over {MAX_LISTS} lists, or names itself",
            path.display()
        );
        self.lists.push(list);
        let text = text::read(&path, MAX_LIST_BYTES)?;
        let mut words = words(&text, |line| folder.join(base).join(line).is_file()).into_iter();
        while let Some((line, word)) = words.next() {
            let mut value =
                || substituted(&words.next().ok_or_else(|| invalid!("{word} lacks its value"))?.1);
            let nested = self.add_word(folder, base, &word, &mut value);
            let nested = nested.map_err(|error| invalid!("{}, line {line}: {error}", path.display()))?;
            if let Some((list, base)) = nested {
                self.add_list(folder, list, &base)?;
            }
        }
        Ok(())
    }

    /// Returns another list to read here, and where its paths start from.
    fn add_word(
        &mut self,
        folder: &Path,
        base: &Path,
        word: &str,
        value: &mut dyn FnMut() -> Result<String>,
    ) -> Result<Option<(PathBuf, PathBuf)>> {
        let is_file = |word: &str| folder.join(base).join(word).is_file();
        let word = if is_file(word) { word.to_owned() } else { substituted(word)? };
        let after = |long: &str, short: &str| match word.strip_prefix(long) {
            Some(parts) => Some(parts.split('+').filter(|part| !part.is_empty()).collect()),
            None => word.strip_prefix(short).map(|part| vec![part]),
        };
        if is_file(&word) {
            self.sources.push(plain(base.join(&word)));
        } else if ["-f", "-c", "-F"].contains(&word.as_str()) {
            let list = plain(base.join(value()?));
            let own_base = list.parent().filter(|_| word == "-F").unwrap_or(Path::new("")).to_owned();
            return Ok(Some((list, own_base)));
        } else if ["-v", "-l"].contains(&word.as_str()) {
            self.sources.push(plain(base.join(value()?)));
        } else if word == "-y" {
            self.libraries.push(base.join(value()?));
        } else if let Some(folders) = after("+incdir+", "-I") {
            self.include_folders.extend(folders.into_iter().map(|inner| base.join(inner)));
        } else if let Some(folders) = after("+libdir+", "-y") {
            self.libraries.extend(folders.into_iter().map(|inner| base.join(inner)));
        } else if let Some(defines) = after("+define+", "-D") {
            self.defines.extend(defines.into_iter().map(str::to_owned));
        } else if let Some(extensions) = word.strip_prefix("+libext+") {
            self.extensions.extend(extensions.split('+').map(str::to_owned));
        } else if IDLE_WITH_VALUE.contains(&word.as_str()) {
            value()?;
        } else if !IDLE.iter().any(|idle| word.starts_with(idle)) {
            let shown = text::excerpt(&word);
            ensure!(word.starts_with(['-', '+']), "{shown} is not a file");
            return Err(invalid!(
                "pcm-rtl cannot honour {shown}; it reads -f, -F, -v, -y, +incdir+, +define+ and +libext+, so give \
                 other options to your simulator's own command"
            ));
        }
        Ok(None)
    }
}

/// Without `./`, so that a generated file is known by its path.
pub(super) fn plain(path: PathBuf) -> PathBuf {
    path.components().filter(|part| *part != std::path::Component::CurDir).collect()
}

/// The words of a list, each with the number of its line. A line that names a file is one word, spaces and all.
pub(crate) fn words(list: &str, is_file: impl Fn(&str) -> bool) -> Vec<(usize, String)> {
    let (mut words, mut is_in_comment) = (Vec::new(), false);
    for (number, line) in (1..).zip(list.lines()) {
        let line = without_comments(line, &mut is_in_comment);
        let line = line.trim();
        if is_file(line) || substituted(line).is_ok_and(|line| is_file(&line)) {
            words.push((number, line.to_owned()));
        } else if !line.starts_with('#') {
            let mut is_quoted = false;
            let parts = line.split(|letter: char| {
                is_quoted ^= letter == '"';
                letter.is_whitespace() && !is_quoted
            });
            let unquoted = |word: &str| {
                word.strip_prefix('"').and_then(|word| word.strip_suffix('"')).unwrap_or(word).to_owned()
            };
            words.extend(parts.filter(|word| !word.is_empty()).map(|word| (number, unquoted(word))));
        }
    }
    words
}

/// Two slashes within a path are no comment.
fn without_comments(mut line: &str, is_in_comment: &mut bool) -> String {
    let mut kept = String::new();
    while let Some(letter) = line.chars().next() {
        let is_apart = |rest: &str| {
            kept.chars().last().is_none_or(char::is_whitespace)
                || rest.chars().next().is_none_or(char::is_whitespace)
        };
        if !*is_in_comment && line.strip_prefix("//").is_some_and(is_apart) {
            break;
        } else if let Some(rest) = line.strip_prefix(if *is_in_comment { "*/" } else { "/*" })
            && (*is_in_comment || is_apart(rest))
        {
            (*is_in_comment, line) = (!*is_in_comment, rest);
            kept.push(' ');
        } else {
            kept.extend((!*is_in_comment).then_some(letter));
            line = &line[letter.len_utf8()..];
        }
    }
    kept
}

/// With the value of each `$NAME`, `${NAME}` and `$(NAME)` from the environment.
fn substituted(word: &str) -> Result<String> {
    let mut pieces = word.split('$');
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let bracketed = |open, close| piece.strip_prefix(open)?.split_once(close);
        let end = piece.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
        let (name, rest) =
            bracketed('{', '}').or(bracketed('(', ')')).unwrap_or(piece.split_at(end.unwrap_or(piece.len())));
        let value = if name.is_empty() { Ok("$".to_owned()) } else { std::env::var(name) };
        whole += &value
            .map_err(|_| invalid!("the environment has no variable {}; set it", text::excerpt(name)))?;
        whole += rest;
    }
    Ok(whole)
}

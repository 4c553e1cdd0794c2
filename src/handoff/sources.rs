//! All the Verilog that a file list leads to.
//!
//! Results are cached by the text of a design, and tools run on a copy of it. So libraries and includes are
//! followed here, and the list's macros become a source.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::file_list::{FileList, plain};
use super::scan::{Token, scan, tokens};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Core, Design, Top};
use crate::text_file::TextFile;

const MAX_SOURCE_BYTES: u64 = 256 << 20;
const MAX_HEADERS: usize = 1000;

pub(super) struct Source {
    /// As its list names it.
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn read(folder: &Path, path: PathBuf) -> Result<Self> {
        Ok(Self { text: text::read(&folder.join(&path), MAX_SOURCE_BYTES)?, path })
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.path.display())
    }

    /// What follows each `` `include ``.
    fn included(&self) -> Vec<Token<'_>> {
        if !self.text.contains("`include") {
            return Vec::new();
        }
        let code: Vec<Token> = tokens(&self.text).filter(Token::is_code).collect();
        code.windows(2).filter(|pair| pair[0].text == "`include").map(|pair| pair[1]).collect()
    }
}

pub(super) struct Sources {
    list: FileList,
    folder: PathBuf,
    pub files: Vec<Source>,
    /// The files that are included.
    pub headers: Vec<Source>,
}

impl Sources {
    pub fn read(folder: &Path, list: &str) -> Result<Self> {
        let list = FileList::read(folder, list)?;
        let files =
            list.sources.iter().map(|path| Source::read(folder, path.clone())).collect::<Result<_>>()?;
        let mut sources = Self { list, folder: folder.to_owned(), files, headers: Vec::new() };
        sources.add_library_modules()?;
        sources.add_headers()?;
        Ok(sources)
    }

    /// Every file that is read, the lists among them. A fault is left to whoever wants the sources.
    pub fn paths_read(folder: &Path, list: &str) -> Vec<String> {
        let Ok(Self { list, files, headers, .. }) = Self::read(folder, list) else { return Vec::new() };
        let paths = list.lists.into_iter().chain(files.into_iter().chain(headers).map(|source| source.path));
        paths.map(|path| path.display().to_string()).collect()
    }

    /// The name and the value of each macro that the list defines.
    pub fn macros(&self) -> impl Iterator<Item = (&str, &str)> {
        self.list.defines.iter().map(|define| define.split_once('=').unwrap_or((define, "1")))
    }

    /// Any word that is no known module is looked up, since only a file of its very name counts.
    fn add_library_modules(&mut self) -> Result<()> {
        if self.list.libraries.is_empty() {
            return Ok(());
        }
        let defined = self.files.iter().flat_map(|source| scan(&source.text).modules);
        let mut known: HashSet<String> = defined.map(|(_, module)| module.to_owned()).collect();
        let extensions: Vec<&str> =
            self.list.extensions.iter().map(String::as_str).chain([".v", ".sv"]).collect();
        let mut searched = 0;
        while let Some(source) = self.files.get(searched) {
            let in_library = |word: Token| {
                let names = self.list.libraries.iter().flat_map(|library| {
                    extensions.iter().map(move |end| library.join(format!("{}{end}", word.text)))
                });
                names.map(plain).find(|path| self.folder.join(path).is_file())
            };
            let words =
                tokens(&source.text).filter(|word| word.is_name() && known.insert(word.text.to_owned()));
            for path in words.filter_map(in_library).collect::<Vec<_>>() {
                self.files.push(Source::read(&self.folder, path)?);
            }
            searched += 1;
        }
        Ok(())
    }

    fn add_headers(&mut self) -> Result<()> {
        let mut searched = 0;
        while let Some(source) = self.files.iter().chain(&self.headers).nth(searched) {
            let paths = source.included().into_iter().map(|name| self.header_path(source, name));
            for path in paths.collect::<Result<Vec<_>>>()? {
                if self.headers.iter().all(|header| header.path != path) {
                    ensure!(self.headers.len() < MAX_HEADERS, "the sources include over {MAX_HEADERS} files");
                    self.headers.push(Source::read(&self.folder, path)?);
                }
            }
            searched += 1;
        }
        Ok(())
    }

    fn header_path(&self, source: &Source, name: Token) -> Result<PathBuf> {
        let (place, list) = (source.place(name.line), self.list.lists[0].display());
        let quoted = name.text.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
        let file = quoted
            .ok_or_else(|| invalid!("{place}: `include needs a file's name in quotes, and no macro"))?;
        let places = self.list.include_folders.iter().chain(&self.list.libraries).map(PathBuf::as_path);
        let mut paths = places.chain([Path::new("")]).map(|inner| plain(inner.join(file)));
        paths.find(|path| self.folder.join(path).is_file()).ok_or_else(|| {
            invalid!(
                "{place}: `include finds no {}; add its folder to {list} with +incdir+",
                text::excerpt(file)
            )
        })
    }

    /// Where a design has its copy of a header.
    fn copy_of(&self, header: &Path) -> String {
        format!("include/{}.vh", self.headers.iter().take_while(|other| other.path != header).count())
    }

    fn including_copies(&self, source: &Source) -> Result<String> {
        let mut text = source.text.clone();
        for name in source.included().into_iter().rev() {
            let copy = self.copy_of(&self.header_path(source, name)?);
            text.replace_range(name.start..name.start + name.text.len(), &format!("\"{copy}\""));
        }
        Ok(text)
    }

    /// The design, and the user's name for each of its sources.
    pub fn design(&self, core: &Core, top: Top) -> Result<(Design, Vec<String>)> {
        let defines: String =
            self.macros().map(|(name, value)| format!("`define {name} {value}\n")).collect();
        let mut files = Vec::from_iter((!defines.is_empty()).then(|| ("defines.v".to_owned(), defines)));
        let mut names = Vec::from_iter(files.iter().map(|_| self.list.lists[0].display().to_string()));
        for source in &self.files {
            let name = source.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            files.push((name, self.including_copies(source)?));
            names.push(source.path.display().to_string());
        }
        let copy = |header: &Source| {
            Ok(TextFile { path: self.copy_of(&header.path), text: self.including_copies(header)? })
        };
        let headers = self.headers.iter().map(copy).collect::<Result<_>>()?;
        Ok((Design { headers, ..Design::new(core, top, files) }, names))
    }
}

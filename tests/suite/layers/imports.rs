//! Finds which source files each one uses, through `use`, inline paths and re-exports alike.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module's path from the crate's root. A file is named by the module that it holds.
pub type Module = Vec<String>;

/// The paths that stand in one file.
#[derive(Default)]
struct Paths {
    all: Vec<Vec<String>>,
    /// What each name that a `use` brings in stands for.
    names: BTreeMap<String, Vec<String>>,
}

impl Paths {
    /// `depth` counts the inline modules around the tokens, and `prefix` is the path before a `{` of a `use`.
    fn scan(&mut self, tokens: TokenStream, depth: usize, prefix: &[String]) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let text = |index: usize| match tokens.get(index) {
            Some(TokenTree::Group(_)) | None => String::new(),
            Some(token) => token.to_string(),
        };
        let (mut path, mut in_use) = (prefix.to_vec(), !prefix.is_empty());
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Ident(word) if word == "use" => in_use = true,
                TokenTree::Ident(word) => {
                    path.push(word.to_string());
                    if text(index + 1) + &text(index + 2) != "::" {
                        let alias = (text(index + 1) == "as").then(|| text(index + 2));
                        self.add(std::mem::replace(&mut path, prefix.to_vec()), depth, in_use, alias);
                    }
                }
                TokenTree::Group(group) => {
                    let is_module = index >= 2 && text(index - 2) == "mod";
                    let before = std::mem::replace(&mut path, prefix.to_vec());
                    let is_list = in_use && group.delimiter() == Delimiter::Brace;
                    self.scan(
                        group.stream(),
                        depth + usize::from(is_module),
                        if is_list { &before } else { &[] },
                    );
                }
                TokenTree::Punct(mark) if mark.as_char() == ':' => {}
                other => {
                    in_use &= other.to_string() != ";";
                    self.add(std::mem::replace(&mut path, prefix.to_vec()), depth, false, None);
                }
            }
        }
    }

    fn add(&mut self, mut path: Vec<String>, depth: usize, is_use: bool, alias: Option<String>) {
        if path.len() < 2 {
            return;
        }
        path.pop_if(|last| last == "self");
        let inline = path.iter().take(depth).take_while(|word| *word == "super").count();
        path.drain(..inline);
        if is_use && depth == 0 {
            self.names.extend(alias.or(path.last().cloned()).map(|name| (name, path.clone())));
        }
        self.all.push(path);
    }
}

pub struct Crate(BTreeMap<Module, Paths>);

impl Crate {
    pub fn read(src: &Path) -> Self {
        let mut files = Self(BTreeMap::new());
        files.read_folder(src, &[]);
        files
    }

    fn read_folder(&mut self, folder: &Path, parent: &[String]) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut module = parent.to_vec();
            module.extend((!["mod", "lib"].contains(&name)).then(|| name.to_owned()));
            if path.is_dir() {
                self.read_folder(&path, &module);
            } else if path.extension() == Some("rs".as_ref()) {
                let tokens = fs::read_to_string(&path).unwrap().parse().unwrap();
                self.0.entry(module).or_default().scan(tokens, 0, &[]);
            }
        }
    }

    /// The file that defines what `path` names, seen from `module`.
    fn home(&self, module: &Module, path: &[String]) -> Module {
        let Some((first, rest)) = path.split_first() else { return module.clone() };
        let child = [module.as_slice(), &path[..1]].concat();
        match first.as_str() {
            "crate" => self.home(&Vec::new(), rest),
            "super" => self.home(&module[..module.len() - 1].to_vec(), rest),
            "self" => self.home(module, rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            _ => match self.0[module].names.get(first).filter(|origin| origin[0] != *first) {
                Some(origin) => self.home(module, &[origin, rest].concat()),
                None => module.clone(),
            },
        }
    }

    /// For each file, the files that it uses, but for those above and below it in the module tree.
    pub fn imports(&self) -> BTreeMap<&Module, BTreeSet<Module>> {
        let used = |module: &Module, paths: &Paths| {
            let homes = paths.all.iter().map(|path| self.home(module, path));
            homes.filter(|home| !home.starts_with(module) && !module.starts_with(home)).collect()
        };
        self.0.iter().map(|(module, paths)| (module, used(module, paths))).collect()
    }
}

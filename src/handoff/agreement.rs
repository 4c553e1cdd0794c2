//! Makes sure that the design that is checked is the one that every tool would build from the folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::scan::scan;
use super::scripts;
use super::sources::{Source, Sources};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;

const MAX_SCRIPT_BYTES: u64 = 1 << 20;
/// The files that a warning names before it only counts the rest.
const MOST_NAMED: usize = 4;

/// The sources of a file list, in which no module is defined twice.
pub(super) struct Listed<'a> {
    folder: &'a Path,
    top: &'a str,
    sources: &'a Sources,
    /// Where each module is defined.
    places: HashMap<&'a str, String>,
    warnings: Vec<String>,
}

impl<'a> Listed<'a> {
    pub fn new(folder: &'a Path, top: &'a str, sources: &'a Sources) -> Result<Self> {
        let mut listed = Self { folder, top, sources, places: HashMap::new(), warnings: Vec::new() };
        for source in sources.files.iter().chain(&sources.headers) {
            let found = scan(&source.text);
            for (line, module) in found.modules {
                if let Some(first) = listed.places.insert(module, source.place(line)) {
                    return Err(invalid!(
                        "{} defines the module {module} twice: in {first} and in {}. Verilator would keep the \
                         first and Vivado the last; remove one",
                        listed.list(),
                        source.place(line)
                    ));
                }
            }
            listed.warnings.extend(found.tool_switch.map(|(line, switch)| {
                format!(
                    "{}: because of {switch}, simulation and synthesis may read different designs, and a pass \
                     holds only for what the simulator reads",
                    source.place(line)
                )
            }));
        }
        Ok(listed)
    }

    fn list(&self) -> String {
        self.folder.join(format!("{}.f", self.top)).display().to_string()
    }

    /// A copy under another name builds the same design.
    fn holds(&self, other: &Source) -> bool {
        self.sources.files.iter().chain(&self.sources.headers).any(|source| source.text == other.text)
    }

    /// Refuses the sources of another list if they define one of this list's modules in another file.
    pub fn ensure_no_rival(&self, other_list: &str, others: &[Source]) -> Result<()> {
        for other in others.iter().filter(|other| !self.holds(other)) {
            for (line, module) in scan(&other.text).modules {
                ensure!(
                    !self.places.contains_key(module),
                    "{} takes the module {module} from {}, but {} takes it from {}, and the two files differ. \
                     Another design would be built than is checked; make both name the same file, or delete a \
                     script that you do not use",
                    self.list(),
                    self.places[module],
                    self.folder.join(other_list).display(),
                    other.place(line)
                );
            }
        }
        Ok(())
    }

    /// Compares the list with each script that is there. It returns a warning for each difference that
    /// replaces no module.
    pub fn compare_with_scripts(mut self) -> Result<Vec<String>> {
        for script in scripts::paths(self.top).iter().filter(|script| self.folder.join(script).exists()) {
            let warning = self.compare_with(script)?;
            self.warnings.extend(warning);
        }
        Ok(self.warnings)
    }

    fn compare_with(&self, script: &str) -> Result<Option<String>> {
        let text = text::read(&self.folder.join(script), MAX_SCRIPT_BYTES)?;
        let (mut others, mut extra) = (Vec::new(), Vec::new());
        for path in scripts::named_files(&text, self.folder) {
            match Source::read(self.folder, path.clone()) {
                Ok(source) => others.push(source),
                Err(_) => extra.push(path),
            }
        }
        self.ensure_no_rival(script, &others)?;

        let is_design = |source: &Source| {
            source.path != Path::new(&scripts::testbench_path(self.top))
                && (source.text.contains("`define") || !scan(&source.text).modules.is_empty())
        };
        let unlisted = others.iter().filter(|other| !self.holds(other) && is_design(other));
        extra.extend(unlisted.map(|other| other.path.clone()));
        let reads_the_list = others.iter().any(|other| other.path == Path::new(&format!("{}.f", self.top)));
        let is_read =
            |source: &Source| reads_the_list || others.iter().any(|other| other.text == source.text);
        let unread =
            self.sources.files.iter().filter(|source| !is_read(source)).map(|source| source.path.clone());
        let unset = self.sources.macros().filter(|(name, _)| !reads_the_list && !text.contains(name));
        let lacking: Vec<PathBuf> =
            unread.chain(unset.map(|(name, _)| format!("+define+{name}").into())).collect();

        let differences: Vec<String> = [("the list", lacking), ("the script", extra)]
            .iter()
            .filter(|(_, files)| !files.is_empty())
            .map(|(whose, files)| format!("only {whose} names {}", some_of(files)))
            .collect();
        Ok((!differences.is_empty()).then(|| {
            format!(
                "{} and {} disagree: {}. The result holds for the list",
                self.list(),
                self.folder.join(script).display(),
                differences.join(", and ")
            )
        }))
    }
}

fn some_of(files: &[PathBuf]) -> String {
    let names: Vec<String> = files.iter().take(MOST_NAMED).map(|file| file.display().to_string()).collect();
    match files.len() - names.len() {
        0 => names.join(", "),
        rest => format!("{} and {rest} more", names.join(", ")),
    }
}

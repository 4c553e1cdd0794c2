//! The lists in a code file of any format.

use super::known::Purpose;
use super::listing::{Entry, Listing, MAX_VALUES, Place, ensure_room};
use super::numbering::without_numbering;
use super::script::{Script, Statement};
use super::table::Table;
use crate::error::{Result, ensure, invalid};
use crate::formats::array::{Array, Layout};
use crate::formats::arrays::variable::Variable;
use crate::formats::arrays::{Workspace, gunzipped};
use crate::formats::input::Input;
use crate::formats::names::extension;
use crate::formats::npy;
use crate::formats::signature::Signature;
use crate::formats::text::{self, printable};

const MAX_BYTES: usize = 4 << 20;
const MAX_COLUMNS: usize = 16;
/// A file may hold large arrays beside its code. Those that would pass this total are not looked at.
const MAX_TOTAL_VALUES: u64 = 8 * MAX_VALUES as u64;

pub(super) struct Candidate {
    pub name: String,
    /// Or why it is no list.
    pub listing: Result<Listing>,
}

pub(super) struct Contents {
    /// All the numbers of a file that may be a single list.
    pub whole: Option<Candidate>,
    /// Its variables, or its columns.
    pub named: Vec<Candidate>,
    /// The flag that chooses among those.
    pub flag: &'static str,
    /// The block length, if the file has a variable N.
    pub n: Option<usize>,
}

fn block_length(value: f64) -> Option<usize> {
    Some(value as usize).filter(|&n| n as f64 == value && n.is_power_of_two() && (16..=32768).contains(&n))
}

fn listing(name: String, table: &Table) -> Result<Listing> {
    let (entries, numbering) = without_numbering(&table.rows);
    let skipped =
        table.skipped.iter().cloned().chain(numbering.map(|what| format!("skipped {what}"))).collect();
    // A word is a value or a run of bits. If the counts agree with neither, there are other numbers too.
    let bits: usize = table.words.iter().map(|word| word.bits.len()).sum();
    let is_all_words = [0, table.words.len(), bits].contains(&entries.len());
    let words = if is_all_words { table.words.clone() } else { Vec::new() };
    ensure!(
        !entries.is_empty() || !words.is_empty(),
        "{name} holds no positions; check that it is the right file"
    );
    Ok(Listing { name, label: table.label.clone(), entries, words, skipped })
}

fn array_table(name: &str, layout: &Layout, open: impl FnOnce() -> Result<Array>) -> Result<Table> {
    ensure!(!layout.is_complex, "{name} is complex; save its real part");
    ensure_room(name, layout.elements())?;
    let mut bytes = Vec::new();
    open()?.read_up_to(MAX_BYTES, &mut bytes)?;
    let entry = |(index, value)| Entry { value, place: Place::Element(index) };
    let entries: Vec<Entry> = layout.element.values(&bytes).enumerate().map(entry).collect();
    let width = layout.shape.last().map_or(1, |&width| width.max(1) as usize);
    Ok(Table { rows: entries.chunks(width).map(<[Entry]>::to_vec).collect(), ..Table::default() })
}

impl Contents {
    pub fn read(input: Input, purpose: Purpose) -> Result<Self> {
        let mut input = gunzipped(input)?;
        let path = input.name().to_owned();
        let file = path.display().to_string();
        if let Some(container) = Workspace::of(&mut input)? {
            return Ok(Self::of_variables(&container.read(&mut input)?, &path));
        }
        let signature = Signature::of_input(&mut input)?;
        if let Signature::Foreign { .. } | Signature::Gzip = signature {
            return Err(signature.refusal(&input));
        }
        let bytes = input.read_all(MAX_BYTES, "check that it is the right one")?;
        let mut input = Input::of_bytes(&path, bytes.clone());
        if signature == Signature::Npy {
            let (layout, start) = npy::open(&mut input)?;
            return Ok(Self::of_table(
                &file,
                &array_table(&file, &layout, || Array::open(input, layout.clone(), start))?,
                purpose,
            ));
        }
        let text = text::decode(&bytes, &path).map_err(|_| {
            invalid!("{file} is not text, a numpy array or a MATLAB file; save its numbers as one of these")
        })?;
        if let Some(table) = Table::of_hex(&text, false) {
            return Ok(Self::of_table(&file, &table, purpose));
        }
        // Words with no letter in them may be decimal after all. A whole ranking would have letters.
        let is_dump = purpose == Purpose::Set && ["hex", "mem", "memh"].contains(&&*extension(&path));
        if let Some(table) = is_dump.then(|| Table::of_hex(&text, true)).flatten() {
            let shown = format!("{file}, in decimal");
            let listing = Table::of_rows(input, purpose).and_then(|table| listing(shown, &table));
            let named = vec![Candidate { name: "decimal".to_owned(), listing }];
            return Ok(Self { named, ..Self::of_table(&file, &table, purpose) });
        }
        let script = Script::parse(&text);
        let n = script.n.and_then(block_length);
        let has_list = script.statements.iter().any(|statement| statement.list.is_ok());
        if !has_list || script.has_loose_numbers {
            let table = Table::of_rows(input, purpose);
            let has_faulty_list = script.statements.iter().any(|statement| statement.list.is_err());
            if !has_faulty_list || table.as_ref().is_ok_and(|table| !table.rows.is_empty()) {
                return Ok(Self { n, ..Self::of_table(&file, &table?, purpose) });
            }
        }
        let named =
            script.statements.into_iter().map(|statement| Self::of_statement(&file, statement)).collect();
        Ok(Self { whole: None, named: with_distinct_names(named), flag: "--variable", n })
    }

    fn of_statement(file: &str, Statement { name, line, list }: Statement) -> Candidate {
        let name = printable(&name);
        let listing =
            list.map_err(|fault| invalid!("{file}, line {line}: {name} {fault}")).and_then(|list| {
                let shown =
                    if name.is_empty() { file.to_owned() } else { format!("{file}, variable {name}") };
                ensure_room(&shown, list.rows.iter().map(|row| row.len() as u64).sum())?;
                ensure!(
                    !(list.has_numbers && list.has_long_words),
                    "{shown} mixes positions with the words of a mask; keep one kind"
                );
                let words = if list.has_numbers { Vec::new() } else { list.words };
                let rows = if list.has_long_words || words.len() == 1 { Vec::new() } else { list.rows };
                listing(shown, &Table { rows, words, label: name.clone(), ..Table::default() })
            });
        Candidate { name, listing }
    }

    fn of_variables(variables: &[Variable], path: &std::path::Path) -> Self {
        let mut contents = Self { whole: None, named: Vec::new(), flag: "--variable", n: None };
        let mut total = 0;
        for Variable { name, numbers } in variables {
            let shown = format!("{}, variable {name}", path.display());
            let listing = match numbers {
                Ok(numbers) if numbers.layout.elements() == 1 && variables.len() > 1 => {
                    let is_n = name.rsplit('.').next().is_some_and(|name| name.eq_ignore_ascii_case("n"));
                    contents.n =
                        contents.n.or(numbers.stored().next().filter(|_| is_n).and_then(block_length));
                    continue;
                }
                Ok(_) if total > MAX_TOTAL_VALUES => {
                    Err(invalid!("{shown} comes after too many other numbers; save it on its own"))
                }
                Ok(numbers) => {
                    array_table(&shown, &numbers.layout, || numbers.open(path, numbers.layout.clone()))
                        .and_then(|table| {
                            total += numbers.layout.elements();
                            listing(shown, &Table { label: name.clone(), ..table })
                        })
                }
                Err(what) => Err(invalid!("{shown} is {what}")),
            };
            contents.named.push(Candidate { name: name.clone(), listing });
        }
        if contents.named.is_empty() {
            let listing = Err(invalid!(
                "{} holds only single numbers; check that it is the right file",
                path.display()
            ));
            contents.whole = Some(Candidate { name: String::new(), listing });
        }
        contents
    }

    fn of_table(file: &str, table: &Table, purpose: Purpose) -> Self {
        let mut whole = listing(file.to_owned(), table);
        if let Some(listing) =
            whole.as_mut().ok().filter(|listing| !listing.words.is_empty() && listing.label.is_empty())
        {
            listing.label = table.header.clone();
        }
        let width = table.rows.first().map_or(0, Vec::len);
        let is_grid = (2..=MAX_COLUMNS).contains(&width)
            && table.rows.len() > 2
            && table.rows.iter().all(|row| row.len() == width);
        let mut names: Vec<&str> =
            table.header.split([',', ';', '\t']).map(|name| name.trim().trim_matches('"')).collect();
        if names.len() != width {
            names = table.header.split_whitespace().collect();
        }
        let column = |index: usize| {
            let name = names
                .get(index)
                .filter(|name| names.len() == width && !name.is_empty())
                .map_or((index + 1).to_string(), |name| printable(name));
            let entries = table.rows.iter().map(|row| row[index]).collect();
            let listing = Listing { name: format!("{file}, column {name}"), entries, ..Listing::default() };
            Candidate { name, listing: Ok(listing) }
        };
        // Any column of a wrapped list is a set of sorts, but none is a whole ranking.
        let has_columns =
            is_grid && (names.len() == width && table.rows.len() >= 16 || purpose == Purpose::Ranking);
        let named = (0..if has_columns { width } else { 0 }).map(column).collect();
        Self {
            whole: Some(Candidate { name: String::new(), listing: whole }),
            named,
            flag: "--column",
            n: None,
        }
    }
}

/// A JSON file of several codes has the same key in each.
fn with_distinct_names(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let names: Vec<String> = candidates.iter().map(|candidate| candidate.name.clone()).collect();
    for (index, candidate) in candidates.iter_mut().enumerate() {
        let count = |names: &[String]| names.iter().filter(|name| **name == candidate.name).count();
        if count(&names) > 1 {
            candidate.name = format!("{}@{}", candidate.name, count(&names[..=index]));
        }
    }
    candidates
}

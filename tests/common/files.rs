//! Files as users' tools write them, and a folder to run the command in.

use std::fmt::Display;
use std::path::Path;

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A new temporary folder.
pub struct Folder(TempDir);

impl std::ops::Deref for Folder {
    type Target = Path;

    fn deref(&self) -> &Path {
        self.0.path()
    }
}

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.join(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The names in the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let names = self.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names.collect();
        names.sort();
        names
    }

    /// The standard error of a run that must exit with `status`.
    pub fn notes(&self, arguments: &str, status: i32) -> String {
        let run = super::pcm_rtl(self, arguments).assert().code(status);
        String::from_utf8_lossy(&run.get_output().stderr).into_owned()
    }
}

pub fn joined<T: Display>(values: impl IntoIterator<Item = T>, separator: &str) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(separator)
}

/// `width` values to a line.
pub fn table<T: Display>(values: &[T], width: usize, separator: &str) -> String {
    values.chunks(width).map(|row| joined(row, separator) + "\n").collect()
}

/// A `.npy` file of version 1.0.
pub fn npy(descr: &str, fortran_order: bool, shape: &[usize], data: &[u8]) -> Vec<u8> {
    let order = if fortran_order { "True" } else { "False" };
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({},), }}", joined(shape, ", "));
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), data].concat()
}

/// One text as different editors and systems save it, each with its name.
pub fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        ("as it is", text.into()),
        ("no final newline", text.trim_end().into()),
        ("blank rows", format!("\n{}\n \n", text.replace('\n', "\n\n")).into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CRLF", windows.into()),
        ("BOM", marked.into()),
    ]
}

/// One list of numbers as different programs write it, each with its name.
pub fn layouts<T: Display + Copy + Into<f64>>(values: &[T]) -> Vec<(&'static str, String)> {
    let (row, column) = (|separator| joined(values, separator), table(values, 1, ""));
    let floats = values.iter().map(|&value| format!("{:.18e}", value.into()));
    let numbered = |first: usize, separator: &str| -> String {
        (first..).zip(values).map(|(index, value)| format!("{index}{separator}{value}\n")).collect()
    };
    vec![
        ("a column", column.clone()),
        ("spaces", row(" ") + "\n"),
        ("commas", row(",") + "\n"),
        ("semicolons", row(";") + "\n"),
        ("tabs", row("\t") + "\n"),
        ("quoted cells", format!("\"{}\"\n", row("\",\""))),
        ("a Python list", format!("[{}]\n", row(", "))),
        ("a Python tuple", format!("({})\n", row(", "))),
        ("numpy scalars", format!("[np.float32({})]\n", row("), np.float32("))),
        ("a numpy array", format!("array([{}], dtype=float32)\n", table(values, 7, ", ").trim_end())),
        ("numpy.savetxt", format!("# saved by numpy\n{}\n", joined(floats, "\n"))),
        ("MATLAB", format!("% made by hand\nq = [{}];\n", table(values, 9, " ").replace('\n', " ...\n"))),
        ("C", format!("const float q[] = {{\n{}}};\n", table(values, 1, "").replace('\n', ",\n"))),
        ("a title", format!("Polar code, N = 64\n\n{}\n", row(", "))),
        ("5G in the title", format!("5G\n{column}")),
        ("a header", format!("value\n{column}")),
        ("row numbers", numbered(0, ";")),
        ("row numbers from 1 under a header", format!("row\tvalue\n{}", numbered(1, "\t"))),
        ("a pandas series", format!(",0\n{}", numbered(0, ","))),
        ("a pandas row", format!(",{}\n0,{}\n", joined(0..values.len(), ","), row(","))),
    ]
}

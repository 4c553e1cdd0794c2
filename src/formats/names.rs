//! What the name of a file says.

use std::path::Path;

use crate::error::{Result, ensure};

/// Extensions that tell other programs what a file holds, apart from plain text and `.bin` or `.dat`.
const PROMISING: [&str; 64] = [
    "7z",
    "bz2",
    "c",
    "c64",
    "cf32",
    "cf64",
    "cfile",
    "ci16",
    "ci8",
    "coe",
    "cpp",
    "cs16",
    "cs8",
    "cu8",
    "f32",
    "f64",
    "fc32",
    "fc64",
    "float32",
    "float64",
    "gz",
    "h",
    "h5",
    "hdf5",
    "hex",
    "hh",
    "hpp",
    "i16",
    "i32",
    "i64",
    "i8",
    "ila",
    "int16",
    "int8",
    "json",
    "m",
    "mat",
    "mem",
    "mif",
    "npy",
    "npz",
    "packed",
    "parquet",
    "pkl",
    "pt",
    "py",
    "s16",
    "s8",
    "sc16",
    "sc8",
    "sigmf",
    "sigmf-meta",
    "sv",
    "svh",
    "u8",
    "v",
    "vcd",
    "vh",
    "vhd",
    "wav",
    "xls",
    "xlsx",
    "xz",
    "zip",
];

/// The extension, in lower case. That of `llrs.f32.gz` is `f32`.
pub(super) fn extension(path: &Path) -> String {
    match last_extension(path) {
        packed if packed == "gz" => last_extension(&path.with_extension("")),
        plain => plain,
    }
}

pub(super) fn last_extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub(super) fn promises_a_format(path: &Path) -> bool {
    PROMISING.contains(&&*last_extension(path))
}

/// For an output that will not be in the format of its extension, if that names one.
pub(crate) fn ensure_no_promise(path: &Path, what: &str, way_out: &str) -> Result<()> {
    ensure!(
        !promises_a_format(path),
        "{}: {what} cannot be written as a .{} file; {way_out}",
        path.display(),
        last_extension(path)
    );
    Ok(())
}

/// What parts the values of a text file of this name.
pub(super) fn separator(path: &Path) -> u8 {
    if extension(path) == "tsv" { b'\t' } else { b' ' }
}

//! Writes a list of positions or a mask, in the format that the file's name calls for.

use std::path::Path;

use crate::error::Result;
use crate::formats::array_writer::{ArrayWriter, Layout};
use crate::formats::atomic;
use crate::formats::names::{ensure_no_promise, last_extension, separator};

/// `name` is that of the variable, in formats that have one. Plain text has a number on each line.
pub(crate) fn write(path: &Path, name: &str, values: &[usize]) -> Result<()> {
    let joined = |separator: &str| values.iter().map(usize::to_string).collect::<Vec<_>>().join(separator);
    let (layout, width) = match &*last_extension(path) {
        "npy" => (Layout::Npy, 1),
        "npz" => (Layout::Npz(name.to_owned()), 1),
        "mat" => (Layout::Mat(name.to_owned()), 1),
        "csv" => (Layout::Text(b','), values.len().max(1)),
        "tsv" => (Layout::Text(separator(path)), values.len().max(1)),
        "json" => return atomic::write(path, format!("[{}]\n", joined(", "))),
        "m" => return atomic::write(path, format!("{name} = [{}];\n", joined(" "))),
        "py" => return atomic::write(path, format!("{name} = [{}]\n", joined(", "))),
        "hex" | "mem" => {
            let digits = format!("{:x}", values.iter().max().unwrap_or(&0)).len();
            return atomic::write(
                path,
                values.iter().map(|value| format!("{value:0digits$x}\n")).collect::<String>(),
            );
        }
        _ => {
            ensure_no_promise(path, "a list", "use .txt, .csv, .npy, .npz, .mat, .m, .py, .json or .hex")?;
            (Layout::Text(b' '), 1)
        }
    };
    let mut writer = ArrayWriter::create(path, layout, width)?;
    writer.write(&values.iter().map(|&value| value as i32).collect::<Vec<_>>())?;
    writer.finish()
}

//! numpy's `.npz` files, which are zip archives of `.npy` files.

use std::path::Path;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};

use super::variable::{NOT_NUMBERS, Numbers, Variable};
use super::{ensure_room, inflate};
use crate::error::{Error, Result, ensure, invalid};
use crate::formats::input::{Input, Shared};
use crate::formats::npy;
use crate::formats::text::{listed, printable};

pub(super) fn read(file: &Shared, name: &Path) -> Result<Vec<Variable>> {
    let shown = name.display();
    let damaged = || invalid!("{shown} is a zip archive that is damaged or cut off; save or copy it again");
    let archive = ZipArchive::from_slice(&**file).map_err(|_| damaged())?;

    // All sizes are added up first, so that nothing is unpacked for a file that is too large.
    let (mut entries, mut arrays, mut others, mut total) = (archive.entries(), Vec::new(), Vec::new(), 0_u64);
    while let Some(entry) = entries.next_entry().map_err(|_| damaged())? {
        ensure_room(arrays.len() + others.len(), name)?;
        let path = printable(&String::from_utf8_lossy(entry.file_path().as_ref()));
        let Some(variable) = path.strip_suffix(".npy") else {
            others.push(path);
            continue;
        };
        // Entries may overlap, so the work of reading them is bounded too.
        total = total.saturating_add(entry.uncompressed_size_hint().max(entry.compressed_size_hint()));
        inflate::ensure_within_limit(total, name)?;
        arrays.push((variable.to_owned(), entry.compression_method(), entry.wayfinder()));
    }
    if arrays.is_empty() && !others.is_empty() {
        return Err(other_archive(name, others));
    }
    let mut variables = Vec::new();
    for (variable, method, place) in arrays {
        let (entry, size) =
            (archive.get_entry(place).map_err(|_| damaged())?, place.uncompressed_size_hint());
        let (packed, is_deflated) = (entry.data(), method == CompressionMethod::DEFLATE);
        ensure!(
            is_deflated || method == CompressionMethod::STORE,
            "{shown} is a zip archive in a compression that numpy does not use; unpack it first"
        );
        let bytes = match is_deflated {
            true => inflate::exactly(
                entry.verifying_reader(DeflateDecoder::new(packed)),
                size as usize,
                packed.len(),
            ),
            false => inflate::exactly(entry.verifying_reader(packed), size as usize, packed.len()),
        };
        let bytes = Shared::from(bytes.ok_or_else(damaged)?);
        let numbers = match npy::open(&mut Input::of_bytes(name, bytes.clone())) {
            Ok((layout, start)) => {
                let data = bytes.part(start as usize, bytes.len() - start as usize).ok_or_else(damaged)?;
                Ok(Numbers::new(layout.clone(), layout.element.kind, data).ok_or_else(damaged)?)
            }
            Err(_) => Err(NOT_NUMBERS),
        };
        variables.push(Variable::new(&variable, numbers));
    }
    Ok(variables)
}

/// Several programs save their files as zip archives.
fn other_archive(name: &Path, paths: Vec<String>) -> Error {
    let holds = |end: &str| paths.iter().any(|path| path.ends_with(end));
    let name = name.display();
    if holds("xl/workbook.xml") || holds("content.xml") {
        invalid!("{name} is a spreadsheet in a zip archive; save the sheet as CSV")
    } else if holds("data.pkl") {
        invalid!("{name} is a zip archive from PyTorch; save the tensor with numpy.save")
    } else if holds("waveform.csv") || holds("waveform.dmp") {
        invalid!("{name} is a zip archive from Vivado; export the capture with write_hw_ila_data -csv_file")
    } else {
        invalid!("{name} is a zip archive of {}, with no numpy array; unpack it first", listed(paths))
    }
}

//! Writes one matrix as a MATLAB or `.npz` file.

use std::io::Write;

use rawzip::ZipArchiveWriter;

use super::mat::{HEADER_BYTES, MATRIX};
use crate::error::{Result, invalid};

/// Starts the header of our MATLAB files, whose frames are known to be rows.
pub(in crate::formats) const OUR_HEADER: &str =
    "MATLAB 5.0 MAT-file, written by pcm-rtl with a frame in each row";

/// However its values are stored, an array is of the class double, which MATLAB's functions expect.
const DOUBLE: u32 = 6;

/// A file of level 5. `rows` holds the values row by row, each of `size` bytes and `width` to a row.
pub(in crate::formats) fn mat(name: &str, stored_as: u32, size: usize, width: usize, rows: &[u8]) -> Vec<u8> {
    let words = |words: [u32; 2]| words.map(u32::to_le_bytes).concat();
    let element = |stored_as: u32, data: &[u8]| {
        let mut bytes = [&words([stored_as, data.len() as u32]), data].concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    };
    let count = rows.len() / size / width;
    // A single list is a row, as MATLAB's own are.
    let shape = if width == 1 { [1, count as u32] } else { [count as u32, width as u32] };
    let head = [
        element(6, &words([DOUBLE, 0])),
        element(5, &words(shape)),
        element(1, name.as_bytes()),
        words([stored_as, rows.len() as u32]),
    ]
    .concat();
    let length = head.len() + rows.len().next_multiple_of(8);

    let mut file = format!("{OUR_HEADER:0$}\0\0\0\0\0\0\0\0\0\x01IM", HEADER_BYTES - 12).into_bytes();
    file.reserve(8 + length);
    file.extend(words([MATRIX, length as u32]).into_iter().chain(head));
    for column in 0..width {
        rows.chunks_exact(width * size).for_each(|row| file.extend_from_slice(&row[column * size..][..size]));
    }
    file.resize(file.len().next_multiple_of(8), 0);
    file
}

/// An archive of one `.npy` file, not compressed, as `numpy.savez` writes it.
pub(in crate::formats) fn npz(name: &str, header: &[u8], data: &[u8]) -> Result<Vec<u8>> {
    let write = || -> std::result::Result<Vec<u8>, Box<dyn std::error::Error>> {
        let mut archive = ZipArchiveWriter::new(Vec::new());
        let path = format!("{name}.npy");
        let (mut entry, config) = archive.new_file(&*path).start()?;
        let mut writer = config.wrap(&mut entry);
        writer.write_all(header)?;
        writer.write_all(data)?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
        Ok(archive.finish()?)
    };
    write().map_err(|error| invalid!("cannot make a .npz file: {error}; write a .npy file"))
}

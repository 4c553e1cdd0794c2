//! numpy's `.npy` files, versions 1 to 3, for plain arrays of numbers.

use super::element::Element;
use super::input::Input;
use super::text::excerpt;
use crate::error::{Result, ensure, invalid};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// numpy's own limit.
const MAX_HEADER_BYTES: usize = 10_000;
const WRITTEN_HEADER_BYTES: usize = 128;
/// How much of a Fortran-order array is turned at a time.
const TILE_BYTES: usize = 8 << 20;

/// The header of a C-order array. Its length is fixed, so it can be written again once the shape is known.
pub(super) fn header(descr: &str, shape: &[u64]) -> Vec<u8> {
    let length = WRITTEN_HEADER_BYTES - MAGIC.len() - 4;
    let axes: String = shape.iter().map(|axis| format!("{axis},")).collect();
    let fields = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({axes}), }}");
    [MAGIC, &[1, 0, length as u8, 0], format!("{fields:0$}\n", length - 1).as_bytes()].concat()
}

/// An array whose header has been read. It gives its elements in C order.
pub(super) struct Array {
    pub element: Element,
    /// Axes of length 1 are left out.
    pub shape: Vec<u64>,
    input: Input,
    total_bytes: u64,
    delivered: u64,
    turned: Option<Turned>,
}

/// The state of reading a Fortran-order array.
struct Turned {
    /// Where the elements start in the file.
    start: u64,
    next_row: u64,
    tile: Vec<u8>,
    used: usize,
}

impl Array {
    pub fn open(mut input: Input) -> Result<Self> {
        let (text, header_bytes) = read_header(&mut input)?;
        let name = input.name().display().to_string();
        let (descr, fortran_order, mut shape) = parse_header(&text).ok_or_else(|| {
            invalid!("{name}: the header {} is not that of a plain array of numbers", excerpt(&text))
        })?;
        let element = Element::of_descr(descr).ok_or_else(|| {
            invalid!(
                "{name} holds the type {}, not real numbers; save it with .astype('float32')",
                excerpt(descr)
            )
        })?;
        let total_bytes = shape.iter().try_fold(element.size as u64, |bytes, &axis| bytes.checked_mul(axis));
        let total_bytes =
            total_bytes.ok_or_else(|| invalid!("{name}: no file can hold the shape {shape:?}"))?;
        shape.retain(|&axis| axis != 1);

        let mut array = Self { element, shape, input, total_bytes, delivered: 0, turned: None };
        let mut start = header_bytes;
        if fortran_order && array.shape.len() > 1 && total_bytes > 0 {
            ensure!(
                total_bytes / array.shape[0] <= TILE_BYTES as u64,
                "{name} is in Fortran order, with rows beyond the limit of {TILE_BYTES} bytes; \
                 save it in C order with one frame to a row, using numpy.ascontiguousarray"
            );
            start = array.input.make_seekable(total_bytes.saturating_add(1))?;
            array.turned = Some(Turned { start, next_row: 0, tile: Vec::new(), used: 0 });
        }
        array.input.size().map_or(Ok(()), |size| array.check_length(size.saturating_sub(start)))?;
        Ok(array)
    }

    pub fn elements(&self) -> u64 {
        self.total_bytes / self.element.size as u64
    }

    fn check_length(&self, found: u64) -> Result<()> {
        let (name, expected) = (self.input.name().display(), self.total_bytes);
        ensure!(
            found >= expected,
            "{name} is cut off: its header promises {expected} bytes of data, but it ends after {found}"
        );
        ensure!(
            found == expected,
            "{name} goes on after the {expected} bytes of its array; save one array to a file"
        );
        Ok(())
    }

    /// Replaces `bytes` with the next `count` bytes, or with all that are left.
    pub fn read_up_to(&mut self, count: usize, bytes: &mut Vec<u8>) -> Result<()> {
        let Some(turned) = &mut self.turned else {
            self.input.read_up_to(count, bytes)?;
            self.delivered += bytes.len() as u64;
            let unfinished = bytes.len() == count && self.delivered <= self.total_bytes;
            return if unfinished { Ok(()) } else { self.check_length(self.delivered) };
        };
        bytes.clear();
        while bytes.len() < count && self.delivered < self.total_bytes {
            if turned.used == turned.tile.len() {
                turned.load(&mut self.input, &self.shape, self.element.size)?;
            }
            let taken = (count - bytes.len()).min(turned.tile.len() - turned.used);
            bytes.extend_from_slice(&turned.tile[turned.used..][..taken]);
            turned.used += taken;
            self.delivered += taken as u64;
        }
        Ok(())
    }
}

impl Turned {
    /// Reads the next rows. In the file, each column is one run, and the earlier axes vary faster.
    fn load(&mut self, input: &mut Input, shape: &[u64], size: usize) -> Result<()> {
        let row_bytes = shape[1..].iter().product::<u64>() as usize * size;
        let rows = (shape[0] - self.next_row).min((TILE_BYTES / row_bytes) as u64) as usize;
        self.tile.resize(rows * row_bytes, 0);
        let mut run = vec![0; rows * size];
        for stored in 0..(row_bytes / size) as u64 {
            input.read_exact_at(self.start + (stored * shape[0] + self.next_row) * size as u64, &mut run)?;
            let (column, _) = (shape[1..].iter())
                .fold((0, stored), |(column, rest), &axis| (column * axis + rest % axis, rest / axis));
            for (row, element) in self.tile.chunks_exact_mut(row_bytes).zip(run.chunks_exact(size)) {
                row[column as usize * size..][..size].copy_from_slice(element);
            }
        }
        self.next_row += rows as u64;
        self.used = 0;
        Ok(())
    }
}

/// The header's text, and the offset of the data.
fn read_header(input: &mut Input) -> Result<(String, u64)> {
    let start = input.peek(12)?;
    let name = input.name().display().to_string();
    let (offset, length) = match start.strip_prefix(MAGIC) {
        Some(&[1, 0, a, b, ..]) => (10, usize::from(u16::from_le_bytes([a, b]))),
        Some(&[2 | 3, 0, a, b, c, d]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        Some(&[major, minor, _, _, _, _]) => {
            return Err(invalid!("{name} is a .npy file of version {major}.{minor}; 1.0 to 3.0 can be read"));
        }
        _ => {
            return Err(invalid!(
                "{name} is not a .npy file; write it with numpy.save, or name its real format"
            ));
        }
    };
    ensure!(
        length <= MAX_HEADER_BYTES,
        "{name} has a header of {length} bytes, beyond the limit of {MAX_HEADER_BYTES}; save a plain array"
    );
    let mut bytes = Vec::new();
    input.read_up_to(offset + length, &mut bytes)?;
    ensure!(bytes.len() == offset + length, "{name} is cut off within its header");
    Ok((String::from_utf8_lossy(&bytes[offset..]).into_owned(), bytes.len() as u64))
}

/// Picks the type, the order and the shape out of the header, a Python dictionary of just these three.
fn parse_header(text: &str) -> Option<(&str, bool, Vec<u64>)> {
    const QUOTES: [char; 2] = ['\'', '"'];
    let value = |key: &str| {
        let rest = text.split_once(key)?.1.strip_prefix(QUOTES)?;
        Some(rest.trim_start().strip_prefix(':')?.trim_start())
    };
    let descr = value("descr")?.strip_prefix(QUOTES)?.split_once(QUOTES)?.0;
    let order = value("fortran_order")?;
    let fortran_order = order.starts_with("True");
    let axes = value("shape")?.strip_prefix('(')?.split_once(')')?.0.trim().split_terminator(',');
    // Python 2 wrote an L after long integers.
    let shape = axes.map(|axis| axis.trim().trim_end_matches('L').parse().ok()).collect::<Option<_>>()?;
    (fortran_order || order.starts_with("False")).then_some((descr, fortran_order, shape))
}

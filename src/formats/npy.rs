//! numpy's `.npy` files, versions 1 to 3, for plain arrays of numbers.

use super::array::Layout;
use super::element::Element;
use super::input::Input;
use super::text::excerpt;
use crate::error::{Result, ensure, invalid};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// numpy's own limit.
const MAX_HEADER_BYTES: usize = 10_000;
const WRITTEN_HEADER_BYTES: usize = 128;

/// The header of a C-order array. Its length is fixed, so it can be written again once the shape is known.
pub(super) fn header(descr: &str, shape: &[u64]) -> Vec<u8> {
    let length = WRITTEN_HEADER_BYTES - MAGIC.len() - 4;
    let axes: String = shape.iter().map(|axis| format!("{axis},")).collect();
    let fields = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({axes}), }}");
    [MAGIC, &[1, 0, length as u8, 0], format!("{fields:0$}\n", length - 1).as_bytes()].concat()
}

/// Reads the header. Returns what it says, and the offset of the data.
pub(super) fn open(input: &mut Input) -> Result<(Layout, u64)> {
    let (text, header_bytes) = read_header(input)?;
    let name = input.name().display();
    let (descr, fortran_order, shape) = parse_header(&text).ok_or_else(|| {
        invalid!("{name}: the header {} is not that of a plain array of numbers", excerpt(&text))
    })?;
    let part = descr.replace("c8", "f4").replace("c16", "f8");
    let element = Element::of_descr(&part).ok_or_else(|| {
        invalid!(
            "{name} holds the type {}, not plain numbers; save it with .astype('float32')",
            excerpt(descr)
        )
    })?;
    let layout =
        Layout::new(element, &shape, fortran_order).map(|real| Layout { is_complex: part != descr, ..real });
    Ok((layout.ok_or_else(|| invalid!("{name}: no file can hold the shape {shape:?}"))?, header_bytes))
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

//! MATLAB's MAT-files of level 5, as MathWorks' "MAT-File Format" describes them.
//!
//! The `matfile` crate would unpack a file without bound, panics on some damaged ones, and leaves
//! out structs and cells, so this reader is our own.

use std::io::Read;
use std::path::Path;

use flate2::bufread::ZlibDecoder;

use super::variable::{NOT_NUMBERS, Numbers, SPARSE, Variable};
use super::{MAX_VARIABLES, ensure_room, inflate};
use crate::error::{Result, invalid};
use crate::formats::array::Layout;
use crate::formats::element::{Element, Kind};
use crate::formats::input::Shared;

pub(super) const HEADER_BYTES: usize = 128;
pub(super) const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const IS_COMPLEX: u32 = 0x800;
const MAX_DEPTH: usize = 8;
const MAX_AXES: usize = 32;
const MAX_NAME_BYTES: usize = 256;

/// A run of data elements, each a type, a length and that many bytes.
struct Elements {
    rest: Shared,
    big_endian: bool,
}

impl Elements {
    fn word(&self, bytes: &[u8], index: usize) -> Option<u32> {
        let &bytes = bytes.as_chunks().0.get(index)?;
        Some(if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    fn within(&self, bytes: Shared) -> Self {
        Self { rest: bytes, big_endian: self.big_endian }
    }

    /// The type and the data of the next element.
    fn next(&mut self) -> Option<(u32, Shared)> {
        let first = self.word(&self.rest, 0)?;
        // Up to four bytes of data may share eight bytes with their type and length.
        let (kind, start, length) = match first >> 16 {
            0 => (first, 8, self.word(&self.rest, 1)? as usize),
            length => (first & 0xffff, 4, length as usize),
        };
        let data = self.rest.part(start, length)?;
        let end = (start + length).next_multiple_of(if kind == COMPRESSED { 1 } else { 8 });
        let end = end.min(self.rest.len());
        self.rest = self.rest.part(end, self.rest.len() - end)?;
        Some((kind, data))
    }

    /// The size that a compressed element unpacks to, by the length of the element within it.
    fn unpacked_size(&self, packed: &[u8]) -> Option<usize> {
        let mut tag = [0; 8];
        ZlibDecoder::new(packed).read_exact(&mut tag).ok()?;
        (self.word(&tag, 1)? as usize).checked_add(tag.len())
    }
}

pub(super) fn read(file: &Shared, name: &Path) -> Result<Vec<Variable>> {
    let damaged =
        || invalid!("{} is a MATLAB file that is damaged or cut off; save or copy it again", name.display());
    let rest = file.part(HEADER_BYTES, file.len().saturating_sub(HEADER_BYTES)).ok_or_else(damaged)?;
    let mut elements = Elements { rest, big_endian: file[..HEADER_BYTES].ends_with(b"MI") };

    // All sizes are added up first, so that nothing is unpacked for a file that is too large.
    let (mut stored, mut total) = (Vec::new(), 0);
    while !elements.rest.is_empty() {
        ensure_room(stored.len(), name)?;
        let (kind, data) =
            elements.next().filter(|(kind, _)| [MATRIX, COMPRESSED].contains(kind)).ok_or_else(damaged)?;
        let size =
            (kind == COMPRESSED).then(|| elements.unpacked_size(&data).ok_or_else(damaged)).transpose()?;
        total += size.unwrap_or(data.len()) as u64;
        inflate::ensure_within_limit(total, name)?;
        stored.push((data, size));
    }
    let mut variables = Vec::new();
    for (mut data, size) in stored {
        if let Some(size) = size {
            let bytes = inflate::exactly(ZlibDecoder::new(&*data), size, data.len()).ok_or_else(damaged)?;
            data = elements.within(bytes.into()).next().ok_or_else(damaged)?.1;
        }
        let is_whole = add_matrix(elements.within(data), "", 0, &mut variables).is_some();
        ensure_room(variables.len(), name)?;
        is_whole.then_some(()).ok_or_else(damaged)?;
    }
    Ok(variables)
}

/// Adds an array, or those within a struct or a cell, which are named from `path` on.
fn add_matrix(mut parts: Elements, path: &str, depth: usize, variables: &mut Vec<Variable>) -> Option<()> {
    // An empty field or cell has no parts.
    if parts.rest.is_empty() {
        return Some(());
    }
    let flags = parts.next().and_then(|(_, flags)| parts.word(&flags, 0))?;
    let class = flags & 0xff;
    // An object of a newer class, such as a table, has no sizes.
    let sizes = if class == 17 { Shared::default() } else { parts.next()?.1 };
    let shape = (0..=MAX_AXES).map_while(|axis| parts.word(&sizes, axis).map(u64::from)).collect::<Vec<_>>();
    let name = format!("{path}{}", text_of(&parts.next()?.1));
    let numbers = match class {
        // MATLAB keeps the insides of objects in an array without a name.
        _ if name.is_empty() => return Some(()),
        1 | 2 if depth < MAX_DEPTH => {
            let fields = if class == 2 { Some(field_names(&mut parts)?) } else { None };
            return add_members(parts, &name, fields, &shape, depth, variables);
        }
        5 => Err(SPARSE),
        6..=15 => {
            let kind = match class {
                6 | 7 => Kind::Float,
                8 | 10 | 12 | 14 => Kind::Signed,
                _ => Kind::Unsigned,
            };
            let mut next_part = || {
                let (stored_as, data) = parts.next()?;
                Numbers::new(
                    Layout::new(element(stored_as)?.with_order(parts.big_endian), &shape, true)?,
                    kind,
                    data,
                )
            };
            let real = next_part()?;
            Ok(if flags & IS_COMPLEX == 0 { real } else { real.with_imaginary(next_part()?) })
        }
        _ => Err(NOT_NUMBERS),
    };
    variables.push(Variable::new(&name, numbers));
    (variables.len() < MAX_VARIABLES).then_some(())
}

/// The members of a struct with these `fields`, or else of a cell array.
fn add_members(
    mut parts: Elements,
    name: &str,
    fields: Option<Vec<String>>,
    shape: &[u64],
    depth: usize,
    variables: &mut Vec<Variable>,
) -> Option<()> {
    let (before, mut index) = (variables.len(), 0);
    while !parts.rest.is_empty() {
        let path = match &fields {
            None => format!("{name}{{{}}}", index + 1),
            Some(fields) => {
                let field = &fields[usize::checked_rem(index, fields.len())?];
                match shape.iter().all(|&axis| axis == 1) {
                    true => format!("{name}.{field}"),
                    false => format!("{name}({}).{field}", index / fields.len() + 1),
                }
            }
        };
        let (_, member) = parts.next()?;
        add_matrix(parts.within(member), &path, depth + 1, variables)?;
        index += 1;
    }
    if variables.len() == before {
        variables.push(Variable::new(name, Err(NOT_NUMBERS)));
    }
    (variables.len() < MAX_VARIABLES).then_some(())
}

fn field_names(parts: &mut Elements) -> Option<Vec<String>> {
    let length = parts.next().and_then(|(_, length)| parts.word(&length, 0))?;
    let (_, names) = parts.next()?;
    Some(names.chunks(length.max(1) as usize).take(MAX_VARIABLES).map(text_of).collect())
}

fn text_of(bytes: &[u8]) -> String {
    bytes.iter().take(MAX_NAME_BYTES).take_while(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect()
}

fn element(stored_as: u32) -> Option<Element> {
    let (kind, size) = match stored_as {
        1 | 3 | 5 => (Kind::Signed, 1 << (stored_as / 2)),
        2 | 4 | 6 => (Kind::Unsigned, 1 << (stored_as / 2 - 1)),
        7 => (Kind::Float, 4),
        9 => (Kind::Float, 8),
        12 => (Kind::Signed, 8),
        13 => (Kind::Unsigned, 8),
        _ => return None,
    };
    Some(Element::new(kind, size))
}

//! An array of numbers in C or Fortran order, read a row at a time.

use super::element::Element;
use super::input::Input;
use crate::error::{Result, ensure};

/// How much of a Fortran-order array is turned at a time.
const TILE_BYTES: usize = 8 << 20;
const MAX_ITEM_BYTES: u64 = 16;

/// How an array is stored. Its size in bytes fits 64 bits.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub element: Element,
    /// Each item is two elements, the real part first.
    pub is_complex: bool,
    /// Axes of length 1 are left out.
    pub shape: Vec<u64>,
    /// The first axis varies fastest, as in MATLAB.
    pub fortran_order: bool,
}

impl Layout {
    pub fn new(element: Element, shape: &[u64], fortran_order: bool) -> Option<Self> {
        shape.iter().try_fold(MAX_ITEM_BYTES, |bytes, &axis| bytes.checked_mul(axis.max(1)))?;
        Some(Self {
            element,
            is_complex: false,
            shape: shape.iter().copied().filter(|&axis| axis != 1).collect(),
            fortran_order,
        })
    }

    pub fn elements(&self) -> u64 {
        self.shape.iter().product()
    }

    fn item_bytes(&self) -> usize {
        self.element.size << u8::from(self.is_complex)
    }

    pub fn bytes(&self) -> u64 {
        self.elements() * self.item_bytes() as u64
    }

    /// The same bytes, with the axes the other way round.
    pub fn transposed(mut self) -> Self {
        self.shape.reverse();
        Self { fortran_order: !self.fortran_order, ..self }
    }
}

/// An array whose header has been read. It gives its elements in C order.
pub(super) struct Array {
    pub element: Element,
    item_bytes: usize,
    shape: Vec<u64>,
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
    /// `header_bytes` were read from `input` already.
    pub fn open(input: Input, layout: Layout, header_bytes: u64) -> Result<Self> {
        let name = input.name().display().to_string();
        let (total_bytes, item_bytes) = (layout.bytes(), layout.item_bytes());
        let Layout { element, shape, fortran_order, .. } = layout;
        let mut array = Self { element, item_bytes, shape, input, total_bytes, delivered: 0, turned: None };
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

    /// Of its elements.
    pub fn count(&self) -> u64 {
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
                turned.load(&mut self.input, &self.shape, self.item_bytes)?;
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

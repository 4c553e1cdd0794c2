//! The channel LLRs of 64 frames, in the number format that their decoder computes in.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i8x64, i16x32, i32x16, u8x64};

use super::LANES;
use crate::code::Code;
use crate::model::Numbers;
use crate::model::arithmetic::MAX_FLOAT_LLR;

const ROW_BYTES: usize = 64;

/// One LLR of 64, 32 or 16 frames: as many as fit the widest register and a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row([u8; ROW_BYTES]);

impl Row {
    #[inline(always)]
    pub fn load<S: Simd, V: SimdBase<S, ByteVector = u8x64<S>>>(&self, simd: S) -> V {
        V::from_bytes(u8x64::load_array_ref(simd, &self.0))
    }

    #[inline(always)]
    fn store<S: Simd, V: SimdBase<S, ByteVector = u8x64<S>>>(&mut self, vector: V) {
        vector.to_bytes().store_array(&mut self.0);
    }

    /// One lane of a row of floats.
    pub fn float(&self, lane: usize) -> f32 {
        f32::from_ne_bytes(self.0.as_chunks().0[lane])
    }
}

/// The type of a lane. Its value is its size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    I8 = 1,
    I16 = 2,
    F32 = 4,
}

impl Element {
    pub fn of(numbers: Numbers) -> Self {
        match numbers {
            Numbers::Fixed(format) if format.internal_bits() <= i8::BITS => Self::I8,
            Numbers::Fixed(_) => Self::I16,
            Numbers::Float(_) => Self::F32,
        }
    }
}

/// A decoder takes the frames of one row at a time, in a *pass*, so each pass is stored in one piece.
pub(super) struct Llrs {
    rows: Vec<Row>,
    element: Element,
    frame_bits: usize,
    scale: f32,
    limit: f32,
}

impl Llrs {
    /// What a decoder of this code reads.
    pub fn new(code: &Code, numbers: Numbers) -> Self {
        Self::of_decoder(code, numbers, code.message_bits())
    }

    /// So many LLRs of that kind. After rate recovery they are sums, which need no scale.
    pub fn of_decoder(code: &Code, numbers: Numbers, count: usize) -> Self {
        match (code.matching(), numbers) {
            (Some(matching), Numbers::Fixed(format)) => {
                Self::zeros(Element::of(numbers), count, 1.0, format.max_recovered(matching).into())
            }
            _ => Self::of_channel(numbers, count),
        }
    }

    pub fn of_channel(numbers: Numbers, frame_bits: usize) -> Self {
        let (scale, limit) = match numbers {
            Numbers::Fixed(format) => (format.scale() as f32, format.max_input().into()),
            Numbers::Float(_) => (1.0, MAX_FLOAT_LLR),
        };
        Self::zeros(Element::of(numbers), frame_bits, scale, limit)
    }

    /// Room for values that are multiplied by `scale`, and then clamped to `limit` either way.
    pub fn zeros(element: Element, frame_bits: usize, scale: f32, limit: f32) -> Self {
        Self {
            rows: vec![Row([0; ROW_BYTES]); frame_bits * element as usize],
            element,
            frame_bits,
            scale,
            limit,
        }
    }

    /// The rows of all blocks in one pass, each block in natural order.
    pub fn pass(&self, pass: usize) -> &[Row] {
        &self.rows[pass * self.frame_bits..][..self.frame_bits]
    }

    /// The LLR at one index of the 32 frames from lane `offset`, which is 0 or 32, in any format.
    #[inline(always)]
    pub fn floats<S: Simd>(&self, simd: S, index: usize, offset: usize) -> [f32x16<S>; 2] {
        let row = |pass: usize| &self.rows[pass * self.frame_bits + index];
        let words: i16x32<S> = match self.element {
            Element::F32 => return [row(offset / 16).load(simd), row(offset / 16 + 1).load(simd)],
            Element::I16 => row(offset / 32).load(simd),
            Element::I8 => {
                let (low, high) = row(0).load::<S, i8x64<S>>(simd).widen();
                if offset == 0 { low } else { high }
            }
        };
        let (low, high) = words.widen();
        [f32x16::float_from(low), f32x16::float_from(high)]
    }

    /// Converts the LLR at one index of every frame, as `Arithmetic::input` does.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, index: usize, [a, b, c, d]: [f32x16<S>; 4]) {
        let stride = self.frame_bits;
        if self.element == Element::F32 {
            let limit = self.limit;
            self.rows[index].store(a.min(limit).max(-limit));
            self.rows[index + stride].store(b.min(limit).max(-limit));
            self.rows[index + 2 * stride].store(c.min(limit).max(-limit));
            self.rows[index + 3 * stride].store(d.min(limit).max(-limit));
            return;
        }
        let low: i16x32<S> = self.quantise(a).relaxed_narrow(self.quantise(b));
        let high: i16x32<S> = self.quantise(c).relaxed_narrow(self.quantise(d));
        if self.element == Element::I8 {
            self.rows[index].store(low.relaxed_narrow(high));
        } else {
            self.rows[index].store(low);
            self.rows[index + stride].store(high);
        }
    }

    #[inline(always)]
    fn quantise<S: Simd>(&self, llrs: f32x16<S>) -> i32x16<S> {
        let scaled = (llrs * self.scale).min(self.limit).max(-self.limit);
        // A whole half would carry the float just below 0.5 up to 1.
        let nearly_half = f32x16::splat(llrs.simd, 0.5_f32.next_down());
        i32x16::truncate_from(scaled + nearly_half.copysign(scaled))
    }

    /// Where a batch keeps the channel LLR at this place of a frame. Those that need no rate recovery go
    /// straight to their decoder, which reads each block in natural order.
    #[inline(always)]
    pub fn index_of(code: &Code, place: usize) -> usize {
        let within_block = place & (code.n() - 1);
        if code.matching().is_some() {
            place
        } else {
            place - within_block + code.transmitted_index(within_block)
        }
    }

    /// Takes up to 64 frames in transmission order. Spare lanes repeat the last.
    pub fn fill<S: Simd>(&mut self, simd: S, code: &Code, frames: &[f32]) {
        let frame_bits = code.frame_bits();
        let mut column = [0.0; LANES];
        simd.vectorize(
            #[inline(always)]
            || {
                for place in 0..frame_bits {
                    for (lane, llr) in column.iter_mut().enumerate() {
                        *llr = frames[(lane * frame_bits).min(frames.len() - frame_bits) + place];
                    }
                    let mut quarters = [f32x16::splat(simd, 0.0); 4];
                    for (quarter, llrs) in quarters.iter_mut().zip(column.as_chunks().0) {
                        *quarter = f32x16::load_array_ref(simd, llrs);
                    }
                    self.set(Self::index_of(code, place), quarters);
                }
            },
        );
    }

    /// Copies the LLR at one index of every frame of `source`.
    #[inline(always)]
    pub fn copy_index(&mut self, to: usize, source: &Self, from: usize) {
        for pass in 0..self.element as usize {
            self.rows[pass * self.frame_bits + to] = source.rows[pass * source.frame_bits + from];
        }
    }

    /// Copies a frame of `source` to a lane.
    pub fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        match self.element {
            Element::I8 => self.copy_elements::<1>(to, source, from),
            Element::I16 => self.copy_elements::<2>(to, source, from),
            Element::F32 => self.copy_elements::<4>(to, source, from),
        }
    }

    fn copy_elements<const BYTES: usize>(&mut self, to: usize, source: &Self, from: usize) {
        let per_row = ROW_BYTES / BYTES;
        let rows = &mut self.rows[to / per_row * self.frame_bits..];
        for (target, source) in rows.iter_mut().zip(source.pass(from / per_row)) {
            target.0.as_chunks_mut::<BYTES>().0[to % per_row] = source.0.as_chunks().0[from % per_row];
        }
    }
}

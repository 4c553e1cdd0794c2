//! The counts of information and mutual bits with which a frame carries a payload.

use super::{Crc, Sharing};
use crate::error::{Error, invalid};

pub(crate) const MIN_N: usize = 16;
pub(crate) const MAX_N: usize = 32768;

/// The sizes of a code's two sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub k: usize,
    pub mutual: usize,
}

/// What a frame has room for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    pub n: usize,
    /// The bits that a block sends, if the frame has a length of its own.
    pub sent: Option<usize>,
    pub blocks: usize,
    pub sharing: Sharing,
    pub crc: Crc,
    /// K and the mutual count, where the options fix them.
    pub k: Option<usize>,
    pub mutual: Option<usize>,
}

impl Room {
    /// The largest K.
    pub fn positions(self) -> usize {
        self.sent.map_or(self.n, |sent| sent.min(self.n))
    }

    /// The blocks whose mutual bits follow from the others'.
    fn borrowers(self) -> usize {
        if self.sharing == Sharing::Xor { 1 } else { (self.blocks - 1).max(1) }
    }

    pub fn payload(self, shape: Shape) -> usize {
        self.blocks * (shape.k - self.crc.width()) - self.borrowers() * shape.mutual
    }

    /// For each K that the options allow, the shapes that come nearest to a payload from either side.
    fn near(self, payload: usize) -> impl Iterator<Item = Shape> {
        let all_k =
            (self.crc.width() + 1..=self.positions()).filter(move |&k| self.k.is_none_or(|fixed| fixed == k));
        all_k.flat_map(move |k| {
            let (data, excess) =
                (k - self.crc.width(), self.payload(Shape { k, mutual: 0 }).saturating_sub(payload));
            let counts = [excess / self.borrowers(), excess.div_ceil(self.borrowers())];
            let counts = counts.map(|count| self.mutual.unwrap_or(count.min(data)));
            let distinct = counts.into_iter().take(if counts[0] == counts[1] { 1 } else { 2 });
            distinct.filter(move |&mutual| mutual <= data).map(move |mutual| Shape { k, mutual })
        })
    }

    /// The shapes that carry a payload, by rising K.
    pub fn shapes(self, payload: usize) -> impl Iterator<Item = Shape> {
        self.near(payload).filter(move |&shape| self.payload(shape) == payload)
    }

    /// Why no shape carries a payload, and what would work. `is_possible` tells which lengths it may suggest.
    pub fn misfit(self, payload: usize, is_possible: impl Fn(usize) -> bool) -> Error {
        let most = self.blocks * self.positions().saturating_sub(self.crc.width());
        if payload > most {
            return self.overflow(payload, most, is_possible);
        }
        let payloads = || self.near(payload).map(|shape| self.payload(shape));
        let nearest = [payloads().filter(|&p| p < payload).max(), payloads().filter(|&p| p > payload).min()];
        let nearest: Vec<String> = nearest.iter().flatten().map(usize::to_string).collect();
        let mutual = self.mutual.filter(|_| self.blocks > 1);
        let fixed = [self.k.map(|k| format!("K = {k}")), mutual.map(|count| format!("{count} mutual bits"))];
        let fixed: Vec<String> = fixed.into_iter().flatten().collect();
        if nearest.is_empty() {
            return invalid!("these options leave no payload");
        }
        let nearest = nearest.join(" or ");
        if payload == 0 || fixed.is_empty() {
            return invalid!("no code carries --payload {payload}; use --payload {nearest}");
        }
        invalid!(
            "no code with {} carries --payload {payload}; use --payload {nearest}, or leave out the \
             options that fix those counts",
            fixed.join(" and ")
        )
    }

    fn overflow(self, payload: usize, most: usize, is_possible: impl Fn(usize) -> bool) -> Error {
        let Self { blocks, crc, .. } = self;
        let k = payload.div_ceil(blocks).saturating_add(crc.width());
        let longer = k.checked_next_power_of_two().filter(|&n| is_possible(n)).map(|n| match self.sent {
            Some(sent) if sent < k && self.n >= n => format!("--coded {}", blocks * k),
            Some(sent) if sent < k => format!("--n {n} --coded {}", blocks * k),
            _ => format!("--n {n}"),
        });
        let fits_shorter = payload <= blocks * self.positions().saturating_sub(Crc::CRC6.width());
        let ways = [
            (most > 0).then(|| format!("--payload {most} or less")),
            fits_shorter.then(|| format!("--crc {}", Crc::CRC6)),
            longer.as_ref().map(|flags| format!("{flags} or more")),
        ];
        invalid!(
            "--payload {payload} does not fit: {blocks} x {} bits with --crc {crc} carry {most} at most; use {}{}",
            self.positions(),
            ways.into_iter().flatten().collect::<Vec<_>>().join(", or "),
            if longer.is_some() { "" } else { ", and split the message over several frames" }
        )
    }
}

//! Drops what a file stores of its code where a flag changes what that followed from.

use crate::code::build::{DEFAULT_N, default_crc};
use crate::code::shapes::{Room, Shape};
use crate::code::{BitOrder, CodeOptions, Construction, Crc, RateMatching};

impl CodeOptions {
    /// A flag that only spells out what the file implies changes nothing.
    pub(super) fn drop_stale(&mut self, flags: &Self) {
        let sizes = self.sizes().ok().filter(|_| self.nr.is_none());
        let n = sizes.map_or(self.n.unwrap_or(DEFAULT_N), |(room, _)| room.n);
        let was_written_whole = self.info_set.is_some();
        let new_pattern = sizes.is_some_and(|sizes| self.drop_stale_pattern(flags, sizes));
        let new_counts = sizes.is_some_and(|sizes| self.drop_stale_counts(flags, sizes));
        // Its design SNR suited the rate that goes.
        if was_written_whole && (new_pattern || new_counts) {
            self.design_snr = None;
        }
        self.drop_stale_sets(flags, n, new_pattern || new_counts);
    }

    /// Returns whether the flags change the bits that a block sends.
    fn drop_stale_pattern(&mut self, flags: &Self, (room, shape): (Room, Shape)) -> bool {
        let sent = room.sent.unwrap_or(room.n);
        let method =
            RateMatching::suited(room.n, shape.k, sent).map(|suited| self.matching.unwrap_or(suited));
        let is_resized = changes(Some(room.blocks * sent), flags.coded)
            || room.sent.is_some()
                && (changes(Some(room.n), flags.n) || changes(Some(room.blocks), flags.blocks));
        let is_new = is_resized
            || method.is_some()
                && (changes(method, flags.matching)
                    || changes(self.bit_order.or(Some(BitOrder::Reversed)), flags.bit_order)
                    || changes(self.sent.as_ref(), flags.sent.as_ref()));
        // A file that lists the bits was written for its own sizes, and only records the method that suited them.
        if is_new && self.sent.take().is_some() && is_resized {
            self.matching = None;
            self.n = self.n.filter(|_| flags.coded.is_none() && flags.blocks.is_none());
        }
        is_new
    }

    /// The payload follows from K and the mutual count, or they from it. Returns whether they are to be found again.
    fn drop_stale_counts(&mut self, flags: &Self, (room, shape): (Room, Shape)) -> bool {
        let k = flags.k.or(flags.info_set.as_ref().map(Vec::len));
        if changes(Some(shape.k), k) {
            self.payload = None;
        }
        let keeps_payload = self.payload.is_some() || flags.payload.is_some();
        let is_new = changes(Some(room.payload(shape)), flags.payload)
            || keeps_payload
                && (changes(Some(room.crc.width()), flags.crc.map(Crc::width))
                    || changes(Some(room.blocks), flags.blocks)
                    || room.blocks > 2 && changes(Some(room.sharing), flags.sharing)
                    || changes(Some(shape.mutual), flags.mutual.or(flags.mutual_set.as_ref().map(Vec::len))));
        if is_new && self.info_set.take().is_some() {
            (self.k, self.mutual, self.mutual_set) = (None, None, None);
        }
        is_new
    }

    fn drop_stale_sets(&mut self, flags: &Self, n: usize, is_other_code: bool) {
        let size = |set: &Option<Vec<usize>>| set.as_ref().map(Vec::len);
        let construction = self.reliability.is_none().then(|| self.construction.unwrap_or(Construction::Ga));
        let new_info_set = is_other_code
            || changes(Some(n), flags.n)
            || changes(construction, flags.construction)
            || construction.is_some_and(Construction::uses_design_snr)
                && changes(self.design_snr, flags.design_snr)
            || changes(self.reliability.as_ref(), flags.reliability.as_ref())
            || changes(self.k.or(size(&self.info_set)), flags.k)
            || changes(self.info_set.as_ref(), flags.info_set.as_ref());
        let new_sharing = changes(Some(self.blocks == Some(1)), flags.blocks.map(|blocks| blocks == 1));
        let new_mutual_set = new_info_set
            || new_sharing
            || changes(self.mutual.or(size(&self.mutual_set)), flags.mutual)
            || changes(Some(self.crc.unwrap_or(default_crc(n)).width()), flags.crc.map(Crc::width));

        if flags.construction.is_some() {
            self.reliability = None;
        }
        if let (Some(order), Some(n)) = (&mut self.reliability, flags.n) {
            order.retain(|&position| position < n);
        }
        // The size of a set that goes still counts, as it would had the file spelled it out.
        if new_info_set {
            self.k = self.k.or(size(&self.info_set.take())).filter(|_| flags.info_set.is_none());
        }
        if new_mutual_set {
            self.mutual = self.mutual.or(size(&self.mutual_set.take())).filter(|_| !new_sharing);
        }
    }
}

pub(super) fn changes<T: PartialEq>(stored: Option<T>, flag: Option<T>) -> bool {
    flag.is_some() && flag != stored
}

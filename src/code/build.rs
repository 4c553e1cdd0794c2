//! Turns the options that users give into a checked [`Code`].

use super::gaussian::esn0_for_one_percent;
use super::shapes::{MAX_N, MIN_N, Room, Shape};
use super::slot::Pattern;
use super::{BitOrder, Code, CodeOptions, Construction, Crc, Family, Origin, Role, Sharing, nr};
use crate::error::{Result, ensure, invalid};

pub(crate) const MAX_BLOCKS: usize = 8;
pub(crate) const DEFAULT_N: usize = PAPER_N;
const MAX_DESIGN_SNR: f64 = 50.0;

/// The paper's code, which the defaults of other lengths are scaled from.
const PAPER_N: usize = 256;
const PAPER_K: usize = 140;
const PAPER_MUTUAL: usize = 24;
const PAPER_DESIGN_SNR: f64 = -3.0;

impl CodeOptions {
    /// Checks the options and constructs the code.
    pub fn build(&self) -> Result<Code> {
        self.ensure_one_kind()?;
        if let Some(link) = self.nr {
            return nr::build(link, self.payload, self.coded, self.rnti.unwrap_or(0));
        }
        let (room, shape) = self.sizes()?;
        let (Room { n, blocks, sharing, crc, .. }, Shape { k, mutual: mutual_count }) = (room, shape);
        ensure!(
            !self.systematic || blocks == 1,
            "--systematic needs a single block, but --blocks is {blocks}; add --blocks 1"
        );
        let crc_init = self.checked_crc_init(crc)?;
        let bit_order = self.bit_order.unwrap_or(BitOrder::Reversed);
        let pattern = self.pattern(n, k, blocks, bit_order)?;
        let construction = self.construction.unwrap_or(Construction::Ga);
        let design_snr = self.checked_design_snr(&pattern, k, construction)?;
        let reliability = self.ranking(&pattern, construction, design_snr)?;

        let info = sorted(self.info_set.as_deref().unwrap_or(&reliability[n - k..]));
        if let Some(position) = info.iter().find(|&&position| pattern.is_barred[position]) {
            return Err(invalid!(
                "position {position} can carry no information, because of the bits that the matching leaves out; \
                 freeze it, or change --coded or --matching"
            ));
        }
        let mut roles = vec![Role::Frozen; n];
        for (index, &position) in info.iter().enumerate() {
            roles[position] = if index < k - crc.width() { Role::Own } else { Role::Crc };
        }
        let data_by_rank = reliability.iter().copied().filter(|&position| roles[position] == Role::Own);
        let least_reliable: Vec<usize> = data_by_rank.take(mutual_count).collect();
        let mutual = sorted(self.mutual_set.as_deref().unwrap_or(&least_reliable));
        for &position in &mutual {
            ensure!(
                roles[position] == Role::Own,
                "mutual position {position} is frozen or holds the CRC; mutual bits must be data bits"
            );
            roles[position] = Role::Mutual;
        }

        let ranked_by = self.reliability.is_none().then_some(construction);
        let sets_follow_ranking = info == sorted(&reliability[n - k..]) && mutual == sorted(&least_reliable);
        Ok(Code {
            blocks,
            sharing: Some(sharing),
            crc,
            crc_init,
            bit_order,
            systematic: self.systematic,
            roles,
            in_crc_order: info.clone(),
            info,
            mutual,
            parity: Vec::new(),
            payload: 0..room.payload(shape),
            origin: Origin { construction: ranked_by, design_snr, reliability, sets_follow_ranking },
            matching: pattern.matching,
            family: Family::Pcm { has_own_length: room.sent.is_some() },
        })
    }

    /// The checked sizes of a code of PCM. They are quick to find, unlike its sets.
    pub(crate) fn sizes(&self) -> Result<(Room, Shape)> {
        let room = self.room()?;
        Ok((room, self.shape(room)?))
    }

    /// The same without K and the mutual count, which may not exist.
    pub(crate) fn room(&self) -> Result<Room> {
        let given = self.length()?;
        let blocks = self.blocks.unwrap_or(2);
        ensure!(
            (1..=MAX_BLOCKS).contains(&blocks),
            "--blocks {blocks} is not from 1 to {MAX_BLOCKS}; the paper uses 2, and 1 is a plain polar code"
        );
        let sent = self.sent_bits(blocks)?;
        let k_at =
            |n| self.room_at(n, blocks, sent).and_then(|room| self.shape(room)).ok().map(|shape| shape.k);
        let n = sent.filter(|_| self.n.is_none()).map_or(given, |sent| self.length_for(sent, k_at));
        self.room_at(n, blocks, sent)
    }

    /// `--n` or its default, checked.
    pub(crate) fn length(&self) -> Result<usize> {
        let n = self.n.unwrap_or(DEFAULT_N);
        ensure!(
            (MIN_N..=MAX_N).contains(&n),
            "--n {n} is not from {MIN_N} to {MAX_N}; try {}",
            n.clamp(MIN_N, MAX_N)
        );
        let above = n.next_power_of_two();
        ensure!(n == above, "--n {n} is not a power of two; try {} or {above}", above / 2);
        Ok(n)
    }

    fn room_at(&self, n: usize, blocks: usize, sent: Option<usize>) -> Result<Room> {
        let crc = self.crc.unwrap_or(default_crc(n));
        ensure!(
            crc != Crc::NONE || blocks == 1,
            "--crc none cannot tell which of {blocks} blocks failed; choose a CRC or add --blocks 1"
        );
        let k = count_of("--k", self.k, "the information set", self.info_set.as_deref(), n)?;
        let mutual = count_of("--mutual", self.mutual, "the mutual set", self.mutual_set.as_deref(), n)?;
        if let Some(count) = mutual.filter(|&count| count > 0 && blocks == 1) {
            return Err(invalid!(
                "--mutual {count} needs a second block to share with; use --mutual 0 or --blocks 2"
            ));
        }
        let (sharing, mutual) = (self.sharing.unwrap_or(Sharing::Xor), mutual.or((blocks == 1).then_some(0)));
        Ok(Room { n, sent, blocks, sharing, crc, k, mutual })
    }

    fn shape(&self, room: Room) -> Result<Shape> {
        let (positions, wanted) = (room.positions(), default_mutual(room.positions(), room.blocks));
        let Some(payload) = self.payload else {
            let (k, mutual) = (room.k.unwrap_or(scaled(PAPER_K, positions)), room.mutual.unwrap_or(wanted));
            return checked(room, Shape { k, mutual });
        };
        if room.k.is_some() || room.mutual.is_some_and(|count| count > 0) {
            checked(room, Shape { k: room.k.unwrap_or(positions), mutual: room.mutual.unwrap_or(0) })?;
        }
        let nearest = room.shapes(payload).min_by_key(|shape| shape.mutual.abs_diff(wanted));
        nearest.ok_or_else(|| room.misfit(payload, |n| n <= MAX_N))
    }

    fn checked_crc_init(&self, crc: Crc) -> Result<u32> {
        let init = self.crc_init.unwrap_or(0);
        ensure!(
            init <= crc.all_ones(),
            "--crc-init {init:#x} does not fit the {} bits of --crc {crc}; use 0 to {:#x}",
            crc.width(),
            crc.all_ones()
        );
        Ok(init)
    }

    /// All positions, least reliable first. Those that the matching spoils come before all others.
    fn ranking(
        &self,
        pattern: &Pattern,
        construction: Construction,
        design_snr: Option<f64>,
    ) -> Result<Vec<usize>> {
        let n = pattern.gains.len();
        let mut order = match &self.reliability {
            Some(order) => {
                check_positions("the reliability order", order, n)?;
                ensure!(
                    order.len() == n,
                    "the reliability order ranks {} positions, but --n is {n}; change --n, or choose a --construction",
                    order.len()
                );
                order.clone()
            }
            None => construction.rank(&pattern.gains, design_snr.unwrap_or_default())?,
        };
        let weakened = if design_snr.is_some() { 0 } else { pattern.weakened };
        order.sort_by_key(|&position| (!pattern.is_barred[position], position >= weakened));
        Ok(order)
    }

    /// The design SNR, if the ranking depends on one.
    fn checked_design_snr(
        &self,
        pattern: &Pattern,
        k: usize,
        construction: Construction,
    ) -> Result<Option<f64>> {
        if let Some(snr) = self.design_snr {
            ensure!(
                snr.abs() <= MAX_DESIGN_SNR,
                "--design-snr {snr} is not from -{MAX_DESIGN_SNR} to {MAX_DESIGN_SNR} dB; leave it out for the default"
            );
        }
        let needed = self.reliability.is_none() && construction.uses_design_snr();
        Ok(needed.then(|| match self.design_snr {
            Some(snr) => snr,
            None if (pattern.gains.len(), k) == (PAPER_N, PAPER_K) && pattern.matching.is_none() => {
                PAPER_DESIGN_SNR
            }
            None => esn0_for_one_percent(&pattern.gains, k),
        }))
    }
}

fn checked(room: Room, shape: Shape) -> Result<Shape> {
    let (Shape { k, mutual }, most, crc) = (shape, room.positions(), room.crc);
    let larger = if most < room.n { "--coded" } else { "--n" };
    ensure!(
        k <= most,
        "--k {k} is more than the {most} bits of a block; use --k {most} or less, or a larger {larger}"
    );
    ensure!(
        k > crc.width(),
        "--k {k} leaves no data bit beside the {} bits of --crc {crc}; use --k {} or more, or a shorter CRC",
        crc.width(),
        crc.width() + 1
    );
    let data_bits = k - crc.width();
    ensure!(
        mutual <= data_bits,
        "--mutual {mutual}{} is more than the {data_bits} data bits of a block (K less the CRC); \
         use --mutual {data_bits} or less, or a larger --k",
        if room.mutual.is_none() { ", the default at this length," } else { "" }
    );
    Ok(shape)
}

pub(crate) fn default_crc(n: usize) -> Crc {
    if n < 64 { Crc::CRC6 } else { Crc::CRC12 }
}

fn default_mutual(n: usize, blocks: usize) -> usize {
    if blocks == 1 { 0 } else { scaled(PAPER_MUTUAL, n) }
}

/// A count of the paper's code at length `n`, halves rounded up.
fn scaled(count: usize, n: usize) -> usize {
    (count * n + PAPER_N / 2) / PAPER_N
}

fn sorted(positions: &[usize]) -> Vec<usize> {
    let mut positions = positions.to_vec();
    positions.sort_unstable();
    positions
}

/// The count that a flag gives, or the size of a set, which must agree with it.
fn count_of(
    flag: &str,
    count: Option<usize>,
    what: &str,
    set: Option<&[usize]>,
    n: usize,
) -> Result<Option<usize>> {
    let Some(set) = set else { return Ok(count) };
    check_positions(what, set, n)?;
    let count = count.unwrap_or(set.len());
    ensure!(
        count == set.len(),
        "{flag} is {count}, but {what} has {} positions; drop one of the two",
        set.len()
    );
    Ok(Some(count))
}

fn check_positions(what: &str, positions: &[usize], n: usize) -> Result<()> {
    let mut seen = vec![false; n];
    for &position in positions {
        ensure!(position < n, "{what} holds position {position}, but N = {n} ends at {}", n - 1);
        ensure!(!std::mem::replace(&mut seen[position], true), "{what} holds position {position} twice");
    }
    Ok(())
}

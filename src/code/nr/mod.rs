//! The polar codes of 5G NR's control channels. Section numbers are those of 3GPP TS 38.212.

pub(crate) mod interleavers;
mod parity;
mod rate_matching;
mod sizes;

pub use self::sizes::NrLink;
pub(crate) use self::sizes::Sizes;
use super::{BitOrder, Code, Construction, Family, Origin, Role};
use crate::error::{Result, ensure};

pub(super) const RNTI_BITS: usize = u16::BITS as usize;

/// All that fixes a code of the standard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parameters {
    pub sizes: Sizes,
    /// 0 unless the link is DCI.
    pub rnti: u16,
}

/// Checks `--payload`, `--coded` and `--rnti`, and constructs the code.
pub(crate) fn build(link: NrLink, payload: Option<usize>, coded: Option<usize>, rnti: u16) -> Result<Code> {
    ensure!(
        link == NrLink::Dci || rnti == 0,
        "--rnti {rnti} masks the CRC of --nr dci, but {link} has no mask; drop --rnti"
    );
    let sizes = Sizes::new(link, payload, coded)?;
    let (n, k, crc) = (sizes.n(), sizes.k(), sizes.crc());
    let matching = sizes.matching();

    let reliability = Construction::Nr.rank(&vec![1.0; n], 0.0)?;
    let is_barred = sizes.barred_positions(&matching);
    let usable: Vec<usize> = reliability.iter().copied().filter(|&position| !is_barred[position]).collect();
    let chosen = &usable[usable.len() - k - sizes.parity_bits()..];
    let parity = parity::positions(chosen, sizes);
    let mut info: Vec<usize> = chosen.iter().copied().filter(|position| !parity.contains(position)).collect();
    info.sort_unstable();

    let mut in_crc_order = info.clone();
    if link != NrLink::Uci {
        interleavers::input(k).zip(&info).for_each(|(bit, &position)| in_crc_order[bit] = position);
    }
    let mut roles = vec![Role::Frozen; n];
    for (bit, &position) in in_crc_order.iter().enumerate() {
        roles[position] = if bit < sizes.data_bits() { Role::Own } else { Role::Crc };
    }
    parity.iter().for_each(|&position| roles[position] = Role::Parity);

    Ok(Code {
        blocks: sizes.blocks(),
        sharing: None,
        crc,
        crc_init: if link == NrLink::Dci { dci_start_value(sizes, rnti, true) } else { 0 },
        bit_order: BitOrder::Natural,
        systematic: false,
        roles,
        info,
        in_crc_order,
        mutual: Vec::new(),
        parity,
        payload: sizes.leading_zeros()..sizes.leading_zeros() + sizes.payload,
        origin: Origin {
            construction: Some(Construction::Nr),
            design_snr: None,
            reliability,
            sets_follow_ranking: true,
        },
        matching: Some(matching),
        family: Family::Nr(Parameters { sizes, rnti }),
    })
}

/// 7.3.2 puts 24 ones in front of the CRC's input, and adds the RNTI to its last 16 bits. Either adds the
/// same to the CRC of every payload, so one start value of the register does the work of both.
pub(super) fn dci_start_value(sizes: Sizes, rnti: u16, has_leading_ones: bool) -> u32 {
    let (crc, zeros) = (sizes.crc(), vec![false; sizes.data_bits()]);
    let mut check = crc.check_bits(0, vec![has_leading_ones; crc.width()].into_iter().chain(zeros.clone()));
    for (power, bit) in check.iter_mut().rev().take(RNTI_BITS).enumerate() {
        *bit ^= rnti >> power & 1 == 1;
    }
    crc.init_that_passes(zeros.into_iter().chain(check))
}

impl Parameters {
    /// The RNTI with which this block of a message would pass the CRC of `code`, which is DCI, if there is one.
    pub(super) fn rnti_that_passes(self, code: &Code, block: &[bool]) -> Option<u16> {
        let expected = code.crc.remainder(code.crc_init, code.data_positions().iter().map(|&i| block[i]));
        let decided = code.crc_positions().iter().fold(0, |value, &i| value << 1 | u32::from(block[i]));
        u16::try_from(expected ^ decided).ok().map(|difference| self.rnti ^ difference)
    }
}

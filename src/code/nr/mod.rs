//! The polar codes of 5G NR's control channels. Section numbers are those of 3GPP TS 38.212.

pub(crate) mod interleavers;
pub(crate) mod parity;
mod rate_matching;
mod sizes;

pub(crate) use self::rate_matching::Method;
use self::rate_matching::RateMatching;
pub use self::sizes::NrLink;
pub(crate) use self::sizes::Sizes;
use super::{BitOrder, Code, Construction, Origin, Role, Sharing};
use crate::error::{Result, ensure};

const RNTI_BITS: usize = u16::BITS as usize;

/// What a 5G code has beside its polar blocks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chain {
    pub sizes: Sizes,
    /// 0 unless the link is DCI.
    pub rnti: u16,
    /// The parity-check positions, ascending.
    pub parity: Vec<usize>,
    pub matching: RateMatching,
}

/// Checks `--payload`, `--coded` and `--rnti`, and constructs the code.
pub(crate) fn build(link: NrLink, payload: Option<usize>, coded: Option<usize>, rnti: u16) -> Result<Code> {
    ensure!(
        link == NrLink::Dci || rnti == 0,
        "--rnti {rnti} masks the CRC of --nr dci, but {link} has no mask; drop --rnti"
    );
    let sizes = Sizes::new(link, payload, coded)?;
    let (n, k, crc) = (sizes.n(), sizes.k(), sizes.crc());
    let matching = RateMatching::new(sizes);

    let reliability = Construction::Nr.rank(n, 0.0)?;
    let is_barred = matching.barred_positions(sizes);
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
        sharing: Sharing::Xor,
        crc,
        crc_init: if link == NrLink::Dci { dci_start_value(sizes, rnti) } else { 0 },
        bit_order: BitOrder::Natural,
        systematic: false,
        roles,
        info,
        in_crc_order,
        mutual: Vec::new(),
        origin: Origin {
            construction: Some(Construction::Nr),
            design_snr: None,
            reliability,
            sets_follow_ranking: true,
        },
        nr: Some(Box::new(Chain { sizes, rnti, parity, matching })),
    })
}

/// 7.3.2 puts 24 ones in front of the CRC's input, and adds the RNTI to its last 16 bits. Either adds the
/// same to the CRC of every payload, so one start value of the register does the work of both.
fn dci_start_value(sizes: Sizes, rnti: u16) -> u32 {
    let (crc, zeros) = (sizes.crc(), vec![false; sizes.data_bits()]);
    let mut check = crc.check_bits(0, vec![true; crc.width()].into_iter().chain(zeros.clone()));
    for (power, bit) in check.iter_mut().rev().take(RNTI_BITS).enumerate() {
        *bit ^= rnti >> power & 1 == 1;
    }
    crc.init_that_passes(zeros.into_iter().chain(check))
}

impl Code {
    /// The RNTI with which this block of a message would pass its CRC, if it is DCI and there is one.
    pub(crate) fn rnti_that_passes(&self, block: &[bool]) -> Option<u16> {
        let chain = self.nr().filter(|chain| chain.sizes.link == NrLink::Dci)?;
        let expected = self.crc.remainder(self.crc_init, self.data_positions().iter().map(|&i| block[i]));
        let decided = self.crc_positions().iter().fold(0, |value, &i| value << 1 | u32::from(block[i]));
        u16::try_from(expected ^ decided).ok().map(|difference| chain.rnti ^ difference)
    }
}

//! The sizes that the standard allows, and all that follows from them alone.

use std::ops::RangeInclusive;

use crate::choice::choice;
use crate::code::Crc;
use crate::error::{Result, ensure, invalid};

const BCH_PAYLOAD: usize = 32;
const BCH_CODED: usize = 864;
/// Shorter DCI is padded to this, and shorter UCI is not polar coded.
const MIN_DATA_BITS: usize = 12;
const MAX_DCI_PAYLOAD: usize = 140;
const MAX_UCI_PAYLOAD: usize = 1706;
/// UCI of up to this many bits has the short CRC and parity-check bits.
const MAX_SHORT_UCI: usize = 19;
/// Of one code block.
const MAX_CODED: usize = 8192;

choice! {
    /// A control channel of 5G NR.
    #[non_exhaustive]
    pub enum NrLink {
        /// The broadcast channel
        Bch = "bch",
        /// Downlink control information
        Dci = "dci",
        /// Uplink control information
        Uci = "uci",
    }
}

impl NrLink {
    /// As `--links` takes them.
    pub(crate) fn names(links: &[Self]) -> String {
        links.iter().map(Self::to_string).collect::<Vec<_>>().join(",")
    }
}

/// A link, with an A and an E that it allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sizes {
    pub link: NrLink,
    /// A.
    pub payload: usize,
    /// E, over both code blocks where there are two.
    pub coded: usize,
}

impl Sizes {
    pub(super) fn new(link: NrLink, payload: Option<usize>, coded: Option<usize>) -> Result<Self> {
        let given = |value: Option<usize>, of_bch: usize, flag: &str| {
            value.or((link == NrLink::Bch).then_some(of_bch)).ok_or_else(|| {
                invalid!("--nr {link} needs {flag}, in bits for each frame; try --payload 40 --coded 216")
            })
        };
        let (payload, coded) =
            (given(payload, BCH_PAYLOAD, "--payload")?, given(coded, BCH_CODED, "--coded")?);
        let (allowed, rule) = match link {
            NrLink::Bch => (BCH_PAYLOAD..=BCH_PAYLOAD, format!("BCH always carries {BCH_PAYLOAD} bits")),
            NrLink::Dci => (1..=MAX_DCI_PAYLOAD, format!("DCI carries 1 to {MAX_DCI_PAYLOAD} bits")),
            NrLink::Uci => (
                MIN_DATA_BITS..=MAX_UCI_PAYLOAD,
                format!(
                    "the polar code of UCI carries {MIN_DATA_BITS} to {MAX_UCI_PAYLOAD} bits{}",
                    if payload < MIN_DATA_BITS {
                        ", and shorter UCI uses another code, which pcm-rtl does not have"
                    } else {
                        ""
                    }
                ),
            ),
        };
        ensure_allowed("--payload", payload, allowed, &rule)?;
        let sizes = Self { link, payload, coded };
        let (allowed, rule) = sizes.rule_for_coded();
        // An element of the control channel carries 108 bits, and no DCI fits so few as its count.
        ensure!(
            link != NrLink::Dci || ![1, 2, 4, 8, 16].contains(&coded),
            "--coded {coded} is not allowed: it counts bits, and aggregation level {coded} is --coded {}",
            108 * coded
        );
        ensure_allowed("--coded", coded, allowed, &rule)?;
        Ok(sizes)
    }

    /// The values of E for this A.
    pub fn allowed_coded(self) -> RangeInclusive<usize> {
        self.rule_for_coded().0
    }

    /// The values of E for this A, and the rule at the end that `coded` is nearer to.
    fn rule_for_coded(self) -> (RangeInclusive<usize>, String) {
        if self.link == NrLink::Bch {
            return (BCH_CODED..=BCH_CODED, format!("BCH is always sent as {BCH_CODED} bits"));
        }
        let (shortest, longest) = (Self { coded: 0, ..self }, Self { coded: usize::MAX, ..self });
        let fewest = shortest.blocks() * (shortest.k() + shortest.parity_bits());
        // Two blocks leave the last bit of an odd E unused.
        let most = longest.blocks() * (MAX_CODED + 1) - 1;
        let rule = if self.coded < fewest {
            let parity = if self.parity_bits() > 0 { " and parity-check" } else { "" };
            format!("E must hold the {fewest} data and CRC{parity} bits of --payload {}", self.payload)
        } else {
            let blocks = if longest.blocks() == 1 { "one" } else { "two" };
            format!("a code block is sent as {MAX_CODED} bits at most, and this payload has {blocks}")
        };
        (fewest..=most, rule)
    }

    /// C, the number of code blocks (6.3.1.2.1).
    pub fn blocks(self) -> usize {
        let is_long = self.payload >= 1013 || self.payload >= 360 && self.coded >= 1088;
        1 + usize::from(self.link == NrLink::Uci && is_long)
    }

    /// The zeros in front of the payload, which make two blocks equally long (5.2.1).
    pub fn leading_zeros(self) -> usize {
        self.payload % self.blocks()
    }

    /// The bits that the CRC of one block covers. What the payload does not fill is zero.
    pub fn data_bits(self) -> usize {
        self.payload.div_ceil(self.blocks()).max(MIN_DATA_BITS)
    }

    pub(super) fn crc(self) -> Crc {
        match self.link {
            NrLink::Bch | NrLink::Dci => Crc::CRC24C,
            NrLink::Uci if self.payload <= MAX_SHORT_UCI => Crc::CRC6,
            NrLink::Uci => Crc::CRC11,
        }
    }

    /// K, which counts the CRC but not the parity-check bits.
    pub fn k(self) -> usize {
        self.data_bits() + self.crc().width()
    }

    pub(super) fn parity_bits(self) -> usize {
        if self.link == NrLink::Uci && self.payload <= MAX_SHORT_UCI { 3 } else { 0 }
    }

    /// Whether a parity-check bit goes to the row of least weight (5.3.1.2).
    pub fn has_light_check(self) -> bool {
        self.parity_bits() > 0 && self.block_coded() - self.k() + 3 > 192
    }

    /// The bits that one block is sent as.
    pub fn block_coded(self) -> usize {
        self.coded / self.blocks()
    }

    /// N, the length of the polar code (5.3.1).
    pub fn n(self) -> usize {
        let (k, e) = (self.k(), self.block_coded());
        let above = e.next_power_of_two();
        // Just above a power of two, a few repeated bits cost less than a code of twice the length.
        let for_length = if 16 * e <= 9 * above && 16 * k < 9 * e { above / 2 } else { above };
        let for_rate = (8 * k).next_power_of_two();
        for_length.min(for_rate).clamp(32, if self.link == NrLink::Uci { 1024 } else { 512 })
    }
}

fn ensure_allowed(flag: &str, value: usize, allowed: RangeInclusive<usize>, rule: &str) -> Result<()> {
    let nearest = value.clamp(*allowed.start(), *allowed.end());
    ensure!(value == nearest, "{flag} {value} is not allowed: {rule}; the nearest is {flag} {nearest}");
    Ok(())
}

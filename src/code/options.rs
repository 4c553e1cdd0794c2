//! The options that describe a code, under the names of their flags and of their keys in `pcm.toml`.

use std::collections::HashSet;

use serde::{Deserialize, Deserializer, Serialize};

use super::{BitOrder, Construction, Crc, NrLink, RateMatching, Sharing};
use crate::error::{Result, ensure};

/// Describes a code. Each field is named after its flag, and `None` takes that flag's default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CodeOptions {
    /// The block length, a power of two.
    pub n: Option<usize>,
    /// Information bits per block, CRC included.
    pub k: Option<usize>,
    /// The number of mutual bits.
    pub mutual: Option<usize>,
    /// Blocks per frame.
    pub blocks: Option<usize>,
    /// How the blocks share their mutual bits.
    pub sharing: Option<Sharing>,
    /// The CRC of each block.
    pub crc: Option<Crc>,
    /// The CRC register's start value.
    pub crc_init: Option<u32>,
    /// How bits are ranked, unless `reliability` is given.
    pub construction: Option<Construction>,
    /// Es/N0 in dB that the construction aims at.
    pub design_snr: Option<f64>,
    /// The order in which coded bits are sent.
    pub bit_order: Option<BitOrder>,
    /// Whether the information bits appear in the codeword. One block only.
    pub systematic: bool,
    /// The information positions, in place of the K most reliable.
    #[serde(deserialize_with = "distinct")]
    pub info_set: Option<Vec<usize>>,
    /// The mutual positions, in place of the least reliable data positions.
    #[serde(deserialize_with = "distinct")]
    pub mutual_set: Option<Vec<usize>>,
    /// All N positions, least reliable first, in place of a construction.
    #[serde(rename = "reliability_order", deserialize_with = "distinct")]
    pub reliability: Option<Vec<usize>>,
    /// How a block is made to send its share of `coded`.
    pub matching: Option<RateMatching>,
    /// For each bit that a block sends, its index among the N that it would send unmatched, in place of the usual run.
    pub sent: Option<Vec<usize>>,
    /// A channel of 5G NR. Its code takes the three fields below, and none of those above.
    pub nr: Option<NrLink>,
    /// A, the payload bits of a frame. It sets K and the mutual count, as far as they are not given.
    pub payload: Option<usize>,
    /// E, the coded bits of a frame, after rate matching.
    pub coded: Option<usize>,
    /// The identifier that masks the CRC of DCI.
    pub rnti: Option<u16>,
}

impl CodeOptions {
    /// These options where they are given, and else those of `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            n: self.n.or(other.n),
            k: self.k.or(other.k),
            mutual: self.mutual.or(other.mutual),
            blocks: self.blocks.or(other.blocks),
            sharing: self.sharing.or(other.sharing),
            crc: self.crc.or(other.crc),
            crc_init: self.crc_init.or(other.crc_init),
            construction: self.construction.or(other.construction),
            design_snr: self.design_snr.or(other.design_snr),
            bit_order: self.bit_order.or(other.bit_order),
            systematic: self.systematic || other.systematic,
            info_set: self.info_set.or(other.info_set),
            mutual_set: self.mutual_set.or(other.mutual_set),
            reliability: self.reliability.or(other.reliability),
            matching: self.matching.or(other.matching),
            sent: self.sent.or(other.sent),
            nr: self.nr.or(other.nr),
            payload: self.payload.or(other.payload),
            coded: self.coded.or(other.coded),
            rnti: self.rnti.or(other.rnti),
        }
    }

    /// Whether they give the same code whatever the constructions of a later release do.
    pub(crate) fn fixes_its_sets(&self) -> bool {
        self.nr.is_some() || self.info_set.is_some() && self.mutual_set.is_some()
    }

    /// The options of PCM that are given.
    pub(crate) fn pcm_flags(&self) -> Vec<&'static str> {
        given([
            ("--n", self.n.is_some()),
            ("--k", self.k.is_some()),
            ("--mutual", self.mutual.is_some()),
            ("--blocks", self.blocks.is_some()),
            ("--sharing", self.sharing.is_some()),
            ("--crc", self.crc.is_some()),
            ("--crc-init", self.crc_init.is_some()),
            ("--construction", self.construction.is_some()),
            ("--design-snr", self.design_snr.is_some()),
            ("--bit-order", self.bit_order.is_some()),
            ("--systematic", self.systematic),
            ("reliability_order", self.reliability.is_some()),
            ("info_set", self.info_set.is_some()),
            ("mutual_set", self.mutual_set.is_some()),
            ("--matching", self.matching.is_some()),
            ("sent", self.sent.is_some()),
        ])
    }

    /// The options that are given and that `nr` takes.
    pub(crate) fn nr_flags(&self) -> Vec<&'static str> {
        given([
            ("--payload", self.payload.is_some()),
            ("--coded", self.coded.is_some()),
            ("--rnti", self.rnti.is_some()),
        ])
    }

    /// Refuses the options of PCM with `nr`, and an RNTI without it.
    pub(super) fn ensure_one_kind(&self) -> Result<()> {
        let (given, why) = match self.nr {
            Some(_) => (
                self.pcm_flags(),
                "with --nr, where the standard fixes the code; give only --payload, --coded and --rnti",
            ),
            None => {
                (given([("--rnti", self.rnti.is_some())]), "without --nr; add --nr dci for a code of 5G NR")
            }
        };
        ensure!(given.is_empty(), "{} cannot be used {why}", given.join(", "));
        Ok(())
    }
}

fn given<const N: usize>(flags: [(&'static str, bool); N]) -> Vec<&'static str> {
    flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect()
}

/// Reads a set of positions. A duplicate is refused here, where its line is still known.
fn distinct<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Option<Vec<usize>>, D::Error> {
    let positions = Option::<Vec<usize>>::deserialize(from)?;
    let mut seen = HashSet::new();
    match positions.iter().flatten().find(|&position| !seen.insert(position)) {
        Some(twice) => {
            Err(serde::de::Error::custom(format!("position {twice} is there twice; list each once")))
        }
        None => Ok(positions),
    }
}

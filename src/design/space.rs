//! The codes that a search may choose from: those with the user's payload and options.

use std::rc::Rc;

use super::density::BitErrors;
use crate::channel::Channel;
use crate::code::shapes::{Room, Shape};
use crate::code::{Code, CodeOptions, Crc, FixedPoint, RateMatching, Sharing};
use crate::error::Result;
use crate::formats::code_files::polar_order::doubt;
use crate::model::{DecoderSettings, Numbers};
use crate::montecarlo::Experiment;

/// What a position carries. Each asks more of its bit channel than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Load {
    Frozen,
    Mutual,
    /// A bit of each block's own, which may be one of its CRC.
    Own,
}

/// A code and its LLR scale.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub loads: Vec<Load>,
    pub crc: Crc,
    pub scale: f64,
    /// The Es/N0 of the ranking that it came from, which changes no result.
    pub design_snr: f64,
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        (&self.loads, self.crc, self.scale) == (&other.loads, other.crc, other.scale)
    }
}

impl Candidate {
    pub fn of(code: &Code, scale: f64) -> Self {
        let mut loads = vec![Load::Frozen; code.n()];
        code.info_positions().iter().for_each(|&position| loads[position] = Load::Own);
        code.mutual_positions().iter().for_each(|&position| loads[position] = Load::Mutual);
        Self { loads, crc: code.crc(), scale, design_snr: code.origin().design_snr.unwrap_or_default() }
    }

    fn positions(&self, wanted: impl Fn(Load) -> bool) -> Vec<usize> {
        (0..self.loads.len()).filter(|&position| wanted(self.loads[position])).collect()
    }

    pub fn info_set(&self) -> Vec<usize> {
        self.positions(|load| load != Load::Frozen)
    }

    pub fn mutual_set(&self) -> Vec<usize> {
        self.positions(|load| load == Load::Mutual)
    }
}

/// A frame's payload, and the options that its code must keep to.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(super) given: CodeOptions,
    pub(super) payload: usize,
    pub(super) room: Room,
    /// The code of this length and CRC without a mutual bit, or a frozen one that its matching does not need.
    pub full: Code,
}

impl Frame {
    pub fn new(given: &CodeOptions, payload: usize) -> Result<Self> {
        let with_payload = CodeOptions { payload: Some(payload), ..given.clone() };
        let room = with_payload.room()?;
        // Candidates differ in K, and must not differ in what would follow from it.
        let k = with_payload.sizes().map_or(room.positions(), |(_, shape)| shape.k);
        let matching = given.matching.or(room.sent.and_then(|sent| RateMatching::suited(room.n, k, sent)));
        let given = CodeOptions { n: Some(room.n), matching, payload: None, ..given.clone() };
        let (k, design_snr) = (Some(room.positions()), given.design_snr.or(Some(0.0)));
        let full =
            CodeOptions { k, mutual: Some(0), design_snr, info_set: None, mutual_set: None, ..given.clone() };
        Ok(Self { given, payload, room, full: full.build()? })
    }

    /// The payload bits that a position with this load adds to a frame.
    pub(super) fn worth(&self, load: Load) -> usize {
        match load {
            Load::Frozen => 0,
            Load::Mutual if self.full.sharing() == Sharing::Direct => 1,
            Load::Mutual => self.full.blocks() - 1,
            Load::Own => self.full.blocks(),
        }
    }

    /// The shapes that carry the payload, by rising K.
    pub(super) fn shapes(&self, crc: Crc) -> Vec<Shape> {
        Room { crc, ..self.room }.shapes(self.payload).collect()
    }

    /// The code of the default rules. `has_core` tells which lengths a refusal may suggest.
    pub fn baseline(&self, has_core: impl Fn(usize) -> bool) -> Result<Code> {
        if self.payload > self.full.payload_bits() {
            return Err(self.room.misfit(self.payload, has_core));
        }
        CodeOptions { payload: Some(self.payload), ..self.given.clone() }.build()
    }
}

/// Whether the core is fast enough with a code, if this share of the frames fails the first stage of an adaptive one.
pub(crate) type SpeedRule = Rc<dyn Fn(&Code, f64) -> bool>;

/// All that a search may vary, and the decoder that it is for.
#[derive(Clone)]
pub(crate) struct Space {
    pub frame: Frame,
    /// The CRCs to choose from.
    pub crcs: Vec<Crc>,
    /// The word lengths, with the scale of the baseline.
    pub format: FixedPoint,
    pub scale_is_fixed: bool,
    pub settings: DecoderSettings,
    pub channel: Channel,
    /// Present in a search for a whole slot.
    pub slot: Option<SpeedRule>,
    /// For an adaptive core, once the working point is known: how SC fares there.
    pub working_point: Option<Rc<BitErrors>>,
}

impl Space {
    pub(super) fn is_for_list(&self) -> bool {
        self.settings.algorithm.list().is_some()
    }

    /// Whether the user has said how positions are ranked. The sets then follow that ranking.
    pub(super) fn ranking_is_fixed(&self) -> bool {
        let given = &self.frame.given;
        given.construction.is_some() || given.design_snr.is_some() || given.reliability.is_some()
    }

    pub(super) fn format_at(&self, scale: f64) -> Result<FixedPoint> {
        FixedPoint::new(Some(self.format.llr_bits()), Some(self.format.internal_bits()), Some(scale))
    }

    /// The candidate as a checked code, whatever its payload, with its decoder.
    pub(super) fn experiment(&self, candidate: &Candidate) -> Result<Experiment> {
        let options = CodeOptions {
            k: None,
            mutual: None,
            crc: Some(candidate.crc),
            design_snr: Some(candidate.design_snr),
            info_set: Some(candidate.info_set()),
            mutual_set: Some(candidate.mutual_set()),
            ..self.frame.given.clone()
        };
        let numbers = Numbers::Fixed(self.format_at(candidate.scale)?);
        Ok(Experiment::new(options.build()?, DecoderSettings { numbers, ..self.settings })?
            .over(self.channel))
    }

    /// Whether the candidate may be the result.
    pub(super) fn admits(&self, candidate: &Candidate) -> bool {
        let Ok(Experiment { code, .. }) = self.experiment(candidate) else { return false };
        let (given, Room { k, mutual, .. }) = (&self.frame.given, self.frame.room);
        let holds = |given: &Option<Vec<usize>>, set: &[usize]| {
            given.iter().flatten().all(|position| set.binary_search(position).is_ok())
        };
        // Every command would warn of a set that looks misread.
        let is_users = self.ranking_is_fixed() || given.info_set.is_some();
        code.payload_bits() == self.frame.payload
            && k.is_none_or(|k| k == code.k())
            && mutual.is_none_or(|count| count == code.mutual_positions().len())
            && holds(&given.info_set, code.info_positions())
            && holds(&given.mutual_set, code.mutual_positions())
            && (is_users || code.matching().is_some() || doubt(code.info_positions(), code.n()).is_none())
            && self.is_fast_enough(&code)
    }

    pub fn is_fast_enough(&self, code: &Code) -> bool {
        let failing = |errors: &Rc<BitErrors>| errors.of_joint_frame(code).min(1.0);
        self.slot.as_ref().is_none_or(|allows| allows(code, self.working_point.as_ref().map_or(0.0, failing)))
    }

    /// The loads of a shape on an order of positions, least reliable first, around the sets that were given.
    pub(super) fn fill(&self, order: &[usize], shape: Shape, crc: Crc) -> Vec<Load> {
        let given = &self.frame.given;
        let (mut loads, mut k) = (vec![Load::Frozen; order.len()], 0);
        let required = given.info_set.iter().chain(&given.mutual_set).flatten();
        for &position in required.chain(order.iter().rev()) {
            if k < shape.k && std::mem::replace(&mut loads[position], Load::Own) == Load::Frozen {
                k += 1;
            }
        }
        let last_data = (0..loads.len()).rev().filter(|&i| loads[i] == Load::Own).nth(crc.width());
        let data = order.iter().copied().filter(|&i| loads[i] == Load::Own && Some(i) <= last_data);
        let mutual = given.mutual_set.clone().unwrap_or_else(|| data.take(shape.mutual).collect());
        mutual.into_iter().for_each(|position| loads[position] = Load::Mutual);
        loads
    }

    /// The plain polar codes with this payload and frame, if a frame of several blocks can be one.
    pub(super) fn plain(&self, crc: Crc) -> Option<Self> {
        let full = &self.frame.full;
        let options = CodeOptions {
            n: Some(full.frame_bits()).filter(|_| !full.has_own_length()),
            coded: self.frame.given.coded,
            blocks: Some(1),
            crc: Some(crc),
            ..CodeOptions::default()
        };
        let frame = Frame::new(&options, self.frame.payload).ok().filter(|_| full.blocks() > 1)?;
        Some(Self { frame, crcs: vec![crc], slot: None, working_point: None, ..self.clone() })
    }

    /// The scale that is `steps` above this one, if scales may change. They have three significant
    /// bits, so that a receiver can apply one with two adders.
    pub(super) fn scale_beside(&self, scale: f64, steps: isize) -> Option<f64> {
        let grid: Vec<f64> = (-10..10)
            .flat_map(|power| [4.0, 5.0, 6.0, 7.0].map(|digits| libm::ldexp(digits, power)))
            .collect();
        let index = grid.partition_point(|&listed| listed < scale).checked_add_signed(steps)?;
        grid.get(index).copied().filter(|_| !self.scale_is_fixed)
    }
}

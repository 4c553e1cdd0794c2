//! The codes that a search may choose from: those with the user's payload and options.

use crate::channel::Channel;
use crate::code::build::default_mutual;
use crate::code::{Code, CodeOptions, Crc, FixedPoint, Sharing};
use crate::error::{Error, Result, invalid};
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

/// The sizes of a code's two sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub k: usize,
    pub mutual: usize,
}

/// A frame's payload, and the options that its code must keep to.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(super) given: CodeOptions,
    pub(super) payload: usize,
    /// The code of this length and CRC without a frozen or a mutual bit.
    pub full: Code,
}

impl Frame {
    pub fn new(given: &CodeOptions, payload: usize) -> Result<Self> {
        let (k, design_snr) = (Some(given.length()?), given.design_snr.or(Some(0.0)));
        let full =
            CodeOptions { k, mutual: Some(0), design_snr, info_set: None, mutual_set: None, ..given.clone() };
        Ok(Self { given: given.clone(), payload, full: full.build()? })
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

    /// K and the mutual count, where the options fix them.
    pub(super) fn fixed_counts(&self) -> [Option<usize>; 2] {
        let CodeOptions { k, mutual, info_set, mutual_set, .. } = &self.given;
        let mutual = mutual.or(mutual_set.as_ref().map(Vec::len));
        [k.or(info_set.as_ref().map(Vec::len)), mutual.or((self.full.blocks() == 1).then_some(0))]
    }

    /// Every shape that the options allow, with its payload.
    fn all_shapes(&self, crc: Crc) -> impl Iterator<Item = (Shape, usize)> {
        let [fixed_k, fixed_mutual] = self.fixed_counts();
        let allowed = |fixed: Option<usize>| move |&count: &usize| fixed.is_none_or(|fixed| fixed == count);
        (crc.width() + 1..=self.full.n()).filter(allowed(fixed_k)).flat_map(move |k| {
            let data = k - crc.width();
            (0..=data).filter(allowed(fixed_mutual)).map(move |mutual| {
                let payload = (data - mutual) * self.worth(Load::Own) + mutual * self.worth(Load::Mutual);
                (Shape { k, mutual }, payload)
            })
        })
    }

    /// The shapes that carry the payload, by rising K.
    pub(super) fn shapes(&self, crc: Crc) -> Vec<Shape> {
        self.all_shapes(crc).filter(|&(_, payload)| payload == self.payload).map(|(shape, _)| shape).collect()
    }

    /// The code of the default rules, with the mutual count nearest to theirs that gives the payload.
    /// `has_core` tells which lengths a refusal may suggest.
    pub fn baseline(&self, has_core: impl Fn(usize) -> bool) -> Result<Code> {
        let wanted = default_mutual(self.full.n(), self.full.blocks());
        let shapes = self.shapes(self.full.crc()).into_iter();
        let shape =
            shapes.min_by_key(|shape| shape.mutual.abs_diff(wanted)).ok_or_else(|| self.misfit(has_core))?;
        CodeOptions { k: Some(shape.k), mutual: Some(shape.mutual), ..self.given.clone() }.build()
    }

    /// Why no shape has the payload, and what would work.
    fn misfit(&self, has_core: impl Fn(usize) -> bool) -> Error {
        let (payload, full) = (self.payload, &self.full);
        let (n, blocks, crc, most) = (full.n(), full.blocks(), full.crc(), full.payload_bits());
        if payload > most {
            let needed = (payload.div_ceil(blocks).saturating_add(crc.width())).checked_next_power_of_two();
            let longer = needed.filter(|&n| has_core(n)).map(|n| format!(", or --n {n} or more"));
            let shorter = Crc::CRC6;
            let fits_shorter = payload <= blocks * (n - shorter.width());
            let shorter = if fits_shorter { format!(", or --crc {shorter}") } else { String::new() };
            return invalid!(
                "--payload {payload} does not fit: {blocks} x {n} bits with --crc {crc} carry {most} at most; \
                 use --payload {most} or less{shorter}{}",
                longer.unwrap_or_else(|| ", and split the message over several frames".to_owned())
            );
        }
        let [k, mutual] = self.fixed_counts();
        let payloads = || self.all_shapes(crc).map(|(_, payload)| payload);
        let nearest = [payloads().filter(|&p| p < payload).max(), payloads().filter(|&p| p > payload).min()];
        let nearest: Vec<String> = nearest.iter().flatten().map(usize::to_string).collect();
        if nearest.is_empty() {
            let counts = CodeOptions { k: k.or(Some(n)), mutual: mutual.or(Some(0)), ..self.given.clone() };
            return counts.build().err().unwrap_or_else(|| invalid!("these options leave no payload"));
        }
        let fixed = [k.map(|k| format!("K = {k}")), mutual.map(|count| format!("{count} mutual bits"))];
        let fixed: Vec<String> = fixed.into_iter().flatten().collect();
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
}

/// All that a search may vary, and the decoder that it is for.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub frame: Frame,
    /// The CRCs to choose from.
    pub crcs: Vec<Crc>,
    /// The word lengths, with the scale of the baseline.
    pub format: FixedPoint,
    pub scale_is_fixed: bool,
    pub settings: DecoderSettings,
    pub channel: Channel,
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
        let (given, [k, mutual]) = (&self.frame.given, self.frame.fixed_counts());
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
            && (is_users || doubt(code.info_positions(), code.n()).is_none())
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

    /// The plain polar codes with this payload and frame, if a frame of several blocks has the length of one.
    pub(super) fn plain(&self, crc: Crc) -> Option<Self> {
        let full = &self.frame.full;
        let options = CodeOptions {
            n: Some(full.frame_bits()),
            blocks: Some(1),
            crc: Some(crc),
            ..CodeOptions::default()
        };
        let frame = Frame::new(&options, self.frame.payload).ok().filter(|_| full.blocks() > 1)?;
        Some(Self { frame, crcs: vec![crc], ..self.clone() })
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

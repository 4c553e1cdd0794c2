//! The page that describes one core.

use askama::Template;

use super::{Unit, file, waveform};
use crate::choice::Choice;
use crate::code::{BitOrder, Code, NrLink, Sharing};
use crate::error::Result;
use crate::hdl::{Arch, Core, Fitted, Timing, Top, nr};
use crate::synth::Rates;
use crate::text_file::TextFile;
use crate::typeset::{ranges, wrap};

const LINE_WIDTH: usize = 100;

#[derive(Template)]
#[template(path = "handoff/datasheet.md")]
struct Datasheet<'a> {
    core: &'a Fitted,
    code: &'a Code,
    decoder: &'a Unit<'a>,
    encoder: Option<&'a Unit<'a>>,
    timing: Timing,
    rates: Rates,
    retries: bool,
    overlap: usize,
}

#[derive(Template)]
#[template(path = "nr/datasheet.md")]
struct NrDatasheet<'a> {
    core: &'a Core,
    decoder: &'a Unit<'a>,
    encoder: Option<&'a Unit<'a>>,
}

impl NrDatasheet<'_> {
    fn samples(&self) -> impl Iterator<Item = (NrLink, Code, Timing)> {
        let row = |code: Code| Some((code.nr_link()?, code.clone(), self.core.fitted_to(code).timing()));
        nr::sample_codes(self.core.links()).filter_map(row)
    }
}

pub(super) fn page(decoder: &Unit, encoder: Option<&Unit>) -> Result<TextFile> {
    let (core, path) = (decoder.core, "datasheet.md".to_owned());
    if core.takes_words() {
        return file(path, &NrDatasheet { core, decoder, encoder });
    }
    let (core, retries) = (&core.fitted(), core.retries());
    let (code, timing, rates) = (&core.code, core.timing(), Rates::of(core));
    let overlap = core.arch.design().overlap(core);
    file(path, &Datasheet { core, code, decoder, encoder, timing, rates, retries, overlap })
}

impl Datasheet<'_> {
    fn architecture(&self) -> &'static str {
        Arch::ALL.iter().find(|(arch, ..)| *arch == self.core.arch).map_or("", |(.., help)| help.trim())
    }

    fn construction(&self) -> String {
        let origin = self.code.origin();
        match (origin.construction.filter(|_| origin.sets_follow_ranking), origin.design_snr) {
            (Some(construction), Some(snr)) => format!("`{construction}`, designed for Es/N0 = {snr} dB"),
            (Some(construction), None) => format!("`{construction}`"),
            (None, _) => "given by the user; `pcm.toml` holds the sets".to_owned(),
        }
    }

    /// Ascending positions with runs shortened, wrapped into lines.
    fn positions(&self, positions: &[usize]) -> String {
        wrap(ranges(positions, 2), " ", LINE_WIDTH).join("\n")
    }

    /// Each block with its first payload bit and its number of them.
    fn payload_layout(&self) -> Vec<(usize, usize, usize)> {
        let blocks: Vec<usize> = self.code.payload_places().map(|(block, _)| block).collect();
        let start = |block: usize| blocks.partition_point(|&other| other < block);
        (0..self.code.blocks()).map(|block| (block, start(block), start(block + 1) - start(block))).collect()
    }

    fn decoder_diagram(&self) -> String {
        waveform::diagram(self.core.input_beats(), self.core.output_beats(), self.timing.latency)
    }

    fn encoder_diagram(&self) -> String {
        waveform::diagram(
            self.core.output_beats(),
            self.core.encoder_beats(),
            Top::Encoder.plan(self.core).latency,
        )
    }
}

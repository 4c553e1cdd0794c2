//! The page that describes one core.

use askama::Template;

use super::code_sheet::CodeSheet;
use super::{Unit, file, waveform};
use crate::choice::Choice;
use crate::code::{Code, NrLink};
use crate::error::Result;
use crate::hdl::{Arch, Core, Fitted, Queue, Timing, Top, nr};
use crate::synth::Rates;
use crate::text_file::TextFile;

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
    queue: Option<Queue>,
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
    if !core.links().is_empty() {
        return file(path, &NrDatasheet { core, decoder, encoder });
    }
    let (core, retries) = (&core.fitted(), core.retries());
    let (code, timing, rates) = (&core.code, core.timing(), Rates::of(core));
    let overlap = core.design().overlap(core);
    file(
        path,
        &Datasheet { core, code, decoder, encoder, timing, rates, retries, overlap, queue: Queue::of(core) },
    )
}

impl Datasheet<'_> {
    fn architecture(&self) -> &'static str {
        if self.core.is_adaptive() {
            return "Adaptive: the fast decoder takes every frame, and the list those that fail there";
        }
        Arch::ALL.iter().find(|(arch, ..)| *arch == self.core.arch).map_or("", |(.., help)| help.trim())
    }

    fn llrs_a_cycle(&self, period: usize) -> f64 {
        (100.0 * self.core.lanes as f64 / period as f64).floor() / 100.0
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

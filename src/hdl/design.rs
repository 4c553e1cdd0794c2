//! A top module, its ports and its sources.

use std::collections::HashSet;

use super::module::fixed_module;
use super::{Codes, Core, Fitted, Module, Pace, Plan, encoder, nr, verilog};
use crate::choice::choice;
use crate::code::Code;
use crate::error::Result;
use crate::text_file::TextFile;

choice! {
    /// One of the two top modules of a core.
    #[non_exhaustive]
    pub enum Top {
        /// The decoder
        Decoder = "decoder",
        /// The encoder that feeds it
        Encoder = "encoder",
    }
}

pub(crate) struct Design {
    pub kind: Top,
    pub top: String,
    pub ports: Vec<Port>,
    pub sources: Vec<TextFile>,
    /// What a user's sources include.
    pub headers: Vec<TextFile>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub name: &'static str,
    pub is_input: bool,
    pub width: usize,
}

impl Port {
    /// Such as `[7:0]`; empty for a scalar.
    pub fn range(&self) -> String {
        let is_vector =
            self.width > 1 || ["tkeep", "tuser", "tid"].iter().any(|end| self.name.ends_with(end));
        verilog::range(if is_vector { self.width } else { 0 })
    }
}

impl Core {
    /// With its own code. A core of many codes is fitted to the one that its figures are quoted for.
    pub(crate) fn fitted(&self) -> Fitted {
        match &self.codes {
            Codes::One(code) => self.fitted_to(code.clone()),
            Codes::Modes(_) => self.fitted_to_mode(0),
            Codes::OfLinks(links) => self.fitted_to(nr::first_sample(links)),
        }
    }

    /// The codes of 5G NR on which its word lengths are judged.
    pub(crate) fn common_codes(&self) -> Vec<Code> {
        nr::common_codes(self.links()).collect()
    }

    /// The width of its configuration word, if it takes one.
    pub(crate) fn word_bits(&self) -> usize {
        if self.has_modes() { 8 } else { 64 }
    }

    /// The decoder, and the encoder if there is one.
    pub(crate) fn tops(&self) -> &'static [Top] {
        if self.encoder { &[Top::Decoder, Top::Encoder] } else { &[Top::Decoder] }
    }
}

impl Top {
    pub(crate) fn name(self, core: &Core) -> String {
        format!("{}_{self}", core.name)
    }

    /// The top module comes last.
    pub(crate) fn modules(self, core: &Core) -> Result<Vec<Module>> {
        let own = match self {
            Self::Decoder => core.design().modules(core)?,
            Self::Encoder => encoder::modules(&core.fitted())?,
        };
        // Several parts may ask for the same module.
        let mut names = HashSet::new();
        let ids = || [fixed_module!(core, "memory", "ram"), fixed_module!(core, "stream", "frame_ids")];
        Ok(core
            .id_bits
            .iter()
            .flat_map(|_| ids())
            .chain(own)
            .filter(|module| names.insert(module.name.clone()))
            .collect())
    }

    /// Of a frame that needs no second round.
    pub(crate) fn plan(self, core: &Fitted) -> Plan {
        match self {
            Self::Decoder => core.design().plan(core),
            Self::Encoder => encoder::plan(core),
        }
    }

    /// Of a frame with an unknown mode. `core` is fitted to mode 0.
    pub(crate) fn plan_of_unknown_mode(self, core: &Fitted) -> Plan {
        let plan = Plan { is_refused: true, ..self.plan(core) };
        match self {
            Self::Decoder => Plan { latency: plan.latency + 1 - core.output_beats(), ..plan },
            Self::Encoder => plan,
        }
    }

    pub(crate) fn pace(self, core: &Fitted) -> Box<dyn Pace> {
        match self {
            Self::Decoder => core.design().pace(core),
            Self::Encoder => encoder::pace(core),
        }
    }

    /// The design as it is generated.
    pub(crate) fn design(self, core: &Core) -> Result<Design> {
        let files = self.modules(core)?.into_iter().map(|module| (module.file_name(), module.text));
        Ok(Design::new(core, self, files))
    }

    /// Every port but the clock.
    pub(crate) fn ports(self, core: &Core) -> Vec<Port> {
        let input = |name, width| Port { name, is_input: true, width };
        let output = |name, width| Port { name, is_input: false, width };
        let (is_decoder, payload) = (self == Self::Decoder, 8 * core.out_bytes);
        let ports = [
            Some(input("aresetn", 1)),
            core.takes_words().then_some(input("s_axis_config_tdata", core.word_bits())),
            core.takes_words().then_some(input("s_axis_config_tvalid", 1)),
            core.takes_words().then_some(output("s_axis_config_tready", 1)),
            Some(input("s_axis_tdata", if is_decoder { 8 * core.lanes } else { payload })),
            (!is_decoder).then_some(input("s_axis_tkeep", core.out_bytes)),
            Some(input("s_axis_tvalid", 1)),
            Some(output("s_axis_tready", 1)),
            Some(input("s_axis_tlast", 1)),
            core.id_bits.map(|bits| input("s_axis_tid", bits)),
            core.id_bits.map(|bits| output("m_axis_tid", bits)),
            Some(output("m_axis_tdata", if is_decoder { payload } else { core.encoder_width() })),
            is_decoder.then_some(output("m_axis_tkeep", core.out_bytes)),
            Some(output("m_axis_tvalid", 1)),
            Some(input("m_axis_tready", 1)),
            Some(output("m_axis_tlast", 1)),
            Some(output("m_axis_tuser", if is_decoder { 16 } else { 1 })),
            is_decoder.then_some(output("busy", 1)),
            is_decoder.then_some(output("done", 1)),
        ];
        ports.into_iter().flatten().collect()
    }
}

impl Design {
    /// `files` gives the name and the text of each source. Users' names may hold anything, so each
    /// is made a plain one that no other file has.
    pub fn new(core: &Core, top: Top, files: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut sources: Vec<TextFile> = Vec::new();
        for (name, text) in files {
            let mut plain =
                name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '.', "_");
            while sources.iter().any(|source| source.path.eq_ignore_ascii_case(&format!("rtl/{plain}"))) {
                plain.insert(0, '_');
            }
            sources.push(TextFile { path: format!("rtl/{plain}"), text });
        }
        Self { kind: top, top: top.name(core), ports: top.ports(core), sources, headers: Vec::new() }
    }

    /// All that a tool reads.
    pub fn files(&self) -> Vec<TextFile> {
        [self.sources.as_slice(), &self.headers].concat()
    }

    /// The bits of all inputs, or of all outputs.
    pub fn port_bits(&self, inputs: bool) -> usize {
        self.ports.iter().filter(|port| port.is_input == inputs).map(|port| port.width).sum()
    }
}

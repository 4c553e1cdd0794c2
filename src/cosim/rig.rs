//! A core in a simulator, beside its golden model.

use super::frame::Oracle;
use super::icarus::Icarus;
use super::nr::frames::Chooser;
use super::pins::{Model, Pins};
use super::rules::Rules;
use super::verilated::Verilated;
use super::{Settings, Simulator};
use crate::error::Result;
use crate::handoff::{self, Inspected};
use crate::hdl::{Fitted, Pace, Top};
use crate::toolchain::verilator::Features;

const EARLIER_RESET: &str = "note: an earlier pcm-rtl wrote this folder. Its cores keep s_axis_tready high during \
                             a reset and lose the beats offered then, which does not fail this run. Run \
                             `pcm-rtl gen` again for a core that takes no beat during a reset";
const EARLIER_CYCLES: &str = "note: this decoder is from before pcm-rtl 0.3.0, and may take more cycles than \
                              today's. Its bits and streams are checked, but its timing is not. Run \
                              `pcm-rtl gen` again for the faster core";

pub(super) struct Rig {
    pub oracle: Oracle,
    /// Of each mode, if the core has modes.
    pub modes: Vec<Oracle>,
    pub chooser: Chooser,
    pub settings: Settings,
    /// One of each for each of the core's tops.
    pub tops: Vec<Inspected>,
    pub models: Vec<Box<dyn Model>>,
    pub rules: Vec<Rules>,
    pub paces: Vec<Box<dyn Pace>>,
    pub pins: Vec<Pins>,
}

impl Rig {
    pub fn new(core: &Fitted, settings: Settings, waveform: bool, note: &dyn Fn(&str)) -> Result<Self> {
        let features = Features {
            waveform,
            coverage: settings.coverage,
            toggles: settings.coverage && settings.toggles,
        };
        // All is read before anything is built, so that a folder is refused at once.
        let inspect = |&top| handoff::inspect(core, top, settings.folder.as_deref());
        let tops = core.tops().iter().map(inspect).collect::<Result<Vec<Inspected>>>()?;
        // A waveform comes from a second run, whose user has been told.
        if !waveform {
            tops.iter()
                .flat_map(|top| &top.warnings)
                .for_each(|warning| note(&format!("warning: {warning}")));
            if tops.iter().any(|top| !top.refuses_beats_in_reset) {
                note(EARLIER_RESET);
            }
            if tops.iter().any(|top| top.has_earlier_cycles) {
                note(EARLIER_CYCLES);
            }
        }
        let model = |Inspected { design, .. }: &Inspected| -> Result<Box<dyn Model>> {
            Ok(match settings.simulator {
                Simulator::Icarus => Box::new(Icarus::new(design)?),
                Simulator::Verilator => {
                    let optimised = settings.is_long && design.kind == Top::Decoder && !waveform;
                    Box::new(Verilated::new(design, features, optimised, note)?)
                }
            })
        };
        let rules = |top: &Inspected| {
            let rules = Rules {
                refuses_beats_in_reset: top.refuses_beats_in_reset,
                ..Rules::new(core, top.design.kind, settings.checks_timing)
            };
            if top.has_earlier_cycles { rules.for_earlier_core() } else { rules }
        };
        Ok(Self {
            rules: tops.iter().map(rules).collect(),
            paces: core.tops().iter().map(|top| top.pace(core)).collect(),
            pins: tops.iter().map(|top| Pins::new(&top.design.ports)).collect(),
            oracle: Oracle::new(core)?,
            modes: (0..core.modes().len())
                .map(|mode| Oracle::new(&core.fitted_to_mode(mode)))
                .collect::<Result<_>>()?,
            chooser: Chooser::default(),
            models: tops.iter().map(model).collect::<Result<_>>()?,
            tops,
            settings,
        })
    }

    pub fn core(&self) -> &Fitted {
        self.oracle.core()
    }

    pub fn abandon(&self) {
        self.models.iter().for_each(|model| model.abandon());
    }
}

//! A core in a simulator, beside its golden model.

use super::frame::Oracle;
use super::icarus::Icarus;
use super::pins::{Model, Widths};
use super::rules::Rules;
use super::verilated::Verilated;
use super::{Settings, Simulator};
use crate::error::Result;
use crate::handoff;
use crate::hdl::{Core, Top};
use crate::toolchain::verilator::Features;

pub(super) struct Rig {
    pub oracle: Oracle,
    pub settings: Settings,
    /// One of each for each of the core's tops.
    pub models: Vec<Box<dyn Model>>,
    pub rules: Vec<Rules>,
}

impl Rig {
    pub fn new(core: &Core, settings: Settings, waveform: bool, note: &dyn Fn(&str)) -> Result<Self> {
        let features = Features {
            waveform,
            coverage: settings.coverage,
            toggles: settings.coverage && settings.toggles,
        };
        let model = |top| -> Result<Box<dyn Model>> {
            let design = handoff::design(core, top, settings.folder.as_deref())?;
            Ok(match settings.simulator {
                Simulator::Icarus => Box::new(Icarus::new(&design)?),
                Simulator::Verilator => {
                    let optimised = settings.is_long && top == Top::Decoder && !waveform;
                    Box::new(Verilated::new(&design, Widths::new(core, top), features, optimised, note)?)
                }
            })
        };
        let tops = core.tops().iter().copied();
        let rules = tops.clone().map(|top| Rules::new(core, top, settings.checks_timing)).collect();
        Ok(Self {
            rules,
            oracle: Oracle::new(core)?,
            models: tops.map(model).collect::<Result<_>>()?,
            settings,
        })
    }

    pub fn core(&self) -> &Core {
        self.oracle.core()
    }

    pub fn abandon(&self) {
        self.models.iter().for_each(|model| model.abandon());
    }
}

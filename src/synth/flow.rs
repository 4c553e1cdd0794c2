//! The Yosys script. `synth` runs it, and `gen` ships it.

use askama::Template;

use crate::choice::choice;
use crate::error::{Result, ensure};
use crate::typeset::render;

choice! {
    /// An FPGA family.
    #[non_exhaustive]
    pub enum Target {
        /// Xilinx 7 series and Zynq-7000: area from Yosys
        Xc7 = "xc7",
        /// Lattice ECP5: area from Yosys, and a routed clock rate from nextpnr
        Ecp5 = "ecp5",
    }
}

/// A family, and the flags of its `synth_*` command.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    pub target: Target,
    pub flags: String,
}

#[derive(Template)]
#[template(path = "synth/flow.ys")]
struct Script<'a> {
    flow: &'a Flow,
    top: &'a str,
    paths: &'a [&'a str],
}

impl Flow {
    /// The adders of a processing element are a few bits wide, where carry chains and wide
    /// multiplexers cost more than they save.
    pub fn standard(target: Target) -> Self {
        let flags = match target {
            Target::Xc7 => "-flatten -nocarry -nowidelut",
            Target::Ecp5 => "-abc9 -nowidelut",
        };
        Self { target, flags: flags.to_owned() }
    }

    pub fn with_flags(target: Target, flags: &str) -> Result<Self> {
        ensure!(
            flags.chars().all(|letter| letter.is_ascii_alphanumeric() || " -_".contains(letter)),
            "--yosys-flags {flags:?} holds more than flags and their values; the default is {:?}",
            Self::standard(target).flags
        );
        Ok(Self { target, flags: flags.split_whitespace().collect::<Vec<_>>().join(" ") })
    }

    /// The commands that read `paths` and map `top` to the family's cells.
    pub fn script(&self, top: &str, paths: &[&str]) -> Result<String> {
        render(&Script { flow: self, top, paths })
    }
}

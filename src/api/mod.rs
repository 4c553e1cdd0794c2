//! The work behind the commands: designing a code, generating, co-simulating and synthesising a core,
//! measuring error rates, and decoding files.
//!
//! Each function takes options that are named after the command's flags, and returns a report that
//! serialises to the document that `--json` prints. Nothing here prints or exits: notes and progress
//! go to a [`Monitor`], which can also cancel the run.
//!
//! ```
//! use pcm_rtl::api::{Monitor, SimulateOptions, simulate};
//! use pcm_rtl::{Arch, CodeOptions, CoreOptions, FixedPoint};
//!
//! let code = CodeOptions::default().build()?;
//! let mut options = CoreOptions::default();
//! options.arch = Some(Arch::Lli);
//! let core = options.build(code.clone(), FixedPoint::new(None, None, None)?)?;
//!
//! let mut options = SimulateOptions::default();
//! options.ebn0 = vec![2.0, 3.0];
//! let points = simulate(&code, core.decoder_settings()?, &options, &Monitor::default())?.points();
//! assert!(points[1].per < points[0].per);
//! # Ok::<(), pcm_rtl::Error>(())
//! ```

pub(crate) mod batch;
pub(crate) mod channel;
mod check;
pub(crate) mod code;
pub(crate) mod code_files;
pub(crate) mod cosim;
mod decode;
pub(crate) mod decoder_options;
pub(crate) mod describe;
pub(crate) mod design;
pub(crate) mod encode;
pub(crate) mod generate;
pub(crate) mod limits;
pub(crate) mod merge;
mod monitor;
pub(crate) mod plot;
pub(crate) mod reproduce;
pub(crate) mod result_files;
mod rtl;
pub(crate) mod setup;
pub(crate) mod simulate;
pub(crate) mod stream;
mod synth;

pub use self::batch::{BatchDecoder, BatchEncoder, BatchOptions, Llr, quantise};
pub use self::check::{CheckReport, check};
pub use self::cosim::{CosimOptions, CosimReport, cosim};
pub use self::decode::{DecodeOptions, DecodeReport, decode};
pub use self::design::{DesignOptions, DesignReport, DesignedCode, design};
pub use self::generate::{GenerateOptions, GenerateReport, generate};
pub use self::monitor::{Event, Monitor};
pub use self::rtl::Rtl;
pub use self::setup::read_config;
pub use self::simulate::{SimulateOptions, SimulateReport, simulate};
pub use self::synth::{SynthOptions, SynthReport, synth};
pub use crate::cosim::{Pattern, Simulator};
pub use crate::formats::bits::BitFormat;
pub use crate::formats::llrs::LlrFormat;
pub use crate::formats::reading::{ComplexParts, FramesIn};
pub use crate::hdl::Top;
pub use crate::link::CaptureOptions;
pub use crate::montecarlo::{Shard, Summary as ErrorRates};
pub use crate::synth::{Part, Router, Target};

//! Polar Codes with Memory: their construction, encoder and reference decoders. The module [`api`]
//! generates Verilog decoders for them, checks those, and measures error rates.
//!
//! ```
//! use pcm_rtl::{Algorithm, CodeOptions, Decoder, DecoderSettings, Kernel, Numbers, Strategy};
//!
//! let mut options = CodeOptions::default();
//! options.n = Some(64);
//! let code = options.build()?;
//!
//! let payload: Vec<bool> = (0..code.payload_bits()).map(|i| i % 3 == 0).collect();
//! let mut llrs: Vec<f32> = code.encode(&payload)?.iter().map(|&bit| if bit { -2.0 } else { 2.0 }).collect();
//! llrs[5] = -llrs[5];
//!
//! let settings = DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry)?;
//! let frame = Decoder::new(&code, settings)?.decode(&llrs)?;
//! assert!(frame.status.is_good());
//! assert_eq!(frame.payload, payload);
//! # Ok::<(), pcm_rtl::Error>(())
//! ```

// Without the command line, the parts of the crate that only it calls are left over.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod api;
mod channel;
mod choice;
#[cfg(feature = "cli")]
mod cli;
mod code;
mod config;
mod cosim;
mod design;
mod error;
mod formats;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
#[doc(hidden)]
pub mod fuzzing;
mod golden;
mod handoff;
mod hdl;
mod leftovers;
mod link;
mod model;
mod montecarlo;
mod quality;
mod random;
mod report;
mod reproduce;
mod synth;
mod text_file;
mod toolchain;
mod typeset;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{keywords as cli_keywords, main as cli_main, run as cli_run};
pub use code::{BitOrder, Code, CodeOptions, Construction, Crc, FixedPoint, NrLink, RateMatching, Sharing};
pub use error::{Error, Result};
pub use hdl::{Arch, Core, CoreOptions, Mode, WhenFull};
pub use model::{Algorithm, Decoded, Decoder, DecoderSettings, Kernel, Numbers, Status, Strategy};

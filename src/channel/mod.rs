//! What lies between the bits that are sent and the LLRs that a decoder gets.
//!
//! `sim`, `channel`, `design` and `cosim` all send through a [`Medium`]. A new channel is a file that implements
//! that, and a line in the list below.

mod awgn;

pub(crate) use self::awgn::Awgn;
use crate::choice::choice;
use crate::code::Code;
use crate::random::FrameRng;

/// In dB, either way.
pub(crate) const MAX_EBN0: f64 = 100.0;

/// A channel at one Eb/N0.
pub(crate) trait Medium: Send + Sync {
    /// The LLRs of one frame's coded bits, in the order sent. Positive means bit 0.
    fn send(&self, frame: &[bool], rng: &mut FrameRng) -> Vec<f32>;

    /// The mean and the standard deviation of the LLR of a 0, if LLRs are Gaussian and independent of each
    /// other. The SIMD engine then draws them in vectors, and does not call [`Self::send`].
    fn gaussian_llrs(&self) -> Option<[f32; 2]> {
        None
    }
}

/// Declares [`Channel`], and ties each name to what makes its [`Medium`] from a code and an Eb/N0.
macro_rules! channels {
    ($(#[doc = $help:literal] $variant:ident = $name:literal => $new:path,)+) => {
        choice! {
            pub(crate) enum Channel { $(#[doc = $help] $variant = $name,)+ }
        }

        impl Channel {
            /// `ebn0` is in dB and refers to the payload rate.
            pub fn at(self, code: &Code, ebn0: f64) -> Box<dyn Medium> {
                match self { $(Self::$variant => Box::new($new(code, ebn0)),)+ }
            }
        }
    };
}

channels! {
    /// BPSK in additive white Gaussian noise
    Awgn = "awgn" => Awgn::new,
}

impl Channel {
    pub const DEFAULT: Self = Self::Awgn;
}

/// By how many dB the Es/N0 of a symbol exceeds Eb/N0, for a code that is quoted by symbols.
pub(crate) fn symbol_gain(code: &Code) -> Option<f64> {
    code.symbol_bits().map(|bits| 10.0 * libm::log10(bits as f64 * code.rate()))
}

/// Rounded, so that an Es/N0 that a user typed comes back as it was.
pub(crate) fn esn0_of(code: &Code, ebn0: f64) -> Option<f64> {
    symbol_gain(code).map(|gain| ((ebn0 + gain) * 1e9).round() / 1e9 + 0.0)
}

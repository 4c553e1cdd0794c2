//! The second stage of reading a file: makes LLRs of the values that a container stores.

/// An `f32` holds whole numbers of this many bits.
pub(crate) const MAX_BITS: u32 = 24;

/// How a number shows its sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Sign {
    #[default]
    Plain,
    /// Of this many bits.
    TwosComplement(u32),
    /// The highest of this many bits is the sign.
    Magnitude(u32),
    /// This value stands for 0.
    Offset(f32),
    /// The same for numbers of this many bits, which a container has taken for two's complement.
    WrappedOffset(f32, u32),
    /// 0 and 1.
    HardBits,
}

fn range(bits: u32) -> f32 {
    libm::ldexpf(1.0, bits as i32)
}

impl Sign {
    pub fn llr(self, value: f32) -> f32 {
        let unsigned = |bits| if value < 0.0 { value + range(bits) } else { value };
        match self {
            Self::TwosComplement(bits) if value >= range(bits - 1) => value - range(bits),
            Self::Magnitude(bits) if unsigned(bits) >= range(bits - 1) => range(bits - 1) - unsigned(bits),
            Self::Plain | Self::TwosComplement(_) | Self::Magnitude(_) => value,
            Self::Offset(zero) => value - zero,
            Self::WrappedOffset(zero, bits) => unsigned(bits) - zero,
            Self::HardBits => 1.0 - 2.0 * value,
        }
    }

    fn overflows(self, value: f32) -> bool {
        match self {
            Self::TwosComplement(bits) => value >= range(bits),
            Self::Magnitude(bits) => value >= range(bits) || value < -range(bits - 1),
            Self::Plain | Self::Offset(_) | Self::WrappedOffset(..) => false,
            Self::HardBits => value != 0.0 && value != 1.0,
        }
    }

    fn overflow(self, value: f32) -> String {
        match self {
            Self::TwosComplement(bits) | Self::Magnitude(bits) => {
                format!("{value} does not fit {bits} bits; give the true width with --signed-bits")
            }
            _ => format!(
                "{value} follows values that were all 0 or 1; if those are LLRs and not hard bits, add --llr-offset 0"
            ),
        }
    }
}

/// The default leaves values as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interpretation {
    /// Every second value is an imaginary part, and is left out.
    pub real_parts: bool,
    /// The LLRs after each frame, which are left out.
    pub padding: usize,
    pub sign: Sign,
    pub flips_sign: bool,
}

impl Interpretation {
    /// The stored values of a frame of this many LLRs.
    pub fn stride(self, frame: usize) -> usize {
        (frame + self.padding) << u8::from(self.real_parts)
    }

    /// Leaves the whole frames among `values`. An error is about a value that this reading cannot have.
    pub fn apply(self, values: &mut Vec<f32>, frame: usize) -> Result<(), String> {
        let stride = self.stride(frame);
        values.truncate(values.len() - values.len() % stride);
        if stride != frame {
            let frames = values.chunks_exact(stride);
            *values = frames
                .flat_map(|all| all.iter().copied().step_by(1 + usize::from(self.real_parts)).take(frame))
                .collect();
        }
        if self.sign != Sign::Plain {
            if let Some(&value) = values.iter().find(|&&value| self.sign.overflows(value)) {
                return Err(self.sign.overflow(value));
            }
            values.iter_mut().for_each(|value| *value = self.sign.llr(*value));
        }
        if self.flips_sign {
            values.iter_mut().for_each(|llr| *llr = -*llr);
        }
        Ok(())
    }
}

//! The instruction sets that the kernels are compiled for, and the choice among them.

use std::env;

use crate::error::{Result, invalid};

/// Names a level to use in place of the best one.
const VARIABLE: &str = "PCM_RTL_SIMD";

#[cfg(target_arch = "x86_64")]
type Baseline = fearless_simd::Sse2;
#[cfg(target_arch = "aarch64")]
type Baseline = fearless_simd::Neon;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
type Baseline = fearless_simd::Fallback;

/// An instruction set, with the proof that this machine has it. There are only three, because each
/// costs a copy of every kernel.
#[derive(Clone, Copy, Debug)]
pub(super) enum Level {
    Portable(Baseline),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

/// Evaluates an expression with `$simd` bound to the token of a level.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            Level::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512($simd) => $body,
        }
    };
}
pub(super) use with_simd;

impl Level {
    /// The levels of this machine, best first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            let found = fearless_simd::Level::new();
            [
                found.as_avx512().map(Self::Avx512),
                found.as_avx2().map(Self::Avx2),
                found.as_sse2().map(Self::Portable),
            ]
        };
        #[cfg(target_arch = "aarch64")]
        let levels = [fearless_simd::Level::new().as_neon().map(Self::Portable)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [Some(Self::Portable(Baseline::new()))];
        levels.into_iter().flatten().collect()
    }

    /// The best level, unless the environment names another.
    pub fn chosen() -> Result<Self> {
        Self::named(&env::var_os(VARIABLE).unwrap_or_default().to_string_lossy())
    }

    fn named(name: &str) -> Result<Self> {
        let levels = Self::available();
        let level = levels.iter().find(|level| name.is_empty() || level.name().eq_ignore_ascii_case(name));
        level.copied().ok_or_else(|| {
            let names: Vec<_> = levels.iter().map(|level| level.name()).collect();
            invalid!(
                "{VARIABLE}={name:?} is no SIMD level of this machine; use {}, or unset it",
                names.join(", ")
            )
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_picks_its_level_and_an_unknown_one_lists_them() {
        assert_eq!(Level::named("").unwrap().name(), Level::available()[0].name());
        assert_eq!(Level::named("Portable").unwrap().name(), "portable");
        assert!(Level::named("mmx").unwrap_err().to_string().contains("portable, or unset it"));
    }
}

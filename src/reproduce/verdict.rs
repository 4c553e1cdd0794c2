//! Whether a measurement bears a claim out.

use std::ops::RangeInclusive;

use crate::choice::choice;
use crate::montecarlo::statistics::Estimate;

choice! {
    /// What a confidence interval says of the range that a claim allows.
    pub(crate) enum Finding {
        /// It lies wholly inside
        Agrees = "agrees",
        /// It lies wholly outside
        Differs = "differs",
        /// It straddles an end, or there is none
        TooFewErrors = "too few errors to say",
    }
}

impl Finding {
    pub(super) fn of(measured: Option<Estimate>, allowed: &RangeInclusive<f64>) -> Self {
        match measured {
            Some(found) if allowed.contains(&found.low) && allowed.contains(&found.high) => Self::Agrees,
            Some(found) if found.high < *allowed.start() || found.low > *allowed.end() => Self::Differs,
            _ => Self::TooFewErrors,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_interval_on_one_side_decides() {
        for (value, margin, finding) in [
            (0.4, 0.05, Finding::Agrees),
            (0.2, 0.05, Finding::Differs),
            (0.6, 0.05, Finding::Differs),
            (0.48, 0.05, Finding::TooFewErrors),
            (0.28, 0.05, Finding::TooFewErrors),
            (0.4, 0.5, Finding::TooFewErrors),
        ] {
            assert_eq!(Finding::of(Some(Estimate::around(value, margin)), &(0.3..=0.5)), finding, "{value}");
        }
        assert_eq!(Finding::of(None, &(0.3..=0.5)), Finding::TooFewErrors);
    }
}

//! What a row of the report is about.

use std::fmt;

#[derive(Debug)]
pub(crate) enum Subject {
    Point(f64),
    Scenario(String),
    Input,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(ebn0) => write!(f, "{ebn0} dB"),
            Self::Scenario(name) => f.write_str(name),
            Self::Input => f.write_str("input"),
        }
    }
}

//! Pictures of results.

mod plot;

pub(crate) use plot::{Mark, Plot, Scale, Series};

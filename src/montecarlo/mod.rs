//! Error rates: the tuned decoders, runs over many frames, their statistics and their files.

pub(crate) mod engine;
mod experiment;
mod export;
mod queueing;
mod results;
mod run;
pub(crate) mod statistics;
mod store;
pub(crate) mod theory;

pub(crate) use experiment::Experiment;
pub use export::Summary;
pub(crate) use export::{Metric, plot};
pub(crate) use queueing::Queueing;
pub(crate) use results::{MAX_FRAMES, Results};
pub use run::Shard;
pub(crate) use run::{Plan, Runner};

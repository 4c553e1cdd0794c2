//! Error rates: the tuned decoders, the channel and the statistics.

pub(crate) mod engine;

//! Moves frames from a reader through worker threads to a writer, in order and in bounded memory.

use rayon::prelude::*;

use crate::error::{Result, invalid};
use crate::montecarlo::engine::BATCH_FRAMES;

/// Values that a worker takes at a time: few enough to stay in its cache.
const SHARE: usize = 1 << 18;
/// The vectorised decoders take this many frames at once.
const LANES: usize = BATCH_FRAMES as usize;
/// Values in one batch, however many workers there are. Two batches are held at a time.
const MAX_BATCH: usize = 1 << 22;

/// Where frames come from.
pub(super) trait Source: Send {
    type Value: Send + Sync;

    /// Replaces `values` with the next `frames` frames or fewer, and with none at the end.
    fn read(&mut self, frames: usize, values: &mut Vec<Self::Value>) -> Result<()>;
}

/// Runs until the source ends, and returns the number of frames, each of `frame` values.
///
/// A worker gets the index of its first frame and a run of frames. `write` gets each run in turn,
/// with what the worker made of it.
pub(super) fn pump<S: Source, Made: Send>(
    source: &mut S,
    frame: usize,
    mut workers: Vec<impl FnMut(u64, &[S::Value]) -> Made + Send>,
    mut write: impl FnMut(&[S::Value], Made) -> Result<()> + Send,
) -> Result<u64> {
    let threads = workers.len();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| invalid!("cannot start {threads} threads: {error}; lower --threads"))?;
    let batch_frames =
        (threads * (SHARE / frame).max(1).next_multiple_of(LANES)).min(MAX_BATCH / frame).max(1);

    pool.install(|| {
        let (mut batch, mut next, mut done) = (Vec::new(), Vec::new(), 0);
        source.read(batch_frames, &mut batch)?;
        while !batch.is_empty() {
            let share = (batch.len() / frame).div_ceil(threads);
            let work = || {
                let runs = batch.par_chunks(share * frame).zip(&mut workers).enumerate();
                let made: Vec<Made> =
                    runs.map(|(index, (run, worker))| worker(done + (index * share) as u64, run)).collect();
                batch.chunks(share * frame).zip(made).try_for_each(|(run, made)| write(run, made))
            };
            let (written, read) = rayon::join(work, || source.read(batch_frames, &mut next));
            written.and(read)?;
            done += (batch.len() / frame) as u64;
            std::mem::swap(&mut batch, &mut next);
        }
        Ok(done)
    })
}

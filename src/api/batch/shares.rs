//! Deals runs of frames out to threads. None outlives the call, so a process may fork between calls.

use std::sync::{Mutex, PoisonError};
use std::thread;

use super::BatchOptions;
use crate::api::{Monitor, limits};
use crate::error::Result;
use crate::montecarlo::engine::BATCH_FRAMES;

const LANES: usize = BATCH_FRAMES as usize;
/// Values in a share of light work: few enough to stay in a core's cache.
const SHARE: usize = 1 << 18;
/// Each holds buffers of its own, so memory must not follow the number of cores.
const MAX_WORKERS: usize = 32;

pub(super) struct Shares {
    /// Frames in each share but the last.
    pub frames: usize,
    workers: usize,
    first_frame: u64,
}

impl Shares {
    /// `work` is what a frame costs, in coded bits of SC. Slow work gets small shares, so that it can be cancelled.
    pub fn new(frames: usize, work: usize, options: &BatchOptions) -> Result<Self> {
        // Counting the cores takes longer than decoding a few frames.
        let threads = limits::threads(options.threads.or((frames <= LANES).then_some(1)))?.min(MAX_WORKERS);
        let share = (SHARE / work).min(frames.div_ceil(threads)).max(1).next_multiple_of(LANES);
        Ok(Self {
            frames: share,
            workers: threads.min(frames.div_ceil(share)),
            first_frame: options.first_frame,
        })
    }

    /// Calls `work` on each share, with the number of its first frame. The error is that of the earliest share.
    pub fn run<T: Send>(
        &self,
        shares: impl Iterator<Item = T> + Send,
        monitor: &Monitor,
        work: impl Fn(u64, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let queue = Mutex::new(Some(shares.enumerate()));
        let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || queue().as_mut()?.next();
        let first_failure = || {
            std::iter::from_fn(next).find_map(|(index, share)| {
                let first = self.first_frame.wrapping_add((index * self.frames) as u64);
                let error = monitor.ensure_not_cancelled().and_then(|()| work(first, share)).err()?;
                *queue() = None;
                Some((index, error))
            })
        };
        thread::scope(|scope| {
            // The others do the share of a thread that cannot be started.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, first_failure).ok();
            let helpers: Vec<_> = (1..self.workers).filter_map(spawn).collect();
            let own = first_failure();
            let joined = helpers.into_iter().map(|helper| helper.join());
            let theirs =
                joined.filter_map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            theirs.chain(own).min_by_key(|&(index, _)| index).map_or(Ok(()), |(_, error)| Err(error))
        })
    }
}

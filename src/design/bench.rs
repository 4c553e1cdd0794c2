//! Runs candidates on recorded frames, on many threads, with results that do not depend on how many.

use std::cell::Cell;
use std::ops::Range;

use rayon::ThreadPool;
use rayon::prelude::*;

use super::budget::Budget;
use super::space::{Candidate, Space};
use crate::error::{Result, invalid};
use crate::montecarlo::Experiment;
use crate::montecarlo::engine::{BATCH_FRAMES, Recording, Replayer};

pub(super) const BATCH: usize = BATCH_FRAMES as usize;
/// The work of one thread's turn on recorded frames, in coded bits of SC: about a millisecond.
const JOB_WORK: u64 = 1 << 20;
/// Coded bits: of one turn of sifting, of the part of it that stays in the cache, and of all that is kept.
const SIFT_BITS: usize = 1 << 22;
const CACHED_BITS: usize = 1 << 18;
const KEPT_BITS: usize = 1 << 25;
/// The most turns of sifting whose frames are in memory at once.
const MAX_TURNS: usize = 16;
/// Frames of a race are recorded this many coded bits at a time.
const HEAT_BITS: usize = 1 << 23;

/// A decoder that keeps the frames on which it fails.
pub(super) struct Sieve {
    pub experiment: Experiment,
    pub esn0: f64,
}

pub(super) struct Bench<'a> {
    pub budget: &'a Budget<'a>,
    threads: ThreadPool,
    seed: u64,
    /// Counts the streams of noise, so that no two uses share one.
    streams: Cell<u64>,
}

pub(super) fn total(errors: &[u8]) -> u64 {
    errors.iter().copied().map(u64::from).sum()
}

/// `0..end` in pieces of `size`.
fn pieces(end: u64, size: usize) -> impl Iterator<Item = Range<u64>> {
    (0..end).step_by(size.max(1)).map(move |start| start..end.min(start + size.max(1) as u64))
}

/// The frames of these batches that fail in every sieve, and the work that it took to find them.
fn sift_batches(sieves: &[Sieve], seed: u64, stream: u64, batches: Range<u64>) -> Result<(Recording, u64)> {
    let bits = sieves[0].experiment.code.widest_bits();
    let (mut source, mut work) = (Recording::new(bits)?, 0);
    for (index, Sieve { experiment, esn0 }) in sieves.iter().enumerate() {
        let (mut replayer, mut kept) = (
            Replayer::new(&experiment.code, experiment.settings, experiment.channel)?,
            Recording::new(bits)?,
        );
        let mut keep_failures = |source: &Recording| {
            let errors = replayer.run(source, 0..source.frames(), *esn0);
            kept.extend(source, |frame| errors[frame] > 0);
            work += source.frames() as u64 * experiment.work_per_frame();
        };
        if index > 0 {
            keep_failures(&source);
        } else {
            for piece in pieces(batches.end - batches.start, CACHED_BITS / bits / BATCH) {
                source.record(seed, stream, batches.start + piece.start..batches.start + piece.end);
                keep_failures(&source);
            }
        }
        source = kept;
    }
    Ok((source, work))
}

impl<'a> Bench<'a> {
    pub fn new(budget: &'a Budget<'a>, seed: u64, threads: usize) -> Result<Self> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let threads = threads.map_err(|error| invalid!("cannot start a thread: {error}; lower --threads"))?;
        Ok(Self { budget, threads, seed, streams: Cell::new(0) })
    }

    fn new_stream(&self) -> u64 {
        self.streams.replace(self.streams.get() + 1)
    }

    /// The wrong blocks in each of these frames, the first of which starts a batch.
    pub fn replay(
        &self,
        experiment: &Experiment,
        recording: &Recording,
        frames: Range<usize>,
        esn0: f64,
    ) -> Result<Vec<u8>> {
        let job = ((JOB_WORK / experiment.work_per_frame()) as usize / BATCH).max(2) * BATCH;
        let starts: Vec<usize> = frames.clone().step_by(job).collect();
        let run = |&start: &usize| {
            let mut replayer = Replayer::new(&experiment.code, experiment.settings, experiment.channel)?;
            Ok(replayer.run(recording, start..frames.end.min(start + job), esn0))
        };
        let errors: Vec<Vec<u8>> =
            self.threads.install(|| starts.par_iter().map(run).collect::<Result<_>>())?;
        self.budget.spend(frames.len() as u64)?;
        Ok(errors.concat())
    }

    /// The block errors of each candidate on the same new frames, at most this many.
    pub fn heat(&self, space: &Space, field: &[&Candidate], frames: u64, esn0: f64) -> Result<Vec<u64>> {
        let experiments =
            field.iter().map(|candidate| space.experiment(candidate)).collect::<Result<Vec<_>>>()?;
        let (bits, stream) = (space.frame.full.widest_bits(), self.new_stream());
        let (mut recording, mut totals) = (Recording::new(bits)?, vec![0; field.len()]);
        for batches in pieces(frames / BATCH_FRAMES, HEAT_BITS / bits / BATCH) {
            recording.record(self.seed, stream, batches);
            for (sum, experiment) in totals.iter_mut().zip(&experiments) {
                *sum += total(&self.replay(experiment, &recording, 0..recording.frames(), esn0)?);
            }
        }
        Ok(totals)
    }

    /// Sends new frames through the sieves, until `most` are kept or the work equals `allowance` frames
    /// of the last sieve. Returns those kept, and the number sent.
    pub fn sift(&self, sieves: &[Sieve], allowance: u64, most: usize) -> Result<(Recording, u64)> {
        let last = &sieves[sieves.len() - 1].experiment;
        let (bits, seed, stream) = (last.code.widest_bits(), self.seed, self.new_stream());
        let most = most.min(KEPT_BITS / bits);
        let turn = ((SIFT_BITS / bits).min(most).min(allowance as usize / 8) / BATCH).max(1) as u64;
        let (mut kept, mut batches, mut spent) = (Recording::new(bits)?, 0, 0);
        loop {
            let turns = 0..(4 * self.threads.current_num_threads()).min(MAX_TURNS);
            let start = |index: usize| batches + index as u64 * turn;
            let run = |index| sift_batches(sieves, seed, stream, start(index)..start(index + 1));
            let found: Vec<_> =
                self.threads.install(|| turns.into_par_iter().map(run).collect::<Result<_>>())?;
            // Turns count in order and the rest are dropped, so that threads change nothing.
            for (failures, work) in found {
                kept.extend(&failures, |_| true);
                let frames = work / last.work_per_frame();
                (batches, spent) = (batches + turn, spent + frames);
                self.budget.spend(frames)?;
                if spent + frames > allowance || kept.frames() >= most {
                    return Ok((kept, batches * BATCH_FRAMES));
                }
            }
        }
    }
}

//! The SIMD engine, on frames in memory.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::llr::{Llr, NAN_ADVICE, inspect};
use super::shares::Shares;
use super::{BatchOptions, ensure_room, whole_frames};
use crate::api::Monitor;
use crate::code::Code;
use crate::error::{Result, invalid};
use crate::model::{DecoderSettings, Numbers};
use crate::montecarlo::{Experiment, engine};

/// Decodes frames in memory, 64 at a time, with the decisions of [`Decoder`](crate::Decoder).
/// Threads can share one.
///
/// ```
/// use pcm_rtl::api::{BatchDecoder, BatchEncoder, BatchOptions, Monitor};
/// use pcm_rtl::{Algorithm, CodeOptions, DecoderSettings, Kernel, Numbers, Strategy};
///
/// let (code, options, monitor) = (CodeOptions::default().build()?, BatchOptions::default(), Monitor::default());
/// let sent: Vec<u8> = (0..100 * code.payload_bits()).map(|i| u8::from(i % 3 == 0)).collect();
/// let mut coded = vec![0; 100 * code.frame_bits()];
/// BatchEncoder::new(&code).encode(&sent, &mut coded, &options, &monitor)?;
///
/// let llrs: Vec<i8> = coded.iter().map(|&bit| if bit == 1 { -4 } else { 4 }).collect();
/// let settings = DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry)?;
/// let (mut payloads, mut statuses) = (vec![0; sent.len()], vec![0; 100]);
/// BatchDecoder::new(&code, settings)?.decode(&llrs, &mut payloads, &mut statuses, &options, &monitor)?;
/// assert_eq!(payloads, sent);
/// # Ok::<(), pcm_rtl::Error>(())
/// ```
pub struct BatchDecoder {
    experiment: Experiment,
    /// Workers that earlier calls set up: those that scale their LLRs, and those that do not.
    idle: [Mutex<Vec<Worker>>; 2],
}

struct Worker {
    engine: engine::BatchDecoder,
    llrs: Vec<f32>,
}

impl BatchDecoder {
    /// Checks that this decoder can decode this code.
    pub fn new(code: &Code, settings: DecoderSettings) -> Result<Self> {
        Ok(Self { experiment: Experiment::new(code.clone(), settings)?, idle: Default::default() })
    }

    /// Decodes whole frames of LLRs in transmission order, failed ones too.
    ///
    /// `payloads` gets one bit in each byte, frame after frame, and `statuses` the
    /// [word](crate::Status::word) of each frame. After an error they hold no result.
    /// The monitor is warned of LLRs that have no sign, or that mostly clip or round to zero.
    pub fn decode<L: Llr>(
        &self,
        llrs: &[L],
        payloads: &mut [u8],
        statuses: &mut [u16],
        options: &BatchOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let (frame, payload) = (self.experiment.code.frame_bits(), self.experiment.code.payload_bits());
        let frames = whole_frames(llrs.len(), frame, "LLRs")?;
        ensure_room(payloads.len(), frames, payload, "payload bits")?;
        ensure_room(statuses.len(), frames, 1, "status words")?;
        let shares = Shares::new(frames, self.experiment.work_per_frame() as usize, options)?;
        let outputs = payloads.chunks_mut(shares.frames * payload).zip(statuses.chunks_mut(shares.frames));
        shares.run(llrs.chunks(shares.frames * frame).zip(outputs), monitor, |first, (llrs, outputs)| {
            let mut worker = self.worker(L::IS_QUANTISED)?;
            worker.llrs.clear();
            worker.llrs.extend(llrs.iter().map(|llr| llr.to_f32()));
            let outcome = worker.decode(first, frame, outputs);
            self.idle(L::IS_QUANTISED).push(worker);
            outcome
        })?;
        inspect(&self.experiment.code, self.experiment.settings.numbers, llrs, monitor)
    }

    fn idle(&self, is_quantised: bool) -> MutexGuard<'_, Vec<Worker>> {
        self.idle[usize::from(is_quantised)].lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn worker(&self, is_quantised: bool) -> Result<Worker> {
        if let Some(worker) = self.idle(is_quantised).pop() {
            return Ok(worker);
        }
        let mut settings = self.experiment.settings;
        if let (Numbers::Fixed(format), true) = (&mut settings.numbers, is_quantised) {
            *format = format.unscaled();
        }
        Ok(Worker { engine: engine::BatchDecoder::new(&self.experiment.code, settings)?, llrs: Vec::new() })
    }
}

impl Worker {
    fn decode(&mut self, first: u64, frame: usize, (bytes, words): (&mut [u8], &mut [u16])) -> Result<()> {
        // A search that may stop early is not vectorised, so it runs only once it will find one.
        if self.llrs.iter().fold(false, |any, llr| any | llr.is_nan()) {
            let index = self.llrs.iter().take_while(|llr| !llr.is_nan()).count();
            let number = first.wrapping_add((index / frame) as u64);
            return Err(invalid!("LLR {} of frame {number} is NaN; {NAN_ADVICE}", index % frame));
        }
        let (bits, statuses) = self.engine.decode(&self.llrs);
        bytes.iter_mut().zip(bits).for_each(|(byte, bit)| *byte = bit.into());
        words.iter_mut().zip(statuses).for_each(|(word, status)| *word = status.word());
        Ok(())
    }
}

impl fmt::Debug for BatchDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BatchDecoder").field(&self.experiment.label()).finish()
    }
}

//! The decoder, on a whole capture.

use super::Capture;
use super::pump::{Source, pump};
use super::sample::Sample;
use crate::code::Code;
use crate::error::Result;
use crate::model::{DecoderSettings, Numbers, Status};
use crate::montecarlo::engine::BatchDecoder;

/// So many failed frames are remembered by number.
const FAILURES_LISTED: usize = 10;
/// Each holds buffers of its own, so memory must not follow the number of cores.
const MAX_DECODERS: usize = 64;

/// What became of a capture.
pub(crate) struct Received {
    pub frames: u64,
    pub failed: u64,
    pub second_rounds: u64,
    pub first_failed: Vec<u64>,
    pub last_failed: bool,
    /// Frames to try other options on.
    pub(super) sample: Sample,
}

impl Source for Capture {
    type Value = f32;

    fn read(&mut self, frames: usize, llrs: &mut Vec<f32>) -> Result<()> {
        Capture::read(self, frames, llrs)
    }
}

/// Hands `deliver` the payloads and the status of each run of frames, in order, failed ones too.
pub(crate) fn decode(
    code: &Code,
    mut settings: DecoderSettings,
    capture: &mut Capture,
    threads: usize,
    mut deliver: impl FnMut(&[bool], &[Status]) -> Result<()> + Send,
) -> Result<Received> {
    if let Numbers::Fixed(format) = &mut settings.numbers {
        *format = capture.quantiser();
    }
    let worker =
        |_| BatchDecoder::new(code, settings).map(|mut decoder| move |_, llrs: &[f32]| decoder.decode(llrs));
    let workers = (0..threads.min(MAX_DECODERS)).map(worker).collect::<Result<_>>()?;
    let mut received = Received {
        frames: 0,
        failed: 0,
        second_rounds: 0,
        first_failed: Vec::new(),
        last_failed: false,
        sample: Sample::new(code),
    };
    pump(capture, code.frame_bits(), workers, |llrs, (payloads, statuses)| {
        for (frame, &status) in llrs.chunks_exact(code.frame_bits()).zip(&statuses) {
            received.count(status);
            received.sample.offer(frame);
        }
        deliver(&payloads, &statuses)
    })?;
    Ok(received)
}

impl Received {
    fn count(&mut self, status: Status) {
        if !status.is_good() && self.first_failed.len() < FAILURES_LISTED {
            self.first_failed.push(self.frames);
        }
        self.frames += 1;
        self.last_failed = !status.is_good();
        self.failed += u64::from(!status.is_good());
        self.second_rounds += u64::from(status.second_round());
    }
}

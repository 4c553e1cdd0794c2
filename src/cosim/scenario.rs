//! The scenarios of a regression.

use super::job::{Job, Work, frames_per_job};
use super::list::list_size;
use super::maker::MUTUAL_VARIANTS;
use super::nr;
use super::pacing::Pacing;
use super::pattern::Pattern;
use super::queue::QueueRules;
use super::rules::Rules;
use crate::hdl::{Fitted, Top};

const POWER_UPS: u64 = 32;
const RESETS_PER_JOB: u64 = 16;
/// The cycles that a sweep of resets may take, for each frame of a random scenario. Where they do
/// not suffice for a reset in every cycle of a frame, the resets are spread evenly.
const RESET_BUDGET: u64 = 20_000;
const MIN_RESETS: u64 = 64;
/// The frames in a row after which a core that is a little too slow has run out of room.
const MIN_STEADY: u64 = 64;
/// In bits. Up to this, the random scenarios of a list are as many times longer as it has paths.
const SHORT_FRAME: usize = 32;

pub(crate) struct Scenario {
    pub name: String,
    /// The whole of it.
    pub job: Job,
    frames_per_job: u64,
}

impl Scenario {
    /// `frames` is the length of the random ones. The directed ones are as long as they need to be.
    pub fn all(core: &Fitted, frames: u64) -> Vec<Self> {
        let (code, size) = (&core.code, frames_per_job(core));
        let paced = |gaps, stalls, reluctant| Pacing { gaps, stalls, reluctant, period: None };
        let mut all = Vec::new();
        let mut add = |top, name: &str, work, pacing, length, frames_per_job| {
            let name = if top == Top::Encoder { format!("encoder-{name}") } else { name.to_owned() };
            let series = name.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(257) ^ u64::from(byte));
            all.push(Self {
                name,
                job: Job { top, work, pacing, series, frames: 0..length },
                frames_per_job,
            });
        };
        let made = |pattern| Work::Made { pattern, ebn0: None };

        // Modes take turns in the directed scenarios.
        let modes = core.each_mode();
        let in_each_mode = |length: fn(&Fitted) -> usize| {
            (modes.len() * modes.iter().map(length).fold(0, usize::max)) as u64
        };
        let crc_cases =
            in_each_mode(|mode| ((3 * mode.code.crc().width().max(1)) << mode.code.blocks()).min(512));
        let wrong_mutual = in_each_mode(|mode| MUTUAL_VARIANTS * mode.code.mutual_positions().len());
        let is_nr = !core.links().is_empty();
        // A frame with a code of its own takes several times the cycles of the others, and makes many more decisions.
        let (many, traffic) =
            (if is_nr { 2 * frames } else { 10 * frames }, if core.takes_words() { frames } else { 0 });
        // A fault in one place of a list shows only if the winner passes through that place. A long code has many
        // such chances in each frame, and a short one needs more frames.
        let places = list_size(core).filter(|_| !is_nr).unwrap_or(1);
        let many = many * (places * SHORT_FRAME / code.frame_bits()).clamp(1, places) as u64;
        let boundaries = nr::boundaries::directed_words(core.links()).len() as u64 + 4 * frames;
        for (pattern, length) in [
            (Pattern::Noise, 4 * frames),
            (Pattern::SizeBoundaries, if is_nr { boundaries } else { 0 }),
            (Pattern::Repeats, nr::repeats::frames(core) as u64),
            (Pattern::CrcCases, crc_cases),
            (Pattern::WrongMutual, if wrong_mutual == 0 { 0 } else { wrong_mutual.max(128) }),
            (Pattern::NearMiss, if list_size(core).is_some() { in_each_mode(|_| 16) } else { 0 }),
            (Pattern::Saturated, frames),
            (Pattern::Ties, frames),
            (Pattern::Uniform, many),
            (Pattern::NearTies, many),
            (Pattern::LongShots, if list_size(core).is_some() { many / 4 } else { 0 }),
            (Pattern::Bytes, frames),
            (Pattern::Zeros, 4),
            (Pattern::Minus128, 4),
            (Pattern::EarlyTlast, frames.max(in_each_mode(|mode| 2 * mode.input_beats().min(256)))),
            (Pattern::NoTlast, 16),
            (Pattern::IllegalWords, 4 * traffic),
        ] {
            add(Top::Decoder, &pattern.to_string(), made(pattern), Pacing::default(), length, size);
        }
        // A value that is stored a cycle too early or too late may be wrong only when the input has paused.
        let (ties, pauses) = (made(Pattern::NearTies), paced(0.3, 0.3, false));
        add(Top::Decoder, "near-ties-with-pauses", ties, pauses, many, size);
        add(Top::Decoder, "traffic", Work::Traffic, pauses, traffic, size);
        if let Some(period) = core.steady_period() {
            // Wrong mutual bits give the longest second rounds.
            let pattern = if core.retries() { Pattern::WrongMutual } else { Pattern::Uniform };
            let pacing = Pacing { period: Some(period), ..Pacing::default() };
            add(
                Top::Decoder,
                "steady-input",
                made(pattern),
                pacing,
                frames.max(MIN_STEADY),
                size.max(MIN_STEADY),
            );
        }
        for &top in core.tops() {
            let rules = Rules::new(core, top, false);
            // Enough frames to fill the deepest pipeline.
            let filling = (16 + 4 * rules.timing.latency / rules.timing.interval) as u64;
            let span = rules.reset_span();
            let times = span.min((RESET_BUDGET * frames / (5 * span)).max(MIN_RESETS));
            add(top, "full-speed", made(Pattern::Clean), Pacing::default(), filling + 16, filling + 16);
            if core.has_modes() {
                add(
                    top,
                    "mode-changes",
                    made(Pattern::Mixed),
                    Pacing::default(),
                    frames * modes.len() as u64,
                    size,
                );
            }
            add(top, "gaps", made(Pattern::Mixed), paced(0.5, 0.0, false), frames, size);
            add(top, "stalls", made(Pattern::Mixed), paced(0.0, 0.5, false), frames, size);
            add(top, "gaps-and-stalls", made(Pattern::Mixed), paced(0.3, 0.8, false), frames, size);
            let full = filling + rules.queued_frames as u64;
            add(top, "long-stalls", made(Pattern::Mixed), paced(0.0, 0.3, true), 4 * full, full);
            if let Some(QueueRules { room, .. }) = rules.queue {
                let run = full + 4 * room as u64;
                add(top, "failures", made(Pattern::Failures), Pacing::default(), run, run);
                add(top, "failures-when-stalled", made(Pattern::Failures), paced(0.0, 0.3, true), run, run);
                add(top, "good-when-stalled", made(Pattern::Clean), paced(0.0, 0.3, true), full, full);
            }
            add(top, "power-up", made(Pattern::Mixed), Pacing::default(), 2 * POWER_UPS, 2);
            add(top, "reset", Work::Resets { times }, Pacing::default(), times, RESETS_PER_JOB);
            let times = times.min(MIN_RESETS);
            add(
                top,
                "reset-when-stalled",
                Work::Resets { times },
                paced(0.1, 0.0, true),
                times,
                RESETS_PER_JOB,
            );
        }
        all.retain(|scenario| scenario.job.length() > 0);
        all
    }

    pub fn jobs(&self) -> impl Iterator<Item = Job> + use<> {
        self.job.clone().split(self.frames_per_job)
    }
}

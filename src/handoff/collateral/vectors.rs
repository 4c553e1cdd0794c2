//! The frames of the shipped testbenches, and what the golden model makes of them.

use std::collections::BTreeMap;

use rand::RngExt;

use crate::channel::Awgn;
use crate::code::Code;
use crate::error::Result;
use crate::golden::{Golden, Reply};
use crate::hdl::Fitted;
use crate::model::Outcome;
use crate::random::{FrameRng, random_payload, rng_at};

pub(super) const SEED: u64 = 1;
/// Noisy frames that are decoded in the search for one of each kind.
const TRIALS: usize = 400;
const CLEAN_EBN0: f64 = 15.0;

/// A frame on a stream.
pub(super) struct Packet {
    pub bytes: Vec<u8>,
    /// Whether its last beat has `tlast`.
    pub tlast: bool,
    pub tuser: u16,
}

pub(super) struct Exchange {
    pub title: String,
    /// The configuration word, in hexadecimal digits.
    pub word: Option<String>,
    pub sent: Packet,
    pub expected: Packet,
    /// In its place, if the list of an adaptive core has no room.
    pub skipped: Option<Packet>,
}

impl Exchange {
    pub fn new(title: &str, bytes: Vec<u8>, tlast: bool, reply: Reply) -> Self {
        Self {
            title: title.to_owned(),
            word: None,
            sent: Packet { bytes, tlast, tuser: 0 },
            expected: reply.into(),
            skipped: None,
        }
    }
}

impl From<Reply> for Packet {
    fn from(reply: Reply) -> Self {
        Self { bytes: reply.bytes, tlast: true, tuser: reply.user }
    }
}

/// One noisy frame for each thing that the CRCs can say, and the odd inputs that the ports allow.
pub(super) fn for_decoder(core: &Fitted) -> Result<Vec<Exchange>> {
    let (code, golden, rng) = (&core.code, Golden::new(core)?, &mut rng_at(SEED, &[]));
    let scale = code.suited_scale(core.format);
    let mut kinds = BTreeMap::new();
    for trial in 0..TRIALS {
        let bytes = noisy_frame(code, scale, trial, rng)?;
        kinds.entry(kind(code, &golden.decode(&bytes).1)).or_insert(bytes);
    }
    let mut frames: Vec<_> = kinds.into_iter().map(|(title, bytes)| (title, bytes, true)).collect();
    let mut add = |title: &str, bytes, tlast| frames.push((title.to_owned(), bytes, tlast));
    if core.input_beats() > 1 {
        let whole = noisy_frame(code, scale, 0, rng)?;
        add("tlast on the first beat", whole[..core.lanes].to_vec(), true);
        add("tlast one beat early", whole[..(core.input_beats() - 1) * core.lanes].to_vec(), true);
    }
    add("no tlast", noisy_frame(code, scale, 0, rng)?, false);
    add("every LLR is 0", vec![0; code.frame_bits()], true);
    let extreme = |_| [i8::MIN, i8::MAX, rng.random()][rng.random_range(0..3)];
    add("bytes from -128 to 127", (0..code.frame_bits()).map(extreme).collect(), true);

    let exchange = |(title, bytes, tlast): (String, Vec<i8>, bool)| {
        let (reply, outcome) = golden.decode(&bytes);
        let skipped = golden.if_skipped(&bytes, &outcome).map(|(reply, _)| reply.into());
        Exchange {
            skipped,
            ..Exchange::new(&title, bytes.into_iter().map(i8::cast_unsigned).collect(), tlast, reply)
        }
    };
    Ok(frames.into_iter().map(exchange).collect())
}

/// Trials take turns: a clean frame; a first block from another frame; noise on the first block,
/// on the last, on both, and on all.
fn noisy_frame(code: &Code, scale: f64, trial: usize, rng: &mut FrameRng) -> Result<Vec<i8>> {
    let (turn, n) = (trial % 6, code.sent_bits());
    let mut bits = code.encode(&random_payload(code, rng))?;
    if turn == 1 {
        bits[..n].copy_from_slice(&code.encode(&random_payload(code, rng))?[..n]);
    }
    let ebn0 = rng.random_range(-4.0..5.0);
    let mut bytes = Vec::with_capacity(bits.len());
    for (block, bits) in bits.chunks(n).enumerate() {
        let (first, last) = (block == 0, block + 1 == code.blocks());
        let noisy = [false, false, first, last, first || last, true][turn];
        let channel = Awgn::new(code, if noisy { ebn0 } else { CLEAN_EBN0 });
        bytes.extend(bits.iter().map(|&bit| (f64::from(channel.transmit(bit, rng)) * scale).round() as i8));
    }
    Ok(bytes)
}

fn kind(code: &Code, outcome: &Outcome) -> String {
    let first_round = match outcome.first.failures(code) {
        0 => "every block passes",
        failures if failures == code.blocks() => "every block fails",
        1 if outcome.first.passed & 1 == 0 => "the first block fails",
        1 => "a later block fails",
        _ => "several blocks fail",
    };
    let end = match (outcome.second.is_some(), outcome.last().failures(code)) {
        (_, 0) if outcome.status(code).sharing_broken() => ", and in the end the mutual bits disagree",
        (true, 0) => ", and passes in the second round",
        (true, _) => ", and fails again in the second round",
        (false, _) => "",
    };
    format!("{first_round}{end}")
}

pub(super) fn for_encoder(core: &Fitted) -> Result<Vec<Exchange>> {
    let (golden, rng) = (Golden::new(core)?, &mut rng_at(SEED, &[]));
    let whole = core.payload_bytes();
    let mut random = |length: usize| (0..length).map(|_| rng.random()).collect::<Vec<u8>>();
    let mut frames = vec![
        ("random bits", random(whole), true),
        ("all ones, the padding too", vec![u8::MAX; whole], true),
        ("all zeros", vec![0; whole], true),
        ("no tlast", random(whole), false),
    ];
    if whole > 1 {
        frames.push(("tlast after one byte", random(1), true));
        frames.push(("tlast one byte early", random(whole - 1), true));
    }
    frames.push(("random bits", random(whole), true));
    let exchange = |(title, bytes, tlast): (&str, Vec<u8>, bool)| {
        let reply = golden.encode(&bytes);
        Exchange::new(title, bytes, tlast, reply)
    };
    Ok(frames.into_iter().map(exchange).collect())
}

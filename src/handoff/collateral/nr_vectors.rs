//! The frames of the testbench of a core that takes a word with each.

use rand::RngExt;

use super::vectors::{Exchange, SEED};
use crate::channel::Awgn;
use crate::code::NrLink::{self, Bch, Dci, Uci};
use crate::error::Result;
use crate::golden::{Golden, Reply};
use crate::hdl::nr::{Word, link_number, plan_of_refusal};
use crate::hdl::{Core, Top};
use crate::random::{random_payload, rng_at};

const RNTI: u16 = 0x4601;
const GOOD_EBN0: f64 = 6.0;
const BAD_EBN0: f64 = -3.0;

/// What a frame is meant to show, beside its code.
#[derive(Clone, Copy, PartialEq)]
enum Twist {
    None,
    Noise,
    EarlyTlast,
    NoTlast,
}

/// A link, A and E for each frame. Those that a core lacks the link for are words that it does not allow.
const FRAMES: [(&str, NrLink, u16, u16, Twist); 12] = [
    ("repetition", Bch, 32, 864, Twist::None),
    ("shortening", Dci, 40, 108, Twist::None),
    ("puncturing, and no tlast", Dci, 7, 100, Twist::NoTlast),
    ("too few coded bits", Dci, 40, 63, Twist::None),
    ("too much noise", Dci, 40, 108, Twist::Noise),
    ("tlast one beat early", Dci, 20, 300, Twist::EarlyTlast),
    ("parity-check bits", Uci, 16, 54, Twist::None),
    ("too short a payload", Uci, 11, 0, Twist::None),
    ("two code blocks", Uci, 361, 1089, Twist::None),
    ("too much noise", Uci, 33, 100, Twist::Noise),
    ("tlast one beat early", Uci, 12, 300, Twist::EarlyTlast),
    ("too much noise", Bch, 32, 864, Twist::Noise),
];

/// The frames, and the most cycles that one of them takes alone.
pub(super) fn exchanges(core: &Core) -> Result<(Vec<Exchange>, usize)> {
    let (rng, mut exchanges, mut longest) = (&mut rng_at(SEED, &[]), Vec::new(), 0);
    for (title, link, payload, coded, twist) in FRAMES {
        let word = Word { payload, coded, rnti: RNTI, link: link_number(link) };
        let beats = word.beats(core.lanes) - usize::from(twist == Twist::EarlyTlast);
        let mut bytes: Vec<i8> = (0..beats * core.lanes).map(|_| rng.random()).collect();
        let (title, reply, plan) = match word.code(core.links()) {
            Some(code) => {
                let channel = Awgn::new(&code, if twist == Twist::Noise { BAD_EBN0 } else { GOOD_EBN0 });
                let scale = code.suited_scale(core.format) as f32;
                for (byte, bit) in bytes.iter_mut().zip(code.encode(&random_payload(&code, rng))?) {
                    *byte = (channel.transmit(bit, rng) * scale).round() as i8;
                }
                let core = core.fitted_to(code);
                (title, Golden::new(&core)?.decode(&bytes).0, Top::Decoder.plan(&core))
            }
            None => {
                let title = if core.links().contains(&link) { title } else { "a link that this core lacks" };
                (title, Reply::to_refused_word(twist == Twist::EarlyTlast), plan_of_refusal(core, beats))
            }
        };
        longest = longest.max(plan.alone);
        let title = format!("{link}, A = {payload}, E = {coded}: {title}");
        let bytes = bytes.into_iter().map(i8::cast_unsigned).collect();
        exchanges.push(Exchange {
            word: Some(format!("{:04x}_{RNTI:04x}_{coded:04x}_{payload:04x}", word.link)),
            ..Exchange::new(&title, bytes, twist != Twist::NoTlast, reply)
        });
    }
    Ok((exchanges, longest))
}

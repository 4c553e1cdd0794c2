//! The cycles that `pcm_nr_front` spends on a code block, from the one after its sizes are known.

use crate::code::Code;
use crate::code::nr::{NrLink, interleavers};

/// The most LLRs that the downlink takes in a cycle.
const COLUMNS: usize = 4;
/// The positions that one cycle clears.
const CLEARED: usize = 16;
/// The wait before each further descent through the uplink's triangle.
const PAUSE: usize = 2;
/// The registers behind the last LLR, or behind the last position that is ranked.
const REGISTERS: usize = 7;
/// Of those behind the ranking, the ones that the frame's last beat waits for.
const RANKING_REGISTERS: usize = 5;

/// The LLRs that a core with these lanes takes in a cycle for BCH and DCI.
pub(crate) fn downlink_llrs(lanes: usize) -> usize {
    lanes.min(COLUMNS)
}

pub(super) struct Front {
    /// Until the last beat has been taken, if the block is its frame's last.
    pub receive: usize,
    /// Until the block is ready to be decoded.
    pub prepare: usize,
}

impl Front {
    pub fn of(code: &Code, lanes: usize) -> Self {
        let (n, sent) = (code.n(), code.frame_bits() / code.blocks());
        let (cleared, walked) = if code.nr_link() == Some(NrLink::Uci) {
            let side = interleavers::triangle_side(sent);
            let cleared = side.max(n / CLEARED);
            (cleared, cleared + sent + PAUSE * (side - 1))
        } else {
            // The LLRs wait for the clearing only if some bit gets none.
            let wait = if sent < n { n / CLEARED } else { 0 };
            (n / CLEARED, wait + sent.div_ceil(downlink_llrs(lanes)))
        };
        let ranked = cleared + ranking(code);
        Self {
            receive: usize::max(walked + 1, ranked + RANKING_REGISTERS),
            prepare: walked.max(ranked) + REGISTERS,
        }
    }
}

/// The ranking goes down the polar sequence to the last position that it chooses.
fn ranking(code: &Code) -> usize {
    let is_chosen =
        |position| [code.info_positions(), code.parity_positions()].iter().any(|set| set.contains(position));
    code.n() - code.origin().reliability.iter().position(is_chosen).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::nr::build;

    /// That of release 0.2.0, which took one LLR a cycle after the clearing.
    fn released(code: &Code, lanes: usize) -> Front {
        let sent = code.frame_bits() / code.blocks();
        let side = if code.nr_link() == Some(NrLink::Uci) { interleavers::triangle_side(sent) } else { 1 };
        let (cleared, walk) = (side.max(code.n() / 16), sent + 2 * (side - 1));
        let has_spare_lanes = code.blocks() * sent < code.frame_bits().next_multiple_of(lanes);
        Front {
            receive: cleared + walk + usize::from(has_spare_lanes),
            prepare: cleared + walk.max(ranking(code)) + 7,
        }
    }

    /// The interval grows with the first of these, and the latency with the second.
    #[test]
    fn no_block_is_ready_later_after_its_word_or_its_last_beat_than_it_was() {
        let dci = [1, 40, 140].map(|payload| (NrLink::Dci, payload));
        let uci = [12, 64, 361, 1013].map(|payload| (NrLink::Uci, payload));
        for (link, payload) in dci.into_iter().chain(uci) {
            let codes =
                (21..2200).step_by(7).filter_map(|coded| build(link, Some(payload), Some(coded), 0).ok());
            for code in codes {
                for lanes in [1, 2, 4, 256] {
                    let (now, then) = (Front::of(&code, lanes), released(&code, lanes));
                    assert!(
                        now.prepare <= then.prepare
                            && now.prepare - now.receive <= then.prepare - then.receive,
                        "{link}, A = {payload}, E = {}, {lanes} lanes",
                        code.frame_bits()
                    );
                }
            }
        }
    }

    #[test]
    fn bch_takes_a_cycle_for_four_llrs() {
        let bch = build(NrLink::Bch, None, None, 0).unwrap();
        assert_eq!([1, 2, 4, 16].map(|lanes| Front::of(&bch, lanes).prepare), [871, 439, 223, 223]);
    }
}

//! The figures of a datasheet follow from the pace that `cosim` holds each frame to.

use super::{Arch, CoreOptions, Top};
use crate::code::{CodeOptions, FixedPoint};

/// The first frames fill the core, and may be this much later than the interval says.
const FILLING_CYCLES: usize = 8;

#[test]
fn every_core_keeps_its_interval_and_latency() {
    let format = FixedPoint::new(None, None, None).unwrap();
    let interleaved =
        [Arch::Fast, Arch::List].into_iter().flat_map(|arch| (1..=4).map(move |frames| (arch, frames)));
    for (arch, frames) in [(Arch::Is, 0), (Arch::Lli, 0), (Arch::Unrolled, 0)].into_iter().chain(interleaved)
    {
        let usual = [(16, 1, 1), (16, 32, 4), (64, 4, 1), (64, 128, 1), (256, 16, 4), (256, 1, 64)];
        // These take so few steps that the parts around the engine set the pace.
        let shortest = [(16, 7), (16, 8), (16, 16), (32, 7), (32, 32)].map(|(n, k)| ((n, 2 * n, 8), Some(k)));
        for ((n, lanes, out_bytes), k) in usual.map(|sizes| (sizes, None)).into_iter().chain(shortest) {
            let own = (frames > 0).then(|| ("interleave".to_owned(), frames)).into_iter().collect();
            let options = CoreOptions {
                arch: Some(arch),
                lanes: Some(lanes),
                out_bytes: Some(out_bytes),
                own,
                ..CoreOptions::default()
            };
            let code = CodeOptions { n: Some(n), k, mutual: k.map(|_| 0), ..CodeOptions::default() }
                .build()
                .unwrap();
            let core = options.build(code, format).unwrap().fitted();
            let (timing, plan) = (core.timing(), Top::Decoder.plan(&core));
            let left = Top::Decoder.pace(&core).departures(&[plan; 101]);

            assert!(
                timing.latency + core.input_beats() - 1 <= left[0] && left[0] <= plan.alone,
                "{options:?}"
            );
            assert!(timing.decode < timing.latency, "`done` comes after the last beat: {options:?}");
            assert!(left[100] - left[0] <= 100 * timing.interval + FILLING_CYCLES, "{options:?}");
        }
    }
}

//! The bounds that the datasheet gives and the sizes rest on hold for the cycle model, which `cosim` holds the Verilog to.

use rand::RngExt;

use super::Queue;
use crate::code::{CodeOptions, FixedPoint};
use crate::hdl::{Arch, CoreOptions, Fitted, Mode, Plan, Top, WhenFull};
use crate::random::{FrameRng, rng_at};

const FRAMES: usize = 600;

fn random_core(rng: &mut FrameRng, when_full: WhenFull) -> Fitted {
    let format = FixedPoint::new(None, None, None).unwrap();
    let mut code = || {
        let n = 16 << rng.random_range(0..4);
        let coded = rng.random_bool(0.5).then(|| 2 * rng.random_range(n * 7 / 8..2 * n));
        CodeOptions { n: Some(n), coded, ..CodeOptions::default() }.build().unwrap()
    };
    let codes = [code(), code(), code()];
    let own = [("queue", 6), ("interleave", 4), ("fast_interleave", 4)];
    let options = CoreOptions {
        arch: Some(Arch::List),
        adaptive: true,
        when_full: Some(when_full),
        lanes: Some(1 << rng.random_range(0..5)),
        out_bytes: Some(rng.random_range(1..=4)),
        own: own.map(|(key, most)| (key.to_owned(), rng.random_range(1..=most))).into(),
        modes: codes
            .iter()
            .filter(|_| rng.random_bool(0.3))
            .map(|code| Mode::new(code.clone(), format))
            .collect(),
        ..CoreOptions::default()
    };
    let modes = if options.modes.len() > 1 { options.modes.clone() } else { Vec::new() };
    let code = modes.first().map_or(&codes[0], Mode::code).clone();
    CoreOptions { modes, ..options }.build(code, format).unwrap().fitted()
}

/// Runs of frames with one mode and one chance to fail.
fn random_frames(rng: &mut FrameRng, core: &Fitted) -> Vec<Plan> {
    let (mut plans, modes) = (Vec::new(), core.each_mode().len());
    while plans.len() < FRAMES {
        let (mode, failing) = (rng.random_range(0..modes), [0.0, 0.1, 0.5, 1.0][rng.random_range(0..4)]);
        let length = 1 << rng.random_range(0..7);
        plans.extend((0..length).map(|_| Queue::plan(mode, rng.random_bool(failing))));
    }
    plans
}

#[test]
fn no_frame_takes_longer_than_the_worst_latency() {
    for seed in 0..120 {
        let rng = &mut rng_at(seed, &[]);
        let core = random_core(rng, [WhenFull::Wait, WhenFull::Skip][seed as usize % 2]);
        let (queue, plans) = (Queue::new(&core), random_frames(rng, &core));
        let longest = queue.passages(&plans).map(|passage| passage.left - passage.arrived).max().unwrap();
        assert!(longest <= queue.worst_latency(), "seed {seed}: {longest} > {}", queue.worst_latency());
    }
}

#[test]
fn the_results_never_fill_their_queue_while_the_output_is_ready() {
    for seed in 0..120 {
        let rng = &mut rng_at(seed, &[1]);
        let core = random_core(rng, [WhenFull::Wait, WhenFull::Skip][seed as usize % 2]);
        let (queue, plans, modes) = (Queue::new(&core), random_frames(rng, &core), core.each_mode());
        let passages: Vec<_> = queue.passages(&plans).collect();
        for (frame, passage) in passages.iter().enumerate() {
            let inside =
                passages[..=frame].iter().zip(&plans).filter(|(other, _)| other.left >= passage.judged);
            let beats: usize = inside.map(|(_, plan)| modes[plan.mode].output_beats()).sum();
            assert!(beats <= queue.result_places(), "seed {seed}: {beats} > {}", queue.result_places());
        }
    }
}

#[test]
fn the_worst_latency_of_the_default_core_is_within_a_third_of_that_on_noise() {
    for when_full in [WhenFull::Wait, WhenFull::Skip] {
        let (arch, when_full) = (Some(Arch::List), Some(when_full));
        let options = CoreOptions { arch, adaptive: true, when_full, ..CoreOptions::default() };
        let format = FixedPoint::new(None, None, None).unwrap();
        let core = options.build(CodeOptions::default().build().unwrap(), format).unwrap().fitted();
        let (queue, plan) = (Queue::new(&core), Top::Decoder.plan(&core));
        let plans = [Plan { has_second_round: true, ..plan }; FRAMES];
        let longest = queue.passages(&plans).map(|passage| passage.left - passage.arrived).max().unwrap();
        assert!(
            3 * queue.worst_latency() <= 4 * longest,
            "{when_full:?}: {longest}, {}",
            queue.worst_latency()
        );
    }
}

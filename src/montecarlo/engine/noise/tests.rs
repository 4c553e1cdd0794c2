use std::f64::consts::{SQRT_2, TAU};

use fearless_simd::prelude::*;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::montecarlo::engine::level::{Level, with_simd};
use crate::random::rng_at;

/// Visits `32 * draws` numbers.
#[inline(always)]
fn draw<S: Simd>(simd: S, draws: usize, mut visit: impl FnMut([f32x16<S>; 2])) {
    let mut noise = Noise::new(simd, &mut rng_at(1, &[]));
    simd.vectorize(
        #[inline(always)]
        || {
            for _ in 0..draws {
                visit(noise.draw().normals());
            }
        },
    );
}

/// The probability of more than `x` standard deviations.
fn tail(x: f64) -> f64 {
    libm::erfc(x / SQRT_2) / 2.0
}

fn assert_plausible(what: &str, count: u64, expected: f64) {
    assert!((count as f64 - expected).abs() < 4.0 * expected.sqrt(), "{what}: {count}, not {expected:.0}");
}

#[test]
fn both_tails_are_gaussian_out_to_five_sigma() {
    const DRAWS: usize = 1 << 25;
    let mut far = Vec::new();
    with_simd!(Level::available()[0], simd => draw(simd, DRAWS, #[inline(always)] |[a, b]| {
        if a.abs().max(b.abs()).simd_gt(3.5).any_true() {
            far.extend(a.iter().chain(b.iter()).filter(|x| x.abs() > 3.5));
        }
    }));
    for sigmas in [3.5, 4.0, 4.5, 5.0, 5.5] {
        for sign in [1.0, -1.0] {
            let count = far.iter().filter(|&&x: &&f32| sign * x > sigmas).count() as u64;
            assert_plausible(
                &format!("beyond {}", sign * sigmas),
                count,
                (32 * DRAWS) as f64 * tail(sigmas.into()),
            );
        }
    }
}

fn some_pairs(level: Level, draws: usize) -> Vec<(f32, f32)> {
    let mut pairs = Vec::new();
    with_simd!(level, simd => draw(simd, draws, |[a, b]| pairs.extend(a.to_array().into_iter().zip(*b))));
    pairs
}

#[test]
fn partners_and_neighbours_fall_into_cells_as_independent_gaussians_do() {
    const EDGES: [f32; 7] = [-2.0, -1.0, -0.4, 0.0, 0.4, 1.0, 2.0];
    let cell = |x: f32| EDGES.partition_point(|&edge| edge <= x);
    let beyond = |cell: usize| EDGES.get(cell).map_or(0.0, |&edge| tail(edge.into()));
    let share = |cell: usize| cell.checked_sub(1).map_or(1.0, beyond) - beyond(cell);
    let pairs = some_pairs(Level::available()[0], 1 << 16);
    for lag in [0, 1, 2, 16] {
        let mut counts = [[0; 8]; 8];
        for (early, late) in pairs.iter().zip(&pairs[lag..]) {
            counts[cell(early.0)][cell(if lag == 0 { late.1 } else { late.0 })] += 1;
        }
        for (row, column) in (0..8).flat_map(|row| (0..8).map(move |column| (row, column))) {
            let expected = pairs.len() as f64 * share(row) * share(column);
            assert_plausible(&format!("lag {lag}, cell {row} {column}"), counts[row][column], expected);
        }
    }
}

#[test]
fn every_level_draws_the_same_noise() {
    let best = some_pairs(Level::available()[0], 1000);
    assert!(Level::available().into_iter().all(|level| some_pairs(level, 1000) == best));
}

#[test]
fn each_lane_is_xoshiro256_plus_plus() {
    let Some(&Level::Portable(simd)) = Level::available().last() else { panic!("no portable level") };
    let mut noise = Noise::new(simd, &mut rng_at(2, &[]));
    let seed: Vec<u8> = noise.state.iter().flat_map(|words| words[3].to_le_bytes()).collect();
    let mut scalar = FrameRng::from_seed(seed.try_into().unwrap());
    for _ in 0..100 {
        assert_eq!(noise.words().bitcast::<u64x8<_>>()[3], scalar.random::<u64>());
    }
}

#[test]
fn the_transform_is_accurate_from_the_rarest_words_to_the_commonest() {
    let Some(&Level::Portable(simd)) = Level::available().last() else { panic!("no portable level") };
    let rng = &mut rng_at(3, &[]);
    let random: Vec<(u32, u32)> =
        (0..3200).map(|i| (rng.random::<u32>() >> (i % 32), rng.random())).collect();
    for (first, second) in random.into_iter().chain([(0, 0), (u32::MAX, u32::MAX)]) {
        let [x, y] = Polar::new(u32x16::splat(simd, first), u32x16::splat(simd, second))
            .normals()
            .map(|v| f64::from(v[0]));
        let uniform = (f64::from(first >> 1) + f64::from(second & 0x1FF | 1) / 512.0) / 2_f64.powi(31);
        assert!((x * x + y * y + 2.0 * uniform.ln()).abs() < 3e-5, "radius of {first} {second}");
        let angle = f64::from(second >> 8 | 1) / 2_f64.powi(26) * TAU;
        assert!((x.abs() * angle.cos() - y.abs() * angle.sin()).abs() < 1e-5, "angle of {first} {second}");
    }
}

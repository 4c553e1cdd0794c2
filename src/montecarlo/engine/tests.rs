//! Every level against the scalar model.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::level::Level;
use super::llrs::Llrs;
use super::sender::{Encoder, send_each};
use super::sliced::SlicedCode;
use super::{BatchDecoder, Counts, LANES, Simulator};
use crate::channel::{Awgn, Channel, Medium};
use crate::code::{BitOrder, Code, CodeOptions, Crc, FixedPoint, NrLink, RateMatching, Sharing};
use crate::model::{Algorithm, Decoder, DecoderSettings, Kernel, Numbers, Round, Strategy};
use crate::random::{FrameRng, random_payload, rng_at};

const MIN_SUM: Numbers = Numbers::Float(Kernel::MinSum);
const FLOATS: [Numbers; 2] = [MIN_SUM, Numbers::Float(Kernel::Exact)];
const STRATEGIES: [Strategy; 3] = [Strategy::Retry, Strategy::Joint, Strategy::RetryJoint];

/// Any code of up to `2^longest` bits and `most_blocks` blocks. One in four has random sets.
fn some_code(rng: &mut FrameRng, longest: u32, most_blocks: usize) -> Code {
    let n = 1_usize << rng.random_range(4..=longest);
    let blocks = [1, 2, 2, 2, 3, 3, 5, 8].choose(rng).copied().unwrap().min(most_blocks);
    let crcs = if blocks == 1 { &["none", "crc6", "9:0x119"] } else { &["3:0x3", "crc6", "9:0x119"] };
    let crc: Crc = crcs.choose(rng).unwrap().parse().unwrap();
    let k = rng.random_range(crc.width() + 1..=n);
    let mut order: Vec<usize> = (0..n).collect();
    order.shuffle(rng);
    let options = CodeOptions {
        n: Some(n),
        k: Some(k),
        blocks: Some(blocks),
        mutual: Some(if blocks == 1 { 0 } else { rng.random_range(0..=k - crc.width()) }),
        sharing: [Sharing::Xor, Sharing::Direct].choose(rng).copied(),
        crc: Some(crc),
        crc_init: Some(rng.random::<u32>() & crc.all_ones()),
        design_snr: Some(0.0),
        bit_order: [BitOrder::Natural, BitOrder::Reversed].choose(rng).copied(),
        systematic: blocks == 1 && rng.random(),
        reliability: rng.random_bool(0.25).then_some(order),
        ..CodeOptions::default()
    };
    options.build().unwrap()
}

fn some_format(rng: &mut FrameRng) -> FixedPoint {
    let widths = [(3, 3), (4, 4), (5, 6), (7, 8), (8, 8), (8, 9), (8, 12)].choose(rng).copied().unwrap();
    FixedPoint::new(Some(widths.0), Some(widths.1), None).unwrap()
}

fn some_numbers(rng: &mut FrameRng) -> Numbers {
    let fixed = Numbers::Fixed(some_format(rng));
    [fixed, fixed, fixed, FLOATS[0], FLOATS[1]].choose(rng).copied().unwrap()
}

/// Half the time the narrowest metrics, which saturate most.
fn with_some_metric_bits(rng: &mut FrameRng, list: DecoderSettings, format: FixedPoint) -> DecoderSettings {
    list.with_metric_bits(format.internal_bits() - 1 + [0, 0, 2, 5].choose(rng).unwrap()).unwrap()
}

/// Frames from clean to hopeless. Some are rounded, to make ties, and some hold extreme values.
fn some_frames(rng: &mut FrameRng, code: &Code, frames: usize) -> Vec<f32> {
    const EXTREMES: [f32; 7] = [0.0, -0.0, f32::INFINITY, f32::MIN, 1e-42, 0.25, -0.249_999_99];
    let (mut llrs, worst) = (Vec::new(), rng.random_range(-2.0..5.0));
    for _ in 0..frames {
        let (channel, kind) = (Awgn::new(code, rng.random_range(worst..9.0)), rng.random_range(0..8));
        for bit in code.encode(&random_payload(code, rng)).unwrap() {
            let llr = channel.transmit(bit, rng);
            llrs.push(match kind {
                0 | 1 => (llr / 2.0).round(),
                2 if rng.random_bool(0.05) => *EXTREMES.choose(rng).unwrap(),
                _ => llr,
            });
        }
    }
    llrs
}

/// Compares payloads and statuses on `cases` random codes, and checks that second rounds took part.
fn assert_matches_model(cases: u64, frames: usize, case: impl Fn(&mut FrameRng) -> (Code, DecoderSettings)) {
    let (mut expected_second, mut second_rounds) = (false, 0);
    for seed in 0..cases {
        let rng = &mut rng_at(seed, &[]);
        let (code, settings) = case(rng);
        let llrs = some_frames(rng, &code, frames);
        let model = Decoder::new(&code, settings).unwrap();
        let expected: Vec<_> =
            llrs.chunks(code.frame_bits()).map(|frame| model.decode(frame).unwrap()).collect();
        expected_second |= settings.strategy != Strategy::Joint && (code.is_coupled() || settings.adaptive);
        second_rounds += expected.iter().filter(|frame| frame.status.second_round()).count() as u64;
        for level in Level::available() {
            let (payloads, statuses) = BatchDecoder::at_level(level, &code, settings).unwrap().decode(&llrs);
            assert_eq!(statuses.len(), frames);
            for (frame, payload) in payloads.chunks(code.payload_bits()).enumerate() {
                let same = payload == expected[frame].payload && statuses[frame] == expected[frame].status;
                assert!(same, "seed {seed}, frame {frame}, {}: {settings:?}", level.name());
            }
        }
    }
    assert!(!expected_second || second_rounds > cases, "only {second_rounds} second rounds");
}

fn settings(algorithm: Algorithm, numbers: Numbers, strategy: Strategy) -> DecoderSettings {
    DecoderSettings::new(algorithm, numbers, strategy).unwrap()
}

#[test]
fn sc_matches_the_model_under_every_strategy() {
    assert_matches_model(200, 150, |rng| {
        (some_code(rng, 8, 8), settings(Algorithm::Sc, some_numbers(rng), *STRATEGIES.choose(rng).unwrap()))
    });
}

#[test]
fn the_pruned_decoder_matches_the_model() {
    assert_matches_model(80, 70, |rng| {
        (some_code(rng, 8, 2), settings(Algorithm::Pruned, some_numbers(rng), Strategy::Joint))
    });
}

/// Any list decoder, with a code that it can decode.
fn some_list_decoder(rng: &mut FrameRng, strategies: &[Strategy], adaptive: bool) -> (Code, DecoderSettings) {
    let list = *[1, 2, 3, 4, 7, 8, 12, 16, 17, 32].choose(rng).unwrap();
    let numbers = if rng.random() { some_numbers(rng) } else { *FLOATS.choose(rng).unwrap() };
    let mut tested = settings(Algorithm::Scl { list }, numbers, *strategies.choose(rng).unwrap());
    if let Numbers::Fixed(format) = numbers {
        tested = with_some_metric_bits(rng, tested, format);
    }
    if adaptive {
        tested = tested.adaptive().unwrap();
    }
    loop {
        let code = some_code(rng, if list > 8 { 6 } else { 8 }, 8);
        if code.frame_bits() * list <= 4096 && Decoder::new(&code, tested).is_ok() {
            return (code, tested);
        }
    }
}

#[test]
fn scl_matches_the_model() {
    assert_matches_model(60, 70, |rng| some_list_decoder(rng, &[Strategy::Retry], false));
}

#[test]
fn joint_scl_matches_the_model() {
    assert_matches_model(70, 40, |rng| some_list_decoder(rng, &[Strategy::Joint], false));
}

#[test]
fn adaptive_scl_matches_the_model_under_every_strategy() {
    assert_matches_model(40, 100, |rng| some_list_decoder(rng, &STRATEGIES, true));
}

/// A code of 5G NR, often with parity-check bits and at times in two blocks, and any decoder of it.
fn some_nr_decoder(rng: &mut FrameRng) -> (Code, DecoderSettings) {
    let kinds =
        [(NrLink::Dci, 1..141), (NrLink::Uci, 12..20), (NrLink::Uci, 20..100), (NrLink::Uci, 360..400)];
    let (link, payloads) = kinds[*[0, 0, 1, 1, 1, 2, 3].choose(rng).unwrap()].clone();
    let payload = rng.random_range(payloads);
    let most_added = [2, 3, 4, 12].choose(rng).unwrap() * payload.max(12);
    let coded = payload + 36 + rng.random_range(0..most_added);
    let rnti = (link == NrLink::Dci).then(|| rng.random());
    let code = CodeOptions {
        nr: Some(link),
        payload: Some(payload),
        coded: Some(coded),
        rnti,
        ..CodeOptions::default()
    };
    let list = *if payload < 20 { &[0, 2, 3, 8, 32][..] } else { &[0, 2, 4] }.choose(rng).unwrap();
    let algorithm = if list == 0 { Algorithm::Sc } else { Algorithm::Scl { list } };
    let tested = settings(algorithm, some_numbers(rng), Strategy::Retry);
    (
        code.build().unwrap(),
        if list > 0 && rng.random_bool(0.3) { tested.adaptive().unwrap() } else { tested },
    )
}

#[test]
fn the_codes_of_5g_match_the_model() {
    assert_matches_model(70, 70, some_nr_decoder);
}

#[test]
fn the_nr_core_matches_its_model() {
    assert_matches_model(60, 40, |rng| {
        let (list, format) = (2 << rng.random_range(0..3), some_format(rng));
        let core = settings(Algorithm::NrCore { list }, Numbers::Fixed(format), Strategy::Retry);
        (some_nr_decoder(rng).0, with_some_metric_bits(rng, core, format))
    });
}

/// A PCM code in a frame of any length, and any decoder of it.
fn some_matched_decoder(rng: &mut FrameRng) -> (Code, DecoderSettings) {
    let whole = some_code(rng, 7, 2);
    let (n, k) = (whole.n(), whole.k());
    let (sent, matching) = match rng.random_range(0..3) {
        0 if k < n => (rng.random_range(k..n), RateMatching::Puncture),
        1 if k < n => (rng.random_range(k..n), RateMatching::Shorten),
        _ => (rng.random_range(n + 1..=4 * n), RateMatching::Repeat),
    };
    let (coded, matching) = (Some(whole.blocks() * sent), Some(matching));
    let code =
        CodeOptions { coded, matching, info_set: None, mutual_set: None, ..whole.options() }.build().unwrap();
    let (fixed, strategy) = (Numbers::Fixed(some_format(rng)), *STRATEGIES.choose(rng).unwrap());
    let decoders = [
        settings(Algorithm::Sc, some_numbers(rng), strategy),
        settings(Algorithm::Scl { list: 4 }, some_numbers(rng), strategy),
        settings(Algorithm::Pruned, fixed, Strategy::Joint),
        settings(Algorithm::ListCore { list: 2 }, fixed, Strategy::Joint),
        settings(Algorithm::Bp { iterations: 5 }, MIN_SUM, Strategy::Retry),
    ];
    (code, *decoders.choose(rng).unwrap())
}

#[test]
fn matched_codes_match_the_model() {
    assert_matches_model(90, 70, some_matched_decoder);
}

#[test]
fn a_punctured_code_decodes_as_the_whole_one_does_with_those_llrs_erased() {
    let (whole, rng) = (CodeOptions::default().build().unwrap(), &mut rng_at(1, &[]));
    let (matching, sent) = (Some(RateMatching::Puncture), Some((0..250).collect()));
    let punctured = CodeOptions { coded: Some(500), matching, sent, ..whole.options() }.build().unwrap();
    let tested = settings(Algorithm::Sc, MIN_SUM, Strategy::Retry);
    let mut good = 0;
    for _ in 0..50 {
        let payload = random_payload(&whole, rng);
        let (all, sent) = (whole.encode(&payload).unwrap(), punctured.encode(&payload).unwrap());
        assert_eq!(sent, [&all[..250], &all[256..506]].concat());
        let llrs = Awgn::new(&punctured, 5.0).send(&sent, rng);
        let erased = [&llrs[..250], &[0.0; 6], &llrs[250..], &[0.0; 6]].concat();
        let decoded = Decoder::new(&punctured, tested).unwrap().decode(&llrs).unwrap();
        assert_eq!(decoded, Decoder::new(&whole, tested).unwrap().decode(&erased).unwrap());
        good += usize::from(decoded.payload == payload);
    }
    assert!(good > 25, "{good}");
}

#[test]
fn a_channel_without_a_vector_form_gets_each_frame_in_the_order_sent() {
    /// Gives each LLR its place in the frame as its size.
    struct Numbering;
    impl Medium for Numbering {
        fn send(&self, frame: &[bool], _: &mut FrameRng) -> Vec<f32> {
            frame
                .iter()
                .zip(1_u16..)
                .map(|(&bit, size)| f32::from(size) * if bit { -1.0 } else { 1.0 })
                .collect()
        }
    }
    for seed in 0..20 {
        let rng = &mut rng_at(seed, &[]);
        let code = if seed % 2 == 0 { some_code(rng, 7, 2) } else { some_matched_decoder(rng).0 };
        let (sliced, mut message) = (SlicedCode::new(&code), vec![0; code.message_bits()]);
        sliced.random_message(rng, &mut message);
        let mut llrs = Llrs::of_channel(MIN_SUM, code.frame_bits());
        let mut encoder = Encoder::default();
        let sent = encoder.encode(&sliced, &message);
        send_each(Level::available()[0], &code, &Numbering, sent, |_| rng_at(0, &[]), &mut llrs);

        let lane = 3 * seed as usize;
        let bits: Vec<bool> = message.iter().map(|word| word >> lane & 1 == 1).collect();
        let found = (0..code.frame_bits())
            .map(|place| llrs.pass(lane / 16)[Llrs::index_of(&code, place)].float(lane % 16));
        assert_eq!(
            found.collect::<Vec<_>>(),
            Numbering.send(&code.encode(&code.payload(&bits)).unwrap(), rng)
        );
    }
}

#[test]
fn a_matched_chain_sends_what_the_model_encodes() {
    for seed in 0..60 {
        let some_decoder = if seed < 40 { some_nr_decoder } else { some_matched_decoder };
        let (code, tested) = some_decoder(&mut rng_at(seed, &[]));
        let tested = if seed < 40 { tested } else { settings(Algorithm::Sc, MIN_SUM, Strategy::Retry) };
        let tested = DecoderSettings { numbers: MIN_SUM, metric_bits: None, ..tested };
        let noisy = |level| Simulator::at_level(level, &code, tested).unwrap().run(seed, 1.0, 0..100);
        assert!(Level::available().into_iter().all(|level| noisy(level) == noisy(Level::available()[0])));

        let mut simulator = Simulator::new(&code, tested, Channel::DEFAULT).unwrap();
        simulator.send(seed, 60.0, 0);
        let (batch, lane) = (&simulator.pipeline.batch, seed as usize);
        let sent: Vec<bool> = batch.luggage.iter().map(|word| word >> lane & 1 == 1).collect();
        assert_eq!(sent, code.message(&code.payload(&sent)), "seed {seed}");
        let signs = code.codeword(&sent).into_iter().map(|bit| if bit { -1.0 } else { 1.0 });
        for (row, sum) in batch.llrs.pass(lane / 16).iter().zip(code.matching().unwrap().recover(signs)) {
            assert_eq!(row.float(lane % 16).partial_cmp(&0.0), sum.partial_cmp(&0.0), "seed {seed}");
        }
    }
}

#[test]
fn the_list_core_matches_its_model() {
    assert_matches_model(90, 40, |rng| {
        let (list, format) = (2 << rng.random_range(0..3), some_format(rng));
        let core = settings(Algorithm::ListCore { list }, Numbers::Fixed(format), Strategy::Joint);
        (some_code(rng, 8, 2), with_some_metric_bits(rng, core, format))
    });
}

#[test]
fn the_adaptive_core_matches_its_model() {
    assert_matches_model(40, 150, |rng| {
        let (list, format) = (2 << rng.random_range(0..3), some_format(rng));
        let core = settings(Algorithm::ListCore { list }, Numbers::Fixed(format), Strategy::Joint);
        let code =
            std::iter::repeat_with(|| some_code(rng, 7, 2)).find(|code| code.crc().width() > 0).unwrap();
        (code, with_some_metric_bits(rng, core, format).adaptive().unwrap())
    });
}

#[test]
fn bp_matches_the_model() {
    assert_matches_model(50, 70, |rng| {
        let algorithm = Algorithm::Bp { iterations: rng.random_range(1..12) };
        (some_code(rng, 6, 3), settings(algorithm, *FLOATS.choose(rng).unwrap(), Strategy::Retry))
    });
}

#[test]
fn a_list_of_one_is_sc() {
    let code = CodeOptions::default().build().unwrap();
    let fixed = Numbers::Fixed(FixedPoint::new(None, None, None).unwrap());
    for numbers in [FLOATS[0], FLOATS[1], fixed] {
        for strategy in STRATEGIES {
            let [sc, scl] =
                [Algorithm::Sc, Algorithm::Scl { list: 1 }].map(|algorithm| {
                    Simulator::new(&code, settings(algorithm, numbers, strategy), Channel::DEFAULT)
                        .unwrap()
                        .run(1, 2.5, 0..1000)
                });
            assert!(sc.block_errors > 50 && (sc.retry_successes > 100 || strategy == Strategy::Joint));
            assert_eq!(sc, scl, "{numbers:?}, {strategy}");
        }
    }
}

/// Counts one frame by the scalar model.
fn count_frame(code: &Code, model: &Decoder, sent: &[bool], llrs: &[f32]) -> Counts {
    let outcome = model.outcome(llrs);
    let differs = |round: &Round, block: usize, i: usize| {
        round.message[block * code.n() + i] != sent[block * code.n() + i]
    };
    let wrong_blocks = |round: &Round| {
        let is_wrong = |&block: &usize| code.data_positions().iter().any(|&i| differs(round, block, i));
        (0..code.blocks()).filter(is_wrong).fold(0_u8, |mask, block| mask | 1 << block)
    };
    let wrong = wrong_blocks(outcome.last());
    let blocks = u64::from(wrong.count_ones());
    let bits = code.payload_places().filter(|&(block, i)| differs(outcome.last(), block, i)).count() as u64;
    Counts {
        frames: 1,
        frame_errors: u64::from(wrong != 0),
        block_errors: blocks,
        block_errors_squared: blocks * blocks,
        bit_errors: bits,
        bit_errors_squared: bits * bits,
        first_round_errors: wrong_blocks(&outcome.first).count_ones().into(),
        second_rounds: outcome.second.is_some().into(),
        retries: outcome.retried.count_ones().into(),
        retry_successes: (outcome.retried & !wrong).count_ones().into(),
        undetected: u64::from(wrong != 0 && outcome.status(code).is_good()),
    }
}

/// The message and the LLRs of a frame that a floating-point simulator has just sent.
fn sent_frame(code: &Code, simulator: &Simulator, lane: usize) -> (Vec<bool>, Vec<f32>) {
    let batch = &simulator.pipeline.batch;
    let llr = |place: usize| {
        let index = place / code.n() * code.n() + code.transmitted_index(place % code.n());
        batch.llrs.pass(lane / 16)[index].float(lane % 16)
    };
    (
        batch.luggage.iter().map(|word| word >> lane & 1 == 1).collect(),
        (0..code.frame_bits()).map(llr).collect(),
    )
}

#[test]
fn the_chain_counts_what_the_model_does_on_the_same_noise() {
    let mut all = Counts::default();
    for seed in 0..60 {
        let rng = &mut rng_at(seed, &[]);
        let (code, ebn0) = (some_code(rng, 6, 8), rng.random_range(1.0..7.0));
        let (numbers, strategy) = (some_numbers(rng), *STRATEGIES.choose(rng).unwrap());
        let adaptive = settings(Algorithm::Scl { list: 2 }, numbers, strategy).adaptive().unwrap();
        let takes_a_list = seed % 4 == 0 && Decoder::new(&code, adaptive).is_ok();
        let tested = if takes_a_list { adaptive } else { adaptive.first_attempt() };
        let model = Decoder::new(&code, tested).unwrap();
        let mut sender =
            Simulator::new(&code, settings(Algorithm::Sc, MIN_SUM, strategy), Channel::DEFAULT).unwrap();
        let mut expected = Counts::default();
        for frame in 40..700 {
            if frame == 40 || frame % LANES == 0 {
                sender.send(seed, ebn0, (frame / LANES) as u64);
            }
            let (message, llrs) = sent_frame(&code, &sender, frame % LANES);
            assert_eq!(message, code.message(&code.payload(&message)), "seed {seed}");
            expected += count_frame(&code, &model, &message, &llrs);
        }
        for level in Level::available() {
            let mut simulator = Simulator::at_level(level, &code, tested).unwrap();
            assert_eq!(simulator.run(seed, ebn0, 40..700), expected, "seed {seed}, {}", level.name());
            let mut pieces = Counts::default();
            [333..700, 40..41, 41..41, 41..333]
                .into_iter()
                .for_each(|frames| pieces += simulator.run(seed, ebn0, frames));
            assert_eq!(pieces, expected, "seed {seed}, {} in pieces", level.name());
        }
        all += expected;
    }
    assert!(all.undetected > 100 && all.retry_successes > 100, "{all:?}");
}

#[test]
fn random_payloads_are_sent_as_their_codewords_at_the_right_snr() {
    let (mut bits, mut ones, mut sum, mut squares) = (0.0, 0.0, 0.0, 0.0);
    for seed in 0..60 {
        let code = some_code(&mut rng_at(seed, &[]), 7, 8);
        let mut simulator =
            Simulator::new(&code, settings(Algorithm::Sc, MIN_SUM, Strategy::Retry), Channel::DEFAULT)
                .unwrap();
        simulator.send(seed, 6.0, 0);
        let channel = Awgn::new(&code, 6.0);
        for lane in 0..LANES {
            let (message, llrs) = sent_frame(&code, &simulator, lane);
            let payload = code.payload(&message);
            ones += payload.iter().filter(|&&bit| bit).count() as f64 / payload.len() as f64;
            for (bit, llr) in code.codeword(&message).into_iter().zip(llrs) {
                let noise = f64::from((if bit { -llr } else { llr } - channel.mean) / channel.deviation);
                (bits, sum, squares) = (bits + 1.0, sum + noise, squares + noise * noise);
            }
        }
    }
    assert!((ones / (60 * LANES) as f64 - 0.5).abs() < 0.01);
    assert!((sum / bits).abs() < 0.006 && (squares / bits - 1.0).abs() < 0.008, "{sum} {squares} in {bits}");
}

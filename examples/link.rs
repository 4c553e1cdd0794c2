//! Sends frames through a noisy channel, and decodes them as the `lli` core would.
//!
//! Run it with `cargo run --example link`.

use pcm_rtl::{Algorithm, CodeOptions, Decoder, DecoderSettings, FixedPoint, Numbers, Strategy};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

const FRAMES: usize = 1000;
const EBN0_DB: f64 = 3.0;

fn main() -> pcm_rtl::Result<()> {
    // The defaults give the paper's code; each field is named after its flag.
    let mut options = CodeOptions::default();
    options.crc = Some("crc12".parse()?);
    let code = options.build()?;

    let numbers = Numbers::Fixed(FixedPoint::new(Some(5), Some(6), None)?);
    let decoder = Decoder::new(&code, DecoderSettings::new(Algorithm::Sc, numbers, Strategy::Retry)?)?;

    let variance = 0.5 / (code.rate() * 10_f64.powf(EBN0_DB / 10.0));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut right, mut rescued) = (0, 0);
    for _ in 0..FRAMES {
        let payload: Vec<bool> = (0..code.payload_bits()).map(|_| rng.random()).collect();
        // BPSK sends 0 as +1, so a positive LLR means 0.
        let receive = |&bit: &bool| {
            let noise = variance.sqrt() * rng.sample::<f64, _>(StandardNormal);
            (2.0 * (if bit { -1.0 } else { 1.0 } + noise) / variance) as f32
        };
        let llrs: Vec<f32> = code.encode(&payload)?.iter().map(receive).collect();

        let frame = decoder.decode(&llrs)?;
        if frame.status.is_good() && frame.payload == payload {
            right += 1;
            rescued += usize::from(frame.status.second_round());
        }
    }
    println!(
        "At {EBN0_DB} dB, {right} of {FRAMES} frames arrived, {rescued} of them thanks to the mutual bits."
    );
    Ok(())
}

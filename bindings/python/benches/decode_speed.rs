//! The Rust side of speed.py: decodes a file of float32 LLRs, and prints the seconds and the good frames.
//!
//! Usage: decode_speed LLRS ARCH|float THREADS

use std::error::Error;
use std::time::Instant;

use pcm_rtl::api::{BatchDecoder, BatchOptions, Monitor};
use pcm_rtl::{Algorithm, CodeOptions, CoreOptions, DecoderSettings, FixedPoint, Kernel, Numbers, Strategy};

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [path, arch, threads] = &words[..] else {
        return Err("usage: decode_speed LLRS ARCH|float THREADS".into());
    };
    let code = CodeOptions::default().build()?;
    let settings = if arch == "float" {
        DecoderSettings::new(Algorithm::Sc, Numbers::Float(Kernel::MinSum), Strategy::Retry)?
    } else {
        let mut core = CoreOptions::default();
        core.arch = Some(arch.parse()?);
        core.build(code.clone(), FixedPoint::new(None, None, None)?)?.decoder_settings()?
    };
    let llrs: Vec<f32> =
        std::fs::read(path)?.as_chunks().0.iter().map(|&bytes| f32::from_ne_bytes(bytes)).collect();
    let (decoder, frames) = (BatchDecoder::new(&code, settings)?, llrs.len() / code.frame_bits());
    let mut options = BatchOptions::default();
    options.threads = Some(threads.parse()?);

    let start = Instant::now();
    let (mut payloads, mut statuses) = (vec![0; frames * code.payload_bits()], vec![0; frames]);
    decoder.decode(&llrs, &mut payloads, &mut statuses, &options, &Monitor::default())?;
    println!("{} {}", start.elapsed().as_secs_f64(), statuses.iter().filter(|&&word| word & 1 == 1).count());
    Ok(())
}

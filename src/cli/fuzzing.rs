//! What the fuzz targets call. Only the fuzzer's build and the tests have this module.
//!
//! An input starts with a few bytes that choose the parser and its options. Any error is fine;
//! what a parser accepts must keep the promises that the rest of the program relies on.

use std::collections::HashSet;
use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use clap::Parser;

use super::Cli;
use super::values::Ebn0Points;
use crate::choice::Choice;
use crate::code::Crc;
use crate::config::Config;
use crate::cosim::Coverage;
use crate::cosim::icarus::read_outputs;
use crate::cosim::pins::{Pins, Widths};
use crate::formats::bits::BitFormat;
use crate::formats::frames::{Content, Framing};
use crate::formats::frozen::{self, FrozenForm, Known};
use crate::formats::input::Input;
use crate::formats::listing::Listing;
use crate::formats::llrs::LlrFormat;
use crate::formats::reliability;
use crate::formats::text::decode as decode_text;
use crate::handoff::manifest::Manifest;
use crate::handoff::read::listed;
use crate::hdl::{Arch, Core, Design, Top};
use crate::montecarlo::{Metric, Results, Shard, plot};
use crate::synth::Area;
use crate::toolchain::nextpnr::Routed;

/// Longer codes take too long to construct, and their files are read by the same code.
const MAX_BUILT_N: usize = 128;

fn name() -> &'static Path {
    Path::new("input")
}

fn pick<T: Choice>(byte: u8) -> T {
    T::ALL[usize::from(byte) % T::ALL.len()].0
}

/// Text and CSV files of LLRs and of bits.
pub fn text(data: &[u8]) {
    frames(data, &[LlrFormat::Text], &[BitFormat::Text]);
}

/// numpy's files of LLRs and of bits.
pub fn npy(data: &[u8]) {
    frames(data, &[LlrFormat::Npy], &[BitFormat::Npy]);
}

/// Raw and packed files, and the trailer that holds a file's length.
pub fn binary(data: &[u8]) {
    frames(
        data,
        &[LlrFormat::F32, LlrFormat::I8],
        &[BitFormat::Packed, BitFormat::Unpacked, BitFormat::Bytes],
    );
}

/// From 128 on, the second byte leaves the format to be told by the content.
fn frames(data: &[u8], llr_formats: &[LlrFormat], bit_formats: &[BitFormat]) {
    let &[content, format, options, ref file @ ..] = data else { return };
    let content = [Content::Llrs, Content::CodedBits, Content::Payload][usize::from(content) % 3];
    let block = 1 + usize::from(options & 7);
    let frame = block * (1 + usize::from(options >> 3 & 1));
    let framing = Framing { content, frame, block, drop_partial: options & 64 != 0 };
    let mut input = Input::of_stream(name(), Cursor::new(file.to_vec()));
    let (by_content, format) = (format >= 128, usize::from(format));
    if content == Content::Llrs {
        let named = llr_formats[format % llr_formats.len()];
        let format = if by_content { LlrFormat::of_input(&mut input).unwrap() } else { named };
        let Ok(mut reader) = format.reader(input, framing) else { return };
        let mut llrs = Vec::new();
        while reader.read(3, &mut llrs).is_ok() && !llrs.is_empty() {
            assert!(
                llrs.len() <= 3 * frame && llrs.len() % frame == 0 && !llrs.iter().any(|llr| llr.is_nan())
            );
        }
        reader.notes();
    } else {
        let named = bit_formats[format % bit_formats.len()];
        let format = if by_content { BitFormat::of_coded_input(&mut input).unwrap() } else { named };
        let Ok(mut reader) = format.reader(input, framing, options & 128 != 0) else { return };
        let (mut bits, mut all) = (Vec::new(), Vec::new());
        while reader.read(5, &mut bits).is_ok() && !bits.is_empty() {
            assert!(bits.len() <= 5 * frame && bits.len() % frame == 0);
            all.extend_from_slice(&bits);
        }
        if matches!(format, BitFormat::Bytes | BitFormat::Packed) {
            let payload = Framing { content: Content::Payload, ..framing };
            let mut writer = BitFormat::Bytes.writer(Path::new("/dev/null"), payload, false).unwrap();
            all.chunks(7 * frame).for_each(|run| writer.write(run).unwrap());
            let remark = writer.finish().unwrap();
            assert!(remark.is_none() || (format, content) != (BitFormat::Bytes, Content::Payload));
        }
    }
}

/// `--reliability` and `--frozen` files.
pub fn code_files(data: &[u8]) {
    let &[length, flags, ref file @ ..] = data else { return };
    let Ok(listing) = Listing::parse(name(), file.to_vec()) else { return };
    let n = 16 << (length % 3);
    if let Ok((mut order, _)) = reliability::order(&listing, n) {
        order.sort_unstable();
        assert!(order.into_iter().eq(0..n));
    }
    let known = Known {
        form: (flags & 4 != 0).then(|| pick::<FrozenForm>(flags)),
        base: (flags & 8 != 0).then_some(usize::from(flags >> 4 & 1)),
        k: (flags & 128 != 0).then_some(usize::from(length >> 2)),
    };
    if let Ok((info, _)) = frozen::info_set(&listing, n, known) {
        assert!(info.is_sorted_by(|a, b| a < b) && info.iter().all(|&position| position < n));
        assert!(known.k.is_none_or(|k| k == info.len()));
    }
}

/// `pcm.toml`.
pub fn config(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    let Ok(config) = Config::parse(&text) else { return };
    if config.code_options().length().is_ok_and(|n| n > MAX_BUILT_N) {
        return;
    }
    if let (Ok(code), Ok(format)) = (config.code(), config.format()) {
        let stored = Config::parse(&Config::of_code(&code, format).to_toml().unwrap()).unwrap();
        assert_eq!((stored.code().unwrap(), stored.format().unwrap()), (code, format));
        let _ = config.core();
    }
}

/// The result files of `sim`, which are its checkpoints too.
pub fn results(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    let Ok(results) = Results::from_json(&text) else { return };
    let stored = results.to_json().unwrap();
    assert_eq!(Results::from_json(&stored).unwrap().to_json().unwrap(), stored);
    results.to_csv().unwrap();
    let _ = plot(&[(results.experiment.label(), &results)], Metric::Per, "");
    let _ = results.clone().merge(results);
}

/// Option values alone, and whole command lines with an argument on each line. No command is run.
pub fn options(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    if let Ok(crc) = text.parse::<Crc>() {
        assert_eq!(crc.to_string().parse::<Crc>().unwrap(), crc);
    }
    if let Ok(Ebn0Points(points)) = text.parse() {
        assert!(!points.is_empty() && points.iter().all(|point| point.is_finite()));
    }
    let _ = text.parse::<Shard>();
    if text.contains('\n') {
        let _ = Cli::try_parse_from(["pcm-rtl"].into_iter().chain(text.lines()));
    }
}

fn small_design(top: Top, files: impl IntoIterator<Item = (String, String)>) -> (Design, Widths) {
    static CORE: LazyLock<Core> =
        LazyLock::new(|| Config { n: Some(16), arch: Some(Arch::Is), ..Config::default() }.core().unwrap());
    (Design::new(&CORE, top, files), Widths::new(&CORE, top))
}

/// The file list, the sources and the manifest in a core's folder. No file is opened.
pub fn folder(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    let files = listed(&text).take(16).map(|(_, path)| (path.to_owned(), text.clone()));
    let (design, _) = small_design(Top::Decoder, files);
    let _ = design.ensure_self_contained();
    let mut names = HashSet::new();
    for file in design.sources.iter().map(|source| source.path.strip_prefix("rtl/").unwrap()) {
        assert!(file.bytes().all(|letter| letter.is_ascii_alphanumeric() || b"._".contains(&letter)));
        assert!(names.insert(file.to_lowercase()));
    }
    for (path, _) in Manifest::parse(&text).into_iter().flat_map(|manifest| manifest.files) {
        assert!(!path.starts_with('/') && path.split('/').all(|part| part != ".."));
    }
}

/// What Verilator, Icarus, Yosys and nextpnr write.
pub fn tools(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let mut coverage = Coverage::parse(&text);
    coverage.merge(coverage.clone());
    let (lines, stored) = (coverage.lines(), coverage.to_text());
    assert_eq!(lines.covered == lines.points, coverage.lines_not_covered().is_empty());
    assert_eq!(Coverage::parse(&stored).to_text(), stored);

    for top in [Top::Decoder, Top::Encoder] {
        let (design, widths) = small_design(top, [("a.v".to_owned(), String::new())]);
        read_outputs(&design.ports, &text, &mut Pins::new(widths));
        if let Ok(Ok(area)) = serde_json::from_slice(data).map(|netlist| Area::of(&netlist, &design)) {
            assert_eq!(area.total.luts, area.modules.values().map(|module| module.luts).sum::<u64>());
        }
    }
    let _ = Routed::parse(data);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::model::channel::{FrameRng, rng_at};

    type Target = fn(&[u8]);

    const ROUNDS: u64 = 300;
    const INSERTS: [&[u8]; 10] =
        [b"0", b"-", b",", b"\n", b"(", b"nan", b"\xff", b"\0", b"\xe2\x88\x92", b"18446744073709551615"];

    fn damage(file: &mut Vec<u8>, rng: &mut FrameRng) {
        let start = rng.random_range(0..=file.len());
        let end = rng.random_range(start..=file.len().min(start + 8));
        let replacement = match rng.random_range(0..4) {
            0 => Vec::new(),
            1 => file[start..end].repeat(2),
            2 => (start..end).map(|_| rng.random()).collect(),
            _ => INSERTS[rng.random_range(0..INSERTS.len())].to_vec(),
        };
        file.splice(start..end, replacement);
    }

    #[test]
    fn every_parser_keeps_its_promises_on_damaged_files() {
        let targets: [(&str, Target); _] = [
            ("text", text),
            ("npy", npy),
            ("binary", binary),
            ("code_files", code_files),
            ("config", config),
            ("results", results),
            ("options", options),
            ("folder", folder),
            ("tools", tools),
        ];
        for (name, target) in targets {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/seeds").join(name);
            for seed in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                let whole = std::fs::read(&seed).unwrap();
                for round in 0..ROUNDS {
                    let (mut file, mut rng) = (whole.clone(), rng_at(1, &[round]));
                    (0..round % 4).for_each(|_| damage(&mut file, &mut rng));
                    let survived = std::panic::catch_unwind(|| target(&file)).is_ok();
                    assert!(survived, "{}, round {round}: {}", seed.display(), file.escape_ascii());
                }
            }
        }
    }
}

//! What the fuzz targets call. It is a module of the crate only under `--cfg fuzzing`.
//!
//! An input starts with a few bytes that choose the parser and its options. Any error is fine;
//! what a parser accepts must keep the promises that the rest of the program relies on.

use std::io::Cursor;
use std::path::Path;

use clap::Parser;

use super::Cli;
use super::values::Ebn0Points;
use crate::choice::Choice;
use crate::code::Crc;
use crate::config::Config;
use crate::formats::bits::BitFormat;
use crate::formats::frames::{Content, Framing};
use crate::formats::frozen::{self, FrozenForm, Known};
use crate::formats::input::Input;
use crate::formats::listing::Listing;
use crate::formats::llrs::LlrFormat;
use crate::formats::{reliability, text};

/// Longer codes take too long to construct, and their files are read by the same code.
const MAX_BUILT_N: usize = 128;

fn name() -> &'static Path {
    Path::new("input")
}

fn pick<T: Choice>(byte: u8) -> T {
    T::ALL[usize::from(byte) % T::ALL.len()].0
}

/// Files of LLRs and of bits, in every format.
pub fn frames(data: &[u8]) {
    let &[content, format, options, ref file @ ..] = data else { return };
    let content = [Content::Llrs, Content::CodedBits, Content::Payload][usize::from(content) % 3];
    let block = 1 + usize::from(options & 7);
    let frame = block * (1 + usize::from(options >> 3 & 1));
    let framing = Framing { content, frame, block, drop_partial: options & 64 != 0 };
    let mut input = Input::of_stream(name(), Cursor::new(file.to_vec()));
    if content == Content::Llrs {
        let format = if format < 128 { pick(format) } else { LlrFormat::of_input(&mut input).unwrap() };
        let Ok(mut reader) = format.reader(input, framing) else { return };
        let mut llrs = Vec::new();
        while reader.read(3, &mut llrs).is_ok() && !llrs.is_empty() {
            assert!(
                llrs.len() <= 3 * frame && llrs.len() % frame == 0 && !llrs.iter().any(|llr| llr.is_nan())
            );
        }
        reader.notes();
    } else {
        let format = if format < 128 { pick(format) } else { BitFormat::of_coded_input(&mut input).unwrap() };
        let Ok(mut reader) = format.reader(input, framing, options & 128 != 0) else { return };
        let mut bits = Vec::new();
        while reader.read(5, &mut bits).is_ok() && !bits.is_empty() {
            assert!(bits.len() <= 5 * frame && bits.len() % frame == 0);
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

/// `pcm.toml`, and the result files of `sim`.
pub fn documents(data: &[u8]) {
    let Ok(text) = text::decode(data, name()) else { return };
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

/// Option values alone, and whole command lines with an argument on each line. No command is run.
pub fn options(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    if let Ok(crc) = text.parse::<Crc>() {
        assert_eq!(crc.to_string().parse::<Crc>().unwrap(), crc);
    }
    if let Ok(Ebn0Points(points)) = text.parse() {
        assert!(!points.is_empty() && points.iter().all(|point| point.is_finite()));
    }
    if text.contains('\n') {
        let _ = Cli::try_parse_from(["pcm-rtl"].into_iter().chain(text.lines()));
    }
}

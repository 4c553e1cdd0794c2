//! What the fuzz targets for users' files call. Only the fuzzer's build and the tests have this module.
//!
//! An input starts with a few bytes that choose the reader and its options. Any error is fine;
//! what a reader accepts must keep the promises that the rest of the program relies on.

use std::io::{Cursor, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};

use super::bit_writer::BitWriter;
use super::bits::{BitFormat, BitSource};
use super::code_files::{CodeFile, Known, Purpose};
use super::containers::{LlrFormat, Request, sigmf};
use super::frames::FrameReader;
use super::framing::{Content, Framing};
use super::input::Input;
use super::interpretation::{Interpretation, Sign};
use super::reading::Choices;
use super::{arrays, gunzipped};
use crate::choice::Choice;

fn pick<T: Choice>(byte: u8) -> T {
    T::ALL[usize::from(byte) % T::ALL.len()].0
}

fn input(name: &str, file: &[u8]) -> Input {
    Input::of_bytes(Path::new(name), file.to_vec().into())
}

/// Text and CSV files of LLRs and of bits.
pub fn text(data: &[u8]) {
    frames(data, "input", &Choices::default(), &[LlrFormat::Text], &[BitFormat::Text]);
}

/// numpy's files of LLRs and of bits.
pub fn npy(data: &[u8]) {
    frames(data, "input", &Choices::default(), &[LlrFormat::Npy], &[BitFormat::Npy]);
}

/// Raw and packed files, and the trailer that holds a file's length.
pub fn binary(data: &[u8]) {
    let bit_formats = [BitFormat::Packed, BitFormat::Unpacked, BitFormat::Bytes];
    frames(data, "input", &Choices::default(), &[LlrFormat::F32, LlrFormat::I8], &bit_formats);
}

/// MATLAB, Octave, `.npz` and gzip files, and what MATLAB's console prints.
pub fn arrays(data: &[u8]) {
    let &[flags, content, format, options, ref file @ ..] = data else { return };
    // A fuzzer cannot mend a checksum, so the packing is done here on request.
    let file = match (flags & 15, file.split_at_checked(128)) {
        (1, Some((header, element))) => {
            let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
            packed.write_all(element).unwrap();
            let packed = packed.finish().unwrap();
            [header, &15_u32.to_le_bytes(), &(packed.len() as u32).to_le_bytes(), &packed].concat()
        }
        (2, _) => arrays::write::npz("llr", &[], file).unwrap(),
        (3, _) => {
            let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
            packed.write_all(file).unwrap();
            packed.finish().unwrap()
        }
        _ => file.to_vec(),
    };
    let choices = Choices {
        names: (flags & 16 != 0).then(|| "llr".to_owned()).into_iter().collect(),
        frames_in: (flags & 32 != 0).then(|| pick(flags >> 6)),
        unsigned: flags & 128 != 0,
        ..Choices::default()
    };
    let data = [&[content, format, options], &file[..]].concat();
    frames(
        &data,
        "input.npz",
        &choices,
        &[LlrFormat::Mat, LlrFormat::Npz],
        &[BitFormat::Mat, BitFormat::Npz],
    );
    if content & 128 != 0 {
        code_files(&[&[options, 0], &file[..]].concat());
    }
}

/// Memory files, tables of signals, SigMF's metadata, and raw files whose type must be found.
pub fn dumps(data: &[u8]) {
    let &[name, flags, ref rest @ ..] = data else { return };
    let names =
        ["input", "input.hex", "input.csv", "input.cf32", "input.i16", "input.f64", "input.i8", "input.u8"];
    let mut choices = Choices::default();
    match name >> 3 & 7 {
        1 => choices.lane_bits = Some(flags.into()),
        2 => choices.names = vec![(flags & 7).to_string()],
        3 => choices.valid = vec![if flags == 0 { "none".to_owned() } else { (flags & 7).to_string() }],
        4 => choices.big_endian = flags & 2 != 0,
        5 => {
            if let Ok(recording) = sigmf::parse(&String::from_utf8_lossy(rest), Path::new("input")) {
                let samples = input("input", rest).without(recording.gaps(Some(rest.len() as u64)));
                assert!(std::io::BufReader::new(samples).bytes().count() <= rest.len());
            }
        }
        _ => {}
    }
    let formats = [
        LlrFormat::Hex,
        LlrFormat::Memb,
        LlrFormat::Ila,
        LlrFormat::F64,
        LlrFormat::I16,
        LlrFormat::I64,
        LlrFormat::U8,
    ];
    frames(rest, names[usize::from(name & 7)], &choices, &formats, &[BitFormat::Hex]);
}

/// From 128 on, the second byte leaves the format to be told by the content.
fn frames(data: &[u8], name: &str, choices: &Choices, llr_formats: &[LlrFormat], bit_formats: &[BitFormat]) {
    let &[content, format, options, ref file @ ..] = data else { return };
    let content = [Content::Llrs, Content::CodedBits, Content::Payload][usize::from(content) % 3];
    let block = 1 + usize::from(options & 7);
    let frame = block * (1 + usize::from(options >> 3 & 1));
    let framing = Framing {
        content,
        frame,
        block,
        drop_partial: options & 64 != 0,
        has_pairs: options & 16 != 0,
        unmatched: None,
    };
    let is_piped = options & 32 == 0;
    let input = if is_piped {
        Input::of_stream(Path::new(name), Cursor::new(file.to_vec()))
    } else {
        input(name, file)
    };
    let told = (format < 128).then_some(usize::from(format));
    if content == Content::Llrs {
        let format = told.map(|index| llr_formats[index % llr_formats.len()]);
        let open = || {
            let (request, mut input) = (Request { format, framing, choices }, gunzipped(input)?);
            let found = request.find(&mut input)?;
            let mut reader = FrameReader::open(input, found, request)?;
            reader.peek(7)?;
            let sign = if options & 128 == 0 { Sign::Plain } else { Sign::Magnitude(8) };
            reader
                .interpret(Interpretation {
                    real_parts: framing.has_pairs,
                    sign,
                    ..Interpretation::default()
                })
                .map(|()| reader)
        };
        let Ok(mut reader) = open() else { return };
        let mut llrs = Vec::new();
        while reader.read(3, &mut llrs).is_ok() && !llrs.is_empty() {
            assert!(
                llrs.len() <= 3 * frame && llrs.len() % frame == 0 && !llrs.iter().any(|llr| llr.is_nan())
            );
        }
        reader.remarks();
    } else {
        let format = told.map(|index| bit_formats[index % bit_formats.len()]);
        let source =
            BitSource { framing, choices: &Choices { msb_first: options & 128 != 0, ..choices.clone() } };
        let Ok((format, mut reader)) = source.open(input, format) else { return };
        let (mut bits, mut all) = (Vec::new(), Vec::new());
        while reader.read(5, &mut bits).is_ok() && !bits.is_empty() {
            assert!(bits.len() <= 5 * frame && bits.len() % frame == 0);
            all.extend_from_slice(&bits);
        }
        if matches!(format, BitFormat::Bytes | BitFormat::Packed) {
            let payload = Framing { content: Content::Payload, ..framing };
            let mut writer = BitWriter::create(Path::new("/dev/null"), None, payload, false).unwrap();
            all.chunks(7 * frame).for_each(|run| writer.write(run).unwrap());
            let (_, remark) = writer.finish(false).unwrap();
            assert!(remark.is_none() || (format, content) != (BitFormat::Bytes, Content::Payload));
        }
    }
}

/// `--reliability` and `--frozen` files.
pub fn code_files(data: &[u8]) {
    let &[length, flags, ref file @ ..] = data else { return };
    let n = 16 << (length % 3);
    let known = Known {
        form: (flags & 4 != 0).then(|| pick(flags)),
        base: (flags & 8 != 0).then_some(usize::from(flags >> 4 & 1)),
        order: (flags & 32 != 0).then(|| pick(flags >> 4)),
        index_order: (flags & 64 != 0).then(|| pick(flags >> 4)),
        k: (flags & 128 != 0).then_some(usize::from(length >> 2)),
        n_is_default: length == 255,
    };
    let name = if length & 128 == 0 { "input" } else { "input.hex" };
    let wanted: Vec<String> = (flags == 1).then(|| "frozen".to_owned()).into_iter().collect();
    for purpose in [Purpose::Ranking, Purpose::Set] {
        let Ok(file) = CodeFile::parse(input(name, file), purpose, &wanted) else { continue };
        assert!(file.length(256).is_none_or(usize::is_power_of_two));
        let Ok((mut positions, _)) = file.positions(n, known) else { continue };
        if purpose == Purpose::Ranking {
            positions.sort_unstable();
            assert!(positions.into_iter().eq(0..n));
        } else {
            assert!(positions.is_sorted_by(|a, b| a < b) && positions.iter().all(|&position| position < n));
            assert!(known.k.is_none_or(|k| k == positions.len()));
        }
    }
}

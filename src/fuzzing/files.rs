//! The targets for users' files of bits, LLRs and positions.

use std::io::Cursor;
use std::path::Path;

use super::name;
use crate::choice::Choice;
use crate::formats::bits::BitFormat;
use crate::formats::frames::{Content, Framing};
use crate::formats::frozen::{self, FrozenForm, Known};
use crate::formats::input::Input;
use crate::formats::listing::Listing;
use crate::formats::llrs::LlrFormat;
use crate::formats::reliability;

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

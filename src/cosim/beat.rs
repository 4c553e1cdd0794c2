//! Compares one output beat with the golden model's.

use bitvec::order::Lsb0;
use bitvec::view::BitView;

use super::pins::Pins;
use crate::formats::octets::unpack;
use crate::golden::Reply;
use crate::hdl::Top;

/// The first bit of a port that is not as wanted, with its value. The port's bits beyond `wanted` must be 0.
fn first_wrong_bit(found: &[u8], wanted: &[u8]) -> Option<(usize, bool)> {
    let (data, padding) = found.split_at(wanted.len().min(found.len()));
    if data == &wanted[..data.len()] && padding.iter().all(|&byte| byte == 0) {
        return None;
    }
    let pairs = unpack(found).zip(unpack(wanted).chain(std::iter::repeat(false)));
    pairs.enumerate().find(|(_, (found, wanted))| found != wanted).map(|(bit, (found, _))| (bit, found))
}

/// The bytes of a reply that the beat holds which starts at this one.
pub(super) fn expected<'a>(pins: &Pins, reply: &'a Reply, first_byte: usize) -> &'a [u8] {
    let rest = &reply.bytes[first_byte..];
    &rest[..rest.len().min(pins.of.output.data.length)]
}

/// The first thing that is wrong in that beat.
pub(super) fn difference(top: Top, pins: &Pins, reply: &Reply, first_byte: usize) -> Option<String> {
    let (output, expected) = (pins.of.output, expected(pins, reply, first_byte));
    let beat = first_byte / output.data.length;
    if let Some((bit, found)) = first_wrong_bit(pins.get(output.data), expected) {
        let what = if top == Top::Decoder { "payload" } else { "coded" };
        let (index, found, wanted) = (8 * first_byte + bit, u8::from(found), u8::from(!found));
        return Some(format!("{what} bit {index} (beat {beat}) is {found}, but the model says {wanted}"));
    }
    if let Some((bit, _)) = first_wrong_bit(pins.get(output.user), &reply.user.to_le_bytes()) {
        let found: String = pins.get(output.user).iter().rev().map(|byte| format!("{byte:02x}")).collect();
        let wanted = reply.user;
        return Some(format!(
            "status bit {bit} is wrong in beat {beat}: m_axis_tuser is 0x{found:0>4}, but the model says {wanted:#06x}"
        ));
    }
    let is_last = pins.is_high(output.last);
    if is_last != (first_byte + expected.len() == reply.bytes.len()) {
        return Some(format!("m_axis_tlast is {} in beat {beat}", u8::from(is_last)));
    }
    let keeps = pins.get(output.keep).view_bits::<Lsb0>().iter().by_vals().take(output.data.length);
    let wrong = keeps.enumerate().find(|&(byte, is_kept)| is_kept != (byte < expected.len()));
    wrong.map(|(byte, _)| format!("m_axis_tkeep bit {byte} is wrong in beat {beat}"))
}

pub(super) fn wrong_id(pins: &Pins, id: u32) -> Option<String> {
    let found = pins.number(pins.of.output.id);
    (found != id).then(|| format!("m_axis_tid is {found:#x}, but the frame's first beat had {id:#x}"))
}

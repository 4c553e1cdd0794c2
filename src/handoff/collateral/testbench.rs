//! The self-checking testbench and its vector files.

use askama::Template;
use bitvec::order::Lsb0;
use bitvec::view::BitView;

use super::vectors::{self, Exchange, Packet};
use super::{Unit, file, mode_vectors, nr_vectors};
use crate::error::Result;
use crate::handoff::scripts;
use crate::hdl::{Fitted, Port, Queue};
use crate::text_file::TextFile;
use crate::typeset::hex_mask;

#[derive(Template)]
#[template(path = "handoff/testbench.v")]
struct Testbench<'a> {
    unit: &'a Unit<'a>,
    frames: usize,
    input: Stream,
    output: Stream,
    /// A cycle in which the first frame is being worked on.
    reset_cycle: usize,
    /// More cycles than a working core ever goes without moving a beat.
    patience: usize,
    /// In a decoder that skips: the frames that can be on their way through its list.
    room: Option<usize>,
}

impl Testbench<'_> {
    /// The expression for the line that the next beat must equal.
    fn line(&self) -> &'static str {
        if self.room.is_some() { "line" } else { "received % EXPECTED_BEATS" }
    }
}

/// The beats of one side, as the lines of a `$readmemh` file.
struct Stream {
    /// The ports that a line holds, from left to right. Each starts a new digit.
    fields: Vec<Port>,
    beats: usize,
    text: String,
}

pub(super) fn files(unit: &Unit) -> Result<Vec<TextFile>> {
    let (core, name) = (&unit.core.fitted(), &unit.name);
    let timing = core.timing();
    let frame_time = |core: &Fitted| {
        let timing = core.timing();
        timing.latency + timing.worst_decode + core.input_beats() + core.output_beats()
    };
    let frame_time = core.each_mode().iter().map(frame_time).fold(0, usize::max);
    let (exchanges, reset_cycle, frame_time) = if core.has_modes() {
        (mode_vectors::exchanges(core, unit.top)?, core.output_beats() + core.input_beats(), frame_time)
    } else if core.takes_words() {
        let (exchanges, longest) = nr_vectors::exchanges(core)?;
        (exchanges, longest / 2, longest)
    } else if unit.is_decoder() {
        (vectors::for_decoder(core)?, core.input_beats() + timing.latency / 2, frame_time)
    } else {
        (vectors::for_encoder(core)?, core.output_beats() + 4, frame_time)
    };
    let bench = Testbench {
        unit,
        frames: exchanges.len(),
        input: Stream::new(unit, "s_axis", &exchanges, |exchange| &exchange.sent),
        output: Stream::new(unit, "m_axis", &exchanges, |exchange| &exchange.expected),
        reset_cycle,
        patience: frame_time + 200,
        room: Queue::of(core).filter(|queue| queue.skips && unit.is_decoder()).map(|queue| queue.room),
    };
    let mut expected = bench.output.text.clone();
    if bench.room.is_some() {
        let skipped =
            Stream::new(unit, "m_axis", &exchanges, |it| it.skipped.as_ref().unwrap_or(&it.expected));
        expected += &format!("// The same frames, if the list has no room for them.\n{}", skipped.text);
    }
    let mut files = vec![
        file(scripts::testbench_path(name), &bench)?,
        TextFile { path: format!("tb/{name}_input.hex"), text: bench.input.text },
        TextFile { path: format!("tb/{name}_expected.hex"), text: expected },
    ];
    files.extend(words(unit, &exchanges).map(|text| TextFile { path: format!("tb/{name}_words.hex"), text }));
    Ok(files)
}

/// The configuration words, if the frames have them.
fn words(unit: &Unit, exchanges: &[Exchange]) -> Option<String> {
    let line = |exchange: &Exchange| Some(format!("{}  // {}\n", exchange.word.as_ref()?, exchange.title));
    let lines: String = exchanges.iter().map(line).collect::<Option<_>>()?;
    let fields = if unit.core.has_modes() { "the mode" } else { "link _ RNTI _ E _ A" };
    Some(format!("// {}\n// One word a line: {fields}\n{lines}", unit.origin()))
}

/// Neighbouring frames differ in the lowest bit of their IDs, and in many others.
fn id(frame: usize) -> u32 {
    (frame as u32 + 1).wrapping_mul(0x9E37_79B9)
}

impl Stream {
    fn new(unit: &Unit, side: &str, exchanges: &[Exchange], packet: fn(&Exchange) -> &Packet) -> Self {
        let port = |signal| unit.ports.iter().find(|port| port.name == format!("{side}_{signal}")).copied();
        let fields: Vec<Port> =
            ["tid", "tlast", "tuser", "tkeep", "tdata"].into_iter().filter_map(port).collect();
        let names: Vec<&str> = fields.iter().map(|field| field.name).collect();
        let text = format!("// {}\n// One beat a line: {}\n", unit.origin(), names.join(" _ "));
        let mut stream = Self { fields, beats: 0, text };
        for (index, exchange) in exchanges.iter().enumerate() {
            stream.text += &format!("// Frame {index}: {}\n", exchange.title);
            stream.add(packet(exchange), id(index), port("tdata").map_or(1, |data| data.width / 8));
        }
        stream
    }

    fn add(&mut self, packet: &Packet, id: u32, beat_bytes: usize) {
        let beats = packet.bytes.len().div_ceil(beat_bytes);
        for (index, bytes) in packet.bytes.chunks(beat_bytes).enumerate() {
            let field = |port: &Port| {
                let bit = |place: usize| match port.name.rsplit('_').next() {
                    Some("tlast") => packet.tlast && index + 1 == beats,
                    // Only the ID of a frame's first beat counts.
                    Some("tid") => (id >> place & 1 == 1) != (port.is_input && index > 0),
                    Some("tuser") => packet.tuser >> place & 1 == 1,
                    Some("tkeep") => place < bytes.len(),
                    // Where an input's tkeep is low, the data must not matter.
                    _ => bytes.view_bits::<Lsb0>().get(place).map_or(port.is_input, |bit| *bit),
                };
                hex_mask(port.width, &(0..port.width).filter(|&place| bit(place)).collect::<Vec<_>>())
            };
            self.text += &(self.fields.iter().map(field).collect::<Vec<_>>().join("_") + "\n");
        }
        self.beats += beats;
    }

    /// The bits of a line.
    fn width(&self) -> usize {
        self.fields.iter().map(|field| field.width.next_multiple_of(4)).sum()
    }

    /// Each field, and its lowest bit in a line.
    fn places(&self) -> Vec<(Port, usize)> {
        let mut above = self.width();
        let place = |&field: &Port| {
            above -= field.width.next_multiple_of(4);
            (field, above)
        };
        self.fields.iter().map(place).collect()
    }

    /// The ports, joined as in a line.
    fn concatenation(&self) -> String {
        let padded = |field: &Port| match field.width.next_multiple_of(4) - field.width {
            0 => field.name.to_owned(),
            zeros => format!("{zeros}'d0, {}", field.name),
        };
        format!("{{{}}}", self.fields.iter().map(padded).collect::<Vec<_>>().join(", "))
    }
}

//! The codes that a search starts from.

use std::rc::Rc;

use super::DesignOptions;
use crate::code::{Code, CodeOptions, Crc, FixedPoint, FormatOptions};
use crate::design::{Frame, Space, SpeedRule, Start, layouts};
use crate::error::{Result, ensure};
use crate::hdl::{CoreOptions, Queue};
use crate::synth::Rates;

const SEARCHED_CRCS: [&str; 4] = ["crc6", "crc11", "crc12", "crc16"];

/// The cycles between the slowest frames. For an adaptive core, the mean that its slower stage needs if this share fails.
fn cycles(core: &CoreOptions, code: &Code, format: FixedPoint, failing: f64) -> Result<usize> {
    let core = core.build(code.clone(), format)?;
    Ok(match Queue::of(&core.fitted()) {
        Some(queue) => queue.first_interval(0).max((failing * queue.list_interval(0) as f64) as usize),
        None => Rates::of(&core).interval_cycles.max,
    })
}

fn start(code: &CodeOptions, core: &CoreOptions, options: &DesignOptions) -> Result<Start> {
    let DesignOptions { llr_bits, internal_bits, llr_scale, max_cycles, .. } = *options;
    let words = FormatOptions { llr_bits, internal_bits, llr_scale };
    let (format, frame) = (words.build()?, Frame::new(code, options.payload)?);
    core.build(frame.full.clone(), format)?;
    let baseline = frame.baseline(|n| {
        let longer = CodeOptions { n: Some(n), blocks: code.blocks, ..CodeOptions::default() };
        longer.build().and_then(|longer| core.build(longer, format)).is_ok()
    })?;
    let format = words.build_for(&baseline.options())?;
    let settings = core.build(baseline.clone(), format)?.decoder_settings()?;
    let crcs: Vec<Crc> = match options.search_crc {
        true => SEARCHED_CRCS.into_iter().map(str::parse).collect::<Result<_>>()?,
        false => vec![baseline.crc()],
    };
    let (is_slot, core) =
        (code.coded.is_some() || options.target_fer.is_some() || max_cycles.is_some(), core.clone());
    let is_fast_enough = move |code: &Code, failing: f64| {
        max_cycles.is_none_or(|most| cycles(&core, code, format, failing).is_ok_and(|taken| taken <= most))
    };
    let slot = is_slot.then(|| Rc::new(is_fast_enough) as SpeedRule);
    let space = Space {
        frame,
        crcs,
        format,
        scale_is_fixed: llr_scale.is_some(),
        settings,
        channel: options.channel,
        slot,
        working_point: None,
    };
    Ok(Start { space, code: baseline })
}

/// The code of the default rules, and those of the layouts that are fast enough.
pub(super) fn of(
    code: &CodeOptions,
    core: &CoreOptions,
    options: &DesignOptions,
) -> Result<(Start, Vec<Start>)> {
    let usual = start(code, core, options);
    // Layouts with a shorter CRC would win by letting more wrong frames pass.
    let crc = usual.as_ref().ok().map(|usual| usual.code.crc()).filter(|_| !options.search_crc);
    let of_layout =
        |layout: CodeOptions| start(&CodeOptions { crc: layout.crc.or(crc), ..layout }, core, options).ok();
    let mut starts: Vec<Start> = layouts(code).into_iter().filter_map(of_layout).collect();
    // The default of two blocks may not fit where one does.
    let usual = usual.or_else(|error| starts.first().cloned().ok_or(error))?;
    if starts.iter().all(|start| start.code != usual.code) {
        starts.push(usual.clone());
    }
    let fewest = starts
        .iter()
        .filter_map(|start| cycles(core, &start.code, start.space.format, 0.0).ok())
        .min()
        .unwrap_or(0);
    starts.retain(|start| start.space.is_fast_enough(&start.code));
    ensure!(
        !starts.is_empty(),
        "--max-cycles {} is too few: this core takes {fewest} for the fastest layout; use --max-cycles {fewest} or more, \
         more --pes or --lanes, or a faster --arch",
        options.max_cycles.unwrap_or(0)
    );
    Ok((usual, starts))
}

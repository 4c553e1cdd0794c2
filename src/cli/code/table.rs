//! The table that `code` prints.

use crate::code::nr::Parameters;
use crate::code::{BitOrder, Code, FixedPoint, NrLink, RateMatching, Role, Sharing};
use crate::typeset::{hex_mask, ranges, wrap};

const LABEL_WIDTH: usize = 13;
const TEXT_WIDTH: usize = 80;
const SHORTEST_RANGE: usize = 4;
const MAP_WIDTH: usize = 64;
/// Longer codes get no mask and no map, and only the start of their mutual set.
const MAX_SHOWN: usize = 2048;

/// Each has a label and its lines.
type Rows = Vec<(&'static str, Vec<String>)>;

pub(super) fn table(code: &Code, format: FixedPoint) -> String {
    let n = code.n();
    let mut rows = code.nr().map_or_else(|| pcm_rows(code), |parameters| nr_rows(code, parameters));
    let (llr_bits, scale, internal_bits) = (format.llr_bits(), format.scale(), format.internal_bits());
    rows.push((
        "Fixed point",
        vec![format!("{llr_bits}-bit LLRs scaled by {scale}, {internal_bits} bits inside")],
    ));
    rows.push(("Mutual", positions(code.mutual_positions(), "--export mutual")));
    if n <= MAX_SHOWN {
        let mask: Vec<char> = hex_mask(n, code.info_positions()).chars().collect();
        rows.push(("Info mask", mask.chunks(MAP_WIDTH).map(String::from_iter).collect()));
        rows.push(("Positions", map(code)));
    }
    let labelled = |(label, lines): (&str, Vec<String>)| {
        (!lines.is_empty())
            .then(|| format!("{label:LABEL_WIDTH$}{}", lines.join(&format!("\n{:LABEL_WIDTH$}", ""))))
    };
    rows.into_iter().filter_map(labelled).collect::<Vec<_>>().join("\n")
}

fn pcm_rows(code: &Code) -> Rows {
    let (n, k, mutual, crc_bits) = (code.n(), code.k(), code.mutual_positions().len(), code.crc().width());
    let (own, frozen) = (k - mutual - crc_bits, n - k);
    let block =
        format!("N = {n}, K = {k}: {own} own, {mutual} mutual and {crc_bits} CRC bits; {frozen} frozen");
    vec![
        ("Frame", vec![frame(code)]),
        ("Block", vec![block]),
        ("Sent as", code.has_own_length().then(|| sent_as(code)).into_iter().collect()),
        ("Bits sent", code.matching().map(|_| positions(&code.sent_indices(), "--json")).unwrap_or_default()),
        ("Ranking", vec![ranking(code)]),
        ("Encoding", vec![encoding(code)]),
        ("CRC", vec![crc(code)]),
    ]
}

fn nr_rows(code: &Code, parameters: Parameters) -> Rows {
    let (n, k, sizes, crc) = (code.n(), code.k(), parameters.sizes, code.crc());
    let (data, parity) = (sizes.data_bits(), code.parity_positions().len());
    let block = format!(
        "N = {n}, K = {k}: {data} data and {} CRC bits; {parity} parity-check bits, {} frozen",
        crc.width(),
        n - k - parity
    );
    let mask = if sizes.link == NrLink::Dci {
        format!(", masked by RNTI {:#06x}", parameters.rnti)
    } else {
        String::new()
    };
    vec![
        ("Frame", vec![format!("5G NR {}, {}", sizes.link, frame(code))]),
        ("Block", vec![block]),
        ("Sent as", vec![sent_as(code)]),
        ("CRC", vec![format!("{crc}, polynomial {:#x}{mask}", crc.polynomial())]),
        ("Parity", positions(code.parity_positions(), "--json")),
    ]
}

fn sent_as(code: &Code) -> String {
    format!("{} bits a block; rate matching: {}", code.sent_bits(), RateMatching::noun(code.rate_matching()))
}

fn frame(code: &Code) -> String {
    let blocks = match (code.blocks(), code.sharing()) {
        (1, _) => "1 block".to_owned(),
        (blocks, _) if !code.is_coupled() => format!("{blocks} blocks"),
        (blocks, Sharing::Xor) => format!("{blocks} blocks with xor sharing"),
        (blocks, Sharing::Direct) => format!("{blocks} blocks with direct sharing"),
    };
    format!(
        "{blocks}: {} payload bits in {} coded bits, rate {:.4}",
        code.payload_bits(),
        code.frame_bits(),
        code.rate()
    )
}

fn ranking(code: &Code) -> String {
    let given = if code.origin().sets_follow_ranking {
        ""
    } else {
        "; the sets were given, and differ from its choice"
    };
    format!("{}{given}", code.origin().ranking())
}

fn encoding(code: &Code) -> String {
    let transform = match code.bit_order() {
        BitOrder::Reversed => "reversed bit order, x = u B F^(kron n)",
        BitOrder::Natural => "natural bit order, x = u F^(kron n)",
    };
    format!("{}systematic, {transform}", if code.is_systematic() { "" } else { "non-" })
}

fn crc(code: &Code) -> String {
    let crc = code.crc();
    match positions(code.crc_positions(), "--export crc").join(" ") {
        none if none.is_empty() => "none".to_owned(),
        at => {
            format!("{crc}, polynomial {:#x}, start value {:#x}, at {at}", crc.polynomial(), code.crc_init())
        }
    }
}

/// Positions with long runs as ranges, wrapped into lines. `flag` gives them if they are too many.
fn positions(positions: &[usize], flag: &str) -> Vec<String> {
    let all: Vec<String> = ranges(positions, SHORTEST_RANGE).collect();
    let rest = (all.len() > MAX_SHOWN / 8).then(|| format!("... ({flag} gives all)"));
    wrap(all.into_iter().take(MAX_SHOWN / 8).chain(rest), " ", TEXT_WIDTH)
}

/// A letter for each position.
fn map(code: &Code) -> Vec<String> {
    let letter = |role: &Role| match role {
        Role::Frozen => '.',
        Role::Own => 'i',
        Role::Mutual => 'M',
        Role::Crc => 'C',
        Role::Parity => 'P',
    };
    let lines = code.roles().chunks(MAP_WIDTH).enumerate().map(|(index, roles)| {
        let groups: Vec<String> = roles.chunks(8).map(|group| group.iter().map(letter).collect()).collect();
        format!("{:>4} {}", index * MAP_WIDTH, groups.join(" "))
    });
    let others = if code.is_coupled() { "i own   M mutual" } else { "i data   P parity check" };
    [format!("counted from 0:  . frozen   {others}   C CRC")].into_iter().chain(lines).collect()
}

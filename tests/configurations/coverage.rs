//! The regression reaches every line and branch that can run.

use std::fs;

use crate::common::configurations::Configuration;
use crate::common::json;
use crate::common::tools::generated;

/// Points that no input can reach: in cores with these options, in this module, on a line with these words.
const UNREACHABLE: [(&str, &str, &[&str]); 14] = [
    // Functions that only give constants.
    ("--arch list", "list_channel", &["integer place_of(", "integer squeeze(", "for (b = "]),
    // The rows beyond a table's last.
    ("--arch list", "list_crc_table", &["default:"]),
    ("--arch list", "list_program", &["default:"]),
    ("--links bch,dci", "nr_remainders", &["default:"]),
    // So short a code has no leaf that is decided by its signs, and neither has a code of 5G.
    ("--n 32 --blocks 1", "list_words", &["if (!offers_signs)", "if (!takes_signs)", "keeps_signs)"]),
    ("--arch nr", "list_words", &["if (!offers_signs)", "if (!takes_signs)", "keeps_signs)"]),
    // These conditions are constant: the first with frames in flight, the second without, the third in a RAM that always reads.
    ("--interleave", "list_metrics", &["if (SLOTS == 1 &&"]),
    ("--arch nr", "nr_steps", &["if (has_turn)"]),
    ("--arch nr --list 2 --interleave", "ram", &["if (read)"]),
    // The list's own input holds all of so short a queue.
    ("--n 16 --k 12 --when-full skip --queue 2", "adaptive_store", &["if (reads) "]),
    // A leaf of a list of 2 sorts once at most.
    ("--list 2", "nr_steps", &["CHARGE << ROUND"]),
    // Only the uplink has a second block and a channel interleaver.
    ("--links bch,dci", "nr_back", &["if (!next_is_second)", "if (is_checked && is_second)"]),
    ("--links bch,dci", "nr_output", &["if (is_split &&"]),
    ("--links bch,dci", "nr_places", &["if (is_uci)", "if (pause[1])"]),
];

/// Toggles would take many times as long to compile, and have no gate.
pub fn is_complete(configuration: &Configuration) {
    let core = generated(&configuration.options);
    let command = "cosim --rtl . --regress --frames 20 --coverage lines.dat --no-toggles --threads 1";
    let coverage = &json(core.path(), command)["coverage"];
    println!("{}: {}", configuration.name, coverage["lines"]);
    assert!(coverage["lines"]["points"].as_u64() > Some(20), "{coverage}");

    let can_run = |place: &&str| {
        let (file, number) = place.rsplit_once(':').unwrap();
        let text = fs::read_to_string(core.path().join(file)).unwrap();
        let line = text.lines().nth(number.parse::<usize>().unwrap() - 1).unwrap();
        !UNREACHABLE.iter().any(|(options, module, words)| {
            configuration.options.contains(options)
                && file.ends_with(&format!("_{module}.v"))
                && words.iter().any(|words| line.contains(words))
        })
    };
    let missed =
        coverage["lines_not_covered"].as_array().unwrap().iter().map(|place| place.as_str().unwrap());
    assert_eq!(missed.filter(can_run).collect::<Vec<_>>(), [""; 0]);
}

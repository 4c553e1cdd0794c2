//! `--reliability` and `--frozen`.

use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};
use proptest::sample::{Index, select};

use super::exported;
use crate::common::files::{Folder, encodings, joined, layouts, npy, seeded, table};
use crate::common::{json, pcm_rtl, refuses, succeeds};

const SETS: [&str; 6] =
    ["frozen", "frozen --export-base 1", "info", "info --export-base 1", "frozen-mask", "info-mask"];

/// Every layout, every encoding of two of them, and the forms that only code files have.
fn forms(values: &[u32]) -> Vec<(&'static str, Vec<u8>)> {
    let (count, column) = (values.len(), table(values, 1, ""));
    let pieces =
        values.chunks(12).map(|piece| format!("  Columns 1 through 12\n\n{}\n", table(piece, 12, "   ")));
    let doubles: Vec<u8> = values.iter().flat_map(|&value| f64::from(value).to_be_bytes()).collect();
    let mut forms: Vec<_> = layouts(values).into_iter().map(|(name, text)| (name, text.into())).collect();
    forms.extend(
        encodings(&column).into_iter().chain(encodings(&format!("Positions\n{}\n", joined(values, ";")))),
    );
    forms.extend([
        ("wrapped lines", table(values, 10, " ").into()),
        ("a count above a row", format!("{count}\n{}\n", joined(values, " ")).into()),
        ("MATLAB's console", format!("q =\n\n{}", pieces.collect::<String>()).into()),
        ("a numpy array of doubles", npy(">f8", false, &[1, count], &doubles)),
    ]);
    forms
}

#[test]
fn a_ranking_in_any_form_gives_the_same_order() {
    let folder = Folder::empty();
    let order = exported(&folder, "reliability --n 64");
    let best_first_from_1: Vec<u32> = order.iter().rev().map(|position| position + 1).collect();
    for (values, reading) in
        [(&order, "from 0, least reliable first"), (&best_first_from_1, "from 1, most reliable first")]
    {
        for (name, file) in forms(values) {
            folder.write("order.txt", file);
            let notes = folder.notes("code --reliability order.txt --export reliability -o read.txt", 0);
            assert_eq!(folder.text("read.txt"), table(&order, 1, ""), "{name}");
            assert!(notes.contains(reading) && !notes.contains("unlike"), "{name}: {notes}");
        }
    }
}

#[test]
fn a_set_in_any_form_gives_the_same_code() {
    let folder = Folder::empty();
    let info = exported(&folder, "info --n 64 --k 30");
    for set in SETS {
        for (name, file) in forms(&exported(&folder, &format!("{set} --n 64 --k 30"))) {
            folder.write("set.csv", file);
            assert_eq!(exported(&folder, "info --n 64 --frozen set.csv"), info, "{set}, {name}");
        }
    }
}

#[test]
fn a_count_above_a_column_is_not_taken_for_a_position() {
    let folder = Folder::empty();
    for (flag, list) in [("frozen", "frozen"), ("frozen", "info-mask"), ("reliability", "reliability")] {
        let values = exported(&folder, &format!("{list} --n 64"));
        folder.write("list.txt", format!("{}\n{}", values.len(), table(&values, 1, "")));
        assert_eq!(exported(&folder, &format!("{list} --n 64 --{flag} list.txt")), values);
    }
}

#[test]
fn a_nested_sequence_serves_every_shorter_length() {
    let folder = Folder::empty();
    succeeds(&folder, "code --n 1024 --construction 5g --export aff3ct -o 5g.pc");
    for n in [16, 256, 1024] {
        let built_in = exported(&folder, &format!("reliability --n {n} --construction 5g"));
        assert_eq!(exported(&folder, &format!("reliability --n {n} --reliability 5g.pc")), built_in);
    }
    refuses(&folder, "code --n 2048 --reliability 5g.pc", &["5g.pc", "1024 positions", "--n 1024"]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_rankings_direction_and_base_are_always_found(
        stages in 4..11,
        construction in select(&["ga", "bhattacharyya", "pw", "5g"][..]),
        snr in -12..12,
        (base, best_first, form) in (0_u32..2, any::<bool>(), any::<Index>()),
    ) {
        let (folder, n) = (Folder::empty(), 1_usize << stages);
        let order = exported(&folder, &format!("reliability --n {n} --construction {construction} --design-snr {snr}"));
        let mut values: Vec<u32> = order.iter().map(|position| position + base).collect();
        if best_first {
            values.reverse();
        }
        let forms = forms(&values);
        let (name, file) = form.get(&forms);
        folder.write("order", file);
        prop_assert_eq!(exported(&folder, &format!("reliability --n {n} --reliability order")), order, "{}", name);
    }

    #[test]
    fn a_set_is_read_rightly_or_a_flag_is_asked_for(
        (stages, k) in (4_u32..9, any::<Index>()),
        construction in select(&["ga", "pw", "5g"][..]),
        set in select(&SETS[..]),
        extension in select(&["txt", "csv", "tsv", "npy"][..]),
    ) {
        let (folder, n) = (Folder::empty(), 1_usize << stages);
        let plain = format!("--n {n} --blocks 1 --crc none");
        let code = format!("{plain} --k {} --construction {construction}", 1 + k.index(n - 1_usize));
        let info = table(&exported(&folder, &format!("info {code}")), 1, "");
        succeeds(&folder, &format!("code {code} --export {set} -o set.{extension}"));

        let read = format!("code --export info {plain} --frozen set.{extension}");
        let guessed = pcm_rtl(&folder, &read).output().unwrap();
        let notes = String::from_utf8_lossy(&guessed.stderr);
        prop_assert!(guessed.stdout == info.as_bytes() || notes.contains("Check --n, then add --"), "{}", notes);
        let base = if set.ends_with('1') { "" } else { "--index-base 0" };
        prop_assert_eq!(succeeds(&folder, &format!("{read} --frozen-form {} {base}", set.replace("export", "index"))), info);
    }
}

#[test]
fn what_the_content_leaves_open_is_settled_by_the_flag_that_is_named() {
    let folder = Folder::empty();
    let read = "code --n 16 --blocks 1 --crc none --frozen set.txt";
    folder.write("set.txt", "3 5 9 12\n");
    refuses(&folder, read, &["set.txt", "--frozen-form frozen or info", "--index-base 0 or 1"]);
    let code = json(&folder, &format!("{read} --frozen-form info --index-base 1"));
    assert_eq!(code["info"], serde_json::json!([2, 4, 8, 11]));
    refuses(&folder, &format!("{read} --frozen-form info --index-base 1 --k 5"), &["K = 4", "--k 5"]);
}

#[test]
fn a_doubtful_file_is_read_with_a_note() {
    let folder = Folder::empty();
    let frozen = exported(&folder, "frozen --n 64 --export-base 1");
    for (flag, file, note) in [
        ("frozen", format!("0\n{}", table(&frozen, 1, "")), "If the 0 on line 1 is a header"),
        ("frozen", joined(&frozen, ",").replace(",7,", ",,"), "an empty cell on line 1"),
        ("reliability", joined(0..64, "\n"), "only count up"),
    ] {
        folder.write("list.csv", file);
        let notes = folder.notes(&format!("code --n 64 --{flag} list.csv"), 0);
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn a_bad_file_is_refused_with_its_place_and_leaves_the_output_whole() {
    let folder = Folder::empty();
    folder.write("out.txt", "earlier");
    let order = exported(&folder, "reliability --n 16");
    let with = |value: &str| format!("{}{value}\n{}", table(&order[..9], 1, ""), table(&order[10..], 1, ""));
    for (flag, file, words) in [
        ("reliability", with("1"), &["line 10, value 1", "twice", "first at line 2"][..]),
        ("reliability", with("nan"), &["line 10, value 1", "nan"]),
        ("reliability", with("2.5"), &["line 10, value 1", "2.5"]),
        ("reliability", with("-3"), &["line 10, value 1", "-3"]),
        ("reliability", with("99"), &["line 10, value 1", "99"]),
        ("reliability", with(""), &["15 positions", "power of two"]),
        ("reliability", "0 0 0 1 0 1 1 1".into(), &["mask", "--frozen"]),
        ("frozen", "0, 1, 2, 4, 2".into(), &["line 1, value 5", "twice"]),
        ("frozen", "0\n0\n1\n2\n".into(), &["line 2, value 1", "twice"]),
        ("frozen", "0 1 2 16".into(), &["line 1, value 4", "--n 32"]),
        ("frozen", "1 1 1 0 1 0 0 0 1 0 0 0 0 0 0".into(), &["15 values", "N is 16"]),
        ("frozen", "1 1 1 0 1 0 0 0 2 0 0 0 0 0 0 0".into(), &["line 1, value 9"]),
        ("frozen", joined(&order, " "), &["ranking", "--reliability"]),
        ("frozen", "Frozen bits\n".into(), &["no positions"]),
        ("frozen", "1 ".repeat(140_000), &["limit of 131072"]),
    ] {
        folder.write("bad.txt", file);
        let arguments = format!("code --n 16 --{flag} bad.txt --export info -o out.txt");
        refuses(&folder, &arguments, &[&["bad.txt"], words].concat());
        assert_eq!(folder.text("out.txt"), "earlier");
    }
}

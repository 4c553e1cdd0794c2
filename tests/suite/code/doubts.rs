//! A set that is unlike a polar code gets a warning whose advice works, and a sound one gets none.

use super::exported;
use super::sources::Subject;
use crate::common::files::{Folder, joined, table};
use crate::common::{refuses, succeeds};

const PLAIN: &str = "--blocks 1 --crc none";

fn reversed(positions: &[u32]) -> Vec<u32> {
    positions.iter().map(|position| position.reverse_bits() >> 26).collect()
}

#[test]
fn another_reading_that_fits_far_better_is_named_with_its_flags() {
    let subject = Subject::new(40);
    let order = exported(&subject.folder, &format!("reliability --n 64 --k 40 {PLAIN}"));
    let from_1 = |positions: &[u32]| joined(positions.iter().map(|position| position + 1), " ");
    let mask = |positions: &[u32]| {
        (0..64).map(|position| u8::from(positions.contains(&position))).collect::<Vec<_>>()
    };
    let (frozen, backwards) = (joined(&subject.frozen, " "), joined(mask(&subject.frozen).iter().rev(), " "));
    for (flag, file, given, advice) in [
        ("frozen", joined(reversed(&subject.frozen), " "), "", "--index-order bit-reversed"),
        ("frozen", from_1(&reversed(&subject.info)), "", "--index-order bit-reversed"),
        ("frozen", joined(mask(&reversed(&subject.frozen)), ","), "", "--index-order bit-reversed"),
        ("k 40 --reliability", joined(reversed(&order), " "), "", "--index-order bit-reversed"),
        (
            "frozen",
            frozen.clone(),
            "--frozen-form info",
            "--frozen-form frozen --index-base 0 --frozen-order ascending",
        ),
        (
            "frozen",
            from_1(&subject.frozen),
            "--frozen-form frozen --index-base 0",
            "--frozen-form frozen --index-base 1 --frozen-order ascending",
        ),
        (
            "frozen",
            backwards.clone(),
            "--frozen-form frozen-mask",
            "--frozen-form frozen-mask --frozen-order descending",
        ),
        (
            "frozen",
            format!("frozen = [{backwards}];"),
            "",
            "--frozen-form frozen-mask --frozen-order descending",
        ),
    ] {
        subject.folder.write("code.src", &file);
        let notes = subject.folder.notes(&format!("code --n 64 {PLAIN} --{flag} code.src {given}"), 0);
        assert!(
            notes.lines().any(|line| line.starts_with("warning: ") && line.contains(advice)),
            "{given}: {notes}"
        );
        assert!(!subject.gives(&file, &format!("--n 64 --{flag} code.src {advice}")).contains("warning"));
    }
    subject.refuses(
        &backwards,
        "--frozen code.src --k 40",
        &["--frozen-form frozen-mask --frozen-order descending"],
    );
    subject.folder.write("code.src", frozen);
    assert!(
        subject
            .folder
            .notes("code --n 64 --frozen code.src --index-order bit-reversed", 0)
            .contains("drop --index-order")
    );
}

#[test]
fn no_core_is_built_on_such_a_set_without_a_word() {
    let subject = Subject::new(40);
    subject.folder.write("set.txt", joined(reversed(&subject.frozen), "\n"));
    for source in ["--n 64 --frozen set.txt --arch is --out first", "--config first/pcm.toml --out second"] {
        assert!(subject.folder.notes(&format!("gen {source}"), 0).contains("look bit-reversed"), "{source}");
    }
    assert!(
        !subject.folder.notes("code --n 64 --frozen set.txt --index-order natural", 0).contains("warning")
    );
}

#[test]
#[ignore = "slow"]
fn no_construction_raises_an_alarm_at_any_length() {
    let folder = Folder::empty();
    for construction in ["ga", "bhattacharyya", "pw", "5g"] {
        for n in (4..=if construction == "5g" { 10 } else { 15 }).map(|stages| 1_usize << stages) {
            let order = exported(
                &folder,
                &format!("reliability --n {n} {PLAIN} --construction {construction} --design-snr 0"),
            );
            folder.write("order.txt", table(&order, 1, ""));
            for k in [n / 8, n / 2, n - n / 8] {
                folder.write("frozen.txt", table(&order[..n - k], 1, ""));
                let files = "--reliability order.txt --frozen frozen.txt";
                let notes = folder.notes(&format!("code --n {n} --k {k} {PLAIN} {files} --export crc"), 0);
                assert!(!notes.contains("warning"), "{construction}, N = {n}, K = {k}: {notes}");
            }
        }
    }
}

#[test]
fn a_table_of_bounds_may_rank_its_best_and_worst_positions_at_random() {
    let folder = Folder::empty();
    let mut order = exported(&folder, "reliability --n 1024");
    order[..100].reverse();
    order[900..].reverse();
    folder.write("order.txt", joined(&order, " "));
    assert!(!folder.notes("code --n 1024 --reliability order.txt", 0).contains("warning"));
    assert!(
        folder
            .notes(&format!("code --n 1024 --k 60 {PLAIN} --reliability order.txt"), 0)
            .contains("its best 60 positions are taken")
    );
}

#[test]
fn a_range_of_ebn0_in_matlabs_order_is_refused_with_both_spellings() {
    let folder = Folder::empty();
    for (range, ours) in [("0:1:4", "0:4:1"), ("1:0.5:3", "1:3:0.5"), ("0:0.25:1", "0:1:0.25")] {
        refuses(
            &folder,
            &format!("sim --n 16 --ebn0 {range}"),
            &["FIRST:STEP:LAST", "FIRST:LAST:STEP", ours],
        );
        succeeds(&folder, &format!("sim --n 16 --ebn0 {ours} --max-frames 10"));
    }
}

//! Editing a folder's `pcm.toml`, and generating again.

use super::{AGAIN, SMALL, contents, says, with_core};
use crate::common::tools::edit;
use crate::common::{refuses, succeeds};

const CHECK: &str = "gen --check --out core";

#[test]
fn comments_order_spelling_and_line_ends_are_kept() {
    let folder = with_core(&format!("{SMALL} --id-bits 2"));
    let stored = folder
        .text("core/pcm.toml")
        .replace("lanes = 16\n", "")
        .replace("id_bits = 2", "id_bits = 2 # a tag");
    let ours = format!(
        "# Agreed with the radio team.\nlanes   = 8 # the bus\n{}",
        stored.replace("out_bytes", "out-bytes")
    );
    let ours = ours.replace('\n', "\r\n");
    folder.write("core/pcm.toml", &ours);
    refuses(&folder, &format!("gen {SMALL} --out core"), &["pcm.toml", "--config core/pcm.toml"]);
    succeeds(&folder, AGAIN);
    assert_eq!(folder.text("core/pcm.toml"), ours);
    assert!(folder.text("core/rtl/pcm_decoder.v").contains("--lanes 8"));

    succeeds(&folder, &format!("{AGAIN} --lanes 4 --out-bytes 2"));
    assert_eq!(
        folder.text("core/pcm.toml"),
        ours.replace("= 8 #", "= 4 #").replace("out-bytes = 4", "out-bytes = 2")
    );
    // Only its comments differ from what gen wrote, so flags alone may replace the options.
    succeeds(&folder, "gen --arch is --n 32 --out core");
    let text = folder.text("core/pcm.toml");
    assert!(text.starts_with("# Agreed with the radio team.\r\nlanes   = 16 # the bus\r\n"), "{text}");
    assert!(text.ends_with("# a tag\r\n") && !text.contains("id_bits"), "{text}");
    succeeds(&folder, CHECK);
}

#[test]
fn modes_keep_their_comments_as_they_come_and_go() {
    let folder = with_core("--arch fast --mode payload=12,coded=26 --mode payload=9,coded=40");
    let commented = folder.text("core/pcm.toml").replacen("[[mode]]", "# Robust.\n[[mode]]", 1);
    folder.write("core/pcm.toml", commented + "\n# New.\n[[mode]]\npayload = 10 # bits\ncoded = 32\n");
    succeeds(&folder, AGAIN);
    let text = folder.text("core/pcm.toml");
    assert!(
        text.contains("# Robust.\n[[mode]]\n") && text.contains("# New.\n[[mode]]\npayload = 10 # bits\n"),
        "{text}"
    );
    assert_eq!(text.matches("info_set").count(), 3);
    succeeds(&folder, CHECK);
    for options in [SMALL, "--arch fast --mode payload=12,coded=26 --mode payload=9,coded=40"] {
        succeeds(&folder, &format!("gen {options} --out core"));
        assert!(folder.text("core/pcm.toml").contains("# Robust."));
        succeeds(&folder, &format!("{CHECK} {options}"));
    }
}

#[test]
fn an_edit_that_contradicts_stored_keys_names_those_whose_removal_mends_it() {
    let (plain, matched) = ("--arch list --list 2 --n 32", "--arch is --payload 27 --coded 46");
    for (options, old, new, keys) in [
        (plain, "k = 18", "k = 20", "info_set, mutual_set"),
        (plain, "\nn = 32", "\nn = 64", "info_set, mutual_set"),
        (plain, "mutual = 3", "mutual = 2", "mutual_set"),
        (plain, "\"ga\"", "\"5g\"", "info_set, mutual_set"),
        (plain, "\"list\"", "\"is\"", "list, metric_bits, pes"),
        (matched, "payload = 27", "payload = 21", "k, mutual, design_snr, info_set, mutual_set"),
        (matched, "coded = 46", "coded = 50", "n, design_snr, matching, info_set, mutual_set, sent"),
    ] {
        let folder = with_core(options);
        edit(&folder.join("core/pcm.toml"), old, new);
        let before = contents(&folder);
        refuses(&folder, AGAIN, &[&format!("remove {keys} from core/pcm.toml")]);
        assert_eq!(contents(&folder), before);
        let text = folder.text("core/pcm.toml");
        let stays = |line: &&str| !keys.split(", ").any(|key| line.starts_with(&format!("{key} =")));
        folder.write("core/pcm.toml", text.split_inclusive('\n').filter(stays).collect::<String>());
        succeeds(&folder, AGAIN);
        assert!(folder.text("core/pcm.toml").contains(new));
        succeeds(&folder, CHECK);
    }
}

#[test]
fn sets_that_still_fit_are_kept_by_force_or_for_another_folder() {
    let folder = with_core(SMALL);
    edit(&folder.join("core/pcm.toml"), "\"ga\"", "\"5g\"");
    says(&folder, "gen --config core/pcm.toml --out other", 0, &["warning: construction was \"ga\""]);
    succeeds(&folder, &format!("{AGAIN} --force"));
    assert_eq!(contents(&folder.join("core/rtl")), contents(&folder.join("other/rtl")));
}

#[test]
fn a_file_without_a_folder_gets_the_same_advice_in_any_command() {
    let folder = with_core(SMALL);
    folder.write("code.toml", folder.text("core/pcm.toml").replace("k = 9", "k = 10"));
    refuses(&folder, "code --config code.toml", &["remove info_set, mutual_set from code.toml"]);
    folder.write("code.toml", folder.text("core/pcm.toml").replace("llr_bits = 7", "llr_bits = 70"));
    assert!(!folder.notes("code --config code.toml", 2).contains("remove"));
}

#[test]
fn a_new_name_takes_the_old_files_away() {
    let folder = with_core(SMALL);
    edit(&folder.join("core/pcm.toml"), "\"pcm\"", "\"rx\"");
    succeeds(&folder, AGAIN);
    assert_eq!(contents(&folder).keys().find(|path| path.contains("pcm_")), None);
}

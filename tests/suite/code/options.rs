//! What the command line shows, and what it refuses.

use serde_json::json;

use super::exported;
use crate::common::files::Folder;
use crate::common::{json, refuses, succeeds};

#[test]
fn the_default_code_is_the_papers() {
    let folder = Folder::empty();
    let table = succeeds(&folder, "code");
    assert!(table.contains("fffffffffffffff8fffffee8fee0c000fffefee0fc808000e880800080000000"));
    assert!(table.contains("ga at Es/N0 -3 dB"));
    let code = json(&folder, "code");
    let mutual = [
        31, 47, 55, 59, 79, 90, 92, 101, 102, 105, 106, 108, 113, 142, 149, 150, 153, 154, 163, 165, 176,
        196, 200, 208,
    ];
    assert_eq!(code["mutual"], json!(mutual));
    assert_eq!(code["crc_positions"], json!((244..256).collect::<Vec<_>>()));
    assert_eq!(["n", "k", "blocks", "payload_bits"].map(|key| &code[key]), [256, 140, 2, 232]);
    assert_eq!(code["rate"], 232.0 / 512.0);
    // The sets are computed, so they move with the design SNR.
    assert_ne!(json(&folder, "code --design-snr -1")["info"], code["info"]);
}

#[test]
fn impossible_options_are_refused_with_the_value_the_rule_and_a_way_out() {
    let folder = Folder::empty();
    for (arguments, words) in [
        ("gen --arch is --n 300", ["300", "power of two", "256 or 512"]),
        ("gen --arch is --n 4096", ["4096", "--arch is decodes", "--n 2048"]),
        ("gen --arch is --k 257", ["257", "256 bits of a block", "--k 256"]),
        ("gen --arch is --mutual 129", ["129", "128 data bits", "--mutual 128"]),
        ("gen --arch is --lanes 0", ["--lanes 0", "power of two", "1, 2, 4"]),
        ("gen --arch is --name 'a;b'", ["a;b", "Verilog identifier", "my_pcm"]),
        ("gen --arch is --blocks 1 --systematic", ["--systematic", "non-systematic", "software"]),
        ("sim --ebn0 nan", ["nan", "number of dB", "try 3"]),
        ("cosim --arch is --ebn0 nan", ["nan", "number of dB", "try 3"]),
        ("channel in -o out --ebn0 1:4:1", ["1:4:1", "one number of dB", "try 3"]),
        ("code --n 65536", ["65536", "16 to 32768", "try 32768"]),
        ("code --n -4", ["-4", "whole number", "such as 16"]),
        ("code --k 99999999999999999999", ["99999999999999999999", "too large", "--help"]),
        ("code --k 12", ["--k 12", "no data bit", "--k 13"]),
        ("code --blocks 9", ["9", "1 to 8", "uses 2"]),
        ("code --blocks 1 --mutual 3", ["3", "second block", "--mutual 0"]),
        ("code --systematic", ["--blocks is 2", "single block", "--blocks 1"]),
        ("code --crc none", ["none", "which of 2 blocks", "--blocks 1"]),
        ("code --crc 8:0xE0", ["0xe0", "term 1", "8:0x07"]),
        ("code --crc-init 0x1000", ["0x1000", "12 bits", "0xfff"]),
        ("code --n 2048 --construction 5g", ["2048", "ends at N = 1024", "pw or ga"]),
        ("code --design-snr nan", ["NaN", "-50 to 50", "leave it out"]),
        ("code --llr-bits 9", ["9", "3 to 8", "default is 5"]),
        ("code --internal-bits 4", ["4", "from 5", "try 6"]),
        ("code --llr-scale 0", ["--llr-scale 0", "1e-9 to 1e9", "default"]),
        ("code --plot bits.png", ["bits.png", "SVG", "bits.svg"]),
        ("decode in -o out --threads 0", ["--threads 0", "1 to 1024", "leave it out"]),
    ] {
        refuses(&folder, arguments, &words);
    }
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn exports_and_the_drawing_show_the_same_code() {
    let folder = Folder::empty();
    let code = json(&folder, "code --plot bits.svg");
    for (export, key) in [("info", "info"), ("mutual", "mutual"), ("crc", "crc_positions")] {
        assert_eq!(json!(exported(&folder, export)), code[key]);
    }
    let drawing = folder.text("bits.svg");
    for entry in ["frozen (116)", "own (104)", "mutual (24)", "CRC (12)"] {
        assert!(drawing.contains(entry), "{entry}");
    }
    assert_eq!(drawing.matches("<circle").count(), 256 + 4);
}

#[test]
fn every_command_has_examples_a_man_page_and_completions() {
    let folder = Folder::empty();
    let help = succeeds(&folder, "--help");
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.contains(&"decode"));

    succeeds(&folder, "man --out pages");
    let scripts = ["bash", "zsh", "fish"].map(|shell| succeeds(&folder, &format!("completions {shell}")));
    for command in commands {
        let example = format!("pcm-rtl {command}");
        let help = succeeds(&folder, &format!("{command} --help"));
        assert!(help.split_once("Examples:").is_some_and(|(_, rest)| rest.contains(&example)), "{command}");
        assert!(folder.text(&format!("pages/pcm-rtl-{command}.1")).contains(".SH EXAMPLES"), "{command}");
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
    }

    let ask = "COMP_WORDS=(pcm-rtl decode --fl); COMP_CWORD=2; \
               $(complete -p pcm-rtl | grep -o '_pcm[^ ]*') pcm-rtl --fl decode; echo ${COMPREPLY[@]}";
    assert_cmd::Command::new("bash")
        .write_stdin(format!("{}\n{ask}", scripts[0]))
        .assert()
        .stdout("--flip-sign\n");
}

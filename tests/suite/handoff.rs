//! The folder that `gen` writes, in the tools that its users have.

use crate::common;

use std::fs;

use common::configurations::of_one_code;
use common::tools::{edit, generated, in_icarus, lint, prints, shell};

#[test]
fn every_decoder_passes_its_testbench_on_narrow_streams() {
    for core in of_one_code() {
        let core = generated(&format!(
            "{core} --n 16 --lanes 2 --out-bytes 1 --k 14 --crc-init 5 --bit-order natural"
        ));
        prints(core.path(), &in_icarus("pcm_decoder"), "PASS");
        lint(core.path(), "-f pcm_decoder.f example/pcm_decoder_example.v").unwrap();
    }
}

#[test]
fn encoders_of_every_shape_pass_their_testbench_and_lint() {
    for options in [
        "",
        "--n 16 --blocks 1 --crc none --lanes 1 --out-bytes 1",
        "--n 16 --mutual 3 --lanes 32",
        "--n 32 --mutual 0 --crc 1:1 --out-bytes 64",
        "--n 32 --blocks 3 --crc-init 0x2a --bit-order natural --lanes 32 --out-bytes 3",
        "--n 64 --blocks 4 --sharing direct --crc crc24c --lanes 128 --out-bytes 2",
        "--n 32 --blocks 6 --sharing direct --lanes 64 --out-bytes 1",
        "--n 32 --blocks 8 --k 32 --lanes 8 --out-bytes 5",
        "--n 512 --k 400 --blocks 1 --crc 32:0x04C11DB7 --crc-init 0xffffffff --lanes 64",
    ] {
        let core = generated(&format!("--arch is --encoder {options}"));
        prints(core.path(), &in_icarus("pcm_encoder"), "PASS");
        lint(core.path(), "-f pcm_encoder.f example/pcm_encoder_example.v").unwrap();
    }
}

#[test]
fn the_default_vectors_reach_every_crc_case() {
    let core = generated("--arch lli");
    let vectors = fs::read_to_string(core.path().join("tb/pcm_decoder_input.hex")).unwrap();
    for case in [
        "every block passes\n",
        "every block passes, and in the end the mutual bits disagree",
        "the first block fails, and passes",
        "the first block fails, and fails again",
        "a later block fails, and passes",
        "a later block fails, and fails again",
        "every block fails",
        "tlast one beat early",
    ] {
        assert!(vectors.contains(case), "no frame in which {case}");
    }
}

#[test]
fn a_flipped_bit_in_any_field_fails_the_testbench() {
    let core = generated("--arch is --n 16 --encoder");
    for top in ["pcm_decoder", "pcm_encoder"] {
        prints(core.path(), &in_icarus(top), "PASS");
        let path = core.path().join(format!("tb/{top}_expected.hex"));
        let good = fs::read_to_string(&path).unwrap();
        let last_line = good.trim_end().rfind('\n').unwrap() + 1;
        for (place, digit) in good.char_indices().skip(last_line) {
            let Some(value) = digit.to_digit(16) else { continue };
            fs::write(&path, format!("{}{:x}{}", &good[..place], value ^ 1, &good[place + 1..])).unwrap();
            assert!(shell(core.path(), "vvp tb.vvp").unwrap_err().contains("is wrong"));
        }
        fs::remove_file(path).unwrap();
        assert!(shell(core.path(), "vvp tb.vvp").unwrap_err().contains("vectors not found"));
    }
}

#[test]
fn a_testbench_that_is_run_from_another_folder_says_so() {
    let core = generated("--arch is --n 16");
    prints(core.path(), &in_icarus("pcm_decoder"), "PASS");
    let printed = shell(&core.path().join("rtl"), "vvp ../tb.vvp").unwrap_err();
    assert!(printed.contains("vectors not found; run from the core's folder"), "{printed}");
    assert!(!printed.contains("unknown") && !printed.contains("readmem"), "{printed}");
}

#[test]
fn each_check_of_the_testbench_catches_its_fault() {
    for (right, wrong, message) in [
        ("out_data  <= in_ready ? in_data : spare;", "", "unknown"),
        ("!out_valid || out_ready", "1'b1", "stalled beat changed"),
        ("out_valid <= offered", "out_valid <= 1'b0", "hangs"),
        ("in_ready ? in_data : spare", "in_data", "is wrong"),
    ] {
        let core = generated("--arch is --n 32 --encoder");
        edit(&core.path().join("rtl/pcm_stream_register.v"), right, wrong);
        let printed = shell(core.path(), &in_icarus("pcm_encoder")).unwrap_err();
        assert!(printed.contains(message), "{right} as {wrong}: {printed}");
    }
}

#[test]
fn the_vivado_script_runs_against_stand_ins() {
    let folder = tempfile::tempdir().unwrap();
    common::succeeds(folder.path(), "gen --arch is --n 16 --encoder --out 'my [core] $x'");
    fs::write(folder.path().join("vivado.tcl"), include_str!("../data/vivado_stand_ins.tcl")).unwrap();
    for top in ["pcm_decoder", "pcm_encoder"] {
        let vivado = |slack: &str| format!("tclsh vivado.tcl {slack} 'my [core] $x/syn/{top}_vivado.tcl'");
        let printed = prints(folder.path(), &vivado("0.5"), "xc7z020clg484-1 out_of_context");
        let steps =
            ["create_clock", "synth_design", "opt_design", "place_design", "route_design", "report_timing"];
        assert!(steps.map(|step| printed.find(step).unwrap()).is_sorted(), "{printed}");
        prints(folder.path(), &(vivado("0.5") + " xc7a35tcpg236-1 'my reports'"), "xc7a35tcpg236-1");
        assert!(folder.path().join("my reports/timing.txt").is_file());
        assert!(shell(folder.path(), &vivado("-0.5")).unwrap_err().contains("slack -0.5 ns"));
    }
}

#[test]
fn cores_share_a_design_and_leave_the_default_net_type_alone() {
    let folder = tempfile::tempdir().unwrap();
    let mut sources = Vec::new();
    let mut design = String::from("`timescale 1ns / 1ps\nmodule user;\n  assign implicit_net = 1'b1;\n");
    for (index, core) in of_one_code().iter().flat_map(|core| [core, core]).enumerate() {
        let (name, n) = (format!("core{index}"), 16 << (index % 2));
        common::succeeds(folder.path(), &format!("gen {core} --n {n} --encoder --name {name} --out {name}"));
        design += &format!("  {name}_decoder u_decoder{index} ();\n  {name}_encoder u_encoder{index} ();\n");
        for part in ["rtl", "example", "tb"] {
            let files =
                fs::read_dir(folder.path().join(&name).join(part)).unwrap().map(|file| file.unwrap().path());
            sources.extend(files.filter(|path| path.extension().is_some_and(|extension| extension == "v")));
        }
    }
    for source in &sources {
        let text = fs::read_to_string(source).unwrap();
        assert!(
            text.ends_with("`default_nettype wire\n`resetall\n") && !text.contains("pcm_"),
            "{}",
            source.display()
        );
    }
    fs::write(folder.path().join("user.v"), design + "endmodule\n").unwrap();
    prints(folder.path(), "iverilog -g2005 -o user.vvp -s user core*/rtl/*.v user.v", "");
    // Within one file, Yosys 0.23 ignores `resetall.
    prints(folder.path(), "cat core0/example/*.v user.v > all.v && yosys -q -p 'read_verilog all.v'", "");
}

#[test]
fn the_datasheets_command_gives_the_same_bytes() {
    for configuration in common::configurations::all() {
        let first = generated(&configuration.small());
        let datasheet = fs::read_to_string(first.path().join("datasheet.md")).unwrap();
        let command = datasheet.lines().find_map(|line| line.strip_prefix("pcm-rtl gen ")).unwrap();
        let stored = first.path().join("pcm.toml");
        let second =
            generated(&command.trim_end_matches(" --out .").replace("pcm.toml", stored.to_str().unwrap()));
        prints(first.path(), &format!("diff -r . '{}'", second.path().display()), "");
    }
}

#[test]
fn the_datasheets_command_for_error_rates_simulates_that_core() {
    for configuration in common::configurations::all() {
        let core = generated(&configuration.small());
        let datasheet = fs::read_to_string(core.path().join("datasheet.md")).unwrap();
        let command = datasheet.split('`').find_map(|code| code.strip_prefix("pcm-rtl sim ")).unwrap();
        let sim = |flags: &str| {
            common::pcm_rtl(core.path(), &format!("sim {flags} --ebn0 1 --max-frames 1 --json"))
                .output()
                .unwrap()
        };
        let decoder = &serde_json::from_slice::<serde_json::Value>(&sim(command).stdout).unwrap()["decoder"];
        let list = common::configurations::value_of(&configuration.options, "--list");
        assert!(
            decoder["arithmetic"] == "fixed"
                && list.is_none_or(|list| decoder["list"] == list.parse::<u64>().unwrap()),
            "{decoder}"
        );

        let arch = format!("--arch {}", configuration.arch());
        let notes = String::from_utf8(sim(&command.replace(&arch, "")).stderr).unwrap();
        assert!(notes.contains(&format!("add {arch}")), "{notes}");
    }
}

//! `cosim --rtl` and `synth --rtl` must check the design that the folder's own scripts would build.

use crate::common;

use std::fs;
use std::path::Path;

use common::tools::{edit, generated};
use common::{pcm_rtl, refuses};

const CORE: &str = "--arch is --n 16";
const RUN: &str = "cosim --rtl . --ebn0 3 --frames 5 --simulator icarus";
const SCRIPTS: [&str; 4] =
    ["syn/pcm_decoder_vivado.tcl", "syn/pcm_decoder_xc7.ys", "syn/pcm_decoder_ecp5.ys", "pcm_decoder.core"];
const EMPTY_PE: &str = "module pcm_pe;\nendmodule\n";

fn append(folder: &Path, file: &str, text: &str) {
    let before = fs::read_to_string(folder.join(file)).unwrap_or_default();
    fs::write(folder.join(file), before + text).unwrap();
}

fn both_refuse(folder: &Path, words: &[&str]) {
    refuses(folder, "cosim --rtl . --frames 5", words);
    refuses(folder, "synth --rtl .", words);
}

/// What a run that must pass prints on standard error, apart from which files are edited or missing.
fn warnings(folder: &Path) -> String {
    let printed =
        String::from_utf8(pcm_rtl(folder, RUN).assert().success().get_output().stderr.clone()).unwrap();
    printed.split_inclusive('\n').filter(|line| !line.contains(" in .: ")).collect()
}

#[test]
fn a_module_that_is_defined_twice_is_refused() {
    for (file, text, place) in [
        ("second.v", EMPTY_PE, "second.v, line 1"),
        (
            "second.v",
            "`ifdef SYNTHESIS\nmacromodule /* ! */\n\\pcm_pe ; endmodule\n`endif\n",
            "second.v, line 3",
        ),
        ("rtl/pcm_pe.v", "", "and in rtl/pcm_pe.v"),
    ] {
        let core = generated(CORE);
        append(core.path(), file, text);
        append(core.path(), "pcm_decoder.f", &format!("{file}\n"));
        both_refuse(core.path(), &["module pcm_pe twice", "in rtl/pcm_pe.v, line", place]);
    }
    let core = generated(CORE);
    append(core.path(), "rtl/pcm_decoder.v", EMPTY_PE);
    both_refuse(core.path(), &["module pcm_pe twice", "rtl/pcm_decoder.v"]);
}

#[test]
fn a_second_definition_behind_a_macro_is_refused_by_the_simulators() {
    let core = generated(CORE);
    append(core.path(), "rtl/pcm_decoder.v", "`define NAME pcm_pe\nmodule `NAME; endmodule\n");
    refuses(core.path(), "cosim --rtl . --frames 5", &["MODDUP", "pcm_pe"]);
    refuses(core.path(), RUN, &["pcm_pe"]);
}

#[test]
fn a_list_that_leads_past_a_broken_file_is_refused_while_any_script_reads_that_file() {
    let core = generated(CORE);
    let folder = core.path();
    fs::copy(folder.join("rtl/pcm_pe.v"), folder.join("sound.v")).unwrap();
    edit(&folder.join("pcm_decoder.f"), "rtl/pcm_pe.v", "sound.v");
    assert_eq!(warnings(folder), "", "the copy is the same as yet");
    fs::write(folder.join("rtl/pcm_pe.v"), EMPTY_PE).unwrap();
    for script in SCRIPTS {
        both_refuse(folder, &["pcm_decoder.f", "sound.v", script, "rtl/pcm_pe.v"]);
        edit(&folder.join(script), "rtl/pcm_pe.v", "sound.v");
    }
    assert_eq!(warnings(folder), "");
}

#[test]
fn a_script_that_reads_another_definition_is_refused_however_it_names_the_file() {
    let [vivado, yosys, _, fusesoc] = SCRIPTS;
    for (script, old, new) in [
        (vivado, "rtl/pcm_pe.v", "rtl/pcm_pe.v {my rtl/pe.v}"),
        (vivado, "read_xdc", "read_verilog ${root}/more/pe.txt; read_xdc"),
        (yosys, "hierarchy", "read_verilog -overwrite \"my rtl/pe.v\"\nhierarchy"),
        (yosys, "hierarchy", "read_verilog -overwrite more/*.v # patches\nhierarchy"),
        (fusesoc, "- rtl/pcm_pe.v", "- my rtl/pe.v: {file_type: verilogSource}"),
        (fusesoc, "  tb:", "  more:\n    files: [more/pe.v]\n  tb:"),
        ("pcm_encoder.f", "rtl/", "more/pe.v\nrtl/"),
    ] {
        let core = generated(&format!("{CORE} --encoder"));
        for file in ["my rtl/pe.v", "more/pe.v", "more/pe.txt"].map(|file| core.path().join(file)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, EMPTY_PE).unwrap();
        }
        edit(&core.path().join(script), old, new);
        both_refuse(core.path(), &["pcm_decoder.f", "rtl/pcm_pe.v", script, "/pe."]);
    }
}

#[test]
fn a_difference_that_replaces_no_module_is_a_warning_that_names_both_lists() {
    let core = generated(CORE);
    let (folder, [vivado, yosys, ecp5, fusesoc]) = (core.path(), SCRIPTS);
    append(folder, "monitor.v", "module monitor;\n`ifndef SYNTHESIS\n`endif\nendmodule\n");
    append(folder, "pcm_decoder.f", "monitor.v\n");
    edit(&folder.join(vivado), "rtl/pcm_pe.v", "rtl/pcm_pe.v gone.v\n  # monitor.v");
    edit(&folder.join(yosys), "rtl/pcm_pe.v", "rtl/pcm_pe.v monitor.v");
    fs::remove_file(folder.join(ecp5)).unwrap();
    let printed = warnings(folder);
    for words in [
        &format!(
            "pcm_decoder.f and ./{vivado} disagree: only the list names monitor.v, and only the script names gone.v"
        ),
        &format!("pcm_decoder.f and ./{fusesoc} disagree: only the list names monitor.v."),
        "monitor.v, line 2: because of SYNTHESIS",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
    assert_eq!(printed.lines().count(), 3, "{printed}");
}

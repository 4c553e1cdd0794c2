//! `.f` lists with comments, macros, include folders and libraries.

use super::{IN_ICARUS, SMALL, failed, says, with_core};
use crate::common::files::{Folder, encodings};
use crate::common::tools::{edit, in_icarus, prints};
use crate::common::{pcm_rtl, refuses};

/// A core that is right only if its list is read in full. `CORE` must name its folder.
fn with_full_list() -> Folder {
    let folder = with_core(SMALL);
    prints(&folder.join("core"), "mkdir headers lists library && mv rtl/pcm_schedule.v library", "");
    let output = folder.join("core/rtl/pcm_payload_output.v");
    edit(&output, "module", "`include \"flip.vh\" // `include \"absent.vh\"\nmodule");
    edit(&output, "<= payload;", "<= payload ^ `FLIP ^ `SEVEN ^ `FOUR;");
    folder.write("core/headers/flip.vh", "`include \"three.vh\"\n`define FLIP `THREE\n");
    folder.write("core/headers/three.vh", "`ifdef MINE\n`define THREE 2'd3\n`endif\n");
    folder.write("core/lists/more.f", "+define+FOUR=4\n");
    let sources = folder.text("core/pcm_decoder.f").replace("rtl/pcm_schedule.v\n", "");
    let sources = sources
        .replace("rtl/pcm_pe.v", "${CORE}/rtl/pcm_pe.v // the PE")
        .replace("rtl/pcm_decoder.v", "$(CORE)/rtl/pcm_decoder.v");
    let options = "// A note\n# another\n/* and\nthis */\n+incdir+headers\n+define+MINE\n+define+SEVEN=7\n-f lists/more.f\n-y library\n";
    folder.write("core/pcm_decoder.f", format!("{options}{sources}"));
    folder
}

fn status(folder: &Folder, arguments: &str) -> Option<i32> {
    pcm_rtl(folder, arguments).env("CORE", folder.join("core")).output().unwrap().status.code()
}

#[test]
fn a_list_is_read_as_icarus_and_verilator_read_it() {
    let folder = with_full_list();
    let simulators = format!(
        "export CORE=$PWD; verilator --lint-only -Wno-fatal -f pcm_decoder.f && {}",
        in_icarus("pcm_decoder")
    );
    prints(&folder.join("core"), &simulators, "PASS");
    for (name, saved) in encodings(&folder.text("core/pcm_decoder.f")) {
        folder.write("core/pcm_decoder.f", saved);
        assert_eq!(status(&folder, IN_ICARUS), Some(0), "{name}");
    }
    refuses(&folder, IN_ICARUS, &["pcm_decoder.f, line", "no variable \"CORE\""]);
}

#[test]
#[ignore = "slow"]
fn every_tool_gets_the_headers_and_macros_and_no_cache_hides_a_change() {
    let (folder, run) = (with_full_list(), "cosim --rtl core --frames 4 --no-waveform --no-locate");
    assert_eq!([run, "synth --rtl core"].map(|command| status(&folder, command)), [Some(0); 2]);
    edit(&folder.join("core/headers/three.vh"), "2'd3", "2'd2");
    assert_eq!(status(&folder, run), Some(1));
}

#[test]
fn a_header_counts_as_edited_and_a_macro_that_a_script_lacks_is_named() {
    let folder = with_core(SMALL);
    let list = folder.text("core/pcm_decoder.f").replace('\n', " ");
    folder.write("core/pcm_decoder.f", "-F sub/sources.f -Wall -DBROKEN +incdir+a+.\n");
    prints(&folder, "mkdir core/sub", "");
    folder.write("core/sub/sources.f", list.replace("rtl/", "../rtl/"));
    folder.write("core/how.vh", "`ifdef BROKEN\n~\n`endif\n");
    says(&folder, IN_ICARUS, 0, &["only the list names +define+BROKEN"]);
    folder.write("core/sub/sources.f", "");
    folder.write("core/pcm_decoder.f", format!("-DBROKEN {list}"));
    edit(&folder.join("core/rtl/pcm_payload_output.v"), "<= payload;", "<=\n`include \"how.vh\"\npayload;");
    let edited = serde_json::json!(["how.vh", "pcm_decoder.f", "rtl/pcm_payload_output.v"]);
    assert_eq!(failed(&folder, IN_ICARUS)["edited"], edited);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_its_line() {
    let folder = with_core(SMALL);
    let list = folder.text("core/pcm_decoder.f");
    for (first, words) in [
        ("-GWIDTH=3", "line 1: pcm-rtl cannot honour \"-GWIDTH=3\""),
        ("\nabsent.v", "line 2: \"absent.v\" is not a file"),
        ("-f absent.f", "absent.f"),
        ("-f pcm_decoder.f", "names itself"),
    ] {
        folder.write("core/pcm_decoder.f", format!("{first}\n{list}"));
        refuses(&folder, IN_ICARUS, &[words]);
    }
    folder.write("core/pcm_decoder.f", list + "-y");
    refuses(&folder, IN_ICARUS, &["-y lacks its value"]);
}

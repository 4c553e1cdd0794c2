//! Packet IDs. Named configurations and the sweeps take them through every core.

use crate::common::files::Folder;
use crate::common::tools::{edit, generated, in_icarus, shell};
use crate::common::{pcm_rtl, refuses};

#[test]
fn an_id_has_1_to_32_bits() {
    for bits in [0, 33] {
        refuses(
            &Folder::empty(),
            &format!("gen --arch is --id-bits {bits} --out ."),
            &["--id-bits", "1 to 32"],
        );
    }
}

#[test]
fn cosim_and_the_testbench_notice_the_id_of_a_later_beat_and_a_queue_that_is_too_short() {
    for (file, right, wrong) in [
        (
            "frame_ids",
            "(is_first),\n    .write_address(newest)",
            "(in_taken),\n    .write_address(is_first ? newest : newest - 1'b1)",
        ),
        ("decoder", ".PLACES(16)", ".PLACES(2)"),
    ] {
        let core = generated("--arch is --n 16 --k 12 --id-bits 9");
        edit(&core.path().join(format!("rtl/pcm_{file}.v")), right, wrong);
        let run =
            "cosim --rtl . --regress --scenario long-stalls --simulator icarus --no-waveform --no-locate";
        let report = pcm_rtl(core.path(), run).assert().code(1).get_output().stdout.clone();
        assert!(String::from_utf8_lossy(&report).contains("m_axis_tid"), "{file}");
        assert!(shell(core.path(), &in_icarus("pcm_decoder")).unwrap_err().contains("FAIL"), "{file}");
    }
}

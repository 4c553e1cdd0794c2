//! Code files that are source code, workspaces, headers with a ranking, or scores.

use super::exported;
use super::matlab::Matlab;
use crate::common::files::{Folder, joined, npy, table};
use crate::common::{refuses, succeeds};

const PLAIN: &str = "--blocks 1 --crc none";

/// A code of 64 positions.
pub struct Subject {
    pub folder: Folder,
    pub k: usize,
    pub info: Vec<u32>,
    pub frozen: Vec<u32>,
    /// Bit i is set if position i is frozen.
    pub mask: u64,
}

impl Subject {
    pub fn new(k: usize) -> Self {
        let folder = Folder::empty();
        let [info, frozen] =
            ["info", "frozen"].map(|set| exported(&folder, &format!("{set} --n 64 --k {k} {PLAIN}")));
        Self { mask: frozen.iter().map(|position| 1 << position).sum(), folder, k, info, frozen }
    }

    /// Checks that the flags, with `code.src` holding `file`, give the code. Returns what was said.
    pub fn gives(&self, file: impl AsRef<[u8]>, flags: &str) -> String {
        self.folder.write("code.src", &file);
        let notes = self.folder.notes(&format!("code {PLAIN} {flags} --export info -o info.txt"), 0);
        let shown = String::from_utf8_lossy(file.as_ref());
        assert!(self.folder.text("info.txt") == table(&self.info, 1, ""), "{flags} on {shown}\n{notes}");
        notes
    }

    pub fn reads(&self, file: impl AsRef<[u8]>, flags: &str) {
        let notes = self.gives(file, &format!("--frozen code.src {flags}"));
        assert!(!notes.contains("warning"), "{notes}");
    }

    pub fn ranks(&self, file: impl AsRef<[u8]>, flags: &str) {
        let notes = self.gives(file, &format!("--k {} --reliability code.src {flags}", self.k));
        assert!(!notes.contains("warning"), "{notes}");
    }

    pub fn refuses(&self, file: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
        self.folder.write("code.src", file);
        refuses(&self.folder, &format!("code {PLAIN} {flags}"), &[&["code.src"], words].concat());
    }
}

#[test]
fn a_named_mask_is_read_from_either_end_in_any_language() {
    for subject in [Subject::new(40), Subject::new(19)] {
        for (name, mask) in [("FROZEN", subject.mask), ("INFO_MASK", !subject.mask)] {
            for mask in [mask, mask.reverse_bits()] {
                let (high, low) = (mask >> 32, mask as u32);
                for file in [
                    format!("localparam N = 64; // length\nlocalparam [N-1:0] {name} = 64'h{mask:016x};\n"),
                    format!("`define {name} 64'b{high:032b}_{low:032b}\n"),
                    format!("polar #(.N(64), .{name}(64'h{mask:X})) u_polar ();\n"),
                    format!("parameter {name} = {{32'h{high:x},\n 32'h{low:x}}};\n"),
                    format!(
                        "-- mask\nconstant {name} : std_logic_vector(63 downto 0) :=\n  x\"{mask:016X}\";\n"
                    ),
                    format!(
                        "constant {name} : std_logic_vector(0 to 63) := \"{high:032b}\" &\n \"{low:032b}\";\n"
                    ),
                    format!("#define {name} 0x{mask:016x}ULL\n"),
                    format!("{{\"{name}\": \"{mask:016x}\"}}"),
                ] {
                    subject.reads(file, "");
                }
            }
            let bytes = joined(mask.to_le_bytes().map(|byte| format!("{byte:#x}")), ", ");
            subject.reads(format!("static const uint8_t {name}[8] = {{ {bytes} }};\n"), "--n 64");
            subject.reads(
                format!(
                    "const uint32_t {name}[] = {{\n  {:#010x}u,\n  {:#010x}u,\n}};\n",
                    mask as u32,
                    mask >> 32
                ),
                "",
            );
        }
    }
}

#[test]
fn bare_digits_have_two_readings_and_each_way_to_choose_works() {
    for subject in [Subject::new(40), Subject::new(19)] {
        let (k, mask) = (subject.k, subject.mask);
        for (file, flags) in [
            (format!("{mask:064b}\n"), "--frozen-form frozen-mask --frozen-order descending"),
            (format!("{:064b}\n", !mask), "--frozen-form info-mask --frozen-order descending"),
            (format!("{:064b}\n", mask.reverse_bits()), "--frozen-form frozen-mask --frozen-order ascending"),
            (format!("{mask:016x}\n"), "--frozen-form frozen-mask --frozen-order descending"),
            (format!("MASK = 0x{:016x}\n", !mask), "--frozen-form info-mask --frozen-order descending"),
        ] {
            let both = [format!("K = {k} "), format!("K = {} ", 64 - k)];
            subject.refuses(&file, "--frozen code.src", &[&both[0], &both[1], flags]);
            for flags in [flags, &format!("--k {k}"), &flags[..flags.find(" --").unwrap()]] {
                subject.reads(&file, flags);
            }
        }
        let printed = succeeds(&subject.folder, &format!("code --n 64 --k {k} {PLAIN}"));
        subject.reads(printed.lines().find(|line| line.starts_with("Info mask")).unwrap(), "");
    }
}

#[test]
fn lists_are_read_from_scripts_and_json() {
    let subject = Subject::new(40);
    let (list, info) = (joined(&subject.frozen, ", "), joined(&subject.info, ", "));
    let run = subject.frozen.iter().zip(0..).take_while(|&(&position, due)| position == due).count();
    let rest_from_1 = joined(subject.frozen[run..].iter().map(|position| position + 1), " ");
    let flags = joined((0..64).map(|position| subject.frozen.contains(&position)), ", ");
    for file in [
        format!("frozen = [1:{run} ...\n {rest_from_1}];\n"),
        format!(
            "N = 64; snr = [1 2 3];\nfrozen = int32([1:2:{run}, 2:2:{run}, {rest_from_1}])' - 1; % from 0\n"
        ),
        format!("frozen: 1-{run}\n{rest_from_1}\n"),
        format!("1:{run} {rest_from_1}\n"),
        format!("#include <vector>\nstd::vector<int> frozen = {{0, 1,\n{}}};\n", &list[6..]),
        format!("constexpr std::array<uint16_t, 24> kFrozen{{{{ {list} }}}}; /* K = 40 */\n"),
        format!("const std::vector<bool> frozen_bits = {{{flags}}};\nconst int crc[] = {{1, 0, 1, 1}};\n"),
        format!(
            "const uint8_t frozen[] = {{{}}};\n",
            joined(subject.frozen.iter().map(|at| format!("{at:#04x}")), ", ")
        ),
        format!("frozen:\n  - {}\n", list.replace(", ", "\n  - ")),
        format!("import numpy as np\nfrozen = np.array([{list}], dtype=np.int32)\n"),
        format!("{{\"N\": 64, \"K\": 40, \"frozen\": [{list}], \"info\": [{info}], \"method\": \"ga\"}}"),
        format!(
            "{{\n \"code\": {{\n  \"set\": [\n{}\n  ],\n  \"rate\": 0.625\n }}\n}}",
            list.replace(' ', "\n")
        ),
        format!("localparam int FROZEN [24] = '{{{list}}};\n"),
        format!("constant FROZEN : integer_vector := ({list});\n"),
    ] {
        subject.reads(file, "--n 64");
    }
    subject.reads(format!("{{\"N\": 64, \"frozen\": [{list}]}}"), "");
    subject.reads(succeeds(&subject.folder, &format!("code --n 64 --k 40 {PLAIN} --json")), "");

    let high_rate = Subject::new(58);
    high_rate.reads(
        format!(
            "uint8_t frozen[] = {{{}}};",
            joined(high_rate.mask.to_le_bytes().map(|byte| format!("{byte:#x}")), ", ").replace("0x0,", "0,")
        ),
        "--n 64",
    );

    let two = format!("a = [{list}];\nb = [0 1 2];\n");
    subject.refuses(&two, "--n 64 --frozen code.src", &["a, b", "--variable a"]);
    subject.reads(&two, "--n 64 --variable a");
}

#[test]
fn no_part_of_a_list_is_left_out_in_silence() {
    let subject = Subject::new(40);
    for count in 1..6 {
        let (first, rest) = subject.frozen.split_at(count);
        for label in ["frozen: ", "frozen = ", "Frozen bits = "] {
            subject.reads(format!("{label}{}\n{}", joined(first, " "), table(rest, 5, " ")), "--n 64");
        }
    }
    let list = joined(&subject.frozen, " ");
    for title in ["Polar code 64 40", "N = 64", "Table 1", "Made 2024-01-05 12:30", "Code: (64, 40)"] {
        subject.reads(format!("{title}\n{list}\n"), "--n 64");
    }
    subject.reads(format!("rates: 1 2 3\narray([{}])\n", joined(&subject.frozen, ", ")), "--n 64");
    subject
        .folder
        .write("padded.mem", joined(subject.frozen.iter().map(|position| format!("{position:02}")), "\n"));
    assert_eq!(exported(&subject.folder, &format!("info --n 64 {PLAIN} --frozen padded.mem")), subject.info);
    for file in [
        "frozen = [0:6 K 9];",
        "frozen = [0 1 2];\nfrozen = [frozen 4];",
        "frozen = [0 1 2];\nfrozen(4) = 4;",
        "frozen = [0, 1, 2]\nfrozen.append(4)",
        "frozen = [0, 1, 2] + [4]",
        "frozen = [0 1 2 8-4];",
        "frozen = setdiff(0:63, [61 62 63]);",
        "localparam FROZEN = ~64'hfffffffffffffee8;",
    ] {
        subject.refuses(file, "--n 64 --frozen code.src", &["write out its values"]);
    }
}

#[test]
fn a_workspace_gives_its_list_and_its_length() {
    let (subject, matlab) = (Subject::new(40), Matlab { compressed: true, big_endian: false });
    let from_1: Vec<f64> = subject.frozen.iter().map(|&position| f64::from(position + 1)).collect();
    let scalar = |name, value| matlab.doubles(name, &[1, 1], &[value]);
    subject.reads(
        matlab.file(&[scalar("N", 64.0), matlab.doubles("F", &[24, 1], &from_1), scalar("K", 40.0)]),
        "",
    );
    let octave = format!(
        "# name: N\n# type: scalar\n64\n\n\n# name: f\n# type: matrix\n# rows: 1\n# columns: 24\n {}\n",
        joined(&from_1, " ")
    );
    subject.reads(&octave, "");
    assert!(subject.folder.notes("code --n 128 --frozen code.src", 0).contains("says that N is 64"));
    for extension in ["mat", "npz", "m", "py", "json", "hex"] {
        for set in ["frozen", "info --export-base 1", "info-mask"] {
            succeeds(
                &subject.folder,
                &format!("code --n 64 --k 40 {PLAIN} --export {set} -o set.{extension}"),
            );
            assert_eq!(
                exported(&subject.folder, &format!("info --n 64 {PLAIN} --frozen set.{extension}")),
                subject.info,
                "{set} {extension}"
            );
        }
    }
}

#[test]
fn a_ranking_is_found_below_any_header() {
    let subject = Subject::new(40);
    let mut order = exported(&subject.folder, &format!("reliability --n 64 --k 40 {PLAIN}"));
    order.reverse();
    for header in
        ["64\n0\n0\n", "64\nunkn\n0.500\n", "awgn\n0.5\n", "64 awgn 0.5\n", "64\nBEC\n", "64\n40\n", "0\n"]
    {
        for width in [1, 64] {
            subject.ranks(format!("{header}{}", table(&order, width, "    ")), "--n 64");
        }
    }
}

#[test]
fn scores_rank_the_positions_whichever_way_they_run() {
    let mut subject = Subject::new(40);
    subject.info = exported(
        &subject.folder,
        &format!("info --n 64 --k 40 {PLAIN} --construction bhattacharyya --design-snr 0"),
    );
    let z =
        (0..6).fold(vec![(-1.0_f64).exp()], |z, _| z.iter().flat_map(|z| [2.0 * z - z * z, z * z]).collect());
    let each =
        |text: fn(usize, f64) -> String| joined(z.iter().enumerate().map(|(at, &z)| text(at, z)), "\n");
    for file in [
        each(|_, z| format!("{z:.18e}")),
        each(|_, z| format!("{:.4}", 1.0 - z)),
        each(|_, z| z.ln().to_string()),
        each(|_, z| (1e6 * z).round().to_string()),
        each(|at, z| format!("{at},{z}")),
        format!("bit,Z,capacity\n{}", each(|at, z| format!("{at},{z},{}", 1.0 - z))),
    ] {
        subject.ranks(file, "--n 64 --column Z");
    }
    subject.ranks(npy("<f8", false, &[64], &z.iter().flat_map(|z| z.to_le_bytes()).collect::<Vec<_>>()), "");
    subject.refuses(each(|at, _| (at as f64).sin().to_string()), "--reliability code.src", &["nor scores"]);
    subject.refuses(each(|at, _| format!("{at}.5")), "--reliability code.src", &["sorted"]);
    subject.refuses(each(|_, z| z.to_string()), "--frozen code.src", &["--reliability"]);
}

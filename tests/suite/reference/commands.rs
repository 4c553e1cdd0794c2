//! The commands against vectors and files from Sionna, AFF3CT and a separate implementation.

use crate::common;

use common::files::{Folder, joined};
use common::{json, pcm_rtl, reference, reference_rows, succeeds};

const SIZES: [(usize, usize); 2] = [(32, 16), (256, 140)];
const PLAIN: &str = "--blocks 1 --crc none --bit-order natural";

/// Some of the words of each row, as a text file.
fn lines(rows: &[Vec<String>], words: impl Fn(&[String]) -> String) -> String {
    rows.iter().map(|row| words(row) + "\n").collect()
}

fn quoted(path: &str) -> String {
    shlex::try_quote(reference(path).to_str().unwrap()).unwrap().into_owned()
}

/// Every way to name the vectors' code.
fn codes(n: usize, k: usize) -> Vec<String> {
    let ranked = ["nr_sequence.txt", "sionna_polar_5G.csv", "aff3ct_5G_N_1024.pc"]
        .map(|name| format!("--k {k} --reliability {}", quoted(&format!("files/{name}"))));
    let listed = format!("--frozen {}", quoted(&format!("vectors/info_set_n{n}_k{k}.txt")));
    let ways = ranked.into_iter().chain([listed, format!("--k {k} --construction 5g")]);
    ways.map(|way| format!("--n {n} {PLAIN} {way}")).collect()
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn encode_gives_the_codewords() {
    let folder = Folder::empty();
    for (n, k) in SIZES {
        let info = reference_rows(&format!("info_set_n{n}_k{k}.txt")).remove(0);
        let rows = reference_rows(&format!("encode_n{n}_k{k}.txt"));
        let payload = |row: &[String]| joined(info.iter().map(|at| &row[at.parse::<usize>().unwrap()]), " ");
        folder.write("payload.txt", lines(&rows, payload));
        for code in codes(n, k) {
            succeeds(&folder, &format!("encode payload.txt -o coded.txt {code}"));
            assert_eq!(folder.text("coded.txt"), lines(&rows, |row| row[n..].join(" ")), "{code}");
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn decode_gives_the_decisions() {
    let folder = Folder::empty();
    for (n, k) in SIZES {
        for (name, kernel) in [("minsum", "min-sum"), ("boxplus", "exact")] {
            let rows = reference_rows(&format!("sc_{name}_n{n}_k{k}.txt"));
            folder.write("llrs.txt", lines(&rows, |row| row[..n].join(" ")));
            for code in codes(n, k) {
                succeeds(&folder, &format!("decode llrs.txt -o bits.txt --kernel {kernel} {code}"));
                assert_eq!(
                    folder.text("bits.txt"),
                    lines(&rows, |row| row[n..n + k].join(" ")),
                    "{name} {code}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_worked_pcm_frames_match() {
    let (folder, rows) = (Folder::empty(), reference_rows("pcm_frames.txt"));
    let column = |index: usize| lines(&rows, |row| joined(row[index].chars(), " "));
    folder.write("payload.txt", lines(&rows, |row| row[0].clone()));
    succeeds(&folder, "encode payload.txt -o coded.txt");
    assert_eq!(folder.text("coded.txt"), column(1));

    folder.write("llrs.txt", lines(&rows, |row| row[4..].join(" ")));
    pcm_rtl(&folder, "decode llrs.txt -o bits.txt --status status.csv --arch lli --llr-scale 1")
        .assert()
        .code(1);
    assert_eq!(folder.text("bits.txt"), column(2));
    let table = folder.text("status.csv");
    assert!(
        table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()).eq(rows.iter().map(|row| &row[3]))
    );
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn sionnas_arrays_are_used_as_they_are() {
    let folder = Folder::empty();
    let [mask, llrs, decided] =
        ["Avec", "Lch", "uhat"].map(|name| quoted(&format!("files/sionna_P_256_128_{name}.npy")));
    // Encoding is one to one, so equal codewords mean equal decisions.
    let codewords = |bits: &str| {
        succeeds(&folder, &format!("encode {bits} -o - --out-format text --frozen {mask} {PLAIN}"))
    };
    let theirs = codewords(&decided);
    for (kernel, equal) in [("exact", 10), ("min-sum", 7)] {
        succeeds(&folder, &format!("decode {llrs} -o ours.npy --frozen {mask} --kernel {kernel} {PLAIN}"));
        assert_eq!(codewords("ours.npy").lines().zip(theirs.lines()).filter(|(a, b)| a == b).count(), equal);
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn aff3cts_ranking_gives_its_first_positions() {
    let name = "files/aff3ct_TV_N256_awgn_s0.708.pc";
    let text = std::fs::read_to_string(reference(name)).unwrap();
    let mut best: Vec<u64> =
        text.split_whitespace().skip(3).take(140).map(|word| word.parse().unwrap()).collect();
    best.sort_unstable();
    assert_eq!(
        json(&Folder::empty(), &format!("code --reliability {}", quoted(name)))["info"],
        serde_json::json!(best)
    );
}

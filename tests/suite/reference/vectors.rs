//! The golden model against vectors from Sionna, AFF3CT, crccheck and a separate implementation.

use crate::common;

use common::reference_rows;
use pcm_rtl::{
    Algorithm, BitOrder, Code, CodeOptions, Construction, Decoder, DecoderSettings, FixedPoint, Kernel,
    Numbers, Strategy,
};

const SIZES: [(usize, usize); 2] = [(32, 16), (256, 140)];

fn bits(words: &[String]) -> Vec<bool> {
    words.concat().chars().map(|digit| digit == '1').collect()
}

fn numbers<T: std::str::FromStr<Err: std::fmt::Debug>>(words: &[String]) -> Vec<T> {
    words.iter().map(|word| word.parse().unwrap()).collect()
}

fn nr_code(n: usize, k: usize, crc: &str) -> Code {
    let mut options = CodeOptions::default();
    (options.n, options.k, options.blocks) = (Some(n), Some(k), Some(1));
    options.crc = Some(crc.parse().unwrap());
    options.construction = Some(Construction::Nr);
    options.bit_order = Some(BitOrder::Natural);
    options.systematic = crc != "none";
    options.build().unwrap()
}

fn sc(code: &Code, numbers: Numbers) -> Decoder {
    Decoder::new(code, DecoderSettings::new(Algorithm::Sc, numbers, Strategy::Retry).unwrap()).unwrap()
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn crcs_match() {
    for file in ["crc6", "crc11", "crc12_f13", "crc16", "crc24c"] {
        for row in reference_rows(&format!("{file}.txt")) {
            let (message, check) = row[1..].split_at(row[0].parse().unwrap());
            // A systematic codeword shows the check bits as they are.
            let code = nr_code(1024, row.len() - 1, file.trim_end_matches("_f13"));
            let codeword = code.encode(&bits(message)).unwrap();
            let ours: Vec<bool> = code.crc_positions().iter().map(|&position| codeword[position]).collect();
            assert_eq!(ours, bits(check), "{file}");
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn information_sets_and_codewords_match() {
    for (n, k) in SIZES {
        let code = nr_code(n, k, "none");
        assert_eq!(
            code.info_positions(),
            numbers::<usize>(&reference_rows(&format!("info_set_n{n}_k{k}.txt"))[0])
        );
        for row in reference_rows(&format!("encode_n{n}_k{k}.txt")) {
            let payload: Vec<bool> =
                code.info_positions().iter().map(|&position| row[position] == "1").collect();
            assert_eq!(code.encode(&payload).unwrap(), bits(&row[n..]));
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn sc_decisions_match() {
    for (n, k) in SIZES {
        for (name, kernel) in [("minsum", Kernel::MinSum), ("boxplus", Kernel::Exact)] {
            let decoder = sc(&nr_code(n, k, "none"), Numbers::Float(kernel));
            for (frame, row) in reference_rows(&format!("sc_{name}_n{n}_k{k}.txt")).iter().enumerate() {
                let decided = decoder.decode(&numbers(&row[..n])).unwrap().payload;
                assert_eq!(decided, bits(&row[n..n + k]), "{name}, N = {n}, frame {frame}");
            }
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn worked_pcm_frames_match() {
    let code = CodeOptions::default().build().unwrap();
    let decoder = sc(&code, Numbers::Fixed(FixedPoint::new(None, None, Some(1.0)).unwrap()));
    let rows = reference_rows("pcm_frames.txt");
    assert_eq!(rows.len(), 62);
    for (frame, row) in rows.iter().enumerate() {
        assert_eq!(code.encode(&bits(&row[..1])).unwrap(), bits(&row[1..2]), "frame {frame}");
        let decoded = decoder.decode(&numbers(&row[4..])).unwrap();
        assert_eq!(decoded.payload, bits(&row[2..3]), "frame {frame}");
        assert_eq!(decoded.status.word().to_string(), row[3], "frame {frame}");
    }
}

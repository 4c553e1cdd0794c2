//! Known codewords of 5G NR. A round trip would pass with a wrong interleaver on both sides; these would not.

use pcm_rtl::{CodeOptions, NrLink};
use sha2::{Digest, Sha256};

/// Each line has a link, a range of A, an E, and the start of a SHA-256 over the codewords of those payloads.
const ANSWERS: &str = include_str!("../data/nr_answers.txt");

/// Bit i of the payload of A bits is the lowest of i (i + A) / 7, and the RNTI is 401 A.
fn codeword(link: NrLink, payload: usize, coded: usize) -> Vec<u8> {
    let mut options = CodeOptions::default();
    (options.nr, options.payload, options.coded) = (Some(link), Some(payload), Some(coded));
    options.rnti = (link == NrLink::Dci).then(|| 401 * payload as u16);
    let bits: Vec<bool> = (0..payload).map(|i| i * (i + payload) / 7 % 2 == 1).collect();
    options.build().unwrap().encode(&bits).unwrap().into_iter().map(u8::from).collect()
}

#[test]
fn every_recorded_codeword_is_still_sent() {
    let lines: Vec<&str> = ANSWERS.lines().filter(|line| !line.starts_with('#')).collect();
    assert!(lines.len() > 100);
    for line in lines {
        let [link, first, last, coded, recorded] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [first, last, coded] = [first, last, coded].map(|number| number.parse::<usize>().unwrap());
        let codewords = (first..=last).map(|payload| codeword(link.parse().unwrap(), payload, coded));
        let hash = codewords.fold(Sha256::new(), Digest::chain_update).finalize();
        assert_eq!(
            hash[..8].iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
            recorded,
            "{line}"
        );
    }
}

//! A program that uses every public item of release 0.1.0. It builds against that release, and is never edited.

use std::error::Error as _;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use pcm_rtl::{
    Algorithm, BitOrder, Code, CodeOptions, Construction, Crc, Decoded, Decoder, DecoderSettings, Error,
    FixedPoint, Kernel, Numbers, Result, Sharing, Status, Strategy,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn is_value<T: Clone + Debug + PartialEq + Send + Sync + Unpin + std::panic::RefUnwindSafe>() {}

fn is_copied<T: Copy>() {}

fn is_exact<T: Eq>() {}

fn is_named<T>(choices: &[(T, &str)])
where
    T: Copy + Debug + Display + Eq + Hash + FromStr<Err = Error> + Serialize + DeserializeOwned,
{
    for &(choice, name) in choices {
        assert_eq!((choice.to_string().as_str(), name.parse::<T>().unwrap()), (name, choice));
    }
}

#[test]
fn the_types_keep_their_names_and_traits() {
    is_named(&[(Sharing::Xor, "xor"), (Sharing::Direct, "direct")]);
    is_named(&[(BitOrder::Reversed, "reversed"), (BitOrder::Natural, "natural")]);
    is_named(&[(Kernel::MinSum, "min-sum"), (Kernel::Exact, "exact")]);
    is_named(&[
        (Strategy::Retry, "retry"),
        (Strategy::Joint, "joint"),
        (Strategy::RetryJoint, "retry-joint"),
    ]);
    is_named(&[
        (Construction::Ga, "ga"),
        (Construction::Bhattacharyya, "bhattacharyya"),
        (Construction::Pw, "pw"),
        (Construction::Nr, "5g"),
    ]);
    is_value::<(Code, CodeOptions, Crc, FixedPoint, Algorithm, Numbers, DecoderSettings, Decoded, Status)>();
    is_copied::<(Crc, FixedPoint, Algorithm, Numbers, DecoderSettings, Status)>();
    is_exact::<(Crc, Algorithm, Decoded, Status)>();
}

fn code() -> Result<Code> {
    let crc: Crc = serde_json::from_str(&serde_json::to_string(&"crc6".parse::<Crc>()?).unwrap()).unwrap();
    assert_eq!((crc.width(), crc.polynomial(), crc.to_string()), (6_usize, 0x21_u32, "crc6".into()));
    let mut options = CodeOptions::default();
    (options.n, options.k, options.mutual) = (Some(32_usize), Some(18_usize), Some(3_usize));
    (options.blocks, options.sharing) = (Some(2_usize), Some(Sharing::Xor));
    (options.crc, options.crc_init) = (Some(crc), Some(1_u32));
    (options.construction, options.design_snr) = (Some(Construction::Ga), Some(1.0_f64));
    (options.bit_order, options.systematic) = (Some(BitOrder::Natural), false);
    let unset: Option<Vec<usize>> = None;
    (options.reliability, options.info_set, options.mutual_set) = (unset.clone(), unset.clone(), unset);
    options.build()
}

#[test]
fn frames_are_encoded_and_decoded() -> Result<()> {
    let (code, format) = (code()?, FixedPoint::new(Some(5_u32), Some(6_u32), Some(2.0_f64))?);
    let sizes: [usize; 5] = [code.n(), code.k(), code.blocks(), code.frame_bits(), code.payload_bits()];
    assert_eq!((sizes, code.rate()), ([32, 18, 2, 64, 21], 21.0_f64 / 64.0));
    let sets: [&[usize]; 3] = [code.info_positions(), code.mutual_positions(), code.crc_positions()];
    assert_eq!(sets.map(<[usize]>::len), [18, 3, 6]);
    assert_eq!((format.llr_bits(), format.internal_bits(), format.scale()), (5_u32, 6_u32, 2.0_f64));
    assert_eq!(format.quantise(-1.25_f32), -3_i8);

    let payload: Vec<bool> = (0..21).map(|bit| bit % 3 == 0).collect();
    let llrs: Vec<f32> = code.encode(&payload)?.iter().map(|&bit| if bit { -2.0 } else { 2.0 }).collect();
    for (algorithm, numbers, strategy) in [
        (Algorithm::Sc, Numbers::Fixed(format), Strategy::RetryJoint),
        (Algorithm::Pruned, Numbers::Fixed(format), Strategy::Joint),
        (Algorithm::Scl { list: 4_usize }, Numbers::Float(Kernel::MinSum), Strategy::Retry),
        (Algorithm::Bp { iterations: 20_usize }, Numbers::Float(Kernel::Exact), Strategy::Retry),
    ] {
        let decoder = Decoder::new(&code, DecoderSettings::new(algorithm, numbers, strategy)?)?;
        let decoded =
            std::thread::scope(|scope| scope.spawn(|| decoder.clone().decode(&llrs)).join().unwrap());
        let Decoded { payload: decoded, status, .. } = decoded?;
        assert_eq!((&decoded, status.word()), (&payload, 0x0301_u16), "{decoder:?}");
        assert!(
            status.is_good() && status.block_passed(1) && !status.second_round() && !status.sharing_broken()
        );
    }
    Ok(())
}

#[test]
fn errors_keep_their_variants() {
    assert!(
        matches!(FixedPoint::new(Some(99), None, None), Err(Error::Invalid(text)) if text.contains("99"))
    );
    let error = Error::Io { action: "read", path: "x".into(), source: std::io::Error::other("no") };
    assert!(error.source().is_some());
    assert_eq!(Error::Tool("gone".to_owned()).to_string(), "gone");
}

//! The library's interface for frames in memory, against the scalar model.

use pcm_rtl::api::{BatchDecoder, BatchEncoder, BatchOptions, Monitor, quantise};
use pcm_rtl::{Algorithm, Code, CodeOptions, Decoder, DecoderSettings, Error, FixedPoint, Numbers, Strategy};

const FRAMES: usize = 333;

fn subject() -> (Code, FixedPoint, DecoderSettings) {
    let mut options = CodeOptions::default();
    options.n = Some(32);
    let format = FixedPoint::new(None, None, None).unwrap();
    let settings = DecoderSettings::new(Algorithm::Sc, Numbers::Fixed(format), Strategy::Retry).unwrap();
    (options.build().unwrap(), format, settings)
}

fn on_threads(count: usize) -> BatchOptions {
    let mut options = BatchOptions::default();
    options.threads = Some(count);
    options
}

fn scattered(index: usize) -> u8 {
    ((index as u64).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8
}

#[test]
fn every_frame_is_the_scalar_models_on_any_number_of_threads() {
    let ((code, format, settings), monitor) = (subject(), Monitor::default());
    let (width, frame) = (code.payload_bits(), code.frame_bits());
    let bools = |bytes: &[u8]| bytes.iter().map(|&byte| byte == 1).collect::<Vec<_>>();
    let sent: Vec<u8> = (0..FRAMES * width).map(|index| scattered(index) & 1).collect();
    let (scalar, decoder) =
        (Decoder::new(&code, settings).unwrap(), BatchDecoder::new(&code, settings).unwrap());
    for options in [1, 3].map(on_threads) {
        let mut coded = vec![9; FRAMES * frame];
        BatchEncoder::new(&code).encode(&sent, &mut coded, &options, &monitor).unwrap();
        let noisy =
            |(index, &bit): (usize, &u8)| f32::from(scattered(index)) / 40.0 - 1.2 - 4.0 * f32::from(bit);
        let llrs: Vec<f32> = coded.iter().enumerate().map(noisy).collect();
        let (mut payloads, mut statuses) = (vec![9; sent.len()], vec![9; FRAMES]);
        decoder.decode(&llrs, &mut payloads, &mut statuses, &options, &monitor).unwrap();
        for (index, &status) in statuses.iter().enumerate() {
            let (payload, places) = (index * width..(index + 1) * width, index * frame..(index + 1) * frame);
            assert_eq!(bools(&coded[places.clone()]), code.encode(&bools(&sent[payload.clone()])).unwrap());
            let expected = scalar.decode(&llrs[places]).unwrap();
            assert_eq!((bools(&payloads[payload]), status), (expected.payload, expected.status.word()));
        }
        assert!(statuses.iter().any(|word| word & 1 == 0) && statuses.iter().any(|word| word & 1 == 1));

        let (mut bytes, mut again) = (vec![0; llrs.len()], (vec![9; sent.len()], vec![9; FRAMES]));
        quantise(format, &llrs, &mut bytes).unwrap();
        decoder.decode(&bytes, &mut again.0, &mut again.1, &options, &monitor).unwrap();
        assert_eq!(again, (payloads, statuses));
    }
}

#[test]
fn an_error_names_the_earliest_fault_and_a_cancelled_call_says_so() {
    let ((code, _, settings), monitor) = (subject(), Monitor::default());
    let decoder = BatchDecoder::new(&code, settings).unwrap();
    let mut options = on_threads(3);
    options.first_frame = 1000;
    let decode = |llrs: &[f64], frames: usize| {
        let (mut payloads, mut statuses) = (vec![0; frames * code.payload_bits()], vec![0; frames]);
        decoder.decode(llrs, &mut payloads, &mut statuses, &options, &monitor)
    };
    let mut llrs = vec![1.0; FRAMES * 64];
    (llrs[200 * 64 + 5], llrs[300 * 64]) = (f64::NAN, f64::NAN);
    assert!(decode(&llrs, FRAMES).unwrap_err().to_string().starts_with("LLR 5 of frame 1200 is NaN"));
    assert_eq!(decode(&llrs[..65], 1).unwrap_err().to_string(), "a frame has 64 LLRs, but 65 were given");
    assert!(decode(&llrs[..64], 2).unwrap_err().to_string().starts_with("the output for the payload"));
    decode(&[], 0).unwrap();
    monitor.cancel();
    assert!(matches!(decode(&llrs[..64], 1), Err(Error::Cancelled)));
}

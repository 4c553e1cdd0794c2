//! A program that uses every public item that release 0.2.0 added. It builds against that release, and is never edited.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};

use pcm_rtl::api::{
    self, BatchDecoder, BatchEncoder, BatchOptions, BitFormat, CaptureOptions, ComplexParts, CosimOptions,
    CosimReport, DecodeOptions, DecodeReport, DesignOptions, DesignReport, DesignedCode, ErrorRates, Event,
    FramesIn, GenerateOptions, GenerateReport, Llr, LlrFormat, Monitor, Part, Pattern, Rtl, Shard,
    SimulateOptions, SimulateReport, Simulator, SynthOptions, SynthReport, Target, Top,
};
use pcm_rtl::{
    Algorithm, Arch, Code, CodeOptions, Core, CoreOptions, DecoderSettings, Error, FixedPoint, NrLink,
    Numbers, Result, Strategy,
};
use serde::Serialize;

fn is_shared<T: Clone + Debug + Send + Sync>() {}

fn is_report<T: Debug + Send + Serialize>() {}

fn is_llr<T: Llr>() {}

fn names<T: Copy + Debug + Eq + std::fmt::Display + std::str::FromStr<Err = Error>>(choices: &[T]) -> String {
    assert!(choices.iter().all(|choice| choice.to_string().parse::<T>().unwrap() == *choice));
    choices.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_choices_keep_their_names() {
    use Pattern::*;
    let found = [
        names(&[Arch::Is, Arch::Lli, Arch::Fast, Arch::Unrolled, Arch::List, Arch::Nr]),
        names(&[NrLink::Bch, NrLink::Dci, NrLink::Uci]),
        names(&[Top::Decoder, Top::Encoder]),
        names(&[Simulator::Verilator, Simulator::Icarus]),
        names(&[Target::Xc7, Target::Ecp5]),
        names(&[Noise, Clean, Minus128, Zeros, Ties, Saturated, Uniform, NearTies, Bytes, EarlyTlast]),
        names(&[NoTlast, CrcCases, WrongMutual, NearMiss, IllegalWords, Mixed]),
        names(&[
            BitFormat::Text,
            BitFormat::Csv,
            BitFormat::Bytes,
            BitFormat::Packed,
            BitFormat::Unpacked,
            BitFormat::Npy,
            BitFormat::Mat,
            BitFormat::Npz,
            BitFormat::Hex,
        ]),
        names(&[
            LlrFormat::Text,
            LlrFormat::Csv,
            LlrFormat::F32,
            LlrFormat::I8,
            LlrFormat::Npy,
            LlrFormat::F64,
            LlrFormat::I16,
            LlrFormat::I32,
            LlrFormat::I64,
            LlrFormat::U8,
            LlrFormat::Mat,
            LlrFormat::Npz,
            LlrFormat::Hex,
            LlrFormat::Memb,
            LlrFormat::Ila,
            LlrFormat::Sigmf,
        ]),
        names(&[ComplexParts::Real, ComplexParts::Both]),
        names(&[FramesIn::Rows, FramesIn::Columns]),
        names(&[Part::Small, Part::Medium, Part::Large]),
    ];
    assert_eq!(
        found,
        [
            "is lli fast unrolled list nr",
            "bch dci uci",
            "decoder encoder",
            "verilator icarus",
            "xc7 ecp5",
            "noise clean minus-128 zeros ties saturated uniform near-ties bytes early-tlast",
            "no-tlast crc-cases wrong-mutual near-miss illegal-words mixed",
            "text csv bytes packed unpacked npy mat npz hex",
            "text csv f32 i8 npy f64 i16 i32 i64 u8 mat npz hex memb ila sigmf",
            "real both",
            "rows columns",
            "25 45 85",
        ]
    );
    is_shared::<(
        Core,
        CoreOptions,
        Rtl,
        Monitor,
        BatchEncoder,
        BatchOptions,
        CaptureOptions,
        ErrorRates,
        Shard,
    )>();
    is_shared::<(CosimOptions, DecodeOptions, DesignOptions, GenerateOptions, SimulateOptions, SynthOptions)>(
    );
    is_report::<(CosimReport, DecodeReport, DesignReport, GenerateReport, SimulateReport, SynthReport)>();
    let _ = (is_llr::<f32>, is_llr::<f64>, is_llr::<i8>, is_llr::<i16>, is_llr::<i32>, is_llr::<i64>);
}

fn dci() -> Result<Code> {
    let mut options = CodeOptions::default();
    (options.nr, options.rnti) = (Some(NrLink::Dci), Some(0x4601_u16));
    (options.payload, options.coded) = (Some(40_usize), Some(216_usize));
    options.build()
}

fn list_core() -> Result<Core> {
    let (mut code, mut core) = (CodeOptions::default(), CoreOptions::default());
    (code.n, core.arch, core.name) = (Some(16), Some(Arch::List), Some("rx".to_owned()));
    (core.lanes, core.out_bytes, core.encoder) = (Some(8_usize), Some(1_usize), true);
    (core.links, core.own) = (None::<Vec<NrLink>>, BTreeMap::from([("list".to_owned(), 2_usize)]));
    core.build(code.build()?, FixedPoint::new(None, None, None)?)
}

#[test]
fn frames_of_5g_are_decoded_in_batches_and_from_a_file() -> Result<()> {
    let (folder, monitor) = (super::released_files("0.2.0"), Monitor::default());
    let (_, format, core): (Code, FixedPoint, CoreOptions) = api::read_config(&folder.join("nr/pcm.toml"))?;
    let code = core.code_of_word(0x0001_4601_00d8_0028_u64)?;
    let parity: &[usize] = code.parity_positions();
    assert_eq!((&code, code.nr_link(), parity), (&dci()?, Some(NrLink::Dci), &[][..]));
    let settings =
        DecoderSettings::new(Algorithm::ListCore { list: 2 }, Numbers::Fixed(format), Strategy::Retry)?;
    assert_eq!(core.build(code.clone(), format)?.decoder_settings()?, settings.with_metric_bits(7_u32)?);
    assert!(settings.adaptive().is_err());

    let mut batch = BatchOptions::default();
    (batch.threads, batch.first_frame) = (Some(1_usize), 5_u64);
    let sent: Vec<u8> = (0..80).map(|bit| u8::from(bit % 3 == 0)).collect();
    let (mut coded, mut bytes, mut got, mut statuses) = ([0_u8; 432], [0_i8; 432], [0_u8; 80], [0_u16; 2]);
    BatchEncoder::new(&code).encode(&sent, &mut coded, &batch, &monitor)?;
    api::quantise(format, &coded.map(|bit| 2.0 - 4.0 * f64::from(bit)), &mut bytes)?;
    BatchDecoder::new(&code, settings)?.decode(&bytes, &mut got, &mut statuses, &batch, &monitor)?;
    assert_eq!((bytes[0].abs(), &got[..], statuses), (5, &sent[..], [0x101; 2]));

    let mut options = DecodeOptions::default();
    let capture: &mut CaptureOptions = &mut options.capture;
    (capture.format, capture.flip_sign, capture.drop_partial) = (Some(LlrFormat::I8), false, false);
    (capture.scale, capture.llr_offset) = (Some(1.0_f64), None::<f64>);
    (capture.variables, capture.valid) = (Vec::<String>::new(), Vec::<String>::new());
    (capture.frames_in, capture.complex, capture.big_endian) =
        (None::<FramesIn>, None::<ComplexParts>, false);
    (capture.lane_bits, capture.signed_bits) = (None::<u32>, None::<u32>);
    (options.out_format, options.msb_first, options.threads) = (Some(BitFormat::Bytes), false, Some(1_usize));
    (options.status, options.report_statuses) = (Some(folder.join("status.csv")), true);
    let report =
        api::decode(&code, settings, &folder.join("note.i8"), &folder.join("back"), &options, &monitor)?;
    let (counts, remarks): ([u64; 3], [&Vec<String>; 2]) =
        ([report.frames, report.good, report.failed], [&report.notes, &report.warnings]);
    assert_eq!((counts, report.hint()), ([9, 9, 0], None::<&str>), "{remarks:?}");
    assert_eq!(folder.read("back"), folder.read("note.bin"));
    Ok(())
}

#[test]
fn a_core_is_designed_simulated_and_generated() -> Result<()> {
    let folder = super::released_files("0.2.0");
    let monitor = Monitor::default().with_listener(|event: Event| match event {
        Event::Note(text) => assert!(!text.is_empty()),
        Event::Progress { step, done, total, .. } => {
            drop::<(String, u64, Option<u64>)>((step.into(), done, total))
        }
        Event::Point { rates, is_last, .. } => assert!(rates.frames > 0 || !is_last),
        _ => {}
    });
    let (mut code, mut core, mut options) =
        (CodeOptions::default(), CoreOptions::default(), DesignOptions::default());
    (code.n, core.arch) = (Some(16), Some(Arch::Lli));
    (options.payload, options.target_per, options.search_crc, options.seed) =
        (8_usize, 1e-2_f64, false, 1_u64);
    (options.llr_bits, options.internal_bits, options.llr_scale) = (Some(5_u32), Some(6_u32), Some(2.0_f64));
    (options.max_frames, options.max_seconds, options.threads) =
        (Some(100_000_u64), None::<f64>, Some(1_usize));
    (options.out, options.plot) = (None::<PathBuf>, None::<PathBuf>);
    let report = api::design(&code, &core, &options, &monitor)?;
    let (designed, _, _): (&DesignedCode, &DesignedCode, Option<&DesignedCode>) =
        (report.designed(), report.baseline(), report.plain());
    let ((low, high), points): ((f64, f64), &[ErrorRates]) =
        (designed.ebn0_interval().unwrap(), designed.points());
    assert!(report.is_complete() && (low..high).contains(&designed.ebn0().unwrap()) && !points.is_empty());
    assert_eq!((designed.code().payload_bits(), designed.format().scale()), (8, 2.0));

    let mut options = SimulateOptions::default();
    (options.ebn0, options.esn0, options.out) = (vec![2.0_f64], None::<Vec<f64>>, Vec::<PathBuf>::new());
    (options.min_errors, options.max_frames, options.seed) = (0_u64, 1280_u64, 2_u64);
    (options.shard, options.resume, options.threads) = (Some("1/2".parse::<Shard>()?), false, Some(1_usize));
    let counted = api::simulate(designed.code(), report.core().decoder_settings()?, &options, &monitor)?;
    let point: ErrorRates = counted.points().remove(0);
    let counts: [u64; 3] = [point.frames, point.block_errors, point.undetected];
    assert_eq!((counted.is_complete(), counts, point.esn0), (true, [640, 740, 1], None::<f64>));
    let rates: [f64; 5] = [point.ber, point.per_low, point.per, point.per_high, point.ebn0];
    assert!(
        rates.is_sorted()
            && point.first_round_per > point.retry_rate * point.retry_success_rate.unwrap() / 2.0
    );

    let mut options = GenerateOptions::default();
    (options.out, options.force) = (Some(folder.join("rx")), false);
    let GenerateReport { top, out, latency, interval, files, .. } = api::generate(&list_core()?, &options)?;
    assert_eq!((top.as_str(), out.as_path()), ("rx_decoder", Path::new(&folder.join("rx"))));
    assert!(
        latency <= 39_usize && interval <= 21_usize && files.contains(&"rx_encoder.f".to_owned()),
        "{latency} {interval}"
    );
    Ok(())
}

/// A cancelled run starts no tool.
#[test]
fn the_tools_are_called_as_they_were() -> Result<()> {
    let monitor = Monitor::default();
    monitor.clone().cancel();
    assert!(monitor.is_cancelled());

    let mut options = CosimOptions::default();
    (options.ebn0, options.frames, options.first_frame, options.seed) =
        (Some(vec![1.0_f64]), Some(1_u64), 0_u64, 1_u64);
    (options.pattern, options.code, options.gaps, options.stalls) =
        (Some(Pattern::Ties), None::<Code>, 0.1_f64, 0.1_f64);
    (options.capture, options.regress, options.scenario) = (CaptureOptions::default(), false, None::<String>);
    (options.simulator, options.ignore_timing, options.timeout) = (Simulator::Icarus, false, 9_u32);
    [options.input, options.waveform, options.coverage, options.junit] = [const { None::<PathBuf> }; 4];
    (options.no_waveform, options.no_toggles, options.threads) = (true, false, Some(1_usize));
    let read = |report: CosimReport| -> (bool, u64, Option<String>) {
        (report.passed(), report.frames(), report.failure())
    };
    assert!(matches!(
        api::cosim(&Rtl::Generated(list_core()?), &options, &monitor).map(read),
        Err(Error::Cancelled)
    ));

    let mut options = SynthOptions::default();
    (options.target, options.top, options.yosys_flags) = (Target::Ecp5, Top::Encoder, None::<String>);
    (options.part, options.speed_grade, options.seed) = (None::<Part>, Some(7_u8), Some(2_u32));
    (options.clock, options.cached_only, options.no_route) = (Some(99.0_f64), true, false);
    let read = |report: SynthReport| -> ([u64; 3], Option<f64>) {
        ([report.luts(), report.ffs(), report.brams()], report.fmax_mhz())
    };
    assert!(matches!(
        api::synth(&Rtl::Folder(PathBuf::from("missing")), &options, &monitor).map(read),
        Err(Error::Invalid(_))
    ));
    Ok(())
}

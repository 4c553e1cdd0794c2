//! The library does what the commands do, says nothing but to its monitor, and can be cancelled.

use crate::common;

use std::sync::{Arc, Mutex};

use common::files::Folder;
use common::tools::edit;
use common::{json, pcm_rtl, succeeds};
use pcm_rtl::api::{self, CosimOptions, DecodeOptions, Event, GenerateOptions, Monitor, Pattern, Rtl};
use pcm_rtl::api::{SimulateOptions, SynthOptions, Target, Top};
use pcm_rtl::{Arch, Code, CodeOptions, Core, CoreOptions, Error, FixedPoint};
use serde_json::{Value, to_value};

/// The library reads its cache folder from the environment, so each test runs again in a process that has one.
/// That also shows that nothing is printed.
fn in_own_process(test: impl FnOnce()) {
    if std::env::var_os("API_TEST").is_some() {
        print!("<<");
        test();
        return println!(">>");
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    command
        .args([&name, "--include-ignored", "--exact", "--nocapture"])
        .env("API_TEST", "1")
        .env("PCM_RTL_CACHE", common::cache());
    let output = command.output().unwrap();
    let [printed, noted] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success() && printed.contains("<<>>") && noted.is_empty(), "{printed}{noted}");
}

fn code() -> Code {
    let mut options = CodeOptions::default();
    options.n = Some(16);
    options.build().unwrap()
}

fn core() -> Core {
    let mut options = CoreOptions::default();
    options.arch = Some(Arch::Lli);
    options.build(code(), FixedPoint::new(None, None, None).unwrap()).unwrap()
}

fn with<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}

/// A monitor that cancels its run at the first event that `is_time` picks.
fn cancelling(is_time: fn(Event) -> bool) -> Monitor {
    let monitor = Monitor::default();
    monitor.clone().with_listener(move |event| {
        if is_time(event) {
            monitor.cancel();
        }
    })
}

fn has_progressed(event: Event) -> bool {
    matches!(event, Event::Progress { done: 1.., .. })
}

#[test]
#[ignore = "slow"]
fn each_report_is_the_document_of_its_command() {
    in_own_process(|| {
        let (folder, quiet, decoder) =
            (Folder::empty(), Monitor::default(), core().decoder_settings().unwrap());
        let same = |report: Value, command: &str| assert_eq!(report, json(&folder, command), "{command}");
        let out = folder.join("core");
        let written = api::generate(&core(), &with(|o: &mut GenerateOptions| o.out = Some(out.clone())));
        same(
            to_value(written.unwrap()).unwrap(),
            &format!("gen --arch lli --n 16 --out '{}'", out.display()),
        );
        let (stored, format, options) = api::read_config(&out.join("pcm.toml")).unwrap();
        assert_eq!(options.build(stored, format).unwrap(), core());

        let checked = api::cosim(&Rtl::Folder(out), &CosimOptions::default(), &quiet).unwrap();
        assert_eq!((checked.passed(), checked.frames(), checked.failure()), (true, 4000, None));
        same(to_value(checked).unwrap(), "cosim --rtl core");

        let counted = api::simulate(&code(), decoder, &SimulateOptions::default(), &quiet).unwrap();
        assert!(counted.is_complete() && counted.points().iter().all(|point| point.block_errors >= 100));
        same(to_value(counted).unwrap(), "sim --arch lli --n 16");

        let options = with(|o: &mut SynthOptions| o.top = Top::Encoder);
        let area = api::synth(&Rtl::Generated(core()), &options, &quiet).unwrap();
        assert!(area.luts() > 0 && area.ffs() > 0 && area.brams() == 0 && area.fmax_mhz().is_none());
        same(to_value(area).unwrap(), "synth --arch lli --n 16 --top encoder");

        folder.write("sent.txt", "0 1 1 0\n1 0 1 1\n");
        succeeds(&folder, "encode sent.txt -o coded.txt --n 16");
        succeeds(&folder, "channel coded.txt -o llrs.npy --n 16 --ebn0 12");
        let (input, out) = (folder.join("llrs.npy"), folder.join("got.txt"));
        let options = with(|o: &mut DecodeOptions| o.report_statuses = true);
        let decoded = api::decode(&code(), decoder, &input, &out, &options, &quiet).unwrap();
        assert_eq!(
            (decoded.good, decoded.hint(), folder.text("got.txt")),
            (2, None, folder.text("sent.txt"))
        );
        same(to_value(decoded).unwrap(), "decode llrs.npy -o again.txt --n 16 --arch lli");
    });
}

#[test]
fn a_wrong_core_is_a_report_whose_command_fails_again() {
    in_own_process(|| {
        let folder = Folder::empty();
        succeeds(&folder, "gen --arch lli --n 16 --out 'my core'");
        edit(&folder.join("my core/rtl/pcm_payload_output.v"), "<= payload;", "<= ~payload;");
        let options = with(|o: &mut CosimOptions| {
            (o.pattern, o.stalls, o.seed, o.no_waveform) = (Some(Pattern::Ties), 0.2, 5, true);
            o.simulator = api::Simulator::Icarus;
        });
        let report = api::cosim(&Rtl::Folder(folder.join("my core")), &options, &Monitor::default()).unwrap();
        assert!(!report.passed() && report.failure().unwrap().starts_with("3 dB, frame 0"));

        let failure = to_value(report).unwrap()["failure"].take();
        let replay = failure["replay"].as_str().unwrap().strip_prefix("pcm-rtl ").unwrap();
        let run = pcm_rtl(&folder, &format!("{replay} --json --no-waveform --no-locate")).assert().code(1);
        let again: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        assert_eq!(
            [&again["failure"]["cycle"], &again["failure"]["message"]],
            [&failure["cycle"], &failure["message"]]
        );
    });
}

#[test]
fn a_cancelled_simulation_keeps_its_counts_and_resumes() {
    let (folder, decoder) = (Folder::empty(), core().decoder_settings().unwrap());
    let mut options =
        with(|o: &mut SimulateOptions| (o.ebn0, o.out) = (vec![1.0, 2.0], vec![folder.join("run.json")]));
    let monitor = cancelling(|event| matches!(event, Event::Point { is_last: true, .. }));
    let part = api::simulate(&code(), decoder, &options, &monitor).unwrap();
    assert_eq!((part.is_complete(), part.points().len()), (false, 1));

    options.resume = true;
    let rows = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&rows);
    let monitor = Monitor::default().with_listener(move |event| {
        if let Event::Point { rates, is_last: true, .. } = event {
            heard.lock().unwrap().push(rates.ebn0);
        }
    });
    let whole = api::simulate(&code(), decoder, &options, &monitor).unwrap();
    assert_eq!(*rows.lock().unwrap(), [1.0, 2.0]);
    assert_eq!(to_value(whole).unwrap(), json(&folder, "sim --arch lli --n 16 --ebn0 1,2"));
}

#[test]
#[ignore = "slow"]
fn other_cancelled_runs_end_and_leave_no_result() {
    in_own_process(|| {
        let (folder, rtl) = (Folder::empty(), Rtl::Generated(core()));
        let endless = with(|o: &mut CosimOptions| o.frames = Some(1 << 40));
        assert!(matches!(api::cosim(&rtl, &endless, &cancelling(has_progressed)), Err(Error::Cancelled)));

        // Flags that no other run has, so that no result is stored and Yosys must start.
        let uncached = with(|o: &mut SynthOptions| o.yosys_flags = Some("-flatten -nobram -nodsp".into()));
        let at_start = cancelling(|event| matches!(event, Event::Note(_)));
        assert!(matches!(api::synth(&rtl, &uncached, &at_start), Err(Error::Cancelled)));

        folder.write("llrs.i8", [3; 32 * 1000]);
        let (input, out, decoder) =
            (folder.join("llrs.i8"), folder.join("got.txt"), core().decoder_settings().unwrap());
        let decoded = api::decode(
            &code(),
            decoder,
            &input,
            &out,
            &DecodeOptions::default(),
            &cancelling(has_progressed),
        );
        assert!(matches!(decoded, Err(Error::Cancelled)));
        assert_eq!(folder.names(), ["llrs.i8"]);
    });
}

#[test]
fn options_that_no_flag_could_give_are_refused() {
    let (rtl, quiet, decoder) =
        (Rtl::Generated(core()), Monitor::default(), core().decoder_settings().unwrap());
    let cosim = |change: fn(&mut CosimOptions)| api::cosim(&rtl, &with(change), &quiet).map(drop);
    let simulate =
        |change: fn(&mut SimulateOptions)| api::simulate(&code(), decoder, &with(change), &quiet).map(drop);
    let synth = |change: fn(&mut SynthOptions)| api::synth(&rtl, &with(change), &quiet).map(drop);
    let unknown =
        with(|o: &mut CoreOptions| (o.arch, o.own) = (Some(Arch::Is), [("pez".to_owned(), 4)].into()));
    for (result, words) in [
        (cosim(|o| o.gaps = f64::NAN), "--gaps NaN"),
        (cosim(|o| o.stalls = 1.0), "--stalls 1"),
        (cosim(|o| o.timeout = 0), "--timeout 0"),
        (cosim(|o| o.ebn0 = Some(Vec::new())), "0 points"),
        (cosim(|o| (o.regress, o.gaps) = (true, 0.5)), "--regress"),
        (cosim(|o| o.scenario = Some("gaps".into())), "add --regress"),
        (cosim(|o| o.capture.flip_sign = true), "add --input"),
        (simulate(|o| o.ebn0 = vec![f64::INFINITY]), "--ebn0 inf"),
        (simulate(|o| o.max_frames = u64::MAX), "--max-frames"),
        (simulate(|o| o.threads = Some(0)), "--threads 0"),
        (simulate(|o| o.out = vec!["rates.xls".into()]), ".csv"),
        (synth(|o| (o.target, o.speed_grade) = (Target::Ecp5, Some(9))), "--speed-grade 9"),
        (unknown.build(code(), FixedPoint::new(None, None, None).unwrap()).map(drop), "pes for fast"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

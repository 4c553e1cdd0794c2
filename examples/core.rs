//! Generates a small `fast` core, and checks its Verilog against the golden model. This needs Verilator.
//!
//! Run it with `cargo run --example core`, or add `-- DIR` to keep the core in that folder.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use pcm_rtl::api::{CosimOptions, Event, GenerateOptions, Monitor, Rtl, cosim, generate};
use pcm_rtl::{Arch, CodeOptions, CoreOptions, FixedPoint};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut code = CodeOptions::default();
    code.n = Some(32);
    let mut core = CoreOptions::default();
    core.arch = Some(Arch::Fast);
    core.own.insert("pes".to_owned(), 8);
    let core = core.build(code.build()?, FixedPoint::new(None, None, None)?)?;

    let scratch = tempfile::tempdir()?;
    let mut options = GenerateOptions::default();
    options.out = Some(std::env::args_os().nth(1).map_or(scratch.path().to_owned(), PathBuf::from));
    let written = generate(&core, &options)?;
    println!(
        "{} takes a frame every {} cycles, and is in {}",
        written.top,
        written.interval,
        written.out.display()
    );

    let monitor = Monitor::default().with_listener(|event| {
        if let Event::Note(text) = event {
            eprintln!("{text}");
        }
    });
    let mut options = CosimOptions::default();
    options.ebn0 = Some(vec![2.0, 4.0]);
    let report = cosim(&Rtl::Folder(written.out), &options, &monitor)?;
    println!("{}", report.failure().unwrap_or_else(|| format!("{} frames matched", report.frames())));
    Ok(if report.passed() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

//! A core in the linters and the simulators.

use std::fs;
use std::path::Path;

use crate::common::configurations::{Configuration, root};
use crate::common::tools::{generated, in_icarus, prints, shell};
use crate::versions::{Tools, locked};

fn lint(core: &Path, top: &str, tools: &Tools) {
    let verilator = "\"${PCM_RTL_VERILATOR:-verilator}\" --lint-only -Wall";
    tools.prints(core, &format!("{verilator} -f {top}.f example/{top}_example.v"), "");
}

pub fn lints(configuration: &Configuration) {
    lints_with(configuration, &Tools::on_path());
}

pub fn lints_with(configuration: &Configuration, tools: &Tools) {
    lint(generated(&configuration.small()).path(), &configuration.module(), tools);
}

/// With slang as a second opinion. A quick configuration is tried on a long code too.
pub fn lints_at_full_size(configuration: &Configuration) {
    let (top, mut sizes) = (configuration.module(), vec![configuration.options.clone()]);
    sizes.extend(configuration.can_shrink().then(|| configuration.small()));
    sizes.extend(
        (configuration.can_shrink() && configuration.quick)
            .then(|| format!("{} --n 1024", configuration.options)),
    );
    for options in sizes {
        let (core, slang) = (generated(&options), root().join("scripts/lint_with_slang.py"));
        lint(core.path(), &top, &Tools::on_path());
        let python = root().join(".tools/venv/bin/python");
        prints(core.path(), &format!("'{}' '{}' -f {top}.f", python.display(), slang.display()), "");
    }
}

pub fn passes_testbench(configuration: &Configuration) {
    prints(generated(&configuration.small()).path(), &in_icarus(&configuration.module()), "PASS");
}

/// The datasheet's command for the testbench, and a short regression.
pub fn runs_in_verilator(configuration: &Configuration, tools: &Tools) {
    let (core, top) = (generated(&configuration.small()), configuration.module());
    // Compiling takes nearly all the time, so nothing is optimised, and each Verilator's runtime is kept with a
    // date that stops make from compiling it again.
    let home = tools.prints(core.path(), "verilator --getenv VERILATOR_ROOT", "").trim().replace('/', "_");
    let runtime = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("runtime{home}"));
    let build = format!(
        "mkdir -p obj_dir '{0}' && find '{0}' -name '*.o' -exec cp {{}} obj_dir ';' && \
         find obj_dir -name '*.o' -exec touch -t 203701010000 {{}} + && \
         MAKEFLAGS='OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0' verilator --binary -o tb -f {top}.f tb/{top}_tb.v && \
         cp obj_dir/verilated*.o '{0}'",
        runtime.display()
    );
    let lock = locked(&home);
    tools.prints(core.path(), &build, "");
    drop(lock);
    prints(core.path(), "obj_dir/tb", "PASS");
    tools.prints(
        core.path(),
        "pcm_rtl cosim --rtl . --regress --frames 8 --threads 1 --no-waveform",
        "PASSED",
    );
}

pub fn runs_in_fusesoc(configuration: &Configuration) {
    let (core, top) = (generated(&configuration.small()), configuration.module());
    let fusesoc =
        |target| format!("XDG_CACHE_HOME=\"$PWD/cache\" fusesoc --cores-root . run --target {target} {top}");
    prints(core.path(), &fusesoc("lint"), "");
    // The 5G core takes many minutes in Icarus, where its testbench has a check of its own.
    let sim = fusesoc(if configuration.arch() == "nr" { "sim_verilator" } else { "sim" });
    prints(core.path(), &sim, "PASS");

    // A wrong first beat shows at once that these vectors are the ones that count.
    let path = core.path().join(format!("tb/{top}_expected.hex"));
    let vectors = fs::read_to_string(&path).unwrap();
    let first = vectors.lines().find(|line| !line.starts_with("//") && !line.is_empty()).unwrap();
    let (rest, digit) = first.split_at(first.len() - 1);
    let flipped = format!("{rest}{:x}", u8::from_str_radix(digit, 16).unwrap() ^ 1);
    fs::write(path, vectors.replacen(first, &flipped, 1)).unwrap();
    assert!(shell(core.path(), &sim).unwrap_err().contains("is wrong"));
}

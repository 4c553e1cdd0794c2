//! Every check of the Verilog on every configuration of `configurations.toml`, as tests called `configuration::check`.
//!
//! `cargo test` runs the quick ones. The others are marked ignored, and `[ci]` or `[long]` picks them by their kind.

mod area;
#[path = "../common/mod.rs"]
mod common;
mod coverage;
mod netlist;
mod simulation;
mod sweep;
mod table;
mod versions;

use common::configurations::{self, Configuration};
use libtest_mimic::{Arguments, Trial};
use versions::Tools;

/// The first command that runs a check.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    /// `make test`.
    Test,
    /// `.ci/run`.
    Ci,
    /// `make test-all`.
    Long,
}

fn trial(name: String, tier: Tier, check: impl FnOnce() + Send + 'static) -> Trial {
    let kind = ["", "ci", "long"][tier as usize];
    let run = move || {
        check();
        Ok(())
    };
    Trial::test(name, run).with_kind(kind).with_ignored_flag(tier != Tier::Test)
}

/// The version on the PATH has had the same check already, so CI need not repeat it.
fn unless_on_path(tier: Tier, tool: &str, version: &str) -> Tier {
    if versions::is_on_path(tool, version) { Tier::Long } else { tier }
}

struct Checks {
    configuration: Configuration,
    trials: Vec<Trial>,
}

impl Checks {
    fn add(&mut self, name: &str, tier: Tier, check: impl FnOnce(&Configuration) + Send + 'static) {
        let configuration = self.configuration.clone();
        self.trials
            .push(trial(format!("{}::{name}", configuration.name), tier, move || check(&configuration)));
    }

    fn of(configuration: Configuration) -> Vec<Trial> {
        let mut checks = Self { configuration: configuration.clone(), trials: Vec::new() };
        // A core that cannot shrink is too slow in Icarus for a quick run.
        let is_small = configuration.arch() != "nr";
        let [test, ci] = [Tier::Test, Tier::Ci]
            .map(|tier| if configuration.quick && is_small { tier } else { Tier::Long });
        let at_any_size = if configuration.quick { Tier::Ci } else { Tier::Long };
        // For what differs little between the cores of one architecture.
        let once = if configuration.can_shrink() { ci } else { Tier::Long };

        checks.add("area-small", ci, |it| area::is_as_recorded(it, area::Size::Small, &Tools::on_path()));
        checks.add("lint", Tier::Test, simulation::lints);
        checks.add("lint-large", Tier::Ci, simulation::lints_at_full_size);
        checks.add("testbench", test, simulation::passes_testbench);
        checks.add("fusesoc", once, simulation::runs_in_fusesoc);
        checks.add("coverage", Tier::Long, coverage::is_complete);
        checks.add("plain-read", at_any_size, netlist::is_read_by_a_plain_script);
        checks.add("plain-synth", Tier::Long, netlist::is_synthesised_by_a_plain_script);
        checks.add("latches", ci, netlist::has_sound_structure);

        for version in versions::tested("Yosys") {
            let tools = move || Tools::with("yosys", version);
            let tier = unless_on_path(ci, "yosys", version);
            checks.add(&format!("yosys-{version}::area-small"), tier, move |it| {
                area::is_as_recorded(it, area::Size::Small, &tools())
            });
            if configuration.can_shrink() {
                checks.add(&format!("yosys-{version}::area"), Tier::Long, move |it| {
                    area::is_as_recorded(it, area::Size::Full, &tools())
                });
            }
            if !versions::is_on_path("yosys", version) {
                checks.add(&format!("yosys-{version}::gates"), Tier::Long, move |it| {
                    netlist::passes_at_gate_level(it, &tools())
                });
            }
        }
        for version in versions::tested("Verilator") {
            let tools = move || Tools::with("verilator", version);
            let is_sampled = configuration.name == "lli" && versions::is_sampled_in_ci(version);
            let tier = unless_on_path(if is_small { once } else { at_any_size }, "verilator", version);
            checks.add(&format!("verilator-{version}::lint"), tier, move |it| {
                simulation::lints_with(it, &tools())
            });
            checks.add(
                &format!("verilator-{version}::run"),
                if is_sampled { Tier::Ci } else { Tier::Long },
                move |it| {
                    simulation::runs_in_verilator(it, &tools());
                },
            );
        }
        for (name, tier, set) in sweep::sets(&configuration) {
            checks.add(&format!("sweep::{name}"), tier, move |_| set.check());
        }
        // Far from `area-small`, whose netlist it shares and would wait for.
        checks.add("gates", ci, |it| netlist::passes_at_gate_level(it, &Tools::on_path()));
        checks.trials
    }
}

fn main() -> std::process::ExitCode {
    let own: [(&str, fn()); 5] = [
        ("has_every_architecture_and_option", table::has_every_architecture_and_option),
        ("is_recorded_for_each_yosys", area::is_recorded_for_each_yosys),
        ("the_area_check_sees_a_core_change", area::the_check_sees_a_core_change),
        ("the_structural_check_sees_each_fault", netlist::the_structural_check_sees_each_fault),
        ("the_sweep_knows_what_is_refused", sweep::knows_what_is_refused),
    ];
    let mut trials: Vec<Trial> =
        own.map(|(name, check)| trial(format!("table::{name}"), Tier::Test, check)).into();
    trials.extend(configurations::all().into_iter().flat_map(Checks::of));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

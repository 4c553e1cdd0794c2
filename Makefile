# Each target installs the tools that it needs, if they are missing. `make help` lists the targets.

INSTALL := scripts/install-tools.sh
TARGET  := $(or $(CARGO_TARGET_DIR),target)
DEBUG   := $(TARGET)/debug/pcm-rtl
RELEASE := $(TARGET)/release/pcm-rtl
export PATH := $(PATH):$(CURDIR)/.tools/venv/bin
# As maturin does: the module takes Python from the process that imports it.
export PYO3_BUILD_EXTENSION_MODULE := 1

# The bindings of a debug build, laid out as users get them.
STAGED   := $(abspath $(TARGET))/bindings
CBINDGEN := .tools/cbindgen/bin/cbindgen --quiet --config bindings/c/cbindgen.toml bindings/c/src/lib.rs
HEADER   := bindings/c/include/pcm_rtl.h

# The tests in tests/suite/$(1)/, which are marked ignored for what they need.
ignored_tests = cargo test --locked --test suite -- --ignored $(1)::
# The long checks whose names match $(1).
long_checks = $(MAKE) test-all ONLY='$(1)'

WITH_BINDINGS := PYTHONPATH="$(STAGED)/python" PCM_RTL_PROGRAM="$(abspath $(DEBUG))" PCM_RTL_C_LIBRARY="$(STAGED)/c"

.PHONY: help demo test test-slow test-cores test-python test-bindings test-reference test-all test-long test-tools test-install \
        test-slurm area-records lint sweep mutation prove figures measure-figures coverage fuzz bench \
        wheel c-library c-header bench-python bindings release tools python-tools

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{ printf "  %-16s %s\n", $$1, $$2 }'

demo: release ## generate the paper's two decoders and prove them against the golden model
	@$(INSTALL) iverilog
	$(RELEASE) gen --arch is --out $(TARGET)/demo/is
	$(RELEASE) cosim --rtl $(TARGET)/demo/is --ebn0 1:4:1 --frames 2500
	$(RELEASE) gen --arch lli --out $(TARGET)/demo/lli
	$(RELEASE) cosim --rtl $(TARGET)/demo/lli --ebn0 1:4:1 --frames 2500

test: tools ## run the quick tests, which need no outside data
	cargo test --locked --no-fail-fast
	cargo run --locked --example core

test-slow: tools ## run the tests that each take a quarter of a minute or so
	cargo test --locked --test suite -- --ignored --skip long:: --skip python:: --skip reference::

test-cores: tools python-tools ## lint, synthesise and simulate the quick configurations with more tools
	cargo test --locked --test configurations -- --ignored '[ci]'

test-python: tools python-tools ## run the tests that need FuseSoC or nextpnr from PyPI
	$(call ignored_tests,python)

test-bindings: bindings python-tools ## test the Python package, the C library, the DPI package and their examples
	cargo test --locked --workspace --exclude pcm-rtl-python --lib boundary::
	$(WITH_BINDINGS) pytest -m 'not long'

test-reference: tools ## run the tests on outside vectors in $PCM_REFERENCE_DIR
	$(call ignored_tests,reference)

test-all: bindings python-tools ## run every long check that has yet to pass (hours); CONFIGURATION=NAME or ONLY=REGEX picks some
	@$(INSTALL) cadical
	$(WITH_BINDINGS) .tools/venv/bin/python scripts/test_all.py --only '$(ONLY)' \
	  $(if $(CONFIGURATION),--configuration '$(CONFIGURATION)') $(if $(AGAIN),--again) $(if $(LIST),--list)

test-long: ## of those: the long co-simulations and measurements
	$(call long_checks,^long::)

test-tools: ## of those: each version of Verilator and Yosys in docs/tools.md
	$(call long_checks,::(verilator|yosys)-)

sweep: ## of those: lint and co-simulate seeded sets of options
	$(call long_checks,::sweep::)

mutation: ## of those: count the seeded faults that the regression finds
	$(call long_checks,::mutation)

coverage: ## of those: the line coverage of the regression
	$(call long_checks,::coverage)

prove: ## of those: the formal proofs, and the seeded faults that each must catch
	$(call long_checks,^proof::)

area-records: tools ## write tests/data/area.json anew, with each Yosys in docs/tools.md
	PCM_RECORD_AREA=1 cargo test --locked --test configurations -- --include-ignored ::area

test-install: tools ## install the crate, the wheel, and both from git, and run each outside the checkout
	scripts/test-install.sh

test-slurm: release ## run four shards through a private one-node Slurm and compare them with one run
	@$(INSTALL) sbatch slurmctld slurmd munged
	scripts/test-slurm.sh $(RELEASE)

lint: bindings python-tools ## check formatting, types, stubs and the C header, and lint the Rust, Verilog, shell and Python
	@$(INSTALL) shellcheck cbindgen
	cargo fmt --all --check
	cargo check --locked
	PCM_RTL_NO_PREBUILT=1 cargo clippy --locked --workspace --all-targets -- -D warnings
	PCM_RTL_NO_PREBUILT=1 cargo clippy --locked --no-default-features -- -D warnings
	crates=$$(cargo tree --locked --no-default-features -e normal) && ! echo "$$crates" | grep -E 'clap|indicatif'
	scripts/lint-verilog.sh
	shellcheck .ci/run scripts/*.sh scripts/*.sbatch
	ruff check .
	ruff format --check .
	scripts/figures/write.py --check
	mypy scripts sim/formal sim/mutation examples/cocotb examples/python bindings/python/pcm_rtl bindings/python/benches
	PYTHONPATH="$(STAGED)/python" .tools/venv/bin/python -m mypy.stubtest --mypy-config-file pyproject.toml pcm_rtl._native
	$(CBINDGEN) | diff $(HEADER) -

figures: python-tools ## write the tables of docs/figures.md and the README, and a chart, from the records in docs/figures/
	scripts/figures/write.py
	.tools/venv/bin/python scripts/figures/chart.py

measure-figures: release tools python-tools ## measure error rates, areas and clock rates for those records again (hours)
	for record in error_rates adaptive areas clocks links; do scripts/figures/remeasure.py $(RELEASE) $$record || exit; done
	$(MAKE) figures

fuzz: ## fuzz each parser for ten minutes
	scripts/fuzz.sh

bench: tools ## time cosim and the simulation chains; AFF3CT=FILE adds the comparison
	cargo bench --locked --bench cosim
	cargo bench --locked --bench chains -- $(if $(AFF3CT),--aff3ct "$(AFF3CT)")

bench-python: python-tools ## time decoding from Python against the same call from Rust
	cargo build --locked --release -p pcm-rtl-python --lib --examples
	scripts/stage-binding.sh python $(TARGET)/release $(TARGET)/bench-python
	PYTHONPATH=$(TARGET)/bench-python .tools/venv/bin/python bindings/python/benches/speed.py $(TARGET)/release/examples/decode_speed

wheel: python-tools ## build the Python package for this machine into target/wheels
	maturin build --release

c-library: ## put the C library, its header and the DPI package into target/c-library
	cargo build --locked --release -p pcm-rtl-c
	scripts/stage-binding.sh c $(TARGET)/release $(TARGET)/c-library

c-header: ## write the C header anew from the Rust source
	@$(INSTALL) cbindgen
	$(CBINDGEN) --output $(HEADER)

# Naming a test gives the crate the features of `cargo test`, so that it is not compiled again.
bindings: tools
	cargo build --locked --workspace --lib --test configurations
	scripts/stage-binding.sh python $(TARGET)/debug "$(STAGED)/python"
	scripts/stage-binding.sh c $(TARGET)/debug "$(STAGED)/c"

release:
	@$(INSTALL) verilator
	cargo build --locked --release

tools:
	@$(INSTALL) verilator iverilog yosys tclsh

python-tools:
	@$(INSTALL) python-tools

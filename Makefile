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

# The --test flags for tests/$(1)_*.rs, whose tests are marked ignored for what they need.
ignored_tests = $(patsubst tests/%.rs,--test %,$(wildcard tests/$(1)_*.rs)) -- --ignored

.PHONY: help demo test test-python test-bindings test-reference test-long test-tools test-tools-quick test-install \
        test-slurm area-records lint sweep mutation prove synthesis-tables coverage fuzz bench \
        wheel c-library c-header bench-python bindings debug release tools python-tools

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{ printf "  %-16s %s\n", $$1, $$2 }'

demo: release ## generate the paper's two decoders and prove them against the golden model
	@$(INSTALL) iverilog
	$(RELEASE) gen --arch is --out $(TARGET)/demo/is
	$(RELEASE) cosim --rtl $(TARGET)/demo/is --ebn0 1:4:1 --frames 2500
	$(RELEASE) gen --arch lli --out $(TARGET)/demo/lli
	$(RELEASE) cosim --rtl $(TARGET)/demo/lli --ebn0 1:4:1 --frames 2500

test: tools ## run the tests that need no outside data
	cargo test --locked --no-fail-fast
	cargo run --locked --example core

test-python: tools python-tools ## run the tests that need FuseSoC or nextpnr from PyPI
	cargo test --locked --no-fail-fast $(call ignored_tests,python)

test-bindings: bindings python-tools ## test the Python package, the C library, the DPI package and their examples
	cargo test --locked --workspace --exclude pcm-rtl-python --lib boundary::
	PYTHONPATH="$(STAGED)/python" PCM_RTL_PROGRAM="$(abspath $(DEBUG))" PCM_RTL_C_LIBRARY="$(STAGED)/c" pytest

test-reference: tools ## run the tests on outside vectors in $PCM_REFERENCE_DIR
	cargo test --locked --no-fail-fast $(call ignored_tests,reference)

test-long: tools python-tools ## run the long co-simulations and measurements
	cargo test --locked --no-fail-fast $(call ignored_tests,long)

test-tools: debug ## lint, simulate and synthesise small cores with every version in docs/tools.md
	scripts/test-tools.sh $(DEBUG)

test-tools-quick: debug ## the same lint and area checks, but simulate one core, in two versions
	scripts/test-tools.sh $(DEBUG) --quick

area-records: tools ## write tests/data/area.json anew, with each Yosys in docs/tools.md
	PCM_RECORD_AREA=1 scripts/test-tools.sh $(DEBUG) --area

test-install: tools ## install the crate, the wheel, and both from git, and run each outside the checkout
	scripts/test-install.sh

test-slurm: release ## run four shards through a private one-node Slurm and compare them with one run
	@$(INSTALL) sbatch slurmctld slurmd munged
	scripts/test-slurm.sh $(RELEASE)

lint: bindings python-tools ## check formatting, types, stubs and the C header, and lint the Rust, Verilog, shell and Python
	@$(INSTALL) shellcheck cbindgen
	cargo fmt --all --check
	PCM_RTL_NO_PREBUILT=1 cargo check --locked
	PCM_RTL_NO_PREBUILT=1 cargo clippy --locked --workspace --all-targets -- -D warnings
	PCM_RTL_NO_PREBUILT=1 cargo clippy --locked --no-default-features -- -D warnings
	crates=$$(cargo tree --locked --no-default-features -e normal) && ! echo "$$crates" | grep -E 'clap|indicatif'
	scripts/lint-verilog.sh $(DEBUG)
	shellcheck .ci/run scripts/*.sh scripts/*.sbatch
	ruff check .
	ruff format --check .
	mypy scripts sim/formal sim/mutation examples/cocotb examples/python bindings/python/pcm_rtl bindings/python/benches
	PYTHONPATH="$(STAGED)/python" .tools/venv/bin/python -m mypy.stubtest --mypy-config-file pyproject.toml pcm_rtl._native
	$(CBINDGEN) | diff $(HEADER) -

sweep: tools ## lint and co-simulate 300 sets of options, and a sample in Icarus and in the newest Verilator
	cargo test --locked --test sweep -- --ignored --nocapture
	newest=$$(scripts/tool-version.sh verilator 5.052) && PATH="$$newest:$$PATH" cargo test --locked --test sweep -- --nocapture

mutation: release tools python-tools ## count the seeded faults that the regression finds in each architecture
	.tools/venv/bin/python sim/mutation/measure.py $(RELEASE) --out $(TARGET)/mutation

coverage: release ## measure the line and toggle coverage of the regression on the default cores
	scripts/coverage.sh $(RELEASE) $(TARGET)/coverage

prove: release ## run every formal proof, and check that each catches its seeded faults
	@$(INSTALL) yosys cadical python3
	sim/formal/prove.py --pcm-rtl $(RELEASE)

synthesis-tables: release tools python-tools ## remake the tables of area and clock rate in docs/ (hours)
	scripts/synthesis_tables.py --pcm-rtl $(RELEASE)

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
	cargo build --locked --workspace --lib --test generate
	scripts/stage-binding.sh python $(TARGET)/debug "$(STAGED)/python"
	scripts/stage-binding.sh c $(TARGET)/debug "$(STAGED)/c"

# The program as the tests build it. `cargo build` picks other features, and would compile it all again.
debug: tools
	cargo test --locked --no-run --test generate

release:
	@$(INSTALL) verilator
	cargo build --locked --release

tools:
	@$(INSTALL) verilator iverilog yosys tclsh

python-tools:
	@$(INSTALL) python-tools

# Each target installs the tools that it needs, if they are missing. `make help` lists the targets.

INSTALL := scripts/install-tools.sh
DEBUG   := $(or $(CARGO_TARGET_DIR),target)/debug/pcm-rtl
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release/pcm-rtl
export PATH := $(PATH):$(CURDIR)/.tools/venv/bin

# The --test flags for tests/$(1)_*.rs, whose tests are marked ignored for what they need.
ignored_tests = $(patsubst tests/%.rs,--test %,$(wildcard tests/$(1)_*.rs)) -- --ignored

.PHONY: help demo test test-python test-reference lint release tools python-tools

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{ printf "  %-16s %s\n", $$1, $$2 }'

demo: release ## generate the paper's two decoders and prove them against the golden model
	@$(INSTALL) iverilog
	$(RELEASE) gen --arch is --out target/demo/is
	$(RELEASE) cosim --rtl target/demo/is --ebn0 1:4:1 --frames 2500
	$(RELEASE) gen --arch lli --out target/demo/lli
	$(RELEASE) cosim --rtl target/demo/lli --ebn0 1:4:1 --frames 2500

test: tools ## run the tests that need no outside data
	cargo test --locked

test-python: tools python-tools ## run the tests that need FuseSoC, cocotb or nextpnr from PyPI
	cargo test --locked $(call ignored_tests,python)

test-reference: tools ## run the tests on outside vectors in $PCM_REFERENCE_DIR
	cargo test --locked $(call ignored_tests,reference)

lint: tools python-tools ## check formatting and types, and lint the Rust, Verilog, shell and Python
	@$(INSTALL) shellcheck
	cargo fmt --check
	cargo check --locked
	cargo clippy --locked --all-targets -- -D warnings
	cargo build --locked
	scripts/lint-verilog.sh $(DEBUG)
	shellcheck .ci/run scripts/*.sh

release:
	@$(INSTALL) verilator
	cargo build --locked --release

tools:
	@$(INSTALL) verilator iverilog yosys tclsh

python-tools:
	@$(INSTALL) python-tools

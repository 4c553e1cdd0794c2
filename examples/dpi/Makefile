# Runs bench.sv in Verilator on a folder that `pcm-rtl gen` wrote: make CORE=path/to/core
# LIBRARY is the folder that `make c-library` fills. The build lands in the current folder.

HERE    := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
CORE    ?= core
LIBRARY ?= $(HERE)/../../target/c-library

setting = $(shell sed -n 's/^$(1) = "*\([^"]*\)"*$$/\1/p' $(CORE)/pcm.toml)
TOP     := $(call setting,name)_decoder

# Without optimisation and from one C++ file, a run this short ends sooner.
.PHONY: run
run:
	verilator --binary -j 2 -Wall -o bench --top-module bench -DDECODER=$(TOP) \
	  -GLANES=$(call setting,lanes) -GOUT_BYTES=$(call setting,out_bytes) \
	  -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0" \
	  -LDFLAGS "-L$(abspath $(LIBRARY)) -Wl,-rpath,$(abspath $(LIBRARY)) -lpcm_rtl_c" \
	  $(LIBRARY)/pcm_rtl_pkg.sv -F $(CORE)/$(TOP).f $(HERE)/scoreboard.sv $(HERE)/bench.sv
	obj_dir/bench +config=$(CORE)/pcm.toml

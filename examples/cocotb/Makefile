# Runs a test beside this file on a folder that `pcm-rtl gen` wrote: make CORE=path/to/core [NAME=pcm] [TOP=encoder]
# The results land in the current folder, so `make -f` from any other works too.

CORE ?= core
NAME ?= pcm
TOP  ?= decoder
SIM  ?= icarus

export PCM_CORE   := $(abspath $(CORE))
export PYTHONPATH := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))):$(PYTHONPATH)

TOPLEVEL_LANG       := verilog
VERILOG_SOURCES     := $(addprefix $(PCM_CORE)/,$(shell cat $(PCM_CORE)/$(NAME)_$(TOP).f))
COCOTB_TOPLEVEL     := $(NAME)_$(TOP)
COCOTB_TEST_MODULES := test_$(TOP)
# make compares only dates, so each core needs a build of its own.
SIM_BUILD           := sim_build/$(COCOTB_TOPLEVEL)-$(firstword $(shell echo '$(PCM_CORE)' | cksum))

include $(shell cocotb-config --makefiles)/Makefile.sim

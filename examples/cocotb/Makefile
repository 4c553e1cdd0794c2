# Runs test_decoder.py on a folder that `pcm-rtl gen` wrote: make CORE=path/to/core [NAME=pcm]
# The results land in the current folder, so `make -f` from any other works too.

CORE ?= core
NAME ?= pcm
SIM  ?= icarus

export PCM_CORE   := $(abspath $(CORE))
export PYTHONPATH := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))):$(PYTHONPATH)

TOPLEVEL_LANG       := verilog
VERILOG_SOURCES     := $(addprefix $(PCM_CORE)/,$(shell cat $(PCM_CORE)/$(NAME)_decoder.f))
COCOTB_TOPLEVEL     := $(NAME)_decoder
COCOTB_TEST_MODULES := test_decoder

include $(shell cocotb-config --makefiles)/Makefile.sim

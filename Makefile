# `make help` lists the targets. Everything made goes under $(BUILD).

ifeq ($(filter Linux-x86_64 Linux-aarch64,$(shell uname -s 2>&1)-$(shell uname -m 2>&1)),)
$(error heaplab needs Linux on x86-64 or ARM64: use WSL on Windows, or the kit's Dockerfile or a Linux virtual machine on a Mac)
endif
ifeq ($(shell command -v $(firstword $(CC))),)
$(error the C compiler "$(CC)" is missing: on Debian or Ubuntu, run "sudo apt install build-essential")
endif

VERSION := 1.0.0
BUILD := build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wstrict-prototypes -Wmissing-prototypes \
            -Wshadow -Wwrite-strings $(WERROR)
PROJECT_FLAGS := -std=c11 $(WARNINGS) -I. -Ichunk -Ichecker -MMD -MP
# LAUNCHER=ccache spares compiling the same file for several builds.
COMPILE = $(LAUNCHER) $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# Use every CPU, unless several goals were named and their order may matter.
ifeq ($(MAKELEVEL)$(word 2,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all matrix clean help
all:

# Make shows one short line for each step; V=1 shows the commands.
ifeq ($(V),1)
STEP = @mkdir -p $(@D)$(NEWLINE)
else
STEP = @mkdir -p $(@D) && $(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo "  make $@" &&)
endif
define NEWLINE


endef

include mk/allocators.mk
include mk/lab.mk
include $(filter-out mk/allocators.mk mk/lab.mk,$(sort $(wildcard mk/*.mk)))

# Objects depend on this file, which changes when the compiler or a flag does.
SETTINGS := $(strip $(VERSION) $(COMPILE) $(LDFLAGS) $(RUNNER))
ifneq ($(SETTINGS),$(shell cat $(BUILD)/settings 2>/dev/null))
.PHONY: $(BUILD)/settings
endif
$(BUILD)/settings:
	@mkdir -p $(@D) && printf '%s\n' '$(subst ','\'',$(SETTINGS))' >$@

clean:
	rm -rf $(BUILD)

help:
	@sed -n 's/^## //p' Makefile mk/*.mk

## make              build the harnesses, the libraries and heaplab in build/
## make clean        remove build/

-include $(shell find $(BUILD) -name '*.d' -type f 2>/dev/null)

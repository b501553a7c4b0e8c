# `make help` lists the targets. Everything made goes under $(BUILD).

VERSION := 1.0.0
BUILD := build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wstrict-prototypes -Wmissing-prototypes \
            -Wshadow -Wwrite-strings $(WERROR)
PROJECT_FLAGS := -std=c17 $(WARNINGS) -I. -Ichunk -Ichecker -MMD -MP
COMPILE = $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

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
-include mk/tests.mk mk/bench.mk

# Objects depend on this file, which changes when the compiler or a flag does.
SETTINGS := $(strip $(VERSION) $(COMPILE) $(LDFLAGS))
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

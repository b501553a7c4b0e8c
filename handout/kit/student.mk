## make check        find what is wrong with your files
## make grade        estimate your marks
## make submit       check your files, and pack them as submission.tar

MATRIX = --all $(wildcard $(filter-out checker%,$(MINE)))
HANDED_IN = $(filter-out heapmgr.h testheapmgr.c,$(wildcard *.c *.h notes.txt))

# As heaplab compiles your files, so that sbrk is declared.
PROJECT_FLAGS += -std=gnu11

ifneq ($(V),1)
STEP = @mkdir -p $(@D) &&
$(if $(wildcard build/heaplab $(BUILD)/heaplab),,$(info Building the tools, which happens once ...))
endif

# The harness on each of your stages, as build/test4 and build/test4d.
$(foreach n,$(STAGES),$(if $(wildcard heapmgr$n.c),\
  $(eval heapmgr$n_SOURCES := heapmgr$n.c chunk/chunk$n.c $(BREAK))\
  $(eval heapmgr$n_CHECKER := checker$n.c)\
  $(eval $(call ALLOCATOR_RULES,heapmgr$n,$(BUILD)/test$n))))

# And on open.c, as build/testopen and build/testopend, with stage 5's modules if it uses them.
ifneq ($(wildcard open.c),)
USES_CHUNKS := $(shell grep -El 'include "(chunk|checker)[45]' open.c)
open_SOURCES := open.c $(if $(USES_CHUNKS),chunk/chunk5.c) $(BREAK)
open_CHECKER := $(if $(USES_CHUNKS),$(firstword $(wildcard checker5.c checker/checker5.c)))
$(eval $(call ALLOCATOR_RULES,open,$(BUILD)/testopen))
endif

.PHONY: check grade submit

# Stops at the first file that is not done, since each task builds on the last.
check: $(BUILD)/heaplab
	@for file in $(MINE); do $(BUILD)/heaplab check $$file || exit; done

grade: $(BUILD)/heaplab
	@$(BUILD)/heaplab grade .

submit: $(BUILD)/heaplab
	@usable=1; for file in $(MINE); do \
	    $(BUILD)/heaplab check $$file >/dev/null; \
	    case $$? in \
	    0) echo "$$file: ok" ;; \
	    1) echo "$$file: NOT DONE; heaplab check $$file says why" ;; \
	    *) usable=$(if $(ANYWAY),1) ;; \
	    esac; \
	done; \
	[ "$$usable" ] || { echo "Nothing was packed. Mend that, or use: make submit ANYWAY=1" >&2; exit 1; }
	@[ -s notes.txt ] && ! grep -q '(your answer)' notes.txt || echo "notes.txt: NOT DONE; it still needs your answers"
	@tar -chf $(BUILD)/submission.tar $(HANDED_IN) && mv $(BUILD)/submission.tar .
	@echo "Hand in submission.tar, which holds $(HANDED_IN)"

# The heaplab command, and the runner that it links allocators with.

## make matrix       build, then print the timing matrix; ARGS='...' passes options

LAB_FLAGS := -Ilab -D_GNU_SOURCE -DHEAPLAB_VERSION='"$(VERSION)"' -DHEAPLAB_CC='"$(CC)"'
RUNNER_SOURCES := $(wildcard lab/runner/*.c)
LAB_SOURCES := $(filter-out $(RUNNER_SOURCES),$(wildcard lab/*.c lab/*/*.c))
LAB_OBJECTS := $(LAB_SOURCES:%.c=$(BUILD)/%.o)

all: $(BUILD)/heaplab
$(BUILD)/heaplab: $(LAB_OBJECTS) | $(BUILD)/runner/runner.a
	$(STEP) $(LINK) $^ -o $@
$(BUILD)/lab/%.o: lab/%.c $(BUILD)/settings
	$(STEP) $(COMPILE) $(LAB_FLAGS) -c $< -o $@

# The runner is part of what is measured, so CFLAGS does not reach it.
$(BUILD)/runner/runner.a: $(patsubst %.c,$(BUILD)/runner/%.o,$(RUNNER_SOURCES) chunk/sbrk.c)
	$(STEP) rm -f $@ && $(AR) rcs $@ $^
$(BUILD)/runner/%.o: %.c $(BUILD)/settings
	$(STEP) $(CC) $(PROJECT_FLAGS) $(LAB_FLAGS) -O2 -fPIE -U_FORTIFY_SOURCE -c $< -o $@

matrix: all
	@$(BUILD)/heaplab matrix $(ARGS)

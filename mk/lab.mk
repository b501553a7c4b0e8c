# The heaplab command, and the runner that it links allocators with.

## make matrix       build, then print the timing matrix; ARGS='...' passes options

LAB_FLAGS := -Ilab -D_GNU_SOURCE -DHEAPLAB_VERSION='"$(VERSION)"' -DHEAPLAB_CC='"$(CC)"'
RUNNER_SOURCES := $(wildcard lab/runner/*.c)
LAB_SOURCES := $(filter-out lab/runner/% lab/preload/%,$(wildcard lab/*.c lab/*/*.c))
LAB_OBJECTS := $(LAB_SOURCES:%.c=$(BUILD)/%.o)

RUNNERS := $(patsubst %,$(BUILD)/runner/%.o,runner trial3 trial4 trial5 native shim) $(BUILD)/runner/recorder.so
OBJCOPY ?= objcopy

all: $(BUILD)/heaplab
$(BUILD)/heaplab: $(LAB_OBJECTS) | $(RUNNERS)
	$(STEP) $(LINK) $^ -o $@
$(BUILD)/lab/%.o: lab/%.c $(BUILD)/settings
	$(STEP) $(COMPILE) $(LAB_FLAGS) -c $< -o $@

# The runner is part of what is measured, so CFLAGS does not reach it.
COMPILE_RUNNER = $(CC) $(PROJECT_FLAGS) $(LAB_FLAGS) -O2 -fPIE -U_FORTIFY_SOURCE
runner = $(patsubst %.c,$(BUILD)/runner/%.o,$1)
$(BUILD)/runner/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE_RUNNER) -c $< -o $@

# It is joined into one object that hides its names, so none can clash with a student's.
SHOWN_NAMES := main '__*' brk sbrk Checker_isValid
JOIN = $(CC) -r -nostdlib $^ -o $@ && $(OBJCOPY) -w $(addprefix -G ,$(SHOWN_NAMES)) $@
$(BUILD)/runner/runner.o: $(call runner,$(RUNNER_SOURCES) chunk/sbrk.c)
	$(STEP) $(JOIN)

# The runner that tries a stage $1 checker on the catalogue.
define TRIAL_RULES
$(BUILD)/runner/trial$1.o: $(call runner,$(patsubst %,lab/runner/%.c,session steps arena footprint)\
    chunk/sbrk.c $(addprefix stage$1/,lab/runner/trial/trial.c checker/catalogue.c checker/testheap.c))
	$$(STEP) $$(JOIN)
$(BUILD)/runner/stage$1/%.o: %.c $(BUILD)/settings
	$$(STEP) $$(COMPILE_RUNNER) -O0 -DSTAGE=$1 -c $$< -o $$@
endef
$(foreach n,3 4 5,$(eval $(call TRIAL_RULES,$n)))

# What is preloaded into real programs. Without -fno-builtin, the compiler would
# turn calloc's own malloc and memset into a call of calloc.
COMPILE_PRELOAD = $(COMPILE_RUNNER) -fPIC -fno-builtin -fvisibility=hidden
$(BUILD)/preload/%.o: lab/preload/%.c $(BUILD)/settings
	$(STEP) $(COMPILE_PRELOAD) -c $< -o $@
$(BUILD)/runner/native.o: lab/preload/libc.c $(BUILD)/settings
	$(STEP) $(COMPILE_PRELOAD) -DNATIVE -c $< -o $@
$(BUILD)/runner/shim.o: $(BUILD)/preload/libc.o $(BUILD)/preload/shim.o
	$(STEP) $(CC) -r -nostdlib $^ -o $@
$(BUILD)/runner/recorder.so: $(BUILD)/preload/libc.o $(BUILD)/preload/recorder.o
	$(STEP) $(CC) -shared -pthread -Wl,-z,initfirst $^ -ldl -o $@

matrix: all
	@$(BUILD)/heaplab matrix $(MATRIX) $(ARGS)

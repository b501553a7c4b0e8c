# The heaplab command, and what it links into other processes.

## make matrix       build, then print the timing matrix; ARGS='...' passes options

# How heaplab compiles an allocator. CFLAGS does not reach these, since they decide marks.
# The first two undo defaults in which distributions differ, and -fno-builtin keeps calls of
# memcpy as calls, which can be charged for.
ALLOCATOR_FLAGS := -fno-stack-protector -U_FORTIFY_SOURCE -std=gnu11 -fno-strict-aliasing -fno-common -fPIE
DEBUG_FLAGS := $(ALLOCATOR_FLAGS) -O0 -gdwarf-4
RELEASE_FLAGS := $(ALLOCATOR_FLAGS) -O2 -gdwarf-4 -DNDEBUG
COUNTING_FLAGS := -fno-builtin -fsanitize-coverage=trace-pc
WATCHING_FLAGS := $(COUNTING_FLAGS) -O0 -fsanitize=thread
# Debian keeps <asm/errno.h> for both widths in that folder.
NARROW_FLAGS := -m32 -idirafter /usr/include/x86_64-linux-gnu

WRAPPED := brk sbrk memcpy memmove memset time __assert_fail
SUBJECT_FLAGS := -pie -static-libgcc -Wl,--eh-frame-hdr -pthread $(WRAPPED:%=-Wl,--wrap=%)

LAB_FLAGS := -Ilab -D_GNU_SOURCE -DHEAPLAB_VERSION='"$(VERSION)"' -DHEAPLAB_CC='"$(CC)"' -DHEAPLAB_RUNNER='"$(RUNNER)"' \
             $(foreach name,DEBUG_FLAGS RELEASE_FLAGS COUNTING_FLAGS WATCHING_FLAGS NARROW_FLAGS SUBJECT_FLAGS PRELOAD_FLAGS,-D$(name)='"$($(name))"')
# The model of a heap runs both in heaplab and in the subject.
MODEL_SOURCES := $(wildcard lab/subject/model/*.c)
SUBJECT_SOURCES := $(filter-out lab/subject/preload/%,$(wildcard lab/subject/*.c lab/subject/*/*.c))
LAB_SOURCES := $(filter-out lab/subject/% %/testheaps.c,$(wildcard lab/*/*.c lab/*/*/*.c)) $(MODEL_SOURCES)
LAB_OBJECTS := $(LAB_SOURCES:%.c=$(BUILD)/%.o) $(foreach n,3 4 5,$(BUILD)/lab/testheaps$n.o)
OBJCOPY ?= objcopy

# The modules and the references, compiled ahead so that no command has to.
MODULES := chunk/break.c chunk/chunk3.c chunk/chunk4.c
REFERENCES := $(wildcard heapmgr[345]/heapmgr?.c)
ready = $(patsubst %,$(BUILD)/subject/$1/%.o,$(notdir $2))
READY_PROGRAMS := $(foreach flavour,counted timed,$(patsubst %.c.o,%,$(call ready,$(flavour),$(REFERENCES))))
SUBJECT_FILES := $(READY_PROGRAMS) $(addprefix $(BUILD)/subject/,subject.o native.o shim.o recorder.so) \
    $(foreach flavour,debug watched counted timed,$(call ready,$(flavour),$(MODULES)))

# Only where the compiler can link a 32-bit program.
ifeq ($(shell echo 'int main(void){return 0;}' | $(CC) $(NARROW_FLAGS) -static-libgcc -include errno.h -xc - -o /dev/null 2>/dev/null && echo yes),yes)
SUBJECT_FILES += $(BUILD)/subject/subject32.o $(BUILD)/subject/probe32
endif

all: $(BUILD)/heaplab
$(BUILD)/heaplab: $(LAB_OBJECTS) | $(SUBJECT_FILES)
	$(STEP) rm -rf $(BUILD)/cache && $(LINK) $^ -o $@
$(BUILD)/lab/%.o: lab/%.c $(BUILD)/settings mk/lab.mk
	$(STEP) $(COMPILE) $(LAB_FLAGS) -c $< -o $@

# $1 is the flavour, $2 its flags and $3 the source.
define READY_RULES
$(call ready,$1,$3): $3 $(wildcard heapmgr.h chunk/*.h checker/checker?.h) $(BUILD)/settings mk/lab.mk
	$$(STEP) $$(CC) $2 -I. -Ichunk -Ichecker -c $$< -o $$@
endef
$(foreach source,$(MODULES) $(REFERENCES),\
  $(eval $(call READY_RULES,debug,$(DEBUG_FLAGS) $(COUNTING_FLAGS),$(source)))\
  $(eval $(call READY_RULES,watched,$(DEBUG_FLAGS) $(WATCHING_FLAGS),$(source)))\
  $(eval $(call READY_RULES,counted,$(RELEASE_FLAGS) $(COUNTING_FLAGS),$(source)))\
  $(eval $(call READY_RULES,timed,$(RELEASE_FLAGS),$(source))))
$(READY_PROGRAMS): %: %.c.o $(BUILD)/subject/subject.o $(foreach flavour,counted timed,$(call ready,$(flavour),$(MODULES)))
	$(STEP) $(CC) $(SUBJECT_FLAGS) $(word 2,$^) $< $(@D)/break.c.o $(@D)/chunk$(if $(filter %3,$@),3,4).c.o -o $@

# Joins objects into one that hides all its names but $1, so that none can clash.
join-showing = $(CC) $2 -r -nostdlib $^ -o $@ && $(OBJCOPY) -w $(addprefix -G ,$1) $@

# The subject is part of what is measured, so CFLAGS does not reach it either.
# With -fasm, gcc knows the names of the segments that meter.h uses.
COMPILE_FIXED = $(LAUNCHER) $(CC) $(PROJECT_FLAGS) $(LAB_FLAGS) -O2 -fasm -fPIE -U_FORTIFY_SOURCE
$(BUILD)/fixed/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE_FIXED) -c $< -o $@
$(BUILD)/subject/subject.o: $(patsubst %.c,$(BUILD)/fixed/%.o,$(SUBJECT_SOURCES) chunk/sbrk.c)
	$(STEP) $(call join-showing,main '__*' 'Pages_*' brk sbrk _dl_find_object Checker_isValid)

# A 32-bit subject has no chunks to describe, so the formats that would are never used.
$(BUILD)/fixed32/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE_FIXED) $(NARROW_FLAGS) -O1 -Wno-format -c $< -o $@
$(BUILD)/subject/subject32.o: $(patsubst %.c,$(BUILD)/fixed32/%.o,$(SUBJECT_SOURCES))
	$(STEP) $(call join-showing,main '__*' 'Pages_*' Checker_isValid,-m32)
$(BUILD)/subject/probe32: $(BUILD)/subject/subject32.o $(BUILD)/fixed32/heapmgr1/heapmgr1.o $(BUILD)/fixed32/chunk/break.o
	$(STEP) $(CC) -m32 $(SUBJECT_FLAGS) $^ -o $@

# The catalogue of stage $1, with that stage's chunks.
define TEST_HEAP_RULES
$(BUILD)/lab/testheaps$1.o: $(patsubst %.c,$(BUILD)/fixed/stage$1/%.o,\
    lab/judge/checker/testheaps.c checker/catalogue.c checker/testheap.c chunk/chunk$1.c)
	$$(STEP) $$(call join-showing,TestHeaps_ofStage$1)
$(BUILD)/fixed/stage$1/%.o: %.c $(BUILD)/settings
	$$(STEP) $$(COMPILE_FIXED) -O1 -DSTAGE=$1 -c $$< -o $$@
endef
$(foreach n,3 4 5,$(eval $(call TEST_HEAP_RULES,$n)))

# What is preloaded into real programs. Without -fno-builtin, the compiler would
# turn calloc's own malloc and memset into a call of calloc.
COMPILE_PRELOAD = $(COMPILE_FIXED) -fPIC -fno-builtin -fvisibility=hidden
$(BUILD)/preload/%.o: lab/subject/preload/%.c $(BUILD)/settings
	$(STEP) $(COMPILE_PRELOAD) -c $< -o $@
$(BUILD)/preload/native.o: lab/subject/preload/libc.c $(BUILD)/settings
	$(STEP) $(COMPILE_PRELOAD) -DNATIVE -c $< -o $@
$(BUILD)/subject/native.o: $(BUILD)/preload/native.o $(BUILD)/preload/region.o
$(BUILD)/subject/shim.o: $(BUILD)/preload/libc.o $(BUILD)/preload/shim.o $(BUILD)/preload/region.o
$(BUILD)/subject/native.o $(BUILD)/subject/shim.o:
	$(STEP) $(CC) -r -nostdlib $(filter %.o,$^) -o $@
$(BUILD)/subject/recorder.so: $(BUILD)/preload/libc.o $(BUILD)/preload/recorder.o
	$(STEP) $(CC) -shared -pthread -Wl,-z,initfirst $^ -ldl -o $@

matrix: all
	@$(BUILD)/heaplab matrix $(MATRIX) $(ARGS)

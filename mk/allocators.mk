# For each allocator: the harness, its debug build, and two libraries.

# NAME_SOURCES make the allocator; NAME_CHECKER joins them in a debug build.
BREAK := chunk/break.c chunk/sbrk.c
heapmgr1_SOURCES := heapmgr1/heapmgr1.c $(BREAK)
heapmgr2_SOURCES := heapmgr2/heapmgr2.c $(BREAK)
heapmgr3_SOURCES := heapmgr3/heapmgr3.c chunk/chunk3.c $(BREAK)
heapmgr3_CHECKER := checker/checker3.c
heapmgr4_SOURCES := heapmgr4/heapmgr4.c chunk/chunk4.c $(BREAK)
heapmgr4_CHECKER := checker/checker4.c
heapmgr5_SOURCES := heapmgr5/heapmgr5.c chunk/chunk5.c $(BREAK)
heapmgr5_CHECKER := checker/checker5.c
tailsplit_SOURCES := electives/tailsplit/tailsplit.c chunk/chunk4.c $(BREAK)
tailsplit_CHECKER := checker/checker4.c
implicit_SOURCES := electives/implicit/implicit.c $(BREAK)
implicit_CHECKER := electives/implicit/implicitcheck.c
blocktable_SOURCES := electives/blocktable/blocktable.c electives/blocktable/table.c $(BREAK)
blocktable_CHECKER := electives/blocktable/tablecheck.c
compact_SOURCES := electives/compact/compact.c $(BREAK)
tuned_SOURCES := $(patsubst %,electives/tuned/%.c,tuned cache threads depot slab arena reclaim pages lock) $(BREAK)
tuned_CHECKER := electives/tuned/tunedcheck.c
gnu_SOURCES := gnu/gnu.c

# A students' kit lacks some of the sources.
ALLOCATORS := heapmgr1 heapmgr2 heapmgr3 heapmgr4 heapmgr5 tailsplit implicit blocktable compact tuned gnu
ALLOCATORS := $(foreach name,$(ALLOCATORS),\
                $(if $(wildcard $(firstword $($(name)_SOURCES))),$(name)))

release = $(patsubst %.c,$(BUILD)/release/%.o,$1)
debug = $(patsubst %.c,$(BUILD)/debug/%.o,$1)

$(BUILD)/release/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE) -DNDEBUG -c $< -o $@
$(BUILD)/debug/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE) -UNDEBUG -c $< -o $@

$(BUILD)/shared/%.o: %.c $(BUILD)/settings
	$(STEP) $(COMPILE) -DNDEBUG -fPIC -fvisibility=hidden -c $< -o $@

# What makes an allocator the process's malloc; mk/lab.mk builds these. gnu is that already.
# -z initfirst registers its fork handlers first, so that other libraries' may allocate.
PRELOAD_FLAGS := -shared -pthread -Wl,-z,now,-z,initfirst,--wrap=brk,--wrap=sbrk
adapter = $(if $(filter gnu,$1),,$(BUILD)/subject/$(if $(filter tuned,$1),native,shim).o)

# $1 is the allocator and $2 its harness.
define ALLOCATOR_RULES
all: $2 $2d $(BUILD)/lib$1.a $(BUILD)/lib$1.so
$2: $(call release,testheapmgr.c $($1_SOURCES))
	$$(STEP) $$(LINK) -pthread $$^ -o $$@
$2d: $(call debug,testheapmgr.c $($1_SOURCES) $($1_CHECKER))
	$$(STEP) $$(LINK) -pthread $$^ -o $$@
$(BUILD)/lib$1.a: $(call release,$($1_SOURCES))
	$$(STEP) rm -f $$@ && $$(AR) rcs $$@ $$^
$(BUILD)/lib$1.so: $(patsubst %.c,$(BUILD)/shared/%.o,$($1_SOURCES)) $(call adapter,$1)
	$$(STEP) $$(LINK) $(PRELOAD_FLAGS) $$^ -o $$@
endef
$(foreach name,$(ALLOCATORS),\
  $(eval $(call ALLOCATOR_RULES,$(name),$(BUILD)/test$(name:heapmgr%=%))))

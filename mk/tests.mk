## make test         run the tests that need only a compiler, in under a minute
## make test-slow    run the rest of them, which take several minutes
## make test-core    only the allocators' tests; RUNNER=qemu-aarch64 emulates
## make test-one     one test or one suite, as in NAME=downloads or NAME=aRerunSaysWhatChanged

.PHONY: test test-slow test-core test-one
UNIT := $(BUILD)/unit
TEST_RUNNER := $(call debug,tests/unit/test.c)

# $1 is the program and $2 its objects.
define UNIT_RULES
UNIT_TESTS += $(UNIT)/$1
$(UNIT)/$1: $2 $(TEST_RUNNER)
	$$(STEP) $$(LINK) -pthread $$^ -o $$@
endef
unit = $(eval $(call UNIT_RULES,$1,$2))
checked = $(call debug,$($1_SOURCES) $($1_CHECKER))

$(foreach name,$(filter-out gnu,$(ALLOCATORS)),\
  $(call unit,contract-$(name),$(call release,tests/unit/contract.c $($(name)_SOURCES)))\
  $(call unit,contract-$(name)-debug,$(call debug,tests/unit/contract.c) $(call checked,$(name))))

$(foreach name,heapmgr3 heapmgr4 heapmgr5 tailsplit implicit compact tuned,\
  $(call unit,misuse-$(name),$(call debug,tests/unit/misuse.c) $(call checked,$(name))))

# An exact test includes its allocator's source, and links what that needs.
$(foreach name,heapmgr2 heapmgr3 heapmgr4 heapmgr5 tailsplit implicit,\
  $(call unit,exact-$(name),$(call debug,tests/unit/exact-$(name).c)\
    $(filter-out %/$(name).o,$(call checked,$(name)))))

$(call unit,tuned,$(call release,tests/unit/tuned.c $(tuned_SOURCES) $(tuned_CHECKER)))

# A variant $1 is built with the flags $2.
define VARIANT_RULES
$(BUILD)/$1/%.o: %.c $(BUILD)/settings
	$$(STEP) $$(COMPILE) -UNDEBUG $2 -c $$< -o $$@
endef
variant = $(patsubst %.c,$(BUILD)/$1/%.o,$2)

$(eval $(call VARIANT_RULES,word4,-DIMPLICIT_WORD=uint32_t -DBLOCK_ALIGNMENT=8))
$(call unit,contract-implicit-word4,\
  $(call variant,word4,tests/unit/contract.c $(implicit_SOURCES) $(implicit_CHECKER)))
$(call unit,exact-implicit-word4,\
  $(call variant,word4,tests/unit/exact-implicit.c $(BREAK) $(implicit_CHECKER)))

$(eval $(call VARIANT_RULES,table8,-DTABLE_CAPACITY=8))
$(call unit,exact-blocktable,$(call variant,table8,tests/unit/exact-blocktable.c\
  $(filter-out %/blocktable.c,$(blocktable_SOURCES)) $(blocktable_CHECKER)))

$(foreach n,3 4 5,$(eval $(call VARIANT_RULES,stage$n,-DSTAGE=$n))\
  $(call unit,checker$n,$(call debug,checker/checker$n.c chunk/chunk$n.c)\
    $(call variant,stage$n,tests/unit/checker.c checker/catalogue.c checker/testheap.c)))

TEST_SETTINGS = BUILD='$(BUILD)' CC='$(CC)' CFLAGS='$(CFLAGS)' RUNNER='$(RUNNER)'
RUN_TESTS = @$(TEST_SETTINGS) sh tests/run.sh

# Tests of the lab's own modules.
LAB_TESTS := $(patsubst tests/lab/%.c,$(UNIT)/lab-%,$(wildcard tests/lab/*.c))
$(LAB_TESTS): $(UNIT)/lab-%: $(BUILD)/tests/lab/%.o $(TEST_RUNNER) $(filter-out %/main.o,$(LAB_OBJECTS))
	$(STEP) $(LINK) $^ -o $@
$(BUILD)/tests/lab/%.o: tests/lab/%.c $(BUILD)/settings
	$(STEP) $(COMPILE) $(LAB_FLAGS) -c $< -o $@

test: all $(UNIT_TESTS) $(LAB_TESTS)
	$(RUN_TESTS) $(wildcard tests/cli/*.sh) $(LAB_TESTS) $(UNIT_TESTS)

test-slow: all
	$(RUN_TESTS) $(wildcard tests/slow/*.sh)

test-one: all $(UNIT_TESTS) $(LAB_TESTS)
	@$(TEST_SETTINGS) sh tests/one.sh '$(NAME)' $(wildcard tests/cli/*.sh tests/slow/*.sh) $(LAB_TESTS) $(UNIT_TESTS)

test-core: $(UNIT_TESTS) $(foreach name,$(ALLOCATORS),$(BUILD)/test$(name:heapmgr%=%))
	$(RUN_TESTS) tests/cli/figures.sh $(UNIT_TESTS)

## make test         run every test
## make test-core    only the allocators' tests; RUNNER=qemu-aarch64 emulates

.PHONY: test test-core
UNIT := $(BUILD)/unit
TEST_RUNNER := $(call debug,tests/unit/test.c)

# $1 is the program and $2 its objects.
define UNIT_RULES
UNIT_TESTS += $(UNIT)/$1
$(UNIT)/$1: $2 $(TEST_RUNNER)
	$$(STEP) $$(LINK) $$^ -o $$@
endef
unit = $(eval $(call UNIT_RULES,$1,$2))
checked = $(call debug,$($1_SOURCES) $($1_CHECKER))

$(foreach name,$(filter-out gnu,$(ALLOCATORS)),\
  $(call unit,contract-$(name),$(call release,tests/unit/contract.c $($(name)_SOURCES)))\
  $(call unit,contract-$(name)-debug,$(call debug,tests/unit/contract.c) $(call checked,$(name))))

$(foreach name,heapmgr3 heapmgr4 heapmgr5,\
  $(call unit,misuse-$(name),$(call debug,tests/unit/misuse.c) $(call checked,$(name))))

# An exact test includes its allocator's main file, so it links the others.
$(foreach name,$(patsubst tests/unit/exact-%.c,%,$(wildcard tests/unit/exact-*.c)),\
  $(call unit,exact-$(name),$(call debug,tests/unit/exact-$(name).c)\
    $(filter-out %/$(name).o,$(call checked,$(name)))))

define STAGE_RULES
$(BUILD)/stage$1/%.o: %.c $(BUILD)/settings
	$$(STEP) $$(COMPILE) -UNDEBUG -DSTAGE=$1 -c $$< -o $$@
endef
$(foreach n,3 4 5,$(eval $(call STAGE_RULES,$n))\
  $(call unit,checker$n,$(call debug,checker/checker$n.c chunk/chunk$n.c)\
    $(addprefix $(BUILD)/stage$n/,tests/unit/checker.o checker/catalogue.o checker/testheap.o)))

RUN_TESTS = @BUILD='$(BUILD)' CC='$(CC)' CFLAGS='$(CFLAGS)' RUNNER='$(RUNNER)' sh tests/run.sh

test: all $(UNIT_TESTS)
	$(RUN_TESTS) $(wildcard tests/cli/*.sh) $(UNIT_TESTS)

test-core: $(UNIT_TESTS) $(foreach name,$(ALLOCATORS),$(BUILD)/test$(name:heapmgr%=%))
	$(RUN_TESTS) tests/cli/figures.sh $(UNIT_TESTS)

## make bench        tuned beside glibc and its peers; ARGS='traces threads' picks sections
## make bench-grade  time the grading of a class, and repeat it under load
## make bench-blame  how often check names the line that was changed, over some hundreds of mutants
## make bench-ladder what each idea in the open stage's model answer gains

.PHONY: bench bench-grade bench-blame bench-ladder
bench: all $(BUILD)/bench/driver $(BUILD)/bench/threads $(BUILD)/bench/peers
	@CC='$(CC)' bench/without.sh $(BUILD)
	@$(BUILD)/bench/peers $(BUILD) $(ARGS)
	@echo '### Utilization on the recorded traces'
	@$(BUILD)/heaplab matrix heapmgr5 tuned --traces "$$(ls handout/traces/*.trace | paste -sd,)"

bench-grade: all
	@BUILD='$(BUILD)' bench/grade.sh

bench-blame: all
	@BUILD='$(BUILD)' bench/blame.sh $(wildcard heapmgr?/*.c) electives/implicit/implicit.c tests/data/mm-rover.c tests/data/mm-segregated.c

bench-ladder: all
	@BUILD='$(BUILD)' bench/ladder.sh

# Without -fno-builtin the compiler may drop a malloc whose block is only freed.
$(BUILD)/bench/%.o: bench/%.c $(BUILD)/settings
	$(STEP) $(COMPILE) $(LAB_FLAGS) -fno-builtin -c $< -o $@
$(BUILD)/bench/driver $(BUILD)/bench/threads: %: %.o
	$(STEP) $(LINK) -pthread $^ -o $@
$(BUILD)/bench/peers: $(BUILD)/bench/peers.o $(filter-out %/main.o,$(LAB_OBJECTS))
	$(STEP) $(LINK) $^ -lm -o $@

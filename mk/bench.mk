## make bench-grade  time the grading of a class, and repeat it under load

.PHONY: bench-grade
bench-grade: all
	@BUILD='$(BUILD)' bench/grade.sh

/* Tells a student which heaps of the catalogue their checker judged wrongly. */
#ifndef REPORT_CHECKERTEST_H
#define REPORT_CHECKERTEST_H

#include "judge/checker/checkertest.h"
#include "report/finding.h"

void CheckerTest_describe(const struct CheckerTest *test, struct Showing showing,
                          struct Text *text);

#endif

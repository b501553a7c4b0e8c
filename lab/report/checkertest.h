/* Tells a student which heaps of the catalogue their checker judged wrongly. */
#ifndef REPORT_CHECKERTEST_H
#define REPORT_CHECKERTEST_H

#include "judge/checker/checkertest.h"

/* With `hidesSeed`, the text does not give the test's seed away. */
void CheckerTest_describe(const struct CheckerTest *test, bool hidesSeed, struct Text *text);

#endif

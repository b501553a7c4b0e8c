/* A test runner that gives each test a process, and so a new heap. It prints
 * "ok NAME" or "FAIL NAME" for tests/run.sh to count. If $TEST_ONLY is set, it runs
 * only the test of that name; if $TEST_LIST is, it only prints their names. */
#ifndef TEST_H
#define TEST_H

#include <stddef.h>
#include <stdint.h>

#define EXPECT(condition) ((condition) ? (void)0 : Test_fail(#condition, __FILE__, __LINE__))
#define EXPECT_TEXT(actual, expected) Test_expectText(actual, expected, __FILE__, __LINE__)
#define RUN(test) Test_run(#test, test)

_Noreturn void Test_fail(const char *condition, const char *file, int line);
void Test_expectText(const char *actual, const char *expected, const char *file, int line);
void Test_run(const char *name, void (*test)(void));

/* What this test has written to standard error since the last call. */
const char *Test_stderr(void);

/* Whether `action`, run in a copy of this process, aborts. */
int Test_aborts(void (*action)(void));

/* A number below `limit`. Each test gets the same sequence on every run. */
size_t Test_random(size_t limit);
void Test_seed(uint64_t seed);

/* Appends to the string in `text`, which holds TEST_TEXT_BYTES. */
enum { TEST_TEXT_BYTES = 4096 };
void Test_append(char *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif

#define _GNU_SOURCE
#include "test.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HANG_SECONDS = 120 };

static uint64_t state = 1;
static int errors; /* the file that a test's standard error goes to */

void Test_fail(const char *condition, const char *file, int line)
{
    printf("  %s:%d: expected %s\n", file, line, condition);
    _exit(1);
}

void Test_expectText(const char *actual, const char *expected, const char *file, int line)
{
    if (strcmp(actual, expected) == 0)
        return;
    printf("  %s:%d:\n  expected %s\n  got      %s\n", file, line, expected, actual);
    _exit(1);
}

static int statusOf(void (*action)(void))
{
    pid_t child = fork();
    if (child == 0) {
        alarm(HANG_SECONDS);
        dup2(errors, STDERR_FILENO);
        action();
        _exit(0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

void Test_run(const char *name, void (*test)(void))
{
    const char *only = getenv("TEST_ONLY");
    if (getenv("TEST_LIST") != NULL) {
        puts(name);
        return;
    }
    if (only != NULL && strcmp(only, name) != 0)
        return;
    setvbuf(stdout, NULL, _IONBF, 0); /* a buffer would come from the break */
    errors = memfd_create("stderr", 0);
    int status = statusOf(test);
    if (status != 0)
        printf("%s  wait status %d\n", Test_stderr(), status);
    printf("%s %s\n", status == 0 ? "ok" : "FAIL", name);
    close(errors);
}

const char *Test_stderr(void)
{
    static char text[TEST_TEXT_BYTES];
    ssize_t length = pread(errors, text, sizeof text - 1, 0);
    text[length < 0 ? 0 : length] = '\0';
    EXPECT(ftruncate(errors, 0) == 0 && lseek(errors, 0, SEEK_SET) == 0);
    return text;
}

int Test_aborts(void (*action)(void))
{
    int status = statusOf(action);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

size_t Test_random(size_t limit)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (state >> 24) % limit;
}

void Test_seed(uint64_t seed)
{
    state = seed;
}

void Test_append(char *text, const char *format, ...)
{
    size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, TEST_TEXT_BYTES - length, format, arguments);
    va_end(arguments);
}

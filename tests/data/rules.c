/* A program that holds its malloc to the C library's rules. Build with -fno-builtin. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile size_t huge = SIZE_MAX;
static atomic_int done;

static void expectAligned(void *block, size_t alignment, size_t bytes)
{
    assert(block != NULL && (uintptr_t)block % alignment == 0 &&
           malloc_usable_size(block) >= bytes);
    memset(block, 'x', malloc_usable_size(block));
    char *moved = realloc(block, 2 * bytes + 50);
    assert(moved != NULL && (bytes == 0 || moved[bytes - 1] == 'x'));
    errno = EDOM;
    free(moved);
    assert(errno == EDOM);
}

static void expectRefused(void *block)
{
    assert(block == NULL && errno == ENOMEM);
    errno = 0;
}

static void edges(void)
{
    char *block = strdup("kept");
    void *result = block;
    expectRefused(malloc(huge));
    expectRefused(malloc(huge / 2 + 1));
    expectRefused(malloc(huge / 4));
    expectRefused(calloc(huge / 2 + 2, 2));
    expectRefused(pvalloc(huge));
    expectRefused(realloc(result, huge));
    int errors[] = {posix_memalign(&result, 24, 8), posix_memalign(&result, 64, huge)};
    assert(errors[0] == EINVAL && errors[1] == ENOMEM && errno == 0 && result == block);
    assert(strcmp(block, "kept") == 0);
    result = realloc(block, huge + 1); /* 0 bytes */
    assert(result == NULL);
}

static void sizes(void)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t bytes = huge + 1; bytes < 20000000; bytes = bytes * 5 + 3) {
        void *block = NULL;
        expectAligned(malloc(bytes), 16, bytes);
        expectAligned(aligned_alloc(256, bytes), 256, bytes);
        expectAligned(memalign(1 << 20, bytes), 1 << 20, bytes);
        expectAligned(valloc(bytes), page, bytes);
        expectAligned(pvalloc(bytes), page, (bytes + page - 1) / page * page);
        int error = posix_memalign(&block, 8, bytes);
        expectAligned(error == 0 ? block : NULL, 8, bytes);
        char *zeros = calloc(bytes + 1, 1);
        assert(zeros != NULL && zeros[0] == 0 && memcmp(zeros, zeros + 1, bytes) == 0);
        free(zeros);
    }
}

static void *churn(void *unused)
{
    for (size_t bytes = 1; !done; bytes = bytes * 3 % 1999)
        free(malloc(bytes));
    return unused;
}

static void forksAmongThreads(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, churn, NULL);
    for (int i = 0; i < 10; i++) {
        int status = -1;
        if (fork() == 0) {
            alarm(60);
            expectAligned(malloc(5000), 16, 5000);
            _exit(0);
        }
        wait(&status);
        assert(status == 0);
    }
    done = 1;
    pthread_join(thread, NULL);
}

int main(void)
{
    edges();
    sizes();
    forksAmongThreads();
    assert(mallinfo2().arena == 0); /* glibc's own malloc was never used */
    return 0;
}

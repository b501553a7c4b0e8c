/* Two threads on whatever malloc is preloaded. Prints the seconds that pass,
 * 0, and the peak resident bytes, as driver.c prints its three figures.
 * usage: threads server|handover|mixed|batches|own|churn */
#include "resident.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    SLOTS = 5000,
    CALLS = 4000000,
    GENERATIONS = 20,
    BATCH = 1000,
    QUEUE = 16,
    PARCEL = 100,
    PAGE = 4096
};

struct Worker {
    _Alignas(64) uint64_t random;
    char *blocks[SLOTS];
};

static struct Worker workers[2] = {{.random = 1}, {.random = 2}};

static size_t between(struct Worker *worker, size_t low, size_t high)
{
    worker->random =
        worker->random * 6364136223846793005U + 1442695040888963407U;
    return low + ((worker->random >> 32) * (high - low + 1) >> 32);
}

static char *allocate(size_t bytes)
{
    char *block = malloc(bytes);
    if (block == NULL)
        exit(EXIT_FAILURE);
    *(volatile char *)block = 1;
    return block;
}

static void replace(struct Worker *worker, int calls, size_t slots,
                    size_t mostBytes)
{
    while (calls-- > 0) {
        char **slot = &worker->blocks[between(worker, 0, slots - 1)];
        free(*slot);
        *slot = allocate(between(worker, 8, mostBytes));
    }
}

static void *serveAWhile(void *worker)
{
    replace(worker, CALLS / GENERATIONS, SLOTS, 1000);
    return NULL;
}

/* Each thread ends, and a new one inherits its blocks. */
static void *server(void *worker)
{
    for (int i = 0; i < GENERATIONS; i++) {
        pthread_t thread;
        if (pthread_create(&thread, NULL, serveAWhile, worker) != 0)
            exit(EXIT_FAILURE);
        pthread_join(thread, NULL);
    }
    return NULL;
}

/* One thread allocates batches of small blocks, and the other frees them. */
static void *handover(void *worker)
{
    static _Atomic(char **) queue[QUEUE];
    for (int i = 0; i < CALLS / BATCH; i++) {
        char **batch = NULL;
        if (worker == workers) {
            batch = (char **)allocate(BATCH * sizeof *batch);
            for (int b = 0; b < BATCH; b++)
                batch[b] = allocate(between(worker, 8, 128));
        }
        while ((queue[i % QUEUE] == NULL) == (batch == NULL))
            sched_yield();
        batch = atomic_exchange(&queue[i % QUEUE], batch);
        for (int b = 0; batch != NULL && b < BATCH; b++)
            free(batch[b]);
        free(batch);
    }
    return NULL;
}

/* Blocks of many sizes, of which one in eight is freed by either thread. */
static void *mixed(void *context)
{
    static _Atomic(char *) shared[SLOTS];
    struct Worker *worker = context;
    for (int i = 0; i < CALLS / 16; i++) {
        replace(worker, 7, SLOTS, 16000);
        char *block = allocate(between(worker, 8, 16000));
        free(atomic_exchange(&shared[between(worker, 0, SLOTS - 1)], block));
    }
    return NULL;
}

/* Writes to every page, as a program that uses the block would. */
static char *allocateAndUse(size_t bytes)
{
    char *block = allocate(bytes);
    for (size_t at = PAGE; at < bytes; at += PAGE)
        *(volatile char *)&block[at] = 1;
    *(volatile char *)&block[bytes - 1] = 1;
    return block;
}

static void freeParcel(char **parcel)
{
    for (int i = 0; parcel != NULL && i < PARCEL; i++)
        free(parcel[i]);
    free(parcel);
}

/* Each thread frees a batch of its blocks and refills it. Every other time, it
 * also makes a parcel of blocks for the other thread to free. */
static void *batches(void *context)
{
    enum { KEPT = 1000, STRIDE = 7 };
    static _Atomic(char **) mailboxes[2];
    struct Worker *worker = context;
    size_t mine = (size_t)(worker - workers);
    for (int round = 0; round < CALLS / 4 / PARCEL; round++) {
        size_t first = between(worker, 0, KEPT - 1);
        for (size_t i = 0; i < PARCEL; i++)
            free(worker->blocks[(first + i * STRIDE) % KEPT]);
        for (size_t i = 0; i < PARCEL; i++)
            worker->blocks[(first + i * STRIDE) % KEPT] =
                allocateAndUse(between(worker, 8, 16000));
        freeParcel(atomic_exchange(&mailboxes[mine], NULL));
        if (round % 2 == 1)
            continue;
        char **parcel = (char **)allocate(PARCEL * sizeof *parcel);
        for (int i = 0; i < PARCEL; i++)
            parcel[i] = allocateAndUse(between(worker, 8, 16000));
        freeParcel(atomic_exchange(&mailboxes[1 - mine], parcel));
    }
    return NULL;
}

/* Its own blocks, of up to 32 KiB. Each doubling is half as likely. */
static void *churn(void *context)
{
    enum { KEPT = 1000, LARGEST = 32768 };
    struct Worker *worker = context;
    for (int i = 0; i < CALLS; i++) {
        char **slot = &worker->blocks[between(worker, 0, KEPT - 1)];
        size_t most = LARGEST / between(worker, 1, LARGEST / 16);
        free(*slot);
        *slot = allocateAndUse(between(worker, most / 2, most));
    }
    return NULL;
}

static void *own(void *worker)
{
    replace(worker, 2 * CALLS, 1000, 256);
    return NULL;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char *argv[])
{
    static const struct {
        const char *name;
        void *(*run)(void *worker);
    } patterns[] = {{"server", server}, {"handover", handover},
                    {"mixed", mixed},   {"batches", batches},
                    {"own", own},       {"churn", churn}};
    for (size_t i = 0; argc == 2 && i < sizeof patterns / sizeof *patterns;
         i++) {
        pthread_t other;
        double start = now();
        if (strcmp(argv[1], patterns[i].name) != 0 ||
            pthread_create(&other, NULL, patterns[i].run, &workers[1]) != 0)
            continue;
        patterns[i].run(&workers[0]);
        pthread_join(other, NULL);
        double seconds = now() - start;
        printf("%.9f 0 %zu\n", seconds, Resident_peak());
        return EXIT_SUCCESS;
    }
    return EXIT_FAILURE;
}

#include "judge/run/recall.h"

#include "base/cache.h"
#include "base/file.h"

#include <inttypes.h>
#include <string.h>

struct Counts {
    uint64_t steps;
    uint64_t peakHeap;
};

static struct Text keyOf(const struct Replay *replay)
{
    const struct Text calls = {.bytes = (char *)replay->trace->calls,
                               .length = replay->trace->count * sizeof(struct Call)};
    struct Text program = {0};
    File_read(replay->allocator->programs[replay->flavour], &program);
    struct Text key = {0};
    Text_add(&key, "program %" PRIx64 ", calls %" PRIx64, Text_hash(&program, 0),
             Text_hash(&calls, 0));
    Text_free(&program);
    return key;
}

void Recall_run(struct Replay *replay)
{
    struct Text key = keyOf(replay);
    struct Text value = {0};
    struct Counts counts;
    if (Cache_get(&key, &value) && value.length == sizeof counts) {
        memcpy(&counts, value.bytes, sizeof counts);
        replay->outcome = (struct Outcome){
            .verdict = VERDICT_PASSED, .steps = counts.steps, .peakHeap = counts.peakHeap};
    } else if (Replay_run(replay)) {
        counts = (struct Counts){replay->outcome.steps, replay->outcome.peakHeap};
        Cache_put(&key, &(struct Text){.bytes = (char *)&counts, .length = sizeof counts});
    }
    Replay_free(replay);
    Text_free(&key);
    Text_free(&value);
}

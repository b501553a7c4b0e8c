/* The chunk module and the checker of one STAGE. */
#define _DEFAULT_SOURCE
#include "catalogue.h"
#include "test.h"

#include <stdio.h>
#include <string.h>

static const struct Specimen *specimen;

static int check(struct TestHeap *heap)
{
#if STAGE == 5
    return Checker_isValid(heap->start, heap->end, heap->bins, heap->binCount);
#else
    return Checker_isValid(heap->start, heap->end, heap->bins[0]);
#endif
}

static void judgeVariant(uint64_t seed)
{
    if (specimen->layout[0] == '*')
        EXPECT(check(Catalogue_build(specimen, seed, 1)));
    EXPECT(check(Catalogue_build(specimen, seed, 0)) == (specimen->invariant == 0));
    char expected[TEST_TEXT_BYTES] = "";
    /* The checkers never follow a previous link, so a bad one shows as a disagreement. */
    int invariant = strstr(specimen->name, "previous") != NULL ? 7 : specimen->invariant;
    Test_append(expected, "invariant %d is broken at heap+", invariant);
    const char *said = Test_stderr();
    if (specimen->invariant == 0 || strstr(said, expected) == NULL)
        EXPECT_TEXT(said, specimen->invariant == 0 ? "" : expected);
}

static void judgeSpecimen(void)
{
    for (uint64_t seed = 1; seed <= 40; seed++)
        judgeVariant(seed);
}

static void messageGivesTheOffset(void)
{
    struct TestHeap heap;
    TestHeap_build(&heap, "u3 f4 f5", TESTHEAP_BINS);
    EXPECT(!check(&heap));
    EXPECT(strstr(Test_stderr(), "heap+112: two free chunks touch") != NULL);

    if (STAGE > 3) {
        TestHeap_build(&heap, "f4 u3 f4 u3 f4", TESTHEAP_BINS);
        TestHeap_link(TestHeap_chunk(&heap, 0), TestHeap_chunk(&heap, 4));
        EXPECT(!check(&heap));
        EXPECT(strstr(Test_stderr(), "heap+112: a free chunk is not listed") != NULL);
    }
}

/* A quadratic checker would need some 10^11 steps, and meet the runner's alarm. */
static void longListIsAccepted(void)
{
    enum { PAIRS = 400000 };
    static char layout[PAIRS * 6 + 1];
    for (size_t i = 0; i < PAIRS; i++)
        memcpy(layout + 6 * i, "f3 u3 ", 7);
    struct TestHeap heap;
    TestHeap_build(&heap, layout, TESTHEAP_BINS);
    EXPECT(check(&heap));
}

static size_t randomWord(const struct TestHeap *heap, size_t words)
{
    switch (Test_random(4)) {
    case 0:
        return Test_random(40);
    case 1:
        return (uintptr_t)heap->start + 16 * Test_random(words / 2 + 2);
    case 2:
        return (uintptr_t)heap->start + Test_random(words * 8);
    default:
        return Test_random(SIZE_MAX) << Test_random(40);
    }
}

static void randomDamageIsSurvived(void)
{
    enum { WORDS = 2 * 32, ROUNDS = 20000 };
    struct TestHeap heap;
    TestHeap_build(&heap, "f3 u3 f3 u4 f3 u3 f5 u3 f5", TESTHEAP_BINS);
    size_t *words = (size_t *)heap.start;
    size_t sound[WORDS];
    size_t damaged[WORDS];
    memcpy(sound, words, sizeof sound);

    int rejected = 0;
    for (int round = 0; round < ROUNDS; round++) {
        memcpy(words, sound, sizeof sound);
        for (size_t n = 1 + Test_random(round % 8 ? 4 : WORDS); n > 0; n--)
            words[Test_random(WORDS)] = randomWord(&heap, WORDS);
        memcpy(damaged, words, sizeof damaged);
        int valid = check(&heap);
        EXPECT(valid == (*Test_stderr() == '\0'));
        EXPECT(memcmp(damaged, words, sizeof damaged) == 0);
        rejected += !valid;
    }
    EXPECT(rejected > ROUNDS / 4 && rejected < ROUNDS);
}

static void sizesConvert(void)
{
    const size_t overhead = MIN_UNITS_PER_CHUNK - 1;
    EXPECT(Chunk_bytesToUnits(1) == 1 + overhead);
    EXPECT(Chunk_bytesToUnits(16) == 1 + overhead);
    EXPECT(Chunk_bytesToUnits(17) == 2 + overhead);
    EXPECT(Chunk_bytesToUnits(SIZE_MAX) == SIZE_MAX / 16 + 1 + overhead);
    EXPECT(Chunk_unitsToBytes(3) == 48);
    EXPECT(Chunk_unitsToBytes(Chunk_bytesToUnits(SIZE_MAX)) == SIZE_MAX);
}

static void setTooFewUnits(void)
{
    size_t memory[8] = {0};
    Chunk_setUnits((Chunk_T)memory, MIN_UNITS_PER_CHUNK - 1);
}

static void accessorsAssert(void)
{
    EXPECT(Test_aborts(setTooFewUnits));
}

int main(void)
{
    for (size_t i = 0; (specimen = Catalogue_get(i)) != NULL; i++)
        Test_run(specimen->name, judgeSpecimen);
    RUN(messageGivesTheOffset);
    RUN(longListIsAccepted);
    RUN(randomDamageIsSurvived);
    RUN(sizesConvert);
    RUN(accessorsAssert);
    return 0;
}

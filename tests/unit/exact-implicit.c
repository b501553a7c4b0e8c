/* Built with each size of word. Heaps are described in double words, and the
 * last block, whose size depends on the word, as "f*" if it is free and large. */
#include "electives/implicit/implicit.c" /* NOLINT(bugprone-suspicious-include) */

#include "script.h"

#define DWORDS(count) (((size_t)(count)-1) * DOUBLE_WORD)

static void describe(char *text)
{
    for (char *b = Tags_next(prologue); b != epilogue; b = Tags_next(b))
        if (Tags_size(b) > 1000)
            Test_append(text, "%c* ", Tags_isFree(b) ? 'f' : 'u');
        else
            Test_append(text, "%c%zu ", Tags_isFree(b) ? 'f' : 'u', Tags_size(b) / DOUBLE_WORD);
    Test_append(text, "| %td", epilogue - Tags_next(prologue));
}

static void mergesFourWays(void)
{
    MALLOC(0, 1, "u2 f* | 4096");
    EXPECT((char *)blocks[0] - prologue == DOUBLE_WORD && (uintptr_t)blocks[0] % DOUBLE_WORD == 0);
    MALLOC(1, DWORDS(3), "u2 u3 f* | 4096");
    MALLOC(2, DWORDS(3) + 1, "u2 u3 u4 f* | 4096");
    MALLOC(3, DWORDS(5), "u2 u3 u4 u5 f* | 4096");
    MALLOC(4, DWORDS(6), "u2 u3 u4 u5 u6 f* | 4096");
    FREE(2, "u2 u3 f4 u5 u6 f* | 4096"); /* with neither */
    FREE(1, "u2 f7 u5 u6 f* | 4096");    /* with the next */
    FREE(3, "u2 f12 u6 f* | 4096");      /* with the previous */
    FREE(4, "u2 f* | 4096");             /* with both */
}

static void mergesAtBothEnds(void)
{
    const size_t rest = 4096 - 8 * (size_t)DOUBLE_WORD;
    MALLOC(0, DWORDS(2), "u2 f* | 4096");
    MALLOC(1, DWORDS(3), "u2 u3 f* | 4096");
    MALLOC(2, rest - DOUBLE_WORD, "u2 u3 u* f3 | 4096");
    MALLOC(3, DWORDS(2), "u2 u3 u* u3 | 4096"); /* one double word is no block */
    FREE(0, "f2 u3 u* u3 | 4096");
    FREE(3, "f2 u3 u* f3 | 4096");
    MALLOC(0, DWORDS(2), "u2 u3 u* f3 | 4096");
    MALLOC(3, DWORDS(3), "u2 u3 u* u3 | 4096");
    FREE(1, "u2 f3 u* u3 | 4096");
    FREE(0, "f5 u* u3 | 4096");
    FREE(2, "f* u3 | 4096");
    FREE(3, "f* | 4096");
}

static void grows(void)
{
    MALLOC(0, 4096 - DOUBLE_WORD, "u* | 4096");
    MALLOC(1, 1, "u* u2 f* | 8192");
    MALLOC(2, 10000 - DOUBLE_WORD, "u* u2 u* f* | 18192");
    EXPECT(blocks[2] == Tags_next(blocks[1]));
    EXPECT(HeapMgr_malloc(MAX_HEAP) == NULL);
}

static void reallocates(void)
{
    MALLOC(0, DWORDS(4), "u4 f* | 4096");
    MALLOC(1, DWORDS(6), "u4 u6 f* | 4096");
    MALLOC(2, DWORDS(2), "u4 u6 u2 f* | 4096");
    FREE(1, "u4 f6 u2 f* | 4096");
    REALLOC(0, DWORDS(7), "u7 f3 u2 f* | 4096");
    REALLOC(0, DWORDS(9), "u10 u2 f* | 4096");
    REALLOC(0, DWORDS(3), "u3 f7 u2 f* | 4096");
    REALLOC(0, DWORDS(11), "f10 u2 u11 f* | 4096");
    REALLOC(0, 0, "f10 u2 f* | 4096");
}

static void expectBroken(Word *word, Word value, const char *message)
{
    Word sound = *word;
    *word = value;
    EXPECT(!ImplicitCheck_isValid(prologue, epilogue));
    EXPECT(strstr(Test_stderr(), message) != NULL);
    *word = sound;
    EXPECT(ImplicitCheck_isValid(prologue, epilogue));
}

static void checkerNamesEachInvariant(void)
{
    MALLOC(0, DWORDS(4), "u4 f* | 4096");
    char *block = blocks[0];
    expectBroken(Tags_header(prologue), DOUBLE_WORD, "the prologue");
    expectBroken(Tags_footer(prologue), 0, "the prologue");
    expectBroken(Tags_header(epilogue), 0, "the epilogue");
    expectBroken(Tags_header(block), 0, "impossible size");
    expectBroken(Tags_header(block), DOUBLE_WORD, "impossible size");
    expectBroken(Tags_header(block), MIN_BLOCK + WORD, "impossible size");
    expectBroken(Tags_header(block), 8192, "past the epilogue");
    expectBroken(Tags_footer(block), (Word)Tags_size(block), "invariant 3");
    EXPECT(!ImplicitCheck_isValid(NULL, epilogue) && !ImplicitCheck_isValid(epilogue, prologue));
    Tags_set(block, Tags_size(block), FREE);
    EXPECT(!ImplicitCheck_isValid(prologue, epilogue));
    EXPECT(strstr(Test_stderr(), "invariant 4") != NULL);
}

static void checkerSurvivesRandomDamage(void)
{
    for (int i = 0; i < 100; i++)
        HeapMgr_malloc(1 + Test_random(DOUBLE_WORD));
    int rejected = 0;
    for (int round = 0; round < 2000; round++) {
        Word *word = Tags_header(prologue) + Test_random(400);
        Word sound = *word;
        *word = (Word)(Test_random(300) << Test_random(2) * Test_random(56));
        rejected += !ImplicitCheck_isValid(prologue, epilogue);
        *word = sound;
    }
    EXPECT(rejected > 800 && rejected < 1200); /* half of the words are tags */
}

int main(void)
{
    RUN(mergesFourWays);
    RUN(mergesAtBothEnds);
    RUN(grows);
    RUN(reallocates);
    RUN(checkerNamesEachInvariant);
    RUN(checkerSurvivesRandomDamage);
    return 0;
}

#include "heapmgr4/heapmgr4.c" /* NOLINT(bugprone-suspicious-include) */

#define EXACT_STAGE 4
#include "chunks.h"

static void splitsOrUsesWhole(void)
{
    MALLOC(0, UNITS(500), "u500 f12 | 500");
    MALLOC(1, UNITS(9), "u500 u9 f3 | 509");
    FREE(1, "u500 f12 | 500");
    MALLOC(1, UNITS(10), "u500 u12 |");
    FREE(1, "u500 f12 | 500");
    MALLOC(1, UNITS(12), "u500 u12 |");
}

static void mergesAndInsertsAtTheFront(void)
{
    MALLOC(0, UNITS(3), "u3 f509 | 3");
    MALLOC(1, UNITS(4), "u3 u4 f505 | 7");
    MALLOC(2, UNITS(5), "u3 u4 u5 f500 | 12");
    MALLOC(3, UNITS(6), "u3 u4 u5 u6 f494 | 18");
    FREE(0, "f3 u4 u5 u6 f494 | 0 18");
    FREE(3, "f3 u4 u5 f500 | 12 0");                /* with the next */
    MALLOC(0, UNITS(3), "f3 u4 u5 u3 f497 | 15 0"); /* first fit, not best */
    FREE(1, "f7 u5 u3 f497 | 0 15");                /* with the previous */
    MALLOC(1, UNITS(8), "f7 u5 u3 u8 f489 | 23 0"); /* the tail goes first */
    FREE(0, "f7 u5 f3 u8 f489 | 12 23 0");
    FREE(2, "f15 u8 f489 | 0 23"); /* with both */
    FREE(1, "f512 | 0");
}

static void grows(void)
{
    MALLOC(0, UNITS(512), "u512 |");
    MALLOC(1, UNITS(600), "u512 u600 |");
    MALLOC(2, UNITS(500), "u512 u600 u500 f12 | 1612");
    MALLOC(3, UNITS(13), "u512 u600 u500 u13 f511 | 1625"); /* merged, then cut */
    MALLOC(4, UNITS(700), "u512 u600 u500 u13 u700 f511 | 2325");
}

int main(void)
{
    RUN(splitsOrUsesWhole);
    RUN(mergesAndInsertsAtTheFront);
    RUN(grows);
    return 0;
}

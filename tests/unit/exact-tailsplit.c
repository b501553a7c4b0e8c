#include "electives/tailsplit/tailsplit.c" /* NOLINT(bugprone-suspicious-include) */

#define EXACT_STAGE 4
#include "chunks.h"

static void splitsOrUsesWhole(void)
{
    MALLOC(0, UNITS(500), "f12 u500 | 0");
    MALLOC(1, UNITS(9), "f3 u9 u500 | 0");
    FREE(1, "f12 u500 | 0");
    MALLOC(1, UNITS(10), "u12 u500 |");
}

static void merges(void)
{
    MALLOC(0, UNITS(3), "f509 u3 | 0");
    MALLOC(1, UNITS(4), "f505 u4 u3 | 0");
    MALLOC(2, UNITS(5), "f500 u5 u4 u3 | 0");
    MALLOC(3, UNITS(6), "f494 u6 u5 u4 u3 | 0");
    FREE(0, "f494 u6 u5 u4 f3 | 509 0");
    FREE(1, "f494 u6 u5 f7 | 505 0"); /* with the next */
    FREE(3, "f500 u5 f7 | 0 505");    /* with the previous */
    FREE(2, "f512 | 0");              /* with both */
}

static void growthStrandsTheFront(void)
{
    MALLOC(0, UNITS(500), "f12 u500 | 0");
    MALLOC(1, UNITS(13), "f12 u500 f499 u13 | 512 0");
    FREE(1, "f12 u500 f512 | 512 0");
    MALLOC(1, UNITS(600), "f12 u500 f512 u600 | 512 0"); /* merged, then cut */
}

int main(void)
{
    RUN(splitsOrUsesWhole);
    RUN(merges);
    RUN(growthStrandsTheFront);
    return 0;
}

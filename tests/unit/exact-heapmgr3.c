#include "heapmgr3/heapmgr3.c" /* NOLINT(bugprone-suspicious-include) */

#define EXACT_STAGE 3
#include "chunks.h"

static void splitsOrUsesWhole(void)
{
    MALLOC(0, UNITS(500), "f12 u500 | 0");
    MALLOC(1, UNITS(10), "f2 u10 u500 | 0");
    FREE(1, "f12 u500 | 0");
    MALLOC(1, UNITS(11), "u12 u500 |");
    FREE(1, "f12 u500 | 0");
    MALLOC(1, UNITS(12), "u12 u500 |");
}

static void mergesAndKeepsOrder(void)
{
    MALLOC(0, UNITS(2), "f510 u2 | 0");
    MALLOC(1, UNITS(3), "f507 u3 u2 | 0");
    MALLOC(2, UNITS(4), "f503 u4 u3 u2 | 0");
    MALLOC(3, UNITS(5), "f498 u5 u4 u3 u2 | 0");
    MALLOC(4, UNITS(498), "u498 u5 u4 u3 u2 |");
    FREE(0, "u498 u5 u4 u3 f2 | 510");
    FREE(3, "u498 f5 u4 u3 f2 | 498 510");
    FREE(1, "u498 f5 u4 f5 | 498 507");         /* with the next */
    MALLOC(0, UNITS(5), "u498 u5 u4 f5 | 507"); /* the first fit */
    FREE(4, "f498 u5 u4 f5 | 0 507");
    FREE(0, "f503 u4 f5 | 0 507"); /* with the previous */
    FREE(2, "f512 | 0");           /* with both */
}

static void grows(void)
{
    MALLOC(0, UNITS(510), "f2 u510 | 0");
    MALLOC(1, UNITS(600), "f2 u510 u600 | 0");
    FREE(1, "f2 u510 f600 | 0 512");
    MALLOC(1, UNITS(601), "f2 u510 f600 u601 | 0 512"); /* merged, then cut */
}

int main(void)
{
    RUN(splitsOrUsesWhole);
    RUN(mergesAndKeepsOrder);
    RUN(grows);
    return 0;
}

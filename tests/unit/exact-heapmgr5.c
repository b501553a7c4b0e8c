#include "heapmgr5/heapmgr5.c" /* NOLINT(bugprone-suspicious-include) */

#define EXACT_STAGE 5
#include "chunks.h"

static void splitsOrUsesWhole(void)
{
    MALLOC(0, UNITS(500), "u500 f12 | [12] 500");
    MALLOC(1, UNITS(9), "u500 u9 f3 | [3] 509");
    FREE(1, "u500 f12 | [12] 500");
    MALLOC(1, UNITS(10), "u500 u12 |");
}

static void mergesAndChangesBin(void)
{
    MALLOC(0, UNITS(3), "u3 f509 | [509] 3");
    MALLOC(1, UNITS(4), "u3 u4 f505 | [505] 7");
    MALLOC(2, UNITS(3), "u3 u4 u3 f502 | [502] 10");
    MALLOC(3, UNITS(6), "u3 u4 u3 u6 f496 | [496] 16");
    FREE(0, "f3 u4 u3 u6 f496 | [3] 0 [496] 16");
    FREE(2, "f3 u4 f3 u6 f496 | [3] 7 0 [496] 16");
    MALLOC(2, UNITS(3), "f3 u4 u3 u6 f496 | [3] 0 [496] 16");
    FREE(3, "f3 u4 u3 f502 | [3] 0 [502] 10");             /* with the next */
    FREE(1, "f7 u3 f502 | [7] 0 [502] 10");                /* with the previous */
    MALLOC(0, UNITS(4), "u4 f3 u3 f502 | [3] 4 [502] 10"); /* the nearest bin */
    FREE(2, "u4 f508 | [508] 4");                          /* with both */
}

static void searchesTheLastBin(void)
{
    MALLOC(0, UNITS(2000), "u2000 |");
    MALLOC(1, UNITS(1022), "u2000 u1022 |");
    MALLOC(2, UNITS(1023), "u2000 u1022 u1023 |");
    FREE(0, "f2000 u1022 u1023 | [1023] 0");
    FREE(2, "f2000 u1022 f1023 | [1023] 3022 0");
    MALLOC(0, UNITS(1024), "u1024 f976 u1022 f1023 | [976] 1024 [1023] 3022");
}

static void grows(void)
{
    MALLOC(0, UNITS(500), "u500 f12 | [12] 500");
    MALLOC(1, UNITS(13), "u500 u13 f511 | [511] 513");
    MALLOC(2, UNITS(700), "u500 u13 u700 f511 | [511] 1213");
}

int main(void)
{
    RUN(splitsOrUsesWhole);
    RUN(mergesAndChangesBin);
    RUN(searchesTheLastBin);
    RUN(grows);
    return 0;
}

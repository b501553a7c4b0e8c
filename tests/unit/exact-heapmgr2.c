#include "heapmgr2/heapmgr2.c" /* NOLINT(bugprone-suspicious-include) */

#include "script.h"

static void describe(char *text)
{
    Test_append(text, "%td used, pad %zu", pad - (char *)blocks[0], padBytes);
}

static void cutsAndGrows(void)
{
    MALLOC(0, 1, "16 used, pad 8176");
    MALLOC(1, 8176, "8192 used, pad 0");
    FREE(1, "8192 used, pad 0");
    MALLOC(1, 17, "8224 used, pad 8160");
    MALLOC(2, 8161, "16400 used, pad 8176"); /* grows by 8192 */
    MALLOC(3, 20000, "36400 used, pad 0");   /* grows by the shortfall */
}

int main(void)
{
    RUN(cutsAndGrows);
    return 0;
}

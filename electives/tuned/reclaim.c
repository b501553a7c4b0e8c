#include "reclaim.h"

#include "pages.h"

enum { SPARE_UNITS = (4 << 20) / UNIT, MAX_REGRETS = 4, IDLE_SECONDS = 2 };

_Atomic time_t Reclaim_now;

/* All but the header, the links and the footer. */
static void giveBack(struct Tag *chunk)
{
    Pages_giveBack(chunk + 1, Tag_footerBefore(Tag_after(chunk)));
}

void Reclaim_takingLarge(struct Arena *arena, size_t units)
{
    arena->largeSpare -= units < arena->largeSpare ? units : arena->largeSpare;
    if (arena->gaveLargeBack && arena->regrets < MAX_REGRETS)
        arena->regrets++;
    arena->gaveLargeBack = false;
}

void Reclaim_freeingLarge(struct Arena *arena, struct Tag *chunk)
{
    size_t idle = arena->peakUnits - arena->usedUnits;
    if (arena->largeSpare > idle) /* other calls have used it since */
        arena->largeSpare = idle;
    size_t allowance = (size_t)SPARE_UNITS << arena->regrets;
    if (arena->largeSpare + chunk->units <= allowance) {
        arena->largeSpare += chunk->units;
        return;
    }
    giveBack(chunk);
    arena->gaveLargeBack = true;
}

static void sweep(struct Arena *arena, time_t now)
{
    if (arena->usedUnits + SPARE_UNITS > arena->peakUnits ||
        arena->usedUnits > arena->peakUnits / 2)
        arena->lastFull = now;
    if (now - arena->lastFull < IDLE_SECONDS)
        return;
    for (size_t bin = Bins_indexOf(LARGE_UNITS); bin < BIN_COUNT; bin++)
        for (struct Tag *c = arena->bins.heads[bin]; c != NULL; c = c->next)
            giveBack(c);
    Pages_giveBack(arena->top, arena->end);
    arena->peakUnits = arena->usedUnits;
    arena->largeSpare = 0;
}

void Reclaim_tick(time_t now)
{
    if (atomic_load_explicit(&Reclaim_now, memory_order_relaxed) == now)
        return;
    Reclaim_now = now;
    for (struct Arena *a = Arena_all; a < Arena_all + Arena_count; a++) {
        Lock_take(&a->lock);
        sweep(a, now);
        Lock_drop(&a->lock);
    }
}

#include "depot.h"

enum { DEPTH = 32 }; /* shelves of one class */

static struct Rack {
    size_t units;
    size_t count;
    struct Shelf shelves[DEPTH];
} racks[CLASS_COUNT];
static atomic_size_t total; /* so that an empty depot costs no lock */

Lock Depot_lock;

void Depot_put(struct Shelf *shelf, size_t units)
{
    struct Rack *rack = &racks[Depot_classOf(units)];
    Lock_take(&Depot_lock);
    if (rack->count < DEPTH) {
        rack->units = units;
        rack->shelves[rack->count++] = *shelf;
        *shelf = (struct Shelf){0};
        total++;
    }
    Lock_drop(&Depot_lock);
    Shelf_release(shelf, units);
}

/* Returns the length of the blocks. */
static size_t takeFrom(struct Rack *rack, struct Shelf *shelf)
{
    if (total == 0)
        return 0;
    Lock_take(&Depot_lock);
    size_t units = rack->count > 0 ? rack->units : 0;
    if (units != 0) {
        *shelf = rack->shelves[--rack->count];
        total--;
    }
    Lock_drop(&Depot_lock);
    return units;
}

void Depot_take(struct Shelf *shelf, size_t units)
{
    takeFrom(&racks[Depot_classOf(units)], shelf);
}

void Depot_empty(void)
{
    struct Shelf shelf;
    for (struct Rack *r = racks; r < racks + CLASS_COUNT && total > 0; r++)
        for (size_t units; (units = takeFrom(r, &shelf)) != 0;)
            Shelf_release(&shelf, units);
}

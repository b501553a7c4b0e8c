/* Takes a snapshot of the allocator's heap, reading nothing beyond the break. */
#ifndef CAMERA_H
#define CAMERA_H

#include "runner/snapshot.h"

/* A header or a footer, as chunk3.h and chunk4.h lay it out. */
struct Unit {
    size_t word;
    const char *link;
};

void Camera_take(struct Snapshot *snapshot);

/* The length that a header holds. */
size_t Camera_units(const struct Unit *header);

#endif

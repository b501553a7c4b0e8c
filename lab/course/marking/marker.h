/* Marks one submission from start to finish: builds each chosen file, tests it and scores it. */
#ifndef MARKER_H
#define MARKER_H

#include "course/marking/reference.h"
#include "course/marking/selection.h"
#include "course/results/results.h"

struct Marker {
    struct Rubric rubric;
    const struct Reference *references[STAGES_END];
    uint64_t fingerprint; /* of the rubric, its traces, the compiler and heaplab itself */
};

/* Does the work that all submissions share. */
struct Marker *Marker_new(const struct Rubric *rubric);

/* Fills in heaplab's own part of the marks, but for the name and the fingerprint. Results that are
 * kept get the student's sources, and a page for each allocator's first failure. Exits if the
 * machine is at fault. */
void Marker_mark(const struct Marker *marker, struct Submission *submission,
                 const struct Selection *selection, const struct Results *results,
                 struct Marks *marks);

/* Measures some built-in allocators on the open stage's traces, if that stage counts, for the class
 * report to compare students with. Returns how many. */
size_t Marker_measureBuiltIns(const struct Marker *marker, struct Marks **landmarks);

#endif

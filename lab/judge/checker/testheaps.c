#include "judge/checker/testheaps.h"

#include "base/memory.h"
#include "catalogue.h"

#define PASTED(name, stage) name##stage
#define OF_STAGE(stage) PASTED(TestHeaps_ofStage, stage)

enum Version { AS_CATALOGUED, UNDAMAGED_TWIN };

/* The heap will lie at another address in the checker's process. So a value that points into it, or
 * near it, is sent as an offset. */
static void addWord(struct HeapImage *image, const struct TestHeap *heap, size_t place,
                    uintptr_t value)
{
    enum { NEAR = 4096 };
    uintptr_t offset = value - (uintptr_t)heap->memory;
    bool isOffset = offset + NEAR <= heap->bytes + 2 * (size_t)NEAR;
    if (value != 0)
        APPEND(image->words, image->wordCount,
               (struct Word){.place = (uint32_t)place,
                             .isOffset = isOffset,
                             .value = isOffset ? offset : value});
}

static struct HeapImage imageOf(size_t index, size_t seed, enum Version version)
{
    bool isTwin = version == UNDAMAGED_TWIN;
    const struct Specimen *specimen = Catalogue_get(index);
    const struct TestHeap *heap = Catalogue_build(specimen, seed, isTwin);
    struct HeapImage image = {.name = specimen->name,
                              .invariant = isTwin ? 0 : specimen->invariant,
                              .twinOf = isTwin ? index + 1 : 0};
    APPEND(image.words, image.wordCount, (struct Word){.value = heap->bytes});
    addWord(&image, heap, PLACE_START, (uintptr_t)heap->start);
    addWord(&image, heap, PLACE_END, (uintptr_t)heap->end);
    addWord(&image, heap, PLACE_BIN_COUNT, (uintptr_t)heap->binCount);
    for (size_t bin = 0; bin < TESTHEAP_BINS; bin++)
        addWord(&image, heap, PLACE_BINS + bin, (uintptr_t)heap->bins[bin]);
    for (size_t i = 0; i < heap->bytes / sizeof(uintptr_t); i++)
        addWord(&image, heap, PLACE_HEAP + i, ((const uintptr_t *)heap->memory)[i]);
    return image;
}

/* A broken heap has a twin if the seed varies its number of chunks, which a leading "*" asks for.
 */
static bool hasTwin(const struct Specimen *specimen)
{
    return specimen->invariant != 0 && specimen->layout[0] == '*';
}

size_t OF_STAGE(STAGE)(size_t seed, struct HeapImage **images)
{
    size_t count = 0;
    for (size_t i = 0; i < Catalogue_count(); i++)
        APPEND(*images, count, imageOf(i, seed, AS_CATALOGUED));
    for (size_t i = 0; i < Catalogue_count(); i++)
        if (hasTwin(Catalogue_get(i)))
            APPEND(*images, count, imageOf(i, seed, UNDAMAGED_TWIN));
    return count;
}

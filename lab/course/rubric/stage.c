#include "course/rubric/stage.h"

#include "compile/allocator.h"

#define GIVEN_DESIGN_PARTS                                                                         \
    {                                                                                              \
        [PART_CORRECTNESS] = true, [PART_EDGES] = true, [PART_CHECKER] = true,                     \
        [PART_MEMORY] = true, [PART_COST] = true                                                   \
    }

const struct Stage Stages[STAGES_END] = {
    [3] = {.name = "3",
           .title = "Stage 3",
           .columnEnding = "3",
           .page = "stage3.md",
           .parts = GIVEN_DESIGN_PARTS,
           .files = {"heapmgr3.c", "checker3.c"},
           .answers = {"heapmgr3/heapmgr3.c", "checker/checker3.c"}},
    [4] = {.name = "4",
           .title = "Stage 4",
           .columnEnding = "4",
           .page = "stage4.md",
           .parts = GIVEN_DESIGN_PARTS,
           .files = {"heapmgr4.c", "checker4.c"},
           .answers = {"heapmgr4/heapmgr4.c", "checker/checker4.c"}},
    [5] = {.name = "5",
           .title = "Stage 5",
           .columnEnding = "5",
           .page = "stage5.md",
           .parts = GIVEN_DESIGN_PARTS,
           .files = {"heapmgr5.c", "checker5.c"},
           .answers = {"heapmgr5/heapmgr5.c", "checker/checker5.c"}},
    [OPEN_STAGE] =
        {.name = "open",
         .title = "Open stage",
         .columnEnding = "_open",
         .page = "open.md",
         .parts = {[PART_CORRECTNESS] = true, [PART_EDGES] = true, [PART_PERFORMANCE] = true},
         .files = {ALLOCATOR_OPEN_FILE},
         .answers = {"electives/compact/compact.c"},
         .takesAnyDesign = true},
};

const char *Part_name(enum Part part)
{
    static const char *const names[PART_COUNT] = {
        [PART_CORRECTNESS] = "correctness",
        [PART_EDGES] = "edges",
        [PART_CHECKER] = "checker",
        [PART_MEMORY] = "memory",
        [PART_COST] = "cost",
        [PART_PERFORMANCE] = "performance",
    };
    return names[part];
}

const char *Stage_describeFile(int stage, enum FileKind kind)
{
    return Stages[stage].takesAnyDesign ? "the allocator" : Stages[stage].files[kind];
}

#include "course/marking/fingerprint.h"

#include "base/file.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/compiler.h"
#include "compile/courses/shipped.h"

static void addFolder(const char *folder, struct Text *all)
{
    struct List names = Path_list(folder);
    for (size_t i = 0; i < names.count; i++)
        if (Path_isFile(Path_join(folder, names.items[i])))
            File_read(Path_join(folder, names.items[i]), all);
    List_free(&names);
}

uint64_t Fingerprint_ofMarking(const struct Rubric *rubric)
{
    struct Process compiler = {.argv = Compiler_command()};
    List_add(&compiler.argv, "--version");
    Process_run(&compiler);
    struct Text *all = &compiler.output;
    Text_add(all, "%zu %d", rubric->seed, rubric->hidesSeed);
    File_read("/proc/self/exe", all);
    File_read(Path_built("subject/subject.o"), all);
    File_read(rubric->path, all);
    addFolder(Path_own("courses/common"), all);
    for (size_t i = 0; i < Shipped_all()->count; i++)
        addFolder(Shipped_all()->items[i]->folder, all);
    if (rubric->assignment.course != NULL)
        addFolder(rubric->assignment.course->folder, all);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++) {
        const struct List *workloads = &rubric->stages[stage].workloads;
        if (Rubric_has(rubric, stage, PART_COST))
            File_read(Allocator_open(String_format("heapmgr%d", stage))->path, all);
        File_read(Path_own(stage == 3 ? "chunk/chunk3.c" : "chunk/chunk4.c"), all);
        for (size_t i = 0; i < workloads->count; i++)
            if (workloads->items[i][0] == '/')
                File_read(workloads->items[i], all);
    }
    uint64_t fingerprint = Text_hash(all, 0);
    Text_free(all);
    return fingerprint;
}

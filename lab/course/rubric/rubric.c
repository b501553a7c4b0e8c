/* Answers questions about a rubric that has been read. The reading is in read.c. */
#include "course/rubric/rubric.h"

#include "base/path.h"
#include "trace/kinds.h"
#include "trace/workload.h"

bool Rubric_has(const struct Rubric *rubric, int stage, enum Part part)
{
    return rubric->stages[stage].counts && Stages[stage].parts[part];
}

struct Assignment Rubric_assignment(const struct Rubric *rubric, int stage)
{
    if (Stages[stage].takesAnyDesign)
        return rubric->assignment;
    return (struct Assignment){.rubric = rubric->assignment.rubric};
}

bool Rubric_asksFor(const struct Rubric *rubric, int stage, enum FileKind kind)
{
    const struct StageRubric *own = &rubric->stages[stage];
    return own->counts && (kind == FILE_ALLOCATOR || own->points[PART_CHECKER] > 0);
}

bool Rubric_hasNumberedStage(const struct Rubric *rubric)
{
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        if (rubric->stages[stage].counts)
            return true;
    return false;
}

const char *Rubric_starter(const char *name, const struct Course *course)
{
    if (course != NULL && course->starter != NULL)
        return course->starter;
    return Path_own(Path_join("handout/starter", name));
}

const char *Points_text(long hundredths)
{
    double points = (double)hundredths / 100;
    if (hundredths % 100 == 0)
        return String_format("%.0f", points);
    if (hundredths % 10 == 0)
        return String_format("%.1f", points);
    return String_format("%.2f", points);
}

long Rubric_max(const struct Rubric *rubric)
{
    long max = 0;
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            max += rubric->stages[stage].points[part];
    for (size_t i = 0; i < rubric->manualCount; i++)
        max += rubric->manuals[i].points;
    return max;
}

struct Trace Rubric_trace(const struct Rubric *rubric, const char *workload)
{
    struct Workload parsed = {.seed = rubric->seed};
    bool isKind = String_startsWith(workload, KINDS_PREFIX);
    if (!isKind && (workload[0] == '/' || Workload_parse(workload, &parsed) != NULL))
        return Trace_open(workload);
    struct Trace trace = isKind ? Kinds_trace(workload, rubric->seed) : Workload_trace(&parsed);
    if (rubric->hidesSeed)
        trace.name = workload;
    return trace;
}

#include "course/rubric/assigned.h"

#include "base/fail.h"
#include "base/path.h"
#include "compile/courses/proof.h"
#include "judge/check/width.h"

#include <string.h>

struct Rubric Assigned_readRubric(const char *path)
{
    if (path == NULL || strchr(path, '/') != NULL || Path_exists(path))
        return Rubric_read(path);
    const char *handedOut = Path_own(Path_join("handout", path));
    if (!Path_isFile(handedOut))
        return Rubric_read(path);
    Fail_warn("there is no %s in this folder, so the one in heaplab's handout is used", path);
    return Rubric_read(handedOut);
}

struct Allocator *Assigned_open(const struct Rubric *rubric, const char *name)
{
    struct Allocator *allocator = Allocator_open(name);
    allocator->assignment.rubric = rubric->assignment.rubric;
    if (allocator->isBuiltIn || rubric->stages[allocator->stage].counts)
        return allocator;
    allocator->assignment.bits = rubric->assignment.bits;
    if (rubric->assignment.course == NULL)
        return allocator;
    Proof_ofCourse(rubric->assignment.course);
    return Allocator_openFor(name, rubric->assignment);
}

struct Allocator *Assigned_openToRun(const char *rubricPath, const char *name)
{
    struct Rubric rubric = Assigned_readRubric(rubricPath);
    struct Allocator *allocator = Assigned_open(&rubric, name);
    Width_settle(allocator);
    return allocator;
}

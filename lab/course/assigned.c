#include "course/assigned.h"

#include "compile/courses/proof.h"
#include "judge/width.h"

struct Allocator *Assigned_open(const struct Rubric *rubric, const char *name)
{
    struct Allocator *allocator = Allocator_open(name);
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
    struct Rubric rubric = Rubric_read(rubricPath);
    struct Allocator *allocator = Assigned_open(&rubric, name);
    Width_settle(allocator);
    return allocator;
}

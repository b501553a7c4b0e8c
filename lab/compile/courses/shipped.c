#include "compile/courses/shipped.h"

#include "base/fail.h"
#include "base/path.h"
#include "compile/shape.h"
#include "compile/vocabulary.h"

#include <string.h>

#define OWN_COURSE "heaplab"
#define TEMPLATE "template"

/* How well a file fits a course. The course with the highest fit is chosen. */
enum {
    FIT_NONE = 0,
    FIT_LIBC_NAMES = 1,  /* it defines malloc itself, which says little about its course */
    FIT_HEADER_ONLY = 2, /* it includes the course's header, but nothing else tells */
    FIT_OWN_COURSE = 100,

    /* Otherwise the fit is a sum of these. */
    FOR_EACH_DEFINITION = 4,
    FOR_A_CALL = 2,
    FOR_THE_PROTOTYPE = 1,
    FOR_CONFIRMATION = 10 /* a header of the course's, or the earlier guess, agrees */
};

struct List Shipped_names(void)
{
    struct List names = {0};
    struct List all = Path_list(Path_own("courses"));
    for (size_t i = 0; i < all.count; i++)
        if (!String_equals(all.items[i], TEMPLATE) &&
            Path_isFile(Path_own(String_format("courses/%s/course.txt", all.items[i]))))
            List_add(&names, all.items[i]);
    List_free(&all);
    return names;
}

const struct Courses *Shipped_all(void)
{
    static struct Courses courses;
    if (courses.count > 0)
        return &courses;
    struct List names = Shipped_names();
    for (size_t i = 0; i < names.count; i++)
        APPEND(courses.items, courses.count,
               Course_read(Path_own(Path_join("courses", names.items[i]))));
    List_free(&names);
    return &courses;
}

const struct Course *Shipped_named(const char *name)
{
    const struct Courses *courses = Shipped_all();
    for (size_t i = 0; i < courses->count; i++)
        if (String_equals(Path_name(courses->items[i]->folder), name))
            return courses->items[i];
    return NULL;
}

const struct Course *Shipped_own(void)
{
    const struct Course *own = Shipped_named(OWN_COURSE);
    if (own == NULL)
        Fail_exit("%s is missing; install heaplab again", Path_own("courses/" OWN_COURSE));
    return own;
}

static size_t countAmong(const struct List *wanted, const struct List *names)
{
    size_t matches = 0;
    for (size_t i = 0; i < wanted->count; i++)
        if (List_has(names, wanted->items[i]))
            matches++;
    return matches;
}

/* What tells one course from another. */
struct Signs {
    const struct List *defined;
    const struct List *called;
    const char *prototypes;
};

/* A course that says more about its files fits them better. */
static int fitOf(const struct Course *course, const struct Signs *signs)
{
    bool calls = countAmong(&course->calls, signs->called) > 0;
    bool declares = course->declares != NULL && strstr(signs->prototypes, course->declares) != NULL;
    if (countAmong(&course->defines, signs->defined) < course->defines.count ||
        (course->calls.count > 0 && !calls) || (course->declares != NULL && !declares))
        return FIT_NONE;
    if (List_has(&course->defines, "malloc"))
        return FIT_LIBC_NAMES;
    if (course == Shipped_own())
        return FIT_OWN_COURSE;
    int fit = FOR_EACH_DEFINITION * (int)course->defines.count;
    if (calls)
        fit += FOR_A_CALL;
    if (declares)
        fit += FOR_THE_PROTOTYPE;
    return fit;
}

static bool includesHeaderOf(const struct Course *course, const struct List *includes)
{
    for (size_t i = 0; i < includes->count; i++)
        if (Path_isFile(Path_join(course->folder, includes->items[i])) ||
            Course_letsEdit(course, includes->items[i]))
            return true;
    return false;
}

/* A file may get its functions' names from a macro, or from another file that it includes. */
const struct Course *Shipped_guess(const char *path)
{
    const struct Courses *courses = Shipped_all();
    struct Vocabulary vocabulary = Vocabulary_ofFile(path);
    const struct Signs signs = {.defined = &vocabulary.words,
                                .called = &vocabulary.words,
                                .prototypes = vocabulary.prototypes};
    const struct Course *best = Shipped_own();
    int bestFit = FIT_NONE;
    for (size_t i = 0; i < courses->count; i++) {
        const struct Course *course = courses->items[i];
        int fit = fitOf(course, &signs);
        bool hasHeader = includesHeaderOf(course, &vocabulary.includes);
        bool isPlainest = course->calls.count == 0 && course->declares == NULL;
        if (hasHeader && fit > FIT_LIBC_NAMES)
            fit += FOR_CONFIRMATION;
        else if (hasHeader && isPlainest)
            fit = FIT_HEADER_ONLY;
        if (fit > bestFit) {
            bestFit = fit;
            best = course;
        }
    }
    return best;
}

const struct Course *Shipped_ofObject(const struct Object *object, const char *prototypes,
                                      const struct Course *guess)
{
    const struct Courses *courses = Shipped_all();
    const struct Signs signs = {
        .defined = &object->defined, .called = &object->needed, .prototypes = prototypes};
    const struct Course *best = NULL;
    int bestFit = FIT_NONE;
    for (size_t i = 0; i < courses->count; i++) {
        int fit = fitOf(courses->items[i], &signs);
        if (fit > FIT_LIBC_NAMES && courses->items[i] == guess && guess->calls.count > 0)
            fit += FOR_CONFIRMATION;
        if (fit > bestFit) {
            bestFit = fit;
            best = courses->items[i];
        }
    }
    return best;
}

static bool isMalloc(const struct Course *course, const char *name)
{
    const struct Courses *courses = Shipped_all();
    if (course != NULL && List_has(&course->defines, name) &&
        !String_matches(name, "*init* *Init*"))
        return true;
    for (size_t i = 0; i < courses->count; i++)
        if (List_has(&courses->items[i]->defines, name) && String_endsWith(name, "alloc"))
            return true;
    return false;
}

bool Shipped_definesMalloc(const char *path, const struct Course *course)
{
    struct Shape shape = Shape_ofFile(path);
    bool defines = false;
    for (size_t i = 0; i < shape.functions.count; i++)
        defines |= isMalloc(course, shape.functions.items[i]);
    List_free(&shape.functions);
    return defines;
}

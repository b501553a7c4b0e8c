#include "compile/courses/shipped.h"

#include "base/fail.h"
#include "base/path.h"
#include "compile/shape.h"

#include <string.h>

#define OWN_COURSE "heaplab"
#define TEMPLATE "template"

/* What a course gains on the others when the file also includes one of its headers. */
enum { CONFIRMED = 10 };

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
    struct List names = courses.count == 0 ? Shipped_names() : (struct List){0};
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
    size_t count = 0;
    for (size_t i = 0; i < wanted->count; i++)
        count += List_has(names, wanted->items[i]);
    return count;
}

/* What tells one course from another. */
struct Signs {
    const struct List *defined;
    const struct List *called;
    const char *prototypes;
};

/* 0 if the file is not the course's. A course that says more of its files fits them better, and
 * one whose functions are the C library's own says least. */
static int fitOf(const struct Course *course, const struct Signs *signs)
{
    bool calls = countAmong(&course->calls, signs->called) > 0;
    bool declares = course->declares != NULL && strstr(signs->prototypes, course->declares) != NULL;
    if (countAmong(&course->defines, signs->defined) < course->defines.count ||
        (course->calls.count > 0 && !calls) || (course->declares != NULL && !declares))
        return 0;
    if (List_has(&course->defines, "malloc"))
        return 1;
    if (course == Shipped_own())
        return 100;
    return 4 * (int)course->defines.count + 2 * calls + declares;
}

static size_t countOwnHeaders(const struct Course *course, const struct List *includes)
{
    size_t count = 0;
    for (size_t i = 0; i < includes->count; i++)
        count += Path_isFile(Path_join(course->folder, includes->items[i])) ||
                 Course_letsEdit(course, includes->items[i]);
    return count;
}

/* A file may get its functions' names from a macro, or from another file that it includes. */
const struct Course *Shipped_guess(const char *path)
{
    const struct Courses *courses = Shipped_all();
    struct Vocabulary vocabulary = Shape_vocabulary(path);
    const struct Signs signs = {&vocabulary.words, &vocabulary.words, vocabulary.prototypes};
    const struct Course *best = Shipped_own();
    int most = 0;
    for (size_t i = 0; i < courses->count; i++) {
        const struct Course *course = courses->items[i];
        int fit = fitOf(course, &signs);
        bool hasHeader = countOwnHeaders(course, &vocabulary.includes) > 0;
        bool isPlainest = course->calls.count == 0 && course->declares == NULL;
        int score = fit;
        if (hasHeader && fit > 1)
            score += CONFIRMED;
        else if (hasHeader && isPlainest)
            score = 2;
        if (score > most) {
            most = score;
            best = course;
        }
    }
    return best;
}

const struct Course *Shipped_ofObject(const struct Object *object, const char *prototypes,
                                      const struct Course *guess)
{
    const struct Courses *courses = Shipped_all();
    const struct Signs signs = {&object->defined, &object->needed, prototypes};
    const struct Course *best = NULL;
    int most = 0;
    for (size_t i = 0; i < courses->count; i++) {
        int fit = fitOf(courses->items[i], &signs);
        int score =
            fit + (fit > 1 && courses->items[i] == guess && guess->calls.count > 0 ? CONFIRMED : 0);
        if (score > most) {
            most = score;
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

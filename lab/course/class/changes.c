#include "course/class/changes.h"

#include "base/escape.h"
#include "base/path.h"
#include "course/class/adjustments.h"
#include "course/handin/directory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char RUN_FILE[] = "run.csv";
static const char RUN_TITLES[] = "student total work setup entries late enteredfor";

/* What is remembered of one student, in the order of those titles. */
enum Field {
    STUDENT,
    TOTAL,
    WORK,    /* a hash of the files that were marked */
    SETUP,   /* and of the rubric, the compiler and heaplab */
    ENTRIES, /* and of the grader's entries */
    DAYS_LATE,
    ENTERED_FOR, /* the work as it was when those were made */
    FIELD_COUNT
};

struct Standing {
    const char *fields[FIELD_COUNT]; /* "" where it is not known; all NULL for a new student */
};

static const char *numberText(uint64_t number)
{
    return String_format("%" PRIu64, number);
}

static const char *hashOfEntries(const struct Adjustment *adjustment)
{
    struct Text text = {0};
    Text_addBytes(&text, adjustment->manuals, sizeof adjustment->manuals);
    Text_addBytes(&text, adjustment->parts, sizeof adjustment->parts);
    Text_add(&text, "%ld %ld %ld %s", adjustment->override, adjustment->daysLate,
             adjustment->extension, adjustment->comment);
    const char *hash = numberText(Text_hash(&text, 0));
    Text_free(&text);
    return hash;
}

static struct Standing standingOf(const struct Marks *marks, uint64_t setup)
{
    return (struct Standing){{
        [STUDENT] = Directory_entryFor(marks->student),
        [TOTAL] = Marks_isGraded(marks) ? Points_text(Marks_total(marks)) : "",
        [WORK] = numberText(marks->work),
        [SETUP] = numberText(setup),
        [ENTRIES] = hashOfEntries(&marks->adjustment),
        [DAYS_LATE] = numberText((uint64_t)Marks_daysLate(marks)),
        [ENTERED_FOR] = numberText(marks->work),
    }};
}

/* A folder from a release that kept no such file has only its last marks.csv. */
static struct Sheet readLastRun(const struct Results *results)
{
    const char *path = Results_privatePath(results, RUN_FILE);
    const char *marksPath = Results_privatePath(results, "last/marks.csv");
    struct Sheet run = Sheet_readOwn(path, RUN_TITLES);
    if (Path_isFile(path) || !Path_isFile(marksPath))
        return run;
    struct Sheet marks = Sheet_read(marksPath, "name");
    for (size_t row = 1; row < marks.count; row++) {
        const char *name = Sheet_cell(&marks, row, 0);
        const char *id = Sheet_cell(&marks, row, Sheet_column(&marks, "id"));
        Sheet_set(&run, row, STUDENT, *id != '\0' ? String_format("%s (%s)", name, id) : name);
        Sheet_set(&run, row, TOTAL, Sheet_cell(&marks, row, Sheet_column(&marks, "total")));
    }
    return run;
}

static bool differs(const struct Standing *before, const struct Standing *now, enum Field field)
{
    return *before->fields[field] != '\0' &&
           !String_equals(before->fields[field], now->fields[field]);
}

/* The copies of an earlier upload's files stay in sources/, until a grader removes them. */
static struct List vanishedFrom(const struct Marks *marks, const struct Results *results)
{
    struct List vanished = {0};
    struct List copies = Path_list(Path_join(results->folder, Results_sourcesOf(marks->student)));
    bool hasOpenStage = *marks->interface != '\0';
    for (size_t i = 0; i < copies.count; i++) {
        const char *name = Escape_line(copies.items[i]);
        /* Earlier releases gave that name to the open stage's file, whatever its own. */
        bool isRenamed = hasOpenStage && String_equals(name, ALLOCATOR_OPEN_FILE);
        if (!List_has(&marks->sources, name) && !isRenamed && !String_matches(name, "*.new .*"))
            List_add(&vanished, name);
    }
    List_free(&copies);
    return vanished;
}

static const char *whyChanged(const struct Standing *before, const struct Standing *now,
                              const struct Marks *marks, const struct List *vanished)
{
    struct List reasons = {0};
    if (!Marks_isGraded(marks))
        return String_trimmed(marks->notes, strcspn(marks->notes, "\n"));
    if (vanished->count > 0 && (differs(before, now, WORK) || *before->fields[WORK] == '\0'))
        List_add(&reasons, String_format("%s is no longer there", List_join(vanished, ", ")));
    else if (differs(before, now, WORK))
        List_add(&reasons, "the files that are marked have changed");
    if (differs(before, now, SETUP))
        List_add(&reasons, "the rubric, the seed, the compiler or heaplab has changed");
    if (differs(before, now, ENTRIES))
        List_add(&reasons, "a grader's entries have changed");
    if (differs(before, now, DAYS_LATE))
        List_add(&reasons, String_format("it is now %s late",
                                         String_count((size_t)Marks_daysLate(marks), "day")));
    if (reasons.count > 0)
        return List_join(&reasons, "; ");
    if (*before->fields[WORK] == '\0')
        return "the earlier mark is from an older heaplab, which kept no more than the total";
    return "it was marked again";
}

static const char *totalText(const struct Standing *standing)
{
    if (standing->fields[TOTAL] == NULL)
        return "no mark";
    return *standing->fields[TOTAL] != '\0' ? standing->fields[TOTAL] : "not graded";
}

static void flag(struct Marks *marks, const char *what)
{
    List_add(&marks->failures, String_format(MARKS_FLAG "%s", what));
}

/* Leaves in `now` the work that the entries were made for. */
static void compare(struct Class *class, struct Marks *marks, const struct Standing *before,
                    struct Standing *now, const struct Results *results)
{
    struct Change change = {marks->student->label, totalText(before), totalText(now), "it is new"};
    if (before->fields[TOTAL] != NULL) {
        struct List vanished = vanishedFrom(marks, results);
        change.why = whyChanged(before, now, marks, &vanished);
        if (vanished.count > 0)
            flag(marks,
                 String_format("%s was in an earlier upload, and is not in this one; name "
                               "the earlier download too, or remove the copy from %s",
                               List_join(&vanished, ", "), Results_sourcesOf(marks->student)));
        if (String_equals(before->fields[ENTRIES], now->fields[ENTRIES]))
            now->fields[ENTERED_FOR] = before->fields[ENTERED_FOR];
    }
    if (Adjustment_givesPoints(&marks->adjustment) &&
        !String_equals(now->fields[ENTERED_FOR], now->fields[WORK]))
        flag(marks, String_format("the %s in " ADJUSTMENTS_FILE " is older than the work; change "
                                  "it, or its comment, once you have looked",
                                  marks->adjustment.override != UNSET ? "override" : "entry"));
    if (class->isRerun && !String_equals(change.before, change.after))
        APPEND(class->changes, class->changeCount, change);
}

struct Sheet Changes_find(struct Class *class, const struct Results *results, uint64_t setup)
{
    struct Sheet last = readLastRun(results);
    struct Directory directory = Directory_new(class->students);
    struct Standing *befores = Memory_new(class->students->count, sizeof *befores);
    class->isRerun = last.count > 1;
    for (size_t row = 1; row < last.count; row++) {
        const char *label = Sheet_cell(&last, row, STUDENT);
        size_t student = Directory_find(&directory, label).student;
        for (enum Field field = 0; field < FIELD_COUNT && student != NOBODY; field++)
            befores[student].fields[field] = Sheet_cell(&last, row, field);
        if (Class_marksOf(class, student) == NULL && *Sheet_cell(&last, row, TOTAL) != '\0')
            APPEND(class->changes, class->changeCount,
                   (struct Change){Escape_line(label), Sheet_cell(&last, row, TOTAL), "no mark",
                                   "there is now neither work nor an override"});
    }
    struct Sheet run = Sheet_readOwn("", RUN_TITLES);
    for (size_t i = 0; i < class->count; i++) {
        struct Marks *marks = &class->marks[i];
        struct Standing now = standingOf(marks, setup);
        compare(class, marks, &befores[marks->student - class->students->items], &now, results);
        for (enum Field field = 0; field < FIELD_COUNT; field++)
            Sheet_set(&run, i + 1, field, now.fields[field]);
    }
    free(befores);
    return run;
}

void Changes_remember(const struct Sheet *run, const struct Results *results)
{
    Sheet_save(run, Results_privatePath(results, RUN_FILE));
}

#include "course/gradebook/gradebook.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/unicode.h"
#include "course/class/report.h"
#include "course/gradebook/column.h"
#include "course/gradebook/matching.h"
#include "course/gradebook/worksheet.h"

#include <inttypes.h>
#include <string.h>

/* The columns of the sheet of what was written. */
static const char WRITTEN_FILE[] = "written.csv";
enum { WRITTEN_ROW, WRITTEN_COLUMN, WRITTEN_MARK, WRITTEN_BEFORE, WRITTEN_ROSTER, WRITTEN_KEPT };
static const char WRITTEN_TITLES[] = "row column mark before roster kept";

static const char *hashOf(const struct Sheet *sheet)
{
    struct Text text = {0};
    Sheet_write(sheet, &text);
    const char *hash = String_format("%" PRIu64, Text_hash(&text, 0));
    Text_free(&text);
    return hash;
}

/* A title is kept in quotation marks, so that Sheet_set sees no formula in it. */
static const char *quoted(const char *title)
{
    return String_format("\"%s\"", title);
}

/* The second row of that sheet has only the column of the last run. */
static const char *rememberedColumn(const struct Sheet *written)
{
    const char *title = written->count > 1 ? Sheet_cell(written, 1, WRITTEN_COLUMN) : "";
    return strlen(title) > 2 ? String_trimmed(title + 1, strlen(title) - 2) : NULL;
}

struct Gradebook *Gradebook_open(const char *path, const char *column,
                                 const struct Results *results, struct Students *students,
                                 struct Tasks *tasks)
{
    struct Gradebook *gradebook = Memory_new(1, sizeof *gradebook);
    gradebook->roster = Worksheet_readRoster(path, students);
    gradebook->rosterHash = hashOf(&gradebook->roster->sheet);
    gradebook->written = Sheet_readOwn(Results_privatePath(results, WRITTEN_FILE), WRITTEN_TITLES);
    gradebook->column =
        Column_choose(gradebook->roster, column, rememberedColumn(&gradebook->written));
    const char *title = Column_title(gradebook->roster, gradebook->column);
    Fail_warn("%s: the marks go in the column \"%s\"", path, title);
    Sheet_set(&gradebook->written, 1, WRITTEN_COLUMN, quoted(title));
    gradebook->owners = Matching_make(gradebook->roster, students, tasks);
    return gradebook;
}

static bool isSameMark(const char *cell, const char *other)
{
    long points;
    long otherPoints;
    return Sheet_number(cell, &points) && Sheet_number(other, &otherPoints) &&
           points == otherPoints;
}

/* It is what heaplab wrote last. Or else heaplab replaced it last time, and the roster is still the
 * file that it was then. */
static bool isOwnCell(const struct Gradebook *gradebook, size_t memory, const char *cell)
{
    const struct Sheet *written = &gradebook->written;
    if (isSameMark(cell, Sheet_cell(written, memory, WRITTEN_MARK)))
        return true;
    return isSameMark(cell, Sheet_cell(written, memory, WRITTEN_BEFORE)) &&
           String_equals(Sheet_cell(written, memory, WRITTEN_ROSTER), gradebook->rosterHash);
}

static const char *scaledMark(const struct Gradebook *gradebook, const struct Marks *marks)
{
    long total = Marks_total(marks);
    long max = Column_maximum(gradebook->roster, gradebook->column);
    if (max > 0 && marks->max > 0)
        total = (total * max + marks->max / 2) / marks->max;
    return Sheet_points(&gradebook->roster->sheet, total);
}

static void fillFeedback(struct Roster *roster, size_t row, const struct Marks *marks)
{
    const char *said = Sheet_cell(&roster->sheet, row, roster->feedbackColumn);
    bool isByPerson = *said != '\0' && !String_matches(said, "<pre>*</pre>");
    if (roster->feedbackColumn == NO_COLUMN || isByPerson)
        return;
    struct Text feedback = {0};
    Report_feedback(marks, &feedback);
    Sheet_set(&roster->sheet, row, roster->feedbackColumn,
              String_format("<pre>%s</pre>", Escape_html(feedback.bytes)));
    Text_free(&feedback);
}

static bool isEmpty(const char *cell)
{
    return *cell == '\0' || String_equals(cell, "-") ||
           String_matches(Unicode_key(cell), "needsgrading*");
}

/* The cell may change although the total has not, and a roster may be older than the last one. */
static void noteSurprises(const struct Gradebook *gradebook, size_t memory, const char *mark,
                          const struct Marks *marks, struct Class *class)
{
    const char *before = Sheet_cell(&gradebook->written, memory, WRITTEN_MARK);
    const char *kept = Sheet_cell(&gradebook->written, memory, WRITTEN_KEPT);
    bool isTold = false;
    for (size_t i = 0; i < class->changeCount; i++)
        isTold |= String_equals(class->changes[i].label, marks->student->label);
    if (*before != '\0' && !isSameMark(before, mark) && !isTold)
        APPEND(class->changes, class->changeCount,
               (struct Change){marks->student->label, before, mark,
                               "its cell in the gradebook is scaled to another maximum"});
    if (*kept != '\0' && !isSameMark(kept, mark) && !gradebook->replacesAny)
        Tasks_add(&class->tasks, TASK_FLAGGED, marks->student,
                  String_format(MARKS_FLAG "the cell now gets %s, but an earlier roster had "
                                           "someone's %s there; is this roster out of date?",
                                mark, Escape_line(kept)));
}

/* `memory` is the row's own row among those that were written. */
static void fillRow(struct Gradebook *gradebook, size_t row, size_t memory,
                    const struct Marks *marks, struct Class *class)
{
    struct Roster *roster = gradebook->roster;
    const char *cell = Sheet_cell(&roster->sheet, row, gradebook->column);
    const char *mark = scaledMark(gradebook, marks);
    if (String_matches(Unicode_key(cell), "ex excused exempt*")) {
        Fail_warn("%s: %s is excused, and stays so", roster->sheet.path, Roster_who(roster, row));
        return;
    }
    if (!isEmpty(cell) && !isSameMark(cell, mark) && !isOwnCell(gradebook, memory, cell) &&
        !gradebook->replacesAny) {
        Tasks_add(
            &class->tasks, TASK_CELL_KEPT, marks->student,
            String_format("the cell of %s holds %s, which heaplab did not write; its own mark "
                          "is %s, and --replace-cells puts that there",
                          Roster_who(roster, row), Escape_line(cell), mark));
        Sheet_set(&gradebook->written, memory, WRITTEN_KEPT, cell);
        return;
    }
    noteSurprises(gradebook, memory, mark, marks, class);
    Sheet_set(&roster->sheet, row, gradebook->column, mark);
    fillFeedback(roster, row, marks);
    Sheet_set(&gradebook->written, memory, WRITTEN_MARK, mark);
    Sheet_set(&gradebook->written, memory, WRITTEN_BEFORE, cell);
    Sheet_set(&gradebook->written, memory, WRITTEN_ROSTER, gradebook->rosterHash);
    Sheet_set(&gradebook->written, memory, WRITTEN_KEPT, "");
}

/* Finds or adds the row of `written` for a row of the roster. */
static size_t memoryOf(struct Gradebook *gradebook, struct Table *memories, size_t row)
{
    struct Person person = Roster_personIn(gradebook->roster, row);
    const char *who = quoted(*person.id != '\0' ? Id_key(person.id) : Unicode_key(person.name));
    const char *title = quoted(Column_title(gradebook->roster, gradebook->column));
    size_t *memory = Table_at(memories, String_format("%s%s", who, title));
    if (*memory == 0) {
        *memory = gradebook->written.count;
        Sheet_set(&gradebook->written, *memory, WRITTEN_ROW, who);
        Sheet_set(&gradebook->written, *memory, WRITTEN_COLUMN, title);
    }
    return *memory;
}

void Gradebook_fill(struct Gradebook *gradebook, struct Class *class)
{
    const struct Sheet *written = &gradebook->written;
    struct Table memories = {0};
    for (size_t row = 2; row < written->count; row++)
        *Table_at(&memories, String_format("%s%s", Sheet_cell(written, row, WRITTEN_ROW),
                                           Sheet_cell(written, row, WRITTEN_COLUMN))) = row;
    for (size_t row = 0; row < gradebook->roster->sheet.count; row++) {
        const struct Marks *marks = Class_marksOf(class, gradebook->owners[row]);
        const char *cell = Sheet_cell(&gradebook->roster->sheet, row, gradebook->column);
        if (marks != NULL && Marks_isFinal(marks))
            fillRow(gradebook, row, memoryOf(gradebook, &memories, row), marks, class);
        else if (marks != NULL && !isEmpty(cell))
            Tasks_add(&class->tasks, TASK_CELL_KEPT, marks->student,
                      String_format("the cell still holds %s, since there is no final mark",
                                    Escape_line(cell)));
    }
    long max = Column_maximum(gradebook->roster, gradebook->column);
    if (max > 0 && max != Rubric_max(class->rubric))
        Fail_warn("%s: the marks are scaled from the rubric's %s points to its %s",
                  gradebook->roster->sheet.path, Points_text(Rubric_max(class->rubric)),
                  Points_text(max));
    Table_free(&memories);
}

void Gradebook_remember(const struct Gradebook *gradebook, const struct Results *results)
{
    Sheet_save(&gradebook->written, Results_privatePath(results, WRITTEN_FILE));
}

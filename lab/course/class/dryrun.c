#include "course/class/dryrun.h"

#include "course/marking/selection.h"

static void addRows(const struct Gradebook *gradebook, size_t student, struct Text *text)
{
    struct List rows = {0};
    for (size_t row = 0; row < gradebook->roster->sheet.count; row++)
        if (gradebook->owners[row] == student)
            List_add(&rows, Roster_who(gradebook->roster, row));
    Text_add(text, "  in the roster: %s\n", rows.count > 0 ? List_join(&rows, ", ") : "nobody");
    List_free(&rows);
}

static void addFiles(const struct Rubric *rubric, const struct Student *student, struct Text *text)
{
    struct Submission submission = Submission_open(student->uploads, student->uploadCount);
    struct Selection selection = Selection_make(rubric, student, &submission);
    if (selection.doubt != NULL)
        Text_add(text, "  not graded: %s\n", selection.doubt);
    for (int stage = FIRST_STAGE; stage < STAGES_END && selection.doubt == NULL; stage++)
        for (enum FileKind kind = 0; kind < FILE_KINDS; kind++) {
            const struct Choice *choice = &selection.choices[stage][kind];
            if (Rubric_asksFor(rubric, stage, kind))
                Text_add(text, "  %s: %s%s\n", Stage_describeFile(stage, kind),
                         choice->file != NULL ? choice->file->shown : "missing",
                         choice->isStarter ? ", which is the starter" : "");
        }
    Text_addIndented(text, 2, Text_string(&submission.notes));
    Submission_close(&submission);
}

void DryRun_describe(const struct Rubric *rubric, const struct Students *students,
                     const struct Gradebook *gradebook, struct Text *text)
{
    size_t count = 0;
    for (size_t i = 0; i < students->count; i++) {
        const struct Student *student = &students->items[i];
        Text_add(text, "%s%s\n", student->label, student->isLate ? ", late" : "");
        if (student->isAbsent) {
            Text_add(text, "  is in the roster, and handed in nothing\n");
            continue;
        }
        count++;
        if (gradebook != NULL)
            addRows(gradebook, i, text);
        addFiles(rubric, student, text);
    }
    Text_add(text, "%s would be marked; nothing was written\n", String_count(count, "submission"));
}

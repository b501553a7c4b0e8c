#include "course/marking/selection.h"

static struct Choice choose(const struct Rubric *rubric, int stage, enum FileKind kind,
                            struct Submission *submission)
{
    const char *named = rubric->stages[stage].file;
    if (!Stages[stage].takesAnyDesign)
        return Choice_make(submission, Stages[stage].files[kind], NULL);
    if (named != NULL)
        return Choice_make(submission, named, rubric->assignment.course);
    enum StageFiles stageFiles = Rubric_hasNumberedStage(rubric) ? STAGES_SKIPPED : STAGES_ALLOWED;
    return Choice_makeOpen(submission, stageFiles, rubric->assignment.course);
}

/* An empty folder that the grader named simply earns 0. A course system lists only students who
 * handed something in, so there an empty submission needs a person to look. */
static const char *doubtIfNoFile(const struct Student *student, const struct Submission *submission)
{
    static const char none[] = "none of the assignment's files is there";
    if (student->isAbsent)
        return "nothing was handed in";
    if (submission->count > 0)
        return String_format("%s; there is %s", none, submission->files->shown);
    return student->system != SYSTEM_NONE ? none : NULL;
}

struct Selection Selection_make(const struct Rubric *rubric, const struct Student *student,
                                struct Submission *submission)
{
    struct Selection selection = {0};
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (enum FileKind kind = 0; kind < FILE_KINDS; kind++) {
            if (!Rubric_asksFor(rubric, stage, kind))
                continue;
            struct Choice choice = choose(rubric, stage, kind, submission);
            selection.choices[stage][kind] = choice;
            selection.doubt = choice.doubt;
            if (choice.doubt != NULL)
                return selection;
            if (choice.file != NULL)
                List_add(&selection.used, choice.file->shown);
        }
    if (selection.used.count == 0)
        selection.doubt = doubtIfNoFile(student, submission);
    return selection;
}

uint64_t Selection_fingerprint(const struct Selection *selection,
                               const struct Submission *submission, uint64_t start)
{
    struct Text list = {0};
    for (size_t i = 0; i < submission->count; i++)
        Text_add(&list, "%s %ju\n", submission->files[i].shown,
                 (uintmax_t)SubmittedFile_hash(&submission->files[i]));
    /* Two uploads may have one name, so a choice is told by its place among the files. */
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (enum FileKind kind = 0; kind < FILE_KINDS; kind++) {
            const struct SubmittedFile *file = selection->choices[stage][kind].file;
            Text_add(&list, "%td ", file != NULL ? file - submission->files : -1);
        }
    Text_add(&list, "%s", List_join(&submission->flags, "\n"));
    start = Text_hash(&list, start);
    Text_free(&list);
    return start;
}

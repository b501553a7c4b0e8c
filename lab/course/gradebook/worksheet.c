#include "course/gradebook/worksheet.h"

#include "base/file.h"
#include "base/unicode.h"

#include <string.h>

static const char DIGITS[] = "0123456789";
static const char STATUS_TITLES[] = "status statut estado estat stato stav stan tila durum статус";
static const char GROUP_TITLES[] = "group gruppe groupe grupo grup gruppo groep grupp grupa группа";

static bool recogniseEnglish(struct Roster *roster)
{
    const struct Sheet *sheet = &roster->sheet;
    if (Sheet_column(sheet, "identifier") == NO_COLUMN ||
        Sheet_column(sheet, "maximumgrade feedbackcomments gradecanbechanged") == NO_COLUMN)
        return false;
    roster->system = SYSTEM_MOODLE;
    roster->ownIdColumn = Sheet_column(sheet, "identifier");
    roster->statusColumn = Sheet_column(sheet, "status");
    roster->gradeColumn = Sheet_column(sheet, "grade");
    roster->maximumColumn = Sheet_column(sheet, "maximumgrade");
    roster->feedbackColumn = Sheet_column(sheet, "feedbackcomments");
    return true;
}

/* Each row starts with one word for a participant, and a number. */
static bool startsWithParticipants(const struct Sheet *sheet)
{
    const char *first = Sheet_cell(sheet, sheet->heading + 1, 0);
    size_t word = strcspn(first, DIGITS);
    for (size_t row = sheet->heading + 1; row < sheet->count; row++) {
        const char *cell = Sheet_cell(sheet, row, 0);
        if (*cell != '\0' && (strncmp(cell, first, word) != 0 || cell[word] == '\0' ||
                              cell[word + strspn(cell + word, DIGITS)] != '\0'))
            return false;
    }
    return word > 2;
}

/* The maximum is the same in every row, and comes after the grade, which is empty or a number. */
static bool isMaximum(const struct Sheet *sheet, size_t column)
{
    long points;
    const char *first = Sheet_cell(sheet, sheet->heading + 1, column);
    for (size_t row = sheet->heading + 1; row < sheet->count; row++) {
        const char *grade = Sheet_cell(sheet, row, column - 1);
        if (*Sheet_cell(sheet, row, 0) != '\0' &&
            (!String_equals(Sheet_cell(sheet, row, column), first) ||
             (*grade != '\0' && !Sheet_number(grade, &points))))
            return false;
    }
    return Sheet_number(first, &points);
}

static bool hasCell(const struct Sheet *sheet, size_t column, const char *key)
{
    for (size_t row = sheet->heading + 1; row < sheet->count; row++)
        if (String_equals(Unicode_key(Sheet_cell(sheet, row, column)), key))
            return true;
    return false;
}

/* Whatever its title, it is the one after the names that holds the name of a submission. */
static size_t findGroups(const struct Roster *roster, const struct Students *students)
{
    enum { ENOUGH = 5 };
    for (size_t column = roster->nameColumn + 1; column < roster->gradeColumn; column++)
        for (size_t i = 0; i < MIN(students->count, ENOUGH); i++)
            if (hasCell(&roster->sheet, column, Unicode_key(students->items[i].people->name)))
                return column;
    return Sheet_column(&roster->sheet, GROUP_TITLES);
}

/* By the order of its columns, and by what they hold. */
static bool recogniseAnyLanguage(struct Roster *roster, const struct Students *students)
{
    const struct Sheet *sheet = &roster->sheet;
    if (sheet->count <= sheet->heading + 1 || !startsWithParticipants(sheet))
        return false;
    size_t last = sheet->rows[sheet->heading].cells.count - 1;
    size_t maximum = last;
    while (maximum > 2 && !isMaximum(sheet, maximum))
        maximum--;
    if (maximum <= 2)
        return false;
    roster->system = SYSTEM_MOODLE;
    roster->ownIdColumn = 0;
    roster->nameColumn = 1;
    roster->surnameColumn = NO_COLUMN;
    roster->statusColumn = Sheet_column(sheet, STATUS_TITLES);
    roster->gradeColumn = maximum - 1;
    roster->maximumColumn = maximum;
    roster->groupColumn = findGroups(roster, students);

    /* The comments come last. A date that is not known is "-", and never empty. */
    const char *said = Sheet_cell(sheet, sheet->heading + 1, last);
    if (last > maximum && (*said == '\0' || String_startsWith(said, "<")))
        roster->feedbackColumn = last;
    return true;
}

/* Whatever it is called, a worksheet's first cell is a title. */
static const char *firstTitleIn(const char *path)
{
    struct Text text = {0};
    File_readText(path, &text);
    const char *start = Text_string(&text);
    const char *title = Unicode_key(String_trimmed(start, strcspn(start, ",;\t\n")));
    Text_free(&text);
    return *title != '\0' ? title : "identifier";
}

struct Roster *Worksheet_readRoster(const char *path, const struct Students *students)
{
    bool isFromMoodle = false;
    for (size_t i = 0; i < students->count; i++)
        isFromMoodle |= students->items[i].system == SYSTEM_MOODLE;
    if (isFromMoodle) {
        struct Roster *worksheet = Roster_ofSheet(Sheet_read(path, firstTitleIn(path)));
        if (recogniseEnglish(worksheet) || recogniseAnyLanguage(worksheet, students))
            return worksheet;
    }
    struct Roster *roster = Roster_read(path);
    recogniseEnglish(roster);
    return roster;
}

/* In any language, the only numbers in a status are how late it is, or the date of an extension. */
bool Worksheet_isLate(const struct Roster *roster, size_t row)
{
    const char *status = Sheet_cell(&roster->sheet, row, roster->statusColumn);
    if (String_startsWith(status, "Submitted for grading"))
        return strstr(status, " late") != NULL;
    return strpbrk(status, DIGITS) != NULL;
}

bool Worksheet_isDraft(const struct Roster *roster, size_t row)
{
    return String_matches(Unicode_key(Worksheet_stateOf(roster, row)),
                          "draft* entwurf* brouillon* borrador* rascunho* bozza* concept* utkast*");
}

const char *Worksheet_stateOf(const struct Roster *roster, size_t row)
{
    const char *status = Sheet_cell(&roster->sheet, row, roster->statusColumn);
    const char *dash = strstr(status, " -");
    return dash != NULL ? String_trimmed(status, (size_t)(dash - status)) : status;
}

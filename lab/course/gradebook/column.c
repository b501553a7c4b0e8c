#include "course/gradebook/column.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/unicode.h"

#include <string.h>

static const char FOR_MARKS[] = "heaplab grade mark marks score points";

/* A title is this lab's for certain if it has one of the first words, and no word but these. */
static const char LAB_WORDS[] = "malloc* allocator heaplab heapmgr heap";
static const char PLAIN_WORDS[] = "lab lab[0-9]* assignment project homework hw hw[0-9]* pa[0-9]* "
                                  "[0-9] [0-9][0-9] the a dynamic memory storage manager";

const char *Column_title(const struct Roster *roster, size_t column)
{
    return Sheet_cell(&roster->sheet, roster->sheet.heading, column);
}

static size_t countColumns(const struct Roster *roster)
{
    return roster->sheet.rows[roster->sheet.heading].cells.count;
}

/* Without what follows it in Canvas's "Title (123)" and Blackboard's "Title [Total Pts: 9] |123".
 */
static const char *bareTitle(const struct Roster *roster, size_t column)
{
    const char *title = Column_title(roster, column);
    if (String_matches(title, "*|[0-9]*"))
        return String_trimmed(title, strcspn(title, "[|"));
    if (String_matches(title, "*([0-9]*)"))
        return String_trimmed(title, (size_t)(strrchr(title, '(') - title));
    return title;
}

static bool isCalledGrade(const struct Roster *roster, size_t column)
{
    return column == roster->gradeColumn ||
           String_matches(Unicode_key(Column_title(roster, column)), FOR_MARKS);
}

/* A checkpoint's column does too, and so keeps the lab's own from being certain. */
static bool mentionsLab(const struct Roster *roster, size_t column)
{
    const char *key = Unicode_key(Column_title(roster, column));
    return String_matches(key, "*heap* *alloc*") &&
           !String_matches(key, "*quiz* *exam* *reading* *lecture*");
}

static bool isNamedForLab(const struct Roster *roster, size_t column)
{
    struct List words = List_ofWords(Unicode_fold(bareTitle(roster, column)));
    bool hasLabWord = false;
    for (size_t i = 0; i < words.count; i++) {
        bool isLabWord = String_matches(words.items[i], LAB_WORDS);
        if (!isLabWord && !String_matches(words.items[i], PLAIN_WORDS))
            return false;
        hasLabWord |= isLabWord;
    }
    return hasLabWord;
}

static size_t countMarks(const struct Roster *roster, size_t column)
{
    size_t count = 0;
    long points;
    for (size_t row = 0; row < roster->sheet.count; row++)
        count += Sheet_number(Sheet_cell(&roster->sheet, row, column), &points) &&
                 Roster_isStudent(roster, row);
    return count;
}

static bool saysWho(const struct Roster *roster, size_t column)
{
    for (size_t i = 0; i < roster->idColumnCount; i++)
        if (roster->idColumns[i] == column)
            return true;
    return column == roster->ownIdColumn || column == roster->nameColumn ||
           column == roster->surnameColumn || column == roster->forenameColumn ||
           column == roster->groupColumn;
}

_Noreturn static void ask(const struct Roster *roster, const char *why)
{
    struct Text list = {0};
    for (size_t column = 0; column < countColumns(roster); column++) {
        size_t marks = countMarks(roster, column);
        if (!saysWho(roster, column) && *Column_title(roster, column) != '\0')
            Text_add(&list, "\n  --column %s%s", Escape_shell(Column_title(roster, column)),
                     marks > 0 ? String_format("   (holds %s)", String_count(marks, "number"))
                               : "");
    }
    Fail_exit("%s:%zu: %s, so nothing was marked.\nSay which column gets the marks, or give a new "
              "title:%s",
              roster->sheet.path, roster->sheet.rows[roster->sheet.heading].line, why,
              Text_string(&list));
}

/* By its whole title, or else by its bare one. NO_COLUMN if none has it. */
static size_t findTitle(const struct Roster *roster, const char *title)
{
    size_t found = NO_COLUMN;
    for (size_t column = 0; column < countColumns(roster); column++)
        if (String_equals(Column_title(roster, column), title))
            return column;
    for (size_t column = 0; column < countColumns(roster); column++) {
        if (!String_equals(Unicode_key(Column_title(roster, column)), Unicode_key(title)) &&
            !String_equals(Unicode_key(bareTitle(roster, column)), Unicode_key(title)))
            continue;
        if (found != NO_COLUMN)
            ask(roster, String_format("more than one column is called \"%s\"", title));
        found = column;
    }
    return found;
}

static size_t findNamed(struct Roster *roster, const char *named)
{
    size_t found = findTitle(roster, named);
    if (found != NO_COLUMN && saysWho(roster, found))
        ask(roster, String_format("the column \"%s\" says who each student is", named));
    if (found != NO_COLUMN)
        return found;
    for (size_t column = 0; column < countColumns(roster); column++)
        if (strstr(Unicode_key(Column_title(roster, column)), Unicode_key(named)) != NULL)
            ask(roster, String_format("\"%s\" is only a part of a column's title", named));
    Fail_warn("%s has no column \"%s\", so one is added", roster->sheet.path, named);
    return Sheet_addColumn(&roster->sheet, named);
}

static size_t findCertain(struct Roster *roster)
{
    size_t found = NO_COLUMN;
    for (size_t column = 0; column < countColumns(roster); column++) {
        if (!isCalledGrade(roster, column) && !mentionsLab(roster, column))
            continue;
        if (found != NO_COLUMN)
            ask(roster, "more than one column could be this lab's");
        found = column;
    }
    if (found == NO_COLUMN && roster->system == SYSTEM_NONE)
        return Sheet_addColumn(&roster->sheet, "heaplab");
    if (found == NO_COLUMN || !(isCalledGrade(roster, found) || isNamedForLab(roster, found)))
        ask(roster, "no column is plainly this lab's");
    if (countMarks(roster, found) > 0)
        ask(roster, String_format("the column \"%s\" already holds marks from elsewhere",
                                  Column_title(roster, found)));
    return found;
}

size_t Column_choose(struct Roster *roster, const char *named, const char *remembered)
{
    if (named != NULL)
        return findNamed(roster, named);
    if (remembered == NULL)
        return findCertain(roster);
    size_t found = findTitle(roster, remembered);
    if (found == NO_COLUMN && roster->system != SYSTEM_NONE)
        ask(roster, String_format("the last run's column, \"%s\", is not there", remembered));
    return found != NO_COLUMN ? found : Sheet_addColumn(&roster->sheet, remembered);
}

/* Canvas keeps each maximum in a row, Blackboard in the title, and Moodle in another column. */
static const char *statedMaximum(const struct Roster *roster, size_t column)
{
    const struct Sheet *sheet = &roster->sheet;
    const char *inTitle = strstr(Column_title(roster, column), "Pts: ");
    if (inTitle != NULL) {
        inTitle += strlen("Pts: ");
        return String_trimmed(inTitle, strspn(inTitle, "0123456789.,"));
    }
    for (size_t row = sheet->heading + 1; row < MIN(sheet->count, sheet->heading + 4); row++) {
        if (roster->maximumColumn != NO_COLUMN)
            return Sheet_cell(sheet, row, roster->maximumColumn);
        if (String_equals(Unicode_key(Sheet_cell(sheet, row, 0)), "pointspossible"))
            return Sheet_cell(sheet, row, column);
    }
    return "";
}

long Column_maximum(const struct Roster *roster, size_t column)
{
    const char *cell = statedMaximum(roster, column);
    if (String_matches(cell, "[1-9][,.]??? [1-9][,.]???[,.]*")) /* thousands */
        cell = String_format("%c%s", *cell, cell + 2);
    long max = 0;
    Sheet_number(cell, &max);
    return max;
}

#include "course/gradebook/matching.h"

#include "base/escape.h"
#include "base/unicode.h"
#include "course/gradebook/rowindex.h"
#include "course/gradebook/worksheet.h"
#include "course/marking/marks.h"

#include <stdlib.h>
#include <string.h>

/* Among the owners of rows, while they are being found. */
#define CONTESTED (NOBODY - 1)

/* As groups are mostly called. */
static const char GROUP_NAMES[] = "team* *?team group* *?group grup* equip* pair*";

struct Matching {
    const struct Roster *roster;
    struct RowIndex index;
    struct Students *students;
    struct Tasks *tasks;
    size_t *owners;
};

struct Match {
    size_t row;        /* or NO_ROW, or SEVERAL_ROWS */
    bool isGroup;      /* so the row's whole group is meant */
    const char *doubt; /* what it rests on, if that is not an id; or NULL */
};

/* Two of its words are in the other name, or all that it has. An initial is no word. */
static bool resembles(const char *name, const char *other)
{
    struct List words = List_ofWords(Unicode_fold(name));
    size_t asked = 0;
    size_t found = 0;
    for (size_t i = 0; i < words.count; i++) {
        asked += strlen(words.items[i]) > 1;
        found += strlen(words.items[i]) > 1 && strstr(Unicode_key(other), words.items[i]) != NULL;
    }
    List_free(&words);
    return found >= MIN(asked, 2);
}

static bool isRow(size_t row)
{
    return row != NO_ROW && row != SEVERAL_ROWS;
}

static bool bearsName(struct Matching *matching, size_t row, const char *name)
{
    const char *own = Roster_personIn(matching->roster, row).name;
    return isRow(row) && (RowIndex_findName(&matching->index, name) == row ||
                          resembles(name, own) || resembles(own, name));
}

static const char *groupIn(const struct Roster *roster, size_t row)
{
    return Sheet_cell(&roster->sheet, row, roster->groupColumn);
}

/* The number in the name of a group's folder is the group's, and no participant's. */
static struct Match matchInMoodle(struct Matching *matching, const struct Person *person)
{
    const struct Roster *roster = matching->roster;
    size_t group = RowIndex_findGroup(&matching->index, person->name);
    if (group != NO_ROW)
        return (struct Match){.row = group, .isGroup = true};
    size_t row = RowIndex_findInColumn(&matching->index, roster->ownIdColumn, person->id);
    if (!isRow(row) || bearsName(matching, row, person->name))
        return (struct Match){.row = row};
    if (roster->groupColumn != NO_COLUMN || String_matches(Unicode_fold(person->name), GROUP_NAMES))
        return (struct Match){.row = NO_ROW};
    return (struct Match){.row = row, .doubt = "by id, though the names differ"};
}

/* Canvas gives a group's files the group's name, and the id of one member. */
static struct Match matchInOwnSystem(struct Matching *matching, const struct Person *person)
{
    const struct Roster *roster = matching->roster;
    struct Match match = {
        .row = RowIndex_findInColumn(&matching->index, roster->ownIdColumn, person->id)};
    if (!isRow(match.row) || roster->system != SYSTEM_CANVAS)
        return match;
    match.isGroup =
        *groupIn(roster, match.row) != '\0' &&
        String_equals(Unicode_key(groupIn(roster, match.row)), Unicode_key(person->name));
    if (!match.isGroup && !bearsName(matching, match.row, person->name))
        match.doubt = "by id, though the names differ; for groups, give the roster a Group column";
    return match;
}

static struct Match matchByName(struct Matching *matching, const struct Person *person)
{
    size_t row = RowIndex_findName(&matching->index, person->name);
    size_t group = RowIndex_findGroup(&matching->index, person->name);
    if (row != NO_ROW && group != NO_ROW)
        return (struct Match){.row = SEVERAL_ROWS};
    if (group != NO_ROW)
        return (struct Match){.row = group, .isGroup = true, .doubt = "by the group's name alone"};
    return (struct Match){.row = row, .doubt = "by name alone"};
}

/* For a roster that does not come from the same system as the work. A number of Canvas's or
 * Moodle's can be another student's there, so the name must agree too. */
static struct Match matchElsewhere(struct Matching *matching, const struct Person *person,
                                   enum System system)
{
    struct RowIndex *index = &matching->index;
    size_t row = RowIndex_findId(index, person->email);
    if (row == NO_ROW)
        row = RowIndex_findId(index, person->id);
    if (row == NO_ROW && system == SYSTEM_NONE) /* a folder may be named by an id */
        row = RowIndex_findId(index, person->name);
    if (row == NO_ROW)
        return matchByName(matching, person);
    bool isPrivateId = system == SYSTEM_CANVAS || system == SYSTEM_MOODLE;
    if (isPrivateId && !(isRow(row) && bearsName(matching, row, person->name))) {
        struct Match named = matchByName(matching, person);
        return named.row != NO_ROW ? named : (struct Match){.row = SEVERAL_ROWS};
    }
    size_t named = RowIndex_findName(index, person->name);
    return (struct Match){.row = isRow(named) && named != row ? SEVERAL_ROWS : row};
}

static struct Match matchOf(struct Matching *matching, const struct Person *person,
                            enum System system)
{
    const struct Roster *roster = matching->roster;
    if (system == SYSTEM_CANVAS_ANONYMOUS) {
        size_t column = Sheet_column(&roster->sheet, "anonymousid");
        return (struct Match){.row = RowIndex_findInColumn(&matching->index, column, person->id)};
    }
    if (system == SYSTEM_NONE || system != roster->system)
        return matchElsewhere(matching, person, system);
    return system == SYSTEM_MOODLE ? matchInMoodle(matching, person)
                                   : matchInOwnSystem(matching, person);
}

static void claim(struct Matching *matching, size_t row, size_t student)
{
    size_t *owner = &matching->owners[row];
    *owner = *owner == NOBODY || *owner == student ? student : CONTESTED;
}

static void claimGroup(struct Matching *matching, size_t member, size_t student)
{
    const struct Roster *roster = matching->roster;
    const char *group = groupIn(roster, member);
    for (size_t row = roster->sheet.heading + 1; row < roster->sheet.count; row++)
        if (String_equals(groupIn(roster, row), group) && Roster_isStudent(roster, row))
            claim(matching, row, student);
}

static const char *whyUnmatched(const struct Student *student, const struct Person *person,
                                size_t row)
{
    if (student->system == SYSTEM_CANVAS_ANONYMOUS && row == NO_ROW)
        return "the work is anonymous; give the roster a column called Anonymous ID";
    return String_format("%s %s", Escape_line(person->name),
                         row == NO_ROW ? "is not in the roster"
                                       : "could be more than one student in the roster");
}

static void matchStudent(struct Matching *matching, size_t index)
{
    struct Student *student = &matching->students->items[index];
    for (size_t i = 0; i < student->peopleCount; i++) {
        const struct Person *person = &student->people[i];
        struct Match match = matchOf(matching, person, student->system);
        if (!isRow(match.row)) {
            Tasks_add(matching->tasks, TASK_UNMATCHED, student,
                      whyUnmatched(student, person, match.row));
            continue;
        }
        student->sharesId = match.isGroup && student->system == SYSTEM_MOODLE &&
                            RowIndex_findInColumn(&matching->index, matching->roster->ownIdColumn,
                                                  person->id) != NO_ROW;
        if (match.isGroup)
            claimGroup(matching, match.row, index);
        else
            claim(matching, match.row, index);
        const char *who = match.isGroup ? Escape_line(groupIn(matching->roster, match.row))
                                        : Roster_who(matching->roster, match.row);
        if (match.doubt != NULL)
            Tasks_add(matching->tasks, TASK_MATCHED_BY_NAME, student,
                      String_format("taken for %s, %s", who, match.doubt));
    }
}

/* An entry under any id of a student who worked alone is that student's. */
static void noteOtherIds(const struct Matching *matching)
{
    const struct Roster *roster = matching->roster;
    size_t *rowCounts = Memory_new(matching->students->count, sizeof *rowCounts);
    for (size_t row = 0; row < roster->sheet.count; row++)
        if (matching->owners[row] < CONTESTED)
            rowCounts[matching->owners[row]]++;
    for (size_t row = 0; row < roster->sheet.count; row++) {
        size_t owner = matching->owners[row];
        if (owner < CONTESTED && rowCounts[owner] == 1)
            List_add(&matching->students->items[owner].otherIds, Roster_personIn(roster, row).id);
    }
    free(rowCounts);
}

static const char *usualState(const struct Matching *matching)
{
    struct Table counts = {0};
    const char *usual = "";
    size_t most = 0;
    for (size_t row = 0; row < matching->roster->sheet.count; row++) {
        const char *state = Worksheet_stateOf(matching->roster, row);
        if (matching->owners[row] < CONTESTED && !Worksheet_isDraft(matching->roster, row) &&
            ++*Table_at(&counts, state) > most) {
            usual = state;
            most++;
        }
    }
    Table_free(&counts);
    return usual;
}

/* In a language that is not known, a draft shows by not being like the rest. */
static void readStatuses(const struct Matching *matching)
{
    const struct Roster *roster = matching->roster;
    const char *usual = usualState(matching);
    for (size_t row = 0; row < roster->sheet.count; row++) {
        if (matching->owners[row] >= CONTESTED)
            continue;
        struct Student *student = &matching->students->items[matching->owners[row]];
        const char *state = Worksheet_stateOf(roster, row);
        student->isLate |= Worksheet_isLate(roster, row);
        if (Worksheet_isDraft(roster, row) || !String_equals(state, usual))
            Tasks_add(matching->tasks, TASK_FLAGGED, student,
                      String_format(MARKS_FLAG "Moodle's status is \"%s\"", Escape_line(state)));
    }
}

static void settleOtherRows(const struct Matching *matching)
{
    const struct Roster *roster = matching->roster;
    struct Students *students = matching->students;
    size_t first = students->count;
    for (size_t row = 0; row < roster->sheet.count; row++) {
        if (matching->owners[row] == CONTESTED) {
            matching->owners[row] = NOBODY;
            Tasks_add(
                matching->tasks, TASK_UNMATCHED, NULL,
                String_format("more than one submission could be by %s", Roster_who(roster, row)));
        } else if (matching->owners[row] == NOBODY && Roster_isStudent(roster, row)) {
            struct Person person = Roster_personIn(roster, row);
            person.name = *person.name != '\0' ? person.name : person.id;
            matching->owners[row] = Students_add(students, person, roster->system);
            students->items[matching->owners[row]].isAbsent = true;
        }
    }
    Students_label(students, first, &(struct List){0});
}

const size_t *Matching_make(const struct Roster *roster, struct Students *students,
                            struct Tasks *tasks)
{
    struct Matching matching = {.roster = roster,
                                .index = RowIndex_new(roster),
                                .students = students,
                                .tasks = tasks,
                                .owners = Memory_new(roster->sheet.count, sizeof(size_t))};
    for (size_t row = 0; row < roster->sheet.count; row++)
        matching.owners[row] = NOBODY;
    for (size_t i = 0; i < students->count; i++)
        matchStudent(&matching, i);
    noteOtherIds(&matching);
    if (roster->statusColumn != NO_COLUMN)
        readStatuses(&matching);
    settleOtherRows(&matching);
    Table_free(&matching.index.rows);
    return matching.owners;
}

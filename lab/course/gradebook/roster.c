#include "course/gradebook/roster.h"

#include "base/escape.h"
#include "base/unicode.h"

#include <string.h>

/* The titles of columns, as Sheet_column takes them. */
#define IDS                                                                                        \
    "id identifier username login sid studentid userid idnumber studentnumber sisloginid "         \
    "sisuserid netid github githubusername githublogin loginid email emailaddress anonymousid "    \
    "canvasuserid"
#define NAMES "name student fullname studentname"
#define SURNAMES "lastname surname familyname last"

/* A gradebook is known by a column that only it has. */
static const struct {
    enum System system;
    const char *sign, *ids;
} exports[] = {{SYSTEM_CANVAS, "sisuserid sisloginid canvasuserid", "canvasuserid id"},
               {SYSTEM_BLACKBOARD, "lastaccess availability", "username"}};

struct Roster *Roster_ofSheet(struct Sheet read)
{
    struct Roster *roster = Memory_new(1, sizeof *roster);
    roster->sheet = read;
    const struct Sheet *sheet = &roster->sheet;
    roster->nameColumn = Sheet_column(sheet, NAMES);
    roster->surnameColumn = Sheet_column(sheet, SURNAMES);
    roster->forenameColumn = Sheet_column(sheet, "firstname givenname forename first");
    roster->groupColumn = Sheet_column(sheet, "group groupname team teamname");
    roster->ownIdColumn = roster->statusColumn = roster->gradeColumn = NO_COLUMN;
    roster->maximumColumn = roster->feedbackColumn = NO_COLUMN;
    struct List titles = List_ofWords(IDS);
    for (size_t i = 0; i < titles.count; i++)
        if (Sheet_column(sheet, titles.items[i]) != NO_COLUMN)
            roster->idColumns[roster->idColumnCount++] = Sheet_column(sheet, titles.items[i]);
    for (size_t i = 0; i < COUNT_OF(exports); i++)
        if (Sheet_column(sheet, exports[i].sign) != NO_COLUMN &&
            Sheet_column(sheet, exports[i].ids) != NO_COLUMN) {
            roster->system = exports[i].system;
            roster->ownIdColumn = Sheet_column(sheet, exports[i].ids);
        }
    return roster;
}

struct Roster *Roster_read(const char *path)
{
    return Roster_ofSheet(Sheet_read(path, NAMES " " SURNAMES " " IDS));
}

const char *Roster_idIn(const struct Roster *roster, size_t row, size_t column)
{
    const char *cell = Sheet_cell(&roster->sheet, row, column);
    bool isParticipant = roster->system == SYSTEM_MOODLE && column == roster->ownIdColumn;
    return isParticipant ? cell + strcspn(cell, "0123456789") : cell;
}

static const char *nameIn(const struct Roster *roster, size_t row)
{
    const struct Sheet *sheet = &roster->sheet;
    if (roster->surnameColumn == NO_COLUMN && roster->nameColumn != NO_COLUMN)
        return Sheet_cell(sheet, row, roster->nameColumn);
    size_t forenames =
        roster->forenameColumn != NO_COLUMN ? roster->forenameColumn : roster->nameColumn;
    const char *name = String_format("%s %s", Sheet_cell(sheet, row, forenames),
                                     Sheet_cell(sheet, row, roster->surnameColumn));
    return String_trimmed(name, strlen(name));
}

struct Person Roster_personIn(const struct Roster *roster, size_t row)
{
    const char *id = Roster_idIn(roster, row, roster->ownIdColumn);
    for (size_t i = 0; i < roster->idColumnCount && *id == '\0'; i++)
        id = Roster_idIn(roster, row, roster->idColumns[i]);
    return (struct Person){nameIn(roster, row), id, ""};
}

const char *Roster_who(const struct Roster *roster, size_t row)
{
    struct Person person = Roster_personIn(roster, row);
    if (*person.name == '\0' || *person.id == '\0')
        return Escape_line(String_format("%s%s", person.name, person.id));
    return Escape_line(String_format("%s (%s)", person.name, person.id));
}

bool Roster_isStudent(const struct Roster *roster, size_t row)
{
    const char *who = Roster_who(roster, row);
    return row > roster->sheet.heading && *who != '\0' &&
           !String_matches(Unicode_key(who), "pointspossible studenttest[0-9]* teststudent[0-9]*");
}

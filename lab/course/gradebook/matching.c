#include "course/gradebook/matching.h"

#include "base/escape.h"
#include "base/unicode.h"

#include <string.h>

enum { MAX_WORDS = 8 };

/* A gradebook is known by a column that only it has. */
static const struct {
    const char *system, *sign, *ids;
} exports[] = {{"Canvas", "sisuserid sisloginid", "id"},
               {"Moodle", "maximumgrade feedbackcomments", "identifier"},
               {"Blackboard", "lastaccess availability", "username"}};

/* Spreadsheets drop the zeros before a number, and Moodle puts a word there. */
static const char *idKey(const char *id)
{
    const char *folded = Unicode_fold(id);
    const char *number =
        folded + (String_startsWith(folded, "participant ") ? strlen("participant ") : 0);
    size_t digits = strspn(number, "0123456789");
    size_t zeros = strspn(number, "0");
    if (digits > 0 && (number[digits] == '\0' || String_endsWith(id, ".0")))
        return String_trimmed(number + zeros, digits - zeros);
    return String_lower(id);
}

static size_t *entryFor(struct Matching *matching, size_t column, const char *key)
{
    return Table_at(&matching->rows, String_format("%zu %s", column, key));
}

static void addKey(struct Matching *matching, size_t column, const char *key, size_t row)
{
    size_t *entry = entryFor(matching, column, key);
    if (*key != '\0')
        *entry = *entry == 0 || *entry == row ? row : SIZE_MAX;
}

static const char *nameIn(const struct Matching *matching, size_t row)
{
    const struct Sheet *sheet = matching->sheet;
    const char *name =
        matching->nameColumn != NO_COLUMN && matching->surnameColumn == NO_COLUMN
            ? Sheet_cell(sheet, row, matching->nameColumn)
            : String_format(
                  "%s %s",
                  Sheet_cell(sheet, row, MIN(matching->forenameColumn, matching->nameColumn)),
                  Sheet_cell(sheet, row, matching->surnameColumn));
    return String_trimmed(name, strlen(name));
}

/* "Lovelace, Ada", "Ada Lovelace" and "lovelaceada" are one name, begun at different words. */
static void addRow(struct Matching *matching, size_t row)
{
    for (size_t i = 0; i < matching->idCount; i++) {
        const char *id = Sheet_cell(matching->sheet, row, matching->idColumns[i]);
        addKey(matching, matching->idColumns[i], idKey(id), row);
        addKey(matching, matching->idColumns[i],
               String_format("%s@", idKey(String_trimmed(id, strcspn(id, "@")))), row);
    }
    const char *name = Unicode_fold(nameIn(matching, row));
    for (size_t at = 0, words = 0; name[at] != '\0' && words < MAX_WORDS;
         at += 1 + strcspn(name + at + 1, " "), words++)
        addKey(matching, NO_COLUMN, Unicode_key(String_format("%s %.*s", name + at, (int)at, name)),
               row);
}

struct Matching Matching_new(const struct Sheet *sheet)
{
    struct Matching matching = {.sheet = sheet,
                                .nameColumn = Sheet_column(sheet, MATCHING_NAMES),
                                .surnameColumn = Sheet_column(sheet, MATCHING_SURNAMES),
                                .forenameColumn =
                                    Sheet_column(sheet, "firstname givenname forename first")};
    struct List titles = List_ofWords(MATCHING_IDS);
    for (size_t i = 0; i < titles.count; i++)
        if (Sheet_column(sheet, titles.items[i]) != NO_COLUMN)
            matching.idColumns[matching.idCount++] = Sheet_column(sheet, titles.items[i]);
    for (size_t i = 0; i < COUNT_OF(exports); i++)
        if (Sheet_column(sheet, exports[i].sign) != NO_COLUMN &&
            Sheet_column(sheet, exports[i].ids) != NO_COLUMN) {
            matching.system = exports[i].system;
            matching.ownColumn = Sheet_column(sheet, exports[i].ids);
        }
    for (size_t row = sheet->heading + 1; row < sheet->count; row++)
        if (Matching_isStudent(&matching, row))
            addRow(&matching, row);
    return matching;
}

const char *Matching_who(const struct Matching *matching, size_t row)
{
    const char *id = "";
    for (size_t i = 0; i < matching->idCount && *id == '\0'; i++)
        id = Sheet_cell(matching->sheet, row, matching->idColumns[i]);
    const char *name = nameIn(matching, row);
    return Escape_line(*name != '\0' && *id != '\0' ? String_format("%s (%s)", name, id)
                       : *name != '\0'              ? name
                                                    : id);
}

bool Matching_isStudent(const struct Matching *matching, size_t row)
{
    return !String_matches(Unicode_key(Matching_who(matching, row)),
                           "pointspossible studenttest[0-9]* teststudent[0-9]*") &&
           *Matching_who(matching, row) != '\0';
}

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

/* The one row that has the key in any column of ids: 0 for none, and SIZE_MAX for several. */
static size_t rowWithKey(struct Matching *matching, const char *key)
{
    size_t found = 0;
    for (size_t i = 0; i < matching->idCount; i++) {
        size_t row = *entryFor(matching, matching->idColumns[i], key);
        found = row == 0 || row == found ? found : found == 0 ? row : SIZE_MAX;
    }
    return found;
}

/* Failing a whole id, it may be the start of an email address. */
static size_t rowWithId(struct Matching *matching, const char *text)
{
    size_t row = rowWithKey(matching, idKey(text));
    return row != 0 || *text == '\0' ? row
                                     : rowWithKey(matching, String_format("%s@", idKey(text)));
}

/* A number from one system can be another student's in a roster from elsewhere. */
static size_t rowOfStranger(struct Matching *matching, const struct Person *person)
{
    size_t named = *entryFor(matching, NO_COLUMN, Unicode_key(person->name));
    size_t row = rowWithId(matching, person->email);
    row = row != 0 ? row : rowWithId(matching, person->id);
    size_t number;
    if (row != 0 && row != SIZE_MAX && *person->email == '\0' &&
        String_toNumber(person->id, &number) && !resembles(nameIn(matching, row), person->name))
        return named != 0 ? named : SIZE_MAX;
    row = row != 0 ? row : rowWithId(matching, person->name); /* a folder may be named by a login */
    return row == 0 ? named : named == 0 || named == SIZE_MAX || named == row ? row : SIZE_MAX;
}

size_t Matching_find(struct Matching *matching, const struct Person *person, const char *system,
                     const char **why)
{
    bool isOwn =
        system != NULL && matching->system != NULL && String_equals(system, matching->system);
    size_t row = isOwn ? *entryFor(matching, matching->ownColumn, idKey(person->id))
                       : rowOfStranger(matching, person);
    *why = row == 0 ? "is not in the roster" : "could be more than one student in the roster";
    return row == SIZE_MAX ? 0 : row;
}

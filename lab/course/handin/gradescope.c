/* Reads a Gradescope export. Its submission_metadata.yml says whose work each folder is; only the
 * few lines of YAML that say so are understood. */
#include "course/handin/systems.h"

#include "base/date.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

/* How many hexadecimal digits follow the letter of an escape, as in \xE9. */
static size_t digitsAfter(char letter)
{
    if (letter == 'x')
        return 2;
    if (letter == 'u')
        return 4;
    return 0;
}

/* Takes a value that starts and ends with a quotation mark. Within double quotes, a backslash
 * starts an escape. Within single quotes, a quote is written twice. */
static const char *unquoted(const char *value)
{
    char escape = *value == '"' ? '\\' : '\'';
    struct Text text = {0};
    for (const char *at = value + 1; at[0] != '\0' && at[1] != '\0'; at++) {
        size_t digits = 0;
        if (*at == escape) {
            at++;
            digits = digitsAfter(*at);
        }
        if (digits > 0 && strlen(at) > digits + 1) {
            Unicode_add(&text, (unsigned)strtoul(String_trimmed(at + 1, digits), NULL, 16));
            at += digits;
        } else {
            Text_addBytes(&text, at, 1);
        }
    }
    return Text_string(&text);
}

/* The text after the key's colon and after any anchor, such as &1, without its quotes. */
static const char *valueOf(const char *line)
{
    const char *value = strchr(line + 1, ':') + 1;
    value = String_trimmed(value, strlen(value));
    if (*value == '&') {
        const char *space = strchr(value, ' ');
        value = space != NULL ? space + 1 : "";
    }
    return *value == '\'' || *value == '"' ? unquoted(value) : value;
}

static void readSubmitter(struct Student *student, const char *line)
{
    line += strspn(line, " ");
    if (*line == '-')
        APPEND(student->people, student->peopleCount,
               (struct Person){.name = "", .id = "", .email = ""});
    if (student->peopleCount == 0)
        return;
    struct Person *person = &student->people[student->peopleCount - 1];
    line += strspn(line, "- ");
    if (String_startsWith(line, ":name:"))
        person->name = valueOf(line);
    else if (String_startsWith(line, ":sid:"))
        person->id = valueOf(line);
    else if (String_startsWith(line, ":email:"))
        person->email = valueOf(line);
}

/* `numbers` gives each folder's index among the students, plus 1. Results and earlier attempts have
 * keys of the same names as the submission's own, so keys that are indented further are skipped. */
static void readMetadata(const struct List *lines, struct Table *numbers, struct Students *students)
{
    struct Student *student = NULL;
    size_t margin = 0; /* the indent of the submission's own keys; 0 until the first is seen */
    bool inSubmitters = false;
    for (size_t i = 0; i < lines->count; i++) {
        const char *line = lines->items[i];
        size_t indent = strspn(line, " ");
        if (indent == 0) {
            size_t number = *Table_at(numbers, String_trimmed(line, strcspn(line, ":")));
            student = number > 0 ? &students->items[number - 1] : NULL;
            margin = 0;
        } else if (student != NULL && (margin == 0 || indent == margin) && line[indent] != '-') {
            margin = indent;
            inSubmitters = String_startsWith(line + indent, ":submitters:");
            if (String_startsWith(line + indent, ":created_at:")) {
                student->handedIn = Date_read(valueOf(line + indent));
                /* If the date cannot be read, the grader is asked for the days late. */
                student->isLate = student->handedIn == 0;
            }
        } else if (student != NULL && inSubmitters) {
            readSubmitter(student, line);
        }
    }
}

bool Gradescope_read(const char *folder, struct Students *students)
{
    const char *path = Path_join(folder, "submission_metadata.yml");
    struct Text text = {0};
    if (!Path_isFile(path))
        return false;
    const char *error = File_readText(path, &text);
    if (error != NULL)
        Fail_exit("%s: %s", Path_name(path), error);

    struct List names = Path_list(folder);
    struct Table numbers = {0};
    size_t first = students->count;
    for (size_t i = 0; i < names.count; i++) {
        struct Student student = {.system = SYSTEM_GRADESCOPE};
        if (!String_matches(names.items[i], "submission_[0-9]*"))
            continue;
        Student_addUpload(&student, (struct Upload){.path = Path_join(folder, names.items[i]),
                                                    .name = names.items[i]});
        APPEND(students->items, students->count, student);
        *Table_at(&numbers, names.items[i]) = students->count;
    }
    struct List lines = {0};
    List_addSplit(&lines, Text_string(&text), "\n");
    readMetadata(&lines, &numbers, students);
    for (struct Student *student = students->items + first;
         student < students->items + students->count; student++)
        if (student->peopleCount == 0)
            APPEND(student->people, student->peopleCount,
                   (struct Person){.name = student->uploads->name, .id = "", .email = ""});
    Table_free(&numbers);
    Text_free(&text);
    return students->count > first;
}

/* Gradescope_read: the few lines of its YAML that say whose work a folder is. */
#include "course/handin/systems.h"

#include "base/date.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

/* After the key's colon and any anchor, such as &1; and without quotes. */
static const char *valueOf(const char *line)
{
    const char *value = strchr(line + 1, ':') + 1;
    value = String_trimmed(value, strlen(value));
    if (*value == '&')
        value += strcspn(value, " ") + (strchr(value, ' ') != NULL);
    char quote = *value;
    if (quote != '\'' && quote != '"')
        return value;
    struct Text text = {0};
    for (value++; *value != '\0' && value[1] != '\0'; value++) {
        bool isEscaped = *value == (quote == '"' ? '\\' : quote);
        value += isEscaped;
        size_t digits = !isEscaped ? 0 : *value == 'x' ? 2 : *value == 'u' ? 4 : 0;
        if (digits > 0 && strlen(value) > digits + 1) {
            Unicode_add(&text, (unsigned)strtoul(String_trimmed(value + 1, digits), NULL, 16));
            value += digits;
        } else {
            Text_addBytes(&text, value, 1);
        }
    }
    return Text_string(&text);
}

static void readSubmitter(struct Student *student, const char *line)
{
    line += strspn(line, " ");
    if (*line == '-')
        APPEND(student->people, student->peopleCount, (struct Person){"", "", ""});
    if (student->peopleCount == 0)
        return;
    struct Person *person = &student->people[student->peopleCount - 1];
    line += strspn(line, "- ");
    const char **field = String_startsWith(line, ":name:")    ? &person->name
                         : String_startsWith(line, ":sid:")   ? &person->id
                         : String_startsWith(line, ":email:") ? &person->email
                                                              : NULL;
    if (field != NULL)
        *field = valueOf(line);
}

/* Results and earlier attempts have keys of the same names, further in. */
static void readMetadata(const struct List *lines, struct Table *numbers, struct Students *students)
{
    struct Student *student = NULL;
    size_t margin = 0; /* of the submission's own keys */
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
                student->isLate = student->handedIn == 0; /* so that a person is asked */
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
        APPEND(student.uploads, student.uploadCount,
               (struct Upload){Path_join(folder, names.items[i]), names.items[i], 0, false});
        *Table_at(&numbers, names.items[i]) = 1 + APPEND(students->items, students->count, student);
    }
    struct List lines = {0};
    List_addSplit(&lines, Text_string(&text), "\n");
    readMetadata(&lines, &numbers, students);
    for (struct Student *student = students->items + first;
         student < students->items + students->count; student++)
        if (student->peopleCount == 0)
            APPEND(student->people, student->peopleCount,
                   (struct Person){student->uploads->name, "", ""});
    Table_free(&numbers);
    Text_free(&text);
    return students->count > first;
}

/* Reads a rubric's file, in two passes. The first stores each line in its section: the shared one
 * at the top of the file, or a stage's. The second fills in each stage that counts, from its own
 * section or else from the shared one.
 *
 * To add a setting:
 *   1. Give it a key in enum Key, and a row in settings[].
 *   2. If it is neither a number nor one of two words, give it a case in readValue.
 *   3. Copy its value into the rubric: in settleStage if it is a stage's, and otherwise in
 *      Rubric_read. Use requiredNumber, optionalNumber or hasOtherWord.
 *   4. Describe it in handout/rubric.txt and docs/formats.md. */
#include "course/rubric/rubric.h"

#include "base/date.h"
#include "base/escape.h"
#include "base/fail.h"
#include "base/path.h"
#include "base/settings.h"
#include "base/unicode.h"
#include "compile/courses/shipped.h"
#include "trace/kinds.h"
#include "trace/workload.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The keys below PART_COUNT are the parts, each of which is set to its points. The order of the
 * rest matters only to the message that lists them. */
enum Key {
    MEMORY_FULL = PART_COUNT,
    MEMORY_ZERO,
    COST_FULL,
    COST_ZERO,
    SCORE_FULL,
    SCORE_ZERO,
    STEPS_HALVING,
    FILE_NAME,
    COST_BY,
    PERFORMANCE_BY,
    WASTE,
    UNTESTED_EDGES,
    WORKLOAD,
    STAGES,
    SEED,
    VERSION,
    MANUAL,
    COURSE,
    ASSIGNED,
    DUE,
    COLLABORATION,
    LATE_PER_DAY,
    LATE_MAX,
    COURSE_FOLDER,
    BITS,
    KEY_COUNT
};

static const struct Setting {
    const char *name;
    bool isForWholeRubric; /* it may not come under a stage's heading */
    bool mayRepeat;
    const char *usualWord; /* these two are for a setting that is one of two words */
    const char *otherWord;
} settings[KEY_COUNT] = {
    [MEMORY_FULL] = {.name = "memory_full"},
    [MEMORY_ZERO] = {.name = "memory_zero"},
    [COST_FULL] = {.name = "cost_full"},
    [COST_ZERO] = {.name = "cost_zero"},
    [SCORE_FULL] = {.name = "score_full"},
    [SCORE_ZERO] = {.name = "score_zero"},
    [STEPS_HALVING] = {.name = "steps_halving"},
    [FILE_NAME] = {.name = "file"},
    [COST_BY] = {.name = "cost_by", .usualWord = "steps", .otherWord = "time"},
    [PERFORMANCE_BY] = {.name = "performance_by", .usualWord = "allocator", .otherWord = "trace"},
    [WASTE] = {.name = "waste", .usualWord = "ignored", .otherWord = "marked"},
    [UNTESTED_EDGES] = {.name = "untested_edges", .usualWord = "paid", .otherWord = "unpaid"},
    [WORKLOAD] = {.name = "workload", .mayRepeat = true},
    [STAGES] = {.name = "stages", .isForWholeRubric = true},
    [SEED] = {.name = "seed", .isForWholeRubric = true},
    [VERSION] = {.name = "version", .isForWholeRubric = true},
    [MANUAL] = {.name = "manual", .isForWholeRubric = true, .mayRepeat = true},
    [COURSE] = {.name = "course", .isForWholeRubric = true},
    [ASSIGNED] = {.name = "assigned", .isForWholeRubric = true},
    [DUE] = {.name = "due", .isForWholeRubric = true},
    [COLLABORATION] = {.name = "collaboration", .isForWholeRubric = true, .mayRepeat = true},
    [LATE_PER_DAY] = {.name = "late_per_day", .isForWholeRubric = true},
    [LATE_MAX] = {.name = "late_max", .isForWholeRubric = true},
    [COURSE_FOLDER] = {.name = "course_folder", .isForWholeRubric = true},
    [BITS] = {.name = "bits", .isForWholeRubric = true},
};

static const char *nameOf(int key)
{
    return key < PART_COUNT ? Part_name(key) : settings[key].name;
}

enum { MAX_NUMBER = 1000000 };

/* The lines before any heading, or those under one stage's. */
struct Section {
    size_t lines[KEY_COUNT]; /* 0 where the key is not given */
    double numbers[KEY_COUNT];
    bool hasOtherWord[KEY_COUNT];
    struct List workloads;
    const char *file;
};

struct Parser {
    struct Rubric rubric;
    struct Section shared;
    struct Section stages[STAGES_END];
    struct Section *section; /* the one that is being read */
    struct SettingsFile file;
};

#define MISTAKE(parser, ...) Settings_fail(&(parser)->file, __VA_ARGS__)

static double readNumber(const struct Parser *parser, int key, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    if (value[strspn(value, "0123456789.")] != '\0' || *end != '\0' || number > MAX_NUMBER)
        MISTAKE(parser, "%s must be a number from 0 to %d, such as 10 or 1.5; not \"%s\"",
                nameOf(key), MAX_NUMBER, value);
    return number;
}

static long toHundredths(double points)
{
    return (long)(points * 100 + 0.5);
}

static void readWord(struct Parser *parser, int key, const char *value)
{
    const struct Setting *setting = &settings[key];
    if (strcasecmp(value, setting->otherWord) == 0)
        parser->section->hasOtherWord[key] = true;
    else if (strcasecmp(value, setting->usualWord) != 0)
        MISTAKE(parser, "%s is %s or %s; not \"%s\"", setting->name, setting->usualWord,
                setting->otherWord, value);
}

static int readStage(const struct Parser *parser, const char *word)
{
    const char *name = word + strspn(word, "0"); /* a spreadsheet may have padded it */
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (strcasecmp(name, Stages[stage].name) == 0)
            return stage;
    MISTAKE(parser, "a stage is 3, 4 or 5, or \"open\"; not \"%s\"", word);
}

static const char *mistakeInWorkload(const char *value)
{
    if (String_startsWith(value, KINDS_PREFIX))
        return Kinds_mistakeIn(value);
    if (strchr(value, ':') == NULL)
        return "there is no such trace file, and a workload is written TEST:COUNT:SIZE";
    return Workload_parse(value, &(struct Workload){0});
}

/* A trace file lies beside the rubric, or else in heaplab's own handout/. */
static void readWorkload(struct Parser *parser, const char *value)
{
    struct List *workloads = &parser->section->workloads;
    if (workloads->count == RUBRIC_MAX_WORKLOADS)
        MISTAKE(parser, "a stage has at most %d workloads", RUBRIC_MAX_WORKLOADS);
    const char *const places[] = {Path_folder(parser->rubric.path), Path_own("handout")};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (Path_isFile(Path_join(places[i], value))) {
            List_add(workloads, Path_resolve(Path_join(places[i], value)));
            return;
        }
    }
    const char *mistake = mistakeInWorkload(value);
    if (mistake != NULL)
        MISTAKE(parser, "%s: %s", value, mistake);
    List_add(workloads, value);
}

/* A folder lies beside the rubric, or else is one of heaplab's. */
static const struct Course *readCourse(const struct Parser *parser, const char *value)
{
    const char *folder = Path_join(Path_folder(parser->rubric.path), value);
    if (Path_isFile(Path_join(folder, "course.txt")))
        return Course_read(folder);
    struct List names = Shipped_names();
    if (!List_has(&names, value))
        MISTAKE(parser,
                "there is no %s, and \"%s\" is not a course that comes with heaplab\nthose are %s",
                Path_join(folder, "course.txt"), value, List_join(&names, ", "));
    return Shipped_named(value);
}

/* Reads a part that a person marks, such as "style 10". */
static void readManual(struct Parser *parser, const char *value)
{
    struct Rubric *rubric = &parser->rubric;
    const char *space = strrchr(value, ' ');
    if (space == NULL || rubric->manualCount == RUBRIC_MAX_MANUAL)
        MISTAKE(parser,
                "write a name and its points, as in \"manual = style 10\", for up to %d parts",
                RUBRIC_MAX_MANUAL);
    struct Manual part = {.name = Escape_line(String_trimmed(value, (size_t)(space - value))),
                          .points = toHundredths(readNumber(parser, MANUAL, space + 1))};
    const char *folded = Unicode_fold(part.name);
    bool isTaken =
        *folded == '\0' ||
        String_matches(folded, "student name id total max failures override extension days?late "
                               "late comment correctness? edges? checker? memory? cost?");
    for (size_t i = 0; i < rubric->manualCount; i++)
        isTaken |= String_equals(folded, Unicode_fold(rubric->manuals[i].name));
    if (isTaken)
        MISTAKE(parser, "another column of the marks is called \"%s\"", part.name);
    rubric->manuals[rubric->manualCount++] = part;
}

static void readStages(struct Parser *parser, const char *value)
{
    struct List words = {0};
    List_addSplit(&words, value, " \t,");
    if (words.count == 0) /* the value is only commas, which readStage will refuse */
        List_add(&words, value);
    for (size_t i = 0; i < words.count; i++)
        parser->rubric.stages[readStage(parser, words.items[i])].counts = true;
}

static void readSeed(struct Parser *parser, const char *value)
{
    size_t *seed = &parser->rubric.seed;
    if (!String_toNumber(value, seed) || *seed < 1 || *seed > WORKLOAD_MAX_SEED)
        MISTAKE(parser, "seed must be a whole number from 1 to %d; not \"%s\"", WORKLOAD_MAX_SEED,
                value);
}

/* The lines of a fact that takes several are joined with spaces. */
static void readFact(struct Parser *parser, enum Fact fact, const char *value)
{
    const char *earlier = parser->rubric.facts[fact];
    parser->rubric.facts[fact] =
        Escape_line(earlier != NULL ? String_format("%s %s", earlier, value) : value);
}

static void readDue(struct Parser *parser, const char *value)
{
    readFact(parser, FACT_DUE, value);
    parser->rubric.due = Date_read(value);
    if (parser->rubric.due == 0)
        MISTAKE(parser, "due is a date and time such as 2026-03-09 23:59; not \"%s\"", value);
}

static void readBits(struct Parser *parser, const char *value)
{
    if (!String_matches(value, "32 64"))
        MISTAKE(parser, "bits is 32 or 64; not \"%s\"", value);
    parser->rubric.assignment.bits = String_equals(value, "32") ? 32 : 64;
}

static void readValue(struct Parser *parser, int key, const char *value)
{
    switch (key) {
    case FILE_NAME:
        parser->section->file = Escape_line(value);
        break;
    case WORKLOAD:
        readWorkload(parser, value);
        break;
    case STAGES:
        readStages(parser, value);
        break;
    case SEED:
        readSeed(parser, value);
        break;
    case VERSION:
        if (!String_equals(value, "1"))
            MISTAKE(parser, "this heaplab reads rubrics of version 1, and not \"%s\"", value);
        break;
    case MANUAL:
        readManual(parser, value);
        break;
    case COURSE:
        readFact(parser, FACT_COURSE, value);
        break;
    case ASSIGNED:
        readFact(parser, FACT_ASSIGNED, value);
        break;
    case DUE:
        readDue(parser, value);
        break;
    case COLLABORATION:
        readFact(parser, FACT_COLLABORATION, value);
        break;
    case COURSE_FOLDER:
        parser->rubric.assignment.course = readCourse(parser, value);
        break;
    case BITS:
        readBits(parser, value);
        break;
    default:
        parser->section->numbers[key] = readNumber(parser, key, value);
    }
}

static void readSetting(struct Parser *parser, int key, const char *value)
{
    const struct Setting *setting = &settings[key];
    if (setting->isForWholeRubric && parser->section != &parser->shared)
        MISTAKE(parser, "%s belongs above the first [stage N]", nameOf(key));
    if (!setting->mayRepeat && parser->section->lines[key] != 0)
        MISTAKE(parser, "%s was already set on line %zu", nameOf(key), parser->section->lines[key]);
    parser->section->lines[key] = parser->file.line;
    if (setting->usualWord != NULL)
        readWord(parser, key, value);
    else
        readValue(parser, key, value);
}

static void readHeading(struct Parser *parser, const char *line)
{
    const char *heading = String_trimmed(line + 1, strcspn(line + 1, "]"));
    if (strncasecmp(heading, "stage", strlen("stage")) != 0 || !String_endsWith(line, "]"))
        MISTAKE(parser,
                "a heading is [stage 3], [stage 4], [stage 5] or [stage open]; not \"%.60s\"",
                line);
    heading += strlen("stage");
    parser->section = &parser->stages[readStage(parser, String_trimmed(heading, strlen(heading)))];
}

/* The stage's own section if that sets `key`, and otherwise the shared one. */
static const struct Section *sectionFor(const struct Parser *parser, int stage, int key)
{
    const struct Section *own = &parser->stages[stage];
    return own->lines[key] != 0 ? own : &parser->shared;
}

/* The same, but it is a mistake if neither sets it. The next mistake is reported at the line that
 * does set it, so check a value straight after asking for it. */
static const struct Section *requiredSection(struct Parser *parser, int stage, int key)
{
    const struct Section *section = sectionFor(parser, stage, key);
    if (section->lines[key] == 0) {
        parser->file.line = parser->shared.lines[STAGES];
        MISTAKE(parser, "stage %s counts, but \"%s\" is not set for it", Stages[stage].name,
                nameOf(key));
    }
    parser->file.line = section->lines[key];
    return section;
}

static double requiredNumber(struct Parser *parser, int stage, int key)
{
    return requiredSection(parser, stage, key)->numbers[key];
}

/* For a stage's setting, pass the section that sectionFor gives. */
static double optionalNumber(const struct Section *section, int key, double otherwise)
{
    return section->lines[key] != 0 ? section->numbers[key] : otherwise;
}

/* False if the setting has its usual word, or is left out. */
static bool hasOtherWord(const struct Parser *parser, int stage, int key)
{
    return sectionFor(parser, stage, key)->hasOtherWord[key];
}

/* A scale for a ratio to the reference, where less is better. */
static struct Scale ratioScale(struct Parser *parser, int stage, int fullKey, int zeroKey)
{
    double full = requiredNumber(parser, stage, fullKey);
    double zero = requiredNumber(parser, stage, zeroKey);
    if (zero <= full)
        MISTAKE(parser, "%s must be more than %s, which is %g", nameOf(zeroKey), nameOf(fullKey),
                full);
    return (struct Scale){.full = full, .zero = zero};
}

static bool requiresAnEdge(const struct Course *course)
{
    for (enum Clause clause = 0; clause < CLAUSE_COUNT; clause++)
        if (course->demands[clause] == DEMAND_REQUIRED)
            return true;
    return false;
}

/* If a numbered stage counts too, the shared workloads are meant for that stage. The open stage
 * then runs the built-in kinds of trace, unless its own section lists workloads. */
static void settlePerformance(struct Parser *parser, int stage)
{
    struct StageRubric *rubric = &parser->rubric.stages[stage];
    const struct Section *own = &parser->stages[stage];
    const struct Section *shared = &parser->shared;
    if (own->workloads.count > 0)
        rubric->workloads = own->workloads;
    else if (shared->workloads.count > 0 && !Rubric_hasNumberedStage(&parser->rubric))
        rubric->workloads = shared->workloads;
    else
        rubric->workloads = Kinds_names();
    rubric->file = sectionFor(parser, stage, FILE_NAME)->file;
    rubric->paysEachTrace = hasOtherWord(parser, stage, PERFORMANCE_BY);
    rubric->marksWaste = hasOtherWord(parser, stage, WASTE);
    rubric->paysOnlyTestedEdges = hasOtherWord(parser, stage, UNTESTED_EDGES);
    const struct Course *course = parser->rubric.assignment.course;
    if (rubric->paysOnlyTestedEdges && course != NULL && !requiresAnEdge(course)) {
        rubric->points[PART_CORRECTNESS] += rubric->points[PART_EDGES];
        rubric->points[PART_EDGES] = 0;
    }
    rubric->stepsHalving = requiredNumber(parser, stage, STEPS_HALVING);
    if (rubric->stepsHalving < 1)
        MISTAKE(parser, "steps_halving must be at least 1");
    rubric->score.zero = requiredNumber(parser, stage, SCORE_ZERO);
    rubric->score.full = requiredNumber(parser, stage, SCORE_FULL);
    if (rubric->score.full <= rubric->score.zero)
        MISTAKE(parser, "score_full must be more than score_zero, which is %g", rubric->score.zero);
}

static void settleStage(struct Parser *parser, int stage)
{
    struct StageRubric *rubric = &parser->rubric.stages[stage];
    for (int part = 0; part < PART_COUNT; part++)
        if (Rubric_has(&parser->rubric, stage, part))
            rubric->points[part] = toHundredths(requiredNumber(parser, stage, part));
    if (Stages[stage].parts[PART_PERFORMANCE]) {
        settlePerformance(parser, stage);
        return;
    }
    rubric->memory = ratioScale(parser, stage, MEMORY_FULL, MEMORY_ZERO);
    rubric->cost = ratioScale(parser, stage, COST_FULL, COST_ZERO);
    rubric->costsTime = requiredSection(parser, stage, COST_BY)->hasOtherWord[COST_BY];
    rubric->workloads = requiredSection(parser, stage, WORKLOAD)->workloads;
}

static void expectSoundAssignment(struct Parser *parser)
{
    const struct Course *course = parser->rubric.assignment.course;
    int bits = parser->rubric.assignment.bits;
    const size_t *lines = parser->shared.lines;
    parser->file.line = lines[course != NULL ? COURSE_FOLDER : BITS];
    if (parser->file.line != 0 && !parser->rubric.stages[OPEN_STAGE].counts)
        MISTAKE(parser,
                "this is for the open stage, which does not count; write \"stages = open\"");
    parser->file.line = lines[BITS];
    if (course != NULL && bits != 0 && bits != course->bits && !course->hasBothWidths)
        MISTAKE(parser, "%s has only bits = %d", Path_join(course->folder, "course.txt"),
                course->bits);
}

struct Rubric Rubric_read(const char *path)
{
    struct Parser parser = {
        .rubric = {.path = path != NULL ? path : Path_own("handout/rubric.txt"), .seed = 1}};
    parser.rubric.assignment.rubric = path != NULL ? Path_name(path) : NULL;
    parser.section = &parser.shared;
    const char *names[KEY_COUNT];
    for (int key = 0; key < KEY_COUNT; key++)
        names[key] = nameOf(key);
    parser.file = Settings_open(parser.rubric.path, names, KEY_COUNT);
    parser.file.prose = "course assigned collaboration";
    while (Settings_next(&parser.file))
        if (parser.file.heading != NULL)
            readHeading(&parser, parser.file.heading);
        else
            readSetting(&parser, (int)parser.file.key, parser.file.value);
    if (parser.shared.lines[STAGES] == 0)
        Fail_exit("%s:1: no line says which stages count, as in \"stages = 4 5\"",
                  parser.rubric.path);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (parser.rubric.stages[stage].counts)
            settleStage(&parser, stage);
    expectSoundAssignment(&parser);
    parser.rubric.latePerDay = optionalNumber(&parser.shared, LATE_PER_DAY, 0);
    parser.rubric.lateMax = MIN(optionalNumber(&parser.shared, LATE_MAX, 100), 100);
    return parser.rubric;
}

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

/* The first keys are the parts. Those from STAGES on belong to the whole rubric. */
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
    COURSE, /* these four in the order of enum Fact */
    ASSIGNED,
    DUE,
    COLLABORATION,
    LATE_PER_DAY,
    LATE_MAX,
    COURSE_FOLDER,
    BITS,
    KEY_COUNT
};
static const char *const keys[KEY_COUNT] = {
    [PART_CORRECTNESS] = "correctness",
    [PART_EDGES] = "edges",
    [PART_CHECKER] = "checker",
    [PART_MEMORY] = "memory",
    [PART_COST] = "cost",
    [PART_PERFORMANCE] = "performance",
    [MEMORY_FULL] = "memory_full",
    [MEMORY_ZERO] = "memory_zero",
    [COST_FULL] = "cost_full",
    [COST_ZERO] = "cost_zero",
    [SCORE_FULL] = "score_full",
    [SCORE_ZERO] = "score_zero",
    [STEPS_HALVING] = "steps_halving",
    [FILE_NAME] = "file",
    [COST_BY] = "cost_by",
    [PERFORMANCE_BY] = "performance_by",
    [WASTE] = "waste",
    [UNTESTED_EDGES] = "untested_edges",
    [WORKLOAD] = "workload",
    [STAGES] = "stages",
    [SEED] = "seed",
    [VERSION] = "version",
    [MANUAL] = "manual",
    [COURSE] = "course",
    [ASSIGNED] = "assigned",
    [DUE] = "due",
    [COLLABORATION] = "collaboration",
    [LATE_PER_DAY] = "late_per_day",
    [LATE_MAX] = "late_max",
    [COURSE_FOLDER] = "course_folder",
    [BITS] = "bits",
};

/* The settings that are one of two words. The first is the default, and its value is 0. */
static const char *const choices[KEY_COUNT][2] = {
    [COST_BY] = {"steps", "time"},
    [PERFORMANCE_BY] = {"allocator", "trace"},
    [WASTE] = {"ignored", "marked"},
    [UNTESTED_EDGES] = {"paid", "unpaid"},
};

enum { SHARED = 0, MAX_NUMBER = 1000000 };

/* The lines before any heading, or those under one stage's. */
struct Section {
    size_t lines[KEY_COUNT]; /* 0 where the key is not given */
    double values[KEY_COUNT];
    struct List workloads;
    const char *file;
};

struct Parser {
    struct Rubric rubric;
    struct Section sections[STAGES_END];
    struct Section *section;
    struct SettingsFile file;
};

#define MISTAKE(parser, ...) Settings_fail(&(parser)->file, __VA_ARGS__)

bool Rubric_has(const struct Rubric *rubric, int stage, enum Part part)
{
    return rubric->stages[stage].counts && Stages[stage].parts[part];
}

struct Assignment Rubric_assignment(const struct Rubric *rubric, int stage)
{
    if (Stages[stage].takesAnyDesign)
        return rubric->assignment;
    return (struct Assignment){.rubric = rubric->assignment.rubric};
}

bool Rubric_asksFor(const struct Rubric *rubric, int stage, enum FileKind kind)
{
    const struct StageRubric *own = &rubric->stages[stage];
    return own->counts && (kind == FILE_ALLOCATOR || own->points[PART_CHECKER] > 0);
}

bool Rubric_hasNumberedStage(const struct Rubric *rubric)
{
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        if (rubric->stages[stage].counts)
            return true;
    return false;
}

const char *Rubric_starter(const char *name, const struct Course *course)
{
    if (course != NULL && course->starter != NULL)
        return course->starter;
    return Path_own(Path_join("handout/starter", name));
}

const char *Part_name(enum Part part)
{
    return keys[part];
}

const char *Points_text(long hundredths)
{
    return String_format("%.*f",
                         hundredths % 100 == 0  ? 0
                         : hundredths % 10 == 0 ? 1
                                                : 2,
                         (double)hundredths / 100);
}

static double readNumber(const struct Parser *parser, int key, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    if (value[strspn(value, "0123456789.")] != '\0' || *end != '\0' || number > MAX_NUMBER)
        MISTAKE(parser, "%s must be a number from 0 to %d, such as 10 or 1.5; not \"%s\"",
                keys[key], MAX_NUMBER, value);
    return number;
}

static int readChoice(const struct Parser *parser, int key, const char *value)
{
    for (int choice = 0; choice < 2; choice++)
        if (strcasecmp(value, choices[key][choice]) == 0)
            return choice;
    MISTAKE(parser, "%s is %s or %s; not \"%s\"", keys[key], choices[key][0], choices[key][1],
            value);
}

static int readStage(const struct Parser *parser, const char *word)
{
    const char *name = word + strspn(word, "0"); /* a spreadsheet may have padded it */
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (strcasecmp(name, Stages[stage].name) == 0)
            return stage;
    MISTAKE(parser, "a stage is 3, 4 or 5, or \"open\"; not \"%s\"", word);
}

/* A trace file lies beside the rubric, or else in heaplab's own handout/. */
static const char *readWorkload(const struct Parser *parser, const char *value)
{
    const char *const places[] = {Path_folder(parser->rubric.path), Path_own("handout")};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (Path_isFile(Path_join(places[i], value)))
            return Path_resolve(Path_join(places[i], value));
    const char *mistake =
        String_startsWith(value, KINDS_PREFIX) ? Kinds_mistakeIn(value)
        : strchr(value, ':') == NULL
            ? "there is no such trace file, and a workload is written TEST:COUNT:SIZE"
            : Workload_parse(value, &(struct Workload){0});
    if (mistake != NULL)
        MISTAKE(parser, "%s: %s", value, mistake);
    return value;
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

/* As "style 10". */
static void readManual(struct Parser *parser, const char *value)
{
    struct Rubric *rubric = &parser->rubric;
    const char *space = strrchr(value, ' ');
    if (space == NULL || rubric->manualCount == RUBRIC_MAX_MANUAL)
        MISTAKE(parser,
                "write a name and its points, as in \"manual = style 10\", for up to %d parts",
                RUBRIC_MAX_MANUAL);
    struct Manual part = {Escape_line(String_trimmed(value, (size_t)(space - value))),
                          (long)(readNumber(parser, MANUAL, space + 1) * 100 + 0.5)};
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

static void readValue(struct Parser *parser, int key, const char *value)
{
    struct Section *section = parser->section;
    struct List words = {0};
    if (key == WORKLOAD) {
        if (section->workloads.count == RUBRIC_MAX_WORKLOADS)
            MISTAKE(parser, "a stage has at most %d workloads", RUBRIC_MAX_WORKLOADS);
        List_add(&section->workloads, readWorkload(parser, value));
    } else if (key == STAGES) {
        List_addSplit(&words, value, " \t,");
        for (size_t i = 0; i < words.count || i == 0; i++)
            parser->rubric.stages[readStage(parser, words.count > 0 ? words.items[i] : value)]
                .counts = true;
    } else if (choices[key][0] != NULL) {
        section->values[key] = readChoice(parser, key, value);
    } else if (key == SEED) {
        size_t *seed = &parser->rubric.seed;
        if (!String_toNumber(value, seed) || *seed < 1 || *seed > WORKLOAD_MAX_SEED)
            MISTAKE(parser, "seed must be a whole number from 1 to %d; not \"%s\"",
                    WORKLOAD_MAX_SEED, value);
    } else if (key == FILE_NAME) {
        section->file = Escape_line(value);
    } else if (key == MANUAL) {
        readManual(parser, value);
    } else if (key >= COURSE && key <= COLLABORATION) {
        const char **fact = &parser->rubric.facts[key - COURSE];
        *fact = Escape_line(*fact != NULL ? String_format("%s %s", *fact, value) : value);
        if (key == DUE && (parser->rubric.due = Date_read(value)) == 0)
            MISTAKE(parser, "due is a date and time such as 2026-03-09 23:59; not \"%s\"", value);
    } else if (key == COURSE_FOLDER) {
        parser->rubric.assignment.course = readCourse(parser, value);
    } else if (key == BITS) {
        if (!String_matches(value, "32 64"))
            MISTAKE(parser, "bits is 32 or 64; not \"%s\"", value);
        parser->rubric.assignment.bits = String_equals(value, "32") ? 32 : 64;
    } else if (key == VERSION && !String_equals(value, "1")) {
        MISTAKE(parser, "this heaplab reads rubrics of version 1, and not \"%s\"", value);
    } else {
        section->values[key] = readNumber(parser, key, value);
    }
}

static void readSetting(struct Parser *parser, int key, const char *value)
{
    if (key >= STAGES && parser->section != &parser->sections[SHARED])
        MISTAKE(parser, "%s belongs above the first [stage N]", keys[key]);
    if (key != WORKLOAD && key != MANUAL && key != COLLABORATION &&
        parser->section->lines[key] != 0)
        MISTAKE(parser, "%s was already set on line %zu", keys[key], parser->section->lines[key]);
    parser->section->lines[key] = parser->file.line;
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
    parser->section =
        &parser->sections[readStage(parser, String_trimmed(heading, strlen(heading)))];
}

/* The section that sets `key` for a stage. Also points the parser at that line. */
static const struct Section *setterOf(struct Parser *parser, int stage, int key)
{
    const struct Section *section =
        &parser->sections[parser->sections[stage].lines[key] != 0 ? stage : SHARED];
    if (section->lines[key] == 0) {
        parser->file.line = parser->sections[SHARED].lines[STAGES];
        MISTAKE(parser, "stage %s counts, but \"%s\" is not set for it", Stages[stage].name,
                keys[key]);
    }
    parser->file.line = section->lines[key];
    return section;
}

static double valueOf(struct Parser *parser, int stage, int key)
{
    return setterOf(parser, stage, key)->values[key];
}

/* For one of the `choices` that a rubric need not make. */
static bool choosesSecond(const struct Parser *parser, int stage, int key)
{
    int section = parser->sections[stage].lines[key] != 0 ? stage : SHARED;
    return parser->sections[section].values[key] != 0;
}

static struct Scale scaleOf(struct Parser *parser, int stage, int fullKey)
{
    double full = valueOf(parser, stage, fullKey);
    double zero = valueOf(parser, stage, fullKey + 1);
    if (zero <= full)
        MISTAKE(parser, "%s must be more than %s, which is %g", keys[fullKey + 1], keys[fullKey],
                full);
    return (struct Scale){full, zero};
}

static bool requiresAnEdge(const struct Course *course)
{
    for (enum Clause clause = 0; clause < CLAUSE_COUNT; clause++)
        if (course->demands[clause] == DEMAND_REQUIRED)
            return true;
    return false;
}

/* The staged allocators' workloads are not for it, so it has traces of its own by default. */
static void settlePerformance(struct Parser *parser, int stage)
{
    struct StageRubric *rubric = &parser->rubric.stages[stage];
    const struct Section *own = &parser->sections[stage];
    const struct Section *shared = &parser->sections[SHARED];
    if (own->workloads.count > 0)
        rubric->workloads = own->workloads;
    else if (shared->workloads.count > 0 && !Rubric_hasNumberedStage(&parser->rubric))
        rubric->workloads = shared->workloads;
    else
        rubric->workloads = Kinds_names();
    rubric->file = own->file != NULL ? own->file : shared->file;
    rubric->paysEachTrace = choosesSecond(parser, stage, PERFORMANCE_BY);
    rubric->marksWaste = choosesSecond(parser, stage, WASTE);
    rubric->paysOnlyTestedEdges = choosesSecond(parser, stage, UNTESTED_EDGES);
    const struct Course *course = parser->rubric.assignment.course;
    if (rubric->paysOnlyTestedEdges && course != NULL && !requiresAnEdge(course)) {
        rubric->points[PART_CORRECTNESS] += rubric->points[PART_EDGES];
        rubric->points[PART_EDGES] = 0;
    }
    if ((rubric->stepsHalving = valueOf(parser, stage, STEPS_HALVING)) < 1)
        MISTAKE(parser, "steps_halving must be at least 1");
    rubric->score.zero = valueOf(parser, stage, SCORE_ZERO);
    if ((rubric->score.full = valueOf(parser, stage, SCORE_FULL)) <= rubric->score.zero)
        MISTAKE(parser, "score_full must be more than score_zero, which is %g", rubric->score.zero);
}

static void settleStage(struct Parser *parser, int stage)
{
    struct StageRubric *rubric = &parser->rubric.stages[stage];
    for (int part = 0; part < PART_COUNT; part++)
        if (Rubric_has(&parser->rubric, stage, part))
            rubric->points[part] = (long)(valueOf(parser, stage, part) * 100 + 0.5);
    if (Stages[stage].parts[PART_PERFORMANCE]) {
        settlePerformance(parser, stage);
        return;
    }
    rubric->memory = scaleOf(parser, stage, MEMORY_FULL);
    rubric->cost = scaleOf(parser, stage, COST_FULL);
    rubric->costsTime = valueOf(parser, stage, COST_BY) != 0;
    rubric->workloads = setterOf(parser, stage, WORKLOAD)->workloads;
}

static void expectSoundAssignment(struct Parser *parser)
{
    const struct Course *course = parser->rubric.assignment.course;
    int bits = parser->rubric.assignment.bits;
    const size_t *lines = parser->sections[SHARED].lines;
    parser->file.line = lines[course != NULL ? COURSE_FOLDER : BITS];
    if (parser->file.line != 0 && !parser->rubric.stages[OPEN_STAGE].counts)
        MISTAKE(parser,
                "this is for the open stage, which does not count; write \"stages = open\"");
    parser->file.line = lines[BITS];
    if (course != NULL && bits != 0 && bits != course->bits && !course->hasBothWidths)
        MISTAKE(parser, "%s has only bits = %d", Path_join(course->folder, "course.txt"),
                course->bits);
}

long Rubric_max(const struct Rubric *rubric)
{
    long max = 0;
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            max += rubric->stages[stage].points[part];
    for (size_t i = 0; i < rubric->manualCount; i++)
        max += rubric->manuals[i].points;
    return max;
}

struct Trace Rubric_trace(const struct Rubric *rubric, const char *workload)
{
    struct Workload parsed = {.seed = rubric->seed};
    bool isKind = String_startsWith(workload, KINDS_PREFIX);
    if (!isKind && (workload[0] == '/' || Workload_parse(workload, &parsed) != NULL))
        return Trace_open(workload);
    struct Trace trace = isKind ? Kinds_trace(workload, rubric->seed) : Workload_trace(&parsed);
    trace.name = rubric->hidesSeed ? workload : trace.name;
    return trace;
}

struct Rubric Rubric_read(const char *path)
{
    struct Parser parser = {
        .rubric = {.path = path != NULL ? path : Path_own("handout/rubric.txt"), .seed = 1}};
    parser.rubric.assignment.rubric = path != NULL ? Path_name(path) : NULL;
    parser.section = &parser.sections[SHARED];
    parser.file = Settings_open(parser.rubric.path, keys, KEY_COUNT);
    parser.file.prose = "course assigned collaboration";
    while (Settings_next(&parser.file))
        if (parser.file.heading != NULL)
            readHeading(&parser, parser.file.heading);
        else
            readSetting(&parser, (int)parser.file.key, parser.file.value);
    if (parser.sections[SHARED].lines[STAGES] == 0)
        Fail_exit("%s:1: no line says which stages count, as in \"stages = 4 5\"",
                  parser.rubric.path);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (parser.rubric.stages[stage].counts)
            settleStage(&parser, stage);
    expectSoundAssignment(&parser);
    const struct Section *shared = &parser.sections[SHARED];
    parser.rubric.latePerDay = shared->values[LATE_PER_DAY];
    parser.rubric.lateMax = shared->lines[LATE_MAX] != 0 ? MIN(shared->values[LATE_MAX], 100) : 100;
    return parser.rubric;
}

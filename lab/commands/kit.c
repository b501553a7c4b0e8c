/* heaplab kit writes the students' kit, a lecture's pages or an autograder. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "course/class/report.h"
#include "course/kit/contents.h"
#include "course/kit/lecture.h"
#include "course/rubric/seed.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: heaplab kit DIR [--rubric FILE] [--lecture | --gradescope | --autolab]\n"
    "Writes the students' kit to DIR, which must be new or empty. It stands alone, and holds\n"
    "no source of the stages that the rubric assigns.\n"
    "\n"
    "  --rubric FILE  default: the handout's rubric.txt\n"
    "  --lecture      write pages for a lecture instead: open DIR/index.html\n"
    "  --gradescope   write an autograder instead: upload DIR/autograder.zip\n"
    "  --autolab      write an autograder instead: DIR/autograde.tar and autograde-Makefile\n"
    "  --seed N       that the autograder marks with (default: a new secret one)\n"
    "\n"
    "example: heaplab kit malloc-lab --rubric our-rubric.txt\n";

enum Product { STUDENTS_KIT, LECTURE, GRADESCOPE, AUTOLAB };

static void addScript(struct Bundle *bundle, const char *path)
{
    Bundle_copy(bundle, Path_name(path), Path_own(path))->isExecutable = true;
}

static void addGradescope(const struct Rubric *rubric, struct Bundle *bundle)
{
    struct Bundle source = {0};
    struct Text zip = {0};
    Contents_addSource(rubric, &source);
    Bundle_addTar(&source, &Bundle_member(bundle, "heaplab.tar")->text);
    addScript(bundle, "handout/autograder/setup.sh");
    addScript(bundle, "handout/autograder/run_autograder");
    Bundle_addZip(bundle, &zip);
    Bundle_member(bundle, "autograder.zip")->text = zip;
}

static void addAutolab(const struct Rubric *rubric, struct Bundle *bundle)
{
    struct Bundle source = {0};
    Contents_addSource(rubric, &source);
    Bundle_addTar(&source, &Bundle_member(bundle, "autograde.tar")->text);
    Bundle_copy(bundle, "autograde-Makefile", Path_own("handout/autograder/autograde-Makefile"));
    struct Text *problems = &Bundle_member(bundle, "problems.txt")->text;
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            if (Rubric_has(rubric, stage, part))
                Text_add(problems, "%s %s\n", Report_itemName(stage, part),
                         Points_text(rubric->stages[stage].points[part]));
}

static void addProduct(enum Product product, const struct Rubric *rubric, struct Bundle *bundle)
{
    switch (product) {
    case STUDENTS_KIT:
        Contents_addKit(rubric, bundle);
        break;
    case LECTURE:
        Lecture_add(rubric, bundle);
        break;
    case GRADESCOPE:
        addGradescope(rubric, bundle);
        break;
    case AUTOLAB:
        addAutolab(rubric, bundle);
        break;
    }
}

static void announce(enum Product product, const char *folder)
{
    if (product == GRADESCOPE)
        printf("Upload %s. It holds the answers: do not hand it out.\n",
               Path_join(folder, "autograder.zip"));
    else if (product == AUTOLAB)
        printf("Upload autograde.tar and autograde-Makefile from %s, and add the problems in "
               "problems.txt.\n"
               "They hold the answers: do not hand them out.\n",
               folder);
    else if (product == LECTURE)
        printf("Open %s in a browser.\n", Path_join(folder, "index.html"));
    else
        printf("The students' kit is in %s. They start with its README.md.\nPost "
               "handout/handout.html from it.\n",
               folder);
}

int Command_kit(char *argv[])
{
    const char *rubricPath = NULL;
    const char *seed = NULL;
    bool gradescope = false;
    bool autolab = false;
    bool lecture = false;
    const struct Option options[] = {
        {.name = "--rubric", .value = &rubricPath},    {.name = "--seed", .value = &seed},
        {.name = "--gradescope", .flag = &gradescope}, {.name = "--autolab", .flag = &autolab},
        {.name = "--lecture", .flag = &lecture},       {0},
    };
    struct List operands = Options_parse(argv, options, help);
    bool asksForTwo = (gradescope && autolab) || (lecture && (gradescope || autolab));
    if (operands.count != 1 || operands.items[0][0] == '\0')
        Options_misused(help, "kit needs the name of one new folder to write");
    if (asksForTwo)
        Options_misused(help, "choose one of --gradescope, --autolab and --lecture");
    const char *folder = operands.items[0];
    if (Path_isFolder(Path_own("reference")))
        Fail_exit("this is a students' kit; only the instructor's heaplab can make another");
    if (Path_exists(folder) && (!Path_isFolder(folder) || Path_list(folder).count > 0))
        Fail_exit("%s already holds something, which may be someone's work; choose a new folder",
                  folder);

    enum Product product = STUDENTS_KIT;
    if (gradescope)
        product = GRADESCOPE;
    else if (autolab)
        product = AUTOLAB;
    else if (lecture)
        product = LECTURE;
    bool isAutograder = product == GRADESCOPE || product == AUTOLAB;

    struct Rubric rubric = Rubric_read(rubricPath);
    if (isAutograder)
        rubric.seed = Seed_parse(seed != NULL ? seed : "secret");
    else if (seed != NULL)
        Options_misused(help, "--seed is for an autograder; a students' kit has the rubric's");
    struct Bundle bundle = {0};
    addProduct(product, &rubric, &bundle);
    if (isAutograder)
        Text_add(&Bundle_member(&bundle, "seed.txt")->text, "%zu\n", rubric.seed);
    Bundle_write(&bundle, folder);
    announce(product, Escape_line(folder));
    if (isAutograder && rubric.manualCount > 0)
        Fail_warn("the autograder leaves out the rubric's manual parts; mark them in the service");
    if (isAutograder && rubric.latePerDay > 0)
        Fail_warn("the autograder takes nothing off for late work; set that in the service");
    return EXIT_SUCCESS;
}

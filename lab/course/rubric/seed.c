#include "course/rubric/seed.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/lines.h"
#include "base/options.h"
#include "base/path.h"
#include "trace/workload.h"

size_t Seed_parse(const char *text)
{
    if (!String_equals(text, "secret"))
        return Options_number("--seed, unless it is \"secret\",", text, 1, WORKLOAD_MAX_SEED);
    uint32_t bits;
    FILE *source = fopen("/dev/urandom", "rbe");
    if (source == NULL || fread(&bits, sizeof bits, 1, source) != 1)
        Fail_exit("/dev/urandom cannot be read; choose a seed yourself, with --seed N");
    fclose(source);
    /* Seed 1 is the default, which the students have. */
    return 2 + bits % (WORKLOAD_MAX_SEED - 1);
}

static size_t recordedAt(const char *path)
{
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    Lines_next(lines);
    size_t seed = Options_number(String_format("%s:1: the seed", path), Text_string(&lines->line),
                                 1, WORKLOAD_MAX_SEED);
    Lines_close(lines);
    return seed;
}

void Seed_settle(struct Rubric *rubric, const struct SeedRequest *request)
{
    const char *option = request->option;
    const char *folder = request->folder;
    const char *path = folder != NULL ? Path_join(folder, "seed.txt") : NULL;
    size_t recorded = path != NULL && Path_exists(path) ? recordedAt(path) : 0;
    bool wantsAny = option == NULL || String_equals(option, "secret");
    if (option == NULL && recorded == 0)
        return;
    if (wantsAny && path == NULL)
        Fail_exit("--seed secret needs -o FOLDER/, where the seed is recorded");
    rubric->seed = wantsAny && recorded != 0 ? recorded : Seed_parse(option);
    rubric->hidesSeed = true;
    if (recorded != 0 && recorded != rubric->seed && !request->force)
        Fail_exit("%s: these results were marked with another seed; --force marks them all again",
                  path);
    if (path != NULL && recorded != rubric->seed) {
        struct Text text = {0};
        Text_add(&text, "%zu\n", rubric->seed);
        File_makeFolder(folder);
        File_write(path, &text);
    }
}

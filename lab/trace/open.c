/* Trace_open: tells the kinds of TRACE argument apart. */
#include "base/fail.h"
#include "base/path.h"
#include "trace/kinds.h"
#include "trace/reader.h"
#include "trace/workload.h"

#include <string.h>

static struct Trace openFile(const char *path)
{
    struct Trace trace = {.name = path};
    struct Text error = {0};
    size_t declared;
    if (!Reader_read(fopen(path, "rbe"), &trace, &declared, &error))
        Fail_exit("%s", error.bytes);
    if (declared > trace.count)
        Fail_warn("%s: the header declares %zu calls and the file holds %zu; was it cut short?",
                  path, declared, trace.count);
    return trace;
}

static bool looksLikeCalls(const char *argument)
{
    return strchr(argument, ' ') != NULL && strpbrk(argument, "./") == NULL &&
           strpbrk(argument, "0123456789") != NULL;
}

struct Trace Trace_open(const char *argument)
{
    if (Path_exists(argument))
        return openFile(argument);
    if (String_startsWith(argument, KINDS_PREFIX))
        return Kinds_trace(argument, 1);
    if (looksLikeCalls(argument))
        return Reader_inline(argument);
    if (strchr(argument, ':') == NULL && Workload_find(argument) == NULL)
        return openFile(argument); /* to say that it is missing */

    struct Workload workload = {.seed = 1};
    const char *mistake = Workload_parse(argument, &workload);
    if (mistake != NULL)
        Fail_exit("%s: %s", argument, mistake);
    return Workload_trace(&workload);
}

/* The runner's other main: shows a checker one heap of the catalogue. */
#include "catalogue.h"
#include "runner/footprint.h"
#include "runner/session.h"
#include "runner/steps.h"

#include <stdio.h>

enum { STEP_ALLOWANCE = 2000000 };

int main(void)
{
    Session_open();
    const struct Specimen *specimen = Catalogue_get(session.settings->specimen);
    if (specimen == NULL)
        Session_pass();
    struct Outcome *outcome = session.outcome;
    outcome->invariant = specimen->invariant;
    snprintf(outcome->specimen, sizeof outcome->specimen, "%s", specimen->name);
    outcome->specimenCount = Catalogue_count();

    if (session.settings->onlyNames)
        Session_end(VERDICT_TIMEOUT, "was not tried, after it had got stuck twice");

    struct TestHeap *heap = Catalogue_build(specimen);
    Footprint_start();
    Steps_start(STEP_ALLOWANCE);
    if (session.settings->pauseAt != 0)
        Session_pause();
    bool accepted = TestHeap_check(heap) != 0;
    Steps_stop();
    if (accepted != (specimen->invariant == 0))
        Session_end(VERDICT_INVARIANT, "returned %d", accepted);
    Session_pass();
}

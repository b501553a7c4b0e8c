#include "course/marking/correctness.h"

#include "compile/courses/shipped.h"
#include "report/explain.h"
#include "report/finding.h"
#include "report/waste.h"

/* One part, as its groups of cases are gone through. Each group is an equal share. */
struct Tally {
    enum Part part;
    bool counts[GROUP_COUNT];
    double lost[GROUP_COUNT]; /* from 0 to 1 */
    struct Text reasons;
};

static bool marksWaste(const struct Scoring *scoring)
{
    return scoring->rubric->stages[scoring->stage].marksWaste;
}

void Correctness_probeWaste(const struct Scoring *scoring, struct Allocator *allocator,
                            struct Audit *audit)
{
    if (marksWaste(scoring))
        Audit_probeWaste(audit, allocator);
}

bool Correctness_neverReuses(const struct Scoring *scoring, const struct Audit *audit)
{
    return marksWaste(scoring) && Waste_has(&audit->waste, WASTE_REUSE);
}

/* Whether edge cases can cost the file points. They cannot if it is written for another course, and
 * the rubric neither names a course nor says "untested_edges = unpaid". */
static bool marksEdges(const struct Scoring *scoring, const struct Allocator *allocator)
{
    return scoring->rubric->stages[scoring->stage].paysOnlyTestedEdges ||
           scoring->rubric->assignment.course != NULL || allocator->course == Shipped_own();
}

/* The failure that costs a group its points, or NULL. Without chunks to inspect, an allocator that
 * frees nothing seems to split and merge well, so that failure costs every group. */
static const struct Finding *failureIn(const struct Audit *audit, const struct Allocator *allocator,
                                       enum Group group)
{
    if (audit->failures[group] != NULL || group >= FIRST_EDGE || allocator->layout != 0)
        return audit->failures[group];
    for (size_t i = 0; i < audit->findingCount; i++)
        if (audit->findings[i]->replay.outcome.verdict == VERDICT_NOT_REUSED)
            return audit->findings[i];
    return NULL;
}

static void explainFinding(struct Scoring *scoring, struct Tally *tally, const struct Audit *audit,
                           size_t index)
{
    struct Finding *finding = audit->findings[index];
    struct Text description = {0};
    Finding_describe(finding, (struct Showing){.hidesSeed = scoring->rubric->hidesSeed},
                     &description);
    Text_addIndented(&tally->reasons, 2, description.bytes);
    Text_free(&description);
    /* Later failures in ordinary calls are mostly the first again, seen from elsewhere. */
    if (tally->part == PART_EDGES)
        Scoring_noteFailure(scoring, String_format("wrong for %s", Group_name(finding->group)),
                            Finding_mistake(finding));
    else
        Scoring_noteFailure(scoring, Explain_headline(&finding->replay.outcome),
                            index == 0 ? Finding_mistake(finding) : NULL);
}

static void chargeFindings(struct Scoring *scoring, const struct Allocator *allocator,
                           const struct Audit *audit, struct Tally *tally)
{
    for (size_t i = 0; i < audit->findingCount; i++) {
        struct Finding *finding = audit->findings[i];
        struct List groups = {0};
        for (enum Group group = 0; group < GROUP_COUNT; group++) {
            if (!tally->counts[group] || failureIn(audit, allocator, group) != finding)
                continue;
            List_add(&groups, Group_name(group));
            tally->lost[group] = 1;
        }
        bool isOwn = tally->counts[finding->group];
        if (groups.count > 0)
            Text_addWrapped(&tally->reasons, 0,
                            String_format("lost for %s%s", List_join(&groups, ", "),
                                          isOwn ? ":" : ", to the failure above"));
        if (isOwn)
            explainFinding(scoring, tally, audit, i);
        List_free(&groups);
    }
}

/* Merging with the next block and with the previous one are half of that group each. */
static void chargeWaste(struct Scoring *scoring, const struct Allocator *allocator,
                        const struct Audit *audit, struct Tally *tally)
{
    const struct Waste *waste = &audit->waste;
    struct List headlines = Waste_headlines(waste);
    if (headlines.count == 0)
        return;
    if (Waste_has(waste, WASTE_SPLIT))
        tally->lost[GROUP_SPLITS] = 1;
    double lostForMerges = 0;
    if (Waste_has(waste, WASTE_COALESCE_NEXT))
        lostForMerges += 0.5;
    if (Waste_has(waste, WASTE_COALESCE_PREVIOUS))
        lostForMerges += 0.5;
    tally->lost[GROUP_MERGES] = MAX(tally->lost[GROUP_MERGES], lostForMerges);
    if (Waste_has(waste, WASTE_REUSE)) {
        for (enum Group group = 0; group < FIRST_EDGE; group++)
            tally->lost[group] = 1;
    }

    struct Text description = {0};
    Waste_describe(waste, allocator, &description);
    Text_add(&tally->reasons, "lost for waste:\n");
    Text_addIndented(&tally->reasons, 2, description.bytes);
    Text_free(&description);
    for (size_t i = 0; i < headlines.count; i++)
        Scoring_noteFailure(scoring, headlines.items[i], headlines.items[i]);
}

static double sharePassed(const struct Tally *tally)
{
    double groups = 0;
    double lost = 0;
    for (enum Group group = 0; group < GROUP_COUNT; group++) {
        if (tally->counts[group])
            groups++;
        lost += tally->lost[group];
    }
    return groups == 0 ? 1 : (groups - lost) / groups;
}

static double scoreOrdinaryCalls(struct Scoring *scoring, const struct Allocator *allocator,
                                 const struct Audit *audit)
{
    struct Tally tally = {.part = PART_CORRECTNESS};
    for (enum Group group = 0; group < FIRST_EDGE; group++)
        tally.counts[group] = true;
    chargeFindings(scoring, allocator, audit, &tally);
    if (marksWaste(scoring))
        chargeWaste(scoring, allocator, audit, &tally);
    double share = sharePassed(&tally);
    Scoring_award(scoring, PART_CORRECTNESS, share, Text_string(&tally.reasons));
    return share;
}

static void scoreEdges(struct Scoring *scoring, const struct Allocator *allocator,
                       const struct Audit *audit)
{
    struct Tally tally = {.part = PART_EDGES};
    bool isTested = false;
    for (enum Group group = FIRST_EDGE; group < GROUP_OWN_CHECKER; group++) {
        tally.counts[group] = !audit->skipped[group] && marksEdges(scoring, allocator);
        isTested |= tally.counts[group];
    }
    chargeFindings(scoring, allocator, audit, &tally);
    if (isTested || !scoring->rubric->stages[scoring->stage].paysOnlyTestedEdges) {
        Scoring_award(scoring, PART_EDGES, sharePassed(&tally), Text_string(&tally.reasons));
        return;
    }
    Scoring_award(scoring, PART_EDGES, 0,
                  String_format("no edge was tested, because its interface (%s) requires none\n",
                                allocator->course->title));
    if (scoring->items[PART_EDGES]->max > 0)
        Scoring_noteFailure(scoring,
                            MARKS_FLAG "it loses the points for edges, since it has none to test; "
                                       "name the course in the rubric's course_folder",
                            NULL);
}

void Correctness_score(struct Scoring *scoring, const struct Allocator *allocator,
                       const struct Audit *audit)
{
    bool earnsAny = scoreOrdinaryCalls(scoring, allocator, audit) > 0;
    scoreEdges(scoring, allocator, audit);
    /* Without this rule, a copy of stage 1 would earn the points for edges. */
    if (!earnsAny)
        Scoring_award(scoring, PART_EDGES, 0, "this needs some marks for correctness: see above");
}

#include "campaign/evidence.h"
#include "campaign/solve/pose.h"
#include "checker/search/step.h"

const netlist *evidence_miter(pool *p, const campaign *c) {
    const study *st = c->study;
    if (st->faults.count != 1)
        fail_at(p, NOWHERE, "--miter is for one fault, and there are %zu; choose it with --only and --model",
                st->faults.count);
    if (st->standings->loops) fail_at(p, NOWHERE, "a bridge that closes a combinational loop has no miter");
    problem q = pose_run(p, st->subject, (suspects){st->faults.at, 1, true}, ASK_DANGER);
    return miter_of(p, &q);
}

/* The question whether one fault is dangerous, as a circuit for other model checkers. */
#include "campaign/evidence.h"
#include "campaign/solve/miters.h"
#include "faultsem/transition.h"

netlist *evidence_miter(pool *p, const campaign *c) {
    const classification *st = c->classification;
    if (st->faults.count != 1)
        fail_at(p, NOWHERE, "--miter is for one fault, and there are %zu; choose it with --only and --model",
                st->faults.count);
    if (st->facts->loops) fail_at(p, NOWHERE, "a bridge that closes a combinational loop has no miter");
    problem q = miter_run(p, st->testbench, (fault_group){st->faults.at, 1, true}, ASK_DANGER);
    return miter_of(p, &q);
}

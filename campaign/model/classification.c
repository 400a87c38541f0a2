/* The start of a campaign: the structure answers what it can. */
#include "campaign/model/classification.h"

#include "checker/symbolic/islands.h"

classification *classification_make(pool *p, const testbench *s, fault_vec faults, bool fault_free_proved) {
    classification *st = NEW(p, classification);
    *st = (classification){.testbench = s,
                           .faults = faults,
                           .findings = NEW_ARRAY(p, finding, faults.count),
                           .fault_free_proved = fault_free_proved,
                           .asked = ASK_ALL};
    st->facts = reduce_population(p, s, &faults, st->fault_free_proved, st->findings);
    st->islands = islands_colour_by_simulation(p, s->running);
    for (size_t i = 0; i < faults.count; i++)
        if (st->facts[i].loops && !st->facts[i].reduction)
            warn_at(p, NOWHERE, "the %s of '%s' and '%s' closes a combinational loop, and is not examined",
                    fault_kind_names[faults.at[i].kind], node_name(s->net, faults.at[i].site),
                    node_name(s->net, faults.at[i].other));
    return st;
}

/* The proofs for one fault. Most harmless faults leave no mark, or none for long, which a short unrolling from any
 * fault-free state shows. The exact problem is the last resort, and the only one that can also give a run. */
#include "campaign/solve/proof.h"

static void try_alone(proof_context *ex, uint32_t index, proof_plan how) {
    how.exact = true;
    try_proof(ex, ex->pool, &(u32_vec){&index, 1, 1}, &how, NULL);
}

/* Unrolls `struck` cycles with the fault and `calm` without, if that could answer an open question. */
static void look_ahead(proof_context *ex, uint32_t index, uint32_t struck, uint32_t calm, check_options engines) {
    const classification *st = ex->classification;
    question_set wanted = classification_wants(st, index);
    bool may_never_lose = st->fault_free_proved && !(st->findings[index].yes & ASK_LOSS);
    bool shows_repair = wanted & ASK_LINGER && struck + calm <= st->testbench->timing.repair;
    proof_plan how = {BY_LOOKAHEAD, wanted & (ASK_INPUTS | ASK_OUTPUTS), .struck = struck, .calm = calm,
                      .engines = engines};
    if (wanted & (ASK_DANGER | ASK_LOSS) && may_never_lose) how.questions |= ASK_LOSS;
    if ((how.questions || shows_repair) && struck + calm <= longest_lookahead(st->testbench)) try_alone(ex, index, how);
}

static void prove_repair(proof_context *ex, uint32_t index, check_options engines) {
    const classification *st = ex->classification;
    const fault_timing *timing = &st->testbench->timing;
    question_set seen = st->findings[index].yes;
    fault_kind kind = st->faults.at[index].kind;
    uint32_t struck = kind_in(kind, BURST_KINDS) ? timing->duration : 1, calm = calm_cycles(st->testbench) + 1;
    /* What leaves no mark in one cycle leaves none however long it acts. */
    if (!(seen & SEEN_IN_CELLS))
        look_ahead(ex, index, 1, 0, engines);
    else if (kind == FAULT_INTERMITTENT && struck <= timing->gap) /* even the shortest burst must be over by the next */
        look_ahead(ex, index, struck, struck + calm <= timing->gap ? calm : timing->gap + 1 - struck, engines);
    else if (kind_in(kind, TRANSIENT_KINDS) && !(seen & ASK_LINGER))
        look_ahead(ex, index, struck, calm, engines);
    /* A pipeline flushes itself, which an unrolling shows at once, however long it is. */
    uint32_t longest =
        longest_lookahead(st->testbench) < timing->repair ? longest_lookahead(st->testbench) : timing->repair;
    bool may_flush =
        classification_wants(st, index) & ASK_LINGER && longest > struck + calm && !testbench_has_ticks(st->testbench);
    if (may_flush && engines.budget == BUDGET_GLANCE) look_ahead(ex, index, struck, longest - struck, BY_INDUCTION);
}

void prove_harmless(proof_context *ex, uint32_t index, check_options engines) {
    const classification *st = ex->classification;
    prove_repair(ex, index, engines);
    if (!st->fault_free_proved) return;
    if (testbench_can_excuse(st->testbench) && classification_wants(st, index) & ASK_DANGER)
        try_alone(ex, index, (proof_plan){BY_EVERY_LOSS, ASK_DANGER, .engines = engines});
    if (st->testbench->alarm != CONSTANT_0 && classification_wants(st, index) & ASK_DANGER)
        try_alone(ex, index, (proof_plan){BY_FIRST_ERROR, ASK_DANGER, .engines = engines});
}

void prove_single(proof_context *ex, uint32_t index, check_options engines) {
    const classification *st = ex->classification;
    const question_set order[] = {ASK_DANGER, ASK_LINGER, ASK_LOSS, ASK_INPUTS, ASK_OUTPUTS};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        /* These two only tell apart the classes of a fault that is not dangerous. */
        bool is_moot = order[i] & (ASK_LINGER | ASK_LOSS) && !(st->findings[index].no & ASK_DANGER);
        is_moot |= order[i] == ASK_LINGER && testbench_has_ticks(st->testbench);
        if (classification_wants(st, index) & order[i] && !is_moot)
            try_alone(ex, index, (proof_plan){BY_RUN, order[i], .engines = engines});
    }
}

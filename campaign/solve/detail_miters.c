/* The problems that tell whether a fault is reported whenever it shows, and whether a glitch does harm only as a
 * glitch. Both look at definite values alone, and ask whether something follows an event in time. For a group that wait
 * is unrolled in logic, so that an induction needs no invariant about it. */
#include "campaign/solve/detail_miters.h"

#include "campaign/solve/miter_builder.h"

enum { LONGEST_WAIT = 8, USUAL_DELAY = 2 /* of a report, beyond the time that an alarm may take */ };

static literal surely_differs(miter *m, node_id id) {
    literal good = m->good.values[id];
    return aig_or(m->aig, aig_and(m->aig, good, m->faulty.high[id] ^ 1),
                  aig_and(m->aig, good ^ 1, m->faulty.values[id]));
}

static literal shows(miter *m) {
    const testbench *s = m->testbench;
    literal any = LITERAL_0;
    vec_each (cell, &s->hardened->cells) any = aig_or(m->aig, any, surely_differs(m, s->base + *cell));
    vec_each (id, &s->ports) any = aig_or(m->aig, any, surely_differs(m, *id));
    return any;
}

static literal reports(miter *m) {
    const testbench *s = m->testbench;
    literal notice = aig_and(m->aig, m->faulty.values[s->notice], m->good.values[s->notice] ^ 1);
    return aig_or(m->aig, aig_and(m->aig, m->faulty.values[s->alarm], m->good.values[s->alarm] ^ 1), notice);
}

/* A reset may clear a report that is on its way. */
static literal ends_wait(miter *m) {
    return aig_or(m->aig, m->good.values[m->testbench->monitor.resetting], miter_counts(m) ^ 1);
}

static literal hides(miter *m) {
    literal waited = sequential_latch(&m->circuit, false);
    literal waiting = aig_and(m->aig, aig_or(m->aig, waited, shows(m)), ends_wait(m) ^ 1);
    sequential_feed(&m->circuit, waited, waiting);
    literal overdue = sequential_after(&m->circuit, waiting, m->testbench->timing.repair);
    return aig_and(m->aig, overdue, sequential_ever(&m->circuit, reports(m)) ^ 1);
}

static literal exact_question(miter *m, question_set question) {
    if (question == ASK_LATCHED) return miter_unexcused(m, m->faulty.values[m->testbench->loss]);
    return question == ASK_HIDE ? hides(m) : aig_and(m->aig, reports(m), miter_counts(m));
}

/* Sites that glitch for good would hide every definite value. So they glitch once, which leaves no definite difference
 * before the next cycle. */
static void glitch_once(miter *m) {
    literal has_struck = sequential_latch(&m->circuit, false);
    m->may_act = aig_and(m->aig, aig_and(m->aig, m->powered, aig_fresh(m->aig, false)), has_struck ^ 1);
    sequential_feed(&m->circuit, has_struck, aig_or(m->aig, has_struck, m->may_act));
}

static literal loose_question(miter *m, question_set question) {
    const testbench *s = m->testbench;
    uint32_t wait = s->timing.within + (question == ASK_HIDE ? USUAL_DELAY : 0);
    if (question == ASK_HIDE && wait > s->timing.repair) wait = s->timing.repair;
    literal bad = question == ASK_HIDE ? shows(m) : m->faulty.values[s->loss];
    for (uint32_t cycle = 0; cycle <= wait && cycle <= LONGEST_WAIT; cycle++) {
        if (cycle) {
            miter_advance(m);
            miter_evaluate(m, !m->glitches);
        }
        literal relief = question == ASK_HIDE ? aig_or(m->aig, reports(m), ends_wait(m)) : miter_excuses_now(m);
        bad = aig_and(m->aig, bad, relief ^ 1);
    }
    return bad;
}

problem miter_detail(pool *p, const testbench *s, fault_group who, question_set question) {
    miter m = miter_start(pool_new(p), s, who);
    if (who.exact)
        miter_control_fault(&m, LITERAL_1);
    else if (m.glitches)
        glitch_once(&m);
    miter_latch_faulty(p, &m, false);
    return miter_finish(p, &m, (literal[]){who.exact ? exact_question(&m, question) : loose_question(&m, question)}, 1,
                        0);
}

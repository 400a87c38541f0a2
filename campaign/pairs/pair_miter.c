/* The exact problem of two faults in one run. The second begins no sooner than the latent one. Inputs select it among
 * many, so that one problem serves a simulation with a pair in each lane, and one proof covers them all. */
#include "campaign/pairs/pair_miter.h"

#include "campaign/solve/miter_builder.h"
#include "logic/aig/words.h"

static void place_fault(miter *m, const fault *f, saboteur s, uint32_t turn) {
    s.does = fault_effects[f->kind].does;
    if (kind_in(f->kind, STUCK_KINDS)) s.value = f->kind == FAULT_STUCK1 ? LITERAL_1 : LITERAL_0;
    m->glitches |= f->kind == FAULT_SET;
    for (uint32_t i = 0; i < fault_site_count(f); i++) {
        vec_push(m->circuit.pool, &m->sites, fault_site(f, i));
        vec_push(m->circuit.pool, &m->placed, (placed_saboteur){fault_site(f, i), turn, s});
    }
}

static int by_site_and_turn(const void *a, const void *b) {
    const placed_saboteur *x = a, *y = b;
    return x->site != y->site ? ORDER(x->site, y->site) : ORDER(x->turn, y->turn);
}

static saboteur control(miter *m, const fault *f, literal may_begin) {
    m->faults = (fault_group){f, 1, true};
    miter_control_fault(m, may_begin);
    return (saboteur){.when = m->active, .value = m->value};
}

static void place_seconds(miter *m, const classification *st, const u32_vec *seconds, saboteur acting) {
    aig *g = m->aig;
    literal selection[SELECT_BITS], begun_before = sequential_latch(&m->circuit, false);
    sequential_feed(&m->circuit, begun_before, m->started);
    for (unsigned bit = 0; bit < SELECT_BITS; bit++) {
        literal kept = sequential_latch(&m->circuit, false);
        selection[bit] = bit_choice(g, begun_before, kept, aig_fresh(g, false));
        sequential_feed(&m->circuit, kept, aig_and(g, m->started, selection[bit]));
    }
    for (uint32_t i = 0; i < seconds->count; i++) {
        saboteur own = acting;
        for (unsigned bit = 0; (size_t)1 << bit < seconds->count; bit++)
            own.when = aig_and(g, own.when, selection[bit] ^ !(i >> bit & 1));
        place_fault(m, &st->faults.at[seconds->at[i]], own, i);
    }
}

/* Where both faults strike one site, the latent one has the last word. */
static miter both_faults(pool *p, const classification *st, const pair_batch *batch) {
    const testbench *s = st->testbench;
    const fault *latent = &st->faults.at[batch->latent], *second = &st->faults.at[batch->seconds.at[0]];
    miter m = miter_start(p, s, (fault_group){testbench_bars_resets(s, second->kind) ? second : latent, 1, true});
    place_fault(&m, latent, control(&m, latent, LITERAL_1), MOST_SECONDS);
    literal latent_started = m.started;
    place_seconds(&m, st, &batch->seconds, control(&m, second, latent_started));
    vec_sort(&m.placed, by_site_and_turn);
    miter_latch_faulty(p, &m, m.glitches);
    m.started = latent_started;
    return m;
}

static size_t input_count(const miter *m) {
    const netlist *n = m->testbench->net;
    return n->inputs.count + LATCHING + (m->glitches ? n->cells.count : 0);
}

problem pair_problem(pool *p, const classification *st, const pair_batch *batch) {
    miter m = both_faults(pool_new(p), st, batch);
    return miter_finish(p, &m, (literal[]){miter_danger(&m)}, 1, input_count(&m));
}

exposed_run pair_exposed(pool *p, const classification *st, const pair_batch *batch) {
    miter m = both_faults(pool_new(p), st, batch);
    return miter_expose(p, &m, input_count(&m));
}

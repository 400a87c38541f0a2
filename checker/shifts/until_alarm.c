/* Containment until an alarm. The cells of the main core may hold anything. One cycle later either every other cell
 * still equals its twin, or the damage has left the core, and then the alarm comes in time and excuses all that
 * follows. The other sites reach no output, so their taint needs no alarm. */
#include "checker/shifts/until_alarm.h"

#include <string.h>

#include "certs/certificate.h"
#include "checker/shifts/rebuild.h"
#include "checker/symbolic/evidence.h"
#include "netlist/cones.h"

enum { COMPARATOR_CYCLES = 4, VARIES = LEVEL_GLITCH };

typedef enum { MAIN_CORE, CHECKER, PARTS } part_kind;

typedef struct {
    u32_vec sites, taint;
    uint32_t number; /* of its group and its taint in the evidence */
} part;

typedef struct {
    pool *pool;
    const shifted_invariant *invariant;
    const problem *problem;
    uint32_t length; /* of a run that ends in the alarm */
    part parts[PARTS];
    unroller run;
    case_prover cases;
    VEC(const literal *) frames; /* of the twin */
    prover_mark end;
} containment;

bool suits_containment_until_alarm(const problem *q) {
    bool has_alarm = q->loss && q->excuses.count && vec_last(&q->excuses) & 1;
    return has_alarm && q->faults.most_faults == 1;
}

static void run_twin(containment *c, twin_kind kind, uint32_t cycles, text *log) {
    const netlist *n = c->problem->net;
    unroller *r = &c->run;
    *r = unroller_new(c->pool, n, c->invariant->forms, prover_new(c->pool, aig_new(c->pool), log));
    c->cases = (case_prover){.run = r, .conflicts = c->invariant->conflicts};
    c->frames.count = 0;
    if (kind == TWIN_EARLY) {
        unroller_enter_initial_state(r);
    } else {
        classes_enter(&c->invariant->invariant->classes, r);
        shifted_invariant_assume(c->invariant, &c->cases);
    }
    for (uint32_t t = 0; t <= cycles; t++) {
        if (t) unroller_next(r, NULL);
        if (t < cycles) unroller_evaluate(r, netlist_size(n), NULL);
        cases_note_resets(c->pool, &c->cases, c->problem);
        vec_push(c->pool, &c->frames, pool_copy(c->pool, r->values, n->nodes.count, sizeof(literal)));
    }
    unroller_log(r, "end", 0, NULL);
    c->end = prover_here(r->prover);
}

/* Evaluates that cycle of the twin again, with those cells loose and those sites struck. */
static void depart(containment *c, uint32_t cycle, const u32_vec *loose, const u32_vec *struck) {
    unroller *r = &c->run;
    const literal *frame = c->frames.at[cycle];
    prover_return(r->prover, c->end);
    vec_each (cell, &r->net->cells) r->values[*cell] = frame[*cell];
    vec_each (cell, loose) r->values[*cell] = aig_fresh(r->prover->aig, true);
    unroller_enter(r, frame);
    bool glitches = struck->count && c->problem->faults.model == FAULT_SET;
    if (glitches) unroller_allow_glitches(r);
    vec_each (site, struck) {
        unroller_evaluate(r, *site + 1, frame);
        saboteur s = {glitches ? SABOTAGE_GLITCH : SABOTAGE_FORCE, .when = LITERAL_1};
        if (!glitches) s.value = aig_fresh(r->prover->aig, true);
        unroller_sabotage(r, *site, s);
    }
    unroller_evaluate(r, netlist_size(r->net), frame);
}

/* What the node depends on, once the monitor's own cells have come to rest. */
static bool *behind(const containment *c, node_id root) {
    const netlist *n = c->problem->net;
    level *levels = NEW_ARRAY(c->pool, level, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        literal value = c->frames.at[0][id];
        levels[id] = v->site              ? VARIES
                     : is_gate(v)         ? level_of_gate(v, levels)
                     : is_constant(value) ? (level)value
                                          : VARIES;
    }
    return netlist_open_cone(c->pool, n, levels, &root, 1);
}

/* Adds the eligible cells that the part's faults can make wrong. */
static void close_taint(containment *c, part *x, const bool *is_eligible) {
    unroller *r = &c->run;
    bool *is_tainted = NEW_ARRAY(c->pool, bool, r->net->nodes.count);
    for (size_t before = SIZE_MAX; x->taint.count != before;) {
        before = x->taint.count;
        depart(c, 0, &x->taint, &x->sites);
        unroller_next(r, c->frames.at[1]);
        x->taint.count = 0;
        vec_each (cell, &r->net->cells) {
            is_tainted[*cell] |= r->values[*cell] != c->frames.at[1][*cell] && (!is_eligible || is_eligible[*cell]);
            if (is_tainted[*cell]) vec_push(c->pool, &x->taint, *cell);
        }
    }
}

/* The main core's cells are those that have a shadow, and those that are struck on the way to an output or to
 * nowhere. */
static void find_parts(containment *c) {
    const netlist *n = c->problem->net;
    const classes *cells = &c->invariant->invariant->classes;
    const bool *is_behind = behind(c, c->problem->loss), *is_watched = behind(c, vec_last(&c->problem->excuses) / 2);
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].site) vec_push(c->pool, &c->parts[is_behind[id] ? MAIN_CORE : CHECKER].sites, id);
    bool *has_shadow = NEW_ARRAY(c->pool, bool, n->nodes.count), *in_core = NEW_ARRAY(c->pool, bool, n->nodes.count);
    vec_each (h, &c->invariant->hypotheses) has_shadow[h->node] = h->is_pair;
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        bool may_be_core = n->nodes.at[cell].site || !c->invariant->hypotheses.count;
        in_core[cell] = has_shadow[cells->leaders[i] / 2] || ((is_behind[cell] || !is_watched[cell]) && may_be_core);
    }
    text *log = c->run.prover->log;
    c->run.prover->log = NULL;
    close_taint(c, &c->parts[MAIN_CORE], in_core);
    close_taint(c, &c->parts[CHECKER], NULL);
    c->run.prover->log = log;
    c->parts[CHECKER].number = c->parts[MAIN_CORE].sites.count > 0;
}

static bool finish_cycle(containment *c, uint32_t cycle) {
    unroller *r = &c->run;
    node_id bad = c->problem->bad;
    unroller_evaluate(r, netlist_size(r->net), c->frames.at[cycle]);
    equality e = {r->values[bad], LITERAL_0, NO_LEMMA, NO_LEMMA};
    if (!cases_prove_false(c->pool, &c->cases, r->high[bad], &e.forward)) return false;
    if (r->values[bad] != LITERAL_0 || r->high[bad] != LITERAL_0) unroller_merge(r, bad, e);
    unroller_next(r, c->frames.at[cycle + 1]);
    return true;
}

/* Lists the cells outside the taint that lack their twin's literal, and returns whether one has another value. */
static literal escape_from(containment *c, const part *x, const literal *wanted, u32_vec *suspects) {
    prover *pr = c->run.prover;
    u32_vec outside = u32_without(c->pool, &c->run.net->cells, &x->taint);
    literal all_agree = LITERAL_1;
    vec_each (cell, &outside) {
        literal own = c->run.values[*cell];
        if (own == wanted[*cell]) continue;
        vec_push(c->pool, suspects, *cell);
        all_agree = prover_and(pr, all_agree, prover_and(pr, own, wanted[*cell] ^ 1) ^ 1);
        all_agree = prover_and(pr, all_agree, prover_and(pr, own ^ 1, wanted[*cell]) ^ 1);
    }
    return all_agree ^ 1;
}

static bool return_to_twin(containment *c, const part *x, const literal *wanted, const u32_vec *suspects,
                           bool is_strike) {
    vec_each (cell, suspects)
        if (unroller_prove(&c->run, *cell, wanted[*cell], c->cases.conflicts) != PROOF_FOUND) return false;
    unroller_log(&c->run, is_strike ? "within" : "agree", is_strike, &x->number);
    return true;
}

/* The run has entered `cycle`, one after its first, and `escape` is a premise. */
static bool reach_alarm(containment *c, uint32_t cycle, literal escape) {
    unroller *r = &c->run;
    for (uint32_t t = cycle; t + 1 < cycle + c->length; t++)
        if (!finish_cycle(c, t)) return false;
    node_id silent = vec_last(&c->problem->excuses) / 2;
    literal unseen = prover_and(r->prover, escape, r->values[silent]);
    lemma proof;
    if (!cases_prove_false(c->pool, &c->cases, unseen, &proof)) return false;
    if (unseen != LITERAL_0) prover_take_lemma(r->prover, proof, (literal[]){unseen ^ 1}, 1);
    if (unroller_prove(r, silent, LITERAL_0, c->cases.conflicts) != PROOF_FOUND) return false;
    unroller_log(r, "sunk", 1, (uint32_t[]){0});
    return true;
}

static bool follow(containment *c, const part *x, uint32_t cycle, bool is_strike) {
    unroller *r = &c->run;
    if (r->prover->log) text_printf(r->prover->log, "%s %u %u\n", is_strike ? "strike" : "keep", cycle, x->number);
    depart(c, cycle, is_strike ? &(u32_vec){0} : &x->taint, is_strike ? &x->sites : &(u32_vec){0});
    if (!finish_cycle(c, cycle)) return false;
    const literal *wanted = c->frames.at[cycle + 1];
    u32_vec suspects = {0};
    literal escape = escape_from(c, x, wanted, &suspects);
    if (escape == LITERAL_0) return return_to_twin(c, x, wanted, &suspects, is_strike);
    if (escape == LITERAL_1) return reach_alarm(c, cycle + 1, escape);
    prover_mark fork = prover_here(r->prover);
    const literal *state = pool_copy(c->pool, r->values, r->net->nodes.count, sizeof *state);
    unroller_log(r, "split", 1, (literal[]){escape ^ 1});
    prover_add_premise(r->prover, (literal[]){escape ^ 1}, 1);
    if (!return_to_twin(c, x, wanted, &suspects, is_strike)) return false;
    prover_return(r->prover, fork);
    memcpy(r->values, state, r->net->nodes.count * sizeof *state);
    prover_add_premise(r->prover, &escape, 1);
    return reach_alarm(c, cycle + 1, escape);
}

static bool follow_all(containment *c, uint32_t cycle) {
    for (const part *x = c->parts; x < c->parts + PARTS; x++)
        if (x->sites.count && !(follow(c, x, cycle, false) && follow(c, x, cycle, true))) return false;
    return true;
}

static void write_evidence(const containment *c, const text runs[TWIN_KINDS], text *out) {
    write_invariant(out, c->invariant->invariant, 0, &(fact_book){0});
    for (const part *x = c->parts; x < c->parts + PARTS; x++)
        if (x->sites.count) write_gaps(out, "group", x->sites.at, x->sites.count);
    for (const part *x = c->parts; x < c->parts + PARTS; x++)
        if (x->sites.count) write_gaps(out, "taint 1", x->taint.at, x->taint.count);
    text_printf(out, "sink %u\n", vec_last(&c->problem->excuses));
    write_runs(out, c->invariant->invariant, runs);
}

void contain_until_alarm(pool *p, const shifted_invariant *s, uint32_t delay) {
    job *j = s->job;
    const problem *q = &j->problem;
    uint32_t longest = delay + COMPARATOR_CYCLES, warmup = s->invariant->warmup;
    containment c = {p, s, q, .length = 1 + (q->window < longest ? q->window : longest)};
    text runs[TWIN_KINDS] = {{.pool = p}, {.pool = p}};
    run_twin(&c, TWIN_STEADY, c.length, j->certify ? &runs[TWIN_STEADY] : NULL);
    find_parts(&c);
    if (!follow_all(&c, 0)) return;
    uint32_t early_cycles = q->faults.quiet < warmup ? warmup - 1 + c.length : 0;
    run_twin(&c, TWIN_EARLY, early_cycles, j->certify ? &runs[TWIN_EARLY] : NULL);
    for (uint32_t cycle = q->faults.quiet; cycle < warmup; cycle++)
        if (!follow_all(&c, cycle)) return;
    job_begin_evidence(j, "symbolic");
    if (j->certify) write_evidence(&c, runs, &j->result.evidence);
    j->result.method = pool_printf(j->pool, "an invariant across %u cycle%s, and each fault contained until the alarm",
                                   delay, plural(delay));
    job_conclude_masked(j, ENGINE_SYMBOLIC);
}

#include "checker/symbolic/strike.h"

#include <string.h>

enum {
    MOST_CONDITIONS = 12,
    MOST_BRANCHES = 200,
    VOTER_DEPTH = 6,
    CONDITION_DEPTH = 2,
    LOCAL_CONFLICTS = 100,
    THOROUGH_CONFLICTS = 2000,
    MOST_THOROUGH_SITES = 16,
    MOST_REFUTATIONS = 64
};

typedef struct {
    literal holds;
    lemma proof;
} condition;

struct striker {
    pool *pool;
    const structure *structure;
    const twin *twin;
    strike_options options;
    unroller run;
    level *control_values; /* by node; a glitch stands for "not constant" */

    bool thorough;
    uint32_t struck_cycle, repair, branches, refutations;
    VEC(condition) conditions;
};

striker *striker_new(pool *p, const structure *s, const twin *t, const strike_options *options) {
    const netlist *n = s->problem->net;
    striker *made = NEW(p, striker);
    *made = (striker){p,
                      s,
                      t,
                      *options,
                      unroller_new(p, n, s->forms, prover_new(p, aig_copy(p, t->aig), NULL)),
                      .control_values = NEW_ARRAY(p, level, n->nodes.count)};
    made->control_values[CONSTANT_1] = LEVEL_1;
    return made;
}

static bool has_value(const unroller *r, node_id id, literal x) { return r->values[id] == x && r->high[id] == x; }

/* Hashing folds a voter of AND and OR gates whose two pins agree; one of another make needs a small proof. */
static void fold_voter(unroller *r, const voter *v) {
    for (unsigned pin = 0; pin < PINS; pin++) {
        uint32_t one = v->pins[pin], other = v->pins[(pin + 1) % PINS];
        literal agreed = value_of(r->values, one);
        if (!has_value(r, one / 2, agreed ^ (one & 1)) || !has_value(r, other / 2, agreed ^ (other & 1))) continue;
        if (has_value(r, v->out, agreed)) return;
        prover_focus(r->prover, (literal[]){r->values[v->out], r->high[v->out], agreed}, 3, VOTER_DEPTH, false);
        unroller_prove(r, v->out, agreed, LOCAL_CONFLICTS);
        prover_forget(r->prover);
        return;
    }
}

static void strike_site(striker *s, node_id id) {
    unroller *r = &s->run;
    /* A group stands for each of its sites, struck or not, so a flip is any value. */
    bool glitches = s->structure->problem->faults.model == FAULT_SET;
    unroller_sabotage(r, id,
                      glitches ? (saboteur){.does = SABOTAGE_GLITCH, .when = LITERAL_1}
                               : (saboteur){SABOTAGE_FORCE, LITERAL_1, aig_fresh(r->prover->aig, true)});
}

/* The twin may have merged a checkpoint, so its value there is no guide. */
static void evaluate_cycle(striker *s, uint32_t cycle, const u32_vec *group) {
    unroller *r = &s->run;
    const literal *guide = s->twin->frames.at[cycle];
    size_t struck = 0, count = s->structure->checkpoints.count;
    for (size_t i = 0; i <= count; i++) {
        const checkpoint *stop = i < count ? &s->structure->checkpoints.at[i] : NULL;
        node_id id = stop ? stop->node : netlist_size(r->net);
        for (; struck < group->count && group->at[struck] < id; struck++) {
            unroller_evaluate(r, group->at[struck] + 1, guide);
            strike_site(s, group->at[struck]);
        }
        unroller_evaluate(r, id, guide);
        if (!stop) break;
        unroller_evaluate(r, id + 1, NULL);
        if (struck < group->count && group->at[struck] == id) {
            strike_site(s, group->at[struck++]);
        } else if (!has_value(r, id, guide[id])) {
            if (stop->voter) fold_voter(r, stop->voter);
            twin_normalise(s->twin, r, cycle, id);
        }
    }
}

static bool ask_solver(striker *s, node_id id, literal wanted) {
    if (!s->thorough || s->refutations >= MOST_REFUTATIONS) return false;
    bool proved = unroller_prove(&s->run, id, wanted, THOROUGH_CONFLICTS) == PROOF_FOUND;
    s->refutations += !proved;
    return proved;
}

static bool agrees_with_twin(striker *s, uint32_t cycle) {
    unroller *r = &s->run;
    const literal *frame = s->twin->frames.at[cycle];
    bool agrees = true;
    vec_each (cell, &r->net->cells) {
        if (r->values[*cell] == frame[*cell]) continue;
        twin_normalise(s->twin, r, cycle, *cell);
        if (r->values[*cell] != frame[*cell] && !ask_solver(s, *cell, frame[*cell])) agrees = false;
    }
    return agrees;
}

/* Where a control cell's value is now, or with `ahead`, where the value that it is about to latch is. */
static node_id holder_of(const striker *s, node_id cell, bool ahead) {
    return ahead ? s->run.net->nodes.at[cell].a : cell;
}

/* A control cell that leaves it open how the data is steered, in a cycle where the twin's is settled; or NO_NODE. */
static node_id open_control_cell(striker *s, uint32_t cycle, bool ahead) {
    const control *c = &s->structure->control;
    const node *nodes = s->run.net->nodes.at;
    level *values = s->control_values;
    bool any_open = false;
    vec_each (cell, &c->cells) {
        literal x = s->run.values[holder_of(s, *cell, ahead)];
        values[*cell] = is_constant(x) ? (level)x : LEVEL_GLITCH;
        any_open |= !is_constant(x);
    }
    if (!any_open) return NO_NODE;
    vec_each (gate, &c->gates) values[*gate] = level_of_gate(&nodes[*gate], values);
    vec_each (signal, &c->signals) {
        if (values[*signal] != LEVEL_GLITCH || !is_constant(s->twin->frames.at[cycle + ahead][*signal])) continue;
        node_id id = *signal;
        while (is_gate(&nodes[id])) id = values[nodes[id].a] == LEVEL_GLITCH ? nodes[id].a : nodes[id].b;
        return id;
    }
    return NO_NODE;
}

static bool apply_conditions(striker *s, node_id id) {
    literal x = s->run.values[id];
    vec_each (c, &s->conditions) {
        if (c->holds / 2 != x / 2) continue;
        unroller_merge(&s->run, id,
                       equality_negated((equality){c->holds, LITERAL_1, NO_LEMMA, c->proof}, x != c->holds));
        return true;
    }
    return false;
}

/* With no alarm, the cells that were compared are right. Returns whether any was found to be. */
static bool merge_compared_cells(striker *s, uint32_t cycle, literal no_alarm) {
    unroller *r = &s->run;
    const literal *frame = s->twin->frames.at[cycle];
    bool merged = false;
    prover_focus(r->prover, &no_alarm, 1, CONDITION_DEPTH, true);
    vec_each (cell, &r->net->cells) {
        literal x = r->values[*cell];
        if (x != frame[*cell] && is_tainted(r->prover->aig, x) && prover_knows(r->prover, x))
            merged |= unroller_prove(r, *cell, frame[*cell], 0) == PROOF_FOUND;
    }
    prover_forget(r->prover);
    return merged;
}

static bool follow(striker *s, uint32_t cycle);

static bool follow_branch(striker *s, uint32_t cycle, literal holds, bool as_in_twin) {
    unroller *r = &s->run;
    vec_push(s->pool, &s->conditions, (condition){holds, prover_add_premise(r->prover, &holds, 1)});
    if (as_in_twin && merge_compared_cells(s, cycle, holds) && r->cursor) unroller_again(r);
    bool closed = follow(s, cycle);
    s->conditions.count--;
    return closed;
}

static bool split(striker *s, uint32_t cycle, node_id holder, literal in_twin) {
    unroller *r = &s->run;
    if (s->conditions.count == MOST_CONDITIONS || ++s->branches > MOST_BRANCHES) return false;
    literal first = r->values[holder] ^ (in_twin != LITERAL_1);
    unroller_log(r, "split", 1, &first);
    unroller before = *r;
    prover_mark mark = prover_here(r->prover);
    literal *values = pool_copy(s->pool, r->values, r->net->nodes.count, sizeof(literal));
    bool closed = follow_branch(s, cycle, first, true);
    if (closed) {
        *r = before;
        memcpy(r->values, values, r->net->nodes.count * sizeof(literal));
        prover_return(r->prover, mark);
    }
    pool_release(values);
    return closed && follow_branch(s, cycle, first ^ 1, false);
}

static bool close_as_absurd(striker *s) {
    unroller *r = &s->run;
    lemma proof;
    unroller_catch_up(r);
    if (!s->thorough || !s->conditions.count ||
        prover_prove(r->prover, NULL, 0, THOROUGH_CONFLICTS, &proof) != PROOF_FOUND)
        return false;
    if (!r->prover->log) return true;
    text_put(r->prover->log, "absurd");
    prover_write_hint(r->prover, proof);
    text_char(r->prover->log, '\n');
    return true;
}

static bool leave_cycle(striker *s, uint32_t cycle) {
    node_id bad = s->structure->problem->bad;
    if (!has_value(&s->run, bad, LITERAL_0) && !ask_solver(s, bad, LITERAL_0)) return false;
    unroller_next(&s->run, s->twin->frames.at[cycle + 1]);
    return true;
}

/* Goes on from the start of a cycle after the fault's, or from its end, and closes every branch. The control is settled
 * twice: before a cycle, and after it for the next, while the cells that raised the alarm can still be merged. */
static bool follow(striker *s, uint32_t cycle) {
    unroller *r = &s->run;
    for (;;) {
        bool ahead = r->cursor > 0;
        if (!ahead && agrees_with_twin(s, cycle)) break;
        if (cycle - s->struck_cycle >= s->options.horizon) return close_as_absurd(s);
        for (node_id cell; (cell = open_control_cell(s, cycle, ahead)) != NO_NODE;) {
            node_id holder = holder_of(s, cell, ahead);
            if (!apply_conditions(s, holder)) return split(s, cycle, holder, s->twin->frames.at[cycle + ahead][cell]);
        }
        if (!ahead)
            evaluate_cycle(s, cycle, &(u32_vec){0});
        else if (!leave_cycle(s, cycle++))
            return close_as_absurd(s);
    }
    unroller_log(r, "agree", 0, NULL);
    if (cycle - s->struck_cycle > s->repair) s->repair = cycle - s->struck_cycle;
    return true;
}

uint32_t strike_group(striker *s, uint32_t cycle, const u32_vec *group, text *log) {
    unroller *r = &s->run;
    const literal *frame = s->twin->frames.at[cycle];
    prover_return(r->prover, s->twin->end);
    r->prover->log = log;
    s->struck_cycle = cycle;
    s->thorough = s->options.thorough && group->count <= MOST_THOROUGH_SITES;
    s->repair = s->branches = s->refutations = 0;
    vec_each (cell, &r->net->cells) r->values[*cell] = frame[*cell];
    unroller_enter(r, frame);
    if (s->structure->problem->faults.model == FAULT_SET) unroller_allow_glitches(r);
    evaluate_cycle(s, cycle, group);
    return leave_cycle(s, cycle) && follow(s, cycle + 1) ? s->repair : 0;
}

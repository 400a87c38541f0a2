/* Proves a group of sites harmless in one cycle. The struck run starts in the state of the fault-free twin, on the
 * same graph and inputs, with every site of the group wrong at once. If `bad` stays 0 and each cell has the twin's
 * very literal again within k cycles, the fault is masked and forgotten before the next can come. Hashing does
 * nearly all of it: a voter with two right pins folds to the twin's literal, and so does all that follows. Where the
 * fault leaves it open what the controller does, as with DTR's alarm, the run splits into cases and each is
 * followed. */
#include "checker/symbolic/strike.h"

#include <string.h>

enum {
    MOST_CONDITIONS = 12, /* splits on the way to one case */
    MOST_BRANCHES = 200,  /* splits in one strike */
    VOTER_DEPTH = 6,      /* levels of the graph that a proof about a voter sees */
    CONDITION_DEPTH = 2,  /* likewise about an alarm, beyond what the fault has touched */
    LOCAL_CONFLICTS = 100,
    THOROUGH_CONFLICTS = 2000,
    MOST_THOROUGH_SITES = 16,
    MOST_REFUTATIONS = 64,
    SLOW_REPAIR = 4, /* cycles */
    SLOW_REPAIR_CONFLICTS = 50000
};

/* What the case that is being followed assumes. */
typedef struct {
    literal holds;
    literal ballots[PINS]; /* unless they are constants, `holds` is their majority */
    lemma proof;
} condition;

struct striker {
    pool *pool;
    const structure *structure;
    const twin *twin;
    strike_options options;
    unroller run;
    level *control_values; /* by node; a glitch stands for "not constant" */

    bool thorough, may_take_votes, took_vote;
    uint32_t struck_cycle, repair, branches, refutations;
    VEC(condition) conditions;
    bool *is_late; /* by node: a cell that some case has left wrong at the horizon */
};

striker *striker_new(pool *p, const structure *s, const twin *t, const strike_options *options) {
    const netlist *n = s->problem->net;
    striker *made = NEW(p, striker);
    *made = (striker){p,
                      s,
                      t,
                      *options,
                      unroller_new(p, n, s->forms, prover_new(p, aig_copy(p, t->aig), NULL)),
                      .control_values = NEW_ARRAY(p, level, n->nodes.count),
                      .is_late = NEW_ARRAY(p, bool, n->nodes.count)};
    made->control_values[CONSTANT_1] = LEVEL_1;
    return made;
}

static bool has_value(const unroller *r, node_id id, literal x) { return r->values[id] == x && r->high[id] == x; }

/* `pin` is a node literal. */
static bool pin_carries(const unroller *r, uint32_t pin, literal x) { return has_value(r, pin / 2, x ^ (pin & 1)); }

/* Hashing folds a voter of AND and OR gates whose two pins agree; one of another make needs a small proof. */
static void fold_voter(unroller *r, const voter *v) {
    for (unsigned pin = 0; pin < PINS; pin++) {
        literal agreed = value_of(r->values, v->pins[pin]);
        if (!pin_carries(r, v->pins[pin], agreed) || !pin_carries(r, v->pins[(pin + 1) % PINS], agreed)) continue;
        if (has_value(r, v->out, agreed)) return;
        prover_focus(r->prover, (literal[]){r->values[v->out], r->high[v->out], agreed}, 3, VOTER_DEPTH, false);
        unroller_prove(r, v->out, agreed, LOCAL_CONFLICTS);
        prover_forget(r->prover);
        return;
    }
}

/* Where the case says only how a vote went, the controller's voters are constant although their pins are not. */
static void decide_voter(striker *s, const voter *v) {
    unroller *r = &s->run;
    vec_each (c, &s->conditions) {
        if (!c->ballots[0] || is_constant(r->values[v->out])) continue;
        for (unsigned pin = 0; pin < PINS; pin++) {
            literal x = value_of(r->values, v->pins[0]);
            if (x / 2 != c->ballots[pin] / 2) continue;
            prover_focus(r->prover, (literal[]){r->values[v->out], c->holds}, 2, VOTER_DEPTH, false);
            unroller_prove(r, v->out, x == c->ballots[pin] ? LITERAL_1 : LITERAL_0, LOCAL_CONFLICTS);
            prover_forget(r->prover);
        }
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

/* Evaluates the nodes below `end`, and strikes the sites among them, which leave the group. */
static void evaluate_up_to(striker *s, node_id end, const literal *guide, u32_vec *group) {
    for (; group->count && *group->at < end; group->at++, group->count--) {
        unroller_evaluate(&s->run, *group->at + 1, guide);
        strike_site(s, *group->at);
    }
    unroller_evaluate(&s->run, end, guide);
}

static bool shelter_is_as_in_twin(const striker *s, const literal *twin_values) {
    const unroller *r = &s->run;
    for (size_t i = 0; i < r->net->cells.count && r->net->cells.at[i] < s->structure->sheltered; i++)
        if (r->values[r->net->cells.at[i]] != twin_values[r->net->cells.at[i]]) return false;
    return true;
}

/* At each checkpoint that is not struck itself, the run is brought back to the twin's literal if it can be. */
static void evaluate_cycle(striker *s, uint32_t cycle, u32_vec group) {
    unroller *r = &s->run;
    const literal *twin_values = s->twin->frames.at[cycle];
    node_id sheltered = s->structure->sheltered;
    if (sheltered && shelter_is_as_in_twin(s, twin_values)) unroller_adopt(r, sheltered, twin_values);
    vec_each (stop, &s->structure->checkpoints) {
        node_id id = stop->node;
        evaluate_up_to(s, id, twin_values, &group);
        bool is_struck = group.count && *group.at == id;
        evaluate_up_to(s, id + 1, NULL, &group); /* the twin may have merged it, so its value there is no guide */
        if (is_struck || has_value(r, id, twin_values[id])) continue;
        if (stop->voter) fold_voter(r, stop->voter);
        if (stop->voter && s->structure->control.inside[id]) decide_voter(s, stop->voter);
        twin_normalise(s->twin, r, cycle, id);
    }
    evaluate_up_to(s, netlist_size(r->net), twin_values, &group);
}

/* Merges the node with the literal, if the strike is thorough and the solver proves them equal. */
static bool ask_solver(striker *s, node_id id, literal wanted) {
    if (!s->thorough || s->refutations >= MOST_REFUTATIONS) return false;
    bool proved = unroller_prove(&s->run, id, wanted, THOROUGH_CONFLICTS) == PROOF_FOUND;
    s->refutations += !proved;
    return proved;
}

static bool cell_agrees(striker *s, uint32_t cycle, node_id cell) {
    literal wanted = s->twin->frames.at[cycle][cell];
    twin_normalise(s->twin, &s->run, cycle, cell);
    return s->run.values[cell] == wanted || ask_solver(s, cell, wanted);
}

static bool agrees_with_twin(striker *s, uint32_t cycle) {
    bool agrees = true;
    vec_each (cell, &s->run.net->cells) agrees &= cell_agrees(s, cycle, *cell);
    return agrees;
}

/* A scrubber repairs each word in some cycle, but in no fixed one, so hashing never sees it. The solver is asked once,
 * at the horizon, and no further than the first cell that it fails on. */
static bool agrees_at_last(striker *s, uint32_t cycle) {
    bool is_slow = s->options.horizon >= SLOW_REPAIR && s->structure->invariant->period == 1;
    if (!s->options.thorough || !is_slow || s->conditions.count || cycle - s->struck_cycle < s->options.horizon)
        return false;
    vec_each (cell, &s->run.net->cells) {
        literal wanted = s->twin->frames.at[cycle][*cell];
        if (s->run.values[*cell] != wanted &&
            unroller_prove(&s->run, *cell, wanted, SLOW_REPAIR_CONFLICTS) != PROOF_FOUND)
            return false;
    }
    return true;
}

/* Where a control cell's value is now, or with `ahead`, where the value that it is about to latch is. */
static node_id holder_of(const striker *s, node_id cell, bool ahead) {
    return ahead ? s->run.net->nodes.at[cell].a : cell;
}

/* A ballot counts as the vote went. */
static level level_for_control(const striker *s, literal x) {
    if (is_constant(x)) return (level)x;
    vec_each (c, &s->conditions)
        for (unsigned pin = 0; pin < PINS; pin++)
            if (x / 2 == c->ballots[pin] / 2) return x == c->ballots[pin] ? LEVEL_1 : LEVEL_0;
    return LEVEL_GLITCH;
}

/* A control cell that leaves it open how the data is steered, in a cycle where the twin's is constant; or NO_NODE.
 * The controller is evaluated in three values, and an unknown signal is traced back to a cell. */
static node_id open_control_cell(striker *s, uint32_t cycle, bool ahead) {
    const controller *c = &s->structure->control;
    const node *nodes = s->structure->steady->nodes.at;
    level *values = s->control_values;
    bool any_open = false;
    vec_each (cell, &c->cells) {
        values[*cell] = level_for_control(s, s->run.values[holder_of(s, *cell, ahead)]);
        any_open |= values[*cell] == LEVEL_GLITCH;
    }
    if (!any_open) return NO_NODE;
    vec_each (gate, &c->gates) values[*gate] = level_of_gate(&nodes[*gate], values);
    vec_each (signal, &c->signals) {
        bool is_fixed_in_twin = is_constant(s->twin->frames.at[cycle + ahead][*signal]);
        if (values[*signal] != LEVEL_GLITCH || !is_fixed_in_twin) continue;
        node_id id = *signal;
        while (is_gate(&nodes[id])) id = values[nodes[id].a] == LEVEL_GLITCH ? nodes[id].a : nodes[id].b;
        return id;
    }
    return NO_NODE;
}

/* Makes the node constant if an earlier split was on its very literal. */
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
        /* Even a literal that the fault has not touched may differ: a glitch can fold where the twin's gates do not. */
        bool is_compared = prover_knows(r->prover, is_constant(x) ? frame[*cell] : x);
        if (x != frame[*cell] && is_compared) merged |= unroller_prove(r, *cell, frame[*cell], 0) == PROOF_FOUND;
    }
    prover_forget(r->prover);
    return merged;
}

static bool follow(striker *s, uint32_t cycle);

static bool follow_branch(striker *s, uint32_t cycle, condition c, bool is_as_in_twin) {
    unroller *r = &s->run;
    c.proof = prover_add_premise(r->prover, &c.holds, 1);
    vec_push(s->pool, &s->conditions, c);
    if (is_as_in_twin && merge_compared_cells(s, cycle, c.holds) && r->cursor) unroller_again(r);
    bool closed = follow(s, cycle);
    s->conditions.count--;
    return closed;
}

/* The condition that an open control cell is as in the twin. Three alarms that have each caught a glitch in their own
 * way would make six cases, so there the condition is that most of them are. */
static condition as_in_twin(striker *s, uint32_t cycle, node_id open, bool ahead) {
    const controller *control = &s->structure->control;
    const literal *frame = s->twin->frames.at[cycle + ahead];
    condition alone = {.holds = s->run.values[holder_of(s, open, ahead)] ^ (frame[open] != LITERAL_1)}, vote = {0};
    if (!s->may_take_votes || !control->is_alarm[open]) return alone;
    unsigned count = 0;
    vec_each (cell, &control->cells) {
        if (!control->is_alarm[*cell] || s->control_values[*cell] != LEVEL_GLITCH) continue;
        if (count == PINS) return alone;
        vote.ballots[count++] = s->run.values[holder_of(s, *cell, ahead)] ^ (frame[*cell] != LITERAL_1);
    }
    literal a = vote.ballots[0], b = vote.ballots[1], c = vote.ballots[2];
    if (count < PINS || a / 2 == b / 2 || b / 2 == c / 2 || a / 2 == c / 2) return alone;
    prover *pr = s->run.prover;
    unroller_catch_up(&s->run);
    literal both = prover_and(pr, a, b), either = prover_and(pr, a ^ 1, b ^ 1) ^ 1;
    vote.holds = prover_and(pr, both ^ 1, prover_and(pr, either, c) ^ 1) ^ 1;
    s->took_vote = true;
    return vote;
}

static condition opposite(condition c) {
    c.holds ^= 1;
    for (unsigned pin = 0; pin < PINS && c.ballots[pin]; pin++) c.ballots[pin] ^= 1;
    return c;
}

/* Follows the case in which the condition holds, then from the same point the other. */
static bool split(striker *s, uint32_t cycle, condition first) {
    unroller *r = &s->run;
    if (s->conditions.count == MOST_CONDITIONS || ++s->branches > MOST_BRANCHES) return false;
    unroller_log(r, "split", 1, &first.holds);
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
    return closed && follow_branch(s, cycle, opposite(first), false);
}

/* A case that fails does no harm if its conditions contradict each other. */
static bool close_as_absurd(striker *s) {
    unroller *r = &s->run;
    lemma proof;
    unroller_catch_up(r);
    if (!s->thorough || !s->conditions.count) return false;
    if (prover_prove(r->prover, NULL, 0, THOROUGH_CONFLICTS, &proof) != PROOF_FOUND) return false;
    if (!r->prover->log) return true;
    text_put(r->prover->log, "absurd");
    write_hints(r->prover->log, &proof, 1);
    return true;
}

static bool leave_cycle(striker *s, uint32_t cycle) {
    node_id bad = s->structure->problem->bad;
    if (!has_value(&s->run, bad, LITERAL_0) && !ask_solver(s, bad, LITERAL_0)) return false;
    unroller_next(&s->run, s->twin->frames.at[cycle + 1]);
    return true;
}

/* The cycle beyond the horizon is not logged: one run from all late cells stands for it. */
static bool close_as_late(striker *s, uint32_t cycle) {
    unroller *r = &s->run;
    if (!s->options.may_be_late) return false;
    vec_each (cell, &r->net->cells) s->is_late[*cell] |= r->values[*cell] != s->twin->frames.at[cycle][*cell];
    unroller_log(r, "within", 1, (uint32_t[]){0});
    text *log = r->prover->log;
    r->prover->log = NULL;
    evaluate_cycle(s, cycle, (u32_vec){0});
    bool is_repaired = leave_cycle(s, cycle) && agrees_with_twin(s, cycle + 1);
    r->prover->log = log;
    s->repair = s->options.horizon + 1;
    return is_repaired;
}

/* Goes on from the start of a cycle after the fault's, or from its end, and closes every branch. The control is fixed
 * twice: before a cycle, and after it for the next, while the cells that raised the alarm can still be merged. */
static bool follow(striker *s, uint32_t cycle) {
    unroller *r = &s->run;
    for (;;) {
        bool ahead = r->cursor > 0;
        if (!ahead && (agrees_with_twin(s, cycle) || agrees_at_last(s, cycle))) break;
        if (cycle - s->struck_cycle >= s->options.horizon) return close_as_absurd(s) || close_as_late(s, cycle);
        for (node_id cell; (cell = open_control_cell(s, cycle, ahead)) != NO_NODE;)
            if (!apply_conditions(s, holder_of(s, cell, ahead)))
                return split(s, cycle, as_in_twin(s, cycle, cell, ahead));
        if (!ahead)
            evaluate_cycle(s, cycle, (u32_vec){0});
        else if (!leave_cycle(s, cycle++))
            return close_as_absurd(s);
    }
    unroller_log(r, "agree", 0, NULL);
    if (cycle - s->struck_cycle > s->repair) s->repair = cycle - s->struck_cycle;
    return true;
}

static void run_first_cycle(striker *s, const tainted_run *run, text *log) {
    unroller *r = &s->run;
    const literal *frame = s->twin->frames.at[run->cycle];
    prover_return(r->prover, s->twin->end);
    r->prover->log = log;
    if (s->structure->invariant->columns)
        vec_each (e, &s->twin->merges) prover_use_equality(r->prover, *e, LITERAL_0);
    s->struck_cycle = run->cycle;
    s->repair = s->branches = s->refutations = 0;
    vec_each (cell, &r->net->cells) r->values[*cell] = frame[*cell];
    vec_each (cell, &run->loose) r->values[*cell] = aig_fresh(r->prover->aig, true);
    unroller_enter(r, frame);
    if (run->group.count && s->structure->problem->faults.model == FAULT_SET) unroller_allow_glitches(r);
    evaluate_cycle(s, run->cycle, run->group);
}

uint32_t strike_group(striker *s, const tainted_run *run, text *log, u32_vec *late) {
    s->thorough = s->options.thorough && run->group.count <= MOST_THOROUGH_SITES;
    size_t logged = log ? log->count : 0;
    for (s->may_take_votes = true;; s->may_take_votes = false) {
        s->took_vote = false;
        run_first_cycle(s, run, log);
        bool is_closed = leave_cycle(s, run->cycle) && follow(s, run->cycle + 1);
        if (s->repair > s->options.horizon)
            vec_each (cell, &s->run.net->cells) {
                if (is_closed && s->is_late[*cell]) vec_push(s->pool, late, *cell);
                s->is_late[*cell] = false;
            }
        if (is_closed) return s->repair;
        if (!s->took_vote) return 0;
        if (log) text_truncate(log, logged);
    }
}

bool strike_tainted(striker *s, const tainted_run *run, text *log) {
    s->thorough = s->options.thorough;
    run_first_cycle(s, run, log);
    for (uint32_t cycle = run->cycle; leave_cycle(s, cycle++);) {
        if (cycle == run->cycle + run->length) return true;
        vec_each (cell, &s->run.net->cells) twin_normalise(s->twin, &s->run, cycle, *cell);
        evaluate_cycle(s, cycle, (u32_vec){0});
    }
    return false;
}

u32_vec striker_wrong_cells(pool *p, striker *s, const tainted_run *run, const u32_vec *known) {
    u32_vec wrong = {0};
    size_t passed = 0;
    vec_each (cell, &s->run.net->cells) {
        bool is_known = passed < known->count && known->at[passed] == *cell;
        passed += is_known;
        if (is_known || !cell_agrees(s, run->cycle + run->length, *cell)) vec_push(p, &wrong, *cell);
    }
    return wrong;
}

bool *striker_tainted_gates(pool *p, const striker *s) {
    const unroller *r = &s->run;
    bool *tainted = NEW_ARRAY(p, bool, r->net->nodes.count);
    for (node_id id = 0; id < netlist_size(r->net); id++)
        tainted[id] = is_gate(&r->net->nodes.at[id]) && is_tainted(r->prover->aig, r->values[id]);
    return tainted;
}

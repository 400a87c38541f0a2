/* IC3. A state that leads to `bad` is traced back through the frames; if the initial state is reached that is a
 * failing run, and otherwise the state is generalised to a cube and blocked. Two equal frames are an inductive
 * invariant. */
#include "checker/search/ic3.h"

#include <string.h>

#include "checker/search/frames.h"

enum { MOST_FAILED_DROPS = 16, CONFLICTS_PER_CALL = 4 };

/* States that lead to `bad`, and so must be shown to be missing from a frame. */
typedef struct proof_obligation {
    cube states;
    u32_vec choices; /* the variables other than the state that are 1 on the way to the successor */
    const struct proof_obligation *successor;
    uint32_t depth;
} proof_obligation;

struct ic3 {
    pool *pool, *obligation_pool;
    frames frames;
    solver *lifter;
    u32_vec choice_variables;
    VEC(proof_obligation *) open;
    uint32_t propagated; /* the frames up to this one have passed their clauses on since the top one was made */
    cube_vec invariant;
};

ic3 *ic3_new(pool *p, const problem *q) {
    ic3 *c = NEW(p, ic3);
    *c = (ic3){.pool = p, .obligation_pool = pool_new(p), .frames = frames_new(p, q), .lifter = solver_new(p, false)};
    const aig *g = c->frames.system.run.prover->aig;
    solver_add_graph(c->lifter, g);
    for (uint32_t id = (uint32_t)c->frames.system.state_size + 1; id < aig_size(g); id++)
        if (!is_and(&g->vertices.at[id])) vec_push(p, &c->choice_variables, 2 * id);
    return c;
}

/* Keeps of the solver's state only what it takes, with the same choices, to reach the successor or `bad`. */
static void oblige(ic3 *c, const proof_obligation *successor, uint32_t depth) {
    frames *f = &c->frames;
    pool *p = c->obligation_pool;
    proof_obligation *made = NEW(p, proof_obligation);
    *made = (proof_obligation){.successor = successor, .depth = depth};
    vec_each (x, &c->choice_variables) {
        bool value = solver_value(f->solver, *x);
        if (value) vec_push(p, &made->choices, *x);
        solver_assume(c->lifter, *x ^ !value);
    }
    cube whole = {0}, missed = {0};
    for (literal x = 2; x <= 2 * f->system.state_size; x += 2) vec_push(p, &whole, x ^ !solver_value(f->solver, x));
    vec_each (x, &whole) solver_assume(c->lifter, *x);
    if (successor)
        vec_each (x, &successor->states) vec_push(p, &missed, frames_primed(f, *x) ^ 1);
    else
        vec_push(p, &missed, f->step.bad ^ 1);
    if (f->system.tallies) vec_push(p, &missed, f->step.legal ^ 1);
    solver_constrain(c->lifter, missed.at, missed.count);
    bool lifted = solver_solve(c->lifter, NO_CONFLICT_LIMIT) == SOLVER_UNSATISFIABLE;
    vec_each (x, &whole)
        if (!lifted || solver_needed(c->lifter, *x)) vec_push(p, &made->states, *x);
    pool_release(whole.at);
    pool_release(missed.at);
    vec_push(c->pool, &c->open, made);
}

static void retrace(ic3 *c, const proof_obligation *first, trace *found) {
    const frames *f = &c->frames;
    const aig *g = f->system.run.prover->aig;
    bool *values = NEW_ARRAY(c->pool, bool, aig_size(g)), *state = NEW_ARRAY(c->pool, bool, f->system.state_size);
    for (size_t i = 0; i < f->system.state_size; i++) state[i] = f->initial[i];
    for (const proof_obligation *at = first; at; at = at->successor) {
        memset(values, 0, aig_size(g));
        memcpy(values + 1, state, f->system.state_size);
        vec_each (x, &at->choices) values[*x / 2] = true;
        aig_evaluate(g, values);
        transition_record(&f->system, &f->step, values, c->pool, found);
        for (size_t i = 0; i < f->system.state_size; i++) state[i] = literal_value(values, f->step.next[i]);
    }
}

static cube copy_without(pool *p, const cube *original, literal left_out) {
    cube copy = {0};
    vec_each (x, original)
        if (*x != left_out) vec_push(p, &copy, *x);
    return copy;
}

static void generalise(ic3 *c, cube *blocked, uint32_t depth) {
    unsigned failures = 0;
    for (literal tried = 0; failures < MOST_FAILED_DROPS;) {
        size_t i = 0;
        while (i < blocked->count && blocked->at[i] <= tried) i++;
        if (i == blocked->count) return;
        cube smaller = copy_without(c->pool, blocked, tried = blocked->at[i]);
        bool holds = !frames_has_initial(&c->frames, &smaller) &&
                     frames_enter(&c->frames, &smaller, depth) == SOLVER_UNSATISFIABLE;
        failures = holds ? 0 : failures + 1;
        pool_release(holds ? blocked->at : smaller.at);
        if (holds) *blocked = smaller;
    }
}

static size_t most_urgent(const ic3 *c) {
    size_t best = c->open.count - 1;
    for (size_t i = best; i--;)
        if (c->open.at[i]->depth < c->open.at[best]->depth) best = i;
    return best;
}

/* These steps return false if the solver gave up; they can then be tried again. */
static bool discharge(ic3 *c, size_t position) {
    frames *f = &c->frames;
    proof_obligation *o = c->open.at[position];
    vec_each (x, &o->states) solver_assume(f->solver, *x);
    if (frames_solve(f, o->depth) != SOLVER_UNSATISFIABLE) {
        cube blocked = copy_without(c->pool, &o->states, NO_LITERAL);
        solver_answer answer = frames_enter(f, &blocked, o->depth);
        if (answer != SOLVER_UNSATISFIABLE) {
            pool_release(blocked.at);
            if (answer == SOLVER_SATISFIABLE) oblige(c, o, o->depth - 1);
            return answer == SOLVER_SATISFIABLE;
        }
        generalise(c, &blocked, o->depth);
        while (o->depth < frames_top(f) && frames_enter(f, &blocked, o->depth + 1) == SOLVER_UNSATISFIABLE) o->depth++;
        frames_block(f, blocked, o->depth);
    }
    if (++o->depth > frames_top(f)) vec_remove(&c->open, position);
    return true;
}

static bool find_bad_state(ic3 *c) {
    frames *f = &c->frames;
    pool_free(c->obligation_pool);
    c->obligation_pool = pool_new(c->pool);
    solver_assume(f->solver, f->step.bad);
    solver_answer answer = frames_solve(f, frames_top(f));
    if (answer == SOLVER_SATISFIABLE) oblige(c, NULL, frames_top(f));
    if (answer == SOLVER_UNSATISFIABLE) {
        frames_extend(f);
        c->propagated = 0;
    }
    return answer != SOLVER_GAVE_UP;
}

/* Returns whether the frame has become equal to the next, which is then an inductive invariant. */
static bool propagate(ic3 *c, uint32_t depth) {
    frames *f = &c->frames;
    cube_vec candidates = {0};
    vec_each (blocked, &f->blocked.at[depth]) vec_push(c->pool, &candidates, *blocked);
    vec_each (blocked, &candidates) {
        cube moved = copy_without(c->pool, blocked, NO_LITERAL);
        if (frames_enter(f, &moved, depth + 1) == SOLVER_UNSATISFIABLE)
            frames_block(f, moved, depth + 1);
        else
            pool_release(moved.at);
    }
    pool_release(candidates.at);
    if (f->blocked.at[depth].count) return false;
    c->invariant = f->never;
    while (++depth <= frames_top(f))
        vec_each (blocked, &f->blocked.at[depth]) vec_push(c->pool, &c->invariant, *blocked);
    return true;
}

verdict ic3_advance(ic3 *c, size_t calls, uint32_t conflicts, trace *found) {
    frames *f = &c->frames;
    f->conflicts = conflicts;
    f->calls = 0;
    size_t limit = solver_conflicts(f->solver) + CONFLICTS_PER_CALL * calls;
    for (bool going = true; going && f->calls < calls && solver_conflicts(f->solver) < limit;) {
        if (c->open.count) {
            size_t position = most_urgent(c);
            if (frames_has_initial(f, &c->open.at[position]->states)) {
                retrace(c, c->open.at[position], found);
                return VERDICT_NOT_MASKED;
            }
            going = discharge(c, position);
        } else if (c->propagated + 1 < frames_top(f)) {
            if (propagate(c, ++c->propagated)) return VERDICT_MASKED;
        } else {
            going = find_bad_state(c);
        }
    }
    return VERDICT_UNDECIDED;
}

size_t ic3_clause_count(const ic3 *c) { return c->invariant.count; }

void ic3_write_evidence(ic3 *c, text *out) {
    const transition_system *s = &c->frames.system;
    obligation_vec obligations = induction_proof_begin(c->pool, s, &c->frames.step, &c->invariant, out);
    vec_each (o, &obligations)
        if (prover_prove(s->run.prover, o->clause.at, o->clause.count, NO_CONFLICT_LIMIT, &o->proof) != PROOF_FOUND)
            fail(c->pool, FTX_INTERNAL, "the invariant that IC3 found is not inductive");
    induction_proof_end(&obligations, out);
}

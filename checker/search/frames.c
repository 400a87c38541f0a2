/* IC3's frames in one incremental solver, each behind a literal that turns it on. Equalities of cells that hold
 * under all faults are found first, since IC3 would learn them only slowly. */
#include "checker/search/frames.h"

#include "checker/core/classes.h"
#include "checker/search/random_runs.h"

enum { GUESS_CYCLES = 48, CLASS_CONFLICTS = 1000 };

static void add_blocking_clause(frames *f, const cube *c, literal guard) {
    u32_vec clause = {0};
    vec_each (x, c) vec_push(f->pool, &clause, *x ^ 1);
    vec_push(f->pool, &clause, guard ^ 1);
    solver_add(f->solver, clause.at, clause.count);
    pool_release(clause.at);
}

/* The one or two cubes that break a cell's class. */
static cube_vec breaches(pool *p, const classes *c, uint32_t cell) {
    cube_vec found = {0};
    uint32_t leader = c->leaders[cell];
    literal own = 2 * (cell + 1), other = (leader / 2 ? 2 * (c->position[leader / 2] + 1) : 0) + (leader & 1);
    for (literal sign = 0; sign < 2 && !leads_class(c, cell); sign++) {
        if ((other ^ sign) == LITERAL_1) continue;
        cube breach = {0};
        if (!is_constant(other)) vec_push(p, &breach, other ^ sign ^ 1);
        vec_push(p, &breach, own ^ sign);
        vec_push(p, &found, breach);
    }
    return found;
}

/* Returns whether the classes, which `guard` turns on, lead into themselves; if not they are weakened. */
static bool classes_are_kept(frames *f, classes *c, literal guard, pool *scratch) {
    const netlist *n = c->net;
    literal *next = NEW_ARRAY(scratch, literal, n->nodes.count);
    bool kept = true;
    for (uint32_t i = 0; i < n->cells.count; i++) {
        cube_vec cubes = breaches(scratch, c, i);
        vec_each (breach, &cubes) {
            solver_assume(f->solver, guard);
            vec_each (x, breach) solver_assume(f->solver, frames_primed(f, *x));
            solver_answer answer = solver_solve(f->solver, CLASS_CONFLICTS);
            if (answer == SOLVER_UNSATISFIABLE) continue;
            kept = false;
            if (answer == SOLVER_GAVE_UP) {
                c->leaders[i] = 2 * n->cells.at[i];
                break;
            }
            for (size_t j = 0; j < n->cells.count; j++) next[n->cells.at[j]] = solver_value(f->solver, f->step.next[j]);
            classes_refine_by_literals(c, next, NULL);
            break;
        }
    }
    return kept;
}

static void refine_guess(void *guess, const lanes *state) { classes_refine_by_lanes(guess, state); }

static void block_for_ever(frames *f) {
    const problem *q = f->system.problem;
    const netlist *n = q->net;
    pool *scratch = pool_new(f->pool);
    simulator *s = simulator_new(scratch, n);
    classes guess = classes_new(scratch, n, &n->cells, s->state);
    random_plan plan = random_plan_at(&f->system.sites, &f->system.sites, GUESS_CYCLES, 0);
    plan.observe = refine_guess;
    plan.observer = &guess;
    random_runs_simulate(scratch, s, q, &plan, NULL);
    for (bool kept = false; !kept; f->first_switch += 2) {
        pool *round = pool_new(scratch);
        for (uint32_t i = 0; i < n->cells.count; i++) {
            cube_vec cubes = breaches(round, &guess, i);
            vec_each (breach, &cubes) add_blocking_clause(f, breach, f->first_switch);
        }
        kept = classes_are_kept(f, &guess, f->first_switch, round);
        solver_add(f->solver, (literal[]){f->first_switch ^ !kept}, 1);
        pool_free(round);
    }
    for (uint32_t i = 0; i < n->cells.count; i++) {
        cube_vec cubes = breaches(f->pool, &guess, i);
        vec_each (breach, &cubes) vec_push(f->pool, &f->never, *breach);
    }
    pool_free(scratch);
}

frames frames_new(pool *p, const problem *q) {
    aig *g = aig_new(p);
    frames f = {.pool = p, .system = transition_new(p, q, prover_new(p, g, NULL)), .solver = solver_new(p, false)};
    f.initial = transition_initial_state(&f.system);
    f.step = transition_step(&f.system, transition_any_state(&f.system));
    f.first_switch = 2 * aig_size(g);
    solver_add_graph(f.solver, g);
    if (f.system.tallies) solver_add(f.solver, &f.step.legal, 1);
    block_for_ever(&f);
    vec_push(p, &f.blocked, (cube_vec){0});
    for (uint32_t i = 0; i < f.system.state_size; i++)
        solver_add(f.solver, (literal[]){f.first_switch ^ 1, 2 * (i + 1) + !f.initial[i]}, 2);
    return f;
}

void frames_extend(frames *f) {
    literal last = f->first_switch + 2 * frames_top(f);
    solver_add(f->solver, (literal[]){last ^ 1, last + 2}, 2);
    vec_push(f->pool, &f->blocked, (cube_vec){0});
}

void frames_block(frames *f, cube c, uint32_t depth) {
    for (cube_vec *list = f->blocked.at + 1; list <= f->blocked.at + depth; list++)
        for (size_t i = list->count; i--;)
            if (u32_is_subset(&c, &list->at[i])) vec_remove(list, i);
    vec_push(f->pool, &f->blocked.at[depth], c);
    add_blocking_clause(f, &c, f->first_switch + 2 * depth);
}

static bool holds_initially(const frames *f, literal x) { return f->initial[x / 2 - 1] != (x & 1); }

bool frames_has_initial(const frames *f, const cube *c) {
    vec_each (x, c)
        if (!holds_initially(f, *x)) return false;
    return true;
}

solver_answer frames_solve(frames *f, uint32_t depth) {
    f->calls++;
    solver_assume(f->solver, f->first_switch + 2 * depth);
    return solver_solve(f->solver, f->conflicts);
}

solver_answer frames_enter(frames *f, cube *c, uint32_t depth) {
    vec_each (x, c) *x ^= 1;
    solver_constrain(f->solver, c->at, c->count);
    vec_each (x, c) solver_assume(f->solver, frames_primed(f, *x ^= 1));
    solver_answer answer = frames_solve(f, depth - 1);
    if (answer != SOLVER_UNSATISFIABLE) return answer;
    bool excludes_initial = false;
    vec_each (x, c) excludes_initial |= !holds_initially(f, *x) && solver_needed(f->solver, frames_primed(f, *x));
    size_t kept = 0;
    vec_each (x, c) {
        bool is_anchor = !excludes_initial && !holds_initially(f, *x);
        excludes_initial |= is_anchor;
        if (is_anchor || solver_needed(f->solver, frames_primed(f, *x))) c->at[kept++] = *x;
    }
    c->count = kept;
    return answer;
}

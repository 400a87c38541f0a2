/* Decides goals under general linear constraints, by iteration. A round explores a finite graph of widened polyhedra
 * that holds every run, so a goal that holds there is proved. A path that refutes it is timed exactly; if it has no
 * timing, the next round widens less.
 *
 * The question is undecidable in general, so the rounds are limited, and tightly unless the model is a timed automaton
 * or an alternating RQ automaton. No verdict rests on that. The paper looks at simple paths only, but in a composed
 * model one reset lies on many edges, and a state may then be reached only by going round a loop. */
#include "timed/linear/linear.h"

#include "timed/linear/alternation.h"
#include "timed/linear/exploration.h"
#include "timed/linear/timing.h"
#include "timed/model/replay.h"

enum { ROUNDS_IN_CLASS = 12, ROUNDS_OUTSIDE = 5 };
enum { POLYHEDRA_OUTSIDE = 10000, MORE_FOR_EACH_STATE = 100 };
enum { FIRST_LOOK_FOR_CYCLES = 16, CYCLES_TRIED = 4 };

typedef struct {
    pool *pool, *round;
    const automaton *a;
    precision kept;
    size_t polyhedra_left;
    timed_answer answer; /* a `reason` ends the rounds */
} search;

static exploration *begin(search *s, bool for_cycles) { return exploration_new(s->round, s->a, s->kept, for_cycles); }

static linear_path path_through(const exploration *e, uint32_t node, arc last) {
    linear_path path = {.steps = exploration_path_to(e, node)};
    vec_push(e->pool, &path.steps, last);
    return path;
}

/* Explores one more node. False if the round must end: with no polyhedra left, or at an error that has no timing. */
static bool advance(search *s, exploration *e) {
    if (!s->polyhedra_left) return false;
    s->polyhedra_left--;
    uint32_t node = (uint32_t)e->graph.ends.count;
    explore_next(e);
    s->answer.zones = e->nodes.count;
    for (size_t i = digraph_first_arc(&e->graph, node); i < e->graph.arcs.count; i++) {
        const timed_statement_node *error = s->a->edges.at[e->graph.arcs.at[i].via].error;
        if (!error) continue;
        linear_path path = path_through(e, node, e->graph.arcs.at[i]);
        if (path_is_feasible(s->round, s->a, &path, NULL)) fail_at(s->pool, error->where, "%s", error->text);
        return false;
    }
    return true;
}

static void replay(pool *p, void *argument) {
    search *s = argument;
    const char *wrong = timed_replay(p, s->a->model, s->a->goal, &s->answer.run);
    if (wrong) s->answer.reason = pool_printf(p, "internal error: a failing run does not replay: %s", wrong);
}

static void refute(search *s, const linear_path *path) {
    ftx_diag diag;
    ftx_status status = FTX_BAD_INPUT;
    if (path_timed(s->pool, s->a, path, &s->answer.run)) status = pool_try(s->pool, replay, s, &diag);
    if (status == FTX_BAD_INPUT)
        s->answer.reason = "a run fails, but its exact times need more than 62 bits";
    else if (status != FTX_OK)
        fail_again(s->pool, status, &diag);
    if (!s->answer.reason) s->answer.verdict = TIMED_FAILS;
}

static void decide_never(search *s) {
    exploration *e = begin(s, false);
    for (uint32_t node = 0; !exploration_is_complete(e); node++) {
        if (!advance(s, e)) return;
        for (size_t i = digraph_first_arc(&e->graph, node); i < e->graph.arcs.count; i++) {
            if (!(e->graph.arcs.at[i].marks & MEETS_FIRST)) continue;
            linear_path path = path_through(e, node, e->graph.arcs.at[i]);
            if (path_is_feasible(s->round, s->a, &path, NULL)) refute(s, &path);
            return;
        }
    }
    s->answer.verdict = TIMED_HOLDS;
}

typedef struct {
    arc_vec stem, cycle, tail;
} lasso;

static void append(pool *p, arc_vec *steps, arc_vec more, size_t times) {
    while (times--)
        vec_each (step, &more) vec_push(p, steps, *step);
}

static linear_path unrolled(pool *p, const lasso *l, size_t rounds_before, size_t rounds_in_loop) {
    linear_path path = {0};
    append(p, &path.steps, l->stem, 1);
    append(p, &path.steps, l->cycle, rounds_before);
    path.loop = path.steps.count;
    append(p, &path.steps, l->cycle, rounds_in_loop);
    path.loop_end = path.steps.count;
    append(p, &path.steps, l->tail, 1);
    return path;
}

/* The clocks may need some rounds of a cycle to settle, and their values may repeat only after several. */
static bool find_repeating_path(search *s, const lasso *l, linear_path *path) {
    static const struct {
        size_t before, in_loop;
    } unrollings[] = {{0, 1}, {1, 1}, {2, 1}, {2, 2}, {3, 3}, {8, 1}, {8, 4}};
    for (size_t i = 0; i < COUNT_OF(unrollings); i++) {
        *path = unrolled(s->round, l, unrollings[i].before, unrollings[i].in_loop);
        if (path_is_feasible(s->round, s->a, path, NULL)) return true;
    }
    return false;
}

typedef enum { NO_CYCLE, REPEATING_CYCLE, UNCONFIRMED_CYCLE, CUT_SHORT } cycle_finding;

/* Looks at the components in which time diverges: those that meet every condition, or for a measure, those that leave
 * the clock running and lead to a step that reads it. */
static cycle_finding examine(search *s, const exploration *e, lasso *l, linear_path *path) {
    bool measuring = s->a->goal->kind == TIMED_MEASURE;
    path_search onwards = {.nodes = e->nodes.count, .shunned = measuring ? RESETS_MEASURED : 0, .wanted = MEETS_FIRST};
    components c = digraph_components(s->round, &e->graph, e->nodes.count, onwards.shunned);
    path_search around = onwards;
    around.component = c.of;
    around.wanted = TICKS | (measuring ? 0 : (MEETS_FIRST << s->a->goal->conditions.count) - 1);
    size_t tried = 0;
    for (uint32_t node = 0; node < e->nodes.count && tried < CYCLES_TRIED; node++) {
        if ((c.marks.at[c.of[node]] & around.wanted) != around.wanted) continue;
        c.marks.at[c.of[node]] = 0;
        arc_vec tail = {0};
        if (measuring && !digraph_path(s->round, &e->graph, node, onwards, &tail)) continue;
        *l = (lasso){.stem = exploration_path_to(e, node), .tail = tail};
        around.home = node;
        digraph_cycle(s->round, &e->graph, around, &l->cycle);
        if (find_repeating_path(s, l, path)) return REPEATING_CYCLE;
        tried++;
    }
    return tried ? UNCONFIRMED_CYCLE : NO_CYCLE;
}

/* Examines the graph whenever it has doubled. */
static cycle_finding find_cycle(search *s, lasso *l, linear_path *path) {
    exploration *e = begin(s, true);
    for (size_t explored = FIRST_LOOK_FOR_CYCLES;; explored *= 2) {
        while (e->graph.ends.count < explored && !exploration_is_complete(e))
            if (!advance(s, e)) return CUT_SHORT;
        cycle_finding found = examine(s, e, l, path);
        if (found == REPEATING_CYCLE || exploration_is_complete(e)) return found;
    }
}

/* Without diagonal constraints widening adds no run, so every cycle of the graph can be followed for ever. */
static void decide_finitely(search *s) {
    lasso l;
    linear_path path;
    cycle_finding found = find_cycle(s, &l, &path);
    if (found == NO_CYCLE) s->answer.verdict = TIMED_HOLDS;
    if (found == REPEATING_CYCLE) refute(s, &path);
    if (found != UNCONFIRMED_CYCLE || !s->a->is_diagonal_free) return;
    path = unrolled(s->round, &l, 0, 2);
    path.delays_vary = true;
    if (path_is_feasible(s->round, s->a, &path, NULL)) refute(s, &path);
}

/* The loosest bound in one direction over the steps that read the measured clock, and a step that has it. */
typedef struct {
    direction_id direction;
    inequality_id bound; /* NEVER before the first step, and ALWAYS if there is none */
    uint32_t node;
    arc step;
} farthest;

static bool is_looser(const space *s, inequality_id bound, inequality_id other) {
    if (bound == other || other == ALWAYS) return false;
    const inequality *all = s->inequalities.at;
    return bound == ALWAYS || other == NEVER || bound_implies(all[other].bound, all[other].strict, &all[bound]);
}

static void find_farthest(const exploration *e, farthest ends[2]) {
    geometry *g = e->a->geometry;
    polyhedron shape = {0};
    for (uint32_t node = 0; node < e->nodes.count; node++)
        for (size_t i = digraph_first_arc(&e->graph, node); i < digraph_first_arc(&e->graph, node + 1); i++) {
            arc step = e->graph.arcs.at[i];
            if (!(step.marks & MEETS_FIRST)) continue;
            polyhedron_set(g, &shape, e->nodes.at[node].clocks);
            polyhedron_intersect(g, &shape, e->a->edges.at[step.via].guard);
            polyhedron_load(g, shape);
            for (farthest *end = ends; end < ends + 2; end++) {
                inequality_id bound = simplex_tightest(g->lp, end->direction);
                if (is_looser(g->space, bound, end->bound)) *end = (farthest){end->direction, bound, node, step};
            }
        }
}

/* Whether the path to the step has that bound without widening too. */
static bool is_reached(search *s, const exploration *e, const farthest *end) {
    linear_path path = path_through(e, end->node, end->step);
    polyhedron last;
    return path_is_feasible(s->round, s->a, &path, &last) && polyhedron_load(s->a->geometry, last) &&
           simplex_tightest(s->a->geometry->lp, end->direction) == end->bound;
}

static bool grows_for_ever(search *s) {
    lasso l;
    linear_path path;
    cycle_finding found = find_cycle(s, &l, &path);
    return found == REPEATING_CYCLE || (found == UNCONFIRMED_CYCLE && s->a->is_diagonal_free);
}

static timed_extreme extreme_of(search *s, inequality_id id) {
    if (id == ALWAYS) return (timed_extreme){.value = rational_whole(0), .infinite = true};
    const inequality *bound = &s->a->geometry->space->inequalities.at[id];
    timed_extreme extreme = {.attained = !bound->strict};
    if (!time_in_units(s->round, s->a, bound->bound, &extreme.value))
        s->answer.reason = "an exact bound needs more than 62 bits";
    return extreme;
}

static void measure(search *s) {
    space *inequalities = s->a->geometry->space;
    exploration *e = begin(s, false);
    while (!exploration_is_complete(e))
        if (!advance(s, e)) return;
    farthest ends[] = {{.direction = direction_between(inequalities, NO_DIMENSION, s->a->goal->clock), .bound = NEVER},
                       {.direction = direction_between(inequalities, s->a->goal->clock, NO_DIMENSION), .bound = NEVER}};
    const farthest *least = &ends[0], *most = &ends[1];
    find_farthest(e, ends);
    if (least->bound == NEVER) {
        s->answer.verdict = TIMED_FAILS;
        return;
    }
    if (!is_reached(s, e, least)) return;
    if (!is_reached(s, e, most) && !(most->bound == ALWAYS && grows_for_ever(s))) return;
    s->answer.least = extreme_of(s, least->bound);
    s->answer.least.value = rational_negated(s->answer.least.value);
    s->answer.most = extreme_of(s, most->bound);
    if (!s->answer.reason) s->answer.verdict = TIMED_HOLDS;
}

static size_t polyhedra_outside_class(const automaton *a) {
    return POLYHEDRA_OUTSIDE + MORE_FOR_EACH_STATE * (a->states.count - 1);
}

static const char *why_undecided(const search *s) {
    const char *spent = s->polyhedra_left ? pool_printf(s->pool, "%zu rounds", s->answer.iterations)
                                          : pool_printf(s->pool, "%zu polyhedra", polyhedra_outside_class(s->a));
    return pool_printf(s->pool, "%s gave neither a proof nor a run that can be timed", spent);
}

timed_answer timed_linear(pool *p, const timed_query *query) {
    search s = {.pool = p, .answer.engine = TIMED_LINEAR};
    if (query->goal.conditions.count > MOST_CONDITIONS) {
        s.answer.reason = pool_printf(p, "`linear` takes at most %d fairness conditions", MOST_CONDITIONS - 1);
        return s.answer;
    }
    pool *work = pool_new(p);
    s.a = automaton_of(work, query->model, &query->goal);
    bool is_timed_automaton = timed_has_only_differences(query->model);
    const char *broken = is_timed_automaton ? NULL : broken_alternation(work, s.a);
    s.answer.model_class = is_timed_automaton ? "a timed automaton" : "an alternating RQ automaton";
    if (broken)
        s.answer.model_class = pool_printf(p, "no timed automaton, and no alternating RQ automaton: %s", broken);
    size_t rounds = broken ? ROUNDS_OUTSIDE : ROUNDS_IN_CLASS;
    s.polyhedra_left = broken ? polyhedra_outside_class(s.a) : SIZE_MAX;
    s.kept.horizon = s.a->largest_constant;
    s.answer.states = s.a->states.count - 1;
    while (s.answer.verdict == TIMED_UNDECIDED && !s.answer.reason) {
        s.round = pool_new(work);
        s.answer.iterations++;
        switch (query->goal.kind) {
        case TIMED_NEVER: decide_never(&s); break;
        case TIMED_FINITELY: decide_finitely(&s); break;
        case TIMED_MEASURE: measure(&s); break;
        }
        pool_free(s.round);
        s.kept.level += !s.a->is_diagonal_free;
        if (s.kept.horizon <= INT64_MAX / 4) s.kept.horizon *= 4;
        bool open = s.answer.verdict == TIMED_UNDECIDED && !s.answer.reason;
        if (open && (s.answer.iterations == rounds || !s.polyhedra_left)) s.answer.reason = why_undecided(&s);
    }
    pool_free(work);
    return s.answer;
}

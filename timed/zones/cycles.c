/* Decides whether time diverges in a fair run. A step that meets the first condition may tick, if a period has passed
 * since the last tick; so time diverges on a cycle with a tick. Three searches take turns, each with twice the work of
 * its last.
 *
 *   plain    finds the transitions that can be taken. A fair cycle stays in a strongly connected component of the
 * states that meets every condition. Often there is none; otherwise the other two start again, confined to those.
 *   staged   ends unless there is a fair cycle. Its path to the latest stage suggests loops, which are tried for times.
 *   exact    finds a fair cycle if there is one, among the components of its own nodes. */
#include "base/digraph.h"
#include "timed/zones/schedule.h"

enum { TICKS = 1, FIRST_WORK = 64, PLAIN_SHARE = 4, WORK_BEFORE_GUESSING = 1024, MOST_GUESSES = 8 };

typedef struct {
    pool *pool;
    zone_graph *graph;

    uint32_t visited;
    digraph edges;     /* after a tick, in an exact graph; marked with the conditions, of which the first is the tick */
    u32_vec measuring; /* for TIMED_MEASURE, the nodes after a tick with a step that meets the condition */
    zone_path error;
    VEC(bool) taken; /* for each transition, in a plain search */
} cycle_search;

/* A shorter period would cut each long wait into many zones. */
static state_space *states_with_progress(pool *p, const abstraction *a) {
    return zone_states_new(p, a, a->largest ? a->largest : 1);
}

static cycle_search begin(pool *parent, state_space *states, staging stages, const components *regions) {
    pool *p = pool_new(parent);
    cycle_search s = {.pool = p, .graph = graph_new(p, states)};
    s.graph->stages = stages;
    s.graph->regions = regions;

    return s;
}

static bool is_complete(const cycle_search *s) { return s->visited == s->graph->nodes.count; }

static bool resets(const clock_effect *effect, timed_clock clock) {
    vec_each (r, &effect->resets)
        if (r->clock == clock) return true;
    return false;
}

static void follow(cycle_search *s, zone_node node, uint32_t via, bool tick) {
    zone_graph *g = s->graph;

    transition t = g->states->transitions.at[via];
    const move_label *label = &g->states->labels.at[t.label];
    bool measure = g->a->goal->kind == TIMED_MEASURE;
    if (tick && g->stages == STAGES_NONE) return;
    if (tick && !measure && !(label->meets & TICKS)) return;
    if (!graph_step(g, node.zone, t, tick)) return;
    if (t.target == STATE_OF_ERROR) {
        if (measure) return; /* the search for the least value has met any real one */
        s->error = graph_path_to(g, s->visited);
        vec_push(s->pool, &s->error, (path_step){node.state, via});
        return;
    }
    while (g->stages == STAGES_NONE && s->taken.count <= via) vec_push(s->pool, &s->taken, false);
    if (g->stages == STAGES_NONE) s->taken.at[via] = true;
    uint32_t stage = graph_next_stage(g, node, t, tick);
    if (measure && node.stage && label->meets) vec_push(s->pool, &s->measuring, s->visited);
    if (measure && stage && resets(&label->effect, g->a->goal->clock)) return;
    uint32_t target = graph_place(g, (zone_node){.state = t.target, .parent = s->visited, .via = via, .stage = stage});
    if (g->stages == STAGES_EXACT && node.stage && stage)
        vec_push(s->pool, &s->edges.arcs, (arc){target, via, (label->meets & ~(uint64_t)TICKS) | tick});
}

/* Goes on until the graph is complete, or so many nodes are visited. */
static void explore(cycle_search *s, size_t limit) {
    zone_graph *g = s->graph;
    for (; !is_complete(s) && s->visited < limit && !s->error.count; s->visited++) {
        graph_poll(g, s->visited);
        zone_node node = g->nodes.at[s->visited];
        if (node.zone != NO_ZONE) {
            state_record record = states_expand(g->states, node.state);
            for (uint32_t via = record.first; via < record.first + record.count; via++) {
                follow(s, node, via, false);
                follow(s, node, via, true);
            }
        }
        if (g->stages == STAGES_EXACT) digraph_close_node(s->pool, &s->edges);
    }
}

static search_result lasso(cycle_search *s, path_search around) {
    search_result result = {.graph = s->graph, .path = graph_path_to(s->graph, around.home)};
    result.loop = result.path.count;
    arc_vec cycle = {0};
    digraph_cycle(s->pool, &s->edges, around, &cycle);
    uint32_t at = around.home;
    vec_each (taken, &cycle) {
        vec_push(s->pool, &result.path, (path_step){s->graph->nodes.at[at].state, taken->via});
        at = taken->target;
    }
    return result;
}

static bool has_times(pool *p, const search_result *result) {
    pool *scratch = pool_new(p);
    bool found = schedule_of(scratch, result, false).found;
    pool_free(scratch);
    return found;
}

/* Tries the loops that close where the path to the latest stage enters a stage. Only one that has times is returned. */
static search_result guess_lasso(const cycle_search *s, uint64_t all) {
    const zone_graph *g = s->graph;
    uint32_t node = ROOT_NODE;
    for (uint32_t i = 0; i < g->nodes.count; i++)
        if (g->nodes.at[i].stage > g->nodes.at[node].stage) node = i;
    search_result guess = {.graph = s->graph, .path = graph_path_to(g, node)};
    for (size_t tries = 0; guess.path.count && tries < MOST_GUESSES;
         guess.path.count--, node = g->nodes.at[node].parent) {
        if (g->nodes.at[g->nodes.at[node].parent].stage == g->nodes.at[node].stage) continue;
        tries++;
        uint64_t met = 0;
        size_t closings = 0;
        for (guess.loop = guess.path.count - 1; guess.loop && closings < MOST_GUESSES; guess.loop--) {
            path_step step = guess.path.at[guess.loop];
            met |= g->states->labels.at[g->states->transitions.at[step.via].label].meets;
            if (met != all || step.state != g->nodes.at[node].state) continue;
            if (has_times(s->pool, &guess)) return guess;
            closings++;
        }
    }
    return (search_result){0};
}

/* The components of the states, by the transitions that a complete plain search took. */
static const components *find_regions(pool *p, const cycle_search *plain) {
    const state_space *states = plain->graph->states;
    digraph taken = {0};
    vec_each (record, &states->records) {
        for (uint32_t via = record->first; via < record->first + record->count && via < plain->taken.count; via++) {
            transition t = states->transitions.at[via];
            if (plain->taken.at[via])
                vec_push(plain->pool, &taken.arcs, (arc){t.target, via, states->labels.at[t.label].meets});
        }
        digraph_close_node(plain->pool, &taken);
    }
    components regions = digraph_components(p, &taken, states->records.count, 0);
    return pool_copy(p, &regions, 1, sizeof regions);
}

static uint8_t first_missing(uint64_t marks) { return (uint8_t)__builtin_ctzll(~marks); }

/* Ranks fall with the regions, and within one with the stages, or with `exact`, the components of an exact graph. */
static search_result ranked(cycle_search *s, const components *exact) {
    const zone_graph *g = s->graph;
    search_result result = {.graph = s->graph,
                            .ranks = NEW_ARRAY(s->pool, uint64_t, g->nodes.count),
                            .avoids = NEW_ARRAY(s->pool, uint8_t, g->nodes.count)};
    uint64_t highest = exact ? exact->marks.count : 0;
    vec_each (node, &g->nodes) highest = node->stage > highest ? node->stage : highest;
    for (size_t node = 0; node < g->nodes.count; node++) {
        uint32_t stage = g->nodes.at[node].stage, region = g->regions ? g->regions->of[g->nodes.at[node].state] : 0;
        result.ranks[node] = region * (highest + 1) + (exact && stage ? exact->of[node] : highest - stage);
        if (g->regions && g->regions->marks.at[region] != all_conditions(g->a->goal))
            result.avoids[node] = first_missing(g->regions->marks.at[region]);
        else if (exact && stage)
            result.avoids[node] = first_missing(exact->marks.at[exact->of[node]]);
        else
            result.avoids[node] = (uint8_t)(stage % g->a->goal->conditions.count);
    }
    return result;
}

static search_result error_of(const cycle_search *s) { return (search_result){.graph = s->graph, .path = s->error}; }

/* One turn of each; the result has no graph if they have not decided. */
static search_result take_turns(const timed_goal *goal, cycle_search *staged, cycle_search *exact, size_t work) {
    uint64_t all = all_conditions(goal);
    explore(staged, work);
    if (staged->error.count) return error_of(staged);
    if (is_complete(staged)) return ranked(staged, NULL);
    explore(exact, work);
    if (exact->error.count) return error_of(exact);
    pool *scratch = pool_new(exact->pool);
    size_t nodes = exact->graph->nodes.count;
    components c = digraph_components(scratch, &exact->edges, nodes, 0);
    search_result found = {0}, guess = {0};
    for (uint32_t node = 0; node < exact->visited && !found.graph; node++)
        if (c.marks.at[c.of[node]] == all)
            found = lasso(exact, (path_search){.nodes = nodes, .component = c.of, .wanted = all, .home = node});
    if (found.graph ? !has_times(scratch, &found) : work >= WORK_BEFORE_GUESSING) guess = guess_lasso(staged, all);
    if (!found.graph && is_complete(exact)) found = ranked(exact, &c);
    pool_free(scratch);
    return guess.graph ? guess : found;
}

search_result search_fair_cycle(pool *p, const abstraction *a) {
    state_space *states = states_with_progress(p, a);
    cycle_search plain = begin(p, states, STAGES_NONE, NULL);
    cycle_search staged = begin(p, states, STAGES_COUNTED, NULL), exact = begin(p, states, STAGES_EXACT, NULL);
    size_t work = FIRST_WORK;
    for (explore(&plain, PLAIN_SHARE * work); !is_complete(&plain) && !plain.error.count;
         explore(&plain, PLAIN_SHARE * (work *= 2))) {
        search_result result = take_turns(a->goal, &staged, &exact, work);
        if (result.graph) return result;
    }
    if (plain.error.count) return error_of(&plain);
    const components *regions = plain.graph->regions = find_regions(p, &plain);
    bool any_fair = false;
    vec_each (marks, &regions->marks) any_fair |= *marks == all_conditions(a->goal);
    if (!any_fair) return ranked(&plain, NULL);
    pool_free(plain.pool);
    /* With constraints on two clocks, another graph may take transitions that the plain one did not. */
    if (!a->diagonals.count) {
        pool_free(staged.pool);
        pool_free(exact.pool);
        staged = begin(p, states, STAGES_COUNTED, regions);
        exact = begin(p, states, STAGES_EXACT, regions);
        work = FIRST_WORK;
    }
    for (;; work *= 2) {
        search_result result = take_turns(a->goal, &staged, &exact, work);
        if (result.graph) return result;
    }
}

/* No step after a tick resets the clock, so it is unbounded if a cycle with a tick leads to the condition. */
static bool grows_before_condition(pool *p, const cycle_search *s) {
    components c = digraph_components(p, &s->edges, s->graph->nodes.count, 0);
    bool *leads = NEW_ARRAY(p, bool, c.marks.count);
    vec_each (node, &s->measuring) leads[c.of[*node]] = true;
    vec_each (node, &c.nodes) {
        uint32_t own = c.of[*node];
        for (size_t e = digraph_first_arc(&s->edges, *node); e < digraph_first_arc(&s->edges, *node + 1); e++)
            leads[own] |= leads[c.of[s->edges.arcs.at[e].target]];
        if (leads[own] && c.marks.at[own] & TICKS) return true;
    }
    return false;
}

bool search_unbounded(pool *p, const abstraction *a, size_t work) {
    cycle_search s = begin(p, states_with_progress(p, a), STAGES_EXACT, NULL);
    explore(&s, work);
    return grows_before_condition(p, &s);
}

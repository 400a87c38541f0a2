/* Decides whether time diverges in a fair run. A step that meets the first condition may tick, if a period has passed
 * since the last tick; so time diverges on a cycle with a tick. Two searches take turns, each with twice the work of
 * its last. One is exact after the first tick, and looks for such a cycle in its strongly connected components. The
 * other counts stages, within which nodes can cover each other: it ends, usually far sooner, unless there is such a
 * cycle. Its path to the latest stage then suggests loops, which are tried for times. */
#include "timed/model/digraph.h"
#include "timed/zones/schedule.h"

enum { TICKS = 1, FIRST_WORK = 64, WORK_BEFORE_GUESSING = 1024, MOST_GUESSES = 8 };

typedef struct {
    pool *pool;
    zone_graph *graph;
    dbm *from;
    uint32_t visited;
    digraph edges;     /* after a tick, in an exact graph; marked with the conditions, of which the first is the tick */
    u32_vec measuring; /* for TIMED_MEASURE, the nodes after a tick with a step that meets the condition */
    zone_path error;
} cycle_search;

static cycle_search begin(pool *p, const abstraction *a, bool exact) {
    /* A shorter period would cut each long wait into many zones. */
    cycle_search s = {.pool = p, .graph = graph_new(p, a, a->largest ? a->largest : 1)};
    s.graph->exact = exact;
    s.from = graph_scratch_zone(s.graph);
    return s;
}

static bool is_complete(const cycle_search *s) { return s->visited == s->graph->nodes.count; }

static bool resets(const clock_effect *effect, timed_clock clock) {
    vec_each (r, &effect->resets)
        if (r->clock == clock) return true;
    return false;
}

static void follow(cycle_search *s, uint32_t via, bool tick) {
    zone_graph *g = s->graph;
    zone_node node = g->nodes.at[s->visited];
    transition t = g->states->transitions.at[via];
    const move_label *label = &g->states->labels.at[t.label];
    bool measure = g->a->goal->kind == TIMED_MEASURE;
    if (tick && !measure && !(label->meets & TICKS)) return;
    if (!graph_step(g, s->from, t, tick)) return;
    if (t.target == STATE_OF_ERROR) {
        if (measure) return; /* the search for the least value has met any real one */
        s->error = graph_path_to(g, s->visited);
        vec_push(s->pool, &s->error, (path_step){node.state, via});
        return;
    }
    uint32_t stage = graph_next_stage(g, node.stage, t, tick);
    if (measure && node.stage && label->meets) vec_push(s->pool, &s->measuring, s->visited);
    if (measure && stage && resets(&label->effect, g->a->goal->clock)) return;
    uint32_t target = graph_place(g, (zone_node){.state = t.target, .parent = s->visited, .via = via, .stage = stage});
    if (g->exact && node.stage)
        vec_push(s->pool, &s->edges.arcs, (arc){target, via, (label->meets & ~(uint64_t)TICKS) | tick});
}

/* Goes on until the graph is complete, or so many nodes are visited. */
static void explore(cycle_search *s, size_t limit) {
    zone_graph *g = s->graph;
    for (; !is_complete(s) && s->visited < limit && !s->error.count; s->visited++) {
        graph_poll(g, s->visited);
        if (g->nodes.at[s->visited].zone != NO_ZONE) {
            graph_load(g, g->nodes.at[s->visited].zone, s->from);
            state_record record = states_expand(g->states, g->nodes.at[s->visited].state);
            for (uint32_t via = record.first; via < record.first + record.count; via++) {
                follow(s, via, false);
                follow(s, via, true);
            }
        }
        if (g->exact) digraph_close_node(s->pool, &s->edges);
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

/* Ranks fall with the stages; in an exact graph, with the components after the first tick. */
static search_result ranked(cycle_search *s, const components *c) {
    const zone_graph *g = s->graph;
    search_result result = {.graph = s->graph,
                            .ranks = NEW_ARRAY(s->pool, uint32_t, g->nodes.count),
                            .avoids = NEW_ARRAY(s->pool, uint8_t, g->nodes.count)};
    uint32_t highest = c ? (uint32_t)c->marks.count : 0;
    vec_each (node, &g->nodes) highest = node->stage > highest ? node->stage : highest;
    for (size_t node = 0; node < g->nodes.count; node++) {
        uint32_t stage = g->nodes.at[node].stage;
        result.ranks[node] = c && stage ? c->of[node] : highest - stage;
        result.avoids[node] = (uint8_t)(c && stage ? (size_t)__builtin_ctzll(~c->marks.at[c->of[node]])
                                                   : stage % g->a->goal->conditions.count);
    }
    return result;
}

search_result search_fair_cycle(pool *p, const abstraction *a) {
    cycle_search staged = begin(p, a, false), exact = begin(p, a, true);
    uint64_t all = (UINT64_C(1) << a->goal->conditions.count) - 1;
    for (size_t work = FIRST_WORK;; work *= 2) {
        explore(&staged, work);
        if (staged.error.count) return (search_result){.graph = staged.graph, .path = staged.error};
        if (is_complete(&staged)) return ranked(&staged, NULL);
        explore(&exact, work);
        if (exact.error.count) return (search_result){.graph = exact.graph, .path = exact.error};
        pool *scratch = pool_new(p);
        size_t nodes = exact.graph->nodes.count;
        components c = digraph_components(scratch, &exact.edges, nodes, 0);
        search_result found = {0}, guess = {0};
        for (uint32_t node = 0; node < exact.visited && !found.graph; node++)
            if (c.marks.at[c.of[node]] == all)
                found = lasso(&exact, (path_search){.nodes = nodes, .component = c.of, .wanted = all, .home = node});
        if (found.graph ? !has_times(p, &found) : work >= WORK_BEFORE_GUESSING) guess = guess_lasso(&staged, all);
        if (guess.graph || found.graph) return guess.graph ? guess : found;
        if (is_complete(&exact)) return ranked(&exact, &c);
        pool_free(scratch);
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
    cycle_search s = begin(p, a, true);
    explore(&s, work);
    return grows_before_condition(p, &s);
}

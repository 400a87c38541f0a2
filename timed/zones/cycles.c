/* Looks for a fair cycle in which time diverges. A step that meets the first condition may tick, if a period has passed
 * since the last tick; so time diverges on a cycle with a tick. Such a cycle lies among the nodes after a tick, whose
 * edges are kept. Their strongly connected components are examined whenever the graph has doubled. */
#include <string.h>

#include "timed/zones/search.h"

enum { TICKS = 1, FIRST_EXAMINATION = 64 };
#define UNSEEN UINT32_MAX

typedef struct {
    uint32_t target, via;
    uint64_t meets; /* the first bit says that it ticks */
} edge;

typedef struct {
    pool *pool;
    zone_graph *graph;
    dbm *from;
    VEC(edge) edges;
    VEC(size_t) first_edge; /* of each visited node, and of the next */
    u32_vec measuring;      /* for TIMED_MEASURE, the nodes after a tick with a step that meets the condition */
    zone_path error;
    /* Of the last examination. A component's number is above those that it leads to. */
    pool *examination;
    uint32_t *component;
    VEC(uint64_t) meets; /* on the edges within each */
    u32_vec finished;    /* the nodes, by their components */
} cycle_search;

static cycle_search begin(pool *p, const abstraction *a) {
    /* A shorter period would cut each long wait into many zones. */
    cycle_search s = {.pool = p, .graph = graph_new(p, a, a->largest ? a->largest : 1)};
    s.from = graph_scratch_zone(s.graph);
    vec_push(p, &s.first_edge, 0);
    return s;
}

static size_t visited(const cycle_search *s) { return s->first_edge.count - 1; }
static size_t edges_from(const cycle_search *s, size_t node) {
    return node < visited(s) ? s->first_edge.at[node] : s->edges.count;
}

static bool resets(const clock_effect *effect, timed_clock clock) {
    vec_each (r, &effect->resets)
        if (r->clock == clock) return true;
    return false;
}

static void follow(cycle_search *s, uint32_t number, uint32_t via, bool tick) {
    zone_graph *g = s->graph;
    zone_node node = g->nodes.at[number];
    transition t = g->states->transitions.at[via];
    const move_label *label = &g->states->labels.at[t.label];
    bool measure = g->a->goal->kind == TIMED_MEASURE, ticked = node.ticked || tick;
    if (tick && !measure && !(label->meets & TICKS)) return;
    if (!graph_step(g, s->from, t, tick)) return;
    if (t.target == STATE_OF_ERROR) {
        s->error = graph_path_to(g, number);
        vec_push(s->pool, &s->error, (path_step){node.state, via});
        return;
    }
    if (measure && node.ticked && label->meets) vec_push(s->pool, &s->measuring, number);
    if (measure && ticked && resets(&label->effect, g->a->goal->clock)) return;
    uint32_t target = graph_place(g, (zone_node){.state = t.target, .parent = number, .via = via, .ticked = ticked});
    if (node.ticked) vec_push(s->pool, &s->edges, (edge){target, via, (label->meets & ~(uint64_t)TICKS) | tick});
}

/* Goes on until the graph is complete, or twice as many nodes are visited. */
static void explore(cycle_search *s) {
    zone_graph *g = s->graph;
    size_t limit = 2 * visited(s) + FIRST_EXAMINATION;
    for (uint32_t number = (uint32_t)visited(s); number < g->nodes.count && number < limit && !s->error.count;
         number++) {
        graph_poll(g, number);
        if (g->nodes.at[number].zone != NO_ZONE) {
            graph_load(g, g->nodes.at[number].zone, s->from);
            state_record record = states_expand(g->states, g->nodes.at[number].state);
            for (uint32_t via = record.first; via < record.first + record.count; via++) {
                follow(s, number, via, false);
                follow(s, number, via, true);
            }
        }
        vec_push(s->pool, &s->first_edge, s->edges.count);
    }
}

static void close_component(cycle_search *s, u32_vec *open, uint32_t root) {
    uint32_t number = (uint32_t)s->meets.count;
    size_t first = s->finished.count;
    do {
        s->component[vec_last(open)] = number;
        vec_push(s->examination, &s->finished, vec_pop(open));
    } while (vec_last(&s->finished) != root);
    uint64_t meets = 0;
    for (size_t i = first; i < s->finished.count; i++)
        for (size_t e = edges_from(s, s->finished.at[i]); e < edges_from(s, s->finished.at[i] + 1); e++)
            if (s->component[s->edges.at[e].target] == number) meets |= s->edges.at[e].meets;
    vec_push(s->examination, &s->meets, meets);
}

/* Tarjan's algorithm, with a stack of its own. */
static void find_components(cycle_search *s) {
    size_t count = s->graph->nodes.count;
    pool_free(s->examination);
    pool *p = s->examination = pool_new(s->pool);
    s->component = memset(NEW_ARRAY(p, uint32_t, count), 0xff, count * sizeof(uint32_t));
    memset(&s->meets, 0, sizeof s->meets);
    s->finished = (u32_vec){0};
    uint32_t *index = NEW_ARRAY(p, uint32_t, count), *lowest = NEW_ARRAY(p, uint32_t, count), entered = 0;
    size_t *next_edge = NEW_ARRAY(p, size_t, count);
    u32_vec open = {0}, calls = {0};
    for (uint32_t root = 0; root < count; root++) {
        if (!index[root]) vec_push(p, &calls, root);
        while (calls.count) {
            uint32_t node = vec_last(&calls);
            if (!index[node]) {
                index[node] = lowest[node] = ++entered;
                next_edge[node] = edges_from(s, node);
                vec_push(p, &open, node);
            }
            if (next_edge[node] == edges_from(s, node + 1)) {
                if (lowest[node] == index[node]) close_component(s, &open, node);
                calls.count--;
                continue;
            }
            uint32_t target = s->edges.at[next_edge[node]].target;
            if (!index[target]) {
                vec_push(p, &calls, target);
                continue;
            }
            if (s->component[target] == UNSEEN && lowest[target] < lowest[node]) lowest[node] = lowest[target];
            next_edge[node]++;
        }
    }
}

/* Extends the path within a component by the shortest way to an edge that meets one of `wanted`, or if that is 0, that
 * ends in `home`. Returns the node reached, and takes what was met out of *missing. */
static uint32_t extend(cycle_search *s, zone_path *path, uint32_t from, uint32_t home, uint64_t *missing) {
    pool *p = pool_new(s->pool);
    typedef struct {
        uint32_t node;
        size_t earlier, edge;
    } arrival;
    VEC(arrival) queue = {0};
    bool *seen = NEW_ARRAY(p, bool, s->graph->nodes.count), found = false;
    vec_push(p, &queue, (arrival){.node = from});
    for (size_t i = 0; !found; i++) {
        for (size_t e = edges_from(s, queue.at[i].node); e < edges_from(s, queue.at[i].node + 1) && !found; e++) {
            edge next = s->edges.at[e];
            if (s->component[next.target] != s->component[home]) continue;
            found = *missing ? next.meets & *missing : next.target == home;
            if (found || !seen[next.target]) vec_push(p, &queue, (arrival){next.target, i, e});
            seen[next.target] = true;
        }
    }
    VEC(path_step) backwards = {0};
    for (size_t i = queue.count - 1; i; i = queue.at[i].earlier) {
        edge taken = s->edges.at[queue.at[i].edge];
        *missing &= ~taken.meets;
        vec_push(p, &backwards, (path_step){s->graph->nodes.at[queue.at[queue.at[i].earlier].node].state, taken.via});
    }
    while (backwards.count) vec_push(s->pool, path, vec_pop(&backwards));
    uint32_t reached = vec_last(&queue).node;
    pool_free(p);
    return reached;
}

static search_result lasso(cycle_search *s, uint32_t home, uint64_t missing) {
    search_result result = {.graph = s->graph, .path = graph_path_to(s->graph, home)};
    result.loop = result.path.count;
    for (uint32_t at = home; missing || at != home;) at = extend(s, &result.path, at, home, &missing);
    return result;
}

/* Nodes before any tick share the highest rank, which only a tick leaves. */
static search_result ranked(cycle_search *s) {
    size_t count = s->graph->nodes.count;
    search_result result = {.graph = s->graph, .ranks = s->component, .avoids = NEW_ARRAY(s->pool, uint8_t, count)};
    for (size_t node = 0; node < count; node++) {
        if (s->graph->nodes.at[node].ticked)
            result.avoids[node] = (uint8_t)__builtin_ctzll(~s->meets.at[s->component[node]]);
        else
            result.ranks[node] = (uint32_t)s->meets.count;
    }
    return result;
}

search_result search_fair_cycle(pool *p, const abstraction *a) {
    cycle_search s = begin(p, a);
    uint64_t all = (UINT64_C(1) << a->goal->conditions.count) - 1;
    do {
        explore(&s);
        if (s.error.count) return (search_result){.graph = s.graph, .path = s.error};
        find_components(&s);
        for (uint32_t node = 0; node < visited(&s); node++)
            if (s.meets.at[s.component[node]] == all) return lasso(&s, node, all);
    } while (visited(&s) < s.graph->nodes.count);
    return ranked(&s);
}

/* No step after a tick resets the clock, so it is unbounded if a cycle with a tick leads to the condition. */
bool search_unbounded(pool *p, const abstraction *a) {
    cycle_search s = begin(p, a);
    do {
        explore(&s);
        s.error.count = 0; /* the search for the least value has met any real one */
        find_components(&s);
        bool *leads = NEW_ARRAY(s.examination, bool, s.meets.count);
        vec_each (node, &s.measuring) leads[s.component[*node]] = true;
        vec_each (node, &s.finished) {
            uint32_t own = s.component[*node];
            for (size_t e = edges_from(&s, *node); e < edges_from(&s, *node + 1); e++)
                leads[own] |= leads[s.component[s.edges.at[e].target]];
            if (leads[own] && s.meets.at[own] & TICKS) return true;
        }
    } while (visited(&s) < s.graph->nodes.count);
    return false;
}

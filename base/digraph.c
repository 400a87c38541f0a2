/* Strongly connected components, by Tarjan's algorithm with a stack of its own, and paths, by breadth-first search. */
#include "base/digraph.h"

#include <string.h>

#define OPEN UINT32_MAX

static void close_component(pool *p, const digraph *g, components *c, u32_vec *open, uint32_t root, uint64_t shunned) {
    uint32_t number = (uint32_t)c->marks.count;
    size_t first = c->nodes.count;
    do {
        c->of[vec_last(open)] = number;
        vec_push(p, &c->nodes, vec_pop(open));
    } while (vec_last(&c->nodes) != root);
    uint64_t marks = 0;
    for (size_t i = first; i < c->nodes.count; i++)
        for (size_t a = digraph_first_arc(g, c->nodes.at[i]); a < digraph_first_arc(g, c->nodes.at[i] + 1); a++)
            if (c->of[g->arcs.at[a].target] == number && !(g->arcs.at[a].marks & shunned)) marks |= g->arcs.at[a].marks;
    vec_push(p, &c->marks, marks);
}

components digraph_components(pool *p, const digraph *g, size_t nodes, uint64_t shunned) {
    components c = {.of = memset(NEW_ARRAY(p, uint32_t, nodes), 0xff, nodes * sizeof(uint32_t))};
    pool *scratch = pool_new(p);
    uint32_t *index = NEW_ARRAY(scratch, uint32_t, nodes), *lowest = NEW_ARRAY(scratch, uint32_t, nodes), entered = 0;
    size_t *next_arc = NEW_ARRAY(scratch, size_t, nodes);
    u32_vec open = {0}, calls = {0};
    vec_reserve(scratch, &open, nodes + 1);
    for (uint32_t root = 0; root < nodes; root++) {
        if (!index[root]) vec_push(scratch, &calls, root);
        while (calls.count) {
            uint32_t node = vec_last(&calls);
            if (!index[node]) {
                index[node] = lowest[node] = ++entered;
                next_arc[node] = digraph_first_arc(g, node);
                vec_push(scratch, &open, node);
            }
            if (next_arc[node] == digraph_first_arc(g, node + 1)) {
                if (lowest[node] == index[node]) close_component(p, g, &c, &open, node, shunned);
                calls.count--;
                continue;
            }
            arc next = g->arcs.at[next_arc[node]];
            bool followed = !(next.marks & shunned);
            if (followed && !index[next.target]) {
                vec_push(scratch, &calls, next.target);
                continue;
            }
            if (followed && c.of[next.target] == OPEN && lowest[next.target] < lowest[node])
                lowest[node] = lowest[next.target];
            next_arc[node]++;
        }
    }
    pool_free(scratch);
    return c;
}

bool digraph_path(pool *p, const digraph *g, uint32_t from, path_search search, arc_vec *path) {
    typedef struct {
        arc last;
        size_t earlier, length;
    } arrival;
    pool *scratch = pool_new(p);
    VEC(arrival) queue = {0};
    bool *seen = NEW_ARRAY(scratch, bool, search.nodes), found = false;
    vec_push(scratch, &queue, (arrival){.last.target = from});
    for (size_t i = 0; i < queue.count && !found; i++) {
        uint32_t node = queue.at[i].last.target;
        for (size_t a = digraph_first_arc(g, node); a < digraph_first_arc(g, node + 1) && !found; a++) {
            arc next = g->arcs.at[a];
            bool shunned = next.marks & search.shunned;
            if (search.component && (shunned || search.component[next.target] != search.component[from])) continue;
            found = search.wanted ? next.marks & search.wanted : !shunned && next.target == search.home;
            if (!found && (shunned || seen[next.target])) continue;
            vec_push(scratch, &queue, (arrival){next, i, queue.at[i].length + 1});
            seen[next.target] = true;
        }
    }
    if (found) {
        size_t before = path->count;
        path->count += vec_last(&queue).length;
        vec_reserve(p, path, path->count);
        for (size_t i = queue.count - 1; i; i = queue.at[i].earlier)
            path->at[before + queue.at[i].length - 1] = queue.at[i].last;
    }
    pool_free(scratch);
    return found;
}

void digraph_cycle(pool *p, const digraph *g, path_search search, arc_vec *path) {
    for (uint32_t at = search.home; search.wanted || at != search.home; at = vec_last(path).target) {
        size_t first = path->count;
        digraph_path(p, g, at, search, path);
        for (size_t i = first; i < path->count; i++) search.wanted &= ~path->at[i].marks;
    }
}

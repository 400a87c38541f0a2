/* Builds the graph of one step under all faults, and tells its data from its alarms and from the count of faults. */
#include "checker/search/step_map.h"

#include <string.h>

#include "checker/search/regions.h"

#define MANY_REGIONS UINT32_MAX

static void mark_node(const step_map *m, node_id id, bool *marks) {
    const unroller *r = &m->system.run;
    marks[r->values[id] / 2] |= is_and(aig_vertex(r->prover->aig, r->values[id]));
    if (r->second_rail) marks[r->second_rail[id] / 2] |= is_and(aig_vertex(r->prover->aig, r->second_rail[id]));
}

static bool *cone_of(pool *p, const aig *g, const literal *roots, size_t count) {
    bool *inside = NEW_ARRAY(p, bool, aig_size(g));
    u32_vec stack = {0};
    u32_append(p, &stack, roots, count);
    while (stack.count) {
        literal x = vec_pop(&stack);
        const vertex *v = aig_vertex(g, x);
        if (!inside[x / 2] && is_and(v)) u32_append(p, &stack, (literal[]){v->left, v->right}, 2);
        inside[x / 2] = true;
    }
    pool_release(stack.at);
    return inside;
}

static void map_tally(pool *p, pool *scratch, step_map *m) {
    const aig *g = m->system.run.prover->aig;
    size_t sites = m->system.sites.count;
    const bool *is_counting = cone_of(scratch, g, &m->step.legal, 1);
    const bool *is_any_hit = cone_of(scratch, g, m->step.region_hits, sites);
    uint32_t *regions = NEW_ARRAY(scratch, uint32_t, aig_size(g));
    memset(regions, UINT8_MAX, aig_size(g) * sizeof *regions);
    for (size_t i = 0; i < sites; i++) regions[m->step.hits[i] / 2] = m->system.regions[i];
    for (uint32_t id = 1; id < aig_size(g); id++) {
        const vertex *v = &g->vertices.at[id];
        if (!is_and(v) || !is_counting[id]) continue;
        if (regions[v->left / 2] == regions[v->right / 2]) regions[id] = regions[v->left / 2];
        m->roles[id] = regions[id] == MANY_REGIONS ? VERTEX_TALLY : is_any_hit[id] ? VERTEX_HITS : VERTEX_COUNTS;
        if (m->roles[id] != VERTEX_COUNTS) vec_push(p, &m->tally, id);
    }
}

static void map_circuit(pool *scratch, step_map *m, const survey *v) {
    const netlist *n = m->system.run.net;
    const aig *g = m->system.run.prover->aig;
    bool *compares = NEW_ARRAY(scratch, bool, aig_size(g)), *drives = NEW_ARRAY(scratch, bool, aig_size(g));
    for (node_id id = 0; id < netlist_size(n); id++)
        if (is_comparison(v, id)) mark_node(m, id, compares);
    for (size_t i = 0; i < n->cells.count; i++)
        if (is_gate(&n->nodes.at[v->drivers[i]])) mark_node(m, v->drivers[i], drives);
    for (uint32_t id = 1; id < aig_size(g); id++) {
        const vertex *x = &g->vertices.at[id];
        if (!is_and(x) || m->roles[id] != VERTEX_DATA) continue;
        bool is_late = compares[x->left / 2] || compares[x->right / 2] || !is_data(m, x->left) || !is_data(m, x->right);
        m->roles[id] = is_late ? VERTEX_ALARM : drives[id] ? VERTEX_CUT : VERTEX_DATA;
    }
}

step_map *step_map_new(pool *p, const survey *v, prover *pr) {
    step_map *m = NEW(p, step_map);
    transition_system *s = &m->system;
    *s = transition_new(p, v->problem, pr);
    s->tallies = true;
    s->regions = regions_of_sites(p, v, &s->sites);
    m->step = transition_step(s, transition_any_state(s));

    m->is_guard = NEW_ARRAY(p, bool, aig_size(pr->aig));
    vec_each (timer, &v->timers) m->is_guard[*timer + 1] = true;
    vec_each (excuse, &v->excuses) m->is_guard[*excuse / 2 + 1] = true;
    for (size_t i = v->problem->net->cells.count; i < s->state_size; i++) m->is_guard[i + 1] = true;

    m->usual = NEW_ARRAY(p, bool, aig_size(pr->aig));
    memcpy(m->usual + 1, v->state, v->problem->net->cells.count);
    for (size_t i = s->faults_left; i < s->ticks_due; i++) m->usual[i + 1] = true;
    aig_evaluate(pr->aig, m->usual);

    pool *scratch = pool_new(p);
    m->roles = NEW_ARRAY(p, uint8_t, aig_size(pr->aig));
    map_tally(p, scratch, m);
    map_circuit(scratch, m, v);
    pool_free(scratch);
    return m;
}

void add_regions_behind(pool *p, const step_map *m, u32_vec *clause) {
    const transition_system *s = &m->system;
    bool *inside = cone_of(p, s->run.prover->aig, clause->at, clause->count);
    bool *is_added = NEW_ARRAY(p, bool, s->sites.count);
    for (size_t i = 0; i < s->sites.count; i++) {
        if (!inside[m->step.hits[i] / 2] || is_added[s->regions[i]]) continue;
        is_added[s->regions[i]] = true;
        vec_push(p, clause, m->step.region_hits[s->regions[i]]);
    }
    pool_release(inside);
    pool_release(is_added);
}

/* Finds gates to drive the source's don't-cares. The hardened circuit's logic is copied beside the source, reading the
 * source's cells, which gives a target for each next state and output. A don't-care's candidates are the targets that
 * it reaches, the other inputs of the multiplexers around it, and the constants; simulation picks the one that leaves
 * the fewest targets missed. Nothing here is trusted. */
#include "checker/witness/dont_cares.h"

#include <string.h>

#include "faultsem/simulator.h"
#include "netlist/cones.h"

enum { MOST_TARGETS = 4, MOST_NEIGHBOURS = 48, MOST_WALKED = 4096, MULTIPLEXERS_ABOVE = 2, PASSES = 4, STATES = 4 };
#define MOST_EVALUATIONS UINT64_C(1000000000)

typedef struct {
    node_id sink;    /* of the source */
    uint32_t target; /* a literal of `both` */
} goal;

typedef struct {
    pool *pool;
    const contract *contract;
    netlist *both; /* the source, with every don't-care 0, and then the copy */
    u32_vec
        ticks; /* the source's inputs that are; all are taken as 1, since no don't-care counts in a cell that holds */
    VEC(goal) goals;
    uint32_t *goal_at;   /* by node of the source: one more than the number of a goal there */
    const goal *nearest; /* to the don't-care that is being chosen */
    fanout fanout;
    simulator *references[STATES], *trials[STATES]; /* of `both`, and of the source, in the same states */
    uint32_t *choices;                              /* by don't-care: a literal of `both` */
    strike_vec strikes;
    uint32_t *visited, visit; /* by literal of the source */
    uint64_t evaluations;
} resolver;

static node_id node_of_literal(netlist *n, uint32_t x) { return x & 1 ? netlist_not(n, x / 2) : x / 2; }

static void add_goal(resolver *r, node_id sink, uint32_t target) {
    vec_push(r->pool, &r->goals, (goal){sink, target});
    r->goal_at[sink] = (uint32_t)r->goals.count;
}

static void copy_hardened_logic(resolver *r, const cell_matching *cells) {
    const contract *c = r->contract;
    const netlist *hardened = c->hardened;
    node_id *copy = NEW_ARRAY(r->pool, node_id, hardened->nodes.count);
    const uint32_t *feed = c->feeds.at;
    size_t ticks_passed = 0;
    for (node_id id = 0; id < netlist_size(hardened); id++) {
        const node *v = &hardened->nodes.at[id];
        if (v->kind == NODE_INPUT) {
            copy[id] = *feed < FEED_HIGH ? c->source->inputs.at[*feed] : *feed == FEED_HIGH;
            if (ticks_passed < c->ticks.count && c->ticks.at[ticks_passed] == id) {
                if (*feed < FEED_HIGH) vec_push(r->pool, &r->ticks, *feed);
                copy[id] = CONSTANT_1;
                ticks_passed++;
            }
            feed++;
        } else if (v->kind == NODE_CELL) {
            copy[id] = node_of_literal(r->both, cells->of_hardened[id]);
        } else {
            copy[id] = !is_gate(v)           ? id
                       : v->kind == NODE_BUF ? copy[v->a]
                                             : netlist_add(r->both, (node){copy[v->a], copy[v->b], .kind = v->kind});
        }
    }
    for (size_t i = 0; i < c->source->cells.count; i++) {
        uint32_t x = cells->of_source[i].literals[0];
        bool is_cell = x / 2 > CONSTANT_1;
        add_goal(r, c->source->nodes.at[c->source->cells.at[i]].a,
                 is_cell ? 2 * copy[hardened->nodes.at[x / 2].a] + (x & 1) : x);
    }
    for (size_t i = 0; i < c->delivers.count && c->scheme != SCHEME_DTR; i++) /* whose outputs come later */
        add_goal(r, c->source->outputs.at[i].node, 2 * copy[hardened->outputs.at[c->delivers.at[i].ports[0]].node]);
}

static void draw_states(resolver *r) {
    const netlist *source = r->contract->source;
    rng random = {0};
    for (unsigned i = 0; i < STATES; i++) {
        simulator *reference = r->references[i] = simulator_new(r->pool, r->both),
                  *trial = r->trials[i] = simulator_new(r->pool, source);
        for (size_t j = 0; j < source->cells.count; j++) trial->state[j] = reference->state[j] = lanes_biased(&random);
        for (size_t j = 0; j < source->inputs.count; j++)
            trial->inputs[j] = reference->inputs[j] = lanes_biased(&random);
        vec_each (reset, &r->contract->start.resets)
            if (i) trial->inputs[reset->input] = reference->inputs[reset->input] = lanes_all(!reset->level);
        vec_each (tick, &r->ticks) trial->inputs[*tick] = reference->inputs[*tick] = lanes_all(true);
        simulator_evaluate(reference, NULL, 0);
    }
}

static lanes literal_lanes(const simulator *s, uint32_t x) { return lanes_xor(s->low[x / 2], lanes_all(x & 1)); }

/* In how many lanes the goals are missed under the present choices. The nearest goal counts for more than all others:
 * behind an adder, the upper bits stay wrong until the lower don't-cares are right. */
static size_t misses(resolver *r) {
    const u32_vec *dont_cares = &r->contract->start.dont_cares;
    size_t count = 0;
    pool_poll(r->pool);
    for (unsigned i = 0; i < STATES; i++) {
        r->strikes.count = 0;
        for (size_t j = 0; j < dont_cares->count; j++)
            if (r->choices[j])
                vec_push(r->pool, &r->strikes,
                         (lane_strike){dont_cares->at[j], SABOTAGE_FORCE, lanes_all(true),
                                       literal_lanes(r->references[i], r->choices[j])});
        simulator_evaluate(r->trials[i], r->strikes.at, r->strikes.count);
        vec_each (g, &r->goals) {
            lanes missed = lanes_xor(r->trials[i]->low[g->sink], literal_lanes(r->references[i], g->target));
            size_t weight = g == r->nearest ? STATES * LANES : 1;
            for (int w = 0; w < LANE_WORDS; w++) count += weight * (size_t)__builtin_popcountll(missed.word[w]);
        }
    }
    r->evaluations += STATES * r->contract->source->nodes.count;
    return count;
}

/* Each target with the sign that the path to it has. */
static void add_targets(resolver *r, node_id dont_care, u32_vec *candidates) {
    const node *nodes = r->contract->source->nodes.at;
    u32_vec queue = {0};
    vec_push(r->pool, &queue, 2 * dont_care);
    r->visit++;
    r->nearest = NULL;
    for (size_t done = 0; done < queue.count && done < MOST_WALKED && candidates->count < MOST_TARGETS; done++) {
        uint32_t x = queue.at[done];
        const goal *reached = r->goal_at[x / 2] ? &r->goals.at[r->goal_at[x / 2] - 1] : NULL;
        if (reached) vec_push(r->pool, candidates, reached->target ^ (x & 1));
        if (!r->nearest) r->nearest = reached;
        for (uint32_t i = r->fanout.first[x / 2]; i < r->fanout.first[x / 2 + 1]; i++) {
            node_id reader = r->fanout.readers[i];
            uint32_t next = 2 * reader + ((x & 1) ^ (nodes[reader].kind == NODE_NOT));
            if (is_gate(&nodes[reader]) && r->visited[next] != r->visit) vec_push(r->pool, &queue, next);
            r->visited[next] = r->visit;
        }
    }
    pool_release(queue.at);
}

/* The named signals nearest below a gate, but for those that this visit has met. */
static void add_signals_below(resolver *r, node_id gate, u32_vec *candidates) {
    const node *nodes = r->contract->source->nodes.at;
    u32_vec queue = {0};
    vec_push(r->pool, &queue, gate);
    r->visited[2 * gate] = r->visit;
    for (size_t done = 0, most = candidates->count + MOST_NEIGHBOURS; done < queue.count && candidates->count < most;
         done++) {
        const node *v = &nodes[queue.at[done]];
        if (done && v->name && v->kind != NODE_BUF) vec_push(r->pool, candidates, 2 * queue.at[done]);
        for (unsigned pin = 0; pin < node_arity(v) && is_gate(v); pin++) {
            node_id operand = node_operand(v, pin);
            if (r->visited[2 * operand] != r->visit) vec_push(r->pool, &queue, operand);
            r->visited[2 * operand] = r->visit;
        }
    }
    pool_release(queue.at);
}

/* The other inputs of the first few gates that the don't-care passes. */
static void add_neighbours(resolver *r, node_id id, u32_vec *candidates) {
    const node *nodes = r->contract->source->nodes.at;
    r->visited[2 * id] = ++r->visit;
    for (unsigned passed = 0; passed < MULTIPLEXERS_ABOVE && r->fanout.first[id] < r->fanout.first[id + 1];) {
        id = r->fanout.readers[r->fanout.first[id + 1] - 1];
        if (!is_gate(&nodes[id])) return;
        if (nodes[id].site) add_signals_below(r, id, candidates);
        passed += nodes[id].site;
    }
}

/* A target is taken unless it does worse, since it is right in states that the simulation has not met too. */
static size_t choose(resolver *r, size_t number, bool first_pass) {
    u32_vec candidates = {0};
    add_targets(r, r->contract->start.dont_cares.at[number], &candidates);
    size_t least = misses(r);
    bool prefers_first = first_pass && candidates.count;
    u32_append(r->pool, &candidates, (uint32_t[]){0, 1}, 2);
    add_neighbours(r, r->contract->start.dont_cares.at[number], &candidates);
    for (size_t i = 0; i < candidates.count && (least || (prefers_first && !i)); i++) {
        uint32_t before = r->choices[number];
        if (r->evaluations > MOST_EVALUATIONS && i) break;
        r->choices[number] = candidates.at[i];
        size_t missed = misses(r);
        if (missed < least || (missed == least && prefers_first && !i))
            least = missed;
        else
            r->choices[number] = before;
    }
    pool_release(candidates.at);
    return least;
}

/* The gates of the choices come right after the source's last cell or input, and so before the don't-cares. */
static void write_resolved(pool *p, const resolver *r, node_id first_gate, source_run *run) {
    const netlist *source = r->contract->source, *both = r->both;
    const u32_vec *dont_cares = &r->contract->start.dont_cares;
    bool *needed = NEW_ARRAY(r->pool, bool, both->nodes.count);
    for (size_t i = 0; i < dont_cares->count; i++) needed[r->choices[i] / 2] = true;
    for (node_id id = netlist_size(both); id-- > first_gate;)
        if (needed[id]) needed[both->nodes.at[id].a] = needed[both->nodes.at[id].b] = true;

    netlist *n = netlist_like(p, source);
    node_id *copy = NEW_ARRAY(r->pool, node_id, both->nodes.count);
    for (node_id id = 0; id < netlist_size(both); id++) {
        const node *v = &both->nodes.at[id];
        if (id < first_gate) vec_push(p, &run->image, copy[id] = id);
        if (id > CONSTANT_1 && id < first_gate) netlist_add(n, *v);
        if (id >= first_gate && needed[id]) copy[id] = netlist_add(n, (node){copy[v->a], copy[v->b], .kind = v->kind});
    }
    size_t passed = 0;
    while (passed < dont_cares->count && dont_cares->at[passed] < first_gate) passed++;
    for (node_id id = first_gate; id < netlist_size(source); id++) {
        node v = source->nodes.at[id];
        v.a = run->image.at[v.a];
        v.b = run->image.at[v.b];
        if (passed < dont_cares->count && dont_cares->at[passed] == id) {
            uint32_t x = r->choices[passed++];
            v = (node){.kind = x & 1 ? NODE_NOT : NODE_BUF, .a = copy[x / 2]};
        }
        vec_push(p, &run->image, netlist_add(n, v));
    }
    vec_each (cell, &source->cells) netlist_latch(n, *cell, run->image.at[source->nodes.at[*cell].a]);
    vec_each (output, &source->outputs) netlist_output(n, output->name, run->image.at[output->node]);
    run->resolved = n;
}

void dont_cares_resolve(pool *p, contract *c, const cell_matching *cells) {
    const netlist *source = c->source;
    const u32_vec *dont_cares = &c->start.dont_cares;
    pool *scratch = pool_new(p);
    resolver r = {scratch,
                  c,
                  netlist_copy(scratch, source),
                  .goal_at = NEW_ARRAY(scratch, uint32_t, source->nodes.count),
                  .fanout = netlist_fanout(scratch, source),
                  .choices = NEW_ARRAY(scratch, uint32_t, dont_cares->count),
                  .visited = NEW_ARRAY(scratch, uint32_t, 2 * source->nodes.count)};
    copy_hardened_logic(&r, cells);
    draw_states(&r);
    node_id first_gate = netlist_size(source);
    while (is_gate(&source->nodes.at[first_gate - 1])) first_gate--;
    size_t least = 1;
    for (unsigned pass = 0; pass < PASSES && least; pass++)
        for (size_t i = 0; i < dont_cares->count && r.evaluations < 2 * MOST_EVALUATIONS; i++)
            if (dont_cares->at[i] >= first_gate) least = choose(&r, i, pass == 0);
    bool all_zero = true;
    for (size_t i = 0; i < dont_cares->count; i++) all_zero &= !r.choices[i];
    if (!all_zero) write_resolved(p, &r, first_gate, &c->witness);
    pool_free(scratch);
}

/* Event-driven partition refinement. A step run splits one more stage off a pipeline, so a long one would take as many
 * runs of the whole circuit as it has stages. Here one period stays unrolled. When a class splits, the cells that
 * leave it get a new variable, and only the gates whose operands have changed are hashed again. */
#include "checker/symbolic/refinement.h"

#include "netlist/cones.h"

enum { CONSTANT_CLASS = 0, VERTICES_PER_NODE = 8 };

typedef struct {
    literal variable, next; /* of the cells that are not inverted, as the period begins and after it */
    uint32_t size, leaving;
    literal commonest; /* among the next literals of those that are leaving, by a majority vote */
    uint32_t lead;
} cell_class;

typedef struct {
    pool *pool;
    const classes *classes;
    const and_form *forms;
    uint32_t nodes, period;
    aig *aig;
    fanout fanout;
    const bool *is_latched; /* by node: some cell depends on it */
    /* By event, which is cycle * nodes + node. */
    literal *values;
    bool *is_pending;
    u32_vec pending; /* a heap, the earliest first */
    VEC(cell_class) parts;
    uint32_t *part_of; /* by position among the cells */
    u32_vec touched;   /* the positions of the cells whose next literal has changed */
    hash_map new_parts;
} refiner;

static void add_event(refiner *r, uint32_t event) {
    if (r->is_pending[event]) return;
    r->is_pending[event] = true;
    vec_push(r->pool, &r->pending, event);
    uint32_t *heap = r->pending.at;
    size_t hole = r->pending.count - 1;
    for (; hole && heap[(hole - 1) / 2] > event; hole = (hole - 1) / 2) heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = event;
}

static uint32_t take_event(refiner *r) {
    uint32_t *heap = r->pending.at, first = heap[0], last = vec_pop(&r->pending);
    size_t hole = 0;
    for (size_t child; (child = 2 * hole + 1) < r->pending.count; hole = child) {
        child += child + 1 < r->pending.count && heap[child + 1] < heap[child];
        if (heap[child] >= last) break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    r->is_pending[first] = false;
    return first;
}

static bool is_inverted(const refiner *r, uint32_t position) { return r->classes->leaders[position] & 1; }

static literal evaluate(refiner *r, uint32_t cycle, node_id id) {
    const node *v = &r->classes->net->nodes.at[id];
    const literal *now = r->values + (size_t)cycle * r->nodes;
    if (v->kind == NODE_CELL) {
        uint32_t position = r->classes->position[id];
        return cycle ? (now - r->nodes)[v->a] : r->parts.at[r->part_of[position]].variable ^ is_inverted(r, position);
    }
    if (!is_gate(v)) return v->kind == NODE_INPUT ? aig_fresh(r->aig, false) : v->start;
    const and_form *f = &r->forms[id];
    return aig_and(r->aig, now[f->a] ^ f->invert_in, now[f->b] ^ f->invert_in) ^ f->invert_out;
}

static void propagate(refiner *r) {
    while (r->pending.count) {
        uint32_t event = take_event(r), cycle = event / r->nodes, id = event % r->nodes;
        literal value = evaluate(r, cycle, id);
        if (value == r->values[event]) continue;
        r->values[event] = value;
        for (uint32_t i = r->fanout.first[id]; i < r->fanout.first[id + 1]; i++) {
            node_id reader = r->fanout.readers[i];
            uint32_t when = cycle + (r->classes->net->nodes.at[reader].kind == NODE_CELL);
            if (when == r->period)
                vec_push(r->pool, &r->touched, r->classes->position[reader]);
            else if (r->is_latched[reader])
                add_event(r, when * r->nodes + reader);
        }
    }
}

static literal next_of(const refiner *r, uint32_t position) {
    node_id driver = r->classes->net->nodes.at[r->classes->members->at[position]].a;
    return r->values[(size_t)(r->period - 1) * r->nodes + driver] ^ is_inverted(r, position);
}

static uint32_t add_part(refiner *r, literal next) {
    literal variable = r->parts.count == CONSTANT_CLASS ? LITERAL_0 : aig_fresh(r->aig, false);
    vec_push(r->pool, &r->parts, (cell_class){variable, .next = next});
    return (uint32_t)r->parts.count - 1;
}

/* If all cells of a class have a new next literal, most of them keep the variable, which spares their readers. */
static void follow_majorities(refiner *r) {
    vec_each (position, &r->touched) {
        cell_class *part = &r->parts.at[r->part_of[*position]];
        literal next = next_of(r, *position);
        if (!part->leaving++ || !part->lead) part->commonest = next, part->lead = 0;
        part->lead = next == part->commonest ? part->lead + 1 : part->lead - 1;
    }
    vec_each (position, &r->touched) {
        cell_class *part = &r->parts.at[r->part_of[*position]];
        if (part->leaving == part->size && part->variable != LITERAL_0) part->next = part->commonest;
        part->leaving = 0;
    }
}

static void split(refiner *r) {
    uint32_t first_new = (uint32_t)r->parts.count;
    follow_majorities(r);
    vec_each (position, &r->touched) {
        uint32_t old = r->part_of[*position];
        literal next = next_of(r, *position);
        if (next == r->parts.at[old].next) continue;
        uint32_t *part = map_at(&r->new_parts, (uint64_t)old << 32 | next, CONSTANT_CLASS);
        if (*part < first_new) *part = add_part(r, next);
        r->parts.at[old].size--;
        r->parts.at[*part].size++;
        r->part_of[*position] = *part;
        add_event(r, r->classes->members->at[*position]);
    }
    r->touched.count = 0;
}

static void enter(refiner *r) {
    const classes *c = r->classes;
    add_part(r, LITERAL_0);
    for (uint32_t i = 0; i < c->members->count; i++) {
        node_id leader = c->leaders[i] / 2;
        r->part_of[i] = leads_class(c, i) ? add_part(r, NO_LITERAL)
                        : leader          ? r->part_of[c->position[leader]]
                                          : CONSTANT_CLASS;
        r->parts.at[r->part_of[i]].size++;
        vec_push(r->pool, &r->touched, i);
    }
    for (uint32_t event = 0; event < r->period * r->nodes; event++)
        if (r->is_latched[event % r->nodes]) r->values[event] = evaluate(r, event / r->nodes, event % r->nodes);
}

/* The first cell of a class leads it. */
static void write_leaders(const refiner *r, classes *c) {
    uint32_t *leader = NEW_ARRAY(r->pool, uint32_t, r->parts.count);
    for (uint32_t i = 0; i < c->members->count; i++) {
        uint32_t part = r->part_of[i], inverted = is_inverted(r, i);
        if (part != CONSTANT_CLASS && !leader[part]) leader[part] = 2 * c->members->at[i] + inverted;
        c->leaders[i] = leader[part] ^ inverted;
    }
}

void classes_refine_incrementally(pool *p, classes *c, const and_form *forms, uint32_t period) {
    const netlist *n = c->net;
    size_t events = (size_t)period * n->nodes.count;
    if (events >= UINT32_MAX) return;
    pool *scratch = pool_new(p);
    refiner r = {scratch,
                 c,
                 forms,
                 netlist_size(n),
                 period,
                 aig_new(scratch),
                 netlist_fanout(scratch, n),
                 netlist_cone(scratch, n, n->cells.at, n->cells.count),
                 NEW_ARRAY(scratch, literal, events),
                 NEW_ARRAY(scratch, bool, events),
                 .part_of = NEW_ARRAY(scratch, uint32_t, n->cells.count),
                 .new_parts.pool = scratch};
    for (enter(&r); r.touched.count && aig_size(r.aig) < VERTICES_PER_NODE * events; propagate(&r)) {
        pool_poll(p);
        split(&r);
    }
    write_leaders(&r, c);
    pool_free(scratch);
}

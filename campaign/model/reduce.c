/* Fault-list reduction without any run. A fault outside the cone of what is observed, or shut out by a constant,
 * cannot act. A fault on a wire with one reader is moved downstream while that changes no run, and faults that
 * arrive at the same place are equivalent. */
#include "campaign/model/reduce.h"

#include "base/hash.h"

enum { VARIES = LEVEL_GLITCH, MOST_PASSES = 64, LONGEST_CHAIN = 256, OBSERVED = UINT32_MAX };

/* Under one notion of which nodes are constant, the nodes that can influence each kind of signal. */
typedef struct {
    level *driven; /* the value that each node computes */
    level *seen;   /* and that its readers may count on */
    bool *ports, *excuses, *reports, *cells, *mechanism_inputs, *mechanism_outputs;
} influence;

static level evaluate(const node *v, const level *seen) {
    return is_gate(v) ? level_of_gate(v, seen) : v->kind == NODE_CONSTANT ? v->start : VARIES;
}

/* Constants that no fault anywhere can change: no site passes one on. */
static void find_firm_constants(const netlist *n, influence *in) {
    for (node_id id = 0; id < netlist_size(n); id++) {
        in->driven[id] = evaluate(&n->nodes.at[id], in->seen);
        in->seen[id] = n->nodes.at[id].site ? VARIES : in->driven[id];
    }
}

/* Constants of fault-free runs, with the cells that never leave their start values. */
static void find_usual_constants(const netlist *n, influence *in) {
    level *value = in->driven = in->seen;
    vec_each (cell, &n->cells) value[*cell] = n->nodes.at[*cell].unknown ? VARIES : n->nodes.at[*cell].start;
    for (unsigned pass = 0, changed = 1; changed; pass++) {
        for (node_id id = 0; id < netlist_size(n); id++)
            if (n->nodes.at[id].kind != NODE_CELL) value[id] = evaluate(&n->nodes.at[id], value);
        changed = 0;
        vec_each (cell, &n->cells) {
            if (value[*cell] == VARIES || (value[*cell] == value[n->nodes.at[*cell].a] && pass < MOST_PASSES)) continue;
            value[*cell] = VARIES;
            changed++;
        }
    }
}

static bool *watched_cone(pool *p, const netlist *n, const level *seen, const watch_vec *watches) {
    u32_vec roots = {0};
    vec_each (w, watches) u32_append(p, &roots, w->nodes, w->count);
    return netlist_open_cone(p, n, seen, roots.at, roots.count);
}

static influence find_influence(pool *p, const testbench *s, void (*find_constants)(const netlist *, influence *)) {
    const netlist *n = s->running;
    influence in = {.driven = NEW_ARRAY(p, level, n->nodes.count), .seen = NEW_ARRAY(p, level, n->nodes.count)};
    find_constants(n, &in);
    u32_vec latched = {0};
    vec_each (cell, &n->cells)
        if (testbench_holds(s, *cell)) vec_push(p, &latched, n->nodes.at[*cell].a);
    in.ports = netlist_open_cone(p, n, in.seen, s->ports.at, s->ports.count);
    in.excuses = netlist_open_cone(p, n, in.seen, (node_id[]){s->alarm, s->safe}, 2);
    in.reports = netlist_open_cone(p, n, in.seen, (node_id[]){s->alarm, s->notice}, 2);
    in.cells = netlist_open_cone(p, n, in.seen, latched.at, latched.count);
    in.mechanism_inputs = watched_cone(p, n, in.seen, &s->mechanism_inputs);
    in.mechanism_outputs = watched_cone(p, n, in.seen, &s->mechanism_outputs);
    return in;
}

static bool all_sites_vary(const fault *f, const level *seen) {
    for (uint32_t i = 0; i < f->cell_count; i++)
        if (seen[f->cells[i]] != VARIES) return false;
    return seen[f->site] == VARIES && seen[f->other] == VARIES;
}

static bool forces_its_own_value(const fault *f, const influence *in) {
    return kind_in(f->kind, STUCK_KINDS) && in->driven[f->site] == (f->kind == FAULT_STUCK1);
}

static bool is_observed(const fault *f, const influence *in) {
    return fault_touches(f, in->ports) || fault_touches(f, in->excuses) || fault_touches(f, in->reports);
}

static question_set out_of_reach(const fault *f, const influence *in) {
    return (fault_touches(f, in->ports) ? 0U : ASK_LOSS) | (fault_touches(f, in->reports) ? 0U : ASK_REPORT) |
           (fault_touches(f, in->cells) ? 0U : ASK_LINGER | ASK_LATCHED) |
           (fault_touches(f, in->mechanism_inputs) ? 0U : ASK_INPUTS) |
           (fault_touches(f, in->mechanism_outputs) ? 0U : ASK_OUTPUTS);
}

/* Whether the later end of a bridge depends on the earlier, which it strikes, within one cycle. `visit` is new in
 * `visited`. */
static bool closes_loop(pool *p, const netlist *n, const fault *f, uint32_t *visited, uint32_t visit) {
    if (f->site >= f->other && !strikes_both(f)) return false;
    node_id source = f->site < f->other ? f->site : f->other, reader = f->site < f->other ? f->other : f->site;
    u32_vec todo = {0};
    bool found = false;
    vec_push(p, &todo, reader);
    while (todo.count && !found) {
        node_id id = vec_pop(&todo);
        found = id == source;
        if (id <= source || visited[id] == visit || !is_gate(&n->nodes.at[id])) continue;
        visited[id] = visit;
        u32_append(p, &todo, (node_id[]){n->nodes.at[id].a, n->nodes.at[id].b}, 2);
    }
    pool_release(todo.at);
    return found;
}

/* For each node, the one node that reads it; 0 if none does, and OBSERVED if several do or it is looked at. */
static node_id *find_sole_readers(pool *p, const testbench *s) {
    const netlist *n = s->running;
    node_id *reader = NEW_ARRAY(p, node_id, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (has_operand(v)) reader[v->a] = reader[v->a] || !is_gate(v) ? OBSERVED : id;
        if (is_binary(v) && v->b != v->a) reader[v->b] = reader[v->b] ? OBSERVED : id;
    }
    reader[s->loss] = reader[s->alarm] = reader[s->notice] = reader[s->safe] = OBSERVED;
    vec_each (id, &s->ports) reader[*id] = OBSERVED;
    const watch_vec *sides[] = {&s->mechanism_inputs, &s->mechanism_outputs};
    for (size_t side = 0; side < COUNT_OF(sides); side++)
        vec_each (w, sides[side])
            for (uint32_t j = 0; j < w->count; j++) reader[w->nodes[j]] = OBSERVED;
    return reader;
}

node_id *regions_without_fanout(pool *p, const testbench *s) {
    node_id *region = find_sole_readers(p, s);
    for (node_id id = netlist_size(s->running); id-- > 0;)
        region[id] = region[id] && region[id] != OBSERVED ? region[region[id]] : id;
    return region;
}

/* Moves the fault downstream for as long as that changes no run, and returns where and what it is then. */
static uint64_t normal_form(const netlist *n, const node_id *reader, const level *firm, fault f, bool *inverted) {
    if (f.kind == FAULT_SEU) f.kind = FAULT_FLIP;
    for (unsigned step = 0; step < LONGEST_CHAIN && reader[f.site] && reader[f.site] != OBSERVED; step++) {
        const node *v = &n->nodes.at[reader[f.site]];
        level decides = v->kind == NODE_OR, other_pin = firm[v->a == f.site ? v->b : v->a];
        bool passes = v->a == v->b || other_pin == level_not(decides);
        if (!passes && f.kind != (decides ? FAULT_STUCK1 : FAULT_STUCK0)) break;
        if (v->kind == NODE_NOT) {
            *inverted = !*inverted;
            if (kind_in(f.kind, STUCK_KINDS)) f.kind = f.kind == FAULT_STUCK0 ? FAULT_STUCK1 : FAULT_STUCK0;
        }
        f.site = reader[f.site];
    }
    return (uint64_t)f.site * FAULT_KINDS + f.kind;
}

static void collapse(pool *p, const testbench *s, const fault_vec *faults, const level *firm, structural_facts *facts) {
    const node_id *reader = find_sole_readers(p, s);
    hash_map leaders = {.pool = p}, deputies = {.pool = p};
    bool *inverted = NEW_ARRAY(p, bool, faults->count);
    for (uint32_t i = 0; i < faults->count; i++) {
        if (facts[i].reduction || faults->at[i].site != faults->at[i].other) continue;
        uint32_t leader = *map_at(&leaders, normal_form(s->running, reader, firm, faults->at[i], &inverted[i]), i);
        node_id site = faults->at[i].site;
        bool shows_itself = testbench_can_report(s) && s->running->nodes.at[site].kind == NODE_CELL;
        uint32_t deputy = *map_at(&deputies, (uint64_t)leader << 32 | (shows_itself ? site : 0), i);
        if (leader != i)
            facts[i] =
                (structural_facts){REDUCED_EQUIVALENT, leader, deputy, .inverted = inverted[i] != inverted[leader]};
    }
}

structural_facts *reduce_population(pool *p, const testbench *s, const fault_vec *faults, bool fault_free_proved,
                                    finding *findings) {
    structural_facts *facts = NEW_ARRAY(p, structural_facts, faults->count);
    pool *scratch = pool_new(p);
    influence firm = find_influence(scratch, s, find_firm_constants);
    influence usual = find_influence(scratch, s, find_usual_constants);
    const bool *plain_cone = netlist_cone(scratch, s->running, (node_id[]){s->loss, s->alarm, s->notice, s->safe}, 4);
    uint32_t *visited = NEW_ARRAY(scratch, uint32_t, s->running->nodes.count);
    for (uint32_t i = 0; i < faults->count; i++) {
        const fault *f = &faults->at[i];
        structural_facts *st = &facts[i];
        /* A fault at a node that varies leaves every constant of the fault-free runs as it is. */
        const influence *in = all_sites_vary(f, usual.seen) ? &usual : &firm;
        bool idle = forces_its_own_value(f, &usual);
        question_set refuted = idle ? ASK_ALL | ASK_REPORT : out_of_reach(f, in);
        st->leader = st->deputy = i;
        st->safe = forces_its_own_value(f, &firm) || !is_observed(f, &firm);
        st->loops = kind_in(f->kind, BRIDGE_KINDS) && closes_loop(scratch, s->running, f, visited, i + 1);
        if (st->safe || idle || !is_observed(f, in))
            st->reduction = fault_touches(f, plain_cone) ? REDUCED_INACTIVE : REDUCED_OUTSIDE;
        finding_refute(s, &findings[i], fault_free_proved ? refuted : refuted & ~(question_set)(ASK_LOSS | ASK_LATCHED),
                       BY_STRUCTURE);
    }
    collapse(scratch, s, faults, firm.seen, facts);
    pool_free(scratch);
    return facts;
}

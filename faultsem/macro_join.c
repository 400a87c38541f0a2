/* Says in gates what a macro that is cut out may do. Trusted.
 *
 * The copies of a source's macro owe its inputs: two of three copies, or else all of them. Its outputs are inputs of
 * the source, and each copy gives the same, until it is spoiled. From then on it gives anything. One cell, a site, says
 * that it is: a fault has struck it, or an input has differed from that of the other two. As long as the inputs are
 * delivered, those two have the source's, so a copy that is not spoiled has had the very inputs of the source's macro.
 *
 * A single macro that gives a clock or a reset belongs to the clock's tree, with the gates that feed only it. It is
 * never spoiled, and they are no sites. */
#include "faultsem/macro_join.h"

#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "faultsem/macro_match.h"
#include "netlist/clocks.h"

typedef struct {
    const macro *record;
    u32_vec pins;    /* the old nodes at its inputs */
    node_id state;   /* the cell */
    node_id spoiled; /* in this very cycle */
} copy;

typedef struct {
    const netlist *owner;  /* of the original */
    const macro *original; /* NULL for a macro of the hardened circuit that the source lacks */
    VEC(copy) copies;
    bool *is_late; /* for each input: it spoils a copy from the next cycle on */
    bool feeds_itself, is_clock_source;
} group;

/* What stands for an input of the old netlist that is a macro's output. */
typedef struct {
    uint32_t group, copy;
    node_id shared, any;
} macro_output;

/* A vertex is a node of the old netlist, or after them a group. */
typedef struct {
    uint32_t vertex, next;
} visit;

typedef struct {
    pool *pool, *scratch;
    const netlist *old;
    netlist *source, *net;
    const node_id *port_nodes, *source_port_nodes;
    name_table *taken;
    VEC(group) groups;
    VEC(macro_output) outputs;
    uint32_t *output_of; /* for each old node, from 1 */
    node_id *image;      /* for each vertex; NO_NODE until it is made */
    bool *is_open;
    bool *is_spared; /* for each old node */
    VEC(visit) path;
    node_id armed; /* the power-up is over */
} joiner;

static bool is_voted(const group *g) { return g->copies.count == REPLICAS; }

static name_id fresh_name(joiner *j, const char *stem, const char *ending) {
    const char *name = pool_printf(j->scratch, "%s%s", stem, ending);
    for (unsigned number = 2; names_find(j->taken, name, strlen(name)); number++)
        name = pool_printf(j->scratch, "%s#%u%s", stem, number, ending);
    names_add(j->taken, name);
    return names_add(j->net->names, name);
}

static void add_copy(joiner *j, group *g, const macro *record) {
    copy own = {record, .state = NO_NODE};
    vec_each (pin, &record->pins) {
        node_id id = j->port_nodes[pin->port];
        if (!pin->is_output) vec_push(j->scratch, &own.pins, id);
        if (!pin->is_output || id == NO_NODE) continue;
        vec_push(j->scratch, &j->outputs,
                 (macro_output){(uint32_t)(g - j->groups.at), (uint32_t)g->copies.count, NO_NODE, NO_NODE});
        j->output_of[id] = (uint32_t)j->outputs.count;
    }
    vec_push(j->scratch, &g->copies, own);
}

static void form_groups(joiner *j, suffixes replicas) {
    const netlist *owner = j->source ? j->source : j->old;
    const uint32_t *match =
        j->source ? macros_match(j->scratch, j->source, j->old, replicas) : macros_group(j->scratch, j->old, replicas);
    for (size_t i = 0; i < macro_count(owner); i++)
        vec_push(j->scratch, &j->groups,
                 (group){.owner = owner, .original = j->source || match[i] == i ? &owner->macros->cut.at[i] : NULL});
    for (size_t i = 0; i < macro_count(j->old); i++) {
        if (match[i] == NO_MACRO) vec_push(j->scratch, &j->groups, (group){0});
        add_copy(j, match[i] == NO_MACRO ? &vec_last(&j->groups) : &j->groups.at[match[i]], &j->old->macros->cut.at[i]);
    }
    vec_each (g, &j->groups) {
        g->is_clock_source = g->copies.count == 1 && g->original && macro_gives_clock(g->owner, g->original) &&
                             macro_gives_clock(j->old, g->copies.at->record);
        if (!is_voted(g)) continue;
        size_t count = 0, inputs = g->copies.at->pins.count;
        g->is_late = NEW_ARRAY(j->scratch, bool, inputs);
        vec_each (pin, &g->original->pins)
            if (!pin->is_output) g->is_late[count++] = pin->is_sampled;
    }
}

static void spare_clock_sources(joiner *j) {
    const netlist *old = j->old;
    macro_list *list = j->net->macros = macro_list_copy(j->pool, old->macros);
    bool *chosen = NEW_ARRAY(j->scratch, bool, macro_count(old)),
         *is_output = NEW_ARRAY(j->scratch, bool, names_count(old->names));
    vec_each (g, &j->groups) {
        if (!g->is_clock_source) continue;
        const macro *m = g->copies.at->record;
        chosen[m - old->macros->cut.at] = true;
        vec_push(j->pool, &list->clock_sources, m->name);
        vec_each (pin, &m->pins) is_output[pin->port] = pin->is_output;
    }
    j->is_spared = macro_feeders(j->scratch, old, chosen);
    size_t count = 0;
    for (node_id id = 0; id < netlist_size(old); id++) {
        const node *v = &old->nodes.at[id];
        j->is_spared[id] |= v->kind == NODE_BUF && (is_output[v->name] || is_output[old->nodes.at[v->a].name]);
        count += j->is_spared[id] && v->site;
        if (j->is_spared[id] && v->kind == NODE_INPUT) vec_push(j->pool, &list->spared_inputs, v->name);
    }
    if (count) vec_push(j->pool, &j->net->unstruck, (unstruck_cells){count, "at the source of a clock or reset"});
}

/* It is no port of the hardware. */
static node_id add_inner_input(joiner *j, name_id name) {
    vec_push(j->pool, &j->net->macros->spared_inputs, name);
    return netlist_input(j->net, name);
}

static uint64_t key_of(const netlist *n, const macro_pin *pin) {
    const char *name = macro_text(n, pin->name);
    return hash_pair(hash_bytes(name, strlen(name)), pin->position);
}

/* An output that the original leaves open is shared all the same, under a name of its own. */
static void add_group_inputs(joiner *j, group *g) {
    hash_map shared = {.pool = j->scratch}, clocks = {.pool = j->scratch};
    const node_id *originals = g->owner == j->old ? j->port_nodes : j->source_port_nodes;
    for (size_t i = 0; g->original && i < g->original->pins.count; i++) {
        const macro_pin *pin = &g->original->pins.at[i];
        const char *name = macro_text(g->owner, pin->port);
        if (originals[pin->port] == NO_NODE)
            map_at(&clocks, hash_bytes(name, strlen(name)), 0);
        else if (pin->is_output)
            map_at(&shared, key_of(g->owner, pin), add_inner_input(j, names_add(j->net->names, name)));
    }
    vec_each (own, &g->copies) {
        if (!g->is_clock_source)
            own->spoiled = own->state =
                netlist_cell(j->net, fresh_name(j, macro_text(j->old, own->record->name), ".state"), false);
        vec_each (pin, &own->record->pins) {
            node_id id = j->port_nodes[pin->port];
            const char *name = macro_text(j->old, pin->port);
            if (id == NO_NODE && (!g->original || !map_find(&clocks, hash_bytes(name, strlen(name)))))
                fail_at(
                    j->pool, NOWHERE,
                    "'%s' is a clock or is held, so the source must have it from a like macro of that name; a black "
                    "box that gives a clock must stay single and keep its name",
                    name);
            if (!pin->is_output || id == NO_NODE) continue;
            macro_output *output = &j->outputs.at[j->output_of[id] - 1];
            node_id *known = map_at(&shared, key_of(j->old, pin), NO_NODE);
            if (*known == NO_NODE) *known = add_inner_input(j, fresh_name(j, name, ":open"));
            output->shared = *known;
            if (g->is_clock_source)
                j->image[id] = *known;
            else
                output->any = add_inner_input(j, fresh_name(j, name, ANY_VALUE_SUFFIX));
        }
    }
}

/* Copies that power up differently would spoil every macro at once. */
static void add_arming(joiner *j) {
    netlist *n = j->net;
    bool powers_up_unknown = false;
    vec_each (cell, &j->old->cells) powers_up_unknown |= j->old->powers_up && j->old->nodes.at[*cell].unknown;
    j->armed = CONSTANT_1;
    if (!j->old->powers_up || !j->old->resets.count || n->macros->clock_sources.count == j->groups.count) return;
    netlist_make_up(n, "every macro that is cut out is in the state of the source's when the first reset ends");
    if (!powers_up_unknown) return;
    node_id running = CONSTANT_0, started = netlist_delay(n, CONSTANT_0, false);
    n->nodes.at[started].name = fresh_name(j, "macros", ":started");
    vec_each (reset, &n->resets)
        running = netlist_or(n, running, reset->level ? netlist_not(n, reset->node) : reset->node);
    j->armed = netlist_or(n, started, running);
    netlist_latch(n, started, j->armed);
}

static void add_inputs_and_cells(joiner *j) {
    const netlist *old = j->old;
    for (node_id id = 0; id < netlist_size(old); id++) {
        const node *v = &old->nodes.at[id];
        if (!is_gate(v) && !j->output_of[id]) j->image[id] = id <= CONSTANT_1 ? id : netlist_add(j->net, *v);
    }
    vec_each (g, &j->groups) add_group_inputs(j, g);
    vec_each (reset, &old->resets) {
        if (j->image[reset->node] == NO_NODE)
            fail_at(j->pool, NOWHERE, "--reset names '%s', so both circuits must have that macro, and only once",
                    node_name(old, reset->node));
        vec_push(j->pool, &j->net->resets, (reset_port){j->image[reset->node], reset->level});
    }
    add_arming(j);
}

/* Each reader gets a voter of its own, since the engines would take copies that share one for one copy. */
static node_id vote_on(joiner *j, const group *g, size_t pin) {
    const copy *c = g->copies.at;
    return netlist_maj(j->net, j->image[c[0].pins.at[pin]], j->image[c[1].pins.at[pin]], j->image[c[2].pins.at[pin]]);
}

/* Whether the copy is spoiled, by the early inputs or by the late ones too. */
static node_id spoiled_by(joiner *j, group *g, const copy *own, bool late) {
    node_id differs = CONSTANT_0;
    for (size_t pin = 0; pin < own->pins.count && is_voted(g); pin++)
        if (g->is_late[pin] == late)
            differs = netlist_or(j->net, differs, netlist_xor(j->net, j->image[own->pins.at[pin]], vote_on(j, g, pin)));
    return differs ? netlist_or(j->net, own->spoiled, netlist_and(j->net, j->armed, differs)) : own->spoiled;
}

static node_id make(joiner *j, uint32_t vertex) {
    if (vertex >= netlist_size(j->old)) {
        group *g = &j->groups.at[vertex - netlist_size(j->old)];
        vec_each (own, &g->copies) own->spoiled = spoiled_by(j, g, own, false);
        return CONSTANT_0;
    }
    if (j->output_of[vertex]) {
        const macro_output *own = &j->outputs.at[j->output_of[vertex] - 1];
        return netlist_mux(j->net, j->groups.at[own->group].copies.at[own->copy].spoiled, own->shared, own->any);
    }
    node v = j->old->nodes.at[vertex];
    v.a = j->image[v.a];
    v.b = j->image[v.b];
    v.site &= !j->is_spared[vertex];
    return netlist_add(j->net, v);
}

/* The next vertex that the visited one reads, or NO_NODE. */
static uint32_t next_operand(const joiner *j, visit *top) {
    node_id size = netlist_size(j->old);
    if (top->vertex < size && j->output_of[top->vertex])
        return top->next++ ? NO_NODE : size + j->outputs.at[j->output_of[top->vertex] - 1].group;
    if (top->vertex < size) return top->next < 2 ? node_operand(&j->old->nodes.at[top->vertex], top->next++) : NO_NODE;
    const group *g = &j->groups.at[top->vertex - size];
    while (is_voted(g) && top->next < REPLICAS * g->copies.at->pins.count) {
        uint32_t pin = top->next / REPLICAS, member = top->next++ % REPLICAS;
        if (!g->is_late[pin]) return g->copies.at[member].pins.at[pin];
    }
    return NO_NODE;
}

/* The gates alone form no loop, so the latest group on the path is part of it. */
static void break_loop(joiner *j) {
    while (vec_last(&j->path).vertex < netlist_size(j->old)) j->is_open[vec_pop(&j->path).vertex] = false;
    group *g = &j->groups.at[vec_last(&j->path).vertex - netlist_size(j->old)];
    g->is_late[(vec_last(&j->path).next - 1) / REPLICAS] = g->feeds_itself = true;
}

static void enter(joiner *j, uint32_t vertex) {
    if (j->image[vertex] != NO_NODE) return;
    if (j->is_open[vertex]) {
        break_loop(j);
        return;
    }
    j->is_open[vertex] = true;
    vec_push(j->scratch, &j->path, (visit){.vertex = vertex});
}

static void add_gates(joiner *j) {
    for (uint32_t root = 0; root < netlist_size(j->old) + j->groups.count; root++)
        for (enter(j, root); j->path.count;) {
            uint32_t operand = next_operand(j, &vec_last(&j->path));
            if (operand != NO_NODE) {
                enter(j, operand);
                continue;
            }
            uint32_t vertex = vec_pop(&j->path).vertex;
            j->image[vertex] = make(j, vertex);
        }
}

static void deliver(joiner *j, group *g, const macro_pin *pin, size_t number) {
    const char *name = macro_text(g->owner, pin->port);
    node_id value = is_voted(g)       ? vote_on(j, g, number)
                    : g->copies.count ? j->image[g->copies.at->pins.at[number]]
                                      : netlist_input(j->net, fresh_name(j, name, ANY_VALUE_SUFFIX));
    netlist_output(j->net, names_add(j->net->names, name), value);
    for (size_t i = 1; i < g->copies.count && !is_voted(g); i++) {
        const char *again = pool_printf(j->scratch, "%s#%zu", name, i + 1);
        netlist_output(j->net, names_add(j->net->names, again), j->image[g->copies.at[i].pins.at[number]]);
        netlist_output(j->source, names_add(j->source->names, again), j->source_port_nodes[pin->port]);
    }
}

static void close_group(joiner *j, group *g) {
    vec_each (own, &g->copies)
        if (!g->is_clock_source) netlist_latch(j->net, own->state, spoiled_by(j, g, own, true));
    for (size_t i = 0, number = 0; g->original && i < g->original->pins.count; i++)
        if (!g->original->pins.at[i].is_output) deliver(j, g, &g->original->pins.at[i], number++);
    if (g->original && g->feeds_itself)
        netlist_make_up(
            j->net,
            pool_printf(j->pool, "the inputs of %s that depend on its outputs reach no output before the clock's edge",
                        macro_text(g->owner, g->original->name)));
}

static void connect_old_parts(joiner *j) {
    const netlist *old = j->old;
    vec_each (cell, &old->cells) netlist_latch(j->net, j->image[*cell], j->image[old->nodes.at[*cell].a]);
    vec_each (output, &old->outputs)
        if (j->port_nodes[output->name] == NO_NODE) netlist_output(j->net, output->name, j->image[output->node]);
    vec_each (original, &old->controls) {
        cell_control own = *original;
        own.cell = j->image[own.cell];
        own.node = j->image[own.node];
        own.value = j->image[own.value];
        vec_push(j->pool, &j->net->controls, own);
    }
}

static const char *treatment_of(const joiner *j, const group *g, const macro *m) {
    const char *kind = m->has_model ? "cut out" : "a black box";
    if (!g->original)
        return pool_printf(j->scratch,
                           "%s; the source has none with these parameters and inputs, so it may give anything", kind);
    const char *name = macro_text(g->owner, g->original->name);
    if (g->is_clock_source)
        return pool_printf(j->scratch, "%s that gives a clock or a reset; not struck, but its inputs must be right",
                           kind);
    if (!j->source && !is_voted(g))
        return pool_printf(j->scratch, "%s; single, so its inputs must always be right", kind);
    return pool_printf(j->scratch, "%s, matched with %s%s; the inputs of %s must be right", kind,
                       j->source ? "the source's " : "", name, is_voted(g) ? "two of three copies" : "every copy");
}

static void note(joiner *j, netlist *n, const macro *m, const char *treatment) {
    vec_push(j->pool, &n->macros->notes, (macro_note){m->name, m->type, names_add(n->names, treatment)});
}

static bool has_type(const netlist *n, const char *type) {
    for (size_t i = 0; i < macro_count(n); i++)
        if (strcmp(macro_text(n, n->macros->cut.at[i].type), type) == 0) return true;
    return false;
}

static void note_treatments(joiner *j) {
    netlist *both[] = {j->net, j->source};
    for (size_t i = 0; i < COUNT_OF(both) && both[i]; i++) {
        both[i]->macros = macro_list_copy(j->pool, both[i]->macros);
        both[i]->macros->cut.count = 0;
    }
    vec_each (g, &j->groups) {
        vec_each (own, &g->copies) note(j, j->net, own->record, treatment_of(j, g, own->record));
        if (g->copies.count || !g->original) continue;
        const char *type = macro_text(j->source, g->original->type);
        if (!g->original->has_model && !has_type(j->old, type))
            fail_at(j->pool, NOWHERE,
                    "the source has the black box '%s', but the hardened circuit has no instance of %s; keep that "
                    "module out of synthesis, or give its model",
                    macro_text(j->source, g->original->name), type);
        note(j, j->source, g->original, "no copy has its parameters and inputs, so they are not delivered");
    }
}

void macros_join(pool *p, netlist **source, netlist **hardened, const char *replicas) {
    /* The cells that are added here must not wait for a tick. */
    const netlist *old = *source && (*source)->domains.count ? netlist_with_ticks(p, *hardened) : *hardened;
    pool *scratch = pool_new(p);
    joiner j = {p,
                scratch,
                old,
                *source ? netlist_copy(p, *source) : NULL,
                netlist_like(p, old),
                macro_port_nodes(scratch, old),
                .output_of = NEW_ARRAY(scratch, uint32_t, old->nodes.count),
                .taken = names_new(scratch)};
    if (j.source) j.source_port_nodes = macro_port_nodes(scratch, j.source);
    vec_each (v, &old->nodes) names_add(j.taken, macro_text(old, v->name));
    form_groups(&j, parse_suffixes(scratch, replicas));
    spare_clock_sources(&j);
    size_t vertices = old->nodes.count + j.groups.count;
    j.image = memset(NEW_ARRAY(scratch, node_id, vertices), 0xff, vertices * sizeof *j.image);
    j.is_open = NEW_ARRAY(scratch, bool, vertices);
    add_inputs_and_cells(&j);
    add_gates(&j);
    connect_old_parts(&j);
    vec_each (g, &j.groups) close_group(&j, g);
    note_treatments(&j);
    *source = j.source;
    *hardened = j.net;
    pool_free(scratch);
}

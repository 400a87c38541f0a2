/* What excuses a loss: an alarm, or an assumption that has failed. A claim names each as a node of the hardened
 * circuit, so their gates are added after that circuit's own, and end in a buffer that bears the user's words. Trusted.
 */
#include "faultsem/excuses.h"

#include <string.h>

#include "base/text.h"
#include "faultsem/alarms.h"
#include "netlist/cones.h"

/* No signal's name begins with a blank. */
#define FIRST_ADDED " watched:"
enum { LABEL_INDENT = 1 };

static node_id add_label(pool *p, netlist *n, node_id value, const char *words) {
    return netlist_add(n,
                       (node){.kind = NODE_BUF, .a = value, .name = names_add(n->names, pool_printf(p, " %s", words))});
}

static void leave_out_alarm_ports(pool *p, contract *c, const alarm_list *alarms) {
    contract whole = *c;
    netlist *source = netlist_copy(p, c->source);
    source->outputs.count = 0;
    memset(&c->delivers, 0, sizeof c->delivers);
    for (size_t i = 0; i < whole.delivers.count; i++) {
        if (alarms_have_output(alarms, &whole, i)) continue;
        vec_push(p, &source->outputs, whole.source->outputs.at[i]);
        vec_push(p, &c->delivers, whole.delivers.at[i]);
    }
    if (!c->delivers.count) fail_at(p, NOWHERE, "every output is an alarm, so there is nothing to check");
    c->excuses.whole_source = whole.source;
    c->source = source;
}

static void add_alarms(pool *p, contract *c, embedding e, const contract_options *options) {
    alarm_list alarms = alarms_find(p, c, "--alarm", &options->alarms);
    vec_each (alarm, &alarms.signals) {
        const char *words = pool_printf(p, "%s%s", alarm->name, alarm->active_low ? "=0" : "");
        vec_push(p, &c->excuses.alarms, add_label(p, e.into, alarm_add(p, e, &alarms, alarm), words));
    }
    c->excuses.within = options->within;
    leave_out_alarm_ports(p, c, &alarms);
}

static void add_assumption(pool *p, contract *c, embedding e, const string_vec *conditions) {
    node_id all = CONSTANT_1;
    text words = {.pool = p};
    vec_each (given, conditions) {
        all = netlist_and(e.into, all, embedded_condition(p, e, "--assume", *given));
        text_printf(&words, conditions->count > 1 ? "%s(%s)" : "%s%s", words.count ? " && " : "", *given);
    }
    vec_push(p, &c->excuses.assumption, add_label(p, e.into, all, text_string(&words)));
}

void excuses_derive(pool *p, contract *c, const contract_options *options) {
    if (!options->alarms.count && !options->assumed.count) return;
    embedding e = {c->hardened, netlist_copy(p, c->hardened), 0};
    add_label(p, e.into, CONSTANT_0, &FIRST_ADDED[LABEL_INDENT]);
    if (options->assumed.count) add_assumption(p, c, e, &options->assumed);
    if (options->alarms.count) add_alarms(p, c, e, options);
    c->excuses.watched = e.into;
}

/* The first of the added nodes, or the circuit's size unless they are gates that are no sites and drive nothing of it.
 */
static node_id first_added(const contract *c) {
    const netlist *n = c->hardened;
    node_id size = netlist_size(n), first = size;
    do {
        first--;
        if (!is_gate(&n->nodes.at[first]) || n->nodes.at[first].site) return size;
    } while (strcmp(node_name(n, first), FIRST_ADDED) != 0);
    vec_each (cell, &n->cells)
        if (n->nodes.at[*cell].a >= first) return size;
    vec_each (output, &n->outputs)
        if (output->node >= first) return size;
    const u32_vec *lists[] = {&c->excluded, &c->ticks, &c->start.unknown};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i]->count && vec_last(lists[i]) >= first) return size;
    return first;
}

void excuses_restore(pool *p, contract *c) {
    if (!has_excuses(c)) return;
    netlist *own = netlist_copy(p, c->hardened);
    own->nodes.count = first_added(c);
    c->excuses.watched = c->hardened;
    c->hardened = own;
}

bool assumption_reads_state(pool *p, const contract *c) {
    const netlist *n = watched_circuit(c);
    bool *is_read = NEW_ARRAY(p, bool, n->nodes.count), reads = false;
    vec_each (id, &c->excuses.assumption) is_read[*id] = true;
    mark_operands(n, is_read);
    vec_each (cell, &n->cells) reads |= is_read[*cell];
    pool_release(is_read);
    return reads;
}

const char *excuse_text(pool *p, const contract *c, node_id id) {
    const char *name = node_name(watched_circuit(c), id);
    if (!*name) return pool_printf(p, "node %u", id);
    return *name == ' ' ? name + LABEL_INDENT : name;
}

/* Whether two nodes of the watched circuits are the same gates on the same nodes of the hardened one. */
static bool same_formula(pool *p, const contract *a, node_id root_a, const contract *b, node_id root_b) {
    const netlist *x = watched_circuit(a), *y = watched_circuit(b);
    node_id shared = netlist_size(b->hardened);
    u32_vec pairs = {0};
    u32_append(p, &pairs, (node_id[]){root_a, root_b}, 2);
    bool same = true;
    while (same && pairs.count) {
        node_id of_b = vec_pop(&pairs), of_a = vec_pop(&pairs);
        const node *u = &x->nodes.at[of_a], *v = &y->nodes.at[of_b];
        bool is_shared = of_a < shared || of_b < shared;
        same = is_shared ? of_a == of_b : u->kind == v->kind;
        for (unsigned pin = 0; same && !is_shared && pin < node_arity(v); pin++)
            u32_append(p, &pairs, (node_id[]){node_operand(u, pin), node_operand(v, pin)}, 2);
    }
    pool_release(pairs.at);
    return same;
}

static bool is_among(pool *p, const contract *have, node_id id, const contract *want, const u32_vec *wanted) {
    vec_each (other, wanted)
        if (same_formula(p, have, id, want, *other)) return true;
    return false;
}

const char *excuses_shortfall(pool *p, const contract *have, const contract *want) {
    const excuse_terms *got = &have->excuses, *asked = &want->excuses;
    vec_each (id, &got->assumption)
        if (!is_among(p, have, *id, want, &asked->assumption))
            return pool_printf(p, "it assumes '%s', which is not what --assume gives", excuse_text(p, have, *id));
    vec_each (id, &got->alarms)
        if (!is_among(p, have, *id, want, &asked->alarms))
            return pool_printf(p, "it lets '%s' excuse a loss, which is not what --alarm gives",
                               excuse_text(p, have, *id));
    if (has_alarms(have) && got->within > asked->within)
        return pool_printf(p, "its alarm may come %u cycle%s after a loss, not %u", got->within, plural(got->within),
                           asked->within);
    return NULL;
}

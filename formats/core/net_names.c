/* Gives ports and signals distinct names that a file format allows. */
#include "formats/core/net_names.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    pool *pool;
    name_table *taken;
    bool allowed[UINT8_MAX + 1];
} namer;

/* NULL if it is taken. */
static const char *claim(name_table *taken, const char *name) {
    size_t before = names_count(taken);
    name_id id = names_add(taken, name);
    return id == before ? names_text(taken, id) : NULL;
}

const char *net_names_fresh(pool *p, name_table *taken, const char *wish) {
    const char *name = claim(taken, wish);
    /* After a few small numbers, one that is all but sure to be free: many equal wishes must not take square time. */
    for (size_t number = 2; !name; number += number == 9 ? names_count(taken) : 1) {
        char *numbered = pool_printf(p, "%s_%zu", wish, number);
        name = claim(taken, numbered);
        pool_release(numbered);
    }
    return name;
}

/* A last backslash would continue the line. */
static bool fits(const namer *m, const char *c) { return m->allowed[(uint8_t)*c] && (*c != '\\' || c[1]); }

static const char *legal(const namer *m, const char *name) {
    const char *c = name;
    while (fits(m, c)) c++;
    if (!*c) return name;
    char *copy = pool_printf(m->pool, "%s", name);
    for (char *own = copy; *own; own++)
        if (!fits(m, own)) *own = '_';
    return copy;
}

static const char *name_port(const namer *m, const char *wish) {
    const char *name = net_names_fresh(m->pool, m->taken, legal(m, wish));
    if (strcmp(name, wish) != 0) warn_at(m->pool, NOWHERE, "the port '%s' is written as '%s'", wish, name);
    return name;
}

static void name_ports(const namer *m, const netlist *n, const bool *written, net_names *names) {
    vec_each (input, &n->inputs) names->nodes[*input] = name_port(m, node_name(n, *input));
    for (size_t i = 0; i < n->outputs.count; i++) {
        node_id id = n->outputs.at[i].node;
        while (written && !written[id]) id = n->nodes.at[id].a;
        name_id own = n->nodes.at[id].name;
        bool same = own == n->outputs.at[i].name;
        names->outputs[i] = same && names->nodes[id] ? names->nodes[id] : name_port(m, output_name(n, i));
        if ((same || !own) && !names->nodes[id]) names->nodes[id] = names->outputs[i];
    }
    if (n->clock) names->clock = name_port(m, n->clock);
}

net_names net_names_new(pool *p, const netlist *n, const bool *written, const char *forbidden) {
    namer m = {.pool = p, .taken = names_new(p)};
    for (int c = ' ' + 1; c <= UINT8_MAX; c++) m.allowed[c] = c != 0x7f && !strchr(forbidden, c);
    net_names names = {.nodes = NEW_ARRAY(p, const char *, n->nodes.count),
                       .outputs = NEW_ARRAY(p, const char *, n->outputs.count),
                       .circuit = n->name[0] ? legal(&m, n->name) : "top",
                       .taken = m.taken};
    name_ports(&m, n, written, &names);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const char *own = node_name(n, id);
        if (!names.nodes[id] && *own && (!written || written[id]) && legal(&m, own) == own)
            names.nodes[id] = claim(m.taken, own);
    }
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (names.nodes[id] || (written && !written[id])) continue;
        char made_up[sizeof "const4294967295"];
        snprintf(made_up, sizeof made_up, id <= CONSTANT_1 ? "const%u" : "n%u", id);
        names.nodes[id] = net_names_fresh(p, m.taken, n->nodes.at[id].name ? legal(&m, node_name(n, id)) : made_up);
    }
    return names;
}

/* Parses the dump of GHDL's netlist. GHDL 2.0 can print Verilog too, but that loses the `others` of a case, the signs
 * of operators, the initial value of a register that has a reset, and more. */
#include "formats/vhdl/gates.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "formats/vhdl/ghdl.h"

enum { WIDEST_NET = 1 << 26 };

typedef struct {
    pool *pool;
    const vhdl_design *design;
    ghdl_netlist *netlist;
    ghdl_module *module; /* NULL in one of GHDL's own */
    hash_map numbers;
    ghdl_gate next; /* what has been said of the gate to come */
} parser;

static _Noreturn void refuse(const parser *r, const char *line) {
    fail_at(r->pool, (place){.file = vec_last(&r->design->sources).path},
            "ftx does not know this line of GHDL's netlist; version 2.0 is tested: %.80s", line);
}

static const char *after(const char *line, const char *beginning) {
    return strncmp(line, beginning, strlen(beginning)) == 0 ? line + strlen(beginning) : NULL;
}

static const char *kept(const parser *r, const char *at, size_t length) {
    return names_text(r->netlist->names, names_intern(r->netlist->names, at, length));
}

/* The next "{n12w8}" of the line, which *rest is moved past; 0 if there is none. */
static uint32_t next_net(parser *r, const char **rest) {
    const char *mark = strstr(*rest, "{n");
    if (!mark) return 0;
    char *end;
    uint64_t key = strtoul(mark + 2, &end, 10), width = *end == 'w' ? strtoul(end + 1, &end, 10) : 0;
    if (*end != '}' || width > WIDEST_NET) refuse(r, *rest);
    *rest = end;
    uint32_t number = *map_at(&r->numbers, key, (uint32_t)r->netlist->nets.count);
    if (number == r->netlist->nets.count) vec_push(r->pool, &r->netlist->nets, (ghdl_net){.width = (uint32_t)width});
    return number;
}

static void begin_module(parser *r, const char *line) {
    ghdl_netlist *n = r->netlist;
    const char *name = strstr(line, "} ");
    if (!name) refuse(r, line);
    r->module = NULL;
    map_clear(&r->numbers);
    if (name[2] == '$') return;
    name_id id = names_add(n->names, name + 2);
    while (n->by_name.count <= id) vec_push(r->pool, &n->by_name, 0);
    vec_push(r->pool, &n->modules, (ghdl_module){.name = names_text(n->names, id)});
    r->module = &vec_last(&n->modules);
    if (n->by_name.at[id]) n->modules.at[n->by_name.at[id] - 1].has_namesake = r->module->has_namesake = true;
    if (!n->by_name.at[id]) n->by_name.at[id] = (uint32_t)n->modules.count;
}

/* "\a[3:0];" */
static ghdl_port port_of(const parser *r, const char *line) {
    size_t length = strcspn(line, ";");
    const char *range = length && line[length - 1] == ']' ? strrchr(line, '[') : NULL;
    uint64_t width = !range ? 1 : range[1] == '?' ? 0 : strtoul(range + 1, NULL, 10) + 1;
    if (width > WIDEST_NET) refuse(r, line);
    return (ghdl_port){kept(r, line, range ? (size_t)(range - line) : length), (uint32_t)width};
}

/* "\u{i25}: \counter" */
static void begin_gate(parser *r, const char *line) {
    const char *mark = strstr(line, "{i"), *type = mark ? strstr(mark, "}: ") : NULL;
    if (!type) refuse(r, line);
    ghdl_gate gate = r->next;
    gate.name = kept(r, line, (size_t)(mark - line));
    gate.type = kept(r, type + 3, strlen(type + 3));
    r->next = (ghdl_gate){0};
    if (strcmp(gate.type, "$top") != 0) vec_push(r->pool, &r->module->gates, gate);
}

/* "$step=4 $max=7", or bare numbers */
static void read_parameters(const parser *r, ghdl_gate *gate, const char *line) {
    for (; *line == ' ' && gate->type[0] == '$'; line += strcspn(line + 1, " ") + 1) {
        const char *equals = memchr(line, '=', strcspn(line + 1, " ") + 1);
        vec_push(r->pool, &gate->parameters, (uint32_t)strtoul((equals ? equals : line) + 1, NULL, 10));
    }
}

static void read_outputs(parser *r, ghdl_gate *gate, const char *line) {
    for (uint32_t net; (net = next_net(r, &line));) {
        ghdl_net *own = &r->netlist->nets.at[net];
        if (own->module) refuse(r, line);
        *own = (ghdl_net){own->width, (uint32_t)r->module->gates.count - 1, (uint32_t)gate->outputs.count,
                          (uint32_t)r->netlist->modules.count};
        vec_push(r->pool, &gate->outputs, net);
    }
}

static bool asks_to_keep(const char *attribute) {
    bool is_known = after(attribute, "keep ") || after(attribute, "syn_keep ") || after(attribute, "dont_touch ");
    return is_known && (glob_matches("*1\";", attribute) || strcasestr(attribute, "\"true\""));
}

static void read_line(parser *r, const char *line) {
    const char *rest;
    if (after(line, "module ")) begin_module(r, line);
    if (!r->module || after(line, "module ") || after(line, "connect ") || !*line) return;
    ghdl_gate *gate = r->module->gates.count ? &vec_last(&r->module->gates) : NULL;
    if ((rest = after(line, "# ")))
        r->next.where = ghdl_place(r->design, &rest);
    else if ((rest = after(line, "attribute ")))
        r->next.kept |= asks_to_keep(rest);
    else if ((rest = after(line, "instance ")))
        begin_gate(r, rest);
    else if (!gate && after(line, "parameter "))
        r->module->has_generics = true;
    else if (!gate && (rest = after(line, "input ")))
        vec_push(r->pool, &r->module->inputs, port_of(r, rest));
    else if (!gate && (rest = after(line, "output ")))
        vec_push(r->pool, &r->module->outputs, port_of(r, rest));
    else if (gate && (rest = after(line, "parameters")))
        read_parameters(r, gate, rest);
    else if (gate && (rest = after(line, "input ")))
        vec_push(r->pool, &gate->inputs, next_net(r, &rest));
    else if (gate && (rest = after(line, "outputs")))
        read_outputs(r, gate, rest);
    else
        refuse(r, line);
}

/* A gate from a function of IEEE's or of vhdl_repair's takes the place of one that reads it. */
static void spread_places(const ghdl_netlist *n, const ghdl_module *m) {
    for (size_t i = m->gates.count; i-- > 1;) {
        const ghdl_gate *reader = &m->gates.at[i];
        vec_each (input, &reader->inputs) {
            ghdl_gate *driver = &m->gates.at[n->nets.at[*input].gate];
            if (*input && !driver->where.column && reader->where.column) driver->where = reader->where;
        }
    }
}

const ghdl_netlist *ghdl_parse_gates(const vhdl_design *d, const char *dump, size_t size) {
    pool *p = d->pool;
    parser r = {.pool = p, .design = d, .netlist = NEW(p, ghdl_netlist), .numbers.pool = p};
    r.netlist->names = names_new(p);
    vec_push(p, &r.netlist->nets, (ghdl_net){.module = UINT32_MAX});
    text copy = {.pool = p};
    text_bytes(&copy, dump, size);
    for (char *rest, *line = strtok_r(copy.at, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        read_line(&r, line + strspn(line, " "));
    pool_release(copy.at);
    if (!r.netlist->modules.count || !r.netlist->modules.at->gates.count) refuse(&r, "it has no top module");
    vec_each (net, &r.netlist->nets)
        if (!net->module) refuse(&r, "a net has no driver");
    vec_each (m, &r.netlist->modules) spread_places(r.netlist, m);
    return r.netlist;
}

const ghdl_module *ghdl_find_module(const ghdl_netlist *n, const char *name) {
    name_id id = names_find(n->names, name, strlen(name));
    return id < n->by_name.count && n->by_name.at[id] ? &n->modules.at[n->by_name.at[id] - 1] : NULL;
}

/* Runs the steps that prepare a source's arrays for TMR, and puts each back as a macro with a definition. */
#include "transforms/ram/memories.h"

#include <ctype.h>
#include <string.h>

#include "formats/verilog/arrays.h"
#include "netlist/bus.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "transforms/ram/editor.h"

/* The clock's port, as an input that is read as data. */
static node_id clock_input(netlist *n, const char *clock) {
    name_id name = names_add(n->names, clock);
    vec_each (input, &n->inputs)
        if (n->nodes.at[*input].name == name) return *input;
    return netlist_add(n, (node){.kind = NODE_INPUT, .name = name, .clock_level = true});
}

static void add_port(netlist *n, macro *m, const array_module_port *own) {
    name_id name = names_add(n->names, own->name);
    uint32_t width = own->clock ? 1 : (uint32_t)own->nodes.count;
    const char *stem = pool_printf(n->pool, "%s:%s", macro_text(n, m->name), own->name);
    vec_push(n->pool, &m->ports, (macro_port){name, width, own->is_output});
    for (uint32_t i = 0; i < width; i++) {
        macro_pin pin = {name, i, own->is_output, .port = names_add(n->names, bus_bit_name(n->pool, stem, i))};
        node_id id = own->clock ? clock_input(n, own->clock) : own->nodes.at[i];
        if (own->is_output)
            n->nodes.at[id].name = pin.port;
        else
            netlist_output(n, pin.port, id);
        vec_push(n->pool, &m->pins, pin);
    }
}

/* A simple identifier, which no block of the hardened circuit gives its module. */
static name_id module_name(netlist *n, const array *a, size_t number) {
    char *name = pool_printf(n->pool, "%s%.100s_ram%zu_%.100s", isalpha((unsigned char)*n->name) ? "" : "_", n->name,
                             number, a->name);
    for (char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c)) *c = '_';
    return names_add(n->names, name);
}

static void put_back(ram_editor *e, const array *a, ram_mode mode) {
    netlist *n = e->netlist;
    array_module module = verilog_array_module(e->pool, n, a);
    macro m = {.name = names_add(n->names, a->name),
               .type = module_name(n, a, (size_t)(a - e->arrays.at)),
               .definition = names_add(n->names, module.body),
               .is_single = mode == RAM_ECC || mode == RAM_SINGLE};
    m.variant = m.type;
    vec_each (own, &module.ports) add_port(n, &m, own);
    vec_push(n->pool, &n->macros->cut, m);
}

static memory_plan plan_of(ram_editor *e, const array *a, ram_mode mode) {
    memory_plan plan = {a->name, mode, a->size, .width = a->width};
    if (mode != RAM_SCRUB) return plan;
    if (!a->writes.count)
        fail_at(
            e->pool, (place){.file = e->netlist->file},
            "cannot scrub the memory '%s': nothing writes it, so it has no write port to share; add --ram '%s=triple'",
            a->name, a->name);
    uint32_t burst = longest_burst(e, a);
    if (burst == UINT32_MAX) return plan;
    plan.burst = burst;
    plan.k = (uint32_t)scrub_cycles(a->size, burst);
    return plan;
}

/* The design may take care never to read a word while another clock writes it, but a scrubber writes them all. */
static void require_one_clock(const ram_editor *e, const array *a) {
    vec_each (read, &a->reads)
        if (e->netlist->domains.count && (read->timing == READ_AT_ONCE || read->domain != a->domain))
            fail_at(
                e->pool, (place){.file = e->netlist->file},
                "cannot scrub the memory '%s': it may be read on another clock or edge than it is written, and a RAM "
                "gives no defined value when the two meet; add --ram '%s=triple'",
                a->name, a->name);
}

/* Such a reset is put back by resetting every flip-flop, which cannot be done for a RAM. */
static void require_no_held_reset(pool *p, const netlist *n) {
    vec_each (held, &n->held)
        if (held->is_reset)
            fail_at(p, NOWHERE, "--ram cannot keep the reset '%s' under both --reset-once and --start-zero",
                    held->name);
}

static void add_error_port(netlist *n, node_id is_lost) {
    vec_each (declared, &n->declared)
        if (strcmp(declared->name, RAM_ERROR_PORT) == 0)
            fail_at(n->pool, NOWHERE, "--error-output adds the port '%s', but the circuit already has one",
                    RAM_ERROR_PORT);
    netlist_output(n, names_add(n->names, RAM_ERROR_PORT), is_lost);
    vec_push(n->pool, &n->declared, (declared_port){.name = RAM_ERROR_PORT, .is_output = true});
}

static bool has_arrays(const netlist *n) {
    for (size_t i = 0; i < macro_count(n); i++)
        if (strcmp(macro_text(n, n->macros->cut.at[i].type), ARRAY_TYPE) == 0) return true;
    return false;
}

planned_memories plan_memories(pool *p, netlist *source, const ram_choice *choice, bool flags_errors) {
    if (!has_arrays(source)) return (planned_memories){.netlist = source};
    require_no_held_reset(p, source);
    pool *scratch = pool_new(p);
    ram_editor e = {scratch, netlist_without_ticks(p, source), .replacements.pool = scratch,
                    .prover = prover_new(scratch, aig_new(scratch), NULL)};
    take_arrays(&e);
    ram_mode *modes = NEW_ARRAY(scratch, ram_mode, e.arrays.count);
    memory_plan *plans = NEW_ARRAY(scratch, memory_plan, e.arrays.count);
    for (size_t i = 0; i < e.arrays.count; i++) {
        modes[i] = ram_mode_of(choice, e.arrays.at[i].name);
        plans[i] = plan_of(&e, &e.arrays.at[i], modes[i]);
    }
    absorb_read_registers(&e, modes);
    planned_memories result = {0};
    node_id is_lost = NO_NODE;
    for (size_t i = 0; i < e.arrays.count; i++) {
        array *a = &e.arrays.at[i];
        if (!a->reads.count) continue;
        if (modes[i] == RAM_SCRUB) require_one_clock(&e, a);
        if (modes[i] == RAM_SCRUB) add_scrubber(&e, a);
        if (modes[i] == RAM_ECC) is_lost = edit_or(&e, is_lost == NO_NODE ? CONSTANT_0 : is_lost, add_secded(&e, a));
        put_back(&e, a, modes[i]);
        plans[i].stored_width = a->width;
        plans[i].writes = a->writes.count;
        plans[i].reads = a->reads.count;
        vec_each (read, &a->reads) plans[i].unregistered_reads += read->timing == READ_AT_ONCE;
        vec_push(p, &result.plans, plans[i]);
    }
    if (flags_errors && is_lost != NO_NODE) add_error_port(e.netlist, is_lost);
    result.netlist = edit_finish(p, &e);
    if (result.netlist->domains.count) netlist_add_ticks(result.netlist, NULL);
    pool_free(scratch);
    return result;
}

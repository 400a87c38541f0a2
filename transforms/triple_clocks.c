/* TMR with a port for each copy's clocks and resets. A clock or a reset that a macro gives stays single. */
#include <string.h>

#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "netlist/replicas.h"
#include "transforms/wrapper.h"

/* A format that names no clock has this one. */
static domain_vec clocks_of(pool *p, const netlist *n) {
    domain_vec clocks = netlist_clocks(p, n);
    if (!clocks.count && n->cells.count) vec_push(p, &clocks, (clock_domain){.port = "clk"});
    return clocks;
}

static void require_free_names(pool *p, const netlist *n, const char *option, const char *name) {
    string_vec taken = {0};
    vec_each (input, &n->inputs) vec_push(p, &taken, node_name(n, *input));
    for (size_t i = 0; i < n->outputs.count; i++) vec_push(p, &taken, output_name(n, i));
    vec_each (other, &taken) {
        const char *stem = replica_split(p, *other, default_suffixes).stem;
        if (stem && strcmp(stem, name) == 0)
            fail_at(p, (place){.file = n->file}, "%s adds the port '%s', but the circuit already has one", option,
                    *other);
    }
}

static void require_port(pool *p, const netlist *n, const char *option, string_vec names, const char *advice) {
    size_t ports = 0;
    vec_each (name, &names) {
        if (is_macro_output(n, *name)) continue;
        require_free_names(p, n, option, *name);
        ports++;
    }
    if (ports) return;
    if (names.count) advice = pool_printf(p, "'%s' comes from a macro, which stays single", names.at[0]);
    fail_at(p, (place){.file = n->file}, "%s finds no port to copy: %s", option, advice);
}

void require_ports_to_triple(pool *p, const netlist *source, const tmr_options *options) {
    string_vec clocks = {0}, resets = {0};
    domain_vec domains = clocks_of(p, source);
    vec_each (domain, &domains) vec_push(p, &clocks, domain->port);
    vec_each (reset, &source->resets) vec_push(p, &resets, node_name(source, reset->node));
    if (options->triple_clock) require_port(p, source, "--triple-clock", clocks, "the circuit has no flip-flop");
    if (options->triple_reset)
        require_port(p, source, "--triple-reset", resets,
                     "name it with --reset, write Verilog or JSON, and do not give both --reset-once and --start-zero");
}

void triple_clocks(const wrapper *w, netlist *n) {
    domain_vec originals = clocks_of(w->pool, w->source);
    n->domains = (domain_vec){0};
    n->clock = NULL;
    n->falling_edge = false;
    uint16_t(*copies)[COPIES] = (uint16_t(*)[COPIES])NEW_ARRAY(w->pool, uint16_t, COPIES * originals.count);
    for (size_t i = 0; i < originals.count; i++)
        for (size_t j = 0; j < COPIES; j++) {
            clock_domain own = originals.at[i];
            if (!is_macro_output(w->source, own.port)) own.port = replica_name(w, own.port, j);
            copies[i][j] = netlist_domain(n, own);
        }
    for (size_t i = 0; i < n->cells.count; i++) {
        node *cell = &n->nodes.at[n->cells.at[i]];
        cell->domain = copies[cell->domain ? cell->domain - 1 : 0][w->roles.at[i].copy];
    }
}

/* From the user's files and options to a contract. Trusted: no proof says that a claim is the one the user meant. */
#include "certs/circuits.h"

#include <string.h>

#include "faultsem/macro_join.h"
#include "netlist/resets.h"
#include "transforms/transforms.h"

/* `other` is the second circuit's path, or NULL. If only that needs the format, this one goes by its extension. */
static netlist *read_one(pool *p, const format *f, const char *path, const char *other, const read_options *options) {
    bool meant_for_other = other && !format_of_path(other) && format_of_path(path);
    if (meant_for_other) f = NULL;
    return circuit_read(p, !f && strcmp(path, "-") == 0 ? format_named("lddl") : f, path, options);
}

circuit_pair circuits_read(pool *p, const circuit_files *files) {
    if (files->hardened_top && !files->hardened) fail_at(p, NOWHERE, "--hardened-top needs a hardened circuit's file");
    read_options options = files->options;
    options.one_of_two = files->hardened != NULL;
    options.top_use = files->hardened && !files->hardened_top ? TOP_IF_PRESENT : TOP_REQUIRED;
    netlist *source = read_one(p, files->format, files->source, files->hardened, &options);
    if (!files->hardened) return (circuit_pair){source, NULL};
    bool top_is_the_sources = !files->hardened_top && options.top && strcmp(options.top, source->name) == 0;
    options.source = source;
    options.is_struck = true;
    options.top_use = top_is_the_sources ? TOP_IF_IN_DOUBT : TOP_REQUIRED;
    if (files->hardened_top) options.top = files->hardened_top;
    return (circuit_pair){source, read_one(p, files->format, files->hardened, files->source, &options)};
}

circuit_pair circuits_read_for(pool *p, const circuit_files *files, scheme s) {
    circuit_files own = *files;
    own.options.is_struck = !files->hardened && s == SCHEME_NONE;
    own.options.cuts_models |= !files->hardened && s == SCHEME_TMR;
    return circuits_read(p, &own);
}

circuit_pair circuits_after_reset(pool *p, circuit_pair given, hold_options options) {
    return (circuit_pair){netlist_after_reset(p, given.source, options),
                          given.hardened ? netlist_after_reset(p, given.hardened, options) : NULL};
}

/* The source has no reset to compare the hardened circuit's with, so it stands for the state after one. */
static contract with_one_reset(pool *p, circuit_pair given, const contract_options *terms) {
    const netlist *n = given.hardened;
    contract c = contract_make(p, given.source,
                               netlist_after_reset(p, n, (hold_options){.strike_inputs = terms->strike_inputs}), terms);
    if (!n->reset_once) contract_make_up(p, &c, "the source has no reset, so the hardened circuit's comes only once");
    const uint8_t *after = resets_simulate(p, n).values;
    size_t unset = 0;
    vec_each (cell, &n->cells) unset += n->nodes.at[*cell].unknown && after[*cell] == RESET_UNKNOWN;
    if (unset)
        contract_make_up(p, &c,
                         pool_printf(p, "0 is the start value of %zu cell%s that nothing sets", unset, plural(unset)));
    return c;
}

circuit_pair circuits_joined(pool *p, circuit_pair given, const contract_options *terms) {
    bool has_macros = macro_count(given.source) || macro_count(given.hardened);
    if (!given.hardened && terms->scheme && (has_macros || terms->clocks == STRIKE_CLOCK_PORTS))
        given.hardened = harden_netlist(p, given.source, terms->scheme);
    if (given.hardened)
        given.hardened = clocks_with_sites(p, given.hardened, given.source, terms->clocks, terms->replicas);
    else if (!terms->scheme)
        given.source = clocks_with_sites(p, given.source, NULL, terms->clocks, terms->replicas);
    if (!has_macros) return given;
    if (terms->scheme > SCHEME_TMR)
        fail_at(p, NOWHERE, "%s repeats each cycle, which a black box cannot do; give its model",
                schemes[terms->scheme].name);
    if (given.hardened)
        macros_join(p, &given.source, &given.hardened, terms->replicas);
    else
        macros_join(p, &given.hardened, &given.source, terms->replicas);
    return given;
}

contract contract_of_circuits(pool *p, circuit_pair given, contract_options terms) {
    given = circuits_joined(p, given, &terms);
    if (!terms.faults.k) terms.faults.k = schemes[terms.scheme].default_k;
    if (given.hardened && given.hardened->resets.count && !given.source->resets.count)
        return with_one_reset(p, given, &terms);
    if (given.hardened) return contract_make(p, given.source, given.hardened, &terms);
    if (terms.scheme == SCHEME_NONE) return contract_make(p, NULL, given.source, &terms);
    if (terms.replicas)
        fail_at(p, NOWHERE, "--replicas describes a hardened file; with --%s and one file, ftx names the replicas",
                schemes[terms.scheme].name);
    return contract_make(p, given.source, harden_netlist(p, given.source, terms.scheme), &terms);
}

contract contract_after_reset(pool *p, const contract *c, bool own_source, contract_options terms) {
    const netlist *whole_source = c->excuses.whole_source ? c->excuses.whole_source : c->source;
    netlist *source = netlist_copy(p, own_source ? c->hardened : whole_source),
            *hardened = own_source ? NULL : netlist_copy(p, c->hardened);
    circuit_pair held =
        circuits_after_reset(p, (circuit_pair){source, hardened}, (hold_options){.strike_inputs = terms.strike_inputs});
    contract narrow = contract_of_circuits(p, held, terms);
    contract_make_up(
        p, &narrow,
        "only the claim of --reset-once --start-zero is proved: no later reset, and 0 in the cells that nothing sets");
    return narrow;
}

/* Contracts: what a hardened circuit owes its source, and when one contract implies another. */
#include "faultsem/contract.h"

#include <string.h>

#include "base/text.h"
#include "faultsem/branches.h"
#include "faultsem/clock_match.h"
#include "faultsem/excuses.h"
#include "faultsem/pads.h"
#include "faultsem/ports.h"
#include "faultsem/start_terms.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "netlist/resets.h"

contract_options contract_defaults(scheme s) {
    return (contract_options){.scheme = s, .faults = {.model = FAULT_SET, .k = schemes[s].default_k}};
}

struck_clocks clocks_among_inputs(const contract_options *options) {
    return options->strike_inputs && options->faults.model == FAULT_SET ? STRIKE_CLOCK_REPLICAS : STRIKE_NO_CLOCK;
}

static bool is_site(const contract *c, node_id id) {
    const node *v = &c->hardened->nodes.at[id];
    return v->site || (c->strike_inputs && v->kind == NODE_INPUT);
}

/* An alias is not enough to exclude its site, or 'voter.*' would take whatever drives the voter's pins with it. */
static _Noreturn void refuse_idle_glob(pool *p, const contract *c, const char *glob) {
    const netlist *n = c->hardened;
    const char *hint = "";
    for (node_id id = 0; id < netlist_size(n) && !*hint; id++) {
        if (!n->nodes.at[id].name || !glob_matches(glob, node_name(n, id))) continue;
        node_id site = id;
        while (n->nodes.at[site].kind == NODE_BUF && !is_site(c, site)) site = n->nodes.at[site].a;
        if (is_site(c, site))
            hint = pool_printf(p, "; '%s' is another name of the site '%s'", node_name(n, id), node_name(n, site));
    }
    fail_at(p, NOWHERE, "--exclude '%s' matches no site of the hardened circuit%s", glob, hint);
}

/* For each name, whether it is a site's that the options do not mean. */
static bool *spared_names(pool *p, const contract *c, const contract_options *options) {
    const netlist *n = c->hardened;
    bool *spared = NEW_ARRAY(p, bool, names_count(n->names));
    vec_each (input, &n->inputs)
        spared[n->nodes.at[*input].name] =
            is_of_clock(&n->nodes.at[*input]) || (options->only_resets && !netlist_reset_at(n, *input));
    vec_each (held, &n->held)
        if (options->only_resets && !held->is_reset)
            spared[names_find(n->names, held->name, strlen(held->name))] = true;
    vec_each (site, &n->clock_sites)
        spared[names_find(n->names, site->name, strlen(site->name))] = !clock_is_struck(site, options->clocks);
    if (n->macros)
        vec_each (name, &n->macros->spared_inputs) spared[*name] = true;
    return spared;
}

/* That has no sites, but a user may well say that it is trusted. */
static bool names_clock_source(pool *p, const netlist *n, const char *glob) {
    for (size_t i = 0; n->macros && i < n->macros->clock_sources.count; i++)
        if (glob_matches(glob, pool_printf(p, "%s.state", macro_text(n, n->macros->clock_sources.at[i])))) return true;
    return false;
}

static void exclude_sites(pool *p, contract *c, const contract_options *options) {
    const string_vec *globs = &options->exclusions;
    bool *used = NEW_ARRAY(p, bool, globs->count);
    const bool *spared = spared_names(p, c, options);
    for (node_id id = 0; id < netlist_size(c->hardened); id++) {
        bool excluded = is_site(c, id) && spared[c->hardened->nodes.at[id].name];
        for (size_t i = 0; i < globs->count && is_site(c, id); i++)
            if (glob_matches(globs->at[i], node_name(c->hardened, id))) excluded = used[i] = true;
        if (excluded) vec_push(p, &c->excluded, id);
    }
    for (size_t i = 0; i < globs->count; i++)
        if (!used[i] && !names_clock_source(p, c->hardened, globs->at[i])) refuse_idle_glob(p, c, globs->at[i]);
}

static void require_struck_ports(pool *p, const netlist *n, const contract_options *options) {
    bool has_reset = n->resets.count > 0;
    vec_each (held, &n->held) has_reset |= held->is_reset;
    if (options->only_resets && !has_reset) fail_at(p, NOWHERE, "--strike-resets needs a reset: give --reset");
    if (options->clocks == STRIKE_CLOCK_PORTS && !n->clock_sites.count)
        fail_at(p, NOWHERE, "--strike-clocks needs the file of a circuit whose clock is a port, and no macro's output");
}

void contract_exclude_all(pool *p, contract *c) {
    c->strike_inputs = false;
    c->excluded = (u32_vec){0};
    for (node_id id = 0; id < netlist_size(c->hardened); id++)
        if (c->hardened->nodes.at[id].site) vec_push(p, &c->excluded, id);
}

/* The phrase comes first, since a report cuts the list short, and the circuits may assume a start for every cell. */
void contract_make_up(pool *p, contract *c, const char *phrase) {
    string_vec all = {0};
    vec_push(p, &all, phrase);
    vec_each (earlier, &c->assumptions) vec_push(p, &all, *earlier);
    c->assumptions = all;
    vec_push(p, &c->made_up, phrase);
}

void contract_inherit_assumptions(pool *p, contract *c, const netlist *n) {
    vec_each (phrase, &n->made_up) vec_push(p, &c->made_up, *phrase);
    name_table *seen = names_new(p);
    vec_each (assumption, &c->assumptions) names_add(seen, *assumption);
    vec_each (assumption, &n->assumptions) {
        size_t known = names_count(seen);
        if (names_add(seen, *assumption) == known) vec_push(p, &c->assumptions, *assumption);
    }
}

contract contract_make(pool *p, const netlist *source, const netlist *hardened, const contract_options *options) {
    aligned_pair padded;
    if (pads_align(p, source, hardened, options, &padded)) source = padded.source, hardened = padded.hardened;
    if (options->branches) hardened = netlist_with_branches(p, hardened);
    contract c = {.scheme = options->scheme,
                  .faults = options->faults,
                  .strike_inputs = options->strike_inputs,
                  .source = source,
                  .hardened = hardened,
                  .invariants = options->invariants};
    c.faults.at_once = most_at_once(&c.faults);
    if (macro_count(source) || macro_count(hardened)) fail(p, FTX_INTERNAL, "a contract needs its macros joined");
    (source ? ports_match : ports_group)(p, &c, options);
    if (!c.delivers.count)
        fail_at(p, NOWHERE, "the circuit '%s' has no outputs, so there is nothing to check", c.source->name);
    clocks_enter(p, &c);
    require_struck_ports(p, c.hardened, options);
    exclude_sites(p, &c, options);
    contract_inherit_assumptions(p, &c, c.source);
    contract_inherit_assumptions(p, &c, hardened);
    start_terms_derive(p, &c, !source);
    excuses_derive(p, &c, options);
    return c;
}

static bool is_same_or_tied(const netlist *source, const node *own, const node *original) {
    if (original->kind == NODE_INPUT && own->kind == NODE_BUF) return source->nodes.at[own->a].kind == NODE_INPUT;
    return nodes_equal(own, original);
}

bool contract_is_own_source(const contract *c) {
    const netlist *source = c->source, *hardened = c->hardened;
    if (c->scheme != SCHEME_NONE || source->nodes.count != hardened->nodes.count) return false;
    for (node_id id = 0; id < netlist_size(source); id++)
        if (!is_same_or_tied(source, &source->nodes.at[id], &hardened->nodes.at[id])) return false;
    for (size_t i = 0; i < c->delivers.count; i++)
        if (source->outputs.at[i].node != hardened->outputs.at[c->delivers.at[i].ports[0]].node) return false;
    return true;
}

bool *contract_targets(pool *p, const contract *c) {
    bool *struck = NEW_ARRAY(p, bool, c->hardened->nodes.count);
    for (node_id id = 0; id < netlist_size(c->hardened); id++)
        struck[id] = is_site(c, id) && (c->faults.model != FAULT_SEU || c->hardened->nodes.at[id].kind == NODE_CELL);
    vec_each (id, &c->excluded) struck[*id] = false;
    return struck;
}

size_t contract_site_count(pool *p, const contract *c) {
    const bool *struck = contract_targets(p, c);
    size_t count = 0;
    for (node_id id = 0; id < netlist_size(c->hardened); id++) count += struck[id];
    return count;
}

static bool same_ports(const contract *a, const contract *b) {
    if (!u32_equal(&a->feeds, &b->feeds) || a->delivers.count != b->delivers.count) return false;
    for (size_t i = 0; i < a->delivers.count; i++) {
        delivery x = a->delivers.at[i], y = b->delivers.at[i];
        u32_sort(x.ports, x.count);
        u32_sort(y.ports, y.count);
        if (x.count != y.count || memcmp(x.ports, y.ports, x.count * sizeof *x.ports) != 0) return false;
    }
    return true;
}

const char *contract_shortfall(pool *p, const contract *have, const contract *want) {
    const fault_rules *got = &have->faults, *asked = &want->faults;
    if (have->scheme != want->scheme)
        return pool_printf(p, "its scheme is %s, not %s", schemes[have->scheme].name, schemes[want->scheme].name);
    if (!model_covers(got->model, asked->model))
        return pool_printf(p, "its fault model is %s, not %s", fault_kind_names[got->model],
                           fault_kind_names[asked->model]);
    if (got->k > asked->k) return pool_printf(p, "it needs faults %u cycles apart, not %u", got->k, asked->k);
    if (got->quiet > asked->quiet) return pool_printf(p, "it needs %u quiet cycles, not %u", got->quiet, asked->quiet);
    if (got->most_faults && !asked->most_faults)
        return pool_printf(p, "it allows only %u fault%s in a run; if that is meant, give --max-faults",
                           got->most_faults, plural(got->most_faults));
    if (got->most_faults && got->most_faults < asked->most_faults)
        return pool_printf(p, "it allows only %u fault%s in a run, not %u", got->most_faults, plural(got->most_faults),
                           asked->most_faults);
    if (most_at_once(got) < most_at_once(asked))
        return pool_printf(p, "it allows only %u fault%s at once, not %u", most_at_once(got), plural(most_at_once(got)),
                           most_at_once(asked));
    if (!u32_equal(&have->ticks, &want->ticks)) return "its clocks are not those of the circuits";
    const char *excuse = excuses_shortfall(p, have, want);
    if (excuse) return excuse;
    const char *start = start_terms_shortfall(p, &have->start, &want->start);
    if (start) return start;
    if (!same_ports(have, want)) return "its port map is not the one that the names of the ports give";
    const bool *covered = contract_targets(p, have), *needed = contract_targets(p, want);
    for (node_id id = 0; id < netlist_size(have->hardened); id++)
        if (needed[id] && !covered[id])
            return pool_printf(p, "it leaves out the site '%s'", node_name(have->hardened, id));
    return NULL;
}

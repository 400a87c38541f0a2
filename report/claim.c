/* Says what a claim is about, for `check` and `verify`. Trusted: the user takes these words for the claim. */
#include <stdlib.h>
#include <string.h>

#include "faultsem/excuses.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "report/results.h"

enum { MOST_PORTS_SHOWN = 12, MOST_EXCLUDED_SHOWN = 8, MOST_ASSUMPTIONS_SHOWN = 20 };

static void report_fault_rules(report *r, const fault_rules *faults, size_t clocks, size_t sites) {
    static const char *const meanings[] = {
        [FAULT_SET] = "a glitch", [FAULT_FLIP] = "an inverted value", [FAULT_SEU] = "an upset cell"};
    const char *unit = pool_printf(r->pool, clocks ? "tick%s of every clock" : "cycle%s", plural(faults->k));
    const char *how_often = faults->most_faults == 1
                                ? "at most once in a run"
                                : pool_printf(r->pool, "at least k = %u %s apart", faults->k, unit);
    if (faults->most_faults > 1)
        how_often = pool_printf(
            r->pool, faults->at_once > 1 ? "at most %u faults in a run, %s" : "at most %u times in a run, %s",
            faults->most_faults, how_often);
    uint32_t at_once = most_at_once(faults);
    report_line(r, "faults", "%s (%s) at %s of %zu site%s%s, %s, from cycle %u on", fault_kind_names[faults->model],
                meanings[faults->model], at_once > 1 ? pool_printf(r->pool, "up to %u", at_once) : "any", sites,
                plural(sites), at_once > 1 ? " at once" : "", how_often, faults->quiet);
    report_set(r, "{sI}", "at_once", (json_int_t)at_once);
    report_set(r, "{ss sI sI sI so}", "model", fault_kind_names[faults->model], "k", (json_int_t)faults->k,
               "quiet_cycles", (json_int_t)faults->quiet, "sites", (json_int_t)sites, "max_faults",
               faults->most_faults ? json_integer(faults->most_faults) : json_null());
}

static void report_excuses(report *r, const contract *c) {
    const excuse_terms *e = &c->excuses;
    string_vec alarms = {0};
    vec_each (alarm, &e->alarms) vec_push(r->pool, &alarms, excuse_text(r->pool, c, *alarm));
    if (alarms.count)
        report_line(r, "alarms", "%s: a loss is excused by an alarm before it or %s",
                    list_text(r->pool, alarms, ", ", MOST_PORTS_SHOWN),
                    e->within ? pool_printf(r->pool, "up to %u cycle%s after", e->within, plural(e->within))
                              : "in its own cycle");
    const char *assumed = has_assumption(c) ? excuse_text(r->pool, c, e->assumption.at[0]) : NULL;
    if (assumed) report_line(r, "condition", "a run counts for as long as this has held without faults: %s", assumed);
    report_set(r, "{so sI so}", "alarms", json_texts(alarms), "within", (json_int_t)e->within, "condition",
               json_text_or_null(assumed));
}

static void report_assumptions(report *r, string_vec assumptions) {
    report_lines(r, "assumes", assumptions, MOST_ASSUMPTIONS_SHOWN);
    report_set(r, "{so}", "assumptions", json_texts(assumptions));
}

/* Adds one port of the source to the map, and returns its line. */
static const char *map_port(pool *p, json_t *map, const char *name, const char *arrow, string_vec ports) {
    json_array_append_new(map, json_pack("{so so}", "source", json_text(name), "hardened", json_texts(ports)));
    return pool_printf(p, "%s%s%s", name, ports.count ? arrow : " (not connected)",
                       list_text(p, ports, ", ", SIZE_MAX));
}

static void report_inputs(report *r, const contract *c) {
    static const char *const labels[] = {"free", "held low", "held high"};
    static const char *const keys[] = {"free_inputs", "low_inputs", "high_inputs"};
    pool *p = r->pool;
    size_t count = c->source->inputs.count;
    string_vec *fed = NEW_ARRAY(p, string_vec, count), unfed[COUNT_OF(labels)] = {0}, lines = {0};
    for (size_t i = 0; i < c->feeds.count; i++) {
        string_vec *names = c->feeds.at[i] < count ? &fed[c->feeds.at[i]] : &unfed[FEED_FREE - c->feeds.at[i]];
        const char *name = node_name(c->hardened, c->hardened->inputs.at[i]);
        if (c->feeds.at[i] != FEED_FREE || !c->hardened->macros || !glob_matches("*" ANY_VALUE_SUFFIX, name))
            vec_push(p, names, name);
    }
    json_t *map = json_array();
    report_set(r, "{so}", "inputs", map);
    for (size_t i = 0; i < count; i++)
        vec_push(p, &lines, map_port(p, map, node_name(c->source, c->source->inputs.at[i]), " -> ", fed[i]));
    report_lines(r, "inputs", lines, MOST_PORTS_SHOWN);
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (unfed[i].count) report_set(r, "{so}", keys[i], report_names(r, labels[i], "", unfed[i], MOST_PORTS_SHOWN));
}

/* The ignored ones too: a user who takes one of those for protected would be wrong. */
static void report_outputs(report *r, const contract *c) {
    pool *p = r->pool;
    bool *checked = NEW_ARRAY(p, bool, c->hardened->outputs.count);
    string_vec lines = {0}, ignored = {0};
    json_t *map = json_array();
    report_set(r, "{so}", "outputs", map);
    vec_each (d, &c->delivers) {
        string_vec ports = {0};
        for (uint32_t j = 0; j < d->count; j++) {
            vec_push(p, &ports, output_name(c->hardened, d->ports[j]));
            checked[d->ports[j]] = true;
        }
        const char *arrow = d->count > 1 ? " <- two of " : " <- ";
        vec_push(p, &lines, map_port(p, map, output_name(c->source, lines.count), arrow, ports));
    }
    report_lines(r, "outputs", lines, MOST_PORTS_SHOWN);
    for (size_t i = 0; i < c->hardened->outputs.count; i++)
        if (!checked[i]) vec_push(p, &ignored, output_name(c->hardened, i));
    report_set(r, "{so}", "ignored_outputs", json_texts(ignored));
    size_t more = ignored.count > MOST_PORTS_SHOWN ? ignored.count - MOST_PORTS_SHOWN : 0;
    ignored.count -= more;
    if (ignored.count)
        report_line(r, "ignored", "%s (%sno output of the source)", list_text(p, ignored, ", ", SIZE_MAX),
                    has_alarms(c) ? "an alarm, or " : "");
    if (more) report_line(r, "", "and %zu more (--json lists all)", more);
}

static const char *reset_names(pool *p, const contract *c) {
    string_vec names = {0};
    vec_each (reset, &c->start.resets)
        vec_push(p, &names,
                 pool_printf(p, "%s=%d", node_name(c->source, c->source->inputs.at[reset->input]), reset->level));
    return list_text(p, names, ", ", SIZE_MAX);
}

static void report_start(report *r, const contract *c, bool later_resets) {
    const start_terms *t = &c->start;
    size_t unknown = t->unknown.count, open = t->open.count, dont_cares = t->dont_cares.count;
    if (t->cycles)
        report_line(
            r, "power-up",
            "%s for %u cycle%s, with no faults and nothing compared; before that, %zu of %zu cell%s may hold anything",
            reset_names(r->pool, c), t->cycles, plural(t->cycles), unknown, c->hardened->cells.count,
            plural(c->hardened->cells.count));
    bool is_timed = schemes[c->scheme].period > 1;
    if (t->resets.count)
        report_line(r, "resets", "%s %s", reset_names(r->pool, c),
                    later_resets
                        ? "may come again: without faults the circuits agree through it, and faults are masked after it"
                    : !t->again ? "does not come again"
                    : is_timed
                        ? "may come again in any cycle, and lasts to the end of a period; no output is owed meanwhile"
                        : "may come again in any cycle; outputs are compared and faults strike meanwhile");
    if (open || dont_cares)
        report_line(r, "source", "any run of it will do: %zu cell%s without a start value, %zu bit%s of x", open,
                    plural(open), dont_cares, plural(dont_cares));
    report_set(r, "{sI sb sI sI sI so}", "power_up_cycles", (json_int_t)t->cycles, "later_resets",
               t->again || later_resets, "unknown_cells", (json_int_t)unknown, "open_source_cells", (json_int_t)open,
               "dont_cares", (json_int_t)dont_cares, "made_up", json_texts(c->made_up));
}

/* A gate or a flip-flop of the hardware, which a clock's site is not. */
static bool is_part(const netlist *n, node_id id) {
    vec_each (site, &n->clock_sites)
        if (strcmp(site->name, node_name(n, id)) == 0) return false;
    return n->nodes.at[id].site;
}

/* Every gate and cell of the hardened circuit is struck, or is left out for a reason. */
static void report_account(report *r, const contract *c) {
    size_t struck = 0, excluded = 0, spared_by_model = 0;
    const bool *targets = contract_targets(r->pool, c);
    vec_each (id, &c->excluded) excluded += is_part(c->hardened, *id);
    for (node_id id = 0; id < netlist_size(c->hardened); id++) {
        struck += is_part(c->hardened, id) && targets[id];
        spared_by_model += is_part(c->hardened, id) && !targets[id];
    }
    VEC(unstruck_cells) left_out = {0};
    vec_push(r->pool, &left_out, (unstruck_cells){excluded, "excluded"});
    vec_push(r->pool, &left_out, (unstruck_cells){spared_by_model - excluded, "gates, which seu spares"});
    vec_each (cells, &c->hardened->unstruck) vec_push(r->pool, &left_out, *cells);
    text line = {.pool = r->pool};
    json_t *reasons = json_array();
    vec_each (cells, &left_out) {
        if (!cells->count) continue;
        text_printf(&line, "%s%zu %s", line.count ? ", " : "", cells->count, cells->reason);
        json_array_append_new(
            reasons, json_pack("{sI so}", "count", (json_int_t)cells->count, "reason", json_text(cells->reason)));
    }
    report_line(r, "cells", "%zu gate%s and flip-flop%s struck; left out: %s", struck, plural(struck), plural(struck),
                line.count ? line.at : "none");
    report_set(r, "{sI so}", "cells_struck", (json_int_t)struck, "cells_left_out", reasons);
}

static void report_macros(report *r, const contract *c) {
    const netlist *both[] = {c->hardened, c->source->macros == c->hardened->macros ? NULL : c->source};
    string_vec lines = {0};
    json_t *list = json_array();
    report_set(r, "{so}", "macros", list);
    for (size_t i = 0; i < COUNT_OF(both); i++)
        for (size_t j = 0; both[i] && both[i]->macros && j < both[i]->macros->notes.count; j++) {
            const macro_note *own = &both[i]->macros->notes.at[j];
            const char *name = macro_text(both[i], own->name), *type = macro_text(both[i], own->type),
                       *treatment = macro_text(both[i], own->treatment);
            vec_push(r->pool, &lines,
                     pool_printf(r->pool, "%s%s (%s): %s", i ? "the source's " : "", name, type, treatment));
            json_array_append_new(list, json_pack("{ss so so so}", "circuit", i ? "source" : "hardened", "name",
                                                  json_text(name), "type", json_text(type), "treatment",
                                                  json_text(treatment)));
        }
    report_lines(r, "macros", lines, MOST_ASSUMPTIONS_SHOWN);
}

static const char *too_many_faults(pool *p, const fault_rules *faults) {
    if (faults->most_faults == 1) return "a second fault, however late";
    const char *close =
        faults->at_once > 1
            ? pool_printf(p, "more than %u faults at once, cycles with faults closer than k", faults->at_once)
            : "two faults closer than k";
    return faults->most_faults ? pool_printf(p, "%s, more than %u faults", close, faults->most_faults) : close;
}

static const char *clock_sources(pool *p, const netlist *n) {
    string_vec names = {0};
    if (n->macros)
        vec_each (name, &n->macros->clock_sources) vec_push(p, &names, macro_text(n, *name));
    return names.count ? pool_printf(p, "%s and what feeds only that, ", list_text(p, names, ", ", SIZE_MAX)) : "";
}

static int in_order_of_names(const void *a, const void *b) {
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

/* Lists the clocks that faults strike, and returns the words for what is not covered of the clocks. */
static const char *report_struck_clocks(report *r, const contract *c, const bool *targets) {
    pool *p = r->pool;
    const netlist *n = c->hardened;
    const node_id *by_name = n->clock_sites.count ? netlist_nodes_by_name(p, n) : NULL;
    string_vec struck = {0}, spared = {0};
    bool has_replicas = false;
    vec_each (site, &n->clock_sites) {
        node_id id = by_name[names_find(n->names, site->name, strlen(site->name))];
        bool is_struck = id != NO_NODE && targets[id];
        vec_push(p, is_struck ? &struck : &spared, site->port);
        has_replicas |= is_struck && site->is_replica;
    }
    if (struck.count) qsort(struck.at, struck.count, sizeof *struck.at, in_order_of_names);
    report_set(r, "{so}", "struck_clocks", json_texts(struck));
    if (!struck.count) return "the clock, ";
    report_line(r, "clocks", "a fault may be spurious or missed edges, for one cycle, at %s%s",
                struck.count > 1 ? "one of " : "", list_text(p, struck, ", ", SIZE_MAX));
    const char *common = has_replicas ? "a fault common to the replicas of a clock, " : "";
    if (!spared.count) return common;
    return pool_printf(p, "the clock%s %s, %s", plural(spared.count), list_text(p, spared, ", ", SIZE_MAX), common);
}

static const char *unstruck_inputs(const contract *c, const bool *targets) {
    if (!c->strike_inputs || c->faults.model == FAULT_SEU) return "faults on the input ports, ";
    const netlist *n = c->hardened;
    vec_each (input, &n->inputs) {
        bool is_port = !is_of_clock(&n->nodes.at[*input]);
        if (n->macros)
            vec_each (name, &n->macros->spared_inputs) is_port &= *name != n->nodes.at[*input].name;
        vec_each (site, &n->clock_sites) is_port &= strcmp(site->port, node_name(n, *input)) != 0;
        if (is_port && !targets[*input]) return "faults on the excluded input ports, ";
    }
    return "";
}

void report_contract(report *r, const contract *c, bool later_resets) {
    static const char *const timings[SCHEME_COUNT] = {
        "each output is right in its own cycle", "each output is right in its own cycle",
        "inputs are held for 3 cycles, and each output is right in two of them",
        "inputs are held for 2 cycles, and the outputs of source cycle i are right in cycle 2i+3"};
    report_line(r, "scheme", "%s: %s", schemes[c->scheme].name, timings[c->scheme]);
    report_set(r, "{ss}", "scheme", schemes[c->scheme].name);
    fault_rules faults = c->faults;
    faults.quiet += c->start.cycles;
    report_fault_rules(r, &faults, c->ticks.count, contract_site_count(r->pool, c));
    report_set(r, "{so}", "ticks", json_texts(node_names(r->pool, c->hardened, &c->ticks)));
    report_set(r, "{sI}", "quiet_cycles", (json_int_t)c->faults.quiet);
    report_excuses(r, c);
    report_account(r, c);
    report_clocks(r, c->source, c->hardened);
    const bool *targets = contract_targets(r->pool, c);
    const char *clocks = report_struck_clocks(r, c, targets);
    report_macros(r, c);
    report_start(r, c, later_resets);
    report_inputs(r, c);
    report_outputs(r, c);
    string_vec excluded = node_names(r->pool, c->hardened, &c->excluded);
    report_set(r, "{so}", "excluded",
               excluded.count ? report_names(r, "excluded", "", excluded, MOST_EXCLUDED_SHOWN) : json_array());
    report_assumptions(r, c->assumptions);
    const char *uncovered = pool_printf(
        r->pool, "%s%sconfiguration memory, %s%s%s%s", clocks, clock_sources(r->pool, c->hardened),
        c->faults.model == FAULT_SEU ? "faults in gates, " : "", unstruck_inputs(c, targets),
        later_resets ? "what a fault during or just before a reset does to the cells that the reset does not set, "
                     : "",
        too_many_faults(r->pool, &c->faults));
    report_line(r, "not covered", "%s", uncovered);
    report_set(r, "{sb ss}", "strike_inputs", c->strike_inputs, "not_covered", uncovered);
}

static report report_claim(pool *p, const validated_claim *part, bool is_listed) {
    report r = report_new(p, EXIT_YES);
    const claim *c = &part->claim;
    const char *says = c->masked ? "masked" : "not masked";
    report_line(&r, "claim", "%s%s", says, c->contract ? "" : " (a bare problem: whether its output `bad` stays 0)");
    report_line(&r, "evidence", "%s", part->evidence);
    report_set(&r, "{ss ss so}", "verdict", says, "claim", c->contract ? "masking" : "problem", "evidence",
               json_text(part->evidence));
    if (c->contract && !is_listed) {
        report_contract(&r, c->contract, false);
        return r;
    }
    size_t sites = c->problem ? problem_sites(p, c->problem).count : 0;
    if (sites) report_fault_rules(&r, &c->problem->faults, 0, sites);
    report_assumptions(&r, c->assumptions);
    return r;
}

static void report_manifest(report *r, const bundle *b) {
    const bundle_manifest *m = &b->manifest;
    pool *p = r->pool;
    name_table *outcomes = names_new(p);
    u32_vec counts = {0};
    vec_each (subject, &m->subjects) {
        name_id id = names_add(outcomes, subject->outcome);
        while (counts.count <= id) vec_push(p, &counts, 0);
        counts.at[id]++;
    }
    text line = {.pool = p};
    json_t *totals = json_object();
    for (name_id id = 1; id < counts.count; id++) {
        text_printf(&line, ", %u %s", counts.at[id], names_text(outcomes, id));
        json_object_set_new(totals, as_utf8(p, names_text(outcomes, id)), json_integer(counts.at[id]));
    }
    bool of_faults = m->kind == BUNDLE_OF_CAMPAIGN;
    const char *gap = manifest_shortfall(p, m);
    if (!b->is_version_1) {
        report_line(r, "manifest", "%zu %s%s%s; %zu part%s", m->subjects.count, of_faults ? "fault" : "assertion",
                    plural(m->subjects.count), text_string(&line), m->parts.count, plural(m->parts.count));
        if (m->options.count) report_line(r, "made with", "%s", list_text(p, m->options, " ", SIZE_MAX));
        if (gap) report_line(r, "open", "%s", gap);
        if (of_faults)
            report_line(r, "certified", "that faults are not dangerous, and not which other class they have");
    }
    report_set(r, "{s{ss sb so so so}}", "manifest", "of", bundle_kind_names[m->kind], "inferred", b->is_version_1,
               "outcomes", totals, "options", json_texts(m->options), "open", json_text_or_null(gap));
}

static const char *files_compared(const verify_request *request, const bundle *b) {
    const circuit_files *files = &request->files;
    if (!files->source)
        return b->manifest.kind ? "none given: nothing ties these problems to a design"
                                : "none given: the claim is about the circuits inside the certificate";
    if (b->is_version_1 && b->manifest.kind == BUNDLE_OF_CAMPAIGN) return "they have the hashes that it records";
    if (b->manifest.kind) return "each part is the problem that they and the options give, node for node";
    return !files->hardened && !contract_is_own_source(b->parts.at[0].claim.contract)
               ? "the source is the claim's, gate for gate; no hardened file was given"
               : "they are the claim's circuits, gate for gate";
}

report report_verify(pool *p, const verify_request *request, const verify_result *result) {
    report r = report_validity(p, result->valid, result->objection);
    if (result->claims.objection) return r;
    bundle_kind kind = result->claims.manifest.kind;
    if (kind) report_manifest(&r, &result->claims);
    report_set(&r, "{s[]}", "claims");
    vec_each (part, &result->claims.parts) {
        report own = report_claim(p, part, kind != BUNDLE_OF_CLAIMS);
        text_put(&r.text, own.text.at);
        json_array_append(json_object_get(r.json, "claims"), own.json);
        if (result->claims.parts.count == 1) json_object_update(r.json, own.json);
    }
    if (!result->valid) return r;
    int files = (request->files.source != NULL) + (request->files.hardened != NULL);
    if (files && kind == BUNDLE_OF_ASSERTIONS) files++;
    report_line(&r, "files", "%s", files_compared(request, &result->claims));
    report_lines(&r, "they assume", result->assumptions, MOST_ASSUMPTIONS_SHOWN);
    if (result->leaves_out) report_line(&r, "leaves out", "%s", result->leaves_out);
    report_set(&r, "{si so}", "files_compared", files, "leaves_out", json_text_or_null(result->leaves_out));
    return r;
}

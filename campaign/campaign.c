/* Sets a campaign up from its contract, with a row for each fault, and runs it. */
#include "campaign/campaign.h"

#include <inttypes.h>
#include <string.h>

#include "base/hash.h"
#include "campaign/classes.h"
#include "campaign/result/excerpt.h"
#include "campaign/solve/false_alarms.h"
#include "campaign/solve/fault_free.h"
#include "campaign/solve/simulate.h"
#include "campaign/solve/witness.h"
#include "faultsem/excuses.h"
#include "formats/vectors/vectors.h"

enum { SMALL_CIRCUIT = 1000 }; /* nodes */

/* A reset's input of the testbench is 1 where it is asserted, whatever its level. */
static void translate_resets(pool *p, const testbench *s, const char *file, size_t row, bool *bits) {
    vec_each (reset, &s->contract->start.resets) {
        bits[reset->input] = bits[reset->input] == reset->level;
        if (bits[reset->input] && !s->contract->start.again)
            fail_at(p, (place){.file = file}, "vector %zu asserts a reset, which --reset-once holds inactive", row + 1);
    }
}

/* A row of vectors is a source cycle after the power-up, and has the source's inputs and the hardened circuit's extra
 * ones. */
static void attach_vectors(pool *p, testbench *s, const char *file, const text *bytes, string_vec *notes) {
    const contract *c = s->contract;
    netlist *ports = netlist_new(p, c->source->name);
    ports->clock = c->source->clock;
    vec_each (declared, &c->source->declared) vec_push(p, &ports->declared, *declared);
    vec_each (held, &c->source->held) vec_push(p, &ports->held, *held);
    ports->domains = c->source->domains;
    vec_each (input, &c->source->inputs) {
        node port_node = c->source->nodes.at[*input];
        port_node.name = names_add(ports->names, node_name(c->source, *input));
        netlist_add(ports, port_node);
    }
    vec_each (reset, &c->start.resets)
        vec_push(p, &ports->resets, (reset_port){ports->inputs.at[reset->input], reset->level});
    for (size_t i = 0; i < c->feeds.count; i++)
        if (c->feeds.at[i] == FEED_FREE)
            netlist_input(ports, names_add(ports->names, node_name(c->hardened, c->hardened->inputs.at[i])));
    for (size_t i = 0; i < c->source->outputs.count; i++)
        netlist_output(ports, names_add(ports->names, output_name(c->source, i)), CONSTANT_0);
    for (name_id name = 1; name < names_count(c->hardened->names); name++)
        names_add(ports->names, names_text(c->hardened->names, name));
    input_vectors rows = vectors_parse(p, ports, file, text_string(bytes), bytes->count, notes);
    size_t width = ports->inputs.count, period = schemes[c->scheme].period;
    if (rows.count > MOST_CYCLES) fail_at(p, (place){.file = file}, "there are more than %d vectors", MOST_CYCLES);
    s->vector_cycles = s->power_up + (uint32_t)(rows.count * period);
    bool *bits = NEW_ARRAY(p, bool, s->vector_cycles *width);
    for (size_t cycle = 0; cycle < rows.count * period; cycle++)
        translate_resets(p, s, file, cycle / period,
                         memcpy(bits + (s->power_up + cycle) * width, rows.at[cycle / period], width * sizeof *bits));
    s->vectors = bits;
}

static const char *fault_site_name(pool *p, const testbench *s, const fault *f) {
    const char *site = node_name(s->net, f->site), *other = node_name(s->net, f->other);
    if (f->kind == FAULT_MCU) return as_utf8(p, upset_name(p, s->net, f));
    if (!kind_in(f->kind, BRIDGE_KINDS)) return as_utf8(p, site);
    return as_utf8(p, strikes_both(f) ? pool_printf(p, "%s+%s", site, other) : pool_printf(p, "%s+%s", other, site));
}

static void require_used_rates(pool *p, const testbench *s, const campaign_result *r, const rate_table *rates) {
    const node_id *signals = testbench_signals(p, s);
    vec_each (rule, &rates->rules) {
        node_id exact = signals[names_find(s->net->names, rule->pattern, strlen(rule->pattern))];
        bool used = exact != NO_NODE && s->net->nodes.at[exact].site;
        for (node_id id = s->base; id < s->end && !used; id++)
            used = s->net->nodes.at[id].site && glob_matches(rule->pattern, node_name(s->net, id));
        for (size_t i = 0; i < r->rows.count && !used; i++)
            used = r->rows.at[i].model == FAULT_MCU && glob_matches(rule->pattern, r->rows.at[i].site);
        if (!used) fail_at(p, rule->where, "'%s' matches no site of the hardened circuit", rule->pattern);
    }
}

static void assign_rates(pool *p, campaign_result *r, const testbench *s, const fault_vec *faults,
                         const rate_table *rates) {
    r->header.rates = rates->absolute ? RATES_ABSOLUTE : RATES_RELATIVE;
    vec_each (note, &rates->notes) vec_push(p, &r->header.assumptions, as_utf8(p, *note));
    require_used_rates(p, s, r, rates);
    const fault_row *first_without = NULL;
    size_t without = 0;
    vec_each (row, &r->rows) {
        const fault *f = &faults->at[row->index];
        const char *rate = rates_find(rates, f->kind == FAULT_MCU ? row->site : node_name(s->net, f->site), f->kind);
        if (rate) row->rate = rate;
        if (!rate && !without++) first_without = row;
    }
    if (!first_without) return;
    const char *note = pool_printf(p, "%zu fault%s, such as %s at '%s', fit no row of the rates and weigh 1", without,
                                   plural(without), fault_kind_names[first_without->model], first_without->site);
    warn_at(p, (place){.file = rates->rules.at[0].where.file}, "%s; PMHF needs a rate for all, as a row for * gives",
            note);
    vec_push(p, &r->header.assumptions, note);
    r->header.rates = RATES_RELATIVE;
}

static void describe_faults(pool *p, campaign_result *r, const testbench *s, const fault_vec *faults) {
    bool has_blocks = netlist_has_blocks(s->hardened);
    vec_each (f, faults) {
        const node *v = &s->net->nodes.at[f->site];
        fault_row row = {
            .index = (uint32_t)r->rows.count, .site = fault_site_name(p, s, f), .rate = "1", .same_as = ""};
        row.module = as_utf8(p, node_module(p, s->net, f->site, has_blocks));
        row.model = (uint8_t)f->kind;
        row.element = v->kind == NODE_CELL ? ELEMENT_CELL : is_logic(v) ? ELEMENT_GATE : ELEMENT_WIRE;
        row.covered = fault_lies_in(f, s->covered);
        vec_push(p, &r->rows, row);
    }
}

static void describe_start(pool *p, campaign_header *h, const testbench *s) {
    const start_terms *t = &s->fault_free.start;
    const netlist *source = s->contract->source;
    string_vec resets = {0};
    vec_each (reset, &t->resets)
        vec_push(p, &resets, pool_printf(p, "%s=%d", node_name(source, source->inputs.at[reset->input]), reset->level));
    const char *names = as_utf8(p, strings_joined(p, resets, ", ", ", "));
    if (t->cycles)
        vec_push(p, &h->assumptions,
                 pool_printf(
                     p, "the power-up is %s for %u cycle%s, with no fault; before it, %zu of %zu cells hold anything",
                     names, t->cycles, plural(t->cycles), t->unknown.count, s->hardened->cells.count));
    if (!resets.count) return;
    vec_push(p, &h->assumptions,
             pool_printf(p, "%s %s", names,
                         !t->again ? "does not come again"
                         : s->transients_bar_resets
                             ? "may come again beside a lasting fault; a transient strikes after a reset from any "
                               "state, and no reset follows it"
                             : "may come again in any cycle, while the fault acts too"));
    if (testbench_restarts(s)) vec_push(p, &h->assumptions, "a reset in the time of --within excuses a loss");
}

static void describe_testbench(pool *p, campaign_header *h, const testbench *s) {
    h->version = FTX_VERSION;
    h->circuit = as_utf8(p, s->contract->source->name);
    h->has_mechanism = s->has_mechanism;
    h->has_vectors = s->vectors != NULL;
    vec_each (name, &s->observed) vec_push(p, &h->observed, as_utf8(p, *name));
    vec_each (name, &s->alarms) vec_push(p, &h->alarms, as_utf8(p, *name));
    vec_each (name, &s->notices) vec_push(p, &h->notices, as_utf8(p, *name));
    vec_each (id, &s->contract->excuses.assumption)
        vec_push(p, &h->assumptions,
                 as_utf8(p, pool_printf(p, "a run counts for as long as '%s' has held without faults",
                                        excuse_text(p, s->contract, *id))));
    describe_start(p, h, s);
    vec_each (assumption, &s->contract->assumptions) vec_push(p, &h->assumptions, as_utf8(p, *assumption));
}

static uint64_t mix_text(uint64_t so_far, const char *string) {
    return hash_pair(so_far, hash_bytes(string, strlen(string)));
}

/* Of all that the findings and the report depend on, but for the shard and the effort. Paths are no part of it. */
static const char *fingerprint(pool *p, const testbench *s, const fault_vec *faults, const campaign_result *r,
                               engine chosen) {
    const campaign_header *h = &r->header;
    uint64_t sum = mix_text(hash_bytes(&s->timing, sizeof s->timing) + chosen, FTX_VERSION);
    vec_each (v, &s->net->nodes) {
        uint32_t facts[] = {v->kind, has_operand(v) ? v->a : 0, is_binary(v) ? v->b : 0, v->site, v->start};
        sum = hash_pair(sum, hash_bytes(facts, sizeof facts));
    }
    sum = hash_pair(sum, population_hash(p, faults));
    if (s->vectors) sum = hash_pair(sum, hash_bytes(s->vectors, s->vector_cycles * s->driven_inputs));
    const watch_vec *sides[] = {&s->mechanism_inputs, &s->mechanism_outputs};
    for (size_t side = 0; side < COUNT_OF(sides); side++)
        vec_each (w, sides[side]) sum = hash_pair(sum + side, hash_bytes(w, sizeof *w));
    vec_each (row, &r->rows) sum = mix_text(mix_text(sum + row->covered, row->site), row->rate);
    vec_each (input, &h->inputs) sum = mix_text(sum, input->hash);
    sum = mix_text(mix_text(sum, h->lifetime ? h->lifetime : ""), h->test_interval ? h->test_interval : "");
    if (s->notice != CONSTANT_0) sum = hash_pair(sum, s->notice);
    return pool_printf(p, "%016" PRIx64, hash_pair(sum, (uint64_t)s->alarm << 32 | s->safe));
}

campaign *campaign_describe(pool *p, testbench *s, const campaign_options *options) {
    const contract *c = s->contract;
    campaign *made = NEW(p, campaign);
    campaign_result *r = &made->result;
    string_vec unread = {0};
    population_options population = options->population;
    population.has_rates = options->rates != NULL;
    population.notes = &unread;
    fault_vec faults = population_make(p, s, &population);
    if (options->vectors) attach_vectors(p, s, options->vectors, &options->vector_bytes, &unread);
    r->header = options->header;
    r->header.population = (uint32_t)faults.count;
    if (r->header.effort == USUAL_EFFORT) r->header.effort = c->hardened->nodes.count < SMALL_CIRCUIT ? 2 : 1;
    describe_testbench(p, &r->header, s);
    vec_each (note, &unread) vec_push(p, &r->header.assumptions, as_utf8(p, *note));
    describe_faults(p, r, s, &faults);
    if (options->rates) assign_rates(p, r, s, &faults, options->rates);
    r->header.fingerprint = fingerprint(p, s, &faults, r, options->engine);
    made->testbench = s;
    made->faults = faults;
    return made;
}

void campaign_plan(pool *p, campaign *c, bool fault_free_proved) {
    c->classification = classification_make(p, c->testbench, c->faults, fault_free_proved);
    const campaign_header *h = &c->result.header;
    c->plan = schedule_make(p, c->classification, (schedule_terms){h->shard, h->shards, h->of_version_1});
}

campaign *campaign_prepare(pool *p, const contract *c, const campaign_options *options) {
    testbench *s = testbench_make(p, c, &options->testbench);
    /* Bad options are refused before the proof, unless the testbench itself needs it. */
    campaign *made = fault_free_needs_witness(s) ? NULL : campaign_describe(p, s, options);
    fault_free_verdict fault_free = fault_free_decide(p, s);
    if (!made) {
        testbench_options witnessed = options->testbench;
        witnessed.witness = &fault_free.witness;
        s = testbench_make(p, c, &witnessed);
        made = campaign_describe(p, s, options);
    }
    s->alarms_are_silent = false_alarms_examine(p, s);
    campaign_plan(p, made, fault_free.proved);
    warn_if_vectors_break_assumption(p, made->classification);
    made->classification->engine = options->engine;
    return made;
}

void campaign_run(pool *p, campaign *c) {
    campaign_result *r = &c->result;
    r->header.stopped = schedule_run(p, c->classification, &c->plan, r->header.effort, c->journal);
    vec_each (row, &r->rows) row_classify(row, r, c->classification);
    size_t kept = 0;
    vec_each (row, &r->rows)
        if (c->plan.own[row->index]) r->rows.at[kept++] = *row;
    r->rows.count = kept;
}

/* A fault's own name comes first, since it may hold characters that a glob would take for its own. */
const fault_row *campaign_choose_shown(pool *p, const campaign_result *r, const char *wanted) {
    const fault_row *best = NULL;
    vec_each (row, &r->rows) {
        bool is_named = !wanted;
        if (wanted) {
            char *full = pool_printf(p, "%s:%s", row->site, fault_kind_names[row->model]);
            if (strcmp(wanted, full) == 0) return row;
            is_named = glob_matches(wanted, row->site) || glob_matches(wanted, full);
            pool_release(full);
        }
        if (is_named && (!best || row_shows_better(row, best))) best = row;
    }
    return best;
}

typedef struct {
    campaign *campaign;
    pool *kept;
    uint32_t index;
} showing;

static void show_run(pool *scratch, void *argument) {
    const showing *s = argument;
    campaign *c = s->campaign;
    dangerous_run run = witness_run(scratch, c->classification, s->index);
    waveform w = witness_waveform(scratch, c->classification, s->index, &run);
    c->result.excerpt = excerpt_make(s->kept, c->testbench->hardened, &w, witness_loss(s->kept, c->testbench, &run));
    c->result.excerpt.fault = s->index;
}

void campaign_show(pool *p, campaign *c, const char *wanted) {
    const fault_row *row = campaign_choose_shown(p, &c->result, wanted);
    if (!row || row->class != CLASS_DANGEROUS) return;
    pool *scratch = pool_new(p);
    ftx_diag diag;
    ftx_status status = pool_try(scratch, show_run, &(showing){c, p, row->index}, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    pool_free(scratch);
    if (status != FTX_OK && !c->result.header.stopped) c->result.header.stopped = pool_printf(p, "%s", diag.text);
}

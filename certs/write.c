/* Writes a claim, and the parts of evidence that several engines share, in the format of certificates. */
#include "certs/certificate.h"

#include "faultsem/excuses.h"
#include "faultsem/start_terms.h"

void write_string(text *out, const char *string) {
    text_put(out, " \"");
    for (const unsigned char *c = (const unsigned char *)string; *c; c++)
        if (*c < ' ' || *c == 0x7f || *c == '"' || *c == '\\')
            text_printf(out, "\\x%02x", *c);
        else
            text_char(out, (char)*c);
    text_char(out, '"');
}

void write_gaps(text *out, const char *keyword, const uint32_t *rising, size_t count) {
    text_put(out, keyword);
    for (size_t i = 0; i < count; i++) text_next_number(out, rising[i] - (i ? rising[i - 1] : 0));
    text_char(out, '\n');
}

void write_bits(text *out, const bool *bits, size_t count) {
    text_put(out, count ? " " : " -");
    for (size_t i = 0; i < count; i++) text_char(out, bits[i] ? '1' : '0');
}

static void write_sites(text *out, const trace_cycle *cycle, node_id base) {
    if (cycle->site == NO_NODE) text_put(out, " -");
    for (size_t i = 0; i < cycle_site_count(cycle); i++) {
        if (i) text_put(out, " +");
        text_next_number(out, cycle_site(cycle, i) - base);
    }
}

void write_trace_evidence(text *out, const netlist *n, const trace *t) {
    text_put(out, "evidence trace\n");
    vec_each (cycle, t) {
        text_put(out, "cycle");
        write_bits(out, cycle->inputs, n->inputs.count);
        write_sites(out, cycle, 0);
        vec_each (cell, &cycle->latch_1) text_next_number(out, *cell);
        text_char(out, '\n');
    }
}

static void write_cycle(text *out, const contract *c, const monitored *m, const replay *r, const trace_cycle *cycle) {
    node_id base = m->hardened_base;
    text_put(out, "cycle");
    VEC(bool) bits = {0};
    vec_each (input, &m->source->inputs) vec_push(out->pool, &bits, r->values[m->source_base + *input]);
    write_bits(out, bits.at, bits.count);
    bits.count = 0;
    for (size_t i = 0; i < c->feeds.count; i++)
        if (c->feeds.at[i] == FEED_FREE) vec_push(out->pool, &bits, r->values[base + c->hardened->inputs.at[i]]);
    write_bits(out, bits.at, bits.count);
    pool_release(bits.at);
    write_sites(out, cycle, base);
    vec_each (cell, &cycle->latch_1)
        if (*cell >= base && *cell - base < netlist_size(c->hardened)) text_next_number(out, *cell - base);
    text_char(out, '\n');
}

void write_refutation(text *out, const contract *c, const monitored *m, const trace *t) {
    const netlist *n = m->problem.net;
    if (is_version_1(&c->start) && !m->loading && !c->ticks.count && !c->faults.most_faults) {
        write_trace_evidence(out, n, t);
        return;
    }
    text_put(out, "evidence run\nstart");
    write_bits(out, t->at[0].inputs + n->inputs.count - c->start.unknown.count, c->start.unknown.count);
    text_char(out, '\n');
    replay r = replay_start(out->pool, n, c->faults.model);
    for (size_t i = 0; i < t->count; i++) {
        replay_step_fault_free(&r, &t->at[i]);
        if (i >= m->loading) write_cycle(out, c, m, &r, &t->at[i]);
    }
}

static void write_node(text *out, const netlist *n, node_id id) {
    const node *v = &n->nodes.at[id];
    text_char(out, (char)(v->kind == NODE_CONSTANT ? "01"[v->start] : (v->site ? "-ICBNAO" : "-icbnao")[v->kind]));
    if (v->kind == NODE_CELL) text_next_number(out, v->start);
    if (has_operand(v)) text_next_number(out, v->a);
    if (is_binary(v)) text_next_number(out, v->b);
    if (v->name) write_string(out, node_name(n, id));
    text_char(out, '\n');
}

static void write_nodes(text *out, const netlist *n, size_t outputs) {
    text_printf(out, "circuit %zu %zu\n", n->nodes.count, outputs);
    for (node_id id = 0; id < netlist_size(n); id++) write_node(out, n, id);
}

void write_auxiliary(text *out, const netlist *n, node_id first) {
    if (first < netlist_size(n)) text_printf(out, "auxiliary %u\n", netlist_size(n) - first);
    for (node_id id = first; id < netlist_size(n); id++) write_node(out, n, id);
}

static void write_output(text *out, node_id driver, const char *name) {
    text_put(out, "output");
    text_next_number(out, driver);
    write_string(out, name);
    text_char(out, '\n');
}

static void write_circuit(text *out, const netlist *n) {
    write_nodes(out, n, n->outputs.count);
    for (size_t i = 0; i < n->outputs.count; i++) write_output(out, n->outputs.at[i].node, output_name(n, i));
}

static void write_contract(text *out, const contract *c) {
    text_printf(out, "scheme %s\nstrike-inputs %d\n", schemes[c->scheme].name, c->strike_inputs);
    write_circuit(out, c->source);
    write_circuit(out, watched_circuit(c));
    write_gaps(out, "excluded", c->excluded.at, c->excluded.count);
    text_put(out, "feeds");
    vec_each (feed, &c->feeds)
        if (*feed < FEED_HIGH)
            text_next_number(out, *feed);
        else
            text_put(out, *feed == FEED_FREE ? " free" : *feed == FEED_LOW ? " low" : " high");
    text_char(out, '\n');
    vec_each (d, &c->delivers) {
        text_put(out, "delivers");
        for (uint32_t j = 0; j < d->count; j++) text_next_number(out, d->ports[j]);
        text_char(out, '\n');
    }
}

static void write_start_terms(text *out, const start_terms *t) {
    vec_each (reset, &t->resets) text_printf(out, "reset %u %d\n", reset->input, reset->level);
    if (t->again) text_put(out, "reset-again 1\n");
    if (t->cycles) text_printf(out, "power-up %u %u\n", t->cycles, t->settling);
    if (t->unknown.count) write_gaps(out, "unknown", t->unknown.at, t->unknown.count);
    if (t->open.count) write_gaps(out, "open", t->open.at, t->open.count);
    if (t->dont_cares.count) write_gaps(out, "dont-care", t->dont_cares.at, t->dont_cares.count);
}

static void write_excuses(text *out, const excuse_terms *e) {
    vec_each (id, &e->assumption) text_printf(out, "assumption %u\n", *id);
    if (e->alarms.count) write_gaps(out, pool_printf(out->pool, "alarms %u", e->within), e->alarms.at, e->alarms.count);
}

static void write_limits(text *out, const contract *c) {
    if (c->faults.at_once > 1) text_printf(out, "at-once %u\n", c->faults.at_once);
    if (c->faults.most_faults) text_printf(out, "max-faults %u\n", c->faults.most_faults);
    if (c->ticks.count) write_gaps(out, "ticks", c->ticks.at, c->ticks.count);
}

static void write_witness(text *out, const source_run *run) {
    if (run->resolved) {
        text_put(out, "resolved\n");
        write_circuit(out, run->resolved);
        write_gaps(out, "image", run->image.at, run->image.count);
    }
    vec_each (f, &run->followers)
        text_printf(out, "follow %u %u %u %u\n", source_run_image(run, f->cell), f->literals[0], f->literals[1],
                    f->literals[2]);
}

text certificate_text(pool *p, const claim *c, const text *evidence) {
    text out = {.pool = p};
    const fault_rules *faults = c->contract ? &c->contract->faults : &c->problem->faults;
    text_printf(&out, CERTIFICATE_HEADER " %d\nclaim %s\nverdict %s\nmodel %s\nk %u\nquiet %u\n", CERTIFICATE_VERSION,
                c->contract ? "masking" : "problem", c->masked ? "masked" : "not-masked",
                fault_kind_names[faults->model], faults->k, faults->quiet);
    vec_each (assumption, c->contract ? &c->contract->assumptions : &c->assumptions) {
        text_put(&out, "assume");
        write_string(&out, *assumption);
        text_char(&out, '\n');
    }
    if (c->contract) {
        write_contract(&out, c->contract);
        write_start_terms(&out, &c->contract->start);
        write_excuses(&out, &c->contract->excuses);
        write_limits(&out, c->contract);
        if (c->masked) write_witness(&out, &c->contract->witness);
    } else {
        write_nodes(&out, c->problem->net, 1);
        write_output(&out, c->problem->bad, "bad");
    }
    text_bytes(&out, text_string(evidence), evidence->count);
    text_put(&out, CERTIFICATE_FOOTER "\n");
    return out;
}

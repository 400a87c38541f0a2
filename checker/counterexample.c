/* Turns a failing run of a contract's problem into the user's terms: faults, wrongly latched cells, and the lost
 * output. */
#include "checker/counterexample.h"

#include "checker/repair.h"
#include "faultsem/excuses.h"
#include "faultsem/waveform.h"

static void note_fault(pool *p, counterexample *s, const monitored *m, uint32_t cycle, node_id site,
                       const replay *struck, const replay *clean, const bool *differed) {
    const netlist *n = m->problem.net;
    reported_fault struck_at = {site - m->hardened_base, cycle - m->loading, {0}};
    for (size_t i = 0; i < n->cells.count; i++)
        if (n->nodes.at[n->cells.at[i]].name && struck->state[i] != clean->state[i] && !differed[i])
            vec_push(p, &struck_at.latched_wrongly, n->cells.at[i] - m->hardened_base);
    vec_push(p, &s->faults, struck_at);
}

static void note_samples(pool *p, counterexample *s, const contract *c, const monitored *m, const trace *t) {
    const delivery *d = &c->delivers.at[s->lost_output];
    uint32_t sampled = c->scheme == SCHEME_TTR ? schemes[SCHEME_TTR].period : 1;
    replay r = replay_start(p, m->problem.net, c->faults.model);
    for (uint32_t cycle = 0, end = (uint32_t)t->count - m->within; cycle < end; cycle++) {
        replay_step(&r, &t->at[cycle]);
        s->expected = r.values[m->expected.at[s->lost_output]];
        for (uint32_t j = 0; j < d->count && cycle + sampled >= end; j++) {
            level value = r.values[m->hardened_base + c->hardened->outputs.at[d->ports[j]].node];
            vec_push(p, &s->samples,
                     (reported_sample){output_name(c->hardened, d->ports[j]), cycle - m->loading, value});
        }
    }
}

counterexample counterexample_explain(pool *p, const contract *c, const monitored *m, const trace *t,
                                      size_t lost_output) {
    const netlist *n = m->problem.net, *hardened = c->hardened;
    counterexample s = {.lost_output = lost_output, .inputs = NEW_ARRAY(p, text, hardened->inputs.count)};
    for (size_t i = 0; i < hardened->inputs.count; i++) s.inputs[i].pool = p;
    replay struck = replay_start(p, n, c->faults.model), clean = replay_start(p, n, c->faults.model);
    bool *differed = NEW_ARRAY(p, bool, n->cells.count);
    for (uint32_t cycle = 0; cycle < t->count; cycle++) {
        for (size_t i = 0; i < n->cells.count; i++) differed[i] = struck.state[i] != clean.state[i];
        replay_step(&struck, &t->at[cycle]);
        replay_step_fault_free(&clean, &t->at[cycle]);
        for (size_t i = 0; i < hardened->inputs.count && cycle >= m->loading; i++)
            text_char(&s.inputs[i], level_char(clean.values[m->hardened_base + hardened->inputs.at[i]]));
        for (size_t i = 0; i < cycle_site_count(&t->at[cycle]); i++)
            note_fault(p, &s, m, cycle, cycle_site(&t->at[cycle], i), &struck, &clean, differed);
    }
    const bool *powered_up = t->at[0].inputs + n->inputs.count - c->start.unknown.count;
    for (size_t i = 0; i < c->start.unknown.count; i++)
        if (powered_up[i]) vec_push(p, &s.powered_up_at_1, c->start.unknown.at[i]);
    s.source_cycle =
        ((uint32_t)t->count - 1 - m->within - m->loading - schemes[c->scheme].latency) / schemes[c->scheme].period;
    note_samples(p, &s, c, m, t);
    /* Where there are alarms, a second fault that came later might come too late. */
    bool may_wait = !has_alarms(c) && s.faults.count && s.faults.at[0].cycle < vec_last(&s.faults).cycle;
    s.never_repaired = may_wait && repair_never_comes(p, &m->problem, t);
    return s;
}

text counterexample_draw(pool *p, const contract *c, const monitored *m, const trace *t) {
    waveform w = {0};
    for (int fault_free = 0; fault_free < 2; fault_free++)
        waveform_watch(p, &w, c->hardened, m->hardened_base, fault_free ? "fault_free" : "struck", fault_free, false);
    bool *drawn = NEW_ARRAY(p, bool, m->problem.net->nodes.count);
    vec_each (cycle, t)
        for (size_t i = 0; i < cycle_site_count(cycle); i++) {
            node_id site = cycle_site(cycle, i);
            if (!drawn[site])
                vec_push(p, &w.waves, (wave){"sites", node_name(m->problem.net, site), site, false, NULL});
            drawn[site] = true;
        }
    vec_each (alarm, &c->excuses.alarms)
        vec_push(p, &w.waves, (wave){"alarms", excuse_text(p, c, *alarm), m->hardened_base + *alarm, false, NULL});
    for (size_t i = 0; i < m->expected.count; i++)
        vec_push(p, &w.waves, (wave){"expected", output_name(c->source, i), m->expected.at[i], false, NULL});
    vec_push(p, &w.waves, (wave){"monitor", "output_lost", m->loss, false, NULL});
    if (has_alarms(c)) vec_push(p, &w.waves, (wave){"monitor", "alarm_overdue", m->problem.bad, false, NULL});
    waveform_record(p, &w, m->problem.net, c->faults.model, t);
    w.cycles -= m->loading;
    vec_each (shown, &w.waves) shown->values += m->loading;
    text out = {.pool = p};
    waveform_write_vcd(&out, &w);
    return out;
}

/* The run of a dangerous fault: stored in a few numbers, and replayed on the fault's exact problem. */
#include "campaign/solve/witness.h"

#include <string.h>

#include "campaign/model/stimulus.h"
#include "campaign/solve/fault_simulator.h"

static const char hex_digits[] = "0123456789abcdef";

witness witness_of_trace(pool *p, const problem *q, const trace *t) {
    size_t width = q->net->inputs.count, count = t->count * width;
    char *bits = NEW_ARRAY(p, char, count / 4 + 2);
    for (size_t first = 0; first < count; first += 4) {
        unsigned digit = 0;
        for (size_t i = first; i < first + 4 && i < count; i++)
            digit |= (unsigned)t->at[i / width].inputs[i % width] << i % 4;
        bits[first / 4] = hex_digits[digit];
    }
    return (witness){.cycles = (uint32_t)t->count, .bits = bits};
}

static void unpack(const witness *w, size_t width, trace *t) {
    size_t length = strlen(w->bits);
    for (size_t i = 0; i < t->count * width && i / 4 < length; i++) {
        const char *digit = strchr(hex_digits, w->bits[i / 4]);
        t->at[i / width].inputs[i % width] = digit && (digit - hex_digits) >> i % 4 & 1;
    }
}

static void regenerate(pool *p, const classification *st, uint32_t index, const witness *w, trace *t) {
    const testbench *s = st->testbench;
    fault_kind kind = st->faults.at[index].kind;
    fault_simulator *r = fault_simulator_new(pool_new(p), st, &(u32_vec){&index, 1, 1}, w->seed);
    burst current = stimulus_burst(&s->timing, kind, w->seed, w->lane, w->start);
    for (uint32_t cycle = 0; cycle < t->count; cycle++) {
        bool *bits = t->at[cycle].inputs;
        if (cycle == current.next) current = stimulus_burst(&s->timing, kind, w->seed, w->lane, cycle);
        fault_simulator_enter(r, cycle);
        for (size_t i = 0; i < s->net->inputs.count; i++) {
            lanes drawn = i < s->driven_inputs ? fault_simulator_inputs(r)[i] : stimulus_input(st, w->seed, cycle, i);
            *bits++ = lane_get(&drawn, w->lane);
        }
        *bits++ = cycle >= current.start && cycle < current.end;
        *bits++ = current.value;
        for (size_t i = 0; kind == FAULT_SET && cycle == w->start && i < s->net->cells.count; i++) {
            lanes drawn = stimulus_latching(w->seed, cycle, s->net->cells.at[i]);
            *bits++ = lane_get(&drawn, w->lane);
        }
    }
    pool_free(r->pool);
}

dangerous_run witness_run(pool *p, const classification *st, uint32_t index) {
    const testbench *s = st->testbench;
    const fault *f = &st->faults.at[index];
    const witness *w = &st->findings[st->facts[index].leader].witness;
    dangerous_run d = {.run = miter_exposed(p, s, f)};
    const problem *q = &d.run.problem;
    for (uint32_t cycle = 0; cycle < w->cycles; cycle++) trace_extend(p, &d.trace, q->net);
    if (w->bits)
        unpack(w, miter_exact_inputs(s, f), &d.trace);
    else if (w->cycles <= stimulus_length(st, w->seed))
        regenerate(p, st, index, w, &d.trace);
    vec_each (cycle, &d.trace) cycle->inputs[s->net->inputs.count + 1] ^= st->facts[index].inverted;
    d.trace.count = trace_refutes_after(p, q, &d.trace);
    if (!d.trace.count)
        fail(p, FTX_INTERNAL, "the dangerous run of %s at '%s' does not replay", fault_kind_names[f->kind],
             node_name(s->net, f->site));
    return d;
}

static level level_of(const replay *r, const exposed_run *run, const wave *shown) {
    if (shown->node == NO_NODE) return r->values[run->active];
    if (shown->fault_free) return r->values[run->good[shown->node]];
    level low = r->values[run->low[shown->node]];
    return low == r->values[run->high[shown->node]] ? low : LEVEL_GLITCH;
}

waveform witness_waveform(pool *p, const classification *st, uint32_t index, const dangerous_run *d) {
    const testbench *s = st->testbench;
    const fault *f = &st->faults.at[index];
    waveform w = {.cycles = d->trace.count - s->monitor.loading};
    vec_push(p, &w.waves, (wave){"fault", "active", NO_NODE, false, NULL});
    vec_push(p, &w.waves, (wave){"fault", "site", f->site, false, NULL});
    vec_push(p, &w.waves, (wave){"fault", "site_fault_free", f->site, true, NULL});
    vec_push(p, &w.waves, (wave){"fault", "loss", s->loss, false, NULL});
    if (s->alarm != CONSTANT_0) vec_push(p, &w.waves, (wave){"fault", "alarm", s->alarm, false, NULL});
    if (s->safe != CONSTANT_0) vec_push(p, &w.waves, (wave){"fault", "safe_state", s->safe, false, NULL});
    waveform_watch(p, &w, s->hardened, s->base, "faulty", false, false);
    waveform_watch(p, &w, s->hardened, s->base, "fault_free", true, false);
    vec_each (shown, &w.waves) shown->values = NEW_ARRAY(p, level, w.cycles);
    replay r = replay_start(p, d->run.problem.net, FAULT_SET);
    if (s->monitor.loading) replay_step(&r, d->trace.at);
    for (size_t cycle = 0; cycle < w.cycles; cycle++) {
        replay_step(&r, &d->trace.at[s->monitor.loading + cycle]);
        vec_each (shown, &w.waves) shown->values[cycle] = level_of(&r, &d->run, shown);
    }
    return w;
}

/* The run ends when the time allowed for that loss is up. */
run_events witness_loss(pool *p, const testbench *s, const dangerous_run *d) {
    pool *scratch = pool_new(p);
    size_t cycles = d->trace.count - s->timing.within;
    replay r = replay_start(scratch, d->run.problem.net, FAULT_SET);
    for (size_t cycle = 0; cycle < cycles; cycle++) replay_step(&r, &d->trace.at[cycle]);
    run_events events = {.loss = (uint32_t)cycles - 1 - s->monitor.loading};
    for (size_t i = 0; i < s->observed.count; i++) {
        level lost = level_of(&r, &d->run, &(wave){.node = s->monitor.lost.at[i]});
        level right = level_of(&r, &d->run, &(wave){.node = s->monitor.expected.at[i], .fault_free = true});
        if (lost != LEVEL_0)
            vec_push(p, &events.lost,
                     (lost_output){as_utf8(p, s->observed.at[i]), right == LEVEL_1, lost == LEVEL_GLITCH});
    }
    pool_free(scratch);
    return events;
}

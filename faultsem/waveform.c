/* Chooses the signals of a waveform, and records them along a trace. */
#include "faultsem/waveform.h"

#include "formats/vectors/vcd_write.h"

void waveform_watch(pool *p, waveform *w, const netlist *circuit, node_id base, const char *scope, bool fault_free,
                    bool gates) {
    bool *shown = NEW_ARRAY(p, bool, names_count(circuit->names));
    vec_each (input, &circuit->inputs)
        vec_push(p, &w->waves, (wave){scope, node_name(circuit, *input), base + *input, fault_free, NULL});
    vec_each (output, &circuit->outputs) {
        const node *driver = &circuit->nodes.at[output->node];
        if (driver->kind != NODE_INPUT || driver->name != output->name)
            vec_push(p, &w->waves,
                     (wave){scope, names_text(circuit->names, output->name), base + output->node, fault_free, NULL});
        shown[output->name] = true;
    }
    for (node_id id = 0; id < netlist_size(circuit); id++) {
        const node *v = &circuit->nodes.at[id];
        if (v->name && !shown[v->name] && (v->kind == NODE_CELL || (gates && is_gate(v))))
            vec_push(p, &w->waves, (wave){scope, node_name(circuit, id), base + id, fault_free, NULL});
    }
    pool_release(shown);
}

void waveform_record(pool *p, waveform *w, const netlist *n, fault_kind model, const trace *t) {
    replay struck = replay_start(p, n, model), clean = replay_start(p, n, model);
    w->cycles = t->count;
    vec_each (shown, &w->waves) shown->values = NEW_ARRAY(p, level, t->count);
    for (size_t i = 0; i < t->count; i++) {
        pool_poll(p);
        replay_step(&struck, &t->at[i]);
        replay_step_fault_free(&clean, &t->at[i]);
        vec_each (shown, &w->waves) shown->values[i] = (shown->fault_free ? clean : struck).values[shown->node];
    }
}

void waveform_write_vcd(text *out, const waveform *w) {
    VEC(vcd_signal) signals = {0};
    vec_each (shown, &w->waves) vec_push(out->pool, &signals, (vcd_signal){shown->scope, shown->name, shown->values});
    vcd_write(out, signals.at, signals.count, w->cycles);
    pool_release(signals.at);
}

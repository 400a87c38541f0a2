#include "faultsem/waveform.h"

#include <string.h>

enum { CYCLE_TIME = 10, FIRST_CODE = '!', CODES = '~' - '!' + 1 };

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

void waveform_record(pool *p, waveform *w, const netlist *n, fault_model model, const trace *t) {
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

/* Code 0 is the clock's. No code holds `$`, which begins a keyword. */
static void put_code(text *out, size_t code) {
    do {
        char digit = (char)(FIRST_CODE + code % (CODES - 1));
        text_char(out, (char)(digit + (digit >= '$')));
        code /= CODES - 1;
    } while (code);
}

/* VCD has no quoting: a name is one word of printable ASCII, and must not read as a keyword. */
static void put_name(text *out, const char *name) {
    if (name[0] == '$' || !name[0]) text_char(out, '\\');
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        if (*c > ' ' && *c <= '~' && !(*c == '$' && strncmp((const char *)c, "$end", 4) == 0))
            text_char(out, (char)*c);
        else
            text_printf(out, "%%%02X", *c);
}

static void put_declarations(text *out, const waveform *w) {
    text_put(out, "$version ftx " FTX_VERSION " $end\n$timescale 1ns $end\n$scope module ftx $end\n"
                  "$var wire 1 ! clock $end\n");
    for (size_t i = 0; i < w->waves.count; i++) {
        const wave *shown = &w->waves.at[i];
        if (!i || strcmp(shown->scope, shown[-1].scope) != 0) {
            text_put(out, i ? "$upscope $end\n$scope module " : "$scope module ");
            put_name(out, shown->scope);
            text_put(out, " $end\n");
        }
        text_put(out, "$var wire 1 ");
        put_code(out, i + 1);
        text_char(out, ' ');
        put_name(out, shown->name);
        text_put(out, " $end\n");
    }
    if (w->waves.count) text_put(out, "$upscope $end\n");
    text_put(out, "$upscope $end\n$enddefinitions $end\n");
}

void waveform_write_vcd(text *out, const waveform *w) {
    put_declarations(out, w);
    for (size_t cycle = 0; cycle < w->cycles; cycle++) {
        text_printf(out, "#%zu\n1!\n", cycle * CYCLE_TIME);
        for (size_t i = 0; i < w->waves.count; i++) {
            const level *values = w->waves.at[i].values;
            if (cycle && values[cycle] == values[cycle - 1]) continue;
            text_char(out, level_char(values[cycle]));
            put_code(out, i + 1);
            text_char(out, '\n');
        }
        text_printf(out, "#%zu\n0!\n", cycle * CYCLE_TIME + CYCLE_TIME / 2);
    }
    text_printf(out, "#%zu\n1!\n", w->cycles * CYCLE_TIME);
}

/* Finds the variables that a process may read before it assigns them, and that no flip-flop holds. A simulator then
 * reads the value from the last run of the process, and the circuit the new one. GHDL's gate for the variable itself
 * stands for that value, so it has no other readers. */
#include <string.h>

#include "formats/vhdl/translator.h"

static bool is_stored(const translator *t, wire_bit bit) {
    const ghdl_gate *driver = t->wires.at[bit.wire].driver;
    return !bit.wire || gate_is(driver, "$*dff") || gate_is(driver, "$mem*");
}

static void note_unstored_bits(translator *t, const ghdl_gate *gate, hash_map *variables) {
    const declaration *declared = NULL;
    if (gate_is(gate, "$*signal") && gate_input(t, gate, 0)) source_name(t, gate->name, &declared);
    if (!declared || strcmp(declared->kind, "variable") != 0) return;
    bit_vec own = net_bits(t, gate_output(t, gate, 0)), from = net_bits(t, gate_input(t, gate, 0));
    for (size_t i = 0; i < own.count && i < from.count; i++)
        if (!is_stored(t, from.at[i])) map_at(variables, bit_key(own.at[i]), (uint32_t)(gate - t->module->gates.at));
}

void variables_doubt_early_reads(translator *t) {
    hash_map variables = {.pool = t->pool};
    vec_each (gate, &t->module->gates) note_unstored_bits(t, gate, &variables);
    vec_each (gate, &t->module->gates) {
        if (!variables.count || (gate_is_wiring(gate) && !gate_is(gate, "$*signal"))) continue;
        vec_each (input, &gate->inputs) {
            bit_vec bits = t->nets[*input];
            vec_each (bit, &bits) {
                uint32_t *position = map_find(&variables, bit_key(*bit));
                if (!position || !*position) continue;
                const char *name = source_name(t, t->module->gates.at[*position].name, &(const declaration *){0});
                const char *phrase = pool_printf(
                    t->pool, "the variable '%s' has its new value even where it is read before it is assigned", name);
                vec_push(t->pool, t->doubts, (vhdl_doubt){t->wires.at[bit->wire].where, phrase, false});
                *position = 0;
            }
        }
    }
}

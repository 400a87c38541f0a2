/* GHDL 2.0 refuses a latch only if it has met a reader of the signal. Otherwise it takes the loop for a false one, and
 * silently drives the signal with X. The multiplexers of that loop are still there before GHDL removes dead gates,
 * which tells such a signal from one that is never assigned. */
#include "formats/vhdl/latches.h"

#include <string.h>

static bool has_type(const ghdl_gate *gate, const char *glob) { return glob_matches(glob, gate->type); }

static const ghdl_gate *driver_of(const ghdl_netlist *n, const ghdl_module *m, uint32_t net) {
    return &m->gates.at[n->nets.at[net].gate];
}

static bool has_unknown_part(const ghdl_netlist *n, const ghdl_module *m, const ghdl_gate *gate) {
    vec_each (input, &gate->inputs) {
        const ghdl_gate *driver = driver_of(n, m, *input);
        if (has_type(driver, "$const_X") || (has_type(driver, "$concat?") && has_unknown_part(n, m, driver)))
            return true;
        if (has_type(gate, "$*signal")) break;
    }
    return false;
}

/* The signals that X drives and that something reads. */
static name_table *suspects_of(pool *p, const ghdl_netlist *n, const ghdl_module *m) {
    name_table *names = names_new(p);
    vec_each (gate, &m->gates)
        vec_each (input, &gate->inputs) {
            const ghdl_gate *read = driver_of(n, m, *input);
            if (has_type(read, "$*signal") && strchr(read->name, '\\') && has_unknown_part(n, m, read))
                names_add(names, read->name);
        }
    return names;
}

static bool is_choice(const ghdl_gate *gate) { return has_type(gate, "$*mux*") || has_type(gate, "$nop"); }

/* For each gate, whether more than multiplexers depend on it. A multiplexer comes after those that it reads. */
static const bool *find_read(pool *p, const ghdl_netlist *n, const ghdl_module *m) {
    bool *is_read = NEW_ARRAY(p, bool, m->gates.count);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = m->gates.count; i--;)
            vec_each (input, &m->gates.at[i].inputs)
                is_read[n->nets.at[*input].gate] |= is_read[i] || !is_choice(&m->gates.at[i]);
    return is_read;
}

void latches_refuse_lost(const vhdl_design *d, const ghdl_netlist *gates, const ghdl_result *run) {
    const ghdl_netlist *whole = NULL;
    for (size_t i = 0; i < gates->modules.count; i++) {
        const name_table *suspects = suspects_of(d->pool, gates, &gates->modules.at[i]);
        if (names_count(suspects) == 1) continue;
        if (!whole) {
            text dump = ghdl_with_dead_gates(run);
            whole = ghdl_parse_gates(d, dump.at, dump.count);
        }
        const ghdl_module *m = ghdl_find_module(whole, gates->modules.at[i].name);
        const bool *is_read = m ? find_read(d->pool, whole, m) : NULL;
        for (size_t j = 0; m && j < m->gates.count; j++) {
            const ghdl_gate *mux = &m->gates.at[j];
            for (size_t k = 1; !is_read[j] && is_choice(mux) && k < mux->inputs.count; k++) {
                const ghdl_gate *held = driver_of(whole, m, mux->inputs.at[k]);
                while (has_type(held, "$extract") && held->inputs.count) held = driver_of(whole, m, held->inputs.at[0]);
                if (names_find(suspects, held->name, strlen(held->name)))
                    fail_at(d->pool, mux->where.line ? mux->where : held->where,
                            "'%s' is a latch, which GHDL does not synthesise; assign it on every path",
                            strrchr(held->name, '\\') + 1);
            }
        }
    }
}

/* GHDL 2.0 keeps a latch only if it has met a reader of the signal. Otherwise it takes the loop for a false one, and
 * silently drives the signal with X. The multiplexers of that loop are still there before GHDL removes dead gates,
 * which tells such a signal from one that is never assigned. It then gets a reader before its process, and GHDL runs
 * again. */
#include "formats/vhdl/latches.h"

#include <string.h>
#include <strings.h>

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

typedef struct {
    const char *name;
    place where;
} lost_latch;
typedef VEC(lost_latch) lost_latches;

static lost_latches find_lost(const vhdl_design *d, const ghdl_netlist *gates, const ghdl_result *run) {
    lost_latches lost = {0};
    const ghdl_netlist *whole = NULL;
    for (size_t i = 0; i < gates->modules.count; i++) {
        const name_table *suspects = suspects_of(d->pool, gates, &gates->modules.at[i]);
        if (names_count(suspects) == 1) continue;
        if (!whole) {
            text dump = ghdl_with_dead_gates(run);
            whole = ghdl_parse_gates(d, dump.at, dump.count);
        }
        const ghdl_module *m = i < whole->modules.count ? &whole->modules.at[i] : NULL;
        const bool *is_read = m ? find_read(d->pool, whole, m) : NULL;
        for (size_t j = 0; m && j < m->gates.count; j++) {
            const ghdl_gate *mux = &m->gates.at[j];
            for (size_t k = 1; !is_read[j] && is_choice(mux) && k < mux->inputs.count; k++) {
                const ghdl_gate *held = driver_of(whole, m, mux->inputs.at[k]);
                while (has_type(held, "$extract") && held->inputs.count) held = driver_of(whole, m, held->inputs.at[0]);
                if (names_find(suspects, held->name, strlen(held->name)))
                    vec_push(d->pool, &lost,
                             (lost_latch){strrchr(held->name, '\\') + 1, mux->where.line ? mux->where : held->where});
            }
        }
    }
    return lost;
}

static bool ends_process(const vhdl_token *t) {
    return vhdl_is(t - 1, "end") || (vhdl_is(t - 1, "postponed") && vhdl_is(t - 2, "end"));
}

/* The first token of the process or other concurrent statement that this one is in. */
static const vhdl_token *statement_around(const vhdl_token *t) {
    const vhdl_token *process = t;
    while (*process->word && !vhdl_is_among(process, " process architecture ")) process--;
    if (vhdl_is(process, "process") && !ends_process(process)) t = process;
    while (*t[-1].word && !vhdl_is_among(t - 1, " ; begin generate ")) t--;
    return t;
}

static bool declares_variable(const vhdl_token *first, const vhdl_token *end, const char *name) {
    bool in_names = false;
    for (const vhdl_token *t = first; t < end; t++) {
        if (vhdl_is_among(t, " variable : ")) in_names = vhdl_is(t, "variable");
        if (in_names && strcasecmp(t->word, name) == 0) return true;
    }
    return false;
}

/* A variable gets its reader after the `begin` of its process. False if it has one there already. */
static bool add_reader(vhdl_design *d, const lost_latch *latch) {
    vec_each (source, &d->sources) {
        if (source->path != latch->where.file) continue;
        const vhdl_token *t = source->tokens;
        while (*t[1].word &&
               (t->line < latch->where.line || (t[1].line == t->line && !latch->where.column) ||
                (t->line == latch->where.line && t[1].line == t->line && t[1].column <= latch->where.column)))
            t++;
        const vhdl_token *before = statement_around(t);
        const char *reader = pool_printf(d->pool, " if %s = %s then null; end if;", latch->name, latch->name);
        if (declares_variable(before, t, latch->name))
            for (before = t; *before[-1].word && !vhdl_is(before - 1, "begin");) before--;
        else
            reader = pool_printf(d->pool, " process (%s) begin%s end process;", latch->name, reader);
        vec_each (earlier, &source->insertions)
            if (earlier->before == before && strcmp(earlier->text, reader) == 0) return false;
        if (*before[-1].word) vec_push(d->pool, &source->insertions, (vhdl_insertion){before, reader});
        return *before[-1].word;
    }
    return false;
}

const ghdl_netlist *synthesise_with_latches(vhdl_design *d, const ghdl_request *request, ghdl_result *run) {
    *run = ghdl_run(d, request);
    for (;;) {
        const ghdl_netlist *gates = ghdl_parse_gates(d, run->gates.at, run->gates.count);
        lost_latches lost = find_lost(d, gates, run);
        if (!lost.count) return gates;
        bool is_new = false;
        vec_each (latch, &lost) is_new |= add_reader(d, latch);
        if (!is_new || !ghdl_run_again(d, run))
            fail_at(d->pool, lost.at->where, "'%s' is a latch that GHDL does not synthesise; assign it on every path",
                    lost.at->name);
    }
}

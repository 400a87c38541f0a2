/* What TMR makes of the macros that are cut out: three instances, each on the ports of its own copy. */
#include "netlist/macros.h"
#include "transforms/wrapper.h"

/* Clocks and resets stay single, and so does a macro that gives one, as a PLL does. */
static bool stays_single(const netlist *n, const macro *m, const node_id *at) {
    vec_each (pin, &m->pins)
        if (pin->is_output && at[pin->port] == NO_NODE) return true;
    return macro_gives_clock(n, m);
}

void copy_macros(wrapper *w) {
    const netlist *n = w->source;
    w->macro_copies = NEW_ARRAY(w->pool, uint8_t, names_count(n->names));
    w->is_memory_pin = NEW_ARRAY(w->pool, bool, names_count(n->names));
    if (!macro_count(n)) return;
    if (w->scheme != SCHEME_TMR)
        fail_at(w->pool, NOWHERE,
                "%s repeats each cycle, which the black box '%s' cannot do; use --tmr, or give its model",
                schemes[w->scheme].name, macro_text(n, n->macros->cut.at->name));
    const node_id *at = macro_port_nodes(w->pool, n);
    bool *single = NEW_ARRAY(w->pool, bool, macro_count(n));
    for (size_t i = 0; i < macro_count(n); i++) single[i] = stays_single(n, &n->macros->cut.at[i], at);
    w->feeds_single_macro = macro_feeders(w->pool, n, single);
    macro_list *all = w->added->macros = macro_list_copy(w->pool, n->macros);
    all->cut.count = 0;
    for (size_t j = 0; j < COPIES; j++) {
        macro_list *own = macro_list_copy(w->pool, n->macros);
        vec_each (m, &own->cut) {
            bool gives_clock = single[m - own->cut.at], is_single = m->is_single || gives_clock;
            if (is_single && j) continue;
            if (gives_clock) warn_at(w->pool, (place){.file = n->file}, STAYS_SINGLE_WARNING, macro_text(n, m->name));
            if (!is_single) m->name = names_add(n->names, pool_printf(w->pool, "r%zu.%s", j, macro_text(n, m->name)));
            vec_each (pin, &m->pins) {
                w->macro_copies[pin->port] = is_single ? 1 : COPIES;
                w->is_memory_pin[pin->port] =
                    m->definition && !m->is_operator && !n->nodes.at[at[pin->port]].clock_level;
                if (!is_single) pin->port = names_add(n->names, replica_name(w, macro_text(n, pin->port), j));
            }
            vec_push(w->pool, &all->cut, *m);
        }
    }
}

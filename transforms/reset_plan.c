/* How time redundancy resets each register. While a reset is asserted the source takes a step in every clock cycle, so
 * every copy of a register must load what the core computes. If that is one constant whichever reset is asserted, the
 * copies' own reset pins do it; otherwise each copy gets a multiplexer. */
#include "netlist/resets.h"
#include "transforms/wrapper.h"

static void find_constants(wrapper *w) {
    const netlist *n = w->source;
    vec_each (reset, &n->resets) {
        node_id *equal = netlist_cofactor(w->pool, n, (fixed_vec){&(fixed_node){reset->node, reset->level}, 1, 1});
        for (size_t i = 0; i < n->cells.count; i++) {
            node_id next = equal[n->nodes.at[n->cells.at[i]].a], *constant = &w->registers[i].constant;
            bool agrees = reset == n->resets.at || next == *constant;
            *constant = next <= CONSTANT_1 && agrees ? next : NO_NODE;
        }
        pool_release(equal);
    }
}

/* Many flip-flops have only one asynchronous pin, which is active high. A glitch on a gate before it spoils the cell in
 * two cycles running, which is more than time redundancy masks. So a pin is kept only if a port can drive it. */
static void find_pins(wrapper *w) {
    const netlist *n = w->source;
    vec_each (reset, &n->resets) {
        if (!reset->level) continue;
        node_id *high = netlist_cofactor(w->pool, n, (fixed_vec){&(fixed_node){reset->node, true}, 1, 1});
        node_id *low = netlist_cofactor(w->pool, n, (fixed_vec){&(fixed_node){reset->node, false}, 1, 1});
        size_t kept = 0;
        for (size_t i = 0; i < n->cells.count; i++) {
            control_vec own = netlist_controls_of(n, n->cells.at[i]);
            if (own.count != 1 || own.at->synchronous) continue;
            bool is_the_port = high[own.at->node] == own.at->level && low[own.at->node] == !own.at->level;
            if (!is_the_port || high[own.at->value] > CONSTANT_1) continue;
            w->registers[i].pin = reset;
            w->registers[i].pin_value = high[own.at->value];
            kept++;
        }
        if (kept && kept == n->cells.count) w->controller_pin = reset;
        pool_release(high);
        pool_release(low);
    }
}

/* The core need not compute a constant that the copies' own pins store. */
static netlist *without_constant_resets(const wrapper *w) {
    netlist *n = netlist_copy(w->pool, w->source);
    fixed_vec inactive = {0};
    vec_each (reset, &n->resets) vec_push(w->pool, &inactive, (fixed_node){reset->node, !reset->level});
    node_id *equal = netlist_cofactor(w->pool, n, inactive);
    for (size_t i = 0; i < n->cells.count; i++)
        if (w->registers[i].constant != NO_NODE) netlist_latch(n, n->cells.at[i], equal[n->nodes.at[n->cells.at[i]].a]);
    pool_release(equal);
    return n;
}

void plan_resets(wrapper *w) {
    if (!w->source->resets.count) return;
    w->registers = NEW_ARRAY(w->pool, register_reset, w->source->cells.count);
    find_constants(w);
    find_pins(w);
    w->source = without_constant_resets(w);
}

/* What becomes of clocks, resets and asynchronous pins in a format that cannot say them. */
#include "formats/formats.h"
#include "netlist/clocks.h"
#include "netlist/resets.h"

static netlist *without_resets(pool *p, const format *f, const netlist *n) {
    vec_each (reset, &n->resets)
        if (!n->reset_once)
            warn_at(p, NOWHERE,
                    "the format '%s' has no resets: the circuit starts in the reset state, and '%s' stays %d", f->name,
                    node_name(n, reset->node), !reset->level);
    return netlist_after_reset(p, n, (hold_options){0});
}

/* Only Verilog tells a reset from other inputs. Whoever reads another file without --reset gets the reset state. */
static void start_in_reset_state(netlist *n) {
    uint8_t *values = resets_simulate_x_as_0(n->pool, n).values;
    vec_each (cell, &n->cells) {
        if (values[*cell] == RESET_UNKNOWN) continue;
        n->nodes.at[*cell].start = values[*cell];
        n->nodes.at[*cell].unknown = false;
    }
    pool_release(values);
}

static bool is_set_or_clear(control_vec pins) {
    if (pins.count == 2) return pins.at[0].value == CONSTANT_0 && pins.at[1].value == CONSTANT_1;
    return pins.count == 1 && pins.at[0].value <= CONSTANT_1;
}

static void drop_pins(netlist *n, const format *f) {
    control_vec kept = {0};
    size_t losers = 0;
    vec_each (cell, &n->cells) {
        control_vec pins = netlist_controls_of(n, *cell);
        while (pins.count && vec_last(&pins).synchronous) pins.count--;
        if (f->detail == SAYS_SET_AND_CLEAR && is_set_or_clear(pins)) {
            vec_each (pin, &pins) vec_push(n->pool, &kept, *pin);
        } else {
            losers += pins.count > 0;
        }
    }
    n->controls = kept;
    if (losers && n->domains.count)
        fail_at(n->pool, NOWHERE, "the format '%s' cannot say the asynchronous pins of %zu flip-flop%s; write Verilog",
                f->name, losers, plural(losers));
    if (losers)
        warn_at(n->pool, NOWHERE,
                "the format '%s' cannot say the asynchronous pins of %zu flip-flop%s; gates do the same in each cycle",
                f->name, losers, plural(losers));
}

void require_clocks_said(pool *p, const format *f, const netlist *n) {
    if (f->read && f->detail >= SAYS_SET_AND_CLEAR) netlist_refuse_true_latches(p, n, "write");
    if (f->detail >= SAYS_SET_AND_CLEAR || (!n->domains.count && !netlist_reads_clock(n))) return;
    fail_at(p, NOWHERE, "the format '%s' cannot say %s; write .v or .json", f->name,
            n->domains.count ? "several clocks, or both edges of one" : "that a clock is read as data");
}

netlist *circuit_for_format(pool *p, const format *f, const netlist *original) {
    netlist *n = f->detail == SAYS_START_VALUES ? without_resets(p, f, original) : netlist_copy(p, original);
    if (f->detail == SAYS_EVERY_PIN) return n;
    if (n->powers_up) start_in_reset_state(n);
    drop_pins(n, f);
    return n;
}

/* Looks at a draft while it is built, for models that leave out what constants and idle outputs make needless. */
#include "formats/draft/inspect.h"

#include "formats/draft/state.h"

static bool is_wire(const net_record *r) { return r->driver == BY_BUFFER && !r->instantiated; }

/* Buffers may form a loop, which builder_finish refuses. */
static net_id behind(const builder_state *s, net_id net, bool passes_sites) {
    for (size_t steps = 0; steps < s->nets.count; steps++) {
        const net_record *r = &s->nets.at[net];
        if (passes_sites ? r->driver != BY_BUFFER : !is_wire(r)) break;
        net = s->pins.at[r->first_pin];
    }
    return net;
}

net_id builder_origin(const builder *b, net_id net) { return behind(b->state, net, true); }

bool builder_is_unknown(const builder *b, net_id net) {
    return b->state->nets.at[behind(b->state, net, false)].driver == BY_UNKNOWN;
}

start_value builder_fixed_value(const builder *b, net_id net) {
    const net_record *r = &b->state->nets.at[behind(b->state, net, false)];
    if (r->driver != BY_TABLE || r->pin_count || r->instantiated) return START_UNKNOWN;
    return r->function ? START_1 : START_0;
}

static void mark_read(const builder_state *s, bool *is_read, net_id net) {
    for (; !is_read[net]; net = s->pins.at[s->nets.at[net].first_pin]) {
        is_read[net] = true;
        if (!is_wire(&s->nets.at[net])) break;
    }
}

bool *builder_nets_read(pool *p, const builder *b, u32_vec roots) {
    const builder_state *s = b->state;
    bool *is_read = NEW_ARRAY(p, bool, s->nets.count);
    vec_each (r, &s->nets)
        for (uint32_t i = 0; i < r->pin_count && !is_wire(r); i++) mark_read(s, is_read, s->pins.at[r->first_pin + i]);
    vec_each (output, &s->outputs) mark_read(s, is_read, output->node);
    vec_each (kept, &s->kept) mark_read(s, is_read, *kept);
    vec_each (root, &roots) mark_read(s, is_read, *root);
    return is_read;
}

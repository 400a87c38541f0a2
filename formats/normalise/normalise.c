/* Runs the steps that turn a reader's draft into a synchronous circuit. */
#include <string.h>

#include "formats/normalise/steps.h"
#include "netlist/hold.h"

enum { WARNINGS_SHOWN = 10, SIGNALS_SHOWN = 20 };

bool should_warn_of(normaliser *s, const char *name) {
    if (s->unknowns++ < WARNINGS_SHOWN) return true;
    size_t length = strlen(name);
    while (earlier_position(name, length)) length = earlier_position(name, length);
    names_intern(s->unwarned, name, length);
    return false;
}

static void warn_of_the_rest(const normaliser *s) {
    if (s->unknowns <= WARNINGS_SHOWN) return;
    text list = {.pool = s->scratch};
    for (name_id id = 1; id < names_count(s->unwarned) && id <= SIGNALS_SHOWN + 1; id++)
        text_printf(&list, "%s%s", id > 1 ? ", " : "", id > SIGNALS_SHOWN ? "..." : names_text(s->unwarned, id));
    size_t more = s->unknowns - WARNINGS_SHOWN;
    warn_at(s->scratch, (place){.file = s->notes->file}, "%zu more unknown value%s made up in the same way, in %s",
            more, more == 1 ? " is" : "s are", text_string(&list));
}

static void push_operands(normaliser *s, u32_vec *todo, const node *v, const cell_note *note) {
    if (has_operand(v)) vec_push(s->scratch, todo, v->a);
    if (is_binary(v)) vec_push(s->scratch, todo, v->b);
    if (note && note->clock != NO_NODE) vec_push(s->scratch, todo, note->clock);
}

static void mark_read(normaliser *s) {
    const netlist *n = s->draft;
    const cell_note **note_of = NEW_ARRAY(s->scratch, const cell_note *, n->nodes.count);
    for (size_t i = 0; i < s->notes->cells.count; i++) note_of[n->cells.at[i]] = &s->notes->cells.at[i];
    u32_vec todo = {0};
    u32_append(s->scratch, &todo, s->notes->kept.at, s->notes->kept.count);
    vec_each (output, &n->outputs) vec_push(s->scratch, &todo, output->node);
    while (todo.count) {
        node_id id = vec_pop(&todo);
        if (s->live[id]) continue;
        s->live[id] = true;
        push_operands(s, &todo, &n->nodes.at[id], note_of[id]);
    }
}

static void mark_live(normaliser *s) {
    const netlist *n = s->draft;
    if (s->notes->drops_unread) mark_read(s);
    bool *is_gap = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    vec_each (gap, &s->notes->gaps) {
        if (gap->kind == GAP_REFUSED && (s->live[gap->node] || !s->notes->drops_unread))
            fail_at(s->scratch, gap->where, "%s", gap->text);
        is_gap[gap->node] = true;
    }
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bool is_alias = v->kind == NODE_BUF && !v->site && s->live[v->a] && !is_gap[id];
        s->live[id] |= !s->notes->drops_unread || !has_operand(v) || is_alias;
    }
}

static netlist *live_part(const normaliser *s) {
    netlist *draft = s->draft;
    draft->file = pool_printf(draft->pool, "%s", s->notes->file);
    for (size_t i = 0; i < s->notes->cells.count; i++)
        draft->nodes.at[draft->cells.at[i]].unknown = s->notes->cells.at[i].start_unknown;
    fixed_vec ties = {0};
    vec_each (h, &s->holds) {
        if (h->is_reset)
            vec_push(draft->pool, &draft->resets, (reset_port){h->node, !h->value});
        else
            vec_push(s->scratch, &ties, (fixed_node){h->node, h->value});
    }
    bool changes = ties.count > 0;
    for (node_id id = 0; id < netlist_size(draft); id++) changes |= !s->live[id];
    if (!changes) return draft;
    netlist *n =
        netlist_hold(draft->pool, draft, ties, s->live, (hold_options){s->options->strike_inputs, s->options->whole});
    pool_release(draft->nodes.at);
    return n;
}

netlist *circuit_normalise(pool *p, netlist *draft, const circuit_notes *notes, const read_options *options) {
    pool *scratch = pool_new(p);
    normaliser s = {.scratch = scratch,
                    .draft = draft,
                    .notes = notes,
                    .options = options,
                    .suffixes = parse_suffixes(scratch, options->replicas),
                    .unwarned = names_new(scratch),
                    .hold_number = NEW_ARRAY(scratch, uint32_t, draft->nodes.count),
                    .live = NEW_ARRAY(scratch, bool, draft->nodes.count)};
    normalise_held_ports(&s);
    if (!options->one_of_two || options->source) settings_require_used(p, options);
    mark_live(&s);
    normalise_provisos(&s);
    count_unstruck(&s, "driving nothing");
    normalise_clock(&s);
    count_unstruck(&s, "in the clock tree");
    normalise_macro_clocks(&s);
    vec_each (latch, &s.wired_latches) s.live[*latch] = false;
    normalise_gaps(&s);
    netlist *result = normalise_start_values(&s, live_part(&s));
    warn_of_the_rest(&s);
    pool_free(scratch);
    return result;
}

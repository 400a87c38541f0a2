/* Decides the provisos of library cells. The draft is hashed into an and-inverter graph, with ties as constants and all
 * other inputs and cells free; a condition cannot arise if it is false however its pins' vertices are set. */
#include "formats/normalise/steps.h"
#include "logic/aig/aig.h"

typedef struct {
    normaliser *normaliser;
    aig *graph;
    literal *of_node;
    const proviso **supplied_for; /* for each input, the first supply pin that it feeds */
    name_table *listed;
} judge;

static literal literal_for(judge *j, node_id id) {
    const node *v = &j->normaliser->draft->nodes.at[id];
    const hold *h = hold_of(j->normaliser, id);
    if (v->kind == NODE_CONSTANT) return v->start;
    if (h && !h->is_reset) return h->value;
    if (!is_gate(v) || j->of_node[id] == NO_LITERAL) return aig_fresh(j->graph, false);
    literal a = j->of_node[v->a], b = j->of_node[v->b];
    if (v->kind <= NODE_NOT) return a ^ (v->kind == NODE_NOT);
    return v->kind == NODE_AND ? aig_and(j->graph, a, b) : aig_or(j->graph, a, b);
}

static void hash_draft(judge *j) {
    const normaliser *s = j->normaliser;
    vec_each (gap, &s->notes->gaps) j->of_node[gap->node] = NO_LITERAL;
    for (node_id id = 0; id < netlist_size(s->draft); id++) j->of_node[id] = literal_for(j, id);
}

/* Over the first of the pins that carry each vertex. */
static truth_table condition_of(const judge *j, const proviso_note *note) {
    truth_table operands[TABLE_PINS];
    for (size_t i = 0; i < note->pin_count; i++) {
        operands[i] = pin_truth[i];
        if (note->pins[i] == NO_NODE) continue;
        literal own = j->of_node[note->pins[i]];
        if (is_constant(own)) operands[i] = own ? UINT64_MAX : 0;
        for (size_t k = 0; k < i; k++)
            if (note->pins[k] != NO_NODE && j->of_node[note->pins[k]] / 2 == own / 2)
                operands[i] = j->of_node[note->pins[k]] == own ? operands[k] : ~operands[k];
    }
    return truth_apply(note->condition, operands, note->pin_count);
}

static _Noreturn void refuse(const judge *j, const proviso_note *note) {
    const normaliser *s = j->normaliser;
    const char *name = note->subject == NO_NODE ? "" : node_name(s->draft, note->subject);
    if (!*name) fail_at(s->scratch, note->proviso.where, "%s", note->proviso.text);
    fail_at(s->scratch, note->proviso.where, "%s (at '%s' in %s)", note->proviso.text, name, s->notes->file);
}

/* Whether the phrase is new. */
static bool note_phrase(judge *j, const char *phrase) {
    size_t known = names_count(j->listed);
    return names_add(j->listed, phrase) == known;
}

static void judge_supply(judge *j, const proviso_note *note, truth_table level) {
    normaliser *s = j->normaliser;
    bool is_power = note->proviso.kind == PROVISO_POWER;
    if (level == (is_power ? UINT64_MAX : 0)) return;
    node_id source = level == pin_truth[0] ? note->pins[0] : NO_NODE;
    bool is_free_port = source != NO_NODE && s->draft->nodes.at[source].kind == NODE_INPUT && !hold_of(s, source);
    if (!is_free_port) refuse(j, note);
    const proviso *first = j->supplied_for[source];
    if (first && first->kind != note->proviso.kind) refuse(j, note);
    if (first) return;
    j->supplied_for[source] = &note->proviso;
    assume(s, "%s, a supply, is always %d", node_name(s->draft, source), is_power);
}

static void judge_condition(judge *j, const proviso_note *note) {
    normaliser *s = j->normaliser;
    const proviso *own = &note->proviso;
    if (own->kind == PROVISO_REFUSED || own->kind == PROVISO_FLOATING) refuse(j, note);
    if (!note_phrase(j, own->text)) return;
    if (own->kind == PROVISO_ASSUMED) {
        assume(s, "%s", own->text);
        return;
    }
    warn_at(s->scratch, own->where, "assuming that %s", own->text);
    netlist_make_up(s->draft, pool_printf(s->draft->pool, "%s", own->text));
}

void normalise_provisos(normaliser *s) {
    if (!s->notes->provisos.count) return;
    pool *p = pool_new(s->scratch);
    size_t size = s->draft->nodes.count;
    judge j = {.normaliser = s,
               .graph = aig_new(p),
               .of_node = NEW_ARRAY(p, literal, size),
               .supplied_for = NEW_ARRAY(p, const proviso *, size),
               .listed = names_new(p)};
    hash_draft(&j);
    vec_each (note, &s->notes->provisos) {
        truth_table condition = condition_of(&j, note);
        if (is_supply(&note->proviso))
            judge_supply(&j, note, condition);
        else if (condition && (note->subject == NO_NODE || s->live[note->subject]))
            judge_condition(&j, note);
    }
    pool_free(p);
}

/* Turns a condition on the command line into gates. */
#include "expr/condition.h"

#include <string.h>

#include "base/literal.h"
#include "base/text.h"
#include "expr/syntax.h"
#include "netlist/bus.h"

static place end_of(const condition *c, const syntax *s) {
    bool quoted = c->text[s->where.column - 1] == '"';
    return (place){.line = 1, .column = s->where.column + strlen(s->text) + (quoted ? 2 : 0)};
}

static bus_signal find_signal(pool *p, const condition *c, const syntax *name) {
    bus_signal signal = bus_find(p, c->circuit, c->signals, name->text);
    if (!signal.bits.count) fail_at(p, end_of(c, name), "%s has no signal '%s'", c->title, name->text);
    if (signal.has_gaps)
        fail_at(p, end_of(c, name), "the circuit lacks some bits of '%s'; name the others one by one", name->text);
    return signal;
}

static node_id add_likeness(pool *p, const condition *c, const syntax *left, const syntax *right) {
    bus_signal a = find_signal(p, c, left), b = find_signal(p, c, right);
    if (a.bits.count != b.bits.count)
        fail_at(p, end_of(c, right), "'%s' has %zu bit%s and '%s' has %zu", left->text, a.bits.count,
                plural(a.bits.count), right->text, b.bits.count);
    node_id differ = CONSTANT_0;
    for (size_t i = 0; i < a.bits.count; i++)
        differ = netlist_or(c->into, differ, netlist_xor(c->into, a.bits.at[i], b.bits.at[i]));
    return netlist_not(c->into, differ);
}

/* With no number, the signal is compared with 0. */
static node_id add_equality(pool *p, const condition *c, const syntax *name, const syntax *number) {
    if (number && number->kind == SYNTAX_QUOTED) return add_likeness(p, c, name, number);
    bus_signal signal = find_signal(p, c, name);
    size_t width = signal.bits.count;
    const char *digits = number ? literal_binary(p, number->text) : "";
    size_t length = strlen(digits);
    if (number && length > width)
        fail_at(p, end_of(c, number), "the number is too large for the %zu-bit signal '%s'", width, name->text);
    node_id equal = CONSTANT_1;
    for (size_t i = 0; i < width; i++) {
        bool is_one = i < length && digits[length - 1 - i] == '1';
        equal = netlist_and(c->into, equal, is_one ? signal.bits.at[i] : netlist_not(c->into, signal.bits.at[i]));
    }
    return equal;
}

static node_id add_gates(pool *p, const condition *c, const syntax *s) {
    const syntax *const *parts = s->parts.at;
    if (s->kind == SYNTAX_QUOTED) return netlist_not(c->into, add_equality(p, c, s, NULL));
    node_id value = s->kind == SYNTAX_BINARY ? add_equality(p, c, parts[0], parts[1]) : add_gates(p, c, parts[0]);
    if (s->kind == SYNTAX_BINARY) return strcmp(s->text, "==") == 0 ? value : netlist_not(c->into, value);
    if (s->kind == SYNTAX_NOT) return netlist_not(c->into, value);
    for (size_t i = 1; i < s->parts.count; i++)
        value = (s->kind == SYNTAX_AND ? netlist_and : netlist_or)(c->into, value, add_gates(p, c, parts[i]));
    return value;
}

typedef struct {
    const condition *given;
    node_id value;
} translation;

static void translate(pool *p, void *argument) {
    translation *t = argument;
    t->value = add_gates(p, t->given, syntax_parse_condition(p, t->given->text));
}

node_id condition_add(pool *p, const condition *c) {
    translation t = {c, NO_NODE};
    ftx_diag diag;
    ftx_status status = pool_try(p, translate, &t, &diag);
    if (status == FTX_OK) return t.value;
    if (!diag.column) fail_again(p, status, &diag);
    fail_at(p, NOWHERE, "%s '%s': at character %zu, %s", c->option, c->text, diag.column, diag.text);
}

/* Liberty's Boolean expressions. From the tightest: inversion (! before, ' after), ^, then AND (&, * or nothing), then
 * OR (| or +). A name is a pin or a state variable, and an output or internal pin stands for its own function. */
#include <string.h>

#include "formats/liberty/reader.h"

enum { DEEPEST_EXPRESSION = 300 };

#define BLANKS " \t\r\n"
#define OPERATORS "!'^&*|+()"

typedef struct {
    cell_reader *reader;
    const liberty_statement *statement;
    membership in_list, in_bus;
    const char *at;
} parser;

static char peek(parser *e) { return *(e->at += strspn(e->at, BLANKS)); }

static bool accept(parser *e, const char *marks) {
    bool found = peek(e) && strchr(marks, *e->at);
    e->at += found;
    return found;
}

static _Noreturn void expected(parser *e, const char *what) {
    if (!peek(e))
        liberty_refuse(e->reader, e->statement, "expected %s at the end of \"%.80s\"", what, e->statement->value);
    liberty_refuse(e->reader, e->statement, "expected %s before \"%.40s\"", what, e->at);
}

static size_t position_in(const parser *e, const char *name, size_t width, membership own) {
    if (width == 1) return 0;
    if (width != own.count)
        liberty_refuse(e->reader, e->statement, "'%s' has %zu bits, not %zu", name, width, own.count);
    return own.position;
}

static literal value_of_name(const parser *e, const char *name) {
    cell_reader *r = e->reader;
    bit_range range;
    if (liberty_split_range(r, e->statement, name, &range))
        name = range_bit(r, range, position_in(e, name, range_width(range), e->in_list));
    const u32_vec *signals = liberty_symbol_find(&r->states, name);
    if (!signals) signals = liberty_symbol_find(&r->pins, name);
    if (!signals) liberty_refuse(r, e->statement, "'%s' is no pin and no state variable", name);
    cell_signal *signal = &r->signals.at[signals->at[position_in(e, name, signals->count, e->in_bus)]];
    signal->is_read = true;
    if (liberty_is_bidirectional(signal)) return signal->value;
    bool may_float = signal->attributes[THREE_STATE].statement || signal->attributes[DRIVER_TYPE].statement;
    if (signal->kind == SIGNAL_INOUT || (may_float && signal->kind != SIGNAL_INPUT))
        liberty_refuse(r, e->statement, "it reads '%s', which another cell may drive", name);
    literal value = liberty_signal_value(r, signal, e->statement);
    if (value != NO_LITERAL) return value;
    liberty_refuse(r, e->statement,
                   signal->kind == SIGNAL_STATE ? "it may read inputs only, not '%s'" : "'%s' has no function", name);
}

/* A name that begins with a digit is quoted. */
static literal read_name(parser *e) {
    bool quoted = accept(e, "\"");
    const char *first = e->at;
    e->at += strcspn(e->at, quoted ? "\"" : BLANKS OPERATORS "\"[<");
    if (e->at == first) expected(e, "a name");
    const char *name = pool_printf(e->reader->pool, "%.*s", (int)(e->at - first), first);
    if (quoted && !accept(e, "\"")) expected(e, "a closing quote");
    if (peek(e) == '[' || *e->at == '<') {
        const char *open = e->at;
        e->at += strcspn(e->at, "]>");
        if (!accept(e, "]>")) expected(e, "']'");
        name = pool_printf(e->reader->pool, "%s%.*s", name, (int)(e->at - open), open);
    }
    if (!quoted && strcmp(name, "0") == 0) return LITERAL_0;
    if (!quoted && strcmp(name, "1") == 0) return LITERAL_1;
    return value_of_name(e, name);
}

static literal read_sum(parser *e);

static literal read_factor(parser *e) {
    literal inverts = 0, value;
    while (accept(e, "!")) inverts ^= 1;
    if (accept(e, "(")) {
        value = read_sum(e);
        if (!accept(e, ")")) expected(e, "')'");
    } else {
        value = read_name(e);
    }
    while (accept(e, "'")) inverts ^= 1;
    return value ^ inverts;
}

static literal read_parity(parser *e) {
    literal value = read_factor(e);
    while (accept(e, "^")) value = bit_xor(e->reader->logic, value, read_factor(e));
    return value;
}

static literal read_product(parser *e) {
    literal value = read_parity(e);
    while (accept(e, "&*") || !strchr("|+)", peek(e))) value = aig_and(e->reader->logic, value, read_parity(e));
    return value;
}

static literal read_sum(parser *e) {
    cell_reader *r = e->reader;
    if (++r->depth > DEEPEST_EXPRESSION)
        liberty_refuse(r, e->statement, "it is nested more than %d deep", DEEPEST_EXPRESSION);
    literal value = read_product(e);
    while (accept(e, "|+")) value = aig_or(r->logic, value, read_product(e));
    r->depth--;
    return value;
}

literal liberty_expression(cell_reader *r, const liberty_statement *s, membership in_list, membership in_bus) {
    pool_poll(r->pool);
    parser e = {r, s, in_list, in_bus, s->value};
    literal value = read_sum(&e);
    if (peek(&e)) expected(&e, "an operator");
    return value;
}

literal read_pin_attribute(cell_reader *r, const cell_signal *pin, pin_attribute which) {
    const attribute_use *use = &pin->attributes[which];
    return use->statement ? liberty_expression(r, use->statement, use->in_list, pin->in_bus) : LITERAL_0;
}

literal liberty_signal_value(cell_reader *r, cell_signal *signal, const liberty_statement *user) {
    if (signal->value != NO_LITERAL) return signal->value;
    if (signal->is_open) liberty_refuse(r, user, "'%s' depends on itself", signal->name);
    signal->is_open = true;
    literal value = NO_LITERAL;
    for (pin_attribute which = FUNCTION; which <= STATE_FUNCTION; which++) {
        if (!signal->attributes[which].statement) continue;
        literal own = read_pin_attribute(r, signal, which);
        if (value != NO_LITERAL && own != value)
            liberty_refuse(r, signal->attributes[which].statement, "'%s' has another function too", signal->name);
        value = own;
    }
    signal->is_open = false;
    return signal->value = value;
}

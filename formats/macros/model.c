/* The parameters, pins and gates of a built-in model. */
#include "formats/macros/model.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/cells/primitives.h"
#include "formats/draft/inspect.h"
#include "netlist/macros.h"

struct model_alias {
    net_id pin, value;
};

void model_begin(macro_model *m) {
    builder *b = m->builder;
    b->here = m->cell->where;
    b->block = m->cell->block;
    m->understood = NEW_ARRAY(m->pool, bool, m->cell->parameters.count);
    for (int value = 0; value < 2; value++)
        builder_constant(b, m->constant[value] = builder_inner_net(b), value ? START_1 : START_0);
    builder_begin_instance(b);
}

void model_end(macro_model *m, const char *const *harmless) {
    builder_end_instance(m->builder);
    vec_each (alias, &m->aliases) builder_gate(m->builder, alias->pin, GATE_BUF, &alias->value, 1);
    for (size_t i = 0; i < m->cell->parameters.count; i++) {
        const char *name = m->cell->parameters.at[i].name;
        for (const char *const *glob = harmless; *glob; glob++) m->understood[i] |= glob_matches(*glob, name);
        if (!m->understood[i]) model_refuse(m, pool_printf(m->pool, "the parameter %s", name));
    }
}

const char *model_refusal(const macro_model *m, const char *what) {
    return pool_printf(m->pool, "ftx has no model of the %s '%s' with %s; --black-box %s cuts it out", m->cell->type,
                       m->cell->name, what, m->cell->type);
}

void model_refuse(const macro_model *m, const char *what) {
    fail_at(m->pool, m->cell->where, "%s", model_refusal(m, what));
}

static const cell_parameter *parameter_named(macro_model *m, const char *name) {
    for (size_t i = 0; i < m->cell->parameters.count; i++) {
        if (strcmp(m->cell->parameters.at[i].name, name) != 0) continue;
        m->understood[i] = true;
        return &m->cell->parameters.at[i];
    }
    return NULL;
}

static _Noreturn void refuse_value(const macro_model *m, const cell_parameter *given) {
    model_refuse(m, pool_printf(m->pool, "%s = %.40s", given->name, given->value));
}

/* Text that has been through an expression arrives as its bits. */
const char *model_text(macro_model *m, const char *name, const char *fallback) {
    const cell_parameter *given = parameter_named(m, name);
    if (!given || given->is_text) return given ? given->value : fallback;
    text spelt = {.pool = m->pool};
    unsigned character = 0;
    for (size_t left = strlen(given->value), i = 0; left--; i++) {
        character = 2 * character + (given->value[i] == '1');
        if (left % 8) continue;
        if (character) text_char(&spelt, (char)character);
        character = 0;
    }
    return text_string(&spelt);
}

unsigned model_choice(macro_model *m, const char *name, const char *const *choices) {
    const char *given = model_text(m, name, choices[0]);
    for (unsigned i = 0; choices[i]; i++)
        if (strcasecmp(given, choices[i]) == 0) return i;
    refuse_value(m, &(cell_parameter){name, given, true});
}

uint32_t model_number(macro_model *m, const char *name, uint32_t fallback) {
    enum { MOST_DIGITS = 9 };
    const cell_parameter *given = parameter_named(m, name);
    if (!given) return fallback;
    const char *digits = given->value + strspn(given->value, "0");
    if (strlen(digits) > MOST_DIGITS || digits[strspn(digits, given->is_text ? "0123456789" : "01")])
        refuse_value(m, given);
    return (uint32_t)strtoul(digits, NULL, given->is_text ? 10 : 2);
}

/* Lattice's tools write contents as text: "0x1F". */
bool *model_bits(macro_model *m, const char *name, size_t count) {
    bool *bits = NEW_ARRAY(m->pool, bool, count);
    const cell_parameter *given = parameter_named(m, name);
    if (!given) return bits;
    if (given->is_text && strncasecmp(given->value, "0x", 2) != 0) refuse_value(m, given);
    const char *digits = given->value + (given->is_text ? 2 : 0);
    size_t length = strlen(digits), per_digit = given->is_text ? 4 : 1;
    for (size_t i = 0; i < count && i / per_digit < length; i++) {
        char digit[2] = {digits[length - 1 - i / per_digit], '\0'};
        if (given->is_text && !isxdigit((unsigned char)*digit)) refuse_value(m, given);
        bits[i] = strtoul(digit, NULL, 16) >> i % per_digit & 1;
    }
    return bits;
}

net_id model_input(const macro_model *m, const char *name, uint32_t position, bool open) {
    net_id net = cell_net(m->cell, name, position);
    if (!net) return m->constant[open];
    start_value fixed = builder_fixed_value(m->builder, net);
    return fixed == START_UNKNOWN ? net : m->constant[fixed == START_1];
}

net_id model_output(const macro_model *m, const char *name, uint32_t position) {
    net_id net = cell_net(m->cell, name, position);
    return net && (!m->is_read || m->is_read[net]) && !builder_is_unknown(m->builder, net) ? net : NO_NET;
}

void model_drive(macro_model *m, net_id pin, net_id value) {
    if (pin) vec_push(m->pool, &m->aliases, (struct model_alias){pin, value});
}

net_id model_site(const macro_model *m, const char *part) {
    net_id net = builder_inner_net(m->builder);
    char *name = pool_printf(m->pool, "%s.%s", m->cell->name, part);
    builder_name(m->builder, net, name);
    pool_release(name);
    return net;
}

static net_id add_gate(const macro_model *m, gate_kind kind, net_id a, net_id b) {
    net_id net = builder_inner_net(m->builder);
    builder_gate(m->builder, net, kind, (net_id[]){a, b}, b ? 2 : 1);
    return net;
}

static bool is_fixed(const macro_model *m, net_id a) { return a == m->constant[0] || a == m->constant[1]; }

net_id model_not(const macro_model *m, net_id a) {
    return is_fixed(m, a) ? m->constant[a == m->constant[0]] : add_gate(m, GATE_NOT, a, NO_NET);
}

static net_id join(const macro_model *m, bool winner, net_id a, net_id b) {
    if (a == m->constant[winner] || b == m->constant[!winner] || a == b) return a;
    return is_fixed(m, a) || is_fixed(m, b) ? b : add_gate(m, winner ? GATE_OR : GATE_AND, a, b);
}

net_id model_and(const macro_model *m, net_id a, net_id b) { return join(m, false, a, b); }

net_id model_or(const macro_model *m, net_id a, net_id b) { return join(m, true, a, b); }

net_id model_xor(const macro_model *m, net_id a, net_id b) {
    if (is_fixed(m, a)) return a == m->constant[1] ? model_not(m, b) : b;
    if (is_fixed(m, b)) return b == m->constant[1] ? model_not(m, a) : a;
    return add_gate(m, GATE_XOR, a, b);
}

net_id model_mux(const macro_model *m, net_id select, net_id if_0, net_id if_1) {
    if (is_fixed(m, select) || if_0 == if_1) return select == m->constant[1] ? if_1 : if_0;
    if (if_0 == m->constant[0]) return model_and(m, select, if_1);
    if (if_1 == m->constant[0]) return model_and(m, model_not(m, select), if_0);
    net_id net = builder_inner_net(m->builder);
    builder_table(m->builder, net, (pin_truth[0] & ~pin_truth[2]) | (pin_truth[1] & pin_truth[2]),
                  (net_id[]){if_0, if_1, select}, 3);
    return net;
}

void model_assume(macro_model *m, proviso_kind kind, const char *phrase) {
    if (phrase == m->assumed) return;
    m->assumed = phrase;
    char *sentence = pool_printf(m->pool, "in the %s, %s", m->cell->type, phrase);
    builder_proviso(m->builder, &(proviso){kind, m->cell->where, sentence}, UINT64_MAX, &(net_id){NO_NET}, 0, NO_NET);
    pool_release(sentence);
}

net_id model_undefined(macro_model *m, net_id condition, net_id usual, const char *phrase) {
    if (condition == m->constant[0]) return usual;
    if (!m->frees_undefined) {
        model_assume(m, PROVISO_MADE_UP, phrase);
        return usual;
    }
    builder *b = m->builder;
    net_id any = builder_inner_net(b);
    builder_name(b, any, pool_printf(m->pool, "%s:undefined[%u]" ANY_VALUE_SUFFIX, m->cell->name, m->undefined++));
    builder_input(b, any);
    return model_mux(m, condition, usual, any);
}

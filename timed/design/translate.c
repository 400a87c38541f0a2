/* Translates expressions in two passes, as Verilog defines them: the type comes up from the operands, and goes down to
 * them again. What would be x in Verilog becomes an error of the run that gets there. */
#include "timed/design/translate.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

enum { DEEPEST_EXPRESSION = 700, MOST_VALUES_LISTED = 12 };
static const value_type bit_type = {1, false};

translator translator_of(const timed_design *d, timed_model *m, const char *scope) {
    return (translator){.design = d, .model = m, .scope = scope, .reached = TIMED_TRUE};
}

timed_statement translate_before(translator *t) {
    timed_statement all = timed_sequence(t->model, t->before.at, t->before.count);
    t->before.count = 0;
    return all;
}

static void descend(translator *t, const syntax *s) {
    if (++t->depth > DEEPEST_EXPRESSION) fail_at(t->model->pool, s->where, "this is nested too deeply");
}

static bool is(const syntax *s, const char *word) { return strcmp(s->text, word) == 0; }

/* `words` has a blank before and after each. */
static bool is_among(const syntax *s, const char *words) {
    for (const char *at = words; (at = strstr(at + 1, s->text));)
        if (at[-1] == ' ' && at[strlen(s->text)] == ' ') return true;
    return false;
}

static void forbid(translator *t, timed_expr condition, const syntax *s, const char *message) {
    timed_model *m = t->model;
    timed_expr met = timed_and(m, t->reached, condition);
    if (met == TIMED_TRUE) fail_at(m->pool, s->where, "%s", message);
    if (met) vec_push(m->pool, &t->before, timed_if(m, met, timed_error(m, s->where, message), TIMED_SKIP));
}

/* The name that it spells, such as u1.q or TChecker's a[2]; NULL if it spells none. */
static const char *name_of(translator *t, const syntax *s) {
    if (s->kind == SYNTAX_NAME || s->kind == SYNTAX_QUOTED) return s->text;
    bool is_element = s->kind == SYNTAX_INDEX && s->parts.at[1]->kind == SYNTAX_NUMBER;
    if (s->kind != SYNTAX_MEMBER && !is_element) return NULL;
    descend(t, s);
    const char *outer = name_of(t, s->parts.at[0]);
    t->depth--;
    if (!outer) return NULL;
    return pool_printf(t->model->pool, is_element ? "%s[%s]" : "%s.%s", outer,
                       is_element ? s->parts.at[1]->text : s->text);
}

/* A name with dots may also begin further out in the hierarchy, or with the top module. */
static const design_signal *find_signal(translator *t, const syntax *s) {
    pool *p = t->model->pool;
    const char *name = name_of(t, s), *top = t->model->name;
    if (!name) return NULL;
    for (int length = (int)strlen(t->scope); length >= 0; length--) {
        if (length && t->scope[length - 1] != '.') continue;
        const design_signal *found =
            design_find_signal(t->design, length ? pool_printf(p, "%.*s%s", length, t->scope, name) : name);
        if (found || s->kind != SYNTAX_MEMBER) return found;
    }
    bool begins_at_top = !strncmp(name, top, strlen(top)) && name[strlen(top)] == '.';
    return begins_at_top ? design_find_signal(t->design, name + strlen(top) + 1) : NULL;
}

static const design_signal *require_signal(translator *t, const syntax *s) {
    pool *p = t->model->pool;
    const design_signal *signal = find_signal(t, s);
    const char *name = name_of(t, s);
    if (!name) fail_at(p, s->where, "the name of a signal is expected here");
    if (!signal && *name == '$') fail_at(p, s->where, "'%s' is outside the subset", name);
    if (!signal) fail_at(p, s->where, "the model has no signal '%s%s'", t->scope, name);
    if (signal->kind == SIGNAL_FRACTION) fail_at(p, s->where, "'%s' is a fraction, which can only be a time", name);
    return signal;
}

signal_bits translate_bits_of(const translator *t, signal_part part) {
    const timed_expr_node *offset = &t->model->exprs.at[part.offset];
    bool is_fixed =
        offset->op == TIMED_NUMBER && offset->value >= 0 && offset->value + part.width <= part.signal->type.width;
    int64_t mask = is_fixed ? word_mask(part.width) << offset->value : word_mask(part.signal->type.width);
    return (signal_bits){(uint32_t)(part.signal - t->design->signals.at), mask};
}

static signal_part all_of(const design_signal *signal) {
    return (signal_part){signal, TIMED_FALSE, signal->type.width, true};
}

/* The value of the whole signal, for the sake of that part. */
static timed_expr read_signal(translator *t, const syntax *s, signal_part part) {
    pool *p = t->model->pool;
    const design_signal *signal = part.signal;
    if (signal_varies(signal)) vec_push(p, &t->read, translate_bits_of(t, part));
    if (signal->unset)
        forbid(t, signal->unset, s, pool_printf(p, "'%s' is read before it has a value; give it one", signal->name));
    return t->entered && signal->kind == SIGNAL_LATCH ? signal->entered : signal->value;
}

static bool is_truth_value(translator *t, const syntax *s) {
    return t->in_property && s->kind == SYNTAX_NAME && !find_signal(t, s) &&
           (!strcasecmp(s->text, "true") || !strcasecmp(s->text, "false"));
}

static timed_expr own_value(translator *t, const syntax *s) { return translate_as(t, s, translate_type(t, s)); }

int64_t translate_constant(translator *t, const syntax *s, const char *what) {
    translator alone = *t;
    alone.read = (signal_bits_vec){0};
    alone.before = (u32_vec){0};
    alone.reached = TIMED_TRUE;
    timed_expr value = own_value(&alone, s);
    if (alone.read.count || t->model->exprs.at[value].op != TIMED_NUMBER)
        fail_at(t->model->pool, s->where, "%s must be constant", what);
    return t->model->exprs.at[value].value;
}

bool translate_has_fraction(translator *t, const syntax *s) {
    const design_signal *signal = find_signal(t, s);
    bool found = signal ? signal->kind == SIGNAL_FRACTION : s->kind == SYNTAX_NUMBER && strchr(s->text, '.');
    descend(t, s);
    vec_each (part, &s->parts) found = found || (*part && translate_has_fraction(t, *part));
    t->depth--;
    return found;
}

rational translate_time(translator *t, const syntax *s, const char *what) {
    pool *p = t->model->pool;
    const syntax *const *parts = s->parts.at;
    bool exact = translate_has_fraction(t, s), arithmetic = s->kind == SYNTAX_BINARY && is_among(s, " + - * / ");
    rational a;
    if (arithmetic && (exact || t->in_property)) {
        a = translate_time(t, parts[0], what);
        rational b = translate_time(t, parts[1], what);
        if (is(s, "/") && !b.numerator) fail_at(p, s->where, "this divides by 0");
        return (is(s, "+")   ? rational_add
                : is(s, "-") ? rational_subtract
                : is(s, "*") ? rational_multiply
                             : rational_divide)(p, a, b);
    }
    if (exact && s->kind == SYNTAX_TERNARY)
        return translate_time(t, parts[translate_constant(t, parts[0], what) ? 1 : 2], what);
    if (exact && s->kind == SYNTAX_UNARY && is(s, "-")) return rational_negated(translate_time(t, parts[0], what));
    if (exact && s->kind == SYNTAX_NUMBER && rational_parse(p, s->text, &a)) return a;
    const design_signal *signal = find_signal(t, s);
    return exact && signal ? signal->fraction : rational_whole(translate_constant(t, s, what));
}

static uint32_t checked_width(translator *t, const syntax *s, int64_t width) {
    if (width < 1 || width > WIDEST_WORD)
        fail_at(t->model->pool, s->where, "this has %" PRId64 " bits, but a value has 1 to %d", width, WIDEST_WORD);
    return (uint32_t)width;
}

static uint32_t width_of_slice(translator *t, const syntax *s) {
    int64_t second = translate_constant(t, s->parts.at[2], is(s, ":") ? "the end of a part-select" : "a width");
    if (!is(s, ":")) return checked_width(t, s, second);
    int64_t first = translate_constant(t, s->parts.at[1], "the start of a part-select");
    return checked_width(t, s, (first > second ? first - second : second - first) + 1);
}

signal_part translate_part(translator *t, const syntax *s) {
    timed_model *m = t->model;
    bool selects = (s->kind == SYNTAX_INDEX || s->kind == SYNTAX_SLICE) && !find_signal(t, s);
    const design_signal *signal = require_signal(t, selects ? s->parts.at[0] : s);
    if (!selects) return all_of(signal);
    uint32_t width = s->kind == SYNTAX_SLICE ? width_of_slice(t, s) : 1;
    bool descends = signal->left >= signal->right;
    timed_expr index = own_value(t, s->parts.at[1]), right = timed_number(m, signal->right);
    timed_expr offset = timed_binary(m, TIMED_SUBTRACT, descends ? index : right, descends ? right : index);
    if (is(s, ":") && width > 1 && descends != (m->exprs.at[index].value > translate_constant(t, s->parts.at[2], "")))
        fail_at(m->pool, s->where, "this part-select runs against the direction of '%s'", signal->name);
    if (is(s, ":") || is(s, descends ? "-:" : "+:"))
        offset = timed_binary(m, TIMED_SUBTRACT, offset, timed_number(m, width - 1));
    timed_expr above = timed_binary(m, TIMED_LESS, timed_number(m, (int64_t)signal->type.width - width), offset);
    forbid(t, timed_or(m, above, timed_binary(m, TIMED_LESS, offset, TIMED_FALSE)), s,
           pool_printf(m->pool, "this selects bits outside %s[%" PRId64 ":%" PRId64 "]", signal->name, signal->left,
                       signal->right));
    return (signal_part){signal, offset, width, false};
}

value_type type_of_both(value_type a, value_type b) {
    return (value_type){a.width > b.width ? a.width : b.width, a.is_signed && b.is_signed};
}

static bool is_comparison(const syntax *s) { return is_among(s, " == != === !== < <= > >= "); }
static bool is_history(const syntax *s) { return is_among(s, " $rose $fell $stable $changed "); }

static value_type type_of_call(translator *t, const syntax *s) {
    bool known = (is_history(s) && t->in_property) || is_among(s, " $signed $unsigned $clog2 $countones ");
    if (!known) fail_at(t->model->pool, s->where, "the function '%s' is outside the subset", s->text);
    if (s->parts.count != 1) fail_at(t->model->pool, s->where, "%s takes one argument", s->text);
    if (is_among(s, " $signed $unsigned "))
        return (value_type){translate_type(t, s->parts.at[0]).width, is(s, "$signed")};
    return is_history(s) ? bit_type : INTEGER_TYPE;
}

static value_type type_by_kind(translator *t, const syntax *s) {
    const syntax *const *parts = s->parts.at;
    int64_t width = 0;
    switch (s->kind) {
    case SYNTAX_NUMBER: return word_of_literal(t->model->pool, s).type;
    case SYNTAX_NAME:
    case SYNTAX_QUOTED:
    case SYNTAX_MEMBER: return is_truth_value(t, s) ? bit_type : require_signal(t, s)->type;
    case SYNTAX_INDEX: return find_signal(t, s) ? require_signal(t, s)->type : bit_type;
    case SYNTAX_SLICE: return (value_type){width_of_slice(t, s), false};
    case SYNTAX_CALL: return type_of_call(t, s);
    case SYNTAX_UNARY: return is_among(s, " + - ~ ") ? translate_type(t, parts[0]) : bit_type;
    case SYNTAX_BINARY:
        if (is_comparison(s) || is_among(s, " && || ")) return bit_type;
        if (is_among(s, " << >> <<< >>> ** ")) return translate_type(t, parts[0]);
        return type_of_both(translate_type(t, parts[0]), translate_type(t, parts[1]));
    case SYNTAX_TERNARY: return type_of_both(translate_type(t, parts[1]), translate_type(t, parts[2]));
    case SYNTAX_CONCAT:
        vec_each (part, &s->parts) width += translate_type(t, *part).width;
        return (value_type){checked_width(t, s, width), false};
    case SYNTAX_REPEAT:
        width = checked_width(t, s, translate_constant(t, parts[0], "a count of repetitions"));
        return (value_type){checked_width(t, s, width * translate_type(t, parts[1]).width), false};
    case SYNTAX_AND:
    case SYNTAX_OR:
    case SYNTAX_XOR:
    case SYNTAX_NOT:
    case SYNTAX_IF: return bit_type;
    case SYNTAX_FORCE: fail_at(t->model->pool, s->where, "'=' is no comparison; write '=='");
    default:
        fail_at(t->model->pool, s->where, "'%s' makes a sequence, but only a condition on one step can stand here",
                s->text);
    }
}

value_type translate_type(translator *t, const syntax *s) {
    pool_poll(t->model->pool);
    descend(t, s);
    value_type type = type_by_kind(t, s);
    t->depth--;
    return type;
}

timed_expr translate_condition(translator *t, const syntax *s) {
    return timed_or(t->model, TIMED_FALSE, own_value(t, s));
}

/* For an operand that is evaluated only if `condition` holds. With no context, it is a condition itself. */
static timed_expr value_if(translator *t, timed_expr condition, const syntax *s, const value_type *context) {
    timed_expr outer = t->reached;
    t->reached = timed_and(t->model, outer, condition);
    timed_expr value = context ? translate_as(t, s, *context) : translate_condition(t, s);
    t->reached = outer;
    return value;
}

/* -1 if it has no such value. A name whose case differs will do, if only one fits. */
static int64_t value_named(const design_signal *signal, const char *name) {
    int64_t alike = -1, count = 0;
    for (size_t i = 0; i < signal->value_names.count; i++) {
        if (!strcmp(signal->value_names.at[i], name)) return (int64_t)i;
        if (!strcasecmp(signal->value_names.at[i], name)) alike = (int64_t)i, count++;
    }
    return count == 1 ? alike : -1;
}

static const design_signal *symbolic_signal(translator *t, const syntax *s) {
    const design_signal *signal = find_signal(t, s);
    return signal && signal->value_names.count ? signal : NULL;
}

/* What a symbolic signal is compared with, as one of its values. */
static timed_expr symbolic_operand(translator *t, const design_signal *signal, const syntax *s) {
    timed_model *m = t->model;
    const char *name = s->kind == SYNTAX_NUMBER ? s->text : name_of(t, s);
    const design_signal *other = symbolic_signal(t, s);
    int64_t value = name ? value_named(signal, name) : -1;
    if (value >= 0 && (!other || !strcmp(signal->value_names.at[value], name))) return timed_number(m, value);
    if (!other) {
        string_vec listed = signal->value_names;
        if (listed.count > MOST_VALUES_LISTED) listed.count = MOST_VALUES_LISTED;
        fail_at(m->pool, s->where, "'%s' is no value of '%s', which has %s%s", name ? name : s->text, signal->name,
                strings_joined(m->pool, listed, ", ", ", "),
                listed.count < signal->value_names.count ? " and more" : "");
    }
    u32_vec same = {0};
    vec_each (each, &other->value_names) vec_push(m->pool, &same, timed_number(m, value_named(signal, *each)));
    return timed_select(m, read_signal(t, s, all_of(other)), same.at, same.count);
}

static timed_expr compare(translator *t, const syntax *s) {
    const syntax *const *parts = s->parts.at;
    timed_expr sides[2];
    size_t named = symbolic_signal(t, parts[0]) ? 0 : 1;
    const design_signal *symbolic = symbolic_signal(t, parts[named]);
    if (symbolic) {
        sides[named] = read_signal(t, parts[named], all_of(symbolic));
        sides[!named] = symbolic_operand(t, symbolic, parts[!named]);
    } else {
        value_type left = translate_type(t, parts[0]), both = type_of_both(left, translate_type(t, parts[1]));
        for (size_t i = 0; i < 2; i++) sides[i] = translate_as(t, parts[i], both);
    }
    bool swapped = s->text[0] == '>';
    timed_operator op = !swapped && s->text[0] != '<' ? TIMED_EQUAL : s->text[1] ? TIMED_AT_MOST : TIMED_LESS;
    timed_expr result = timed_binary(t->model, op, sides[swapped], sides[!swapped]);
    return s->text[0] == '!' ? timed_not(t->model, result) : result;
}

static timed_expr connect(translator *t, const syntax *s, syntax_kind connective) {
    timed_model *m = t->model;
    timed_expr value = translate_condition(t, s->parts.at[0]);
    for (size_t i = 1; i < s->parts.count; i++) {
        const syntax *part = s->parts.at[i];
        if (connective == SYNTAX_AND) value = timed_and(m, value, value_if(t, value, part, NULL));
        if (connective == SYNTAX_OR) value = timed_or(m, value, value_if(t, timed_not(m, value), part, NULL));
        if (connective == SYNTAX_XOR) value = timed_binary(m, TIMED_BIT_XOR, value, translate_condition(t, part));
    }
    return value;
}

static timed_expr inverted(timed_model *m, timed_expr word, value_type type) {
    return timed_binary(m, TIMED_SUBTRACT, timed_number(m, type.is_signed ? -1 : word_mask(type.width)), word);
}

static timed_expr power(translator *t, const syntax *s, timed_expr base, value_type type) {
    timed_model *m = t->model;
    int64_t exponent = translate_constant(t, s->parts.at[1], "an exponent");
    if (exponent < 0 || exponent > WIDEST_WORD) fail_at(m->pool, s->where, "an exponent is from 0 to %d", WIDEST_WORD);
    timed_expr product = TIMED_TRUE;
    while (exponent--) product = word_wrapped(m, timed_binary(m, TIMED_MULTIPLY, product, base), type);
    return product;
}

static timed_expr binary(translator *t, const syntax *s, value_type type) {
    static const char symbols[] = "+-*/%&|^";
    timed_model *m = t->model;
    if (is_comparison(s)) return compare(t, s);
    if (is_among(s, " && || ")) return connect(t, s, is(s, "&&") ? SYNTAX_AND : SYNTAX_OR);
    timed_expr a = translate_as(t, s->parts.at[0], type);
    if (is(s, "**")) return power(t, s, a, type);
    if (is_among(s, " << >> <<< >>> ")) {
        timed_expr amount = own_value(t, s->parts.at[1]);
        amount = word_unsigned(m, amount, translate_type(t, s->parts.at[1]).width);
        if (s->text[0] == '<') return word_shifted_left(m, a, amount, type);
        return word_shifted_right(m, is(s, ">>") ? word_unsigned(m, a, type.width) : a, amount, type);
    }
    timed_expr b = translate_as(t, s->parts.at[1], type);
    if (is_among(s, " ~^ ^~ ")) return inverted(m, timed_binary(m, TIMED_BIT_XOR, a, b), type);
    if (is_among(s, " / % ")) forbid(t, timed_not(m, b), s, "this divides by 0");
    return timed_binary(m, (timed_operator)(TIMED_ADD + (strchr(symbols, s->text[0]) - symbols)), a, b);
}

static timed_expr unary(translator *t, const syntax *s, value_type type) {
    timed_model *m = t->model;
    const syntax *operand = s->parts.at[0];
    if (is(s, "+")) return translate_as(t, operand, type);
    if (is(s, "-")) return timed_binary(m, TIMED_SUBTRACT, TIMED_FALSE, translate_as(t, operand, type));
    if (is(s, "~")) return inverted(m, translate_as(t, operand, type), type);
    uint32_t width = translate_type(t, operand).width;
    timed_expr word = own_value(t, operand), reduced = timed_or(m, TIMED_FALSE, word);
    if (strchr(s->text, '&')) {
        word = word_unsigned(m, word, width);
        reduced = timed_binary(m, TIMED_EQUAL, word, timed_number(m, word_mask(width)));
    }
    if (strchr(s->text, '^')) reduced = word_unsigned(m, word_count_ones(m, word, width), 1);
    return strpbrk(s->text, "~!") ? timed_not(m, reduced) : reduced;
}

/* The memory holds 0 until the first step with values, and later the value above `low`. Nothing has changed in that
 * step, but a condition on the outputs of an automaton that moves in it counts as having risen. */
static timed_expr history(translator *t, const syntax *s) {
    timed_model *m = t->model;
    const syntax *operand = s->parts.at[0];
    const design_signal *symbolic = symbolic_signal(t, operand), *named = find_signal(t, operand);
    if (named && named->is_event && !is(s, "$fell")) {
        timed_expr triggered = own_value(t, operand);
        return is(s, "$stable") ? timed_not(m, triggered) : triggered;
    }
    timed_expr outer = t->reached, valued = t->entered ? TIMED_TRUE : t->design->valued;
    bool is_edge = is_among(s, " $rose $fell ");
    size_t first_read = t->read.count;
    u32_vec outer_checks = t->before;
    t->before = (u32_vec){0};
    t->reached = valued;
    timed_expr now = symbolic && !is_edge ? read_signal(t, operand, all_of(symbolic)) : own_value(t, operand);
    t->reached = outer;
    vec_push(m->pool, &t->memories, translate_before(t));
    t->before = outer_checks;
    if (is_edge) now = word_unsigned(m, now, 1);
    int64_t low = m->exprs.at[now].low - 1, count = m->exprs.at[now].high - low;
    timed_variable_id memory = design_kept(m, "$last", count), copy = design_transient(m, "$before", count);
    timed_expr coded = timed_binary(m, TIMED_SUBTRACT, now, timed_number(m, low)), was = timed_read(m, copy);
    vec_push(m->pool, &t->memories, timed_assign(m, copy, timed_read(m, memory)));
    vec_push(m->pool, &t->memories, timed_if(m, valued, timed_assign(m, memory, coded), TIMED_SKIP));
    timed_expr changed = timed_and(m, was, timed_not(m, timed_binary(m, TIMED_EQUAL, was, coded)));
    for (size_t i = first_read; i < t->read.count && is(s, "$rose"); i++)
        changed =
            timed_or(m, timed_and(m, timed_not(m, was), t->design->signals.at[t->read.at[i].position].moves), changed);
    if (is_edge) return timed_and(m, changed, is(s, "$rose") ? now : timed_not(m, now));
    return is(s, "$changed") ? changed : timed_not(m, changed);
}

static timed_expr call(translator *t, const syntax *s) {
    const syntax *operand = s->parts.at[0];
    if (is_history(s)) return history(t, s);
    if (is(s, "$countones")) return word_count_ones(t->model, own_value(t, operand), translate_type(t, operand).width);
    if (!is(s, "$clog2")) return own_value(t, operand);
    int64_t value = translate_constant(t, operand, "the argument of $clog2"), bits = 0;
    while (INT64_C(1) << bits < value) bits++;
    return timed_number(t->model, bits);
}

static timed_expr concatenation(translator *t, const syntax *s) {
    timed_model *m = t->model;
    bool repeats = s->kind == SYNTAX_REPEAT;
    size_t count = repeats ? (size_t)translate_constant(t, s->parts.at[0], "") : s->parts.count;
    timed_expr whole = TIMED_FALSE, part = TIMED_FALSE;
    for (size_t i = 0; i < count; i++) {
        const syntax *written = s->parts.at[repeats ? 1 : i];
        uint32_t width = translate_type(t, written).width;
        if (!repeats || !i) part = word_unsigned(m, own_value(t, written), width);
        whole = timed_binary(m, TIMED_ADD, part,
                             timed_binary(m, TIMED_MULTIPLY, whole, timed_number(m, word_mask(width) + 1)));
    }
    return whole;
}

static timed_expr selection(translator *t, const syntax *s) {
    if (is_truth_value(t, s)) return strcasecmp(s->text, "true") ? TIMED_FALSE : TIMED_TRUE;
    signal_part part = translate_part(t, s);
    if (part.signal->value_names.count)
        fail_at(t->model->pool, s->where, "'%s' has named values; compare it with one, such as %s", part.signal->name,
                part.signal->value_names.at[0]);
    timed_expr value = read_signal(t, s, part);
    return part.whole ? value : word_shifted_right(t->model, value, part.offset, part.signal->type);
}

static timed_expr choice(translator *t, const syntax *s, const value_type *context) {
    timed_model *m = t->model;
    timed_expr condition = translate_condition(t, s->parts.at[0]),
               then = value_if(t, condition, s->parts.at[1], context);
    const syntax *otherwise = s->parts.at[2];
    return timed_if_else(m, condition, then,
                         otherwise ? value_if(t, timed_not(m, condition), otherwise, context) : TIMED_TRUE);
}

timed_expr translate_as(translator *t, const syntax *s, value_type context) {
    timed_model *m = t->model;
    value_type own = {translate_type(t, s).width, context.is_signed};
    timed_expr value;
    descend(t, s);
    switch (s->kind) {
    case SYNTAX_NUMBER: {
        word_literal literal = word_of_literal(m->pool, s);
        if (literal.wildcards)
            fail_at(m->pool, s->where, "z and ? are outside the subset, but for the labels of casez");
        value = timed_number(m, literal.value);
        if (literal.fills) own = context;
        break;
    }
    case SYNTAX_UNARY: value = unary(t, s, own = context); break;
    case SYNTAX_BINARY: value = binary(t, s, own = context); break;
    case SYNTAX_TERNARY: value = choice(t, s, &context), own = context; break;
    case SYNTAX_IF: value = choice(t, s, NULL); break;
    case SYNTAX_CALL: value = call(t, s); break;
    case SYNTAX_CONCAT:
    case SYNTAX_REPEAT: value = concatenation(t, s); break;
    case SYNTAX_AND:
    case SYNTAX_OR:
    case SYNTAX_XOR: value = connect(t, s, s->kind); break;
    case SYNTAX_NOT: value = timed_not(m, translate_condition(t, s->parts.at[0])); break;
    default: value = selection(t, s);
    }
    t->depth--;
    return word_wrapped(m, value, own);
}

timed_expr translate_assigned(translator *t, const syntax *s, value_type target) {
    value_type context = translate_type(t, s);
    if (context.width < target.width) context.width = target.width;
    return word_wrapped(t->model, translate_as(t, s, context), target);
}

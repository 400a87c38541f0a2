/* Compiles the expressions and statements of TChecker's format. A bound or an index that depends on integers becomes a
 * case for each of its values. An index out of bounds or a division by zero is an error of the run that gets there. */
#include <ctype.h>

#include "base/text.h"
#include "timed/tchecker/network.h"

enum { DEEPEST = 200, MOST_CASES = 4096, MOST_ROUNDS = 128, MOST_LOCALS = 1024 };

/* plus - minus + number, with the clocks' numbers as expressions; 0 is no clock. */
typedef struct {
    timed_expr number, plus, minus;
} term;

/* plus - minus, related to `bound`. */
typedef struct {
    timed_expr plus, minus, bound;
    timed_relation relation;
    place where;
} clock_atom;

/* A term, or a conjunction whose part on integers is the term's number. */
typedef struct {
    term term;
    VEC(clock_atom) atoms;
    timed_expr undefined; /* when it cannot be evaluated */
    place where;
} value;

typedef struct {
    tck_network *network;
    pool *pool;
    timed_model *model;
    scanner in;
    unsigned depth;
    bool uses_integers;
    string_vec locals;
} parser;

tck_array *tck_array_named(tck_network *n, const char *name) {
    name_id id = names_add(n->array_names, name);
    while (n->arrays.count <= id) vec_push(n->pool, &n->arrays, (tck_array){0});
    return &n->arrays.at[id];
}

void tck_skip_blanks(scanner *in) {
    do scan_skip_blanks(in);
    while (scan_takes(in, NO_BREAK_SPACE));
}

const char *tck_take_name(pool *p, scanner *in) {
    tck_skip_blanks(in);
    const char *start = in->at;
    if (scan_ended(in) || (!isalpha((unsigned char)*start) && *start != '_')) return NULL;
    while (!scan_ended(in) && (isalnum((unsigned char)*in->at) || *in->at == '_' || *in->at == '.')) in->at++;
    return pool_printf(p, "%.*s", (int)(in->at - start), start);
}

int64_t tck_take_integer(pool *p, scanner *in) {
    tck_skip_blanks(in);
    place where = scan_place(in);
    bool negative = scan_takes(in, "-");
    if (!negative) scan_takes(in, "+");
    if (scan_ended(in) || !isdigit((unsigned char)*in->at)) fail_at(p, where, "expected a whole number");
    int64_t number = 0;
    for (; !scan_ended(in) && isdigit((unsigned char)*in->at); in->at++) {
        number = number * 10 + (*in->at - '0');
        if (number > (int64_t)INT32_MAX + 1) fail_at(p, where, "this number needs more than 32 bits");
    }
    if (scan_sees(in, ".")) fail_at(p, where, "TChecker's format has whole numbers only");
    return negative ? -number : number;
}

static place here(parser *r) {
    tck_skip_blanks(&r->in);
    return scan_place(&r->in);
}

static bool takes(parser *r, const char *mark) {
    tck_skip_blanks(&r->in);
    if (!isalpha((unsigned char)*mark)) return scan_takes(&r->in, mark);
    scanner after = r->in;
    if (!scan_sees(&after, mark) || strcmp(tck_take_name(r->pool, &after), mark) != 0) return false;
    r->in = after;
    return true;
}

static bool sees(parser *r, const char *mark) {
    scanner before = r->in;
    bool seen = takes(r, mark);
    r->in = before;
    return seen;
}

static void expect(parser *r, const char *mark) {
    if (!takes(r, mark)) fail_at(r->pool, here(r), "expected '%s'", mark);
}

static void descend(parser *r) {
    if (++r->depth > DEEPEST) fail_at(r->pool, here(r), "this is nested more than %d deep", DEEPEST);
}

static term term_of(parser *r, value v) {
    if (v.atoms.count) fail_at(r->pool, v.atoms.at[0].where, "a comparison of clocks cannot stand here");
    return v.term;
}

static timed_expr integer_of(parser *r, value v) {
    if (term_of(r, v).plus || v.term.minus) fail_at(r->pool, v.where, "a clock cannot stand here");
    return v.term.number;
}

static timed_expr condition_of(parser *r, value v) {
    v.atoms.count = 0;
    return integer_of(r, v);
}

static value conjunction(parser *r);

/* An element of an array, by its index. */
static value element(parser *r, tck_array *array) {
    value index = {.where = here(r)};
    const char *name = tck_take_name(r->pool, &r->in);
    if (!name) fail_at(r->pool, index.where, "expected a number, a name or '('");
    *array = *tck_array_named(r->network, name);
    if (!array->kind) fail_at(r->pool, index.where, "'%s' is not declared as an integer or a clock", name);
    r->uses_integers |= array->kind == ARRAY_OF_INTEGERS;
    if (!takes(r, "[")) {
        if (array->size > 1) fail_at(r->pool, index.where, "'%s' is an array, and needs an index", name);
        return index;
    }
    value inner = conjunction(r);
    expect(r, "]");
    timed_model *m = r->model;
    index.term.number = integer_of(r, inner);
    timed_expr outside = timed_or(m, timed_binary(m, TIMED_LESS, index.term.number, TIMED_FALSE),
                                  timed_binary(m, TIMED_AT_MOST, timed_number(m, array->size), index.term.number));
    index.undefined = timed_or(m, inner.undefined, outside);
    return index;
}

static value named_value(parser *r) {
    timed_model *m = r->model;
    tck_array array;
    value v = element(r, &array);
    u32_vec options = {0};
    for (uint32_t i = array.first; i < array.first + array.size; i++)
        vec_push(r->pool, &options, array.kind == ARRAY_OF_CLOCKS ? timed_number(m, i) : timed_read(m, i));
    timed_expr picked = timed_select(m, v.term.number, options.at, options.count);
    v.term = array.kind == ARRAY_OF_CLOCKS ? (term){.plus = picked} : (term){.number = picked};
    return v;
}

static value conditional(parser *r) {
    timed_model *m = r->model;
    value condition = conjunction(r);
    expect(r, "then");
    value then = conjunction(r);
    expect(r, "else");
    value otherwise = conjunction(r);
    timed_expr holds = integer_of(r, condition);
    return (value){.term.number = timed_if_else(m, holds, integer_of(r, then), integer_of(r, otherwise)),
                   .undefined =
                       timed_or(m, condition.undefined, timed_if_else(m, holds, then.undefined, otherwise.undefined))};
}

static value factor(parser *r) {
    descend(r);
    place where = here(r);
    value v = {0};
    if (takes(r, "-")) {
        v = factor(r);
        v.term = (term){timed_binary(r->model, TIMED_SUBTRACT, TIMED_FALSE, term_of(r, v).number), v.term.minus,
                        v.term.plus};
    } else if (takes(r, "(")) {
        v = takes(r, "if") ? conditional(r) : conjunction(r);
        expect(r, ")");
    } else if (!scan_ended(&r->in) && isdigit((unsigned char)*r->in.at)) {
        v.term.number = timed_number(r->model, tck_take_integer(r->pool, &r->in));
    } else {
        v = named_value(r);
    }
    v.where = where;
    r->depth--;
    return v;
}

static value product(parser *r) {
    timed_model *m = r->model;
    for (value left = factor(r);;) {
        timed_operator op = takes(r, "*")   ? TIMED_MULTIPLY
                            : takes(r, "/") ? TIMED_DIVIDE
                            : takes(r, "%") ? TIMED_REMAINDER
                                            : TIMED_NUMBER;
        if (op == TIMED_NUMBER) return left;
        value right = factor(r);
        left.term.number = timed_binary(m, op, integer_of(r, left), integer_of(r, right));
        left.undefined = timed_or(m, left.undefined, right.undefined);
        if (op != TIMED_MULTIPLY) left.undefined = timed_or(m, left.undefined, timed_not(m, right.term.number));
    }
}

static value combined(parser *r, value left, timed_operator op, value right) {
    term a = term_of(r, left), b = term_of(r, right);
    if (op == TIMED_SUBTRACT) b = (term){b.number, b.minus, b.plus};
    if ((a.plus && b.plus) || (a.minus && b.minus))
        fail_at(r->pool, right.where, "only a clock or the difference of two can be compared");
    left.term = (term){timed_binary(r->model, op, a.number, b.number), a.plus | b.plus, a.minus | b.minus};
    left.undefined = timed_or(r->model, left.undefined, right.undefined);
    return left;
}

static value sum(parser *r) {
    for (value left = product(r);;) {
        timed_operator op = takes(r, "+") ? TIMED_ADD : takes(r, "-") ? TIMED_SUBTRACT : TIMED_NUMBER;
        if (op == TIMED_NUMBER) return left;
        left = combined(r, left, op, product(r));
    }
}

static value conjoined(parser *r, value left, value right) {
    timed_model *m = r->model;
    timed_expr first = condition_of(r, left);
    left.undefined = timed_or(m, left.undefined, timed_and(m, first, right.undefined));
    left.term.number = timed_and(m, first, condition_of(r, right));
    vec_each (atom, &right.atoms) vec_push(r->pool, &left.atoms, *atom);
    return left;
}

static value compared(parser *r, value left, timed_relation relation, value right) {
    timed_model *m = r->model;
    value v = combined(r, left, TIMED_SUBTRACT, right);
    if (v.term.plus || v.term.minus) {
        timed_expr bound = timed_binary(m, TIMED_SUBTRACT, right.term.number, left.term.number);
        vec_push(r->pool, &v.atoms, (clock_atom){v.term.plus, v.term.minus, bound, relation, left.where});
        v.term = (term){.number = TIMED_TRUE};
        return v;
    }
    timed_operator op = relation == TIMED_EQ                           ? TIMED_EQUAL
                        : relation == TIMED_LT || relation == TIMED_GT ? TIMED_LESS
                                                                       : TIMED_AT_MOST;
    timed_expr a = left.term.number, b = right.term.number;
    v.term.number = relation > TIMED_EQ ? timed_binary(m, op, b, a) : timed_binary(m, op, a, b);
    return v;
}

static value negated(parser *r, value v) {
    static const timed_relation opposite[] = {
        [TIMED_LT] = TIMED_GE, [TIMED_LE] = TIMED_GT, [TIMED_GE] = TIMED_LT, [TIMED_GT] = TIMED_LE};
    if (!v.atoms.count) {
        v.term.number = timed_not(r->model, integer_of(r, v));
        return v;
    }
    bool one_bound = v.atoms.count == 1 && v.term.number == TIMED_TRUE && v.atoms.at[0].relation != TIMED_EQ;
    if (!one_bound) fail_at(r->pool, v.where, "this negation allows two ranges of a clock; write an edge for each");
    v.atoms.at[0].relation = opposite[v.atoms.at[0].relation];
    return v;
}

/* A chain such as `1 < x <= 3` is the conjunction of its links. */
static value comparison(parser *r) {
    static const struct {
        const char *mark;
        timed_relation relation;
    } relations[] = {{"!=", TIMED_EQ}, {"==", TIMED_EQ}, {"<=", TIMED_LE},
                     {">=", TIMED_GE}, {"<", TIMED_LT},  {">", TIMED_GT}};
    if (takes(r, "!")) {
        descend(r);
        value operand = comparison(r);
        r->depth--;
        return negated(r, operand);
    }
    value left = sum(r), whole = left;
    for (bool first = true;; first = false) {
        size_t i = 0;
        while (i < COUNT_OF(relations) && !takes(r, relations[i].mark)) i++;
        if (i == COUNT_OF(relations)) return whole;
        value right = sum(r), link = compared(r, left, relations[i].relation, right);
        if (!i) link = negated(r, link);
        whole = first ? link : conjoined(r, whole, link);
        left = right;
    }
}

static value conjunction(parser *r) {
    value v = comparison(r);
    while (takes(r, "&&")) v = conjoined(r, v, comparison(r));
    if (sees(r, "||")) fail_at(r->pool, here(r), "TChecker's format has no '||'; write an edge for each case");
    return v;
}

static timed_statement checked(parser *r, value v, timed_statement then) {
    if (v.undefined == TIMED_FALSE) return then;
    const char *message = "a run gets here with an index out of bounds, or divides by zero";
    return timed_if(r->model, v.undefined, timed_error(r->model, v.where, message), then);
}

/* The values that an expression may take, as numbers. */
static u32_vec cases_of(parser *r, timed_expr e, place where) {
    timed_expr_node node = r->model->exprs.at[e];
    if (node.high - node.low >= MOST_CASES)
        fail_at(r->pool, where, "a clock meets an integer that may have more than %d values; narrow its range",
                MOST_CASES);
    u32_vec numbers = {0};
    vec_reserve(r->pool, &numbers, 1);
    for (int64_t n = node.low; n <= node.high; n++)
        vec_push(r->pool, &numbers, node.op == TIMED_NUMBER ? e : timed_number(r->model, n));
    return numbers;
}

static int64_t number_in(const parser *r, timed_expr e) { return r->model->exprs.at[e].value; }

static timed_statement case_of(parser *r, timed_expr e, u32_vec numbers, u32_vec parts) {
    return timed_case(r->model, timed_binary(r->model, TIMED_SUBTRACT, e, numbers.at[0]), parts.at, parts.count);
}

/* The test of an atom; or with `located`, its invariants. */
static timed_statement place_atom(parser *r, clock_atom atom, timed_origin origin, const timed_expr *located) {
    timed_model *m = r->model;
    timed_expr *parts[] = {&atom.plus, &atom.minus, &atom.bound};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        timed_expr e = *parts[i];
        if (m->exprs.at[e].op == TIMED_NUMBER) continue;
        u32_vec numbers = cases_of(r, e, atom.where), cases = {0};
        vec_each (number, &numbers) {
            *parts[i] = *number;
            timed_expr when = located ? timed_and(m, *located, timed_binary(m, TIMED_EQUAL, e, *number)) : TIMED_FALSE;
            vec_push(r->pool, &cases, place_atom(r, atom, origin, located ? &when : NULL));
        }
        pool_poll(r->pool);
        return case_of(r, e, numbers, cases);
    }
    timed_summand clocks[] = {{rational_whole(1), (timed_clock)number_in(r, atom.plus)},
                              {rational_whole(-1), (timed_clock)number_in(r, atom.minus)}};
    origin.where = atom.where;
    timed_comparison c = {clocks, 2, atom.relation, rational_whole(number_in(r, atom.bound)), origin};
    if (!located) return timed_test(m, c);
    timed_add_invariant(m, *located, c);
    return TIMED_SKIP;
}

static parser parser_of(tck_network *n, scanner in) {
    return (parser){.network = n, .pool = n->pool, .model = n->model, .in = in};
}

static bool is_ended(parser *r) {
    tck_skip_blanks(&r->in);
    return scan_ended(&r->in);
}

static timed_statement constraint(tck_network *n, scanner in, timed_origin origin, const timed_expr *located) {
    parser r = parser_of(n, in);
    if (is_ended(&r)) return TIMED_SKIP;
    value v = conjunction(&r);
    if (!is_ended(&r)) fail_at(r.pool, here(&r), "expected '&&' or the end of the condition");
    u32_vec parts = {0};
    vec_push(r.pool, &parts, timed_assume(r.model, condition_of(&r, v)));
    vec_each (atom, &v.atoms) vec_push(r.pool, &parts, place_atom(&r, *atom, origin, located));
    return checked(&r, v, timed_sequence(r.model, parts.at, parts.count));
}

timed_statement tck_guard(tck_network *n, scanner in, timed_origin origin) { return constraint(n, in, origin, NULL); }

timed_statement tck_invariant(tck_network *n, scanner in, timed_origin origin, timed_expr located) {
    return constraint(n, in, origin, &located);
}

static timed_statement reset_of(parser *r, timed_clock clock, value v) {
    if (term_of(r, v).plus || v.term.minus)
        fail_at(r->pool, v.where,
                "assigning one clock to another is not supported: a clock can only be set to an integer");
    u32_vec numbers = cases_of(r, v.term.number, v.where), cases = {0};
    vec_each (number, &numbers) {
        int64_t time = number_in(r, *number);
        vec_push(r->pool, &cases,
                 time < 0 ? timed_error(r->model, v.where, "a run sets a clock below 0")
                          : timed_reset(r->model, clock, rational_whole(time)));
    }
    return case_of(r, v.term.number, numbers, cases);
}

static timed_statement assignment(parser *r) {
    tck_array array;
    value index = element(r, &array);
    if (sees(r, "==")) fail_at(r->pool, here(r), "expected '=', since this is a statement");
    expect(r, "=");
    value v = sum(r);
    u32_vec cases = {0};
    for (uint32_t i = array.first; i < array.first + array.size; i++)
        vec_push(r->pool, &cases,
                 array.kind == ARRAY_OF_CLOCKS ? reset_of(r, i, v) : timed_assign(r->model, i, integer_of(r, v)));
    return checked(r, index, checked(r, v, timed_case(r->model, index.term.number, cases.at, cases.count)));
}

static timed_statement local(parser *r) {
    timed_model *m = r->model;
    place where = here(r);
    const char *name = tck_take_name(r->pool, &r->in);
    if (!name) fail_at(r->pool, where, "expected the name of a local variable");
    if (tck_array_named(r->network, name)->kind) fail_at(r->pool, where, "'%s' is declared already", name);
    timed_expr_node size = {.value = 1};
    value initial = {0};
    if (takes(r, "[")) {
        timed_expr given = integer_of(r, sum(r));
        size = m->exprs.at[given];
        expect(r, "]");
    } else if (takes(r, "=")) {
        initial = sum(r);
    }
    if (size.value < 1 || size.value > MOST_LOCALS || size.op != TIMED_NUMBER)
        fail_at(r->pool, where, "the size of '%s' must be a constant from 1 to %d", name, MOST_LOCALS);
    *tck_array_named(r->network, name) =
        (tck_array){ARRAY_OF_INTEGERS, (uint32_t)m->variables.count, (uint32_t)size.value};
    vec_push(r->pool, &r->locals, name);
    u32_vec parts = {0};
    for (int64_t i = 0; i < size.value; i++) {
        timed_variable_id id = timed_add_variable(m, (timed_variable){name, INT32_MIN, INT32_MAX, .transient = true});
        vec_push(r->pool, &parts, timed_assign(m, id, integer_of(r, initial)));
    }
    r->uses_integers = true;
    return checked(r, initial, timed_sequence(m, parts.at, parts.count));
}

static timed_statement statements(parser *r);

static timed_statement branch(parser *r) {
    value condition = conjunction(r);
    expect(r, "then");
    timed_statement then = statements(r), otherwise = takes(r, "else") ? statements(r) : TIMED_SKIP;
    expect(r, "end");
    return checked(r, condition, timed_if(r->model, integer_of(r, condition), then, otherwise));
}

static timed_statement loop(parser *r) {
    timed_model *m = r->model;
    value condition = conjunction(r);
    expect(r, "do");
    timed_statement body = statements(r);
    expect(r, "end");
    const char *message =
        pool_printf(r->pool, "a run goes round this loop more than %d times, which is not supported", MOST_ROUNDS);
    timed_statement rounds = timed_error(m, condition.where, message);
    for (int i = 0; i <= MOST_ROUNDS; i++)
        rounds = checked(r, condition,
                         timed_if(m, integer_of(r, condition), i ? timed_then(m, body, rounds) : rounds, TIMED_SKIP));
    return rounds;
}

static timed_statement statements(parser *r) {
    descend(r);
    u32_vec parts = {0};
    do {
        if (takes(r, "nop")) continue;
        vec_push(r->pool, &parts,
                 takes(r, "if")      ? branch(r)
                 : takes(r, "while") ? loop(r)
                 : takes(r, "local") ? local(r)
                                     : assignment(r));
    } while (takes(r, ";") && !(is_ended(r) || sees(r, "end") || sees(r, "else")));
    r->depth--;
    return timed_sequence(r->model, parts.at, parts.count);
}

timed_statement tck_action(tck_network *n, scanner in, bool *uses_integers) {
    parser r = parser_of(n, in);
    if (is_ended(&r)) return TIMED_SKIP;
    timed_statement action = statements(&r);
    if (!is_ended(&r)) fail_at(r.pool, here(&r), "expected ';' or the end of the statements");
    vec_each (name, &r.locals) tck_array_named(n, *name)->kind = ARRAY_NONE;
    *uses_integers |= r.uses_integers;
    return action;
}

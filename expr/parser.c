/* Parses the expression language by recursive descent: formulas over Verilog's expressions, and the statements of a
 * .ftp file around them. */
#include <string.h>

#include "expr/parser.h"

enum { TIGHTEST_BINARY = 11 };

static const char *const keywords[] = {"assert", "var", "let",  "for",  "where", "triggers", "and",   "or",
                                       "not",    "if",  "then", "else", "next",  "during",   "until", "always"};
static const char *const unary_operators[] = {"+", "-", "!", "~", "&", "|", "^", "~&", "~|", "~^", "^~"};

/* Verilog's order. */
static const struct {
    const char *symbol;
    int strength;
} binary_operators[] = {{"||", 1},  {"&&", 2}, {"|", 3},   {"^", 4},   {"~^", 4},
                        {"^~", 4},  {"&", 5},  {"==", 6},  {"!=", 6},  {"===", 6},
                        {"!==", 6}, {"<", 7},  {"<=", 7},  {">", 7},   {">=", 7},
                        {"<<", 8},  {">>", 8}, {"<<<", 8}, {">>>", 8}, {"+", 9},
                        {"-", 9},   {"*", 10}, {"/", 10},  {"%", 10},  {"**", TIGHTEST_BINARY}};

static bool sees_keyword(const parser *ps) {
    if (ps->dialect == DIALECT_FTP) return sees_one_of(ps, keywords, COUNT_OF(keywords));
    return ps->dialect == DIALECT_TESLA && sees(ps, "eventually");
}

static rule parse_formula;

static syntax *add_separated(parser *ps, syntax *whole, rule *item) {
    do add(ps, whole, item(ps));
    while (takes(ps, ","));
    return whole;
}

static const syntax *parse_enclosed_list(parser *ps, const char *open, rule *item, const char *close) {
    require(ps, open);
    syntax *list = add_separated(ps, begin(ps, SYNTAX_LIST), item);
    require(ps, close);
    return list;
}

static const syntax *parse_name(parser *ps) {
    if (ps->next->kind != TOKEN_WORD || sees_keyword(ps)) expected(ps, "a name");
    return begin_taking(ps, SYNTAX_NAME);
}

static const syntax *parse_range(parser *ps) {
    syntax *range = begin(ps, SYNTAX_RANGE);
    add(ps, range, parse_expression(ps));
    return add(ps, range, takes(ps, "..") ? parse_expression(ps) : NULL);
}

static const syntax *parse_bound(parser *ps) {
    if (!takes(ps, "[")) return NULL;
    const syntax *bound = parse_expression(ps);
    require(ps, "]");
    return bound;
}

static const syntax *parse_single_row(parser *ps) {
    syntax *row = begin(ps, SYNTAX_LIST);
    return add(ps, row, parse_formula(ps));
}

static const syntax *parse_row(parser *ps) { return parse_enclosed_list(ps, "(", parse_formula, ")"); }

static const syntax *parse_case(parser *ps) {
    syntax *c = begin(ps, SYNTAX_CASE), *single = begin(ps, SYNTAX_LIST);
    bool several = sees(ps, "(");
    add(ps, c, several ? parse_enclosed_list(ps, "(", parse_name, ")") : add(ps, single, parse_name(ps)));
    require(ps, "in");
    if (several || sees(ps, "{"))
        return add(ps, c, parse_enclosed_list(ps, "{", several ? parse_row : parse_single_row, "}"));
    const syntax *range = parse_range(ps);
    if (!range->parts.at[1]) expected(ps, "'..'");
    return add(ps, c, range);
}

static syntax *parse_for_head(parser *ps) {
    syntax *loop = begin_taking(ps, SYNTAX_FOR);
    add(ps, loop, add_separated(ps, begin(ps, SYNTAX_LIST), parse_case));
    return add(ps, loop, takes(ps, "if") ? parse_expression(ps) : NULL);
}

static const syntax *parse_enclosed(parser *ps) { return ps->enclosed ? ps->enclosed(ps) : parse_formula(ps); }

static const syntax *parse_braces(parser *ps) {
    syntax *braces = begin_taking(ps, SYNTAX_CONCAT);
    add_separated(ps, braces, parse_enclosed);
    if (braces->parts.count == 1 && sees(ps, "{")) {
        braces->kind = SYNTAX_REPEAT;
        descend(ps);
        add(ps, braces, parse_braces(ps));
        ps->depth--;
    }
    require(ps, "}");
    return braces;
}

static const syntax *parse_primary(parser *ps) {
    if (ps->next->kind == TOKEN_NUMBER) return begin_taking(ps, SYNTAX_NUMBER);
    if (ps->next->kind == TOKEN_QUOTED) return begin_taking(ps, SYNTAX_QUOTED);
    if (sees(ps, "{")) return parse_braces(ps);
    if (takes(ps, "(")) {
        const syntax *inner = parse_enclosed(ps);
        require(ps, ")");
        return inner;
    }
    if (ps->next->kind != TOKEN_WORD || sees_keyword(ps)) expected(ps, "a value");
    syntax *name = begin_taking(ps, SYNTAX_NAME);
    if (!takes(ps, "(")) return name;
    name->kind = SYNTAX_CALL;
    add_separated(ps, name, parse_enclosed);
    require(ps, ")");
    return name;
}

static const syntax *parse_selection(parser *ps, const syntax *value) {
    syntax *selection = add(ps, begin_taking(ps, SYNTAX_INDEX), value);
    add(ps, selection, parse_expression(ps));
    if (sees(ps, ":") || sees(ps, "+:") || sees(ps, "-:")) {
        selection->kind = SYNTAX_SLICE;
        selection->text = ps->next++->text;
        add(ps, selection, parse_expression(ps));
    }
    require(ps, "]");
    return selection;
}

/* A comma tells a time bound from a bit-select. */
static bool sees_time_bound(const parser *ps) {
    int open = 1;
    for (const token *t = ps->next + 1; open && t->kind != TOKEN_END; t++) {
        if (t->kind != TOKEN_SYMBOL || !*t->text) continue;
        if (open == 1 && *t->text == ',') return true;
        open += (strchr("([{", *t->text) != NULL) - (strchr(")]}", *t->text) != NULL);
    }
    return false;
}

const syntax *parse_postfixed(parser *ps) {
    const syntax *value = parse_primary(ps);
    for (;;) {
        if (sees(ps, "[") && !(ps->dialect == DIALECT_TESLA && sees_time_bound(ps))) {
            value = parse_selection(ps, value);
        } else if (takes(ps, ".")) {
            if (ps->next->kind != TOKEN_WORD && ps->next->kind != TOKEN_QUOTED) expected(ps, "a name");
            value = add(ps, begin_taking(ps, SYNTAX_MEMBER), value);
        } else {
            return value;
        }
    }
}

static bool sees_prefix(const parser *ps) {
    static const char *const prefixes[] = {"not", "if", "next", "during", "always", "for"};
    static const size_t known[] = {[DIALECT_FTP] = COUNT_OF(prefixes), [DIALECT_TESLA] = 2, [DIALECT_VERILOG] = 0};
    return sees_one_of(ps, prefixes, known[ps->dialect]);
}

static const syntax *parse_unary(parser *ps) {
    if (sees_prefix(ps)) return parse_prefixed(ps);
    if (!sees_one_of(ps, unary_operators, COUNT_OF(unary_operators))) return parse_postfixed(ps);
    descend(ps);
    syntax *unary = begin_taking(ps, SYNTAX_UNARY);
    add(ps, unary, parse_unary(ps));
    ps->depth--;
    return unary;
}

static int binary_strength(const parser *ps) {
    for (size_t i = 0; i < COUNT_OF(binary_operators); i++)
        if (sees(ps, binary_operators[i].symbol)) return binary_operators[i].strength;
    return 0;
}

static const syntax *parse_binary(parser *ps, int weakest) {
    const syntax *left = parse_unary(ps);
    for (int strength; (strength = binary_strength(ps)) >= weakest;) {
        syntax *binary = add(ps, begin_taking(ps, SYNTAX_BINARY), left);
        left = add(ps, binary, parse_binary(ps, strength + 1));
    }
    return left;
}

const syntax *parse_expression(parser *ps) {
    descend(ps);
    const syntax *value = parse_binary(ps, 1);
    if (sees(ps, "?")) {
        syntax *choice = add(ps, begin_taking(ps, SYNTAX_TERNARY), value);
        add(ps, choice, parse_expression(ps));
        require(ps, ":");
        value = add(ps, choice, parse_expression(ps));
    }
    ps->depth--;
    return value;
}

static const syntax *parse_forcing(parser *ps) {
    const syntax *target = parse_expression(ps);
    if (!sees(ps, "=")) return target;
    syntax *force = add(ps, begin_taking(ps, SYNTAX_FORCE), target);
    return add(ps, force, parse_expression(ps));
}

static const syntax *parse_if(parser *ps) {
    syntax *choice = begin_taking(ps, SYNTAX_IF);
    add(ps, choice, parse_formula(ps));
    require(ps, "then");
    add(ps, choice, parse_prefixed(ps));
    return add(ps, choice, takes(ps, "else") ? parse_prefixed(ps) : NULL);
}

static const syntax *parse_after_prefix(parser *ps) {
    if (sees(ps, "if")) return parse_if(ps);
    if (sees(ps, "for")) {
        syntax *loop = parse_for_head(ps);
        require(ps, ":");
        return add(ps, loop, parse_formula(ps));
    }
    syntax *s = begin_taking(ps, sees(ps, "not")      ? SYNTAX_NOT
                                 : sees(ps, "next")   ? SYNTAX_NEXT
                                 : sees(ps, "during") ? SYNTAX_DURING
                                                      : SYNTAX_ALWAYS);
    const syntax *cycles = s->kind == SYNTAX_NEXT     ? parse_bound(ps)
                           : s->kind == SYNTAX_DURING ? parse_enclosed_list(ps, "[", parse_range, "]")
                                                      : NULL;
    add(ps, s, parse_prefixed(ps));
    return add(ps, s, cycles);
}

const syntax *parse_prefixed(parser *ps) {
    descend(ps);
    const syntax *s = sees_prefix(ps) ? parse_after_prefix(ps) : parse_forcing(ps);
    ps->depth--;
    return s;
}

static const syntax *parse_until(parser *ps) {
    const syntax *left = parse_prefixed(ps);
    if (!sees(ps, "until")) return left;
    descend(ps);
    syntax *until = add(ps, begin_taking(ps, SYNTAX_UNTIL), left);
    const syntax *bound = parse_bound(ps);
    add(ps, until, parse_until(ps));
    ps->depth--;
    return add(ps, until, bound);
}

const syntax *parse_chain(parser *ps, const char *word, syntax_kind kind, rule *link) {
    const syntax *first = link(ps);
    if (!sees(ps, word)) return first;
    syntax *chain = add(ps, begin(ps, kind), first);
    while (takes(ps, word)) add(ps, chain, link(ps));
    return chain;
}

static const syntax *parse_conjunction(parser *ps) { return parse_chain(ps, "and", SYNTAX_AND, parse_until); }
static const syntax *parse_disjunction(parser *ps) { return parse_chain(ps, "or", SYNTAX_OR, parse_conjunction); }

static const syntax *parse_formula(parser *ps) {
    const syntax *trigger = parse_disjunction(ps);
    if (!sees(ps, "triggers")) return trigger;
    syntax *fault = add(ps, begin_taking(ps, SYNTAX_TRIGGERS), trigger);
    return add(ps, fault, parse_disjunction(ps));
}

static const syntax *parse_var(parser *ps) {
    syntax *var = begin(ps, SYNTAX_VAR);
    const syntax *left = NULL, *right = NULL;
    var->flag = takes(ps, "signed");
    if (takes(ps, "[")) {
        left = parse_expression(ps);
        require(ps, ":");
        right = parse_expression(ps);
        require(ps, "]");
    }
    add(ps, var, add_separated(ps, begin(ps, SYNTAX_LIST), parse_name));
    add(ps, var, left);
    return add(ps, var, right);
}

static const syntax *parse_let(parser *ps) {
    syntax *let = begin(ps, SYNTAX_LET);
    parse_name(ps);
    add(ps, let, sees(ps, "(") ? parse_enclosed_list(ps, "(", parse_name, ")") : NULL);
    require(ps, "=");
    return add(ps, let, parse_formula(ps));
}

static const syntax *parse_assertion(parser *ps) {
    syntax *assertion = begin(ps, SYNTAX_ASSERTION);
    const syntax *cycles = NULL;
    if (!(ps->next->kind == TOKEN_QUOTED || ps->next->kind == TOKEN_WORD)) expected(ps, "the assertion's name");
    for (ps->next++; !takes(ps, ":");) {
        if (!assertion->flag && takes(ps, "from")) {
            require(ps, "reset");
            assertion->flag = true;
        } else if (!cycles && takes(ps, "over")) {
            cycles = parse_expression(ps);
            if (!takes(ps, "cycle")) require(ps, "cycles");
        } else {
            expected(ps, "':' after the assertion's name");
        }
    }
    add(ps, assertion, cycles);
    add(ps, assertion, parse_formula(ps));
    if (sees(ps, ";")) expected(ps, "'==>' (with nothing to assume, write 'true ==> ...')");
    require(ps, "==>");
    add(ps, assertion, parse_formula(ps));
    syntax *faults = begin(ps, SYNTAX_LIST);
    while (takes(ps, "where")) add_separated(ps, faults, parse_formula);
    return add(ps, assertion, faults);
}

static const syntax *parse_statements(parser *ps) {
    syntax *list = begin(ps, SYNTAX_LIST);
    descend(ps);
    while (ps->next->kind != TOKEN_END && !sees(ps, "}")) {
        if (takes(ps, ";")) continue;
        if (sees(ps, "for")) {
            syntax *loop = parse_for_head(ps);
            require(ps, "{");
            add(ps, list, add(ps, loop, parse_statements(ps)));
            require(ps, "}");
            continue;
        }
        rule *statement = takes(ps, "var")      ? parse_var
                          : takes(ps, "let")    ? parse_let
                          : takes(ps, "assert") ? parse_assertion
                                                : NULL;
        if (!statement) expected(ps, "'assert', 'var', 'let' or 'for'");
        add(ps, list, statement(ps));
        require(ps, ";");
    }
    ps->depth--;
    return list;
}

const syntax *syntax_parse(pool *p, const char *file, const char *bytes, size_t size) {
    token_vec tokens = tokens_of(p, file, bytes, size);
    parser ps = {.pool = p, .next = tokens.at};
    const syntax *statements = parse_statements(&ps);
    if (ps.next->kind != TOKEN_END) fail_at(p, ps.next->where, "this '}' closes nothing");
    pool_release(tokens.at);
    return statements;
}

const syntax *syntax_parse_condition(pool *p, const char *condition) {
    parser ps = {.pool = p, .next = tokens_of_condition(p, condition).at, .in_condition = true};
    const syntax *whole = parse_formula(&ps);
    if (ps.next->kind != TOKEN_END) expected(&ps, "'&', '|' or the end");
    return whole;
}

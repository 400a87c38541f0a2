/* Parses TESLA's statements and sequences. The atoms are the expression language's. */
#include "timed/tesla/parse.h"

#include "base/text.h"
#include "expr/parser.h"

static const syntax *parse_eventually(parser *ps) {
    if (!sees(ps, "eventually")) return parse_prefixed(ps);
    syntax *eventually = begin_taking(ps, SYNTAX_EVENTUALLY);
    return add(ps, eventually, parse_prefixed(ps));
}

static const syntax *parse_bounds(parser *ps, const syntax *s) {
    unsigned depth = ps->depth;
    while (sees(ps, "[")) {
        descend(ps);
        syntax *within = add(ps, begin_taking(ps, SYNTAX_WITHIN), s);
        add(ps, within, parse_expression(ps));
        require(ps, ",");
        s = add(ps, within, parse_expression(ps));
        require(ps, "]");
    }
    ps->depth = depth;
    return s;
}

/* As in a .ftp file, the `not` of `not p until q` belongs to p. Otherwise it takes in the time bounds after it. */
static const syntax *parse_negated(parser *ps, bool may_go_on) {
    const syntax *s;
    descend(ps);
    if (sees(ps, "not")) {
        syntax *negation = begin_taking(ps, SYNTAX_NOT);
        s = add(ps, negation, parse_negated(ps, false));
    } else {
        s = parse_bounds(ps, parse_eventually(ps));
    }
    if (may_go_on && sees(ps, "until")) {
        syntax *until = add(ps, begin_taking(ps, SYNTAX_UNTIL), s);
        s = parse_bounds(ps, add(ps, until, parse_prefixed(ps)));
    }
    ps->depth--;
    return s;
}

static const syntax *parse_operand(parser *ps) { return parse_negated(ps, true); }
static const syntax *parse_and(parser *ps) { return parse_chain(ps, "and", SYNTAX_AND, parse_operand); }
static const syntax *parse_xor(parser *ps) { return parse_chain(ps, "xor", SYNTAX_XOR, parse_and); }
static const syntax *parse_or(parser *ps) { return parse_chain(ps, "or", SYNTAX_OR, parse_xor); }
static const syntax *parse_sequence(parser *ps) { return parse_chain(ps, "then", SYNTAX_THEN, parse_or); }

static parser parser_of(pool *p, token_vec tokens) {
    return (parser){.pool = p, .next = tokens.at, .dialect = DIALECT_TESLA, .enclosed = parse_sequence};
}

static const char *text_of(pool *p, const token *first, const token *end) {
    text out = {.pool = p};
    for (const token *t = first; t < end; t++) {
        bool adjoins = t == first || (t->where.line == t[-1].where.line &&
                                      t->where.column == t[-1].where.column + strlen(t[-1].text));
        text_printf(&out, t->kind == TOKEN_QUOTED ? "%s\"%s\"" : "%s%s", adjoins ? "" : " ", t->text);
    }
    return text_string(&out);
}

void tesla_parse(pool *p, token_vec tokens, const char *scope, tesla_statements *into) {
    parser ps = parser_of(p, tokens);
    while (ps.next->kind != TOKEN_END) {
        if (takes(&ps, ";")) continue;
        const token *first = ps.next;
        tesla_statement s = {
            .kind = sees(&ps, "restrict") ? TESLA_RESTRICT : TESLA_ASSERT, .scope = scope, .where = first->where};
        if (!takes(&ps, "assert") && !takes(&ps, "restrict")) expected(&ps, "'assert' or 'restrict'");
        s.response = parse_sequence(&ps);
        if (takes(&ps, "=>")) {
            s.trigger = s.response;
            s.response = parse_sequence(&ps);
        }
        s.text = text_of(p, first, ps.next);
        if (*scope) s.text = pool_printf(p, "%.*s: %s", (int)strlen(scope) - 1, scope, s.text);
        if (!takes(&ps, ";")) expected(&ps, s.trigger ? "';'" : "'=>' or ';'");
        vec_push(p, into, s);
    }
}

tesla_statement tesla_parse_option(pool *p, tesla_kind kind, const char *condition) {
    token_vec tokens = tokens_in(p, DIALECT_TESLA, (place){.line = 1}, condition, strlen(condition));
    parser ps = parser_of(p, tokens);
    ps.in_condition = true;
    tesla_statement s = {.kind = kind, .scope = "", .response = parse_sequence(&ps)};
    if (ps.next->kind != TOKEN_END) expected(&ps, "an operator or the end");
    s.text = pool_printf(p, "%s %s", kind == TESLA_NEVER ? "never" : "fair", text_of(p, tokens.at, ps.next));
    return s;
}

/* Parses LDDL by recursive descent; parse_leaf.c has the lists of gates. */
#include "lddl/lddl.h"
#include "lddl/parser.h"

typedef uint32_t (*wire_parser)(parser *r);

mention mention_of(parser *r, lddl_token t) {
    const text *name = token_name(&r->lexer, t);
    return (mention){names_intern(r->store->names, name->at, name->count), t.line, t.column};
}

mention parse_name(parser *r, const char *what) {
    lddl_token t = lexer_take(&r->lexer);
    if (t.kind != TOKEN_WORD && t.kind != TOKEN_QUOTED) lexer_refuse(&r->lexer, t, what);
    return mention_of(r, t);
}

place mention_place(const parser *r, mention m) { return (place){r->lexer.in.file, m.line, m.column}; }

static void descend(parser *r) {
    if (r->depth++ > DEEPEST_NESTING)
        fail_at(r->scratch, token_place(&r->lexer, r->lexer.token), "this is nested too deeply: the limit is %d levels",
                DEEPEST_NESTING);
}

static bus_id parse_bus(parser *r, wire_parser parse_wire) {
    lexer *l = &r->lexer;
    lddl_circuit *c = r->circuit;
    bus_id result = EMPTY_BUS;
    descend(r);
    if (lexer_accept(l, '{')) {
        size_t base = r->stack.count;
        do vec_push(r->scratch, &r->stack, parse_bus(r, parse_wire));
        while (lexer_accept(l, ','));
        lexer_expect(l, '}', "',' or '}'");
        result = bus_list(c->pool, &c->buses, r->stack.at + base, r->stack.count - base);
        r->stack.count = base;
    } else if (!lexer_accept(l, '(')) {
        result = bus_wire(c->pool, &c->buses, parse_wire(r));
    } else if (!lexer_accept(l, ')')) {
        bus_id left = parse_bus(r, parse_wire);
        lexer_expect(l, ',', "',' and the second half of the pair");
        result = bus_pair(c->pool, &c->buses, left, parse_bus(r, parse_wire));
        lexer_expect(l, ')', "')' (a pair has two halves; braces take any number)");
    }
    r->depth--;
    return result;
}

static uint32_t parse_port(parser *r) {
    vec_push(r->scratch, &r->mentions, parse_name(r, "a name, '(' or '{'"));
    return vec_last(&r->mentions).name;
}

bus_id parse_ports(parser *r) { return parse_bus(r, parse_port); }

static uint32_t parse_start(parser *r) {
    lddl_token t = lexer_take(&r->lexer);
    name_id name = NO_NAME;
    if ((t.kind == TOKEN_WORD || t.kind == TOKEN_QUOTED) && lexer_accept(&r->lexer, '=')) {
        name = mention_of(r, t).name;
        t = lexer_take(&r->lexer);
    }
    if (!token_is(t, "0") && !token_is(t, "1")) lexer_refuse(&r->lexer, t, "a cell's start value, 0 or 1");
    return netlist_cell(r->store, name, token_is(t, "1"));
}

static term_id parse_term(parser *r);

/* Takes the first token of an atom that is a word. Returns the let's term, if it names one. */
static __attribute__((noinline)) term_id classify_word(parser *r, term *t) {
    lddl_token word = r->lexer.token;
    mention name = parse_name(r, "a term");
    const uint32_t *let = map_find(&r->lets, name.name);
    for (term_kind kind = 0; kind < TERM_KINDS && !(let && *let % 2); kind++) {
        if (!term_keywords[kind] || !token_is(word, term_keywords[kind])) continue;
        t->kind = kind;
        return 0;
    }
    if (!let)
        fail_at(r->scratch, mention_place(r, name), "'%s' is not defined; a let must come before its use",
                names_text(r->store->names, name.name));
    t->kind = TERM_USE;
    t->name = name.name;
    return *let / 2;
}

static term_id parse_atom(parser *r) {
    lexer *l = &r->lexer;
    term t = {.line = l->token.line, .column = l->token.column};
    term_id operands[2], result;
    descend(r);
    if (lexer_accept(l, '(')) {
        result = parse_term(r);
        lexer_expect(l, ')', "'-o-' or ')'");
    } else if (lexer_accept(l, '[')) {
        t.kind = TERM_PARALLEL;
        operands[0] = parse_term(r);
        lexer_expect(l, ',', "'-o-' or ','");
        operands[1] = parse_term(r);
        lexer_expect(l, ']', "'-o-' or ']'");
        result = term_add(r->circuit, t, operands, 2);
    } else {
        operands[0] = classify_word(r, &t);
        if (t.kind == TERM_LOGIC) t.leaf = parse_leaf(r);
        if (t.kind == TERM_CELL) {
            t.leaf.store = r->store;
            t.leaf.inputs = parse_bus(r, parse_start);
            operands[0] = parse_atom(r);
        }
        result = term_add(r->circuit, t, operands, t.kind == TERM_CELL || t.kind == TERM_USE);
    }
    r->depth--;
    return result;
}

static term_id parse_term(parser *r) {
    uint32_t line = r->lexer.token.line, column = r->lexer.token.column;
    size_t base = r->stack.count;
    do vec_push(r->scratch, &r->stack, parse_atom(r));
    while (lexer_accept(&r->lexer, TOKEN_THEN));
    size_t count = r->stack.count - base;
    r->stack.count = base;
    if (count == 1) return r->stack.at[base];
    return term_add(r->circuit, (term){.kind = TERM_SEQUENCE, .line = line, .column = column}, r->stack.at + base,
                    count);
}

static void parse_let(parser *r) {
    bool unquoted = r->lexer.token.kind == TOKEN_WORD;
    mention name = parse_name(r, "the name of the let");
    if (map_find(&r->lets, name.name))
        fail_at(r->scratch, mention_place(r, name), "'%s' is defined twice", names_text(r->store->names, name.name));
    lexer_expect(&r->lexer, '=', "'='");
    term_id body = parse_term(r);
    map_at(&r->lets, name.name, 2 * body + unquoted);
    vec_push(r->circuit->pool, &r->circuit->lets, (definition){name.name, body});
}

static bus_id parse_distinct_ports(parser *r, const char *direction) {
    r->mentions.count = 0;
    bus_id ports = parse_ports(r);
    hash_map seen = {.pool = r->scratch};
    vec_each (m, &r->mentions)
        if ((*map_at(&seen, m->name, 0))++)
            fail_at(r->scratch, mention_place(r, *m), "two %s are named '%s'", direction,
                    names_text(r->store->names, m->name));
    return ports;
}

static void parse_file(pool *p, void *argument) {
    parser *r = argument;
    lexer *l = &r->lexer;
    lddl_circuit *c = r->circuit;
    lddl_token keyword;
    while (token_is(keyword = lexer_take(l), "let")) parse_let(r);
    if (!token_is(keyword, "circuit"))
        lexer_refuse(l, keyword, c->lets.count ? "'-o-', 'let' or 'circuit'" : "'let' or 'circuit'");
    r->store->name = pool_printf(p, "%s", names_text(r->store->names, parse_name(r, "the name of the circuit").name));
    c->inputs = parse_distinct_ports(r, "inputs");
    lexer_expect(l, TOKEN_ARROW, "'->' and the outputs");
    c->outputs_line = l->token.line;
    c->outputs_column = l->token.column;
    c->outputs = parse_distinct_ports(r, "outputs");
    lexer_expect(l, '=', "'='");
    c->body = parse_term(r);
    lexer_expect(l, TOKEN_END, "'-o-' or the end of the file");
}

/* Each level of nesting takes a bracket or the word "cell". */
static size_t most_nesting(const char *bytes, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size && count < DEEPEST_NESTING; i++)
        count += bytes[i] == '(' || bytes[i] == '[' || bytes[i] == '{' || bytes[i] == 'c' || bytes[i] == 'C';
    return count;
}

lddl_circuit *lddl_parse(pool *p, const char *file_name, const char *bytes, size_t size) {
    pool *scratch = pool_new(p);
    parser r = {.scratch = scratch, .store = netlist_new(p, ""), .lets.pool = scratch};
    r.circuit = lddl_new(p, r.store);
    r.circuit->file = pool_printf(p, "%s", file_name);
    r.lexer = lexer_start(scratch, file_name, bytes, size);
    with_stack_for(p, most_nesting(bytes, size), parse_file, &r);
    pool_free(scratch);
    return r.circuit;
}

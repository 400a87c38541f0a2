/* Reads AIGER, as text or binary. The names come last in the file, so all of it is parsed before anything is built. */
#include <stdio.h>

#include "base/scanner.h"
#include "formats/draft/builder.h"
#include "formats/gate_lists.h"

/* In the order of the header's counts and of the file's sections, but for the gates, which come last. */
typedef enum { INPUTS, LATCHES, OUTPUTS, GATES, BAD_STATES, CONSTRAINTS, JUSTICE, FAIRNESS, SECTIONS } section;

static const char symbol_letters[SECTIONS] = {'i', 'l', 'o', 'n', 'b', 'c', 'j', 'f'};
enum { LARGEST_VARIABLE = INT32_MAX - 1, DELTA_BITS = 7 };

typedef struct {
    uint32_t literal, operands[2]; /* a latch's operands are its next value and its reset value */
    uint32_t line;
    name_id symbol;
} entry;

typedef struct {
    pool *pool;
    builder *builder;
    scanner in;
    const char *first;
    bool binary;
    bool lines_are_lost; /* behind binary gates */
    uint32_t largest, counts[SECTIONS];
    VEC(entry) entries[SECTIONS];
    hash_map nets; /* by literal */
} reader;

static place here(const reader *r) { return r->lines_are_lost ? (place){.file = r->in.file} : scan_place(&r->in); }

static void skip_blanks(reader *r) {
    while (!scan_ended(&r->in) && (*r->in.at == ' ' || *r->in.at == '\t')) r->in.at++;
}

static bool at_line_end(reader *r) {
    skip_blanks(r);
    return scan_at_line_end(&r->in);
}

static void end_line(reader *r) {
    if (!at_line_end(r)) fail_at(r->pool, here(r), "expected the end of the line");
    scan_next_line(&r->in);
}

static void skip_empty_lines(reader *r) {
    while (at_line_end(r) && !scan_ended(&r->in)) end_line(r);
}

static uint32_t read_number(reader *r, const char *what) {
    skip_blanks(r);
    place where = here(r);
    uint64_t number = 0;
    if (scan_ended(&r->in)) fail_at(r->pool, where, "the file ends where %s should be", what);
    if (*r->in.at < '0' || *r->in.at > '9') fail_at(r->pool, where, "expected %s", what);
    for (; !scan_ended(&r->in) && *r->in.at >= '0' && *r->in.at <= '9'; r->in.at++)
        if ((number = 10 * number + (uint64_t)(*r->in.at - '0')) > UINT32_MAX)
            fail_at(r->pool, where, "this number is too large");
    return (uint32_t)number;
}

static uint32_t read_literal(reader *r, const char *what) {
    skip_blanks(r);
    place where = here(r);
    uint32_t literal = read_number(r, what);
    if (literal / 2 > r->largest)
        fail_at(r->pool, where, "literal %u names variable %u, but the header says that the largest is %u", literal,
                literal / 2, r->largest);
    return literal;
}

static uint32_t read_defined_literal(reader *r, const char *what) {
    skip_blanks(r);
    place where = here(r);
    uint32_t literal = read_literal(r, what);
    if (literal < 2 || literal % 2) fail_at(r->pool, where, "%s must be even and not 0, but is %u", what, literal);
    return literal;
}

static void read_header(reader *r) {
    skip_empty_lines(r);
    place where = here(r);
    bool fits = r->in.end - r->in.at >= 3;
    r->binary = fits && strncasecmp(r->in.at, "aig", 3) == 0;
    if (!r->binary && (!fits || strncasecmp(r->in.at, "aag", 3) != 0))
        fail_at(r->pool, where, "an AIGER file begins with 'aag' or 'aig'");
    r->in.at += 3;
    r->largest = read_number(r, "the largest variable");
    for (section s = INPUTS; s < SECTIONS && (s <= GATES || !at_line_end(r)); s++)
        r->counts[s] = read_number(r, "a count of inputs, latches, outputs or gates");
    end_line(r);
    uint64_t defined = (uint64_t)r->counts[INPUTS] + r->counts[LATCHES] + r->counts[GATES];
    if (defined > MOST_GATES || r->largest > LARGEST_VARIABLE)
        fail_at(r->pool, where, "the circuit is too large: the limit is %d gates", MOST_GATES);
    if (defined > r->largest)
        fail_at(r->pool, where, "the header counts %llu inputs, latches and gates, but only %u variables",
                (unsigned long long)defined, r->largest);
    if (r->counts[CONSTRAINTS] || r->counts[JUSTICE] || r->counts[FAIRNESS])
        fail_at(r->pool, where, "constraints, justice and fairness properties are not supported");
}

static void read_latch(reader *r, entry *e) {
    e->operands[0] = read_literal(r, "the latch's next value");
    if (at_line_end(r)) return;
    place where = here(r);
    e->operands[1] = read_number(r, "the latch's reset value");
    if (e->operands[1] > 1 && e->operands[1] != e->literal)
        fail_at(r->pool, where, "a reset value is 0, 1, or the latch's own literal, %u", e->literal);
}

static uint32_t read_delta(reader *r, uint32_t from, uint32_t least) {
    uint64_t delta = 0;
    for (unsigned shift = 0;; shift += DELTA_BITS) {
        if (scan_ended(&r->in))
            fail_at(r->pool, here(r), "the file ends among its gates, at byte %td", r->in.at - r->first);
        uint8_t byte = (uint8_t)*r->in.at++;
        delta |= (uint64_t)(byte & 0x7f) << shift;
        if (delta > from || shift > 32 || (!(byte & 0x80) && delta < least))
            fail_at(r->pool, here(r), "byte %td: a gate's operand must be a smaller literal than the gate's own",
                    r->in.at - r->first);
        if (!(byte & 0x80)) return from - (uint32_t)delta;
    }
}

static entry read_entry(reader *r, section s, uint32_t implied) {
    if (r->binary && s == INPUTS) return (entry){.literal = implied, .line = 1};
    if (r->binary && s == GATES) {
        r->lines_are_lost = true;
        uint32_t larger = read_delta(r, implied, 1);
        return (entry){.literal = implied, .operands = {larger, read_delta(r, larger, 0)}};
    }
    skip_empty_lines(r);
    entry e = {.literal = implied, .line = (uint32_t)here(r).line};
    if (s == OUTPUTS || s == BAD_STATES)
        e.literal = read_literal(r, "an output's literal");
    else if (!r->binary)
        e.literal = read_defined_literal(r, s == INPUTS    ? "an input's literal"
                                            : s == LATCHES ? "a latch's literal"
                                                           : "a gate's literal");
    if (s == LATCHES) read_latch(r, &e);
    for (size_t i = 0; s == GATES && i < 2; i++) e.operands[i] = read_literal(r, "a gate's operand");
    end_line(r);
    return e;
}

static void read_sections(reader *r) {
    static const section order[] = {INPUTS, LATCHES, OUTPUTS, BAD_STATES, GATES};
    uint32_t implied = 0;
    for (size_t i = 0; i < COUNT_OF(order); i++)
        for (uint32_t left = r->counts[order[i]]; left > 0; left--) {
            if (order[i] != OUTPUTS && order[i] != BAD_STATES) implied += 2;
            vec_push(r->pool, &r->entries[order[i]], read_entry(r, order[i], implied));
        }
}

static void read_symbols(reader *r) {
    for (skip_empty_lines(r); !scan_ended(&r->in); skip_empty_lines(r)) {
        place where = here(r);
        const char *letter = memchr(symbol_letters, *r->in.at++ | ' ', SECTIONS);
        section s = letter ? (section)(letter - symbol_letters) : GATES;
        if (s == CONSTRAINTS) return; /* there are none, so this begins the comment */
        if (s == GATES) fail_at(r->pool, where, "expected a symbol such as 'i0 name'; are the header's counts right?");
        uint32_t position = read_number(r, "the position of the signal");
        if (position >= r->entries[s].count)
            fail_at(r->pool, where, "there is no %c%u: the header counts only %u", *letter, position, r->counts[s]);
        if (at_line_end(r)) fail_at(r->pool, here(r), "expected a name");
        const char *name = r->in.at, *name_end = name;
        while (!at_line_end(r)) name_end = ++r->in.at;
        if (memchr(name, 0, (size_t)(name_end - name))) fail_at(r->pool, where, "a name may hold no zero byte");
        entry *e = &r->entries[s].at[position];
        if (e->symbol) fail_at(r->pool, where, "%c%u has two names", *letter, position);
        e->symbol = names_intern(r->builder->netlist->names, name, (size_t)(name_end - name));
    }
}

static name_id name_of(const reader *r, section s, const entry *e) {
    char made_up[sizeof "n4294967295"];
    snprintf(made_up, sizeof made_up, "%c%u", symbol_letters[s],
             s == GATES ? e->literal : (uint32_t)(e - r->entries[s].at));
    return e->symbol ? e->symbol : names_add(r->builder->netlist->names, made_up);
}

static void declare(reader *r, section s) {
    builder *b = r->builder;
    vec_each (e, &r->entries[s]) {
        b->here.line = e->line;
        net_id net = builder_inner_net(b);
        if (*map_at(&r->nets, e->literal, net) != net)
            fail_at(r->pool, b->here, "literal %u is defined twice", e->literal);
        const char *name = names_text(b->netlist->names, name_of(r, s, e));
        builder_name(b, net, name);
        if (s == INPUTS && strcmp(builder_net_name(b, net), name) != 0)
            fail_at(r->pool, b->here, "two inputs are named '%s'", name);
        if (s == INPUTS) builder_input(b, net);
    }
}

/* An inversion on an edge is no gate, and so no site. */
static net_id net_of(reader *r, uint32_t literal) {
    const net_id *known = map_find(&r->nets, literal);
    if (known) return *known;
    if (literal % 2 == 0) fail_at(r->pool, r->builder->here, "nothing defines literal %u", literal);
    net_id plain = net_of(r, literal - 1), inverse = builder_inner_net(r->builder);
    builder_gate(r->builder, inverse, GATE_NOT, &plain, 1);
    return *map_at(&r->nets, literal, inverse);
}

static void build(reader *r) {
    builder *b = r->builder;
    builder_constant(b, *map_at(&r->nets, 0, builder_inner_net(b)), START_0);
    builder_constant(b, *map_at(&r->nets, 1, builder_inner_net(b)), START_1);
    declare(r, INPUTS);
    declare(r, LATCHES);
    declare(r, GATES);
    for (section s = LATCHES; s <= BAD_STATES; s++)
        vec_each (e, &r->entries[s]) {
            b->here.line = e->line;
            net_id net = net_of(r, e->literal);
            if (s == LATCHES)
                builder_cell(b, net, net_of(r, e->operands[0]),
                             e->operands[1] > 1 ? START_UNKNOWN : (start_value)e->operands[1], NO_NET, false);
            else if (s == GATES)
                builder_gate(b, net, GATE_AND, (net_id[]){net_of(r, e->operands[0]), net_of(r, e->operands[1])}, 2);
            else
                builder_output(b, name_of(r, s, e), net);
        }
}

netlist *aiger_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    const char *bytes = file->size ? file->bytes : "";
    reader r = {.pool = scratch,
                .builder = builder_new(p, file->name, circuit_name_of_path(p, file->name)),
                .in = scan_start(file->name, bytes, file->size),
                .first = bytes,
                .nets.pool = scratch};
    read_header(&r);
    read_sections(&r);
    read_symbols(&r);
    build(&r);
    pool_free(scratch);
    return builder_finish(r.builder, file->notes);
}

/* Reads the ISCAS .bench format, with the LUT and DFFRSE forms that ABC adds. */
#include <ctype.h>

#include "base/scanner.h"
#include "formats/draft/builder.h"
#include "formats/gate_lists.h"

enum { WIDEST_LUT = 15, LONGEST_QUOTE = 60 };

typedef struct {
    const char *at;
    size_t length;
} word;

typedef struct {
    pool *pool;
    builder *builder;
    scanner in;
    u32_vec pins;
    VEC(word) pin_words;
} reader;

static const struct {
    const char *name;
    gate_kind kind;
} gates[] = {{"NAND", GATE_NAND}, {"AND", GATE_AND}, {"NOT", GATE_NOT},   {"OR", GATE_OR},
             {"NOR", GATE_NOR},   {"XOR", GATE_XOR}, {"XNOR", GATE_XNOR}, {"NXOR", GATE_XNOR},
             {"BUFF", GATE_BUF},  {"BUF", GATE_BUF}, {"INV", GATE_NOT}};

static bool is(word w, const char *keyword) { return spells(w.at, w.length, keyword); }

static int quoted_length(word w) { return (int)(w.length < LONGEST_QUOTE ? w.length : LONGEST_QUOTE); }

static void skip_blanks(reader *r) {
    scan_skip_blanks(&r->in);
    r->builder->here = scan_place(&r->in);
}

static bool accept(reader *r, const char *symbol) {
    skip_blanks(r);
    return scan_takes(&r->in, symbol);
}

static void expect(reader *r, const char *symbol, const char *what) {
    if (!accept(r, symbol)) fail_at(r->pool, r->builder->here, "expected %s", what);
}

static bool in_word(char c) {
    return (unsigned char)c > ' ' && c != '(' && c != ')' && c != ',' && c != '=' && c != '#';
}

static word read_word(reader *r, const char *what) {
    skip_blanks(r);
    const char *start = r->in.at;
    while (!scan_ended(&r->in) && in_word(*r->in.at)) r->in.at++;
    if (r->in.at == start) fail_at(r->pool, r->builder->here, "expected %s", what);
    return (word){start, (size_t)(r->in.at - start)};
}

static bool is_zero(word w) { return is(w, "gnd"); }

static void read_pins(reader *r) {
    r->pins.count = r->pin_words.count = 0;
    expect(r, "(", "'(' and the gate's operands");
    if (accept(r, ")")) return;
    do {
        word w = read_word(r, "the name of a signal");
        vec_push(r->pool, &r->pin_words, w);
        vec_push(r->pool, &r->pins, builder_net(r->builder, w.at, w.length));
    } while (accept(r, ","));
    expect(r, ")", "',' or ')'");
}

static void require_pins(reader *r, word kind, size_t fewest, size_t most) {
    if (r->pins.count < fewest || r->pins.count > most)
        fail_at(r->pool, r->builder->here, "%.*s takes %s%zu operand%s, not %zu", quoted_length(kind), kind.at,
                fewest == most           ? ""
                : r->pins.count < fewest ? "at least "
                                         : "at most ",
                r->pins.count < fewest ? fewest : most, plural(r->pins.count < fewest ? fewest : most), r->pins.count);
}

static word read_hexadecimal(reader *r) {
    word w = read_word(r, "the LUT's truth table, such as 0x8");
    if (w.length > 2 && strncasecmp(w.at, "0x", 2) == 0) w = (word){w.at + 2, w.length - 2};
    for (size_t i = 0; i < w.length; i++)
        if (!isxdigit((unsigned char)w.at[i]))
            fail_at(r->pool, r->builder->here, "a LUT's truth table must be hexadecimal, such as 0x8");
    return w;
}

static void define_lut(reader *r, net_id net, word digits) {
    size_t width = r->pins.count, row_count = 0;
    text rows = {.pool = r->pool};
    for (size_t i = 0; i < 4 * digits.length; i++) {
        int digit = tolower((unsigned char)digits.at[digits.length - 1 - i / 4]);
        if (!((isdigit(digit) ? digit - '0' : digit - 'a' + 10) >> i % 4 & 1)) continue;
        if (i >> width && i >= 4)
            fail_at(r->pool, r->builder->here, "the truth table is too long for %zu operand%s", width, plural(width));
        if (i >> width) continue;
        for (size_t pin = 0; pin < width; pin++) text_char(&rows, i >> pin & 1 ? '1' : '0');
        row_count++;
    }
    builder_cover(r->builder, net, text_string(&rows), row_count, true, r->pins.at, width);
    pool_release(rows.at);
}

/* DFF0, DFF1 and DFFRSE are ABC's. */
static void define_cell(reader *r, net_id net, word kind) {
    size_t count = is(kind, "DFFRSE") ? 5 : 1;
    require_pins(r, kind, count, count);
    for (size_t i = 1; i < count; i++)
        if (!is_zero(r->pin_words.at[i]))
            fail_at(r->pool, r->builder->here, "the last four operands of DFFRSE must be gnd; write them as logic");
    builder_cell(r->builder, net, r->pins.at[0], is(kind, "DFF1") ? START_1 : START_0, NO_NET, false);
}

static void define_gate(reader *r, net_id net, word kind, place kind_place) {
    for (size_t i = 0; i < COUNT_OF(gates); i++) {
        if (!is(kind, gates[i].name)) continue;
        require_pins(r, kind, 1, gates[i].kind == GATE_BUF || gates[i].kind == GATE_NOT ? 1 : SIZE_MAX);
        builder_gate(r->builder, net, gates[i].kind, r->pins.at, r->pins.count);
        return;
    }
    if (is(kind, "DFF") || is(kind, "DFF0") || is(kind, "DFF1") || is(kind, "DFFRSE")) {
        define_cell(r, net, kind);
    } else if (is(kind, "MUX")) {
        require_pins(r, kind, 3, 3);
        builder_table(r->builder, net, (~pin_truth[0] & pin_truth[1]) | (pin_truth[0] & pin_truth[2]), r->pins.at, 3);
    } else {
        fail_at(r->pool, kind_place,
                "unknown gate '%.*s'; known are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUFF, MUX, LUT, DFF, gnd and vdd",
                quoted_length(kind), kind.at);
    }
}

static void read_definition(reader *r, net_id net, place where) {
    word kind = read_word(r, "a gate, such as AND(a, b)");
    place kind_place = r->builder->here;
    if (is_zero(kind) || is(kind, "vdd")) {
        if (accept(r, "(")) expect(r, ")", "')': a constant has no operands");
        r->builder->here.column = where.column;
        builder_constant(r->builder, net, is_zero(kind) ? START_0 : START_1);
        return;
    }
    word digits = is(kind, "LUT") ? read_hexadecimal(r) : (word){0};
    read_pins(r);
    place after = r->builder->here;
    r->builder->here = where;
    if (digits.at) {
        require_pins(r, kind, 0, WIDEST_LUT);
        define_lut(r, net, digits);
    } else {
        define_gate(r, net, kind, kind_place);
    }
    r->builder->here = after;
}

static void read_port(reader *r, bool is_input) {
    word name = read_word(r, "the name of a port");
    net_id net = builder_net(r->builder, name.at, name.length);
    if (is_input)
        builder_input(r->builder, net);
    else
        builder_output(r->builder, names_intern(r->builder->netlist->names, name.at, name.length), net);
    expect(r, ")", "')'");
}

netlist *bench_read(pool *p, const circuit_file *file) {
    reader r = {.pool = pool_new(p), .in = scan_start(file->name, file->bytes, file->size)};
    builder *b = r.builder = builder_new(p, file->name, circuit_name_of_path(p, file->name));
    skip_blanks(&r);
    if (scan_ended(&r.in)) fail_at(p, (place){file->name, 1, 1}, "the file holds no circuit");
    for (; !scan_ended(&r.in); skip_blanks(&r)) {
        word first = read_word(&r, "INPUT(name), OUTPUT(name) or name = GATE(operands)");
        place where = b->here;
        if (accept(&r, "="))
            read_definition(&r, builder_net(b, first.at, first.length), where);
        else if ((is(first, "INPUT") || is(first, "OUTPUT")) && accept(&r, "("))
            read_port(&r, is(first, "INPUT"));
        else
            fail_at(p, where, "expected INPUT(name), OUTPUT(name) or name = GATE(operands), not '%.*s'",
                    quoted_length(first), first.at);
    }
    pool_free(r.pool);
    return builder_finish(b, file->notes);
}

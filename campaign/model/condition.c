#include "campaign/model/condition.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_CONDITION = 200, WIDEST_NUMBER = 64 };

typedef struct {
    pool *pool;
    testbench *testbench;
    const node_id *signals;
    const char *whole, *rest;
    unsigned depth;
} parser;

static _Noreturn void refuse(const parser *in, const char *cause) {
    fail_at(in->pool, NOWHERE, "--safe-state '%s': at character %zu, %s", in->whole, (size_t)(in->rest - in->whole) + 1,
            cause);
}

static bool accept(parser *in, const char *token) {
    in->rest += strspn(in->rest, " \t");
    if (strncmp(in->rest, token, strlen(token)) != 0) return false;
    in->rest += strlen(token);
    return true;
}

static const char *read_name(parser *in) {
    bool quoted = accept(in, "\"");
    size_t length = strcspn(in->rest, quoted ? "\"" : " \t=!&|,()");
    if (!length || (quoted && !in->rest[length])) refuse(in, "the name of a signal is expected");
    const char *name = pool_printf(in->pool, "%.*s", (int)length, in->rest);
    in->rest += length + quoted;
    return name;
}

/* 5, 0x5, 0b101, or as in Verilog, 3'b101. */
static uint64_t read_number(parser *in) {
    in->rest += strspn(in->rest, " \t");
    const char *digits = in->rest, *after_size = digits + strspn(digits, "0123456789");
    int base = 10;
    if (*after_size == '\'' || (after_size == digits + 1 && *digits == '0' && isalpha((unsigned char)*after_size))) {
        digits = after_size + (*after_size == '\'');
        int letter = tolower((unsigned char)*digits);
        base = letter == 'b' ? 2 : letter == 'h' || letter == 'x' ? 16 : letter == 'd' ? 10 : 0;
        digits += base != 0;
    }
    char *end = NULL;
    errno = 0;
    uint64_t number = base && isxdigit((unsigned char)*digits) ? strtoull(digits, &end, base) : 0;
    if (!end || end == digits || errno || isalnum((unsigned char)*end)) refuse(in, "a number below 2^64 is expected");
    in->rest = end;
    return number;
}

typedef struct {
    long index;
    node_id node;
} vector_bit;

static int by_index(const void *a, const void *b) {
    long x = ((const vector_bit *)a)->index, y = ((const vector_bit *)b)->index;
    return (x > y) - (x < y);
}

/* The signal of that name, or else the bits name[i], the least significant first. */
static u32_vec find_bits(const parser *in, const char *name) {
    const netlist *n = in->testbench->hardened;
    size_t length = strlen(name);
    u32_vec bits = {0};
    node_id whole = in->signals[names_find(n->names, name, length)];
    VEC(vector_bit) found = {0};
    if (whole != NO_NODE) vec_push(in->pool, &found, (vector_bit){0, whole});
    for (name_id id = 1; whole == NO_NODE && id < names_count(n->names); id++) {
        const char *candidate = names_text(n->names, id);
        if (in->signals[id] == NO_NODE || strncmp(candidate, name, length) != 0 || candidate[length] != '[') continue;
        char *end;
        long index = strtol(candidate + length + 1, &end, 10);
        if (strcmp(end, "]") == 0) vec_push(in->pool, &found, (vector_bit){index, in->signals[id]});
    }
    if (!found.count) refuse(in, pool_printf(in->pool, "the hardened circuit has no signal '%s'", name));
    qsort(found.at, found.count, sizeof *found.at, by_index);
    if ((unsigned long)vec_last(&found).index - (unsigned long)found.at[0].index >= found.count)
        refuse(in, pool_printf(in->pool, "the circuit lacks some bits of '%s'; name the others one by one", name));
    bool ascending = false;
    vec_each (declared, &n->declared)
        ascending |= strcmp(declared->name, name) == 0 && declared->left < declared->right;
    for (size_t i = 0; i < found.count; i++)
        vec_push(in->pool, &bits, found.at[ascending ? found.count - 1 - i : i].node);
    return bits;
}

static node_id read_comparison(parser *in) {
    netlist *n = in->testbench->net;
    const char *name = read_name(in);
    u32_vec bits = find_bits(in, name);
    bool differs = accept(in, "!="), compared = differs || accept(in, "==") || accept(in, "=");
    uint64_t number = compared ? read_number(in) : 0;
    if (bits.count < WIDEST_NUMBER && number >> bits.count)
        refuse(in, pool_printf(in->pool, "the number is too large for the %zu-bit signal '%s'", bits.count, name));
    node_id equal = CONSTANT_1;
    for (size_t i = 0; i < bits.count; i++)
        equal = netlist_and(n, equal, i < WIDEST_NUMBER && number >> i & 1 ? bits.at[i] : netlist_not(n, bits.at[i]));
    return compared && !differs ? equal : netlist_not(n, equal);
}

static node_id read_any(parser *in);

static node_id read_atom(parser *in) {
    if (++in->depth > DEEPEST_CONDITION) refuse(in, "the condition is nested too deeply");
    node_id value;
    if (accept(in, "!") || accept(in, "~")) {
        value = netlist_not(in->testbench->net, read_atom(in));
    } else if (accept(in, "(")) {
        value = read_any(in);
        if (!accept(in, ")")) refuse(in, "')' is expected");
    } else {
        value = read_comparison(in);
    }
    in->depth--;
    return value;
}

static node_id read_all(parser *in) {
    node_id value = read_atom(in);
    while (accept(in, "&&") || accept(in, "&") || accept(in, ","))
        value = netlist_and(in->testbench->net, value, read_atom(in));
    return value;
}

static node_id read_any(parser *in) {
    node_id value = read_all(in);
    while (accept(in, "||") || accept(in, "|")) value = netlist_or(in->testbench->net, value, read_all(in));
    return value;
}

node_id condition_add(pool *p, testbench *s, const char *condition) {
    parser in = {p, s, testbench_signals(p, s), condition, condition, 0};
    node_id value = read_any(&in);
    if (*in.rest) refuse(&in, "'&', '|' or the end is expected");
    return value;
}

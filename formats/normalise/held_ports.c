/* Which input bits --reset and --tie name, and their values. */
#include <gmp.h>
#include <stdlib.h>
#include <string.h>

#include "formats/normalise/steps.h"
#include "netlist/resets.h"

typedef struct {
    normaliser *normaliser;
    const node_id *by_name;
    setting *setting;
    bool is_reset;
} request;

static const char *option_of(const request *r) { return r->is_reset ? "--reset" : "--tie"; }

static node_id input_named(const request *r, const char *name) {
    const netlist *n = r->normaliser->draft;
    node_id id = r->by_name[names_find(n->names, name, strlen(name))];
    return id != NO_NODE && n->nodes.at[id].kind == NODE_INPUT ? id : NO_NODE;
}

static void hold_bit(const request *r, node_id id, bool value) {
    normaliser *s = r->normaliser;
    const hold *earlier = hold_of(s, id);
    if (earlier && (earlier->value != value || earlier->is_reset != r->is_reset))
        fail_at(s->scratch, NOWHERE, "%s %s=%s contradicts %s=%s", option_of(r), r->setting->name, r->setting->value,
                earlier->setting->name, earlier->setting->value);
    r->setting->used = true;
    if (earlier) return;
    vec_push(s->scratch, &s->holds, (hold){.node = id, .value = value, .is_reset = r->is_reset, .setting = r->setting});
    s->hold_number[id] = (uint32_t)s->holds.count;
}

static int base_of(char letter) {
    switch (letter | ' ') {
    case 'b': return 2;
    case 'o': return 8;
    case 'd': return 10;
    case 'h':
    case 'x': return 16;
    default: return 0;
    }
}

/* The binary digits of 12, 0xc, 0b1100 or 4'hC. */
static const char *binary_digits(const request *r) {
    pool *p = r->normaliser->scratch;
    const char *number = r->setting->value, *tick = number + strspn(number, "0123456789");
    int base = 10;
    if (*tick == '\'' && base_of(tick[1])) {
        base = base_of(tick[1]);
        number = tick + 2;
    } else if (number[0] == '0' && base_of(number[1])) {
        base = base_of(number[1]);
        number += 2;
    }
    text digits = {.pool = p};
    for (; *number; number++)
        if (*number != '_') text_char(&digits, *number);
    char *binary = pool_alloc(p, 4 * digits.count + 3, 1);
    mpz_t value;
    bool valid = mpz_init_set_str(value, text_string(&digits), base) == 0 && mpz_sgn(value) >= 0;
    if (valid) mpz_get_str(binary, 2, value);
    mpz_clear(value);
    if (!valid || (r->is_reset && binary[1]))
        fail_at(p, NOWHERE, "%s %s=%s: %s", option_of(r), r->setting->name, r->setting->value,
                r->is_reset ? "the level is 0 or 1" : "the value is a number such as 1, 12, 0xc or 4'b1100");
    return binary;
}

static bool is_bit_of(const char *bit, const char *vector, long *index) {
    size_t length = strlen(vector);
    if (strncmp(bit, vector, length) != 0 || bit[length] != '[') return false;
    char *end;
    *index = strtol(bit + length + 1, &end, 10);
    return end > bit + length + 1 && strcmp(end, "]") == 0 && *index >= INT32_MIN && *index <= INT32_MAX;
}

typedef struct {
    long weight;
    node_id node;
} port_bit;

static int by_weight(const void *a, const void *b) {
    long x = ((const port_bit *)a)->weight, y = ((const port_bit *)b)->weight;
    return (x > y) - (x < y);
}

/* Holds the bit or the vector of that name, and says whether there is one. */
static bool hold_port(const request *r, const char *name) {
    pool *p = r->normaliser->scratch;
    const netlist *n = r->normaliser->draft;
    VEC(port_bit) bits = {0};
    bool rises = false;
    long index;
    vec_each (declared, &n->declared) rises |= strcmp(declared->name, name) == 0 && declared->left < declared->right;
    if (input_named(r, name) != NO_NODE)
        vec_push(p, &bits, (port_bit){0, input_named(r, name)});
    else
        vec_each (input, &n->inputs)
            if (is_bit_of(node_name(n, *input), name, &index))
                vec_push(p, &bits, (port_bit){rises ? -index : index, *input});
    if (!bits.count) return false;
    qsort(bits.at, bits.count, sizeof *bits.at, by_weight);
    const char *digits = binary_digits(r);
    size_t length = strlen(digits);
    if (length > bits.count)
        fail_at(p, NOWHERE, "%s %s=%s: the value does not fit in the port's %zu bit%s", option_of(r), r->setting->name,
                r->setting->value, bits.count, plural(bits.count));
    for (size_t i = 0; i < bits.count; i++)
        hold_bit(r, bits.at[i].node, r->is_reset ? digits[0] == '0' : i < length && digits[length - 1 - i] == '1');
    return true;
}

static string_vec replica_names(const normaliser *s, const char *name) {
    string_vec names = {0};
    for (size_t position = strlen(name); position; position = earlier_position(name, position))
        for (unsigned j = 0; j < REPLICAS; j++)
            vec_push(s->scratch, &names,
                     pool_printf(s->scratch, "%.*s%s%s", (int)position, name, s->suffixes.at[j], name + position));
    return names;
}

/* Holds the source's port bit, or its replicas, if the setting names it. */
static bool follow_bit(const request *r, const char *bit, bool value) {
    long index;
    if (strcmp(bit, r->setting->name) != 0 && !is_bit_of(bit, r->setting->name, &index)) return false;
    string_vec names = {.at = &bit, .count = 1};
    if (input_named(r, bit) == NO_NODE) names = replica_names(r->normaliser, bit);
    bool found = false;
    vec_each (name, &names) {
        if (input_named(r, *name) == NO_NODE) continue;
        hold_bit(r, input_named(r, *name), value);
        found = true;
    }
    return found;
}

/* Only the source tells whether x[0], x[1] and x[2] are three bits or three copies of one. */
static bool follow_source(const request *r) {
    const netlist *source = r->normaliser->options->source;
    bool found = false;
    vec_each (held, &source->held) found |= follow_bit(r, held->name, held->value);
    vec_each (input, &source->inputs) {
        const reset_port *reset = netlist_reset_at(source, *input);
        if (reset) found |= follow_bit(r, node_name(source, *input), !reset->level);
    }
    return found;
}

static void apply(const request *r) {
    if (r->normaliser->options->source && follow_source(r)) return;
    if (hold_port(r, r->setting->name)) return;
    string_vec replicas = replica_names(r->normaliser, r->setting->name);
    vec_each (name, &replicas) hold_port(r, *name);
}

void normalise_held_ports(normaliser *s) {
    if (!s->options->resets.count && !s->options->ties.count) return;
    const node_id *by_name = netlist_nodes_by_name(s->scratch, s->draft);
    vec_each (reset, &s->options->resets) apply(&(request){s, by_name, reset, true});
    vec_each (tie, &s->options->ties) apply(&(request){s, by_name, tie, false});
    vec_each (h, &s->holds)
        if (!h->is_reset) assume(s, "%s is tied to %d", node_name(s->draft, h->node), h->value);
}

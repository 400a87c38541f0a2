/* Splits names such as data[3], and gathers the bits of a bus by their weight. */
#include "netlist/bus.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_INDEX = 9 };

size_t bus_split(const char *name, size_t length, int32_t *index) {
    if (!length || name[length - 1] != ']') return 0;
    size_t last = length - 1, first = last;
    while (first && isdigit((unsigned char)name[first - 1])) first--;
    if (first == last || last - first > LONGEST_INDEX) return 0;
    first -= first && name[first - 1] == '-';
    if (first < 2 || name[first - 1] != '[') return 0;
    *index = (int32_t)strtol(name + first, NULL, 10);
    return first - 1;
}

bool bus_has_bit(const char *bus, const char *name, int32_t *index) {
    size_t length = strlen(bus);
    return length && strncmp(name, bus, length) == 0 && bus_split(name, strlen(name), index) == length;
}

char *bus_bit_name(pool *p, const char *bus, int64_t index) { return pool_printf(p, "%s[%" PRId64 "]", bus, index); }

typedef struct {
    int32_t weight;
    node_id node;
} weighted_bit;

static int by_weight(const void *a, const void *b) {
    return ((const weighted_bit *)a)->weight - ((const weighted_bit *)b)->weight;
}

bus_signal bus_find(pool *p, const netlist *n, const node_id *by_name, const char *name) {
    bus_signal found = {0};
    node_id single = by_name[names_find(n->names, name, strlen(name))];
    if (single != NO_NODE) return (bus_signal){.bits = {pool_copy(p, &single, 1, sizeof single), 1, 1}};
    bool ascends = false;
    vec_each (declared, &n->declared) ascends |= strcmp(declared->name, name) == 0 && declared->left < declared->right;
    VEC(weighted_bit) bits = {0};
    int32_t index;
    for (name_id id = 1; id < names_count(n->names); id++)
        if (by_name[id] != NO_NODE && bus_has_bit(name, names_text(n->names, id), &index))
            vec_push(p, &bits, (weighted_bit){ascends ? -index : index, by_name[id]});
    if (!bits.count) return found;
    qsort(bits.at, bits.count, sizeof *bits.at, by_weight);
    vec_each (bit, &bits) vec_push(p, &found.bits, bit->node);
    found.has_gaps = (size_t)(vec_last(&bits).weight - bits.at[0].weight) >= bits.count;
    return found;
}

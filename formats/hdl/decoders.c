/* Yosys decodes an array's address from its low bits alone. The address is traced back to the indices that rewrite.c
 * marked, and one more bit of the switch says whether any is out of its bounds. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/choice.h"

enum { DEEPEST_ADDRESS = 64, INTEGER_BITS = 32 };

typedef struct {
    size_t cell; /* whose pin B it is */
    long low, high;
} marked_index;

typedef struct {
    VEC(marked_index) indices;
    bool is_computed; /* of several indices */
    bool is_far;      /* one of them is a constant out of bounds */
} address;

static long integer_of(rtlil_signal s) {
    uint32_t value = 0;
    for (size_t i = 0; i < s.count && i < INTEGER_BITS; i++) value |= (uint32_t)(rtlil_constant(s.at[i]) == '1') << i;
    return (int32_t)value;
}

static bool is_arithmetic(const char *line) {
    return rtlil_after(line, "cell $add ") || rtlil_after(line, "cell $sub ") || rtlil_after(line, "cell $mul ");
}

/* `own` has the bounds that were met on the way. */
static void trace(const rtlil_module *m, rtlil_signal s, size_t depth, marked_index own, address *found) {
    found->is_far |= rtlil_is_constant(s) && labs(integer_of(s)) > FAR_INDEX / 2;
    own.cell = s.count && depth < DEEPEST_ADDRESS ? rtlil_driver(m, s.at[0]) : 0;
    if (!own.cell) return;
    const char *line = m->lines.at[own.cell], *at = rtlil_after(line, "connect ");
    if (at) {
        rtlil_parse(m, &at);
        trace(m, rtlil_parse(m, &at), depth + 1, own, found);
    } else if (rtlil_attribute(m, own.cell, "ftx_index")) {
        vec_push(m->pool, &found->indices, own);
    } else if (rtlil_attribute(m, own.cell, "ftx_bypass") || rtlil_after(line, "cell $pos ")) {
        if (rtlil_attribute(m, own.cell, "ftx_low")) own.low = integer_of(rtlil_pin(m, own.cell, 'B'));
        if (rtlil_attribute(m, own.cell, "ftx_high")) own.high = integer_of(rtlil_pin(m, own.cell, 'B'));
        trace(m, rtlil_pin(m, own.cell, 'A'), depth + 1, own, found);
    } else if (is_arithmetic(line)) {
        found->is_computed = true;
        trace(m, rtlil_pin(m, own.cell, 'A'), depth + 1, own, found);
        trace(m, rtlil_pin(m, own.cell, 'B'), depth + 1, own, found);
    }
}

static const char *compare_with(rtlil_module *m, const char *type, rtlil_signal index, long bound) {
    rtlil_cell cell = {.type = type, .a = index};
    do vec_push(m->pool, &cell.b, bound % 2 ? "1'1" : "1'0");
    while ((bound /= 2));
    return rtlil_add(m, cell).at[0];
}

/* NULL if it never is, or if the index is the whole address and a decoder of so many bits sees that itself. */
static const char *out_of_bounds(rtlil_module *m, const marked_index *own, size_t decoded_bits) {
    bool is_address = decoded_bits > 0;
    rtlil_signal index = rtlil_pin(m, own->cell, 'B'), excess = {0};
    size_t needed = decoded_bits, magnitude = index.count - rtlil_is_signed(m, own->cell, 'B');
    while (!is_address && needed < INTEGER_BITS && own->high >> needed) needed++;
    for (size_t i = needed < magnitude ? needed : magnitude; i < index.count; i++)
        vec_push(m->pool, &excess, index.at[i]);
    index.count -= excess.count;
    rtlil_begin(m, own->cell, false);
    const char *outside = excess.count ? rtlil_add(m, (rtlil_cell){.type = "$reduce_or", .a = excess}).at[0] : NULL;
    if (is_address) return outside;
    if (!index.count) vec_push(m->pool, &index, "1'0");
    if (own->low > 0) outside = rtlil_gate(m, "$or", outside, compare_with(m, "$lt", index, own->low));
    if (own->high < (1L << index.count) - 1)
        outside = rtlil_gate(m, "$or", outside, compare_with(m, "$gt", index, own->high));
    return outside;
}

/* The standard computes an index at its own width, but Yosys and some simulators keep what it carries out of that. */
static void examine_index(rtlil_module *m, const marked_index *own) {
    if (own->low < 0)
        fail_at(m->pool, NOWHERE, "an array of '%s' has a negative bound, which Yosys misreads; number it from 0",
                m->title);
    rtlil_signal index = rtlil_pin(m, own->cell, 'B');
    bool is_narrow = index.count && index.count < INTEGER_BITS && own->high >> index.count;
    const char *driver = is_narrow ? m->lines.at[rtlil_driver(m, index.at[0])] : "";
    if (is_arithmetic(driver) || rtlil_after(driver, "cell $shl ") || rtlil_after(driver, "cell $neg "))
        rtlil_doubt(m, own->cell, "an index that is too narrow for its array wraps round");
}

/* Yosys gives an array words from 0 up, whatever its lower bound. */
static void drop_words_below(choice *c, long low) {
    for (size_t i = 0; i < c->items.count && (long)i < low; i++) c->items.at[i].patterns.count = 0;
    c->changed |= low > 0;
}

void choice_guard_decoder(choice *c) {
    rtlil_module *m = c->module;
    address found = {0};
    trace(m, c->subject, 0, (marked_index){0}, &found);
    if (!found.indices.count && m->facts->marks_arrays && !rtlil_is_constant(c->subject))
        rtlil_doubt(m, c->line, pool_printf(m->pool, "an array's index in '%s' stays within its bounds", m->title));
    const char *outside = found.is_far && found.indices.count ? "1'1" : NULL;
    vec_each (index, &found.indices) {
        examine_index(m, index);
        if (!found.is_computed) drop_words_below(c, index->low);
        const char *own = out_of_bounds(m, index, found.is_computed ? 0 : c->subject.count);
        if (own) outside = rtlil_gate(m, "$or", outside, own);
    }
    if (!outside) return;
    vec_push(m->pool, &c->subject, outside);
    vec_each (own, &c->items)
        vec_each (pattern, &own->patterns) vec_push(m->pool, pattern, "1'0");
    c->changed = true;
}

/* Cuts a memory's address to the bits that tell its words apart, and returns what says that the index has more. */
static const char *cut_address(rtlil_module *m, size_t line, rtlil_signal *bits) {
    address found = {0};
    trace(m, *bits, 0, (marked_index){0}, &found);
    if (found.indices.count != 1 || found.is_computed) {
        rtlil_doubt(m, line, pool_printf(m->pool, "an array's index in '%s' stays within its bounds", m->title));
        return NULL;
    }
    size_t needed = 1;
    while (needed < INTEGER_BITS && found.indices.at->high >> needed) needed++;
    if (needed < bits->count) bits->count = needed;
    examine_index(m, found.indices.at);
    return out_of_bounds(m, found.indices.at, needed);
}

static bool is_plain_memory(const rtlil_module *m, const char *name, size_t length) {
    return names_find(m->plain_memories, name, length) != NO_NAME;
}

void rtlil_guard_read_port(rtlil_module *m, size_t cell) {
    size_t id = rtlil_cell_line(m, cell, "parameter \\MEMID "), pin = rtlil_cell_line(m, cell, "connect \\ADDR ");
    const char *name = strrchr(m->lines.at[id], '\\'), *at = m->lines.at[pin] + strlen("connect \\ADDR ");
    if (!id || !pin || !is_plain_memory(m, name, strlen(name) - 1)) return;
    rtlil_signal bits = rtlil_parse(m, &at);
    if (rtlil_is_constant(bits)) return;
    const char *outside = cut_address(m, cell, &bits);
    if (outside) vec_push(m->pool, &bits, outside);
    m->lines.at[pin] = pool_printf(m->pool, "connect \\ADDR %s", rtlil_print(m, bits));
    m->lines.at[rtlil_cell_line(m, cell, "parameter \\ABITS ")] =
        pool_printf(m->pool, "parameter \\ABITS %zu", bits.count);
}

static void disable_write(rtlil_module *m, size_t line, const char *outside) {
    const char *at = rtlil_after(m->lines.at[line], "assign "), *inside = rtlil_gate(m, "$not", outside, NULL);
    rtlil_signal target = rtlil_parse(m, &at), enables = rtlil_parse(m, &at);
    vec_each (bit, &enables)
        if (rtlil_constant(*bit) != '0')
            *bit = rtlil_constant(*bit) == '1' ? inside : rtlil_gate(m, "$and", *bit, inside);
    m->lines.at[line] = pool_printf(m->pool, "assign %s %s", rtlil_print(m, target), rtlil_print(m, enables));
}

/* A write is three assignments in one branch, to $N$memwr$ARRAY$PLACE_ADDR, and the same with _DATA and _EN. The
 * branches around it pass them on, or give the address x. */
void rtlil_guard_write_port(rtlil_module *m, size_t process, size_t line) {
    const char *at = rtlil_after(m->lines.at[line], "assign "), *port = strstr(at, "$memwr$");
    const char *end = at + strcspn(at, " "), *suffix = port && port < end ? strstr(port, "_ADDR[") : NULL;
    if (!suffix || suffix > end || strstr(end, "$memwr$")) return;
    const char *name = port + strlen("$memwr$");
    bool is_plain = false;
    for (const char *stop = name; (stop = strchr(stop + 1, '$')) && stop < end;)
        is_plain |= is_plain_memory(m, name, (size_t)(stop - name));
    rtlil_signal bits = rtlil_parse(m, &end);
    if (!is_plain || (rtlil_is_constant(bits) && rtlil_has(bits, 'x'))) return;
    const char *outside = cut_address(m, process, &bits);
    if (!outside) return;
    const char *enable = pool_printf(m->pool, "%.*s_EN[", (int)(suffix - port), port);
    for (size_t other = line; (at = rtlil_after(m->lines.at[other], "assign ")); other++) {
        const char *found = strstr(at, enable);
        if (!found || found > at + strcspn(at, " ")) continue;
        disable_write(m, other, outside);
        return;
    }
    rtlil_doubt(m, process, pool_printf(m->pool, "an array's index in '%s' stays within its bounds", m->title));
}

/* Builds a block RAM of cells and multiplexers. Only the bits that some port can read are made, so address pins that
 * are tied and outputs that are left open cost nothing. */
#include "formats/macros/ram.h"

#include <stdio.h>

#include "formats/cells/primitives.h"
#include "formats/draft/inspect.h"

/* What one port stores in each bit, and when; NO_NET for a bit that it cannot reach. */
typedef struct {
    net_id *when, *what;
} bit_writes;

typedef struct {
    macro_model *model;
    const ram *ram;
    net_id *cells;
    bit_writes writes[RAM_PORTS];
    const ram_writer *first_writer; /* NULL in a ROM */
    ram_clock clock;                /* of the cells */
} array;

size_t ram_bit_with_parity(size_t width, size_t word, size_t lane) {
    size_t bit = word * width + lane;
    return width >= BITS_WITH_PARITY ? bit : bit / 8 * BITS_WITH_PARITY + bit % 8;
}

size_t ram_address_shift(const macro_model *m, size_t width, size_t widest) {
    static const size_t widths[] = {1, 2, 4, 9, 18, 36, 72};
    for (size_t shift = 0; shift < COUNT_OF(widths) && widths[shift] <= widest; shift++)
        if (widths[shift] == width) return shift;
    model_refuse(m, pool_printf(m->pool, "a port of %zu bits", width));
}

static bool tick_together(const macro_model *m, ram_clock a, ram_clock b) {
    return a.falling_edge == b.falling_edge && builder_origin(m->builder, a.net) == builder_origin(m->builder, b.net);
}

static bool can_write(const macro_model *m, const ram_writer *w) {
    for (size_t lane = 0; lane < w->access.width; lane++)
        if (w->enable[lane] != m->constant[0]) return true;
    return false;
}

/* For each word, whether the address names it. */
static net_id *decode(const macro_model *m, const ram_access *a) {
    net_id *chosen = NEW_ARRAY(m->pool, net_id, (size_t)1 << a->address_bits);
    chosen[0] = m->constant[1];
    for (size_t bit = 0, known = 1; bit < a->address_bits; bit++, known *= 2) {
        net_id low = model_not(m, a->address[bit]);
        for (size_t word = 0; word < known; word++) {
            chosen[known + word] = model_and(m, chosen[word], a->address[bit]);
            chosen[word] = model_and(m, chosen[word], low);
        }
    }
    return chosen;
}

static void add_writer(array *a, size_t number) {
    const macro_model *m = a->model;
    const ram_writer *w = &a->ram->writers[number];
    if (!can_write(m, w)) return;
    if (!a->first_writer) a->first_writer = w, a->clock = w->access.clock;
    if (!tick_together(m, a->clock, w->access.clock)) model_refuse(m, "two ports that write on different clocks");
    bit_writes *own = &a->writes[number];
    *own = (bit_writes){NEW_ARRAY(m->pool, net_id, a->ram->bits), NEW_ARRAY(m->pool, net_id, a->ram->bits)};
    net_id *chosen = decode(m, &w->access), when = NO_NET;
    for (size_t word = 0; word < (size_t)1 << w->access.address_bits; word++)
        for (size_t lane = 0; lane < w->access.width; lane++) {
            if (!lane || w->enable[lane] != w->enable[lane - 1]) when = model_and(m, chosen[word], w->enable[lane]);
            size_t bit = a->ram->bit_of(w->access.width, word, lane);
            own->when[bit] = when;
            own->what[bit] = w->data[lane];
        }
    pool_release(chosen);
}

static net_id is_written(const array *a, size_t writer, size_t bit) {
    const net_id *when = a->writes[writer].when;
    return when && when[bit] ? when[bit] : a->model->constant[0];
}

static net_id after_write(const array *a, size_t writer, size_t bit, net_id old) {
    const bit_writes *own = &a->writes[writer];
    return own->when && own->when[bit] ? model_mux(a->model, own->when[bit], old, own->what[bit]) : old;
}

static net_id stored(const array *a, size_t bit) {
    if (a->cells[bit]) return a->cells[bit];
    char part[64];
    snprintf(part, sizeof part, "memory[%zu][%zu]", bit / a->ram->row_width, bit % a->ram->row_width);
    return a->cells[bit] = model_site(a->model, part);
}

/* What a tree of multiplexers gives for one lane of the word that a port addresses. */
typedef struct {
    const ram_access *access;
    size_t lane, writer;
    enum { STORED, AFTER_WRITE, IS_WRITTEN } leaf;
} selection;

static net_id select_word(const array *a, const selection *s, size_t bits, size_t word) {
    const macro_model *m = a->model;
    if (!bits) {
        size_t bit = a->ram->bit_of(s->access->width, word, s->lane);
        if (s->leaf == IS_WRITTEN) return is_written(a, s->writer, bit);
        return s->leaf == STORED ? stored(a, bit) : after_write(a, s->writer, bit, stored(a, bit));
    }
    net_id pin = s->access->address[--bits];
    net_id low = pin == m->constant[1] ? NO_NET : select_word(a, s, bits, word);
    net_id high = pin == m->constant[0] ? NO_NET : select_word(a, s, bits, word + ((size_t)1 << bits));
    return model_mux(m, pin, low, high);
}

static net_id select_lane(const array *a, selection s) { return select_word(a, &s, s.access->address_bits, 0); }

/* Whether the writer stores into the bit that the other port's lane addresses. */
static net_id collides(const array *a, size_t writer, const ram_access *other, size_t lane) {
    const macro_model *m = a->model;
    const ram_writer *w = &a->ram->writers[writer];
    if (w->access.width != other->width) return select_lane(a, (selection){other, lane, writer, IS_WRITTEN});
    net_id hit = w->enable[lane];
    for (size_t bit = 0; bit < other->address_bits; bit++)
        hit = model_and(m, hit, model_not(m, model_xor(m, w->access.address[bit], other->address[bit])));
    return hit;
}

static net_id read_lane(const array *a, size_t number, size_t lane) {
    macro_model *m = a->model;
    const ram_reader *r = &a->ram->readers[number];
    bool reads_new = r->writes && r->while_writing == READS_NEW;
    net_id value = select_lane(a, (selection){&r->access, lane, number, reads_new ? AFTER_WRITE : STORED});
    if (r->writes && r->while_writing == READS_UNDEFINED)
        value = model_undefined(m, r->writes, value, "a port that writes reads the old word");
    for (size_t i = 0; i < RAM_PORTS; i++) {
        const ram_writer *w = &a->ram->writers[i];
        if (!a->writes[i].when || (i == number && r->writes)) continue;
        if (!tick_together(m, w->access.clock, r->access.clock))
            model_assume(m, PROVISO_ASSUMED, "a word is not read while another clock writes it");
        else if (!w->lets_read_old)
            value = model_undefined(m, collides(a, i, &r->access, lane), value,
                                    "a word that is read while it is written gives its old value");
    }
    return value;
}

static net_id add_register(const macro_model *m, const ram_reader *r, const ram_register *own, const ram_lane *lane,
                           const char *part, net_id value) {
    net_id output = model_site(m, part);
    bool has_pin = own->is_asynchronous && own->reset != m->constant[0];
    if (own->reset && !has_pin) value = model_mux(m, own->reset, value, m->constant[lane->reset_value]);
    net_id enable = own->reset && !has_pin ? model_or(m, own->enable, own->reset) : own->enable;
    cell_pin pins[] = {{"C", 0, r->access.clock.net}, {"D", 0, value}, {"E", 0, enable}, {"R", 0, own->reset}};
    cell_instance cell = {.name = part, .where = m->cell->where, .start = lane->start, .pins = {pins, 4, 4}};
    cell.type = pool_printf(m->pool, "$_DFFE_%c%sP_", "PN"[r->access.clock.falling_edge], has_pin ? "P0" : "");
    primitive kind = primitive_of(cell.type);
    primitive_place(m->pool, m->builder, &kind, &cell, output);
    return output;
}

static void add_reader(array *a, size_t number) {
    macro_model *m = a->model;
    const ram_reader *r = &a->ram->readers[number];
    ram_register latch = r->latch;
    if (r->writes && r->while_writing == READS_NOTHING)
        latch.enable = model_and(m, latch.enable, model_not(m, r->writes));
    for (size_t i = 0; i < r->access.width; i++) {
        const ram_lane *lane = &r->lanes[i];
        if (!lane->pin) continue;
        pool_poll(m->pool);
        if (!a->clock.net) a->clock = r->access.clock;
        const char *part = r->pipeline.enable ? pool_printf(m->pool, "latch.%s", lane->name) : lane->name;
        net_id value = add_register(m, r, &latch, lane, part, read_lane(a, number, i));
        if (r->pipeline.enable) value = add_register(m, r, &r->pipeline, lane, lane->name, value);
        model_drive(m, lane->pin, value);
    }
}

/* The second port has the last word, so it is the one that stores anything when both write a bit. */
static void spoil_double_writes(const array *a) {
    const ram_writer *w = &a->ram->writers[1];
    if (!a->writes[0].when || !a->writes[1].when) return;
    for (size_t lane = 0; lane < w->access.width; lane++) {
        net_id data = model_undefined(a->model, collides(a, 0, &w->access, lane), w->data[lane],
                                      "port B wins when both ports write a word");
        for (size_t word = 0; word < (size_t)1 << w->access.address_bits; word++)
            a->writes[1].what[a->ram->bit_of(w->access.width, word, lane)] = data;
    }
}

void ram_place(macro_model *m, const ram *r) {
    array a = {m, r, .cells = NEW_ARRAY(m->pool, net_id, r->bits)};
    for (size_t i = 0; i < RAM_PORTS; i++) add_writer(&a, i);
    spoil_double_writes(&a);
    for (size_t i = 0; i < RAM_PORTS; i++) add_reader(&a, i);
    for (size_t bit = 0; bit < r->bits; bit++) {
        if (!a.cells[bit]) continue;
        net_id next = after_write(&a, 1, bit, after_write(&a, 0, bit, a.cells[bit]));
        start_value start = !r->contents ? START_UNKNOWN : r->contents[bit] ? START_1 : START_0;
        builder_cell(m->builder, a.cells[bit], next, start, a.clock.net, a.clock.falling_edge);
    }
}

/* The models of the ECP5's block RAM, DP16KD, and of its multiplier, MULT18X18D, without their optional registers. */
#include <string.h>

#include "formats/macros/ram.h"

enum { ROW = 18, ROWS = 1024, ADDRESS = 14, ROWS_PER_INIT = 16, ROW_IN_INIT = 20, SELECT_PINS = 3 };
enum { FACTOR = 18, PRODUCT = 2 * FACTOR };

/* Each pin is a port of its own: "DIA7". */
static const char *pin_name(const macro_model *m, const char *stem, char side, size_t number) {
    return pool_printf(m->pool, "%s%c%zu", stem, side, number);
}

static net_id numbered_input(const macro_model *m, const char *stem, char side, size_t number) {
    return model_input(m, pin_name(m, stem, side, number), 0, false);
}

static const char *of_side(const macro_model *m, const char *stem, char side) {
    return pool_printf(m->pool, "%s%c", stem, side);
}

static bool *contents_of(macro_model *m) {
    bool *contents = NEW_ARRAY(m->pool, bool, (size_t)ROWS *ROW);
    for (size_t i = 0; i < ROWS / ROWS_PER_INIT; i++) {
        const bool *bits = model_bits(m, pool_printf(m->pool, "INITVAL_%02zX", i), (size_t)ROWS_PER_INIT * ROW_IN_INIT);
        for (size_t row = 0; row < ROWS_PER_INIT; row++)
            memcpy(contents + (i * ROWS_PER_INIT + row) * ROW, bits + row * ROW_IN_INIT, ROW);
    }
    return contents;
}

static ram_access access_of(macro_model *m, char side) {
    const char *clock = of_side(m, "CLK", side);
    bool inverted = model_choice(m, pool_printf(m->pool, "%sMUX", clock), (const char *[]){clock, "INV", NULL});
    ram_access a = {{model_input(m, clock, 0, false), inverted},
                    .width = model_number(m, of_side(m, "DATA_WIDTH_", side), ROW)};
    for (size_t i = ram_address_shift(m, a.width, 2 * (size_t)ROW); i < ADDRESS; i++)
        a.address[a.address_bits++] = numbered_input(m, "AD", side, i);
    model_choice(m, of_side(m, "REGMODE_", side), (const char *[]){"NOREG", NULL});
    model_choice(m, of_side(m, "CSDECODE_", side), (const char *[]){"0b000", NULL});
    for (size_t i = 0; i < SELECT_PINS; i++)
        if (numbered_input(m, "CS", side, i) != m->constant[0]) model_refuse(m, "a chip select in use");
    return a;
}

/* A word of 36 bits has its halves on the pins of A and of B. */
static char side_of_lane(const ram_access *a, char side, size_t lane) {
    if (a->width <= ROW) return side;
    return "AB"[lane / ROW];
}

static void add_writer(const macro_model *m, ram_writer *w, char side, net_id writes) {
    for (size_t lane = 0; lane < w->access.width; lane++) {
        w->data[lane] = numbered_input(m, "DI", side_of_lane(&w->access, side, lane), lane % ROW);
        if (w->access.width < ROW || lane % BITS_WITH_PARITY)
            w->enable[lane] = lane ? w->enable[lane - 1] : writes;
        else
            w->enable[lane] = model_and(m, writes, numbered_input(m, "AD", side, lane / BITS_WITH_PARITY));
    }
}

static void add_port(macro_model *m, ram *r, char side) {
    ram_writer *w = &r->writers[side - 'A'];
    ram_reader *reader = &r->readers[side - 'A'];
    w->access = reader->access = access_of(m, side);
    reader->latch = (ram_register){model_input(m, of_side(m, "CE", side), 0, true),
                                   model_input(m, of_side(m, "RST", side), 0, false),
                                   model_choice(m, "RESETMODE", (const char *[]){"SYNC", "ASYNC", NULL})};
    reader->writes = model_and(m, reader->latch.enable, model_input(m, of_side(m, "WE", side), 0, false));
    static const own_write modes[] = {READS_NOTHING, READS_NEW, READS_OLD};
    reader->while_writing = modes[model_choice(m, of_side(m, "WRITEMODE_", side),
                                               (const char *[]){"NORMAL", "WRITETHROUGH", "READBEFOREWRITE", NULL})];
    net_id blocked = reader->latch.is_asynchronous ? m->constant[0] : reader->latch.reset;
    add_writer(m, w, side, model_and(m, reader->writes, model_not(m, blocked)));
    for (size_t lane = 0; lane < reader->access.width; lane++) {
        const char *name = pin_name(m, "DO", side_of_lane(&reader->access, side, lane), lane % ROW);
        reader->lanes[lane] = (ram_lane){model_output(m, name, 0), name, START_0, false};
    }
}

void model_ecp5_ram(macro_model *m) {
    ram r = {(size_t)ROWS * ROW, ROW, ram_bit_with_parity, .contents = contents_of(m)};
    add_port(m, &r, 'A');
    add_port(m, &r, 'B');
    if (r.writers[0].access.width > ROW || r.readers[1].access.width > ROW) { /* A only writes, and B only reads */
        if (r.writers[0].access.width <= ROW || r.readers[1].writes != m->constant[0])
            model_refuse(m, "36 bits on another port than one that only writes, A, and one that only reads, B");
        r.readers[0].access.width = 0;
    }
    model_choice(m, "INIT_DATA", (const char *[]){"STATIC", NULL});
    ram_place(m, &r);
    model_end(m, (const char *[]){"GSR", "ASYNC_RESET_RELEASE", "WID", NULL});
}

static void extend_factor(const macro_model *m, char side, net_id *bits) {
    if (model_input(m, of_side(m, "SOURCE", side), 0, false) != m->constant[0]) model_refuse(m, "a shifted factor");
    for (size_t i = 0; i < FACTOR; i++) bits[i] = numbered_input(m, "", side, i);
    net_id sign = model_and(m, model_input(m, of_side(m, "SIGNED", side), 0, false), bits[FACTOR - 1]);
    for (size_t i = FACTOR; i < PRODUCT; i++) bits[i] = sign;
}

void model_ecp5_multiplier(macro_model *m) {
    static const char *const registers[] = {"INPUTA", "INPUTB", "INPUTC", "PIPELINE", "OUTPUT"};
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        model_choice(m, pool_printf(m->pool, "REG_%s_CLK", registers[i]), (const char *[]){"NONE", NULL});
    model_choice(m, "MULT_BYPASS", (const char *[]){"DISABLED", NULL});
    model_choice(m, "SOURCEB_MODE", (const char *[]){"B_SHIFT", NULL});
    model_choice(m, "HIGHSPEED_CLK", (const char *[]){"NONE", NULL});
    model_choice(m, "CAS_MATCH_REG", (const char *[]){"FALSE", NULL});
    net_id a[PRODUCT], b[PRODUCT], sum[PRODUCT];
    extend_factor(m, 'A', a);
    extend_factor(m, 'B', b);
    for (size_t i = 0; i < PRODUCT; i++) sum[i] = m->constant[0];
    for (size_t row = 0; row < PRODUCT; row++) {
        net_id carry = m->constant[0];
        for (size_t i = row; i < PRODUCT; i++) {
            net_id term = model_and(m, a[i - row], b[row]), half = model_xor(m, sum[i], term);
            sum[i] = model_xor(m, half, carry);
            carry = model_mux(m, half, term, carry);
        }
    }
    for (size_t i = 0; i < PRODUCT; i++) {
        const char *name = pin_name(m, "", 'P', i);
        net_id pin = model_output(m, name, 0), site = pin ? model_site(m, name) : NO_NET;
        if (pin) builder_gate(m->builder, site, GATE_BUF, &sum[i], 1);
        model_drive(m, pin, site);
    }
    model_end(m, (const char *[]){"REG_*_CE", "REG_*_RST", "CLK?_DIV", "GSR", "RESETMODE", NULL});
}

/* The model of the block RAMs of Xilinx's 7 series, RAMB18E1 and RAMB36E1, without error correction and cascades. */
#include <string.h>

#include "formats/macros/ram.h"
#include "netlist/bus.h"

enum { ROWS = 1024, BITS_PER_INIT = 256 };

typedef struct {
    char letter;
    const char *clock, *enable, *reset, *pipeline_enable, *pipeline_reset, *address, *write_enable;
    const char *in[2], *out[2]; /* of data and of parity */
} side;

static const side sides[RAM_PORTS] = {
    {'A',
     "CLKARDCLK",
     "ENARDEN",
     "RSTRAMARSTRAM",
     "REGCEAREGCE",
     "RSTREGARSTREG",
     "ADDRARDADDR",
     "WEA",
     {"DIADI", "DIPADIP"},
     {"DOADO", "DOPADOP"}},
    {'B',
     "CLKBWRCLK",
     "ENBWREN",
     "RSTRAMB",
     "REGCEB",
     "RSTREGB",
     "ADDRBWRADDR",
     "WEBWE",
     {"DIBDI", "DIPBDIP"},
     {"DOBDO", "DOPBDOP"}},
};

typedef struct {
    macro_model *model;
    size_t row, address; /* the widths of a port's data pins and of its address */
    bool is_simple;      /* A only reads and B only writes, and either may use the data pins of both */
} block;

/* The pin of a lane. */
typedef struct {
    const side *side;
    bool is_parity;
    uint32_t position;
} lane_pin;

static lane_pin pin_of_lane(const block *k, const side *own, size_t width, size_t lane) {
    uint32_t byte = (uint32_t)(lane % k->row / BITS_WITH_PARITY), bit = (uint32_t)(lane % BITS_WITH_PARITY);
    return (lane_pin){width > k->row ? &sides[lane / k->row] : own, bit == 8, bit == 8 ? byte : 8 * byte + bit};
}

static const char *of_side(const block *k, const char *stem, const side *s) {
    return pool_printf(k->model->pool, "%s%c", stem, s->letter);
}

static bool is_inverted(const block *k, const char *pin) {
    return model_number(k->model, pool_printf(k->model->pool, "IS_%s_INVERTED", pin), 0);
}

static net_id control_pin(const block *k, const char *pin) {
    net_id net = model_input(k->model, pin, 0, false);
    return is_inverted(k, pin) ? model_not(k->model, net) : net;
}

static bool *contents_of(const block *k) {
    macro_model *m = k->model;
    size_t bytes = ROWS * k->row / BITS_WITH_PARITY;
    bool *contents = NEW_ARRAY(m->pool, bool, ROWS * k->row);
    for (size_t first = 0; first < 8 * bytes; first += BITS_PER_INIT) {
        const bool *data = model_bits(m, pool_printf(m->pool, "INIT_%02zX", first / BITS_PER_INIT), BITS_PER_INIT);
        for (size_t i = 0; i < BITS_PER_INIT; i++) contents[ram_bit_with_parity(1, first + i, 0)] = data[i];
    }
    for (size_t first = 0; first < bytes; first += BITS_PER_INIT) {
        const bool *parity = model_bits(m, pool_printf(m->pool, "INITP_%02zX", first / BITS_PER_INIT), BITS_PER_INIT);
        for (size_t i = 0; i < BITS_PER_INIT; i++) contents[(first + i) * BITS_WITH_PARITY + 8] = parity[i];
    }
    return contents;
}

static ram_access access_of(const block *k, const side *s, const char *width, bool is_used) {
    macro_model *m = k->model;
    ram_access a = {{model_input(m, s->clock, 0, false), is_inverted(k, s->clock)},
                    .width = model_number(m, of_side(k, width, s), 0)};
    if (!is_used) a.width = 0;
    if (!a.width) return a;
    for (size_t i = ram_address_shift(m, a.width, k->row << k->is_simple); i < k->address; i++)
        a.address[a.address_bits++] = model_input(m, s->address, (uint32_t)i, false);
    return a;
}

/* Returns whether it writes any lane. */
static net_id add_writer(const block *k, ram_writer *w, const side *s, net_id enable) {
    const macro_model *m = k->model;
    net_id any = m->constant[0];
    w->access = access_of(k, s, "WRITE_WIDTH_", !k->is_simple || s->letter == 'B');
    for (size_t lane = 0; lane < w->access.width; lane++) {
        lane_pin pin = pin_of_lane(k, s, w->access.width, lane);
        w->data[lane] = model_input(m, pin.side->in[pin.is_parity], pin.position, false);
        if (lane % BITS_WITH_PARITY) {
            w->enable[lane] = w->enable[lane - 1];
            continue;
        }
        w->enable[lane] =
            model_and(m, enable, model_input(m, s->write_enable, (uint32_t)(lane / BITS_WITH_PARITY), false));
        any = model_or(m, any, w->enable[lane]);
    }
    return any;
}

/* INIT_A and SRVAL_A have the parity bits above the data. */
static bool preset_of(const block *k, const char *stem, lane_pin pin, size_t width) {
    size_t bytes = (width < k->row ? width : k->row) / BITS_WITH_PARITY;
    return model_bits(k->model, of_side(k, stem, pin.side), k->row)[pin.position + (pin.is_parity ? 8 * bytes : 0)];
}

static void add_reader(const block *k, ram_reader *r, const side *s, net_id enable) {
    macro_model *m = k->model;
    r->access = access_of(k, s, "READ_WIDTH_", !k->is_simple || s->letter == 'A');
    r->latch = (ram_register){enable, model_and(m, enable, control_pin(k, s->reset)), false};
    ram_register second = {model_input(m, s->pipeline_enable, 0, false), control_pin(k, s->pipeline_reset), false};
    if (model_choice(m, of_side(k, "RSTREG_PRIORITY_", s), (const char *[]){"RSTREG", "REGCE", NULL}))
        second.reset = model_and(m, second.reset, second.enable);
    if (model_number(m, pool_printf(m->pool, "DO%c_REG", s->letter), 0)) r->pipeline = second;
    for (size_t lane = 0; lane < r->access.width; lane++) {
        lane_pin pin = pin_of_lane(k, s, r->access.width, lane);
        const char *bus = pin.side->out[pin.is_parity];
        r->lanes[lane] = (ram_lane){model_output(m, bus, pin.position), bus_bit_name(m->pool, bus, pin.position),
                                    preset_of(k, "INIT_", pin, r->access.width) ? START_1 : START_0,
                                    preset_of(k, "SRVAL_", pin, r->access.width)};
    }
}

void model_xilinx_ram(macro_model *m) {
    bool is_large = strcmp(m->cell->type, "RAMB36E1") == 0;
    block k = {m, is_large ? 36 : 18, is_large ? 15 : 14,
               model_choice(m, "RAM_MODE", (const char *[]){"TDP", "SDP", NULL})};
    ram r = {ROWS * k.row, k.row, ram_bit_with_parity, .contents = contents_of(&k)};
    for (size_t i = 0; i < RAM_PORTS; i++) {
        const side *s = &sides[i];
        own_write mode = model_choice(
            m, of_side(&k, "WRITE_MODE_", s),
            (const char *[]){
                [READS_NEW] = "WRITE_FIRST", [READS_OLD] = "READ_FIRST", [READS_NOTHING] = "NO_CHANGE", NULL});
        net_id enable = control_pin(&k, s->enable);
        r.readers[i].writes = add_writer(&k, &r.writers[i], s, enable);
        r.readers[i].while_writing = mode;
        r.writers[i].lets_read_old = mode == READS_OLD;
        add_reader(&k, &r.readers[i], s, enable);
        model_choice(m, of_side(&k, "RAM_EXTENSION_", s), (const char *[]){"NONE", NULL});
    }
    if (model_choice(m, "RDADDR_COLLISION_HWCONFIG", (const char *[]){"DELAYED_WRITE", "PERFORMANCE", NULL}))
        r.writers[0].lets_read_old = r.writers[1].lets_read_old = false;
    model_choice(m, "EN_ECC_READ", (const char *[]){"FALSE", NULL});
    model_choice(m, "EN_ECC_WRITE", (const char *[]){"FALSE", NULL});
    model_choice(m, "INIT_FILE", (const char *[]){"NONE", NULL});
    ram_place(m, &r);
    model_end(m, (const char *[]){"SIM_COLLISION_CHECK", "SIM_DEVICE", "INIT_?", "SRVAL_?", NULL});
}

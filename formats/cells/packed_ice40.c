/* Takes nextpnr's iCE40 cells apart again, so that a routed design has the sites that it had after synthesis. */
#include "formats/cells/packed_ice40.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/cells/parts.h"
#include "formats/cells/primitives.h"

enum { LUT_PINS = 4 };

/* Where nextpnr taps a chain and lets it go on, it connects the chain to I3 alone; the device has it at both pins. */
static const char *carry_pin(const compound *c) {
    bool is_tap = !cell_net(c->cell, "CIN", 0) && cell_net(c->cell, "I3", 0);
    for (unsigned row = 0; row < 1U << LUT_PINS; row++) is_tap &= compound_bit(c, "LUT_INIT", row) == row >> 3;
    return is_tap ? "I3" : "CIN";
}

static void place_carry(const compound *c, net_id output) {
    net_id carry_in = compound_bit(c, "CIN_CONST", 0) ? compound_input_or(c, "", compound_bit(c, "CIN_SET", 0))
                                                      : compound_input(c, carry_pin(c));
    compound_part(c, "SB_CARRY", compound_site(c, output, "COUT"),
                  (cell_pin[]){{"I0", 0, compound_input_or(c, "I1", false)},
                               {"I1", 0, compound_input_or(c, "I2", false)},
                               {"CI", 0, carry_in},
                               {0}});
}

static void place_flip_flop(const compound *c, net_id output, net_id data) {
    const char *force = compound_bit(c, "SET_NORESET", 0) ? "S" : "R";
    net_id enable = cell_net(c->cell, "CEN", 0), forced = cell_net(c->cell, "SR", 0);
    cell_pin pins[5] = {{"C", 0, compound_input(c, "CLK")}, {"D", 0, data}}, *next = pins + 2;
    if (enable) *next++ = (cell_pin){"E", 0, enable};
    if (forced) *next = (cell_pin){force, 0, forced};
    char *type = pool_printf(c->pool, "SB_DFF%s%s%s%s", compound_bit(c, "NEG_CLK", 0) ? "N" : "", enable ? "E" : "",
                             forced && !compound_bit(c, "ASYNC_SR", 0) ? "S" : "", forced ? force : "");
    compound_part(c, type, compound_site(c, output, "O"), pins);
    pool_release(type);
}

static bool lut_reads(const compound *c, unsigned pin) {
    for (unsigned row = 0; row < 1U << LUT_PINS; row++)
        if (compound_bit(c, "LUT_INIT", row) != compound_bit(c, "LUT_INIT", row ^ 1U << pin)) return true;
    return false;
}

/* The carry shares two pins with the table, and may read the table's own output there. That is no loop. */
static net_id place_lut(const compound *c, net_id output) {
    static const char *const names[LUT_PINS] = {"I0", "I1", "I2", "I3"};
    cell_pin pins[LUT_PINS + 1] = {0}, *next = pins;
    for (unsigned pin = 0; pin < LUT_PINS; pin++) {
        net_id net = cell_net(c->cell, names[pin], 0);
        if (net && lut_reads(c, pin)) *next++ = (cell_pin){names[pin], 0, net};
    }
    return compound_part(c, "SB_LUT4", compound_site(c, output, "lut"), pins);
}

void packed_logic_place(pool *p, builder *b, const cell_instance *cell) {
    compound c = compound_begin(p, b, cell);
    net_id output = cell_net(cell, "O", 0), cascade = cell_net(cell, "LO", 0), carry = cell_net(cell, "COUT", 0);
    if (carry && compound_bit(&c, "CARRY_ENABLE", 0)) place_carry(&c, carry);
    if (output && compound_bit(&c, "DFF_ENABLE", 0)) {
        place_flip_flop(&c, output, place_lut(&c, cascade));
    } else if (output || cascade) {
        place_lut(&c, output ? output : cascade);
        if (output && cascade) builder_gate(b, cascade, GATE_BUF, &output, 1);
    }
}

cell_instance packed_ram_unpack(pool *p, const cell_instance *cell) {
    compound c = {.pool = p, .cell = cell};
    bool reads_on_fall = compound_bit(&c, "NEG_CLK_R", 0), writes_on_fall = compound_bit(&c, "NEG_CLK_W", 0);
    cell_instance ram = *cell;
    ram.type = pool_printf(p, "SB_RAM40_4K%s%s", reads_on_fall ? "NR" : "", writes_on_fall ? "NW" : "");
    ram.pins.at = pool_copy(p, cell->pins.at, cell->pins.count, sizeof *cell->pins.at);
    vec_each (pin, &ram.pins) {
        const char *index = strrchr(pin->name, '_');
        if (index && isdigit((unsigned char)index[1]))
            *pin = (cell_pin){pool_printf(p, "%.*s", (int)(index - pin->name), pin->name),
                              (uint32_t)strtoul(index + 1, NULL, 10), pin->net};
        if (reads_on_fall && strcmp(pin->name, "RCLK") == 0) pin->name = "RCLKN";
        if (writes_on_fall && strcmp(pin->name, "WCLK") == 0) pin->name = "WCLKN";
    }
    memset(&ram.parameters, 0, sizeof ram.parameters);
    vec_each (parameter, &cell->parameters)
        if (strncmp(parameter->name, "NEG_CLK", strlen("NEG_CLK")) != 0) vec_push(p, &ram.parameters, *parameter);
    return ram;
}

/* Gives the RAMs of a netlist from nextpnr the pins that they had before it, so that each is still the same macro as
 * its source. nextpnr takes away a pin that is 0, and gives one that is x a net which leads nowhere. */
#include <string.h>

#include "formats/yosys/design.h"

static const struct {
    const char *name;
    unsigned width;
} input_buses[] = {{"RADDR", 11}, {"WADDR", 11}, {"MASK", 16}, {"WDATA", 16}};

static uint32_t *count_uses(pool *p, const design_module *m) {
    uint32_t *uses = NEW_ARRAY(p, uint32_t, m->bit_count);
    for (size_t i = 0; i < m->port_bits; i++) uses[m->labels.at[i].bit]++;
    vec_each (own, &m->cells)
        vec_each (pin, &own->cell.pins) uses[pin->net]++;
    return uses;
}

static void restore_pin(pool *p, cell_instance *cell, const char *name, const uint32_t *uses) {
    vec_each (pin, &cell->pins) {
        if (strcmp(pin->name, name) != 0) continue;
        if (pin->net >= FIRST_BIT && uses[pin->net] == 1) pin->net = BIT_X;
        return;
    }
    vec_push(p, &cell->pins, (cell_pin){name, 0, BIT_0});
}

void design_restore_routed_rams(pool *p, design_module *m) {
    uint32_t *uses = NULL;
    vec_each (own, &m->cells) {
        if (strcmp(own->cell.type, "ICESTORM_RAM") != 0) continue;
        if (!uses) uses = count_uses(p, m);
        for (size_t bus = 0; bus < COUNT_OF(input_buses); bus++)
            for (unsigned i = 0; i < input_buses[bus].width; i++)
                restore_pin(p, &own->cell, pool_printf(p, "%s_%u", input_buses[bus].name, i), uses);
    }
    pool_release(uses);
}

/* Makes the models of FPGAs' LUTs directly. A netlist has thousands of different ones, and Yosys takes milliseconds to
 * elaborate each. */
#include "formats/yosys/lut_module.h"

#include <string.h>

#include "base/text.h"

static const struct {
    const char *models, *output, *inputs[TABLE_PINS];
    char narrowest, widest; /* the digit in the type's name */
} families[] = {{"*/xilinx/cells_sim.v", "O", {"I0", "I1", "I2", "I3", "I4", "I5"}, '1', '6'},
                {"*/ecp5/cells_sim.v", "Z", {"A", "B", "C", "D"}, '4', '4'},
                {"*/gowin/cells_sim.v", "F", {"I0", "I1", "I2", "I3"}, '1', '4'}};

static const char *const widths[] = {"0", "1", "10", "11", "100", "101", "110"};

static net_id add_port(pool *p, design_module *m, const char *name, port_direction direction) {
    names_add(m->port_names, name);
    vec_push(p, &m->ports,
             (design_port){{name, .is_output = direction == PORT_OUTPUT}, direction, m->port_bits++, .width = 1});
    vec_push(p, &m->labels, (label){.name = name, .bit = m->bit_count, .direction = direction, .where = m->where});
    return m->bit_count++;
}

static bool has_plain_contents(const cell_instance *cell) {
    const cell_parameter *only = cell->parameters.count == 1 ? cell->parameters.at : NULL;
    return only && strcmp(only->name, "INIT") == 0 && !only->is_text && !only->value[strspn(only->value, "01")];
}

const design_module *lut_module(pool *p, const char *models, const cell_instance *cell) {
    if (!glob_matches("LUT?", cell->type) || !has_plain_contents(cell)) return NULL;
    char digit = cell->type[strlen("LUT")];
    for (size_t f = 0; f < COUNT_OF(families); f++) {
        if (!glob_matches(families[f].models, models) || digit < families[f].narrowest || digit > families[f].widest)
            continue;
        design_module *m = NEW(p, design_module);
        *m = (design_module){
            cell->type, cell->type, {.file = models}, .port_names = names_new(p), .bit_count = FIRST_BIT};
        cell_instance table = {.type = "$lut", .name = cell->type, .where = m->where};
        uint32_t width = (uint32_t)(digit - '0');
        for (uint32_t i = 0; i < width; i++)
            vec_push(p, &table.pins, (cell_pin){"A", i, add_port(p, m, families[f].inputs[i], PORT_INPUT)});
        vec_push(p, &table.pins, (cell_pin){"Y", 0, add_port(p, m, families[f].output, PORT_OUTPUT)});
        vec_push(p, &table.parameters, (cell_parameter){"WIDTH", widths[width], false});
        vec_push(p, &table.parameters, (cell_parameter){"LUT", cell->parameters.at->value, false});
        vec_push(p, &m->cells, (design_cell){.cell = table});
        return m;
    }
    return NULL;
}

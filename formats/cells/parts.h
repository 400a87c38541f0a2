#ifndef FTX_FORMATS_CELLS_PARTS_H
#define FTX_FORMATS_CELLS_PARTS_H
#include "formats/cells/cells.h"

/* Builds a vendor's cell from primitives, each of which is a site. */
typedef struct {
    pool *pool;
    builder *builder;
    const cell_instance *cell;
} compound;

compound compound_begin(pool *p, builder *b, const cell_instance *cell);
/* NULL if the instance leaves it out. */
const cell_parameter *cell_parameter_named(const cell_instance *cell, const char *name);
/* 0 if the instance leaves the parameter out. */
bool compound_bit(const compound *c, const char *parameter, size_t position);

/* The net on the pin; one that nothing drives if the pin is open. */
net_id compound_input(const compound *c, const char *pin);
net_id compound_input_or(const compound *c, const char *pin, bool open_value);
/* `net`, or a new one for NO_NET, with the name of the cell and the role unless it has one. */
net_id compound_site(const compound *c, net_id net, const char *role);
/* A primitive that drives `output`, and has the cell's parameters. `pins` ends in one without a name. */
net_id compound_part(const compound *c, const char *type, net_id output, const cell_pin *pins);

#endif

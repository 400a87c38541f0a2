#ifndef FTX_FORMATS_CELLS_PACKED_ICE40_H
#define FTX_FORMATS_CELLS_PACKED_ICE40_H
#include "formats/cells/cells.h"

/* The cells into which nextpnr packs an iCE40 design. */

/* An ICESTORM_LC. */
void packed_logic_place(pool *p, builder *b, const cell_instance *cell);
/* The SB_RAM40_4K, or its variant for other clock edges, that an ICESTORM_RAM holds. */
cell_instance packed_ram_unpack(pool *p, const cell_instance *cell);

#endif

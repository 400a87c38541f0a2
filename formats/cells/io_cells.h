#ifndef FTX_FORMATS_CELLS_IO_CELLS_H
#define FTX_FORMATS_CELLS_IO_CELLS_H
#include "formats/cells/cells.h"

/* The I/O and clock buffers of Xilinx, ECP5, iCE40 and Gowin. */

/* Whether it is one of them, by its type and by the names of its pins. */
bool io_cell_is_known(const cell_instance *cell);
/* Whether its name is the vendor's alone, so that no library's cell is meant. */
bool io_cell_is_reserved(const cell_instance *cell);
void io_cell_place(pool *p, builder *b, const cell_instance *cell);
/* The names of the pins of such a type, which have one bit each; none for another type. */
string_vec io_cell_pins(pool *p, const char *type);
/* Whether that pin of such a cell is a pin of the package. */
bool io_is_pad_pin(const char *type, const char *pin);
/* Whether the vendor declares it `inout`, whichever way it is used. */
bool io_is_inout_pin(const char *type, const char *pin);

#endif

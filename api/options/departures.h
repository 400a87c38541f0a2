#ifndef FTX_API_OPTIONS_DEPARTURES_H
#define FTX_API_OPTIONS_DEPARTURES_H
#include "formats/yosys/design.h"

/* Warns of each way in which hardware that is written from the netlist is not that of its file. */
void warn_of_departures(pool *p, const netlist *n);
/* Warns that the design's I/O cells become plain ports, if it has any. */
void warn_of_io_cells(pool *p, const design *d);
/* Warns that a vendor's attributes of cells are lost, if it has any. */
void warn_of_attributes(pool *p, const design *d);

#endif

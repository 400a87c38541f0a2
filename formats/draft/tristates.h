#ifndef FTX_FORMATS_DRAFT_TRISTATES_H
#define FTX_FORMATS_DRAFT_TRISTATES_H
#include "formats/draft/builder.h"

/* Nets that may float. builder_finish makes a pad of one that is a port (see netlist/pads.h), and a multiplexer of one
 * that has several drivers. It refuses any other if something depends on it. */

/* The net for a driver that may float to define: this one if it has no driver yet, or else a new one on its wire. */
net_id builder_shared(builder *b, net_id net);
/* Makes one wire of the two nets, as an inout port does. */
void builder_join(builder *b, net_id inside, net_id outside);
/* A port that is an input unless the circuit drives its wire. The net has the port's name. */
void builder_inout(builder *b, net_id net);

/* The constant z. */
void builder_float(builder *b, net_id net);
/* The net is a table of three pins, which passes on the first or the second as the third says, even if that floats. */
void builder_may_pass_z(builder *b, net_id net);
/* `enable ? value : z`. */
void builder_tristate(builder *b, net_id net, net_id value, net_id enable);
/* The net's driver lets go of it unless `enable` is 1. A PROVISO_FLOATING covers its use as a plain signal. */
void builder_enable(builder *b, net_id net, net_id enable);

/* For builder_finish. */
void tristates_resolve(builder *b);

#endif

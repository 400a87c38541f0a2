#ifndef FTX_FORMATS_CORE_PINS_H
#define FTX_FORMATS_CORE_PINS_H
#include "netlist/netlist.h"

/* For a format whose flip-flops have pins that set, clear or load them. The result is only for writing: it lacks the
 * gates that model its `controls`, so it behaves as the original only with those pins. It has the wires
 * of its clocks in place of their ticks. */

/* Has the netlist's asynchronous pins, and all its sites. */
netlist *pins_keeping_sites(pool *p, const netlist *n);
/* Also has a synchronous pin wherever a reset makes a cell latch a constant. A reset that is held becomes an input that
 * takes every cell to its start value. */
netlist *pins_for_synthesis(pool *p, const netlist *n);

#endif

#ifndef FTX_CAMPAIGN_MODEL_POWER_UP_H
#define FTX_CAMPAIGN_MODEL_POWER_UP_H
#include "campaign/model/testbench.h"

/* The testbench's `net` once its power-up is over, with the same numbers. The gates that load and follow cells are
 * wires or constants. Each cell starts at the value that the power-up gives it, and is `unknown` if that varies. */
netlist *after_power_up(pool *p, const testbench *s);
/* Of the testbench's `running`. Unless `resets` may come, their inputs are taken as 0. */
lean_netlist lean_form(pool *p, const testbench *s, bool resets);

#endif

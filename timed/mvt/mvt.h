#ifndef FTX_TIMED_MVT_MVT_H
#define FTX_TIMED_MVT_MVT_H
#include "formats/core/circuit_file.h"
#include "timed/design/design.h"

/* BLIF_MVT: BLIF-MV whose rows test and reset timers. docs/timed-models.md has the format. */
timed_design *timed_mvt_parse(pool *p, const circuit_file *file);
/* One table with a row for each move of each state that can be reached if timing is ignored. */
text timed_mvt_text(pool *p, const timed_design *d);

#endif

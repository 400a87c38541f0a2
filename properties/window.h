#ifndef FTX_PROPERTIES_WINDOW_H
#define FTX_PROPERTIES_WINDOW_H
#include "logic/aig/sequential.h"

/* The last few cycles of a run without an end. The graph holds one cycle, the present, and latches hold the past. */
typedef struct {
    sequential circuit;
    uint32_t present; /* the number that this cycle has in the window */
    literal first;    /* it is the run's cycle 0 */
    hash_map delays, held, counters;
    hash_map states; /* by cell of the design */
    u32_vec unfed;   /* pairs of a cell and its latch, which has no next value yet */
} window;

window *window_new(pool *p, aig *g, uint32_t present);
/* The signal as it was that many cycles ago, or 0 if the run had not begun. */
literal window_delayed(window *w, literal signal, uint32_t cycles);
/* What the signal was in cycle 0. */
literal window_held(window *w, literal signal);
/* The output of a cell of the design, which has the value `start` in cycle 0. */
literal window_state(window *w, node_id cell, literal start);
/* The number of the present cycle, in `width` bits. It stops at their largest value. */
void window_count(window *w, literal *out, uint32_t width);

#endif

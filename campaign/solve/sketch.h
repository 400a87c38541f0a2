#ifndef FTX_CAMPAIGN_SOLVE_SKETCH_H
#define FTX_CAMPAIGN_SOLVE_SKETCH_H
#include "base/hash.h"
#include "netlist/netlist.h"

/* A netlist without sites, under construction. Constants are folded and equal gates are shared, so a second copy of a
 * circuit costs only what differs from the first. */
typedef struct {
    netlist *net;
    hash_map gates;
} sketch;

sketch sketch_like(pool *p, const netlist *original);
node_id sketch_not(sketch *k, node_id a);
node_id sketch_and(sketch *k, node_id a, node_id b);
node_id sketch_or(sketch *k, node_id a, node_id b);
node_id sketch_xor(sketch *k, node_id a, node_id b);
node_id sketch_mux(sketch *k, node_id select, node_id if_0, node_id if_1);
node_id sketch_maj(sketch *k, node_id a, node_id b, node_id c);
static inline node_id sketch_input(sketch *k) { return netlist_input(k->net, NO_NAME); }
/* It starts at 0, and netlist_latch gives it its input. */
static inline node_id sketch_cell(sketch *k) { return netlist_delay(k->net, CONSTANT_0, false); }
/* Whether the signal is 1 now or has ever been. */
node_id sketch_ever(sketch *k, node_id signal);

/* `done` is 1 if the signal that is fed in later was 1 in each of the `cycles` cycles before this one. */
typedef struct {
    node_id first_cell, cells;
    bool binary;
    node_id done;
} timer;

timer timer_new(sketch *k, uint32_t cycles);
void timer_feed(sketch *k, const timer *t, node_id signal);
/* For a signal that never falls: whether it rose at least that many cycles ago. */
node_id sketch_after(sketch *k, node_id rising, uint32_t cycles);

/* The cone of *root, which is renumbered, and the first `kept_inputs` inputs. */
netlist *sketch_finish(pool *p, const sketch *k, node_id *root, size_t kept_inputs);

#endif

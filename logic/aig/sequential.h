#ifndef FTX_LOGIC_AIG_SEQUENTIAL_H
#define FTX_LOGIC_AIG_SEQUENTIAL_H
#include "base/hash.h"
#include "logic/aig/aig.h"
#include "netlist/netlist.h"

/* A circuit under construction as an and-inverter graph, so constants fold and equal gates are shared: a second copy of
 * a circuit costs only what differs from the first. Its variables are inputs, but for those that are latches. */
typedef struct {
    literal next;
    bool start;
} latch;
typedef struct {
    pool *pool;
    aig *aig;
    VEC(latch) latches;
    hash_map latch_at; /* by vertex */
} sequential;

sequential sequential_new(pool *p, aig *g);
/* It latches 0 until sequential_feed says otherwise. */
literal sequential_latch(sequential *s, bool start);
void sequential_feed(sequential *s, literal state, literal next);
/* Whether the signal is 1 now or has ever been. */
literal sequential_ever(sequential *s, literal signal);

/* `done` is 1 if the signal that is fed in later was 1 in each of the `cycles` cycles before this one. */
typedef struct {
    literal first, done;
    uint32_t latches;
    bool binary;
} timer;
timer timer_new(sequential *s, uint32_t cycles);
void timer_feed(sequential *s, const timer *t, literal signal);
/* For a signal that never falls: whether it rose at least that many cycles ago. */
literal sequential_after(sequential *s, literal rising, uint32_t cycles);

/* Adds to the netlist what the roots depend on, and the first `kept_inputs` inputs, without names or sites. Each root
 * is replaced by its node. Returns the vertex of each input. */
u32_vec sequential_to_netlist(const sequential *s, netlist *into, literal *roots, size_t count, size_t kept_inputs);
/* The vertices of the cells that this gives, in their order. */
u32_vec sequential_needed_latches(const sequential *s, const literal *roots, size_t count);

#endif

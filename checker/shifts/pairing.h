#ifndef FTX_CHECKER_SHIFTS_PAIRING_H
#define FTX_CHECKER_SHIFTS_PAIRING_H
#include "checker/core/classes.h"

/* Two node literals: the second, so many cycles from now if no reset comes, equals the first now. */
typedef struct {
    uint32_t now, later, cycles;
} shifted_equality;
typedef VEC(shifted_equality) shifted_vec;

/* A guess at what holds in all fault-free runs after the warm-up. */
typedef struct {
    uint32_t delay, warmup;
    u32_vec leaders;   /* of the cells' classes within one cycle, as `classes` has them */
    shifted_vec pairs; /* a cell that leads its class, and its shadow */
    u32_vec silent;    /* node literals of cells that were always 0, though neither of those explains it: alarms */
} pairing;

/* With the delay 0 there are no pairs. Returns NULL if a random run makes `bad` true. */
pairing *pairing_guess(pool *p, const problem *q, uint32_t delay, uint32_t warmup);

#endif

#ifndef FTX_CHECKER_SEARCH_FRAMES_H
#define FTX_CHECKER_SEARCH_FRAMES_H
#include "checker/search/induction_proof.h"

/* IC3's frames: frame i holds every state that is reachable in i cycles or fewer. Frame 0 is the initial state. */
typedef struct {
    pool *pool;
    transition_system system;
    step step;
    const literal *initial;
    solver *solver;
    VEC(cube_vec) blocked; /* by the last frame that is known to be without them */
    cube_vec never;        /* what is blocked in all frames */
    literal first_switch;  /* this plus 2i turns on frame i, and so all later ones */
    size_t calls;
    uint32_t conflicts;
} frames;

/* Finds which cells are always constant, equal or opposite, and starts with that. */
frames frames_new(pool *p, const problem *q);
void frames_extend(frames *f);
void frames_block(frames *f, cube c, uint32_t depth);
bool frames_has_initial(const frames *f, const cube *c);
/* Solves, with what has been assumed, for a state of that frame. */
solver_answer frames_solve(frames *f, uint32_t depth);
/* Whether a state of frame depth - 1 outside the cube leads into it. If none does, the cube loses the literals that did
 * not matter, unless that would let in the initial state. */
solver_answer frames_enter(frames *f, cube *c, uint32_t depth);

static inline literal frames_primed(const frames *f, literal x) { return f->step.next[x / 2 - 1] ^ (x & 1); }
static inline uint32_t frames_top(const frames *f) { return (uint32_t)f->blocked.count - 1; }

#endif

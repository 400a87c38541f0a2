#ifndef FTX_LOGIC_PARITY_WINDOW_H
#define FTX_LOGIC_PARITY_WINDOW_H
#include "logic/aig/aig.h"

enum { TABLE_LEAVES = 6, WIDEST_WINDOW = 16, LARGEST_WINDOW = 48 };

/* A vertex as a function of a cut below it, which is pushed down one vertex at a time. */
typedef struct {
    uint32_t leaves[WIDEST_WINDOW + 1], leaf_count;
    struct {
        uint32_t id;
        literal left, right;
    } inner[LARGEST_WINDOW]; /* falling */
    uint32_t inner_count;
} window;

void window_open(window *w, uint32_t id);
/* The youngest leaf that is a gate; 0 if there is none, or if the window is full. */
uint32_t window_next(const window *w, const aig *g);
/* Takes that leaf in, as the AND of two older literals. */
void window_expand(window *w, uint32_t id, literal left, literal right);
/* For at most TABLE_LEAVES leaves. */
uint64_t window_table(const window *w);
uint64_t window_leaf_table(uint32_t position);

/* Whether the vertex is the parity of a few others, whatever gates or LUT it was made of. Those are then the leaves. */
bool window_finds_parity(window *w, const aig *g, uint32_t id, bool *is_inverted);

#endif

#ifndef FTX_NETLIST_SIGNAL_H
#define FTX_NETLIST_SIGNAL_H
#include "netlist/netlist.h"
#include <stdbool.h>

/* What a wire carries for one cycle. The logic of glitches serves for "not known" and "not constant" too. */
typedef uint8_t level;
enum { LEVEL_0, LEVEL_1, LEVEL_GLITCH };

static inline level level_not(level a) { return a == LEVEL_GLITCH ? a : (level)!a; }

static inline level level_and(level a, level b) { return a == LEVEL_0 || b == LEVEL_0 ? LEVEL_0 : a > b ? a : b; }

static inline level level_or(level a, level b) { return level_not(level_and(level_not(a), level_not(b))); }

static inline level level_of_gate(const node *v, const level *values) {
    level result = (v->kind == NODE_OR ? level_or : level_and)(values[v->a], values[v->b]);
    return v->kind == NODE_NOT ? level_not(result) : result;
}
static inline char level_char(level a) { return "01x"[a]; }

#endif

#ifndef FTX_FAULTSEM_SIGNAL_H
#define FTX_FAULTSEM_SIGNAL_H
#include <stdbool.h>
#include <stdint.h>

/* What a wire carries for one cycle. */
typedef uint8_t level;
enum { LEVEL_0, LEVEL_1, LEVEL_GLITCH };

static inline level level_not(level a) { return a == LEVEL_GLITCH ? a : (level)!a; }

static inline level level_and(level a, level b) { return a == LEVEL_0 || b == LEVEL_0 ? LEVEL_0 : a > b ? a : b; }

static inline level level_or(level a, level b) { return level_not(level_and(level_not(a), level_not(b))); }

static inline char level_char(level a) { return "01x"[a]; }

#endif

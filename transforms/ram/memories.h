#ifndef FTX_TRANSFORMS_RAM_MEMORIES_H
#define FTX_TRANSFORMS_RAM_MEMORIES_H
#include "netlist/netlist.h"
#include "netlist/ram_modes.h"

/* The port that `flags_errors` adds. */
#define RAM_ERROR_PORT "ram_error"
/* The most writes in a row that are tried as a bound. */
enum { LONGEST_BURST = 16 };
/* Synthesis spends no block RAM on so few bits. */
enum { TINY_MEMORY = 64 };

typedef struct {
    const char *name;
    ram_mode mode;
    size_t words, width;
    size_t stored_width;       /* with the check bits */
    size_t writes, reads;      /* ports, with the scrubber's */
    size_t unregistered_reads; /* which no block RAM has */
    /* Under RAM_SCRUB, if k is not 0: the design writes in at most `burst` cycles in a row, and so whatever one fault
     * leaves in this memory is gone after k cycles. */
    uint32_t burst, k;
} memory_plan;

typedef struct {
    netlist *netlist;
    VEC(memory_plan) plans;
} planned_memories;

/* Prepares for TMR a source that was read with read_options.ram. Each array that the reader cut out becomes a macro
 * with a definition, and its scrubber or its encoder and decoders become logic of the source. The result does what the
 * source does, with 0 for each unknown word. With `flags_errors`, it has one more output if a memory is under RAM_ECC.
 */
planned_memories plan_memories(pool *p, netlist *source, const ram_choice *choice, bool flags_errors);

/* The k of a scrubber. */
static inline size_t scrub_cycles(size_t words, size_t burst) { return words * (burst + 1) + 2; }

#endif

#ifndef FTX_FORMATS_CORE_TABLE_H
#define FTX_FORMATS_CORE_TABLE_H
#include "base/hash.h"
#include "netlist/netlist.h"

/* Functions of up to six pins, and their lowering to gates that glitch only where the function can. */
enum { TABLE_PINS = 6, MOST_PRIMES = 729 };

/* Bit i is the value when pin j carries bit j of i. */
typedef uint64_t truth_table;
extern const truth_table pin_truth[TABLE_PINS];

/* The table of six pins that ignores all but the first `pins`, given by its low 2^pins bits. */
truth_table truth_widen(uint64_t bits, size_t pins);

/* The function of `pins` pins, when pin i computes operands[i]. */
truth_table truth_apply(truth_table truth, const truth_table *operands, size_t pins);

bool truth_depends_on(truth_table truth, size_t pin);

/* A product: the pins that must be 1 and those that must be 0, a bit for each. */
typedef struct {
    uint8_t ones, zeros;
} implicant;

truth_table implicant_truth(implicant c);
/* The sum of the rows, each of which has `count` characters from "01-". */
truth_table cover_truth(const char *rows, size_t row_count, size_t count);
/* Fills `primes` with all prime implicants, and returns how many. */
size_t truth_primes(truth_table truth, implicant primes[MOST_PRIMES]);

/* Remembers how each function was lowered: start with (table_cache){.known.pool = p}. */
typedef struct {
    hash_map known;
    VEC(struct table_step) steps;
} table_cache;

/* Adds nameless gates that are no sites, and returns the last; or adds none, and returns a pin or a constant. */
node_id table_lower(table_cache *cache, netlist *n, truth_table truth, const node_id *pins);

#endif

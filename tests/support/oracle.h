#ifndef FTX_TESTS_ORACLE_H
#define FTX_TESTS_ORACLE_H
#include "base/random.h"
#include "faultsem/contract.h"

/* A source with one output and up to that many cells, hardened, and in most cases damaged a little; with a random fault
 * model, k and other options. */
contract random_contract(pool *p, uint64_t seed, scheme s, size_t most_cells);
/* Three or five copies of a few cells, of which only some have voters, with up to two clocks or a limit on faults. */
contract random_paced_contract(pool *p, uint64_t seed);
/* Two to five such copies, with some of: a comparator that raises an alarm, an assumption, and several faults at once.
 */
contract random_excused_contract(pool *p, uint64_t seed);
/* Changes one gate or cell. */
void random_damage(netlist *n, rng *r);

typedef enum { ORACLE_MASKED, ORACLE_NOT_MASKED, ORACLE_TOO_LARGE } oracle_answer;

/* Tries every run, straight from the wording of the contracts: it has no monitor, and shares no code with the engines.
 * If a run fails, *cycles is the length of the shortest. */
oracle_answer plain_search(pool *p, const contract *c, size_t *cycles);

#endif

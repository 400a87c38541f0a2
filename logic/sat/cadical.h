#ifndef FTX_LOGIC_SAT_CADICAL_H
#define FTX_LOGIC_SAT_CADICAL_H
#include <stdbool.h>
#include <stdio.h>

/* CaDiCaL for C. Its own C interface cannot trace a proof, and lets exceptions through. Use solver.h instead. */
#ifdef __cplusplus
extern "C" {
#endif

typedef struct cadical cadical;
/* A solver is broken for good once it has run out of memory, or has been stopped in the middle of a step. */
enum { CADICAL_UNKNOWN = 0, CADICAL_SATISFIABLE = 10, CADICAL_UNSATISFIABLE = 20, CADICAL_BROKEN = -1 };
typedef enum { CADICAL_CLAUSE, CADICAL_ASSUMPTION, CADICAL_CONSTRAINT } cadical_use;

/* NULL if there is no memory. `proof`, unless NULL, gets binary DRUP and must outlive the solver. */
cadical *cadical_new(FILE *proof, bool (*should_stop)(void *), void *argument);
void cadical_free(cadical *c);
/* A lack of memory shows at the next cadical_solve. */
void cadical_give(cadical *c, cadical_use use, int literal);
/* A negative number of conflicts is no limit. */
int cadical_solve(cadical *c, int conflicts);
size_t cadical_conflicts(const cadical *c);
bool cadical_value(cadical *c, int literal);
bool cadical_failed(cadical *c, int literal);

#ifdef __cplusplus
}
#endif
#endif

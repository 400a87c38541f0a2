#ifndef FTX_CHECKER_SYMBOLIC_ROLES_H
#define FTX_CHECKER_SYMBOLIC_ROLES_H
#include "checker/symbolic/structure.h"

/* A fault ends its cycle in sinks: cells, pins of voters, and `bad`. Sinks that play one part in the scheme share a
 * role, which is found from the structure alone. Where the copies are side by side it is the copy. Where they follow
 * each other in time it is how the sink is steered, what it loads in each phase, and what it reaches. */
typedef uint64_t role_set;
enum { ROLE_BITS = 64 };

typedef struct {
    role_set *of_cell; /* by position among the cells; each has one role */
    role_set *of_pin;  /* by PINS * voter + pin; none if the voter is ordinary logic */
    role_set of_bad, of_alarms;
    role_set of_data_cells; /* all that are outside the control */
    /* By role, its kin: those of the data cells that load alike, and reach an alarm in the same phases. */
    role_set kin[ROLE_BITS];
    /* For each phase, each node as a function of the data cells and inputs, with the control at its values. */
    literal **opened;
} roles;

roles roles_find(pool *p, const structure *s);
/* For each node, the roles of the sinks that it reaches in that phase, along the paths that the control leaves open. */
role_set *roles_reached(pool *p, const structure *s, const roles *r, uint32_t phase);

#endif

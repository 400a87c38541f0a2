#ifndef FTX_LOGIC_SAT_HINTS_H
#define FTX_LOGIC_SAT_HINTS_H
#include "logic/aig/aig.h"

/* A set of clauses with unit propagation. The solver says which clauses follow; this finds from which, as LRAT wants.
 */
typedef struct clause_set clause_set;
typedef uint32_t clause_id; /* counted from 0 as they come */
#define NO_CLAUSE UINT32_MAX

typedef struct {
    const literal *literals;
    const clause_id *hints; /* all earlier than this clause */
    uint32_t count, hint_count;
    uint32_t *number; /* in the certificate; NO_CLAUSE while a derived clause has not been written */
} clause_view;

/* It begins with variable 0, which is false. */
clause_set *clauses_new(pool *p);
/* The plain literal of a new variable. */
literal clauses_variable(clause_set *set);
/* No clause has a constant or a variable twice. */
clause_id clauses_add(clause_set *set, const literal *literals, size_t count, uint32_t number);
/* Adds the clause if its negation propagates to a conflict in about `steps` steps; else NO_CLAUSE. */
clause_id clauses_derive(clause_set *set, const literal *literals, size_t count, size_t steps);
/* Leaves a clause out of propagation from now on. Those derived from it stand. */
void clauses_retire(clause_set *set, clause_id id);
/* Lasts until a clause is added. */
clause_view clauses_view(clause_set *set, clause_id id);

#endif

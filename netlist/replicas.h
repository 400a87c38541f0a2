#ifndef FTX_NETLIST_REPLICAS_H
#define FTX_NETLIST_REPLICAS_H
#include "base/pool.h"

/* The names of a port's copies: a suffix stands at the end of the name, or in front of an index. */
enum { REPLICAS = 3 };

typedef struct {
    const char *at[REPLICAS];
} suffixes;

extern const suffixes default_suffixes; /* _r0, _r1 and _r2 */

/* Three, with commas between them; NULL for the default. */
suffixes parse_suffixes(pool *p, const char *given);
/* The next position, before `position`, where a suffix may stand; 0 if there is none. */
size_t earlier_position(const char *name, size_t position);
char *with_suffix(pool *p, const char *name, size_t position, const char *suffix);

typedef struct {
    const char *stem; /* the name without the suffix; NULL if it has none */
    size_t position;  /* of the suffix */
    unsigned replica;
} replica_name_parts;
replica_name_parts replica_split(pool *p, const char *name, suffixes given);

#endif

#ifndef FTX_FORMATS_CORE_NET_NAMES_H
#define FTX_FORMATS_CORE_NET_NAMES_H
#include "netlist/netlist.h"

/* Distinct names for a file in which ports and signals share one name space. A name is kept wherever it can be; ports
 * have the first claim. A node with no name takes that of an output that it drives, or a new one. */
typedef struct {
    const char **nodes;   /* NULL for one that is not written */
    const char **outputs; /* the same pointer as its node's if the two are one signal */
    const char *clock;    /* NULL if the netlist has none */
    const char *circuit;
    name_table *taken;
} net_names;

/* Blanks, control characters and those in `forbidden` become '_'. `written` may be NULL, for all nodes. */
net_names net_names_new(pool *p, const netlist *n, const bool *written, const char *forbidden);
/* The wish, with a number after it if it is taken. */
const char *net_names_fresh(pool *p, name_table *taken, const char *wish);

#endif

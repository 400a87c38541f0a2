#ifndef FTX_FORMATS_CORE_INSTANCES_H
#define FTX_FORMATS_CORE_INSTANCES_H
#include "netlist/netlist.h"

/* A netlist cut along its blocks, with equal blocks found. */
typedef struct {
    name_id block;
    u32_vec nodes, inputs, outputs; /* the inputs in the order in which they are first read */
    bool has_cells;
    uint32_t module;
} instance;

typedef struct {
    uint32_t first; /* the first instance */
    char *name;     /* wishes, not yet identifiers */
    char **input_names;
} shared_module;

typedef struct {
    VEC(instance) instances; /* the first is the top, which has only nodes */
    VEC(shared_module) modules;
    bool *exported; /* for each node of a block, whether something outside reads it */
    uint32_t *readers;
} hierarchy;

hierarchy hierarchy_of(pool *p, const netlist *n);
/* A node's name without that of its block: "" if it has none, "q" or "y" if the two are the same. */
const char *local_name(const netlist *n, node_id id);

#endif

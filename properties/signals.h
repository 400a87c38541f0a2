#ifndef FTX_PROPERTIES_SIGNALS_H
#define FTX_PROPERTIES_SIGNALS_H
#include "base/hash.h"
#include "properties/expression.h"

/* The design's names, with the bits "x[3]" gathered into the vector "x" and the words "m[2]" into the memory "m". */
typedef struct signal_table signal_table;

signal_table *signals_new(expression_store *store, const netlist *design);
bool signals_has(const signal_table *table, const char *path);

/* Each takes a EXPR_PATH, and fails if the design has no such signal. */
const expression *signals_value(signal_table *table, const expression *path);
/* path[left:right], numbered as the design declares it. */
const expression *signals_slice(signal_table *table, place where, const expression *path, int64_t left, int64_t right);
/* path[index] for an index that is not constant. */
const expression *signals_select(signal_table *table, place where, const expression *path, const expression *index);
void signals_range(const signal_table *table, const expression *path, int64_t *low, int64_t *high);
bool signals_ascends(const signal_table *table, const expression *path);

/* From each cell with an asynchronous control to the buffer that its readers read, and back. */
const hash_map *signals_counterparts(const signal_table *table);
/* The node at which a fault on this signal acts; NO_NODE if the design has nothing there to force. */
node_id signals_forced_node(const signal_table *table, node_id named);

#endif

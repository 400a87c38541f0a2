#ifndef FTX_FORMATS_VECTORS_COLUMNS_H
#define FTX_FORMATS_VECTORS_COLUMNS_H
#include "formats/vectors/vectors.h"
#include "netlist/resets.h"

/* What the two readers of vectors share: one-bit columns with names, and which input takes which. */
#define NO_BIT UINT32_MAX

typedef struct {
    pool *pool;
    name_table *names;
    u32_vec column_of; /* by name_id */
} column_names;

/* Whether the text begins with _r0, _r1 or _r2. */
enum { SUFFIX_LENGTH = 3 };
bool is_default_suffix(const char *at);

column_names columns_new(pool *p);
/* Returns false, and changes nothing, if the name is taken. */
bool columns_add(column_names *columns, const char *name, uint32_t column);
uint32_t columns_find(const column_names *columns, const char *name);
/* The column of each input. Fails at `where` if one has none, unless it is a reset. */
uint32_t *columns_of_inputs(const column_names *columns, const netlist *n, place where);
/* The value of a reset that has no column: its inactive level. */
bool input_without_column(const netlist *n, size_t input);

input_vectors vector_table_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size,
                                 string_vec *notes);
input_vectors vector_dump_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size);

#endif

#ifndef FTX_FORMATS_VERILOG_IDENTIFIERS_H
#define FTX_FORMATS_VERILOG_IDENTIFIERS_H
#include "base/names.h"

/* The identifiers of one module. */
typedef struct {
    pool *pool;
    const name_table *keywords;
    name_table *taken;
} scope;

/* Those of Verilog and SystemVerilog. */
const name_table *verilog_keywords(pool *p);
scope scope_new(pool *p, const name_table *keywords);
/* The name itself, escaped if it must be: for ports and the top module. Warns if it cannot be kept. */
const char *identifier_exact(scope *s, const char *name);
/* A new simple identifier that resembles the name: count[3].vote0 gives count_3_vote0. */
const char *identifier_like(scope *s, const char *name);

#endif

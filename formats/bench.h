#ifndef FTX_FORMATS_BENCH_H
#define FTX_FORMATS_BENCH_H
#include "formats/core/circuit_file.h"

netlist *bench_read(pool *p, const circuit_file *file);
void bench_write(text *out, const netlist *n);

#endif

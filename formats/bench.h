#ifndef FTX_FORMATS_BENCH_H
#define FTX_FORMATS_BENCH_H
#include "formats/formats.h"

netlist *bench_read(pool *p, const circuit_file *file);
void bench_write(text *out, const netlist *n);

#endif

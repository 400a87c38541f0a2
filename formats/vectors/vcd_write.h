#ifndef FTX_FORMATS_VECTORS_VCD_WRITE_H
#define FTX_FORMATS_VECTORS_VCD_WRITE_H
#include "base/text.h"

#include "netlist/signal.h"

typedef struct {
    const char *scope, *name;
    const level *values; /* for each cycle; a glitch is x */
} vcd_signal;

/* The signals of one scope stand together. A cycle is 10 ns. */
void vcd_write(text *out, const vcd_signal *signals, size_t count, size_t cycles);
/* For writers of other waveforms: the code of a signal by its number, and any name as one word. */
void vcd_put_code(text *out, size_t code);
void vcd_put_name(text *out, const char *name);

#endif

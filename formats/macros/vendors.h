#ifndef FTX_FORMATS_MACROS_VENDORS_H
#define FTX_FORMATS_MACROS_VENDORS_H
#include "formats/macros/model.h"

enum { WIDEST_MACRO_PORT = 256 };
#define VENDORS_CLOCK_PORTS "CLK* CLOCK ?CLK ?CLKN"
#define VENDORS_UNINITIALISED_TYPES "SB_SPRAM256KA" /* no bitstream gives their contents */

/* A RAM or DSP block of an FPGA. The lists of ports are globs, with blanks between them. */
typedef struct {
    const char *types;
    const char *outputs;
    const char *unsampled;         /* the inputs that may reach an output before the clock's edge */
    void (*model)(macro_model *m); /* NULL if none is built in */
    bool has_shipped_model;        /* Yosys has one, in Verilog */
} vendor_macro;

/* NULL if the type is none. */
const vendor_macro *vendor_macro_of(const char *type);
bool vendor_pin_is_output(const vendor_macro *vendor, const char *pin);
bool any_glob_matches(const char *globs, const char *name);

#endif

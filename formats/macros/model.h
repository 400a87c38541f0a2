#ifndef FTX_FORMATS_MACROS_MODEL_H
#define FTX_FORMATS_MACROS_MODEL_H
#include "formats/cells/cells.h"

/* What the built-in models of RAM and DSP blocks are made with. Their gates are no sites, and constants fold. */
typedef struct {
    pool *pool;
    builder *builder;
    const cell_instance *cell;
    const bool *is_read;  /* for each net that the file has; NULL if all count */
    bool frees_undefined; /* a value that the data sheet leaves open is a new input */
    net_id constant[2];
    bool *understood;    /* for each parameter */
    uint32_t undefined;  /* inputs so far */
    const char *assumed; /* the latest phrase */
    VEC(struct model_alias) aliases;
} macro_model;

void model_begin(macro_model *m);
/* Refuses a parameter that was not asked for, unless it matches one of the globs, which end in NULL. */
void model_end(macro_model *m, const char *const *harmless);
/* "ftx has no model of the ... with", and the rest. */
const char *model_refusal(const macro_model *m, const char *what);
_Noreturn void model_refuse(const macro_model *m, const char *what);

/* Parameters. */
const char *model_text(macro_model *m, const char *name, const char *fallback);
/* The position of the text among the choices, which end in NULL; the first is the default. */
unsigned model_choice(macro_model *m, const char *name, const char *const *choices);
uint32_t model_number(macro_model *m, const char *name, uint32_t fallback);
/* The least significant first. An x is 0, as in a bitstream. */
bool *model_bits(macro_model *m, const char *name, size_t count);

/* Pins. One that is not connected has the value `open`. */
net_id model_input(const macro_model *m, const char *name, uint32_t position, bool open);
/* NO_NET if nothing reads it. */
net_id model_output(const macro_model *m, const char *name, uint32_t position);
/* `pin` may be NO_NET. */
void model_drive(macro_model *m, net_id pin, net_id value);
/* A net that is a site once it is driven, named after the instance and `part`. */
net_id model_site(const macro_model *m, const char *part);

net_id model_not(const macro_model *m, net_id a);
net_id model_and(const macro_model *m, net_id a, net_id b);
net_id model_or(const macro_model *m, net_id a, net_id b);
net_id model_xor(const macro_model *m, net_id a, net_id b);
net_id model_mux(const macro_model *m, net_id select, net_id if_0, net_id if_1);
/* `usual`, but any value while `condition` holds. Unless such values are free, it stays `usual`, and the verdict says
 * "in the TYPE, " and the phrase. */
net_id model_undefined(macro_model *m, net_id condition, net_id usual, const char *phrase);
void model_assume(macro_model *m, proviso_kind kind, const char *phrase);

void model_ice40_ram(macro_model *m);
void model_ice40_single_port_ram(macro_model *m);
void model_ecp5_ram(macro_model *m);
void model_ecp5_multiplier(macro_model *m);
void model_xilinx_ram(macro_model *m);

#endif

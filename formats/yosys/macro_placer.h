#ifndef FTX_FORMATS_YOSYS_MACRO_PLACER_H
#define FTX_FORMATS_YOSYS_MACRO_PLACER_H
#include "formats/yosys/design.h"

/* The part of the cell placer that decides what becomes of black boxes, and of RAM and DSP blocks. */
typedef struct {
    pool *pool;
    builder *builder;
    const read_options *options;
    const design *stubs; /* may be NULL */
    VEC(cell_instance) modelled;
    name_table *assumed; /* the types that the assumptions speak of */
} macro_placer;

/* Whether --black-box names the module or the instance. */
bool is_named_black_box(const read_options *options, const char *module, const char *instance_name);
/* False if the cell is for a library to describe. One that it takes must last until macro_placer_finish. */
bool macro_place(macro_placer *placer, const cell_instance *cell);
/* The empty module that declares the cell, or NULL. */
const design_module *macro_stub(const macro_placer *placer, const cell_instance *cell);
/* Cuts the cell out, with the ports of that module. */
void macro_place_black_box(macro_placer *placer, const cell_instance *cell, const design_module *module);
/* Adds the built-in models. They leave out what nothing reads, so all other cells come first. */
void macro_placer_finish(macro_placer *placer);

#endif

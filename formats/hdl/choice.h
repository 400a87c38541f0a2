#ifndef FTX_FORMATS_HDL_CHOICE_H
#define FTX_FORMATS_HDL_CHOICE_H
#include "formats/hdl/rtlil.h"

/* A switch of RTLIL: a subject, and items that each have patterns. The default is no item. */
typedef struct {
    size_t line, end;
    VEC(rtlil_signal) patterns; /* the item is left out if it loses them all */
} item;

typedef struct {
    rtlil_module *module;
    size_t line;
    rtlil_signal subject;
    VEC(item) items;
    bool has_own_default;
    bool assigns_late; /* with <=, or as slang does with any assignment */
    bool changed;
} choice;

/* Makes an index that is out of bounds select the default of an array's decoder, which reads x and writes nothing. */
void choice_guard_decoder(choice *c);

#endif

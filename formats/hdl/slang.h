#ifndef FTX_FORMATS_HDL_SLANG_H
#define FTX_FORMATS_HDL_SLANG_H
#include "base/json.h"
#include "formats/hdl/rtlil.h"

/* The guards of this folder for what Yosys's read_slang has elaborated. */

/* Where a module begins. Slang's syntax tree has no places, so a doubt gets that of its module. */
typedef place slang_locator(const void *context, const char *module);

/* Examines every instance in what `read_slang --dump-ast` prints, and adds their modules' names to `used`. */
void slang_examine_tree(hdl_facts *facts, const json_t *root, slang_locator *locate, const void *context,
                        name_table *used);

/* Brings a module into the forms that read_verilog gives. `header` is its line `module`. */
void slang_adapt_module(rtlil_module *m, size_t header);

#endif

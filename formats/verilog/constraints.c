/* Writes the constraints that keep a vendor's synthesis from merging the redundant parts of hardened Verilog. */
#include "formats/verilog/constraints.h"

#include <string.h>
#include <strings.h>

struct synthesis_tool {
    const char *extension, *name, *usage;
    const char *once, *for_each_module; /* in which @ is the module */
};

static const synthesis_tool tools[] = {
    {".xdc", "Vivado", "Add it with read_xdc, for synthesis and for implementation.", "",
     "set_property DONT_TOUCH true [get_cells -hierarchical -filter {ORIG_REF_NAME == @ || REF_NAME == @}]\n"},
    {".fdc", "Synplify", "Add it with add_file -fpga_constraint, and leave retiming off.", "",
     "define_attribute {v:@} {syn_hier} {hard}\n"
     "define_attribute {v:@} {syn_noprune} {1}\n"
     "define_attribute {v:@} {syn_preserve} {1}\n"},
    {".tcl", "Design Compiler", "Source it after link and before uniquify. Run compile_ultra without -retime.",
     "set_app_var compile_enable_register_merging false\n",
     "set_ungroup [get_designs {@}] false\n"
     "set_boundary_optimization [get_designs {@}] false\n"},
};

const synthesis_tool *constraints_tool_of(pool *p, const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(tools); i++)
        if (strcasecmp(extension, tools[i].extension) == 0) return &tools[i];
    fail_at(p, (place){.file = path},
            "a constraint file ends in .xdc (Vivado), .fdc (Synplify) or .tcl (Design Compiler)");
}

void constraints_write(text *out, const synthesis_tool *tool, const string_vec *modules) {
    text_printf(out,
                "# Written by ftx, to keep %s from merging the redundant parts of the hardened design.\n"
                "# UNTESTED with that tool: run 'ftx check' on the netlist that it produces.\n# %s\n\n%s",
                tool->name, tool->usage, tool->once);
    vec_each (module, modules)
        for (const char *c = tool->for_each_module; *c; c++)
            if (*c == '@')
                text_put(out, *module);
            else
                text_char(out, *c);
}

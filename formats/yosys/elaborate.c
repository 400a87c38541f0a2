/* Has Yosys elaborate modules down to gates. The wanted modules become instances in a wrapper, so their names and
 * parameters stay Verilog text. Yosys does not flatten or optimise: `opt`, `prep` and `abc` would all merge redundant
 * logic. */
#include "formats/yosys/elaborate.h"

#include <stdlib.h>

#include "formats/hdl/rtlil.h"
#include "formats/yosys/job_state.h"

static const char mapping[] = "chformal -remove\n"
                              "opt_expr t:$pow\n"
                              "memory_collect\n"
                              "memory_map\n"
                              "simplemap t:$lut t:$sop %u %n\n"
                              "techmap t:$lut t:$sop %u %n\n"
                              "opt_clean\n";

/* A script that loads the amended design. */
static const char *amend(pool *p, yosys_job *job, const char *loading) {
    const char *result = yosys_scratch_path(job);
    yosys_run(job, pool_printf(p, "%swrite_rtlil %s\n", loading, result));
    text written = yosys_read_result(job, result), amended = hdl_amend_rtlil(job->facts, written.at);
    const char *file = yosys_add_file(job, text_string(&amended), amended.count);
    pool_release(written.at);
    pool_release(amended.at);
    return pool_printf(p, "read_rtlil %s\n", file);
}

const design *yosys_map(pool *p, yosys_job *job, const char *loading, const char *lowering) {
    if (job->facts) loading = amend(p, job, loading);
    const char *result = yosys_scratch_path(job);
    yosys_run(job, pool_printf(p, "%s%s%swrite_json %s\n", loading, lowering, mapping, result));
    text json = yosys_read_result(job, result);
    const design *d = design_parse(p, job->file_name, json.at, json.count, job);
    pool_release(json.at);
    return d;
}

bool put_escaped_name(text *out, const char *name) {
    for (const char *c = name; *c; c++)
        if ((unsigned char)*c <= ' ') return false;
    text_printf(out, "\\%s ", name);
    return *name;
}

static const char *add_wrapper(yosys_job *job, const wanted_module *wanted, size_t count) {
    text wrapper = {.pool = job->pool};
    size_t link = yosys_link_folder(job, ".", job->file_name);
    text_put(&wrapper, "module ftx$wrapper;\n");
    for (size_t i = 0; i < count; i++) {
        text type = {.pool = job->pool};
        if (!put_escaped_name(&type, wanted[i].type)) continue;
        text_printf(&wrapper, "`line 0 \"%s/-\" 0\n(* keep, keep_hierarchy *) %s", yosys_link_path(job, link), type.at);
        if (*wanted[i].parameters) text_printf(&wrapper, "#(%s) ", wanted[i].parameters);
        text_printf(&wrapper, "i%zu();\n", i);
    }
    text_put(&wrapper, "endmodule\n");
    return yosys_add_file(job, wrapper.at, wrapper.count);
}

const design *yosys_elaborate(pool *p, yosys_job *job, const char *reading, const char *early, const char *extra,
                              const wanted_module *wanted, size_t count, const design_module **found) {
    const char *loading = pool_printf(p,
                                      "%sread_verilog -sv -nopp %s\n"
                                      "hierarchy -top ftx$wrapper\n"
                                      "setattr -mod -unset whitebox =*\n",
                                      reading, add_wrapper(job, wanted, count));
    const char *lowering =
        pool_printf(p,
                    "%sproc -noopt -norom\n"
                    "setattr -set " REGISTER_ATTRIBUTE " 1 t:$*dff* t:$*latch* %%u %%co:+[Q] w:* %%i\n%s",
                    early, extra);
    const design *d = yosys_map(p, job, loading, lowering);
    const design_module *wrapper = design_find(d, "ftx$wrapper");
    for (size_t i = 0; i < count; i++) found[i] = NULL;
    for (size_t i = 0; wrapper && i < wrapper->cells.count; i++) {
        const cell_instance *cell = &wrapper->cells.at[i].cell;
        size_t position = strtoul(cell->name + 1, NULL, 10);
        if (position < count) found[position] = design_find(d, cell->type);
    }
    return d;
}

/* Has Yosys elaborate modules down to gates. The wanted modules become instances in a wrapper, so their names and
 * parameters stay Verilog text. Yosys does not flatten or optimise: `opt`, `prep` and `abc` would all merge redundant
 * logic. */
#include "formats/yosys/elaborate.h"

#include <stdlib.h>
#include <string.h>

#include "formats/hdl/rtlil.h"
#include "formats/yosys/job_state.h"

static const char memory_mapping[] = "chformal -remove\n"
                                     "opt_expr t:$pow\n"
                                     "memory_collect\n"
                                     "memory_map a:" PLAIN_ATTRIBUTE " %n\n";

static const char version_1_mapping[] = "simplemap t:$lut t:$sop %u %n\n"
                                        "techmap t:$lut t:$sop %u %n\n";

/* Yosys compares a case's subject with an item once for each signal that the item assigns. The source has it once. */
static const char share_decoders[] = "opt_merge a:" DECODER_ATTRIBUTE " t:$eq t:$reduce_or %u %i\n";

/* Yosys maps only what design_lower does not know. */
static const char *mapping_of(pool *p, const char *rtlil) {
    static const char *const rare[] = {"$divfloor", "$modfloor", "$pow", "$alu", "$lcu", "$fa", "$macc", "$bweqx"};
    text types = {.pool = p};
    for (size_t i = 0; i < COUNT_OF(rare); i++)
        if (strstr(rtlil, pool_printf(p, "\ncell %s", rare[i]))) text_printf(&types, " t:%s*", rare[i]);
    /* A memory's start values are constants only once the wires between are gone. */
    const char *cleaning = strstr(rtlil, "\nmemory ") ? "opt_clean\n" : "";
    return pool_printf(p, "%s%s%ssimplemap t:$*ff* t:$*latch* t:$sr t:$tribuf t:$slice t:$concat\n%s%s\n",
                       share_decoders, cleaning, memory_mapping, types.count ? "techmap" : "", text_string(&types));
}

yosys_scripts yosys_load(pool *p, yosys_job *job, const char *loading) {
    yosys_announce(job, "elaborating");
    if (!job->facts) return (yosys_scripts){loading, pool_printf(p, "%s%s", memory_mapping, version_1_mapping)};
    const char *result = yosys_scratch_path(job);
    yosys_run(job, pool_printf(p, "%stribuf\nwrite_rtlil %s\n", loading, result));
    text written = yosys_read_result(job, result), amended = hdl_amend_rtlil(job->facts, written.at);
    const char *file = yosys_add_file(job, text_string(&amended), amended.count);
    yosys_scripts own = {pool_printf(p, "read_rtlil %s\n", file), mapping_of(p, text_string(&amended))};
    pool_release(written.at);
    pool_release(amended.at);
    return own;
}

const design *yosys_finish(pool *p, yosys_job *job, yosys_scripts own, const char *lowering) {
    const char *result = yosys_scratch_path(job);
    if (job->facts) yosys_announce(job, "lowering the processes of");
    yosys_run(job, pool_printf(p, "%s%s%sopt_clean\nwrite_json %s\n", own.loading, lowering, own.mapping, result));
    report_progress(p, "making the gates of %s", job->file_name);
    text json = yosys_read_result(job, result);
    const design *d = design_parse(p, job->file_name, json.at, json.count, job);
    pool_release(json.at);
    return d;
}

const char *yosys_lowering(pool *p, const char *early, const char *extra) {
    return pool_printf(p,
                       "%sproc -noopt -norom\n"
                       "setattr -set " REGISTER_ATTRIBUTE " 1 t:$*dff* t:$*latch* %%u %%co:+[Q] w:* %%i\n%s",
                       early, extra);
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
                                      "%sread_verilog -sv %s\n"
                                      "hierarchy -top ftx$wrapper\n"
                                      "setattr -mod -unset whitebox =*\n",
                                      reading, add_wrapper(job, wanted, count));
    const design *d = yosys_finish(p, job, yosys_load(p, job, loading), yosys_lowering(p, early, extra));
    const design_module *wrapper = design_find(d, "ftx$wrapper");
    for (size_t i = 0; i < count; i++) found[i] = NULL;
    for (size_t i = 0; wrapper && i < wrapper->cells.count; i++) {
        const cell_instance *cell = &wrapper->cells.at[i].cell;
        size_t position = strtoul(cell->name + 1, NULL, 10);
        if (position < count) found[position] = design_find(d, cell->type);
    }
    return d;
}

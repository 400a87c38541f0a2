/* What a circuit costs: its cells and gates, and what Yosys makes of it on an iCE40. */
#include "transforms/cost.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/process.h"
#include "formats/verilog/verilog.h"

circuit_cost cost_of(pool *p, const netlist *n) {
    circuit_cost cost = {.inputs = n->inputs.count, .outputs = n->outputs.count, .cells = n->cells.count};
    uint32_t *level = NEW_ARRAY(p, uint32_t, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!is_gate(v)) continue;
        cost.gates += v->site;
        cost.basic_gates += v->kind != NODE_BUF;
        level[id] = (level[v->a] > level[v->b] ? level[v->a] : level[v->b]) + v->site;
    }
    vec_each (cell, &n->cells)
        if (level[n->nodes.at[*cell].a] > cost.depth) cost.depth = level[n->nodes.at[*cell].a];
    vec_each (output, &n->outputs)
        if (level[output->node] > cost.depth) cost.depth = level[output->node];
    pool_release(level);
    return cost;
}

static const char mapping_script[] = "read_verilog design.v; synth_ice40 -top top; setattr -mod -unset keep_hierarchy; "
                                     "flatten; tee -q -o luts select -count top/t:SB_LUT4; "
                                     "tee -q -o flip_flops select -count top/t:SB_DFF*";

static size_t read_count(pool *p, const char *folder, const char *file) {
    return strtoul(file_read(p, pool_printf(p, "%s/%s", folder, file)).at, NULL, 10);
}

mapped_cost cost_on_ice40(pool *p, const netlist *n, bool keep_blocks) {
    pool *scratch = pool_new(p);
    netlist *design = netlist_copy(scratch, n);
    design->name = "top";
    vec_each (v, &design->nodes) v->block = keep_blocks ? v->block : NO_NAME;
    text verilog = {.pool = scratch};
    verilog_write(&verilog, design);
    const char *folder = file_scratch_folder(scratch);
    file_write(scratch, pool_printf(scratch, "%s/design.v", folder), verilog.at, verilog.count);
    process_result run = process_run(scratch, (const char *[]){"yosys", "-q", "-p", mapping_script, NULL}, folder);
    if (!run.started) fail_at(p, NOWHERE, "counting LUTs needs Yosys; install the package 'yosys'");
    const char *error = strstr(run.output.at, "ERROR");
    if (run.status) fail_at(p, NOWHERE, "Yosys could not map '%s': %s", n->name, error ? error : run.output.at);
    mapped_cost cost = {read_count(scratch, folder, "luts"), read_count(scratch, folder, "flip_flops")};
    pool_free(scratch);
    return cost;
}

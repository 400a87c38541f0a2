/* Finds the models of an FPGA's cells in Yosys's data folder. Families share names such as LUT4, so a model fits a cell
 * only if it also names each of the cell's pins, and one family serves the whole netlist. */
#include "formats/yosys/shipped_models.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "formats/hdl/tokens.h"

enum { DEEPEST_INCLUDE = 4 };

/* Gowin's cells have names that any library may use, such as DFF, so the netlist must have one of its LUTs too. */
typedef struct {
    const char *folder, *file, *telltale;
} family;

static const family with_models[] = {{"xilinx", "cells_sim.v", "*"},
                                     {"ice40", "cells_sim.v", "*"},
                                     {"ecp5", "cells_sim.v", "*"},
                                     {"gowin", "cells_sim.v", "LUT?"},
                                     {0}};
static const family with_black_boxes[] = {
    {"ice40", "cells_sim.v", "*"}, {"ecp5", "cells_bb.v", "*"}, {"xilinx", "cells_xtra.v", "*"}, {0}};

static bool is_readable(const char *path) { return access(path, R_OK) == 0; }

/* Where the first Yosys on the PATH looks itself; a wrapper script has its data in the same place. */
static const char *data_folder(pool *p) {
    const char *search = getenv("PATH");
    string_vec folders = strings_split(p, search ? search : "", ":");
    vec_each (folder, &folders) {
        char *program = realpath(pool_printf(p, "%s/yosys", *folder), NULL);
        if (!program) continue;
        pool_defer(p, free, program);
        *strrchr(program, '/') = '\0';
        if (is_readable(pool_printf(p, "%s/share/simlib.v", program))) return pool_printf(p, "%s/share", program);
        char *slash = strrchr(program, '/');
        if (slash) *slash = '\0';
        if (is_readable(pool_printf(p, "%s/share/yosys/simlib.v", program)))
            return pool_printf(p, "%s/share/yosys", program);
    }
    return NULL;
}

/* Adds "MODULE NAME" for each name that a module of the file mentions. */
static void note_names(pool *p, name_table *mentions, const char *folder, const char *file, unsigned depth) {
    const char *path = pool_printf(p, "%s/%s", folder, file);
    if (depth > DEEPEST_INCLUDE || !is_readable(path)) return;
    text source = file_read_text(p, path), key = {.pool = p};
    for (const hdl_token *t = hdl_tokens(p, text_string(&source)); t->kind; t++) {
        const char *quote = hdl_begins(t, "`include") ? memchr(t->at, '"', t->length) : NULL;
        if (quote)
            note_names(p, mentions, folder, pool_printf(p, "%.*s", (int)strcspn(quote + 1, "\""), quote + 1),
                       depth + 1);
        if (t->kind != HDL_NAME || !t->module) continue;
        key.count = 0;
        text_printf(&key, "%s %.*s", t->module, (int)t->length, t->at);
        names_add(mentions, key.at);
    }
}

static bool fits(pool *p, const name_table *mentions, const cell_instance *cell) {
    if (strchr(cell->type, ' ')) return false;
    vec_each (pin, &cell->pins) {
        const char *key = pool_printf(p, "%s %.*s", cell->type, (int)strcspn(pin->name, "["), pin->name);
        if (!names_find(mentions, key, strlen(key))) return false;
    }
    return cell->pins.count > 0;
}

static const char *best_file(pool *p, const family *families, const cell_instance *cells, size_t count, bool *wanted) {
    size_t missing = 0, most = 0;
    for (size_t i = 0; i < count; i++) missing += wanted[i];
    if (!missing) return NULL;
    pool *scratch = pool_new(p);
    const char *data = data_folder(scratch), *best = NULL;
    bool *chosen = NEW_ARRAY(scratch, bool, count), *own = NEW_ARRAY(scratch, bool, count);
    for (size_t f = 0; data && families[f].file && most < missing; f++) {
        const char *folder = pool_printf(scratch, "%s/%s", data, families[f].folder);
        name_table *mentions = names_new(scratch);
        note_names(scratch, mentions, folder, families[f].file, 0);
        size_t fitting = 0;
        bool is_telling = false;
        for (size_t i = 0; i < count; i++) {
            own[i] = wanted[i] && fits(scratch, mentions, &cells[i]);
            fitting += own[i];
            is_telling |= own[i] && glob_matches(families[f].telltale, cells[i].type);
        }
        if (!is_telling || fitting <= most) continue;
        most = fitting;
        best = pool_printf(p, "%s/%s", folder, families[f].file);
        memcpy(chosen, own, count * sizeof *own);
    }
    memcpy(wanted, chosen, count * sizeof *wanted);
    pool_free(scratch);
    return best;
}

const char *shipped_models_for(pool *p, const cell_instance *cells, size_t count, bool *wanted) {
    return best_file(p, with_models, cells, count, wanted);
}

void shipped_black_boxes(pool *p, const cell_instance *cells, size_t count, bool *wanted, const design_module **found) {
    const char *path = best_file(p, with_black_boxes, cells, count, wanted);
    if (!path) return;
    yosys_job *job = yosys_job_new(p, path);
    const char *result = yosys_scratch_path(job);
    text script = {.pool = p};
    text_printf(&script, "read_verilog -sv -lib %s\ndelete =*", yosys_add_verilog(job, &(read_options){0}, path, NULL));
    /* Each of these types is a name in Yosys's own file, and so a plain word. */
    for (size_t i = 0; i < count; i++)
        if (wanted[i]) text_printf(&script, " =%s %%d", cells[i].type);
    text_printf(&script, "\nwrite_json %s\n", result);
    ftx_diag diag;
    if (!yosys_try(job, script.at, false, &diag)) fail_again(p, FTX_BAD_INPUT, &diag);
    text json = yosys_read_result(job, result);
    const design *d = design_parse(p, path, json.at, json.count, job);
    for (size_t i = 0; i < count; i++) {
        name_id id = wanted[i] ? names_find(d->names, cells[i].type, strlen(cells[i].type)) : NO_NAME;
        if (id) found[i] = &d->modules.at[id - 1];
    }
}

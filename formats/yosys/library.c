/* Finds the model of each cell that is no primitive: in the Liberty libraries, or else through Yosys among the user's
 * Verilog models, and last among those that Yosys ships. */
#include "formats/yosys/library.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "formats/cells/io_cells.h"
#include "formats/cells/primitives.h"
#include "formats/yosys/elaborate.h"
#include "formats/yosys/liberty_module.h"
#include "formats/yosys/lut_module.h"
#include "formats/yosys/shipped_models.h"

static void put_value(pool *p, text *out, const cell_instance *cell, const cell_parameter *parameter) {
    if (parameter->is_text) {
        text_char(out, '"');
        for (const char *c = parameter->value; *c; c++) text_printf(out, "\\%03o", (unsigned char)*c);
        text_char(out, '"');
    } else if (*parameter->value && !parameter->value[strspn(parameter->value, "01xz")]) {
        text_printf(out, "%zu'b%s", strlen(parameter->value), parameter->value);
    } else {
        fail_at(p, cell->where, "the parameter %s of '%s' must be binary digits or quoted text", parameter->name,
                cell->name);
    }
}

/* Yosys names the parameters of an instance that gives them by position $1, $2 and so on. */
static const char *parameter_list(pool *p, const cell_instance *cell) {
    text list = {.pool = p};
    for (size_t position = 1; position <= cell->parameters.count; position++)
        vec_each (parameter, &cell->parameters) {
            if (parameter->name[0] != '$' || strtoul(parameter->name + 1, NULL, 10) != position) continue;
            if (list.count) text_char(&list, ',');
            put_value(p, &list, cell, parameter);
        }
    vec_each (parameter, &cell->parameters) {
        if (parameter->name[0] == '$') continue;
        text_put(&list, list.count ? ", ." : ".");
        if (!put_escaped_name(&list, parameter->name))
            fail_at(p, cell->where, "'%s' cannot be the name of a parameter", parameter->name);
        text_char(&list, '(');
        put_value(p, &list, cell, parameter);
        text_char(&list, ')');
    }
    return text_string(&list);
}

/* Version 1 had Yosys read Liberty too, which passes over much of it. */
static const char *reading_script(pool *p, yosys_job *job, const read_options *options, bool may_repeat) {
    text script = {.pool = p};
    string_vec models = {0};
    vec_each (path, &options->liberty_files) {
        if (!options->as_version_1) break;
        text content = file_read_text(p, *path);
        text_printf(&script,
                    "read_liberty -nooverwrite -ignore_miss_func -ignore_miss_dir -ignore_miss_data_latch %s\n",
                    yosys_add_file(job, content.at, content.count));
        pool_release(content.at);
    }
    vec_each (path, &options->cell_files) vec_push(p, &models, yosys_add_verilog(job, options, *path, NULL));
    const char *includes = yosys_include_options(job, options);
    text_put(&script, yosys_define_macros(job, options));
    vec_each (model, &models)
        text_printf(&script, "read_verilog -sv -mem2reg -defer%s%s %s\n", may_repeat ? " -overwrite" : "", includes,
                    *model);
    return text_string(&script);
}

/* `may_repeat` lets a file define a module twice, as Yosys's own for ECP5 does. */
static void elaborate_models(pool *p, const read_options *options, bool may_repeat, const cell_instance *cells,
                             size_t count, const design_module **found) {
    bool has_liberty = options->as_version_1 && options->liberty_files.count;
    const string_vec *files = has_liberty ? &options->liberty_files : &options->cell_files;
    if (!files->count || !count) return;
    wanted_module *wanted = NEW_ARRAY(p, wanted_module, count);
    for (size_t i = 0; i < count; i++) wanted[i] = (wanted_module){cells[i].type, parameter_list(p, &cells[i])};
    yosys_job *job = yosys_job_new(p, files->at[0]);
    yosys_elaborate(p, job, reading_script(p, job, options, may_repeat), "",
                    "setattr -mod -unset keep_hierarchy\n"
                    "setattr -unset keep_hierarchy ftx$wrapper %n\n"
                    "flatten\n",
                    wanted, count, found);
}

typedef struct {
    const liberty *libraries;
    const cell_instance *cell;
    const design_module *module;
} lookup;

static void look_up(pool *p, void *argument) {
    lookup *job = argument;
    job->module = liberty_module(p, job->libraries, job->cell);
}

/* NULL also if the cell is refused, or an output of it always is, since a Verilog model may do better. */
static const design_module *complete_module(pool *p, const liberty *libraries, const cell_instance *cell) {
    lookup job = {libraries, cell, NULL};
    ftx_diag diag;
    ftx_status status = pool_try(p, look_up, &job, &diag);
    if (status != FTX_OK && status != FTX_BAD_INPUT) fail_again(p, status, &diag);
    if (!job.module) return NULL;
    vec_each (own, &job.module->provisos)
        if (own->proviso.kind == PROVISO_REFUSED && own->condition == BIT_1) return NULL;
    return job.module;
}

static const design_module **given_modules(pool *p, const read_options *options, const cell_instance *cells,
                                           size_t count) {
    const design_module **found = NEW_ARRAY(p, const design_module *, count);
    if (options->as_version_1 || !options->liberty_files.count) {
        elaborate_models(p, options, false, cells, count, found);
        return found;
    }
    liberty *libraries = liberty_new(p, &options->outputs);
    vec_each (path, &options->liberty_files) liberty_add(libraries, *path, file_read(p, *path));
    VEC(cell_instance) others = {0};
    for (size_t i = 0; i < count; i++)
        if (!(found[i] = complete_module(p, libraries, &cells[i]))) vec_push(p, &others, cells[i]);
    const design_module **models = NEW_ARRAY(p, const design_module *, count);
    elaborate_models(p, options, false, others.at, others.count, models);
    for (size_t i = 0; i < count; i++) {
        if (found[i]) continue;
        const design_module *model = *models++;
        found[i] = model ? liberty_flatten(p, libraries, model) : liberty_module(p, libraries, &cells[i]);
    }
    return found;
}

/* Yosys has some cells, such as Xilinx's block RAM, only for their timing. */
static bool drives_an_output(const design_module *m) {
    for (size_t i = 0; i < m->port_bits; i++) {
        const label *own = &m->labels.at[i];
        if (own->direction == PORT_INPUT) continue;
        if (own->bit < FIRST_BIT) return true;
        for (size_t j = 0; j < m->port_bits; j++)
            if (m->labels.at[j].direction == PORT_INPUT && m->labels.at[j].bit == own->bit) return true;
        vec_each (inner, &m->cells)
            if (cell_net(&inner->cell, "Y", 0) == own->bit || cell_net(&inner->cell, "Q", 0) == own->bit) return true;
    }
    return false;
}

static void add_shipped_modules(pool *p, const cell_instance *cells, size_t count, const design_module **found) {
    bool *wanted = NEW_ARRAY(p, bool, count);
    for (size_t i = 0; i < count; i++) wanted[i] = !found[i] && !io_cell_is_known(&cells[i]);
    const char *path = shipped_models_for(p, cells, count, wanted);
    if (!path) return;
    VEC(cell_instance) others = {0};
    for (size_t i = 0; i < count; i++)
        if (wanted[i] && !(found[i] = lut_module(p, path, &cells[i]))) vec_push(p, &others, cells[i]);
    const design_module **models = NEW_ARRAY(p, const design_module *, count);
    elaborate_models(p, &(read_options){.cell_files = {&path, 1, 1}}, true, others.at, others.count, models);
    design_proviso origin = {
        {PROVISO_ASSUMED, {.file = path}, pool_printf(p, "the vendor's cells behave as their models in %s", path)},
        .condition = BIT_1};
    for (size_t i = 0; i < count; i++) {
        if (!wanted[i]) continue;
        const design_module *model = found[i] ? found[i] : *models++;
        if (!model || !drives_an_output(model)) continue;
        design_module *noted = pool_copy(p, model, 1, sizeof *model);
        vec_push(p, &noted->provisos, origin);
        found[i] = noted;
    }
}

const design_module **library_modules(pool *p, const read_options *options, const cell_instance *cells, size_t count) {
    const design_module **found = given_modules(p, options, cells, count);
    if (!options->as_version_1) add_shipped_modules(p, cells, count, found);
    return found;
}

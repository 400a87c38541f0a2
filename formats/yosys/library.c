/* Has Yosys elaborate the library modules that a netlist's cells need. */
#include "formats/yosys/library.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "formats/yosys/elaborate.h"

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

static const char *reading_script(pool *p, yosys_job *job, const read_options *options) {
    text script = {.pool = p};
    string_vec models = {0};
    vec_each (path, &options->liberty_files) {
        text content = file_read_text(p, *path);
        text_printf(&script,
                    "read_liberty -nooverwrite -ignore_miss_func -ignore_miss_dir -ignore_miss_data_latch %s\n",
                    yosys_add_file(job, content.at, content.count));
        pool_release(content.at);
    }
    vec_each (path, &options->cell_files) vec_push(p, &models, yosys_add_verilog(job, options, *path, NULL));
    const char *includes = yosys_include_options(job, options);
    text_put(&script, yosys_define_macros(job, options));
    vec_each (model, &models) text_printf(&script, "read_verilog -sv -mem2reg -defer%s %s\n", includes, *model);
    return text_string(&script);
}

const design_module **library_modules(pool *p, const read_options *options, const cell_instance *cells, size_t count) {
    const design_module **found = NEW_ARRAY(p, const design_module *, count);
    const string_vec *files = options->liberty_files.count ? &options->liberty_files : &options->cell_files;
    if (!files->count) return found;
    wanted_module *wanted = NEW_ARRAY(p, wanted_module, count);
    for (size_t i = 0; i < count; i++) wanted[i] = (wanted_module){cells[i].type, parameter_list(p, &cells[i])};
    yosys_job *job = yosys_job_new(p, files->at[0]);
    yosys_elaborate(p, job, reading_script(p, job, options), "",
                    "setattr -mod -unset keep_hierarchy\n"
                    "setattr -unset keep_hierarchy ftx$wrapper %n\n"
                    "flatten\n",
                    wanted, count, found);
    return found;
}

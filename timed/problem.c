/* Reads a timed model in any of its formats, and the statements about it. */
#include "timed/problem.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "timed/mvt/mvt.h"
#include "timed/tchecker/tchecker.h"
#include "timed/verilog/verilog.h"

const char *const timed_format_names[TIMED_FORMATS] = {"auto", "mvt", "verilog", "tck"};

static timed_format format_of(pool *p, const timed_sources *sources) {
    static const struct {
        const char *extension;
        timed_format format;
    } known[] = {{".mvt", TIMED_MVT},
                 {".mv", TIMED_MVT},
                 {".v", TIMED_VERILOG},
                 {".sv", TIMED_VERILOG},
                 {".tck", TIMED_TCHECKER}};
    if (sources->format) return sources->format;
    const char *extension = strrchr(sources->model, '.');
    for (size_t i = 0; extension && i < COUNT_OF(known); i++)
        if (!strcasecmp(extension, known[i].extension)) return known[i].format;
    if (extension && !strcasecmp(extension, ".tesla"))
        fail_at(p, NOWHERE, "the model comes first: ftx timed MODEL PROPERTIES");
    fail_at(p, (place){.file = sources->model}, "a timed model ends in .mvt, .v or .tck; otherwise give --from");
}

static const timed_design *read_design(pool *p, const timed_sources *sources) {
    timed_format format = format_of(p, sources);
    const read_options *o = &sources->options;
    if (format != TIMED_VERILOG && (o->parameters.count || o->defines.count || o->verilog_files.count))
        fail_at(p, NOWHERE, "--param, -D and --with are for Verilog");
    if (format == TIMED_TCHECKER && o->top) fail_at(p, NOWHERE, "--top is for Verilog and BLIF_MVT");
    text content = file_read_text(p, sources->model);
    circuit_file file = {.name = sources->model, .bytes = text_string(&content), .size = content.count, .options = o};
    if (format == TIMED_TCHECKER) return design_new(timed_tchecker_parse(p, file.name, file.bytes, file.size));
    return (format == TIMED_MVT ? timed_mvt_parse : timed_verilog_parse)(p, &file);
}

typedef struct {
    const timed_design *design;
    tesla_kind kind;
    const char *condition;
    tesla_statement statement;
} option_reading;

/* It is translated too, so that every error in it is found while the option is known. */
static void read_option(pool *p, void *argument) {
    option_reading *o = argument;
    o->statement = tesla_parse_option(p, o->kind, o->condition);
    pool *scratch = pool_new(p);
    translator t = translator_of(o->design, timed_model_copy(scratch, o->design->model), "");
    t.in_property = true;
    translate_condition(&t, o->statement.response);
    pool_free(scratch);
}

static void add_options(pool *p, const timed_design *d, tesla_kind kind, string_vec conditions,
                        tesla_statements *into) {
    vec_each (condition, &conditions) {
        option_reading o = {.design = d, .kind = kind, .condition = *condition};
        ftx_diag diag;
        ftx_status status = pool_try(p, read_option, &o, &diag);
        if (status && !diag.column) fail_again(p, status, &diag);
        if (status)
            fail_at(p, NOWHERE, "%s '%s': at character %zu, %s", kind == TESLA_NEVER ? "--never" : "--fair", *condition,
                    diag.column, diag.text);
        vec_push(p, into, o.statement);
    }
}

timed_problem timed_problem_of(pool *p, const timed_design *d, const timed_sources *sources) {
    timed_problem q = {0};
    vec_each (embedded, &d->tesla) tesla_parse(p, embedded->tokens, embedded->scope, &q.statements);
    vec_each (path, &sources->tesla_files) {
        text content = file_read_text(p, *path);
        size_t known = q.statements.count;
        tesla_parse(p, tokens_in(p, DIALECT_TESLA, (place){*path, 1, 1}, text_string(&content), content.count), "",
                    &q.statements);
        if (q.statements.count == known) fail_at(p, (place){.file = *path}, "the file has no 'assert' or 'restrict'");
    }
    add_options(p, d, TESLA_NEVER, sources->never, &q.statements);
    add_options(p, d, TESLA_FAIR, sources->fair, &q.statements);
    q.restricted = monitors_restrict(p, d, q.statements);
    vec_each (s, &q.statements)
        if (s->kind == TESLA_ASSERT || s->kind == TESLA_NEVER)
            vec_push(p, &q.properties, (timed_property){s, monitors_of(p, &q.restricted, s)});
    return q;
}

timed_problem timed_problem_read(pool *p, const timed_sources *sources) {
    return timed_problem_of(p, read_design(p, sources), sources);
}

const char *timed_part_name(pool *p, const timed_property *property, claim_kind kind) {
    bool second = kind == CLAIM_NO_ENDLESS_WAIT && property->asked.claims[CLAIM_NO_FAILURE].model;
    return pool_printf(p, "%s%s", property->statement->text, second ? " (never waits for ever)" : "");
}

/* The index of the libraries' cells. A cell may be defined more than once, as for several corners: all its definitions
 * are then read into one graph, in which equal logic has equal literals, and compared. */
#include <ctype.h>
#include <string.h>

#include "base/hash.h"
#include "formats/liberty/reader.h"

typedef struct {
    const liberty_statement *group;
    const library_scope *library;
} definition;

typedef VEC(definition) definition_vec;

struct liberty {
    pool *pool;
    const string_vec *outputs;
    name_table *names;
    VEC(definition_vec) cells; /* numbered as the names, from 0 */
};

liberty *liberty_new(pool *p, const string_vec *outputs) {
    liberty *libraries = NEW(p, liberty);
    *libraries = (liberty){.pool = p, .outputs = outputs, .names = names_new(p)};
    return libraries;
}

const name_table *liberty_names(const liberty *libraries) { return libraries->names; }

static void index_cell(liberty *libraries, const liberty_statement *group, const library_scope *library) {
    pool *p = libraries->pool;
    if (!group->body.at) fail_at(p, group->where, "expected 'cell (NAME) {'");
    vec_each (name, &group->arguments) {
        name_id id = names_add(libraries->names, *name);
        if (id > libraries->cells.count) vec_push(p, &libraries->cells, (definition_vec){0});
        if (id) vec_push(p, &libraries->cells.at[id - 1], (definition){group, library});
    }
}

static void note_definition(pool *p, library_scope *library, const char *name) {
    char *lower = pool_printf(p, "%s", name);
    for (char *c = lower; *c; c++) *c = (char)tolower((unsigned char)*c);
    names_add(library->defined, lower);
}

/* Nothing else at this level bears on a cell's logic. */
static void index_library(liberty *libraries, const liberty_statements *statements) {
    pool *p = libraries->pool;
    library_scope *library = NEW(p, library_scope);
    *library = (library_scope){.defined = names_new(p), .bus_naming_style = "%s[%d]"};
    vec_each (s, statements) {
        bool defines = liberty_is(s, "define") || liberty_is(s, "define_group") || liberty_is(s, "define_cell_area");
        if (defines && s->arguments.count) note_definition(p, library, s->arguments.at[0]);
        if (liberty_is(s, "type")) vec_push(p, &library->types, *s);
        if (liberty_is(s, "bus_naming_style") && s->value) library->bus_naming_style = s->value;
        if (liberty_is(s, "cell")) index_cell(libraries, s, library);
    }
}

/* A group that belongs in a cell, found outside one, shows that the cell was closed too early. */
static void require_balance(pool *p, const liberty_statements *statements) {
    static const char *const of_cells[] = {"pin", "bus", "bundle", "pg_pin", "ff", "ff_bank", "latch", "statetable"};
    vec_each (s, statements)
        for (size_t i = 0; i < COUNT_OF(of_cells); i++)
            if (liberty_is(s, of_cells[i])) fail_at(p, s->where, "this %s is in no cell; check the braces", s->name);
}

/* Some kits keep each cell in a file of its own, with no library around it. */
void liberty_add(liberty *libraries, const char *path, text bytes) {
    pool *p = libraries->pool;
    liberty_statements outermost = liberty_parse(p, path, bytes, libraries->outputs);
    bool is_liberty = false;
    require_balance(p, &outermost);
    index_library(libraries, &outermost);
    vec_each (s, &outermost) {
        is_liberty |= s->body.at && (liberty_is(s, "library") || liberty_is(s, "cell"));
        if (!liberty_is(s, "library")) continue;
        liberty_statements body = liberty_body(p, s);
        require_balance(p, &body);
        index_library(libraries, &body);
    }
    if (!is_liberty) fail_at(p, (place){.file = path}, "there is no 'library (NAME) {': this is not a Liberty file");
}

typedef struct {
    cell_reader shared;
    const char *name;
    const definition *definition;
    liberty_cell *cell;
} reading;

static void read_definition(pool *p, void *argument) {
    reading *job = argument;
    cell_reader r = job->shared;
    r.library = *job->definition->library;
    liberty_statement group = *job->definition->group;
    group.body.cell = job->name;
    r.statements = liberty_body(p, &group);
    r.cell = job->cell = NEW(p, liberty_cell);
    *r.cell = (liberty_cell){.name = job->name, .where = job->definition->group->where, .logic = r.logic};
    liberty_read_cell(&r);
}

/* Of all that an instance can show, in whatever order the pins are written. */
static uint64_t digest(const liberty_cell *cell) {
    uint64_t sum = 0;
    vec_each (own, &cell->ports)
        for (size_t i = 0; i < own->pins.count; i++) {
            const liberty_pin *pin = &own->pins.at[i];
            if (own->declared.is_output || own->declared.is_vector)
                sum += hash_pair(hash_bytes(pin->name, strlen(pin->name)), hash_pair(i, pin->value));
        }
    vec_each (ff, &cell->flip_flops) {
        const literal parts[] = {ff->state, ff->clock, ff->next, ff->clear, ff->preset, ff->preset_wins, ff->is_latch};
        sum += hash_bytes(parts, sizeof parts);
    }
    vec_each (own, &cell->provisos)
        if (own->proviso.kind < PROVISO_POWER) sum += hash_pair(own->proviso.kind, own->condition);
    return sum;
}

const liberty_cell *liberty_find(pool *p, const liberty *libraries, const char *name) {
    name_id id = names_find(libraries->names, name, strlen(name));
    if (!id) return NULL;
    const definition_vec *definitions = &libraries->cells.at[id - 1];
    reading job = {{.pool = p, .logic = aig_new(p), .variable_names = names_new(p), .variables = NEW(p, u32_vec)},
                   .name = names_text(libraries->names, id),
                   .definition = definitions->at};
    read_definition(p, &job);
    liberty_cell *cell = job.cell;
    while (++job.definition < definitions->at + definitions->count) {
        ftx_diag diag;
        ftx_status status = pool_try(p, read_definition, &job, &diag);
        if (status != FTX_OK && status != FTX_BAD_INPUT) fail_again(p, status, &diag);
        if (status == FTX_OK && digest(job.cell) == digest(cell)) continue;
        place rival = job.definition->group->where;
        const char *phrase = pool_printf(p, "the cell %s is as %s:%zu defines it, and not as %s:%zu does", name,
                                         cell->where.file, cell->where.line, rival.file, rival.line);
        vec_push(p, &cell->provisos, (liberty_proviso){{PROVISO_MADE_UP, rival, phrase}, .condition = LITERAL_1});
        break;
    }
    return cell;
}

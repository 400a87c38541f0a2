/* Reads the directives of BLIF_MVT, and flattens its subcircuits. Each instance of a model is read in passes, since a
 * variable may be used above its .mv line. */
#include <stdlib.h>
#include <string.h>

#include "timed/mvt/mvt.h"
#include "timed/mvt/network.h"

enum { MOST_VARIABLES = 4000 };
static const mvt_domain binary_domain = {.size = 2};

typedef struct instance {
    pool *pool;
    const circuit_file *file;
    const blif_library *library;
    mvt_network *network;
    name_id model;
    const char *prefix; /* "" or "u1.u2." */
    struct instance *outer;
    mvt_scope scope, ports;
    blif_lines lines;
    mvt_table *table; /* that rows go to */
    size_t children;
} instance;

static place place_of(const instance *in, blif_word word) { return blif_place(&in->lines, word); }
static const char *string_of(const instance *in, blif_word word) {
    return pool_printf(in->pool, "%.*s", (int)word.length, word.at);
}
static const char *full_name(const instance *in, blif_word word) {
    return pool_printf(in->pool, "%s%s", in->prefix, string_of(in, word));
}

static blif_word part_of(blif_word word, size_t offset, size_t length) {
    return (blif_word){word.at + offset, (uint32_t)length, word.line, word.column + (uint32_t)offset};
}

static void define(instance *in, mvt_scope *scope, blif_word name, mvt_meaning meaning) {
    if (!name.length) fail_at(in->pool, place_of(in, name), "a name is missing here");
    if (names_intern(scope->names, name.at, name.length) <= scope->meanings.count)
        fail_at(in->pool, place_of(in, name), "'%s' is given twice", blif_string(&in->lines, name));
    vec_push(in->pool, &scope->meanings, meaning);
}

static bool same_values(const mvt_domain *a, const mvt_domain *b) {
    bool same = a->size == b->size;
    for (size_t i = 0; same && b->names.count && i < a->names.count; i++)
        same = !strcmp(a->names.at[i], b->names.at[i]);
    return same;
}

/* A port is the outer variable, which takes its values from the port if it has no .mv line itself. */
static mvt_variable *declare(instance *in, blif_word name, const mvt_domain *domain) {
    mvt_meaning outer = mvt_meaning_of(&in->ports, name.at, name.length);
    mvt_variable *v = outer.variable;
    if (outer.timer)
        fail_at(in->pool, place_of(in, name), "'%s' is connected to a timer", blif_string(&in->lines, name));
    if (v) {
        vec_push(in->pool, &in->network->ports, (mvt_port){full_name(in, name), v});
    } else {
        if (in->network->variables.count == MOST_VARIABLES)
            fail_at(in->pool, place_of(in, name), "a timed model has at most %d variables", MOST_VARIABLES);
        v = NEW(in->pool, mvt_variable);
        *v = (mvt_variable){.name = full_name(in, name), .where = place_of(in, name)};
        vec_push(in->pool, &in->network->variables, v);
    }
    if (!v->domain) v->domain = domain;
    if (domain && !same_values(v->domain, domain))
        fail_at(in->pool, place_of(in, name), "the port '%s' has other values than '%s', to which it is connected",
                blif_string(&in->lines, name), v->name);
    define(in, &in->scope, name, (mvt_meaning){.variable = v});
    return v;
}

/* One with no .mv line is a bit, unless a subcircuit has said otherwise. */
static mvt_variable *variable_named(instance *in, blif_word name) {
    mvt_meaning known = mvt_meaning_of(&in->scope, name.at, name.length);
    if (known.timer)
        fail_at(in->pool, place_of(in, name), "'%s' is a timer, not a variable", blif_string(&in->lines, name));
    mvt_variable *v = known.variable ? known.variable : declare(in, name, NULL);
    if (!v->domain) v->domain = &binary_domain;
    return v;
}

typedef VEC(blif_word) word_vec;

static void split_at_commas(instance *in, blif_word word, word_vec *names) {
    for (size_t start = 0, end = 0; end <= word.length; end++) {
        if (end < word.length && word.at[end] != ',') continue;
        if (end > start) vec_push(in->pool, names, part_of(word, start, end - start));
        start = end + 1;
    }
}

static word_vec listed_names(instance *in) {
    word_vec names = {0};
    for (size_t i = 1; i < in->lines.words.count; i++) split_at_commas(in, in->lines.words.at[i], &names);
    return names;
}

static bool is_number(blif_word word) {
    for (size_t i = 0; i < word.length; i++)
        if (word.at[i] < '0' || word.at[i] > '9') return false;
    return true;
}

static void read_domain(instance *in) {
    pool *p = in->pool;
    word_vec words = listed_names(in);
    size_t count = 1;
    while (count < words.count && !is_number(words.at[count])) count++;
    if (count >= words.count) fail_at(p, place_of(in, in->lines.words.at[0]), "expected '.mv NAME,... COUNT VALUE...'");
    unsigned long long size = strtoull(string_of(in, words.at[count]), NULL, 10);
    place where = place_of(in, words.at[count]);
    if (!size || size > MVT_MOST_VALUES) fail_at(p, where, "a variable has 1 to %d values", MVT_MOST_VALUES);
    size_t named = words.count - count - 1;
    if (named && named != size) fail_at(p, where, "this says %llu values, but %zu are named", size, named);
    mvt_domain *domain = NEW(p, mvt_domain);
    *domain = (mvt_domain){.size = (uint32_t)size, .index = named ? names_new(p) : NULL};
    for (size_t i = count + 1; i < words.count; i++) {
        const char *name = string_of(in, words.at[i]);
        if (strpbrk(name, MVT_VALUE_ENDS) || !strcmp(name, "-"))
            fail_at(p, place_of(in, words.at[i]), "'%s' cannot be the name of a value", name);
        if (names_add(domain->index, name) <= domain->names.count)
            fail_at(p, place_of(in, words.at[i]), "the value '%s' is named twice", name);
        vec_push(p, &domain->names, name);
    }
    for (size_t i = 0; i < count; i++) declare(in, words.at[i], domain);
}

static void read_timers(instance *in) {
    word_vec names = listed_names(in);
    vec_each (name, &names) {
        const char *own = string_of(in, *name);
        mvt_meaning outer = mvt_meaning_of(&in->ports, name->at, name->length);
        if (strpbrk(own, MVT_TIMER_ENDS) || strspn(own, "0123456789./"))
            fail_at(in->pool, place_of(in, *name), "'%s' cannot be the name of a timer", own);
        if (outer.variable) fail_at(in->pool, place_of(in, *name), "the timer '%s' is connected to a variable", own);
        define(in, &in->scope, *name,
               (mvt_meaning){.timer = outer.timer ? outer.timer
                                                  : timed_add_clock(in->network->model, full_name(in, *name))});
    }
}

static void read_ports(instance *in) {
    word_vec names = listed_names(in);
    vec_each (name, &names) {
        if (mvt_meaning_of(&in->scope, name->at, name->length).timer) continue;
        mvt_variable *v = variable_named(in, *name);
        bool is_output = blif_word_is(in->lines.words.at[0], ".outputs");
        v->is_output |= is_output && !in->outer;
        if (is_output) continue;
        if (in->outer && !mvt_meaning_of(&in->ports, name->at, name->length).variable)
            fail_at(in->pool, place_of(in->outer, in->outer->lines.words.at[0]), "the input '%s' is not connected",
                    v->name);
        v->is_input |= !in->outer;
    }
}

static void require_undriven(instance *in, const mvt_variable *v, blif_word name) {
    if (v->driver || v->next || v->is_input)
        fail_at(in->pool, place_of(in, name), "'%s' is already %s", v->name,
                v->is_input ? "an input" : "the output of a table or latch");
}

static void read_latch(instance *in) {
    const blif_word *words = in->lines.words.at;
    if (in->lines.words.count != 3)
        fail_at(in->pool, place_of(in, words[0]), "expected '.latch INPUT OUTPUT'; start values go in a .r table");
    mvt_variable *next = variable_named(in, words[1]), *present = variable_named(in, words[2]);
    if (!same_values(next->domain, present->domain))
        fail_at(in->pool, place_of(in, words[2]), "'%s' and '%s' have different values", next->name, present->name);
    require_undriven(in, present, words[2]);
    present->next = next;
    next->is_next = true;
}

static void add_row(instance *in, size_t first_word, size_t first_column) {
    mvt_table *table = in->table;
    if (!table) fail_at(in->pool, place_of(in, in->lines.words.at[0]), "this row belongs to no table");
    mvt_row row = mvt_read_row(&in->lines, first_word, &in->scope, table, first_column);
    if (row.labels.count && table->is_reset)
        fail_at(in->pool, row.where, "a start value has no labels; timers start at 0");
    table->has_labels |= row.labels.count > 0;
    if (blif_word_is(in->lines.words.at[0], ".def") || blif_word_is(in->lines.words.at[0], ".default")) {
        if (table->otherwise) fail_at(in->pool, row.where, "the table has a default already");
        table->otherwise = pool_copy(in->pool, &row, 1, sizeof row);
    } else {
        vec_push(in->pool, &table->rows, row);
    }
}

static void read_default(instance *in) { add_row(in, 1, in->table ? in->table->inputs : 0); }

static void begin_table(instance *in, bool is_reset) {
    pool *p = in->pool;
    mvt_table *table = in->table = NEW(p, mvt_table);
    *table = (mvt_table){.where = place_of(in, in->lines.words.at[0]), .is_reset = is_reset, .inputs = SIZE_MAX};
    if (in->outer) table->instance = pool_printf(p, "%.*s", (int)strlen(in->prefix) - 1, in->prefix);
    for (size_t i = 1; i < in->lines.words.count; i++) {
        blif_word word = in->lines.words.at[i];
        if (table->inputs == SIZE_MAX && (blif_word_is(word, "->") || blif_word_is(word, "=>"))) {
            table->inputs = table->columns.count;
            continue;
        }
        if (table->inputs == SIZE_MAX && i + 1 == in->lines.words.count) table->inputs = table->columns.count;
        mvt_variable *v = variable_named(in, word);
        vec_push(p, &table->columns, v);
        if (table->inputs == SIZE_MAX) continue;
        if (is_reset && (!v->next || v->driver))
            fail_at(p, place_of(in, word), "'%s' %s", v->name,
                    v->next ? "has start values already" : "is not the output of a latch");
        if (!is_reset) require_undriven(in, v, word);
        v->driver = table;
    }
    if (table->inputs >= table->columns.count) fail_at(p, table->where, "the table has no output");
    vec_push(p, &in->network->tables, table);
}

static void read_table(instance *in) { begin_table(in, false); }

/* A table, or `.r NAME=VALUE`. */
static void read_reset(instance *in) {
    blif_word whole = vec_last(&in->lines.words);
    const char *equals = in->lines.words.count == 2 ? memchr(whole.at, '=', whole.length) : NULL;
    size_t length = equals ? (size_t)(equals - whole.at) : whole.length;
    vec_last(&in->lines.words) = part_of(whole, 0, length);
    begin_table(in, true);
    if (!equals) return;
    vec_last(&in->lines.words) = part_of(whole, length + 1, whole.length - length - 1);
    add_row(in, 1, 0);
}

static void read_zero_delay(instance *in) { in->network->zero_delay = true; }
static void read_instance(instance *in);

static void read_subcircuit(instance *in) {
    pool *p = in->pool;
    const blif_word *words = in->lines.words.at;
    size_t count = in->lines.words.count;
    if (count < 2) fail_at(p, place_of(in, words[0]), "expected '.subckt MODEL INSTANCE PORT=NAME...'");
    instance child = {p,
                      in->file,
                      in->library,
                      in->network,
                      names_find(in->library->names, words[1].at, words[1].length),
                      .outer = in,
                      .ports.names = names_new(p)};
    if (!in->library->models.at[child.model].defined)
        fail_at(p, place_of(in, words[1]), "the model '%s' is not defined", string_of(in, words[1]));
    bool named = count > 2 && !memchr(words[2].at, '=', words[2].length);
    child.prefix = named ? pool_printf(p, "%s.", full_name(in, words[2]))
                         : pool_printf(p, "%s%zu.", full_name(in, words[1]), ++in->children);
    for (size_t i = named ? 3 : 2; i < count; i++) {
        const char *equals = memchr(words[i].at, '=', words[i].length);
        if (!equals)
            fail_at(p, place_of(in, words[i]), "expected PORT=NAME, not '%s'", blif_string(&in->lines, words[i]));
        size_t length = (size_t)(equals - words[i].at);
        blif_word formal = part_of(words[i], 0, length),
                  actual = part_of(words[i], length + 1, words[i].length - length - 1);
        if (!names_find(in->scope.names, actual.at, actual.length)) declare(in, actual, NULL);
        define(in, &child.ports, formal, mvt_meaning_of(&in->scope, actual.at, actual.length));
    }
    read_instance(&child);
    for (name_id formal = 1; formal < names_count(child.ports.names); formal++) {
        const char *name = names_text(child.ports.names, formal);
        if (!names_find(child.scope.names, name, strlen(name)))
            fail_at(p, place_of(in, words[1]), "the model '%s' has no port '%s'", string_of(in, words[1]), name);
    }
}

typedef enum { DECLARATIONS, SUBCIRCUITS, LATCHES, TABLES, PASSES } pass;

static const struct directive {
    const char *name;
    pass when;
    void (*read)(instance *);
} directives[] = {{".mv", DECLARATIONS, read_domain},
                  {".timers", DECLARATIONS, read_timers},
                  {".timer", DECLARATIONS, read_timers},
                  {".zero_delay", DECLARATIONS, read_zero_delay},
                  {".subckt", SUBCIRCUITS, read_subcircuit},
                  {".inputs", LATCHES, read_ports},
                  {".outputs", LATCHES, read_ports},
                  {".latch", LATCHES, read_latch},
                  {".names", TABLES, read_table},
                  {".table", TABLES, read_table},
                  {".r", TABLES, read_reset},
                  {".reset", TABLES, read_reset},
                  {".def", TABLES, read_default},
                  {".default", TABLES, read_default},
                  {".root", PASSES, NULL},
                  {".model", PASSES, NULL},
                  {0}};

static void read_line(instance *in, pass now) {
    blif_word first = in->lines.words.at[0];
    if (first.at[0] != '.') {
        if (now == TABLES) add_row(in, 0, 0);
        return;
    }
    const struct directive *d = directives;
    while (d->name && !blif_word_is(first, d->name)) d++;
    if (!d->name)
        fail_at(in->pool, place_of(in, first), "'%s' is outside the subset of BLIF_MVT",
                blif_string(&in->lines, first));
    if (d->read != read_default) in->table = NULL;
    if (d->when == now) d->read(in);
}

static void read_instance(instance *in) {
    in->scope.names = names_new(in->pool);
    for (pass now = 0; now < PASSES; now++) {
        in->lines = blif_lines_at(in->pool, in->file, in->library->models.at[in->model].start);
        for (size_t n = 0; blif_next_line(&in->lines); n++) {
            if (blif_word_is(in->lines.words.at[0], ".end") || (n && blif_word_is(in->lines.words.at[0], ".model")))
                break;
            if (n % 1024 == 0) pool_poll(in->pool);
            read_line(in, now);
        }
    }
}

/* The one that --top names, or that says .root, or the first. Nothing may stand between two models. */
static name_id top_model(pool *p, const circuit_file *file, const blif_library *library) {
    name_id top = library->first, current = NO_NAME;
    blif_lines lines = blif_lines_at(p, file, (blif_position){file->bytes, 1});
    for (bool inside = true; blif_next_line(&lines);) {
        const blif_word *words = lines.words.at;
        if (blif_word_is(words[0], ".model") && lines.words.count > 1)
            current = names_find(library->names, words[1].at, words[1].length);
        if (!inside && !blif_word_is(words[0], ".model"))
            fail_at(p, blif_place(&lines, words[0]), "this stands after .end, outside any model");
        if (blif_word_is(words[0], ".root")) top = current;
        inside = !blif_word_is(words[0], ".end");
    }
    const char *wanted = file->options->top;
    if (wanted) top = names_find(library->names, wanted, strlen(wanted));
    if (wanted && (!top || !library->models.at[top].defined))
        fail_at(p, (place){.file = file->name}, "there is no model '%s'", wanted);
    return top;
}

timed_design *timed_mvt_parse(pool *p, const circuit_file *file) {
    const blif_library *library = blif_index(p, file);
    name_id top = top_model(p, file, library);
    blif_require_flattenable(p, file, library, top);
    mvt_network network = {
        .model = timed_model_new(p, top ? names_text(library->names, top) : circuit_name_of_path(p, file->name))};
    read_instance(&(instance){p, file, library, &network, top, "", .ports.names = names_new(p)});
    if (!network.variables.count) fail_at(p, (place){.file = file->name}, "the model has no variables");
    vec_each (v, &network.variables)
        if (!(*v)->driver && !(*v)->next && !(*v)->is_input)
            fail_at(p, (*v)->where, "'%s' is no input, and no table or latch drives it", (*v)->name);
    if (!network.zero_delay)
        vec_each (table, &network.tables) mvt_warn_of_joined_labels(p, *table);
    return mvt_compile(&network);
}

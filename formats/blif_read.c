/* Reads BLIF. The top model goes straight into the builder. Each instance is read later from its model's text, with a
 * prefix. */
#include <string.h>

#include "formats/blif_lines.h"
#include "formats/blif_stubs.h"
#include "formats/cells/primitives.h"
#include "formats/gate_lists.h"
#include "formats/yosys/placer.h"

typedef struct {
    name_id model, path;
} instance;

typedef struct {
    pool *pool;
    builder *builder;
    cell_placer *placer;
    blif_lines lines;
    blif_library *library; /* made when the first instance is met */
    VEC(instance) instances;
    hash_map paths;   /* those taken */
    hash_map numbers; /* for each model, its instances so far in the current one */
    text name;        /* begins with the current instance's prefix */
    size_t prefix_length;
    u32_vec pins;
    text rows;
} reader;

/* Timing, area and attributes, which do not change what the circuit computes. */
static const char *const ignored[] = {".attr",
                                      ".param",
                                      ".cname",
                                      ".area",
                                      ".delay",
                                      ".wire_load_slope",
                                      ".wire",
                                      ".input_arrival",
                                      ".default_input_arrival",
                                      ".output_required",
                                      ".default_output_required",
                                      ".input_drive",
                                      ".default_input_drive",
                                      ".output_load",
                                      ".default_output_load",
                                      ".max_input_load",
                                      ".default_max_input_load",
                                      ".cycle",
                                      ".clock_event",
                                      ".latch_order",
                                      ".and_gate_delay",
                                      ".attrib",
                                      ".no_merge"};

static place place_of(const reader *r, size_t word) { return blif_place(&r->lines, r->lines.words.at[word]); }

static net_id net_named(reader *r, blif_word word) {
    r->builder->here = blif_place(&r->lines, word);
    if (!r->prefix_length) return builder_net(r->builder, word.at, word.length);
    text_truncate(&r->name, r->prefix_length);
    text_bytes(&r->name, word.at, word.length);
    return builder_net(r->builder, r->name.at, r->name.count);
}

static void read_ports(reader *r, blif_port direction) {
    for (size_t i = 1; i < r->lines.words.count && !r->prefix_length; i++) {
        blif_word word = r->lines.words.at[i];
        net_id net = net_named(r, word);
        if (direction == INPUT_PORT)
            builder_input(r->builder, net);
        else if (direction == OUTPUT_PORT)
            builder_output(r->builder, names_intern(r->builder->netlist->names, word.at, word.length), net);
        else
            builder_clock(r->builder, net);
    }
}

/* Returns the row's output. A continuation may have cut its pattern into several words. */
static bool read_row(reader *r) {
    size_t last = r->lines.words.count - 1, before = r->rows.count;
    for (size_t i = 0; i < last; i++) {
        blif_word word = r->lines.words.at[i];
        for (uint32_t j = 0; j < word.length; j++)
            if (word.at[j] != '0' && word.at[j] != '1' && word.at[j] != '-')
                fail_at(r->pool, (place){r->lines.file->name, word.line, word.column + j},
                        "a row of a table may hold only 0, 1 and -");
        text_bytes(&r->rows, word.at, word.length);
    }
    blif_word value = r->lines.words.at[last];
    if (value.length != 1 || (value.at[0] != '0' && value.at[0] != '1'))
        fail_at(r->pool, place_of(r, last), "a row of a table must end in a blank and 0 or 1, not in '%s'",
                blif_string(&r->lines, value));
    if (r->rows.count - before != r->pins.count)
        fail_at(r->pool, place_of(r, 0), "this row has %zu column%s before its value, but the table has %zu input%s",
                r->rows.count - before, plural(r->rows.count - before), r->pins.count, plural(r->pins.count));
    return value.at[0] == '1';
}

static void read_table(reader *r) {
    if (r->lines.words.count < 2) fail_at(r->pool, place_of(r, 0), ".names needs at least the name of its output");
    r->pins.count = r->rows.count = 0;
    for (size_t i = 1; i < r->lines.words.count; i++) vec_push(r->pool, &r->pins, net_named(r, r->lines.words.at[i]));
    blif_word name = vec_last(&r->lines.words);
    net_id net = vec_pop(&r->pins);
    size_t row_count = 0;
    bool value = true;
    while (blif_next_line(&r->lines) && r->lines.words.at[0].at[0] != '.') {
        bool own = read_row(r);
        if (row_count++ && own != value)
            fail_at(r->pool, place_of(r, r->lines.words.count - 1), "a table's rows must all end in 1, or all in 0");
        value = own;
    }
    if (!row_count && !r->pins.count && blif_word_is(name, "$undef")) /* how Yosys writes x */
        builder_constant(r->builder, net, START_UNKNOWN);
    else
        builder_cover(r->builder, net, text_string(&r->rows), row_count, value, r->pins.at, r->pins.count);
}

static start_value read_start(reader *r, size_t position) {
    blif_word word = r->lines.words.at[position];
    if (word.length != 1 || word.at[0] < '0' || word.at[0] > '3')
        fail_at(r->pool, place_of(r, position), "a start value is 0, 1, 2 or 3, not '%s'",
                blif_string(&r->lines, word));
    return word.at[0] == '0' ? START_0 : word.at[0] == '1' ? START_1 : START_UNKNOWN;
}

static void read_latch(reader *r) {
    const blif_word *words = r->lines.words.at;
    size_t count = r->lines.words.count;
    if (count < 3 || count > 6) fail_at(r->pool, place_of(r, 0), "expected .latch INPUT OUTPUT [TYPE CLOCK] [START]");
    bool clocked = count >= 5, falling = clocked && blif_word_is(words[3], "fe");
    bool is_level = clocked && (blif_word_is(words[3], "ah") || blif_word_is(words[3], "al"));
    if (clocked && blif_word_is(words[3], "as"))
        fail_at(r->pool, place_of(r, 3), "'%s' is an asynchronous latch, which has no clock and no enable",
                blif_string(&r->lines, words[2]));
    if (clocked && !falling && !is_level && !blif_word_is(words[3], "re"))
        fail_at(r->pool, place_of(r, 3), "a latch's type is re, fe, ah, al or as, not '%s'",
                blif_string(&r->lines, words[3]));
    start_value start = count % 2 ? START_UNKNOWN : read_start(r, count - 1);
    net_id clock = clocked && !blif_word_is(words[4], "NIL") ? net_named(r, words[4]) : NO_NET;
    net_id next = net_named(r, words[1]);
    if (!is_level) {
        builder_cell(r->builder, net_named(r, words[2]), next, start, clock, falling);
        return;
    }
    cell_pin pins[] = {{"D", 0, next}, {"E", 0, clock}};
    cell_instance latch = {.type = blif_word_is(words[3], "ah") ? "$_DLATCH_P_" : "$_DLATCH_N_",
                           .name = blif_string(&r->lines, words[2]),
                           .where = place_of(r, 3),
                           .start = start,
                           .pins = {pins, COUNT_OF(pins), COUNT_OF(pins)}};
    primitive kind = primitive_of(latch.type);
    primitive_place(r->pool, r->builder, &kind, &latch, net_named(r, words[2]));
}

static void read_connection(reader *r) {
    if (r->lines.words.count != 3) fail_at(r->pool, place_of(r, 0), "a connection needs two signals, from and to");
    net_id from = net_named(r, r->lines.words.at[1]);
    builder_gate(r->builder, net_named(r, r->lines.words.at[2]), GATE_BUF, &from, 1);
}

/* The name in a .cname that follows, or else the model's name and a number. */
static name_id instance_path(reader *r, name_id model) {
    blif_lines ahead = blif_lines_at(r->pool, r->lines.file, r->lines.next);
    while (blif_next_line(&ahead) &&
           (blif_word_is(ahead.words.at[0], ".attr") || blif_word_is(ahead.words.at[0], ".param")))
        continue;
    bool has_name = ahead.words.count == 2 && blif_word_is(ahead.words.at[0], ".cname");
    for (;; has_name = false) {
        text_truncate(&r->name, r->prefix_length);
        if (has_name)
            text_bytes(&r->name, ahead.words.at[1].at, ahead.words.at[1].length);
        else
            text_printf(&r->name, "%s_%u", names_text(r->library->names, model), (*map_at(&r->numbers, model, 0))++);
        name_id path = names_intern(r->builder->netlist->names, r->name.at, r->name.count);
        if ((*map_at(&r->paths, path, 0))++) continue;
        pool_release(ahead.words.at);
        return path;
    }
}

typedef struct {
    blif_word formal, actual;
} binding;

static binding split_binding(const reader *r, blif_word word) {
    const char *equals = memchr(word.at, '=', word.length);
    place where = blif_place(&r->lines, word);
    if (!equals || equals == word.at)
        fail_at(r->pool, where, "expected PIN=SIGNAL, not '%s'", blif_string(&r->lines, word));
    blif_word formal = word, actual = word;
    formal.length = (uint32_t)(equals - word.at);
    actual.at += formal.length + 1;
    actual.column += formal.length + 1;
    actual.length -= formal.length + 1;
    return (binding){formal, actual};
}

static void bind_pin(reader *r, instance inner, blif_word word) {
    binding both = split_binding(r, word);
    blif_word formal = both.formal, actual = both.actual;
    place where = blif_place(&r->lines, word);
    blif_port direction = blif_port_of(r->library, inner.model, formal.at, formal.length);
    if (!direction)
        fail_at(r->pool, where, "the model '%s' has no port '%s'", names_text(r->library->names, inner.model),
                blif_string(&r->lines, formal));
    if (!actual.length) return;
    net_id outside = net_named(r, actual);
    text_truncate(&r->name, r->prefix_length);
    text_put(&r->name, names_text(r->builder->netlist->names, inner.path) + r->prefix_length);
    text_char(&r->name, '.');
    text_bytes(&r->name, formal.at, formal.length);
    net_id inside = builder_net(r->builder, r->name.at, r->name.count);
    if (direction == INPUT_PORT)
        builder_gate(r->builder, inside, GATE_BUF, &outside, 1);
    else
        builder_gate(r->builder, outside, GATE_BUF, &inside, 1);
}

static void read_parameters(const reader *r, cell_instance *cell) {
    blif_lines ahead = blif_lines_at(r->pool, r->lines.file, r->lines.next);
    while (blif_next_line(&ahead)) {
        const blif_word *words = ahead.words.at;
        if (blif_word_is(words[0], ".attr") || blif_word_is(words[0], ".cname")) continue;
        if (!blif_word_is(words[0], ".param")) break;
        if (ahead.words.count < 3) fail_at(r->pool, blif_place(&ahead, words[0]), "expected .param NAME VALUE");
        blif_word value = words[2], last = vec_last(&ahead.words);
        bool is_text = value.at[0] == '"' && last.at + last.length > value.at + 1;
        if (is_text)
            value = (blif_word){.at = value.at + 1, .length = (uint32_t)(last.at - value.at) + last.length - 2};
        vec_push(r->pool, &cell->parameters,
                 (cell_parameter){blif_string(&ahead, words[1]), blif_string(&ahead, value), is_text});
    }
    pool_release(ahead.words.at);
}

/* An instance for which the file has no model. */
static void read_cell(reader *r, instance inner) {
    cell_instance cell = {.type = names_text(r->library->names, inner.model),
                          .name = names_text(r->builder->netlist->names, inner.path),
                          .where = place_of(r, 1),
                          .block = r->builder->block,
                          .start = START_UNKNOWN};
    for (size_t i = 2; i < r->lines.words.count; i++) {
        binding both = split_binding(r, r->lines.words.at[i]);
        name_id pin = names_intern(r->library->port_names, both.formal.at, both.formal.length);
        if (both.actual.length)
            vec_push(r->pool, &cell.pins,
                     (cell_pin){names_text(r->library->port_names, pin), PIN_BY_NAME, net_named(r, both.actual)});
    }
    read_parameters(r, &cell);
    cell_place(r->placer, &cell);
    pool_release(cell.pins.at);
}

static void read_instance(reader *r) {
    if (r->lines.words.count < 2) fail_at(r->pool, place_of(r, 0), "expected the name of a model");
    if (!r->library) {
        r->library = blif_index(r->pool, r->lines.file);
        blif_require_flattenable(r->pool, r->lines.file, r->library, r->library->first);
    }
    instance inner = {.model = names_find(r->library->names, r->lines.words.at[1].at, r->lines.words.at[1].length)};
    inner.path = instance_path(r, inner.model);
    if (!r->library->models.at[inner.model].defined) {
        read_cell(r, inner);
        return;
    }
    for (size_t i = 2; i < r->lines.words.count; i++) bind_pin(r, inner, r->lines.words.at[i]);
    vec_push(r->pool, &r->instances, inner);
}

static void read_command(reader *r) {
    blif_word word = r->lines.words.at[0];
    if (blif_word_is(word, ".latch")) {
        read_latch(r);
    } else if (blif_word_is(word, ".inputs")) {
        read_ports(r, INPUT_PORT);
    } else if (blif_word_is(word, ".outputs")) {
        read_ports(r, OUTPUT_PORT);
    } else if (blif_word_is(word, ".clock")) {
        read_ports(r, NO_PORT);
    } else if (blif_word_is(word, ".subckt") || blif_word_is(word, ".gate")) {
        read_instance(r);
    } else if (blif_word_is(word, ".conn") || blif_word_is(word, ".barbuf") || blif_word_is(word, ".short")) {
        read_connection(r);
    } else {
        for (size_t i = 0; i < COUNT_OF(ignored); i++)
            if (blif_word_is(word, ignored[i])) return;
        fail_at(r->pool, place_of(r, 0),
                word.at[0] == '.' ? "'%s' is not supported; write the circuit with .names, .latch and .subckt"
                                  : "expected a command such as .names, not '%s'",
                blif_string(&r->lines, word));
    }
}

static void read_model(reader *r, blif_position start, name_id path) {
    netlist *n = r->builder->netlist;
    r->builder->block = path;
    r->name.count = 0;
    if (path) text_printf(&r->name, "%s.", names_text(n->names, path));
    r->prefix_length = r->name.count;
    map_clear(&r->numbers);
    r->lines.next = start;
    if (!blif_next_line(&r->lines)) fail_at(r->pool, (place){r->lines.file->name, 1, 1}, "the file holds no circuit");
    if (blif_word_is(r->lines.words.at[0], ".model")) {
        if (!path && r->lines.words.count > 1)
            n->name =
                names_text(n->names, names_intern(n->names, r->lines.words.at[1].at, r->lines.words.at[1].length));
        blif_next_line(&r->lines);
    }
    while (r->lines.words.count) {
        blif_word word = r->lines.words.at[0];
        if (blif_word_is(word, ".names")) {
            read_table(r);
            continue;
        }
        if (blif_word_is(word, ".end") || blif_word_is(word, ".exdc") || blif_word_is(word, ".model")) return;
        read_command(r);
        blif_next_line(&r->lines);
    }
    if (!path) warn_at(r->pool, (place){.file = r->lines.file->name}, "there is no .end; the file may be cut short");
}

static blif_position top_model(reader *r, const circuit_file *file) {
    const char *top = file->options->top;
    if (!top || file->options->top_use == TOP_IF_IN_DOUBT) return r->lines.next;
    r->library = blif_index(r->pool, file);
    name_id model = names_find(r->library->names, top, strlen(top));
    size_t defined = 0;
    vec_each (other, &r->library->models) defined += other->lines > 0;
    if (!model && defined > 1 && file->options->top_use == TOP_REQUIRED)
        fail_at(r->pool, (place){.file = file->name}, "there is no model '%s'", top);
    if (!model) model = r->library->first; /* --top is then meant for another of the command's files */
    blif_require_flattenable(r->pool, file, r->library, model);
    return r->library->models.at[model].start;
}

netlist *blif_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    reader r = {
        .pool = scratch, .paths.pool = scratch, .numbers.pool = scratch, .name.pool = scratch, .rows.pool = scratch};
    r.builder = builder_new(p, file->name, circuit_name_of_path(p, file->name));
    r.placer = cell_placer_new(scratch, r.builder, file->options);
    r.lines = blif_lines_at(scratch, file, (blif_position){file->bytes, 1});
    read_model(&r, top_model(&r, file), NO_NAME);
    for (size_t i = 0; i < r.instances.count; i++) {
        pool_poll(p);
        read_model(&r, r.library->models.at[r.instances.at[i].model].start, r.instances.at[i].path);
    }
    if (r.library) cell_placer_declare(r.placer, blif_stubs(scratch, file, r.library));
    cell_placer_finish(r.placer);
    pool_free(scratch);
    return builder_finish(r.builder, file->notes);
}

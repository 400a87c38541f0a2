/* Indexes the models of a BLIF file and their ports, and measures the hierarchy before it is flattened. */
#include "formats/blif_lines.h"

/* Every level lengthens the names below it, so this is far lower than the limit for terms. */
enum { DEEPEST_HIERARCHY = 1000 };

static name_id model_named(pool *p, blif_library *library, blif_word word) {
    name_id name = names_intern(library->names, word.at, word.length);
    if (name == library->models.count) vec_push(p, &library->models, (blif_model){.first_use = word});
    return name;
}

static uint64_t port_key(name_id model, name_id name) { return (uint64_t)model << 32 | name; }

static void note_ports(blif_library *library, name_id model, const blif_lines *lines, blif_port direction) {
    for (size_t i = 1; i < lines->words.count; i++) {
        name_id name = names_intern(library->port_names, lines->words.at[i].at, lines->words.at[i].length);
        uint32_t *known = map_at(&library->ports, port_key(model, name), direction);
        if (direction == INPUT_PORT) *known = direction;
    }
}

blif_library *blif_index(pool *p, const circuit_file *file) {
    blif_library *library = NEW(p, blif_library);
    *library = (blif_library){.names = names_new(p), .port_names = names_new(p), .ports.pool = p};
    blif_lines lines = blif_lines_at(p, file, (blif_position){file->bytes, 1});
    vec_push(p, &library->models, (blif_model){.start = lines.next, .defined = true});
    name_id current = NO_NAME;
    bool at_start = true, inside = true;
    for (blif_position before = lines.next; blif_next_line(&lines); before = lines.next, at_start = false) {
        const blif_word *words = lines.words.at;
        if (words[0].at[0] != '.') {
            library->models.at[current].lines++;
        } else if (blif_word_is(words[0], ".model")) {
            inside = true;
            current = lines.words.count > 1 ? model_named(p, library, words[1]) : NO_NAME;
            if (at_start) library->first = current;
            if (!at_start && library->models.at[current].start.at)
                fail_at(p, blif_place(&lines, words[0]), "the model '%s' is defined twice",
                        names_text(library->names, current));
            library->models.at[current].start = before;
            library->models.at[current].defined = true;
            vec_each (glob, &file->options->black_boxes)
                if (glob_matches(glob->name, names_text(library->names, current)))
                    library->models.at[current].defined = at_start;
        } else if (blif_word_is(words[0], ".end") || blif_word_is(words[0], ".exdc")) {
            inside = false;
        } else if (inside) {
            library->models.at[current].lines += lines.words.count / 4 + 1;
            if (blif_word_is(words[0], ".inputs") || blif_word_is(words[0], ".clock"))
                note_ports(library, current, &lines, INPUT_PORT);
            if (blif_word_is(words[0], ".outputs")) note_ports(library, current, &lines, OUTPUT_PORT);
            if (blif_word_is(words[0], ".blackbox")) library->models.at[current].defined = false;
            if ((blif_word_is(words[0], ".subckt") || blif_word_is(words[0], ".gate")) && lines.words.count > 1) {
                name_id child = model_named(p, library, words[1]);
                vec_push(p, &library->models.at[current].children, child);
            }
        }
    }
    return library;
}

blif_port blif_port_of(const blif_library *library, name_id model, const char *name, size_t length) {
    const uint32_t *direction =
        map_find(&library->ports, port_key(model, names_find(library->port_names, name, length)));
    return direction ? *direction : NO_PORT;
}

typedef struct {
    size_t lines, depth;
    bool open;
} extent;

typedef struct {
    pool *pool;
    const circuit_file *file;
    const blif_library *library;
    extent *extents;
} hierarchy_walk;

static extent measure(const hierarchy_walk *s, name_id name, size_t level) {
    const blif_model *model = &s->library->models.at[name];
    const char *title = names_text(s->library->names, name);
    place where = {s->file->name, model->first_use.line, model->first_use.column};
    extent *own = &s->extents[name];
    if (!model->defined) return (extent){.lines = 1};
    if (own->open) fail_at(s->pool, where, "the model '%s' contains itself", title);
    if (level + own->depth > DEEPEST_HIERARCHY)
        fail_at(s->pool, where, "models are nested more than %d deep", DEEPEST_HIERARCHY);
    if (own->depth) return *own;
    *own = (extent){.lines = model->lines + 1, .depth = 1, .open = true};
    vec_each (child, &model->children) {
        extent inner = measure(s, *child, level + 1);
        own->lines += inner.lines;
        if (inner.depth >= own->depth) own->depth = inner.depth + 1;
        if (own->lines > MOST_NODES)
            fail_at(s->pool, where, "the model '%s' is too large once it is flat: the limit is %d gates", title,
                    MOST_GATES);
    }
    own->open = false;
    return *own;
}

void blif_require_flattenable(pool *p, const circuit_file *file, const blif_library *library, name_id top) {
    measure(&(hierarchy_walk){p, file, library, NEW_ARRAY(p, extent, library->models.count)}, top, 0);
}

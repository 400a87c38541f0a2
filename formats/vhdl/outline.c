/* Finds the design units of VHDL files, their generics and ports, and the entities and libraries that they name. */
#include <string.h>
#include <strings.h>

#include "formats/vhdl/sources.h"

vhdl_design *vhdl_design_new(pool *p) {
    vhdl_design *d = NEW(p, vhdl_design);
    *d = (vhdl_design){.pool = p, .words = names_new(p), .instantiated = names_new(p), .libraries = names_new(p)};
    return d;
}

/* `open` begins "(a, b : in t; signal c : out u)". Gives the token after it. */
static const vhdl_token *read_interface_list(vhdl_design *d, vhdl_unit *unit, const vhdl_token *open, bool is_generic) {
    const vhdl_token *end = vhdl_after_parentheses(open);
    size_t first = unit->interface.count;
    bool in_names = true;
    for (const vhdl_token *t = open + 1; t < end; t = vhdl_is(t, "(") ? vhdl_after_parentheses(t) : t + 1) {
        if (in_names && t->is_name && vhdl_is_among(t + 1, " , : "))
            vec_push(d->pool, &unit->interface, (vhdl_interface){t, is_generic, false});
        for (; vhdl_is(t, ":") && first < unit->interface.count; first++)
            unit->interface.at[first].is_inout = vhdl_is(t + 1, "inout");
        if (vhdl_is_among(t, " : ; ")) in_names = vhdl_is(t, ";");
    }
    return end;
}

static void read_header(vhdl_design *d, vhdl_unit *unit) {
    const vhdl_token *t = unit->name + 1 + vhdl_is(unit->name + 1, "is");
    while (vhdl_is_among(t, " generic port ") && vhdl_is(t + 1, "(")) {
        t = read_interface_list(d, unit, t + 1, vhdl_is(t, "generic"));
        t += vhdl_is(t, ";");
    }
}

/* Its name is NULL unless a unit begins here. */
static vhdl_unit unit_at(const vhdl_token *t) {
    if (!t[1].is_name || vhdl_is_among(t - 1, " end : use ")) return (vhdl_unit){0};
    if (vhdl_is(t, "entity") && vhdl_is(t + 2, "is")) return (vhdl_unit){.kind = UNIT_ENTITY, .name = t + 1};
    if (vhdl_is(t, "component")) return (vhdl_unit){.kind = UNIT_COMPONENT, .name = t + 1};
    if (vhdl_is(t, "package") && vhdl_is(t + 2, "is")) return (vhdl_unit){.kind = UNIT_PACKAGE, .name = t + 1};
    if (vhdl_is(t, "package") && t[2].is_name) return (vhdl_unit){.kind = UNIT_OTHER, .name = t + 2};
    if (vhdl_is(t, "architecture") && vhdl_is(t + 2, "of") && t[3].is_name)
        return (vhdl_unit){.kind = UNIT_ARCHITECTURE, .name = t + 3};
    if (vhdl_is_among(t, " configuration context ") && vhdl_is_among(t + 2, " of is "))
        return (vhdl_unit){.kind = UNIT_OTHER, .name = t + 1};
    return (vhdl_unit){0};
}

/* "label : [entity | component] [library.]name [(architecture)] port map", and "use entity library.name". */
static void note_instance(vhdl_design *d, const vhdl_token *t, const char *user) {
    const vhdl_token *name = t + 1 + vhdl_is_among(t + 1, " entity component ");
    while (name->is_name && vhdl_is(name + 1, ".")) name += 2;
    bool is_instance =
        vhdl_is(t + 1, "entity") || (vhdl_is_among(name + 1, " generic port ") && vhdl_is(name + 2, "map"));
    if (is_instance && name->is_name && !vhdl_is(name, user)) names_add(d->instantiated, name->word);
}

/* The first of the library, use and context clauses before a unit's keyword. */
static const vhdl_token *context_before(const vhdl_token *keyword) {
    for (;;) {
        const vhdl_token *clause = keyword - 1;
        if (!vhdl_is(clause, ";")) return keyword;
        while (*clause[-1].word && !vhdl_is(clause - 1, ";")) clause--;
        if (!vhdl_is_among(clause, " library use context ") || vhdl_is(clause + 2, "is")) return keyword;
        keyword = clause;
    }
}

void vhdl_add_source(vhdl_design *d, const char *path, const char *library, const char *bytes, size_t size) {
    vec_push(d->pool, &d->sources, vhdl_tokenise(d->pool, d->words, path, bytes, size));
    vec_last(&d->sources).library = library;
    const vhdl_token *t = vec_last(&d->sources).tokens;
    size_t open = 0; /* from 1 */
    for (; *t->word; t++) {
        if (vhdl_is_among(t, " : use ")) note_instance(d, t, open ? d->units.at[open - 1].name->word : "");
        for (const vhdl_token *name = t + 1; vhdl_is(t, "library") && name->is_name; name += 2) {
            names_add(d->libraries, name->word);
            if (!vhdl_is(name + 1, ",")) break;
        }
        vhdl_unit unit = unit_at(t);
        if (!unit.name) continue;
        unit.source = d->sources.count - 1;
        if (unit.kind == UNIT_ENTITY || unit.kind == UNIT_COMPONENT) read_header(d, &unit);
        unit.first = context_before(t);
        vec_push(d->pool, &d->units, unit);
        if (unit.kind == UNIT_COMPONENT) continue;
        if (open) d->units.at[open - 1].end = unit.first;
        open = d->units.count;
    }
    if (open) d->units.at[open - 1].end = t;
}

const vhdl_unit *vhdl_find_unit(const vhdl_design *d, vhdl_unit_kind kind, const char *name) {
    for (size_t i = d->units.count; i--;)
        if (d->units.at[i].kind == kind && strcasecmp(d->units.at[i].name->word, name) == 0) return &d->units.at[i];
    return NULL;
}

const vhdl_interface *vhdl_find_interface(const vhdl_unit *unit, const char *name) {
    vec_each (own, &unit->interface)
        if (strcasecmp(own->name->word, name) == 0) return own;
    return NULL;
}

static bool is_known_library(const vhdl_design *d, const vhdl_token *name) {
    vec_each (source, &d->sources)
        if (source->library && strcasecmp(source->library, name->word) == 0) return true;
    return vhdl_is_among(name, " work std ieee ");
}

static bool is_without_library(const vhdl_design *d, const char *name) {
    vec_each (unit, &d->units)
        if (unit->kind != UNIT_COMPONENT && vhdl_is(unit->name, name) && !d->sources.at[unit->source].library)
            return true;
    return false;
}

void vhdl_choose_libraries(vhdl_design *d) {
    const char *expected = NULL;
    vec_each (source, &d->sources)
        for (const vhdl_token *t = source->tokens; *t->word; t++) {
            if (!vhdl_is(t + 1, ".") || !vhdl_is_among(t - 1, " use entity context ")) continue;
            if (!names_find(d->libraries, t->word, strlen(t->word)) || is_known_library(d, t)) continue;
            if (!is_without_library(d, t[2].word)) continue;
            if (expected && !vhdl_is(t, expected))
                fail_at(d->pool, vhdl_place(source, t),
                        "the design has the libraries '%s' and '%s'; put --work NAME before the files of each",
                        expected, t->word);
            expected = t->word;
        }
    vec_each (source, &d->sources)
        if (!source->library) source->library = expected ? expected : "work";
}

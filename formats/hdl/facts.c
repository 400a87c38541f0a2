/* What the steps of this folder tell each other. */
#include "formats/hdl/facts.h"

#include <string.h>

hdl_facts *hdl_facts_new(pool *p) {
    hdl_facts *facts = NEW(p, hdl_facts);
    *facts = (hdl_facts){.pool = p,
                         .names = names_new(p),
                         .arrays.pool = p,
                         .dotted = names_new(p),
                         .members = names_new(p),
                         .implicit = names_new(p),
                         .floating = names_new(p),
                         .inexact = names_new(p),
                         .gates = names_new(p),
                         .gate_modules.pool = p};
    return facts;
}

static const char *kept(hdl_facts *facts, const char *string) {
    return string ? names_text(facts->names, names_add(facts->names, string)) : NULL;
}

void hdl_doubt(hdl_facts *facts, const char *module, place where, const char *phrase) {
    where.file = kept(facts, where.file);
    vec_push(facts->pool, &facts->doubts, (doubt){kept(facts, module), where, kept(facts, phrase)});
}

static uint64_t array_key(name_id module, name_id name) { return (uint64_t)module << 32 | name; }

/* Two scopes of a module may each have an array of that name. */
void hdl_add_array(hdl_facts *facts, const char *module, const char *name, array_shape shape) {
    uint64_t key = array_key(names_add(facts->names, module), names_add(facts->names, name));
    uint32_t position = *map_at(&facts->arrays, key, (uint32_t)facts->shapes.count);
    if (position == facts->shapes.count) vec_push(facts->pool, &facts->shapes, shape);
    array_shape *known = &facts->shapes.at[position];
    known->is_plain &= shape.is_plain;
    known->from_zero &= shape.from_zero;
    if (shape.dimensions < known->dimensions) known->dimensions = shape.dimensions;
}

const array_shape *hdl_array(const hdl_facts *facts, const char *module, const char *name, size_t length) {
    uint64_t key = array_key(names_find(facts->names, module, strlen(module)), names_find(facts->names, name, length));
    const uint32_t *position = map_find(&facts->arrays, key);
    return position ? &facts->shapes.at[*position] : NULL;
}

bool hdl_is_foreign(const hdl_facts *facts, const char *name) {
    if (!names_find(facts->implicit, name, strlen(name)) || names_find(facts->dotted, name, strlen(name))) return false;
    /* Some versions of Yosys put the name of a generate block before an implicit net in it. */
    const char *last = strrchr(name, '.') + 1;
    if (facts->marks_arrays && !names_find(facts->members, last, strcspn(last, "["))) return false;
    for (const char *part = name, *dot; (dot = strchr(part, '.')); part = dot + 1)
        if (names_find(facts->dotted, part, strcspn(part, ".["))) return false;
    return true;
}

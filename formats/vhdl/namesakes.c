/* GHDL names a module after its entity, so two architectures of one entity have one name. The simulator tells which
 * architecture an instance has, and the lines of a module's gates tell which it was made of. */
#include <string.h>
#include <strings.h>

#include "formats/vhdl/translator.h"

static bool holds(const vhdl_design *d, const vhdl_unit *unit, const ghdl_gate *gate) {
    return gate->where.file == d->sources.at[unit->source].path && unit->name->line <= gate->where.line &&
           gate->where.line <= unit->end[-1].line;
}

/* NULL unless just one has these names. */
static const vhdl_unit *architecture_of(const vhdl_design *d, const declaration *bound) {
    const declaration *entity = declaration_of_kind(bound, "entity");
    const vhdl_unit *found = NULL;
    vec_each (unit, &d->units) {
        if (!entity || unit->kind != UNIT_ARCHITECTURE || strcasecmp(unit->name->word, entity->name) != 0) continue;
        if (strcasecmp(vhdl_architecture_name(unit)->word, bound->name) != 0) continue;
        if (found) return NULL;
        found = unit;
    }
    return found;
}

typedef enum { OF_ANOTHER, OF_ANY, OF_THIS } origin;

/* A module of wires alone has no lines to tell by. */
static origin origin_of(const vhdl_design *d, const ghdl_module *m, const vhdl_unit *architecture) {
    origin found = OF_ANY;
    vec_each (unit, &d->units)
        for (size_t i = 1; unit->kind == UNIT_ARCHITECTURE && i < m->gates.count; i++) {
            if (!holds(d, unit, &m->gates.at[i])) continue;
            if (unit != architecture) return OF_ANOTHER;
            found = OF_THIS;
        }
    return found;
}

const ghdl_module *namesake_for(const translator *t, const ghdl_module *named, const declaration *instance) {
    const vhdl_unit *architecture = architecture_of(t->design, declaration_bound(instance));
    const ghdl_module *found[OF_THIS + 1] = {0};
    size_t count[OF_THIS + 1] = {0}, bodies = 0;
    vec_each (m, &t->netlist->modules) {
        if (m->name != named->name) continue;
        origin own = architecture && m->gates.count ? origin_of(t->design, m, architecture) : OF_ANOTHER;
        bodies += m->gates.count > 0;
        found[own] = m;
        count[own]++;
    }
    origin best = count[OF_THIS] ? OF_THIS : OF_ANY;
    if (bodies && count[best] != 1)
        fail_at(t->pool, t->here,
                "GHDL does not tell apart the two entities or architectures named '%s'; give one another name",
                named->name + 1);
    return bodies ? found[best] : named;
}

/* Where the text names no architecture of an entity, the standard takes the last one. GHDL takes whichever it happens
 * to have analysed, and so must be left no choice: an architecture that nothing names is hidden from it, and otherwise
 * the last one's name is added. */
#include <string.h>
#include <strings.h>

#include "formats/vhdl/sources.h"

const vhdl_token *vhdl_architecture_name(const vhdl_unit *architecture) { return architecture->name - 2; }

const vhdl_unit *vhdl_last_architecture(const vhdl_design *d, const vhdl_unit *of) {
    const vhdl_unit *last = NULL;
    vec_each (unit, &d->units)
        if (unit->kind == UNIT_ARCHITECTURE && vhdl_is(unit->name, of->name->word) &&
            strcasecmp(d->sources.at[unit->source].library, d->sources.at[of->source].library) == 0)
            last = unit;
    return last;
}

/* As "entity lib.e(a)", or "configuration c of e is ... for a". */
static bool is_named(const vhdl_design *d, const vhdl_unit *architecture) {
    const char *entity = architecture->name->word, *name = vhdl_architecture_name(architecture)->word;
    vec_each (source, &d->sources)
        for (const vhdl_token *t = source->tokens; *t->word; t++)
            if (vhdl_is(t, name) && (vhdl_is(t - 1, "for") || (vhdl_is(t - 1, "(") && vhdl_is(t - 2, entity))))
                return true;
    return false;
}

static void hide(vhdl_design *d, const vhdl_unit *unit) {
    vhdl_source *source = &d->sources.at[unit->source];
    char *end = source->synthesised.at + (unit->end[-1].at - source->bytes) + strlen(unit->end[-1].word);
    for (char *c = source->synthesised.at + (unit->first->at - source->bytes); c < end; c++)
        if (*c != '\n') *c = ' ';
}

/* Whether the unit has "for LABEL : COMPONENT use", or the same for all or others. */
static bool is_configured(const vhdl_unit *user, const vhdl_token *label, const char *component) {
    for (const vhdl_token *t = user->name; t < user->end; t++) {
        if (!vhdl_is(t, ":") || !vhdl_is(t + 1, component) || !vhdl_is(t + 2, "use")) continue;
        for (const vhdl_token *own = t - 1; own->is_name; own -= 2) {
            if (vhdl_is(own, label->word) || vhdl_is_among(own, " all others ")) return true;
            if (!vhdl_is(own - 1, ",")) break;
        }
    }
    return false;
}

static void name_in(vhdl_design *d, const vhdl_unit *user, const vhdl_unit *last) {
    vhdl_source *source = &d->sources.at[user->source];
    const char *entity = last->name->word;
    for (const vhdl_token *t = user->name + 1; t < user->end; t++) {
        if (!vhdl_is(t, entity)) continue;
        const vhdl_token *before = t - 1;
        while (vhdl_is(before, ".")) before -= 2;
        const vhdl_token *colon = before - vhdl_is(before, "component");
        if (vhdl_is(before, "entity") && !vhdl_is(t + 1, "("))
            vec_push(d->pool, &source->insertions,
                     (vhdl_insertion){t + 1, pool_printf(d->pool, "(%s)", vhdl_architecture_name(last)->word)});
        if (user->kind == UNIT_ARCHITECTURE && vhdl_is(colon, ":") && vhdl_is_among(t + 1, " generic port ") &&
            !is_configured(user, colon - 1, entity))
            fail_at(d->pool, vhdl_place(source, t),
                    "'%s' has several architectures in use, and GHDL may not take the last one here; name it, as in "
                    "'for %s : %s use entity work.%s(%s);'",
                    entity, colon[-1].word, entity, entity, vhdl_architecture_name(last)->word);
    }
}

static void doubt_configurations(vhdl_design *d, const vhdl_unit *top, vhdl_doubts *doubts) {
    vec_each (unit, &d->units)
        if (vhdl_is(unit->name - 1, "configuration") && vhdl_is(unit->name + 2, top->name->word))
            vec_push(d->pool, doubts,
                     (vhdl_doubt){vhdl_place(&d->sources.at[unit->source], unit->name),
                                  "the top is built without its configuration", true});
}

vhdl_doubts vhdl_bind_architectures(vhdl_design *d, const vhdl_unit *top) {
    vhdl_doubts doubts = {0};
    name_table *in_use = names_new(d->pool);
    bool has_choice = false;
    vec_each (unit, &d->units) {
        const vhdl_unit *last = unit->kind == UNIT_ARCHITECTURE ? vhdl_last_architecture(d, unit) : NULL;
        if (!last || vhdl_is(vhdl_architecture_name(unit), vhdl_architecture_name(last)->word)) continue;
        has_choice = true;
        if (!is_named(d, unit)) {
            hide(d, unit);
            unit->kind = UNIT_OTHER;
            unit->end = unit->name;
        } else {
            names_add(in_use, unit->name->word);
        }
    }
    for (name_id id = 1; id < names_count(in_use); id++)
        vec_each (user, &d->units)
            if (user->kind == UNIT_ARCHITECTURE || user->kind == UNIT_OTHER)
                name_in(d, user, vhdl_find_unit(d, UNIT_ARCHITECTURE, names_text(in_use, id)));
    if (has_choice) doubt_configurations(d, top, &doubts);
    return doubts;
}

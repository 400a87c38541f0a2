/* The signals of a timed design, and shorthands that its compilers share. */
#include "timed/design/design.h"

#include <inttypes.h>
#include <string.h>

timed_design *design_new(timed_model *m) {
    timed_design *d = NEW(m->pool, timed_design);
    *d = (timed_design){.model = m, .names = names_new(m->pool), .valued = TIMED_TRUE, .observed = TIMED_TRUE};
    vec_each (s, &m->signals)
        design_add_signal(d, NOWHERE,
                          (design_signal){.name = s->name,
                                          .value = s->value,
                                          .value_names = s->value_names,
                                          .type = s->width ? (value_type){s->width, s->is_signed} : INTEGER_TYPE});
    return d;
}

uint32_t design_add_signal(timed_design *d, place where, design_signal signal) {
    pool *p = d->model->pool;
    if (names_add(d->names, signal.name) != d->signals.count + 1)
        fail_at(p, where, "'%s' is declared twice", signal.name);
    if (!signal.left && !signal.right) signal.left = (int64_t)signal.type.width - 1;
    vec_push(p, &d->signals, signal);
    return (uint32_t)d->signals.count - 1;
}

design_signal *design_find_signal(const timed_design *d, const char *name) {
    name_id found = names_find(d->names, name, strlen(name));
    return found ? &d->signals.at[found - 1] : NULL;
}

void design_hide_start(timed_design *d) {
    timed_model *m = d->model;
    timed_variable_id stepped = design_transient(m, "$stepped", 1);
    m->step = timed_then(m, design_set(m, stepped, 1), m->step);
    d->observed = timed_read(m, stepped);
}

const char *signal_value_text(pool *p, const design_signal *s, int64_t value) {
    return (uint64_t)value < s->value_names.count ? s->value_names.at[value] : pool_printf(p, "%" PRId64, value);
}

timed_variable_id design_kept(timed_model *m, const char *name, int64_t high) {
    return timed_add_variable(m, (timed_variable){.name = name, .high = high});
}

timed_variable_id design_transient(timed_model *m, const char *name, int64_t high) {
    return timed_add_variable(m, (timed_variable){.name = name, .high = high, .transient = true});
}

timed_statement design_set(timed_model *m, timed_variable_id variable, int64_t value) {
    return timed_assign(m, variable, timed_number(m, value));
}

timed_expr design_any(timed_model *m, const timed_expr *conditions, size_t count) {
    if (count < 2) return count ? timed_or(m, TIMED_FALSE, conditions[0]) : TIMED_FALSE;
    timed_expr first = design_any(m, conditions, count / 2);
    return timed_or(m, first, design_any(m, conditions + count / 2, count - count / 2));
}

/* Reads and writes hints. A hint names transitions, `(automaton: from, to)` with `*` for any and with no `to` for an
 * invariant, and may state a constraint that they have. It is false unless they have it or a tighter one. */
#include "timed/refine/hints.h"

#include <ctype.h>

#include "base/names.h"
#include "base/scanner.h"

typedef struct {
    pool *pool;
    const timed_model *model;
    scanner in;
} reader;

static void skip_spaces(scanner *s) {
    while (scan_takes(s, " ") || scan_takes(s, "\t") || scan_takes(s, NO_BREAK_SPACE)) continue;
}

static bool takes(reader *r, const char *string) {
    skip_spaces(&r->in);
    return scan_takes(&r->in, string);
}

static bool at_hint_end(reader *r) {
    skip_spaces(&r->in);
    return scan_at_line_end(&r->in) || scan_sees(&r->in, "#");
}

static bool is_name_byte(char c) { return isalnum((unsigned char)c) || c < 0 || (c && strchr("_.$[]/", c)); }

/* Bare, or in double quotes with a backslash before `"` and `\`. */
static const char *take_name(reader *r, const char *what) {
    text name = {.pool = r->pool};
    if (takes(r, "\"")) {
        while (!scan_takes(&r->in, "\"")) {
            scan_takes(&r->in, "\\");
            if (scan_at_line_end(&r->in)) fail_at(r->pool, scan_place(&r->in), "the closing '\"' is missing");
            text_char(&name, scan_byte(&r->in));
        }
        return text_string(&name);
    }
    while (!scan_ended(&r->in) && is_name_byte(*r->in.at) && !scan_sees(&r->in, NO_BREAK_SPACE))
        text_char(&name, scan_byte(&r->in));
    if (!name.count)
        fail_at(r->pool, scan_place(&r->in), "expected %s; a hint is like '(train: APP, IN) x >= 2'", what);
    return name.at;
}

static void expect(reader *r, const char *mark) {
    if (!takes(r, mark))
        fail_at(r->pool, scan_place(&r->in), "expected '%s'; a hint is like '(train: APP, IN) x >= 2'", mark);
}

static const char any[] = "*";

static timed_origin take_origin(reader *r) {
    skip_spaces(&r->in);
    timed_origin origin = {.where = scan_place(&r->in)};
    expect(r, "(");
    origin.automaton = takes(r, any) ? any : take_name(r, "an automaton");
    expect(r, ":");
    origin.from = takes(r, any) ? any : take_name(r, "a state");
    if (takes(r, ",")) origin.to = takes(r, any) ? any : take_name(r, "a state");
    expect(r, ")");
    return origin;
}

static timed_relation take_relation(reader *r) {
    static const struct {
        const char *mark;
        timed_relation relation;
    } relations[] = {{"<=", TIMED_LE}, {">=", TIMED_GE}, {"==", TIMED_EQ}, {"<", TIMED_LT}, {">", TIMED_GT}};
    for (size_t i = 0; i < COUNT_OF(relations); i++)
        if (takes(r, relations[i].mark)) return relations[i].relation;
    fail_at(r->pool, scan_place(&r->in), "expected '<', '<=', '==', '>=' or '>'");
}

static rational take_number(reader *r) {
    bool negative = takes(r, "-");
    place where = scan_place(&r->in);
    const char *word = take_name(r, "a number");
    rational number;
    if (!rational_parse(r->pool, word, &number)) fail_at(r->pool, where, "'%s' is no number", word);
    return negative ? rational_negated(number) : number;
}

static const char *or_empty(const char *name) { return name ? name : ""; }

static bool names(const char *pattern, const char *name) {
    return pattern == any || strcasecmp(or_empty(pattern), or_empty(name)) == 0;
}

static bool is_named(timed_origin pattern, timed_origin origin) {
    if (!origin.automaton || !names(pattern.automaton, origin.automaton)) return false;
    return names(pattern.from, origin.from) && names(pattern.to, origin.to);
}

static bool has_local_name(const char *whole, const char *name) {
    const char *dot = strrchr(whole, '.');
    return dot && !strcmp(dot + 1, name);
}

/* By its whole name; or else, if the transitions test it, by its name inside its instance. 0 if there is none. */
static timed_clock find_timer(const timed_model *m, timed_origin origin, const char *name) {
    for (timed_clock clock = 1; clock < m->clocks.count; clock++)
        if (!strcmp(m->clocks.at[clock], name)) return clock;
    vec_each (c, &m->constraints) {
        if (!is_named(origin, c->origin)) continue;
        for (uint32_t i = 0; i < c->count; i++)
            if (has_local_name(m->clocks.at[c->terms[i].clock], name)) return c->terms[i].clock;
    }
    return 0;
}

/* Sets *unknown to a name that is no clock's. */
static timed_comparison take_comparison(reader *r, timed_origin origin, const char **unknown) {
    VEC(timed_summand) sum = {0};
    for (bool negative = takes(r, "-");;) {
        timed_summand term = {.coefficient = rational_whole(1)};
        const char *name = take_name(r, "a timer");
        if (rational_parse(r->pool, name, &term.coefficient)) {
            expect(r, "*");
            name = take_name(r, "a timer");
        }
        term.clock = find_timer(r->model, origin, name);
        if (!term.clock) *unknown = name;
        if (negative) term.coefficient = rational_negated(term.coefficient);
        vec_push(r->pool, &sum, term);
        negative = takes(r, "-");
        if (!negative && !takes(r, "+")) break;
    }
    timed_comparison comparison = {.sum = sum.at, .count = sum.count, .relation = take_relation(r)};
    comparison.bound = take_number(r);
    return comparison;
}

static bool implies(const timed_constraint *had, const timed_constraint *stated) {
    if (had->count != stated->count) return false;
    for (uint32_t i = 0; i < had->count; i++)
        if (had->terms[i].clock != stated->terms[i].clock || had->terms[i].coefficient != stated->terms[i].coefficient)
            return false;
    return rational_compare(had->bound, stated->bound) < (had->strict || !stated->strict);
}

/* Adds the constraints of the transitions that imply `stated`, or all if that is NULL. False if there is none. */
static bool add_named(reader *r, timed_origin origin, const timed_constraint *stated, u32_vec *hinted) {
    size_t before = hinted->count;
    for (timed_constraint_id id = 0; id < r->model->constraints.count; id++) {
        const timed_constraint *c = &r->model->constraints.at[id];
        if (is_named(origin, c->origin) && (!stated || implies(c, stated))) vec_push(r->pool, hinted, id);
    }
    return hinted->count > before;
}

static void take_hint(reader *r, timed_model *stated, u32_vec *hinted) {
    timed_origin origin = take_origin(r);
    const char *unknown = NULL, *missing = NULL;
    size_t before = hinted->count;
    if (at_hint_end(r)) {
        if (!add_named(r, origin, NULL, hinted)) missing = "a timing constraint";
    } else {
        do {
            timed_constraint_id ids[2];
            size_t count = timed_add_constraints(stated, take_comparison(r, origin, &unknown), ids);
            for (size_t i = 0; i < count; i++)
                if (!add_named(r, origin, &stated->constraints.at[ids[i]], hinted))
                    missing = timed_constraint_text(r->pool, stated, &stated->constraints.at[ids[i]]);
        } while (takes(r, "&&"));
    }
    if (!at_hint_end(r)) fail_at(r->pool, scan_place(&r->in), "expected '&&' or the end of the line");
    if (unknown)
        warn_at(r->pool, origin.where, "this hint is false, and is ignored: there is no timer '%s'", unknown);
    else if (missing)
        warn_at(r->pool, origin.where, "this hint is false, and is ignored: no such transition has %s", missing);
    if (unknown || missing) hinted->count = before;
}

u32_vec timed_hints_parse(pool *p, const timed_model *m, const char *file, const char *bytes, size_t size) {
    reader r = {p, m, scan_start(file, bytes, size)};
    timed_model *stated = timed_model_copy(p, m);
    u32_vec hinted = {0};
    for (; !scan_ended(&r.in); scan_next_line(&r.in))
        if (!at_hint_end(&r)) take_hint(&r, stated, &hinted);
    return hinted;
}

static const char *written(pool *p, const char *name) {
    size_t bare = 0;
    while (is_name_byte(name[bare])) bare++;
    if (bare && !name[bare]) return name;
    text t = {.pool = p};
    text_char(&t, '"');
    for (; *name; name++) {
        if (*name == '"' || *name == '\\') text_char(&t, '\\');
        text_char(&t, *name);
    }
    text_char(&t, '"');
    return t.at;
}

string_vec timed_hints_lines(pool *p, const timed_model *m, u32_vec constraints) {
    timed_model *shown = timed_model_copy(p, m);
    vec_each (name, &shown->clocks) *name = written(p, *name);
    name_table *seen = names_new(p);
    string_vec lines = {0};
    vec_each (id, &constraints) {
        const timed_constraint *c = &m->constraints.at[*id];
        if (!c->origin.automaton || !c->count) continue;
        const char *line = pool_printf(
            p, "(%s: %s%s%s) %s", written(p, c->origin.automaton), written(p, or_empty(c->origin.from)),
            c->origin.to ? ", " : "", c->origin.to ? written(p, c->origin.to) : "", timed_constraint_text(p, shown, c));
        if (names_add(seen, line) > lines.count) vec_push(p, &lines, line);
    }
    return lines;
}

/* Finds the VHDL that a simulator and a synthesis tool may read differently, and of which GHDL says nothing:
 * sensitivity lists that lack a signal, code that a pragma hides, weak values and delays. It goes by words alone, and
 * errs towards listing too much. */
#include <string.h>

#include "formats/core/statements.h"
#include "formats/vhdl/sources.h"

typedef struct {
    pool *pool;
    const vhdl_source *source;
    vhdl_doubts *doubts;
    name_table *signals; /* with their aliases, and the subprograms that read one which is no parameter */
} examiner;

typedef struct {
    const vhdl_token *list, *list_end;
    name_table *settled; /* what the process declares, and what has been listed */
} process;

static void add_doubt(const examiner *e, const vhdl_token *t, const char *phrase) {
    vec_push(e->pool, e->doubts, (vhdl_doubt){.where = vhdl_place(e->source, t), .phrase = phrase});
}

static bool is_in(const name_table *names, const vhdl_token *t) {
    return t->is_name && names_find(names, t->word, strlen(t->word));
}

static const vhdl_token *statement_end(const vhdl_token *t) {
    while (*t->word && !vhdl_is(t, ";")) t++;
    return t;
}

/* The names of "a, b : t". */
static void add_declared(name_table *names, const vhdl_token *t) {
    for (; t->is_name; t += 2) {
        names_add(names, t->word);
        if (!vhdl_is(t + 1, ",")) return;
    }
}

static const vhdl_token *after_name(const vhdl_token *t) {
    for (t++; vhdl_is_among(t, " ( . ");) t = vhdl_is(t, "(") ? vhdl_after_parentheses(t) : t + 1 + t[1].is_name;
    return t;
}

static bool reads_signal(const examiner *e, const vhdl_token *t, size_t depth) {
    if (!is_in(e->signals, t) || vhdl_is_among(t - 1, " . ' end ") || vhdl_is_among(t + 1, " => : ")) return false;
    const vhdl_token *next = after_name(t);
    if (vhdl_is(next, "'") && vhdl_is_among(next + 1, " range reverse_range length left right high low subtype "))
        return false;
    bool begins_statement = !depth && vhdl_is_among(t - 1, " ; then else begin loop => : select ");
    return !(begins_statement && vhdl_is(next, "<="));
}

/* Whether the subprogram has a body that reads a signal other than through a parameter. */
static bool reads_around(const examiner *e, const vhdl_token *name) {
    const vhdl_token *t = name + 1, *body = vhdl_is(t, "(") ? vhdl_after_parentheses(t) : t;
    while (*body->word && !vhdl_is_among(body, " is ; ")) body++;
    if (!vhdl_is(body, "is")) return false;
    name_table *own = names_new(e->pool);
    for (; *t->word && (!vhdl_is(t, "end") || vhdl_is_among(t + 1, " if case loop record ")); t++) {
        if (t->is_name && (vhdl_is(t + 1, ":") || (t < body && vhdl_is(t + 1, ",")))) names_add(own, t->word);
        if (t > body && !is_in(own, t) && reads_signal(e, t, 0)) return true;
    }
    return false;
}

static void collect_signals(const examiner *e, const vhdl_unit *unit) {
    vec_each (own, &unit->interface)
        if (!own->is_generic) names_add(e->signals, own->name->word);
    for (const vhdl_token *t = unit->name; t < unit->end; t = vhdl_is(t, "(") ? vhdl_after_parentheses(t) : t + 1) {
        if (vhdl_is(t, "signal") && !vhdl_is(t - 1, ":")) add_declared(e->signals, t + 1);
        bool may_read = vhdl_is(t, "procedure") || (vhdl_is(t, "function") && vhdl_is(t - 1, "impure"));
        if (may_read && t[1].is_name && reads_around(e, t + 1)) names_add(e->signals, t[1].word);
        if (!vhdl_is(t, "alias")) continue;
        const vhdl_token *is = t;
        while (*is->word && !vhdl_is_among(is, " is ; ")) is++;
        if (is_in(e->signals, is + 1) || vhdl_is(is + 1, "<")) names_add(e->signals, t[1].word);
    }
}

/* Whether an entry of the list is the name that is read, or the beginning of it. */
static bool is_listed(const process *p, const vhdl_token *read) {
    for (const vhdl_token *entry = p->list; entry < p->list_end; entry = after_name(entry) + 1) {
        const vhdl_token *a = entry, *b = read, *end = after_name(entry);
        while (a < end && a->word == b->word) a++, b++;
        if (a == end) return true;
    }
    return false;
}

static void require_listed(const examiner *e, const process *p, const vhdl_token *t) {
    if (is_in(p->settled, t) || is_listed(p, t)) return;
    names_add(p->settled, t->word);
    add_doubt(e, t,
              pool_printf(e->pool, "the process wakes for '%s', which its sensitivity list lacks",
                          vhdl_spelling(e->pool, t)));
}

/* The signal whose edge is asked for before the next `then` or semicolon, or NULL. */
static const vhdl_token *clock_in(const vhdl_token *t) {
    for (; *t->word && !vhdl_is_among(t, " then ; "); t++) {
        if (vhdl_is_among(t, " rising_edge falling_edge ") && t[2].is_name) return t + 2;
        const vhdl_token *next = t->is_name && !vhdl_is_among(t, " if elsif and not when ") ? after_name(t) : NULL;
        if (next && vhdl_is(next, "'") && vhdl_is_among(next + 1, " event stable ")) return t;
    }
    return NULL;
}

/* The last token of the branch that this `if` or `elsif` begins. */
static const vhdl_token *branch_end(const vhdl_token *t) {
    for (size_t depth = 1; *t[1].word; t++) {
        if (vhdl_is(t + 1, "if") && !vhdl_is(t, "end")) depth++;
        if (vhdl_is(t + 1, "end") && vhdl_is(t + 2, "if") && !--depth) break;
        if (depth == 1 && vhdl_is(t, ";") && vhdl_is_among(t + 1, " elsif else ")) break;
    }
    return t;
}

static void examine_process(const examiner *e, const vhdl_token *open) {
    process p = {open + 1, vhdl_after_parentheses(open), names_new(e->pool)};
    size_t depth = 0;
    for (const vhdl_token *t = p.list_end; *t->word && !vhdl_is(t, "process"); t++) {
        bool is_branch = vhdl_is_among(t, " if elsif ") && !vhdl_is(t - 1, "end");
        bool is_assignment = !depth && vhdl_is(t, "<=");
        const vhdl_token *clock = is_branch || is_assignment ? clock_in(t) : NULL;
        depth = depth + vhdl_is(t, "(") - (depth && vhdl_is(t, ")"));
        if (vhdl_is_among(t, " variable constant for ")) add_declared(p.settled, t + 1);
        if (clock) require_listed(e, &p, clock);
        if (clock && is_branch)
            t = branch_end(t);
        else if (vhdl_is_among(t, " assert report ") || (clock && clock - t < 8 && vhdl_is(t + 2, "when")))
            t = statement_end(t) - 1;
        else if (reads_signal(e, t, depth))
            require_listed(e, &p, t);
    }
}

static void examine_architecture(const vhdl_design *d, examiner *e, const vhdl_unit *architecture) {
    e->signals = names_new(e->pool);
    vec_each (unit, &d->units)
        if (unit->kind == UNIT_PACKAGE || (unit->kind == UNIT_ENTITY && unit->name->word == architecture->name->word))
            collect_signals(e, unit);
    collect_signals(e, architecture);
    for (const vhdl_token *t = architecture->name; t < architecture->end; t++)
        if (vhdl_is(t, "process") && vhdl_is(t + 1, "(") && !vhdl_is(t + 2, "all")) examine_process(e, t + 1);
}

/* Hidden code is harmless if it is whole statements that assign nothing which synthesis sees. */
static bool can_change_design(const name_table *seen, const vhdl_token *first, const vhdl_token *end) {
    bool is_whole = (!*first[-1].word || vhdl_is_among(first - 1, " ; is begin then else loop generate => ")) &&
                    vhdl_is(end - 1, ";");
    long open = 0;
    for (const vhdl_token *t = first; t < end; t++) {
        if (vhdl_is_among(t, " assert report library use ")) t = statement_end(t);
        if (t >= end) break;
        bool begins = t == first || vhdl_is_among(t - 1, " ; begin then else loop generate => select ") ||
                      (vhdl_is(t - 1, ":") && !vhdl_is_among(t - 3, " variable signal constant , "));
        if (vhdl_is_among(t, " if case ")) open += vhdl_is(t - 1, "end") ? -1 : 1;
        if (vhdl_is_among(t, " map return exit next wait ") || (!open && vhdl_is_among(t, " elsif when ") && begins))
            return true;
        if (!open && vhdl_is(t, "else") && vhdl_is(t - 1, ";")) return true;
        if (!begins || !t->is_name || vhdl_is_among(t, " if elsif while case when write writeline end null ")) continue;
        const vhdl_token *next = after_name(t);
        if (vhdl_is(next, ";") || (vhdl_is_among(next, " <= := ") && is_in(seen, t))) return true;
    }
    return !is_whole;
}

static void examine_hidden_code(const examiner *e) {
    name_table *seen = names_new(e->pool);
    for (const vhdl_token *t = e->source->tokens; *t->word; t++) names_add(seen, t->word);
    for (const vhdl_token *t = e->source->hidden; *t->word; t++) {
        if (!t->is_hidden || t[-1].is_hidden) continue;
        const vhdl_token *end = t;
        while (end->is_hidden) end++;
        if (can_change_design(seen, t, end)) add_doubt(e, t, "the code after translate_off is no part of the design");
    }
}

static bool is_weak(const vhdl_token *t) {
    size_t length = strlen(t->word);
    return length > 2 && strchr("'\"", t->word[0]) && strspn(t->word + 1, "01LHXZUW-_") == length - 2 &&
           strpbrk(t->word, "LH");
}

static void warn_of_statements(const examiner *e) {
    const vhdl_token *first = NULL;
    size_t count = 0;
    for (const vhdl_token *t = e->source->tokens; *t->word; t++) {
        bool is_psl = vhdl_is_among(t, " assume cover ") && vhdl_is_among(t + 1, " always never { ");
        if ((vhdl_is(t, "assert") || is_psl) && !count++) first = t;
    }
    if (first) statements_warn_ignored(e->pool, vhdl_place(e->source, first), count, false);
}

void vhdl_examine(vhdl_design *d, size_t source) {
    vhdl_doubts *doubts = &d->sources.at[source].doubts;
    examiner e = {d->pool, &d->sources.at[source], doubts, NULL};
    vec_each (unit, &d->units)
        if (unit->source == source && unit->kind == UNIT_ARCHITECTURE) examine_architecture(d, &e, unit);
    examine_hidden_code(&e);
    warn_of_statements(&e);
    for (const vhdl_token *t = e.source->tokens; *t->word; t++) {
        const char *phrase = is_weak(t)            ? "'L' is '0' and 'H' is '1', even where they are compared"
                             : vhdl_is(t, "after") ? "no delay of an assignment lasts until the next clock edge"
                                                   : NULL;
        if (phrase) vec_push(d->pool, doubts, (vhdl_doubt){vhdl_place(e.source, t), phrase, true});
    }
}

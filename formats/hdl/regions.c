/* Code that only one of simulation and synthesis sees. Most of it prints or checks, and is harmless; it can change the
 * design if it assigns a name that the module uses elsewhere, has an instance, or is part of a statement. */
#include <string.h>

#include "formats/hdl/source.h"

typedef struct {
    const hdl_token *first, *end; /* the pragmas or directives around it */
    bool has_else;
} region;

typedef struct {
    pool *pool;
    const hdl_token *tokens;
    VEC(region) regions;
    hash_map outside; /* by module, the names that occur in no region */
} examiner;

static uint64_t name_key(const hdl_token *t) { return hash_pair((uintptr_t)t->module, hash_bytes(t->at, t->length)); }

static void note_outside(examiner *e) {
    const hdl_token *t = e->tokens;
    for (size_t next = 0; t->kind; t += t->kind != HDL_END) {
        if (next < e->regions.count && t == e->regions.at[next].first) t = e->regions.at[next++].end;
        if (t->kind == HDL_NAME) map_at(&e->outside, name_key(t), 0);
    }
}

static bool is_outside(const examiner *e, const hdl_token *t) {
    return t->kind == HDL_NAME && (hdl_is(t - 1, ".") || map_find(&e->outside, name_key(t)));
}

static bool is_conditional(const hdl_token *t) { return hdl_begins(t, "`ifdef") || hdl_begins(t, "`ifndef"); }

static bool is_alternative(const hdl_token *t) { return hdl_begins(t, "`else") || hdl_begins(t, "`elsif"); }

static bool asks_for(const hdl_token *t, const char *macro, size_t length) {
    if (!(is_conditional(t) || hdl_begins(t, "`elsif")) || t->length <= length) return false;
    const char *tail = t->at + t->length - length;
    return memcmp(tail, macro, length) == 0 && (tail[-1] == ' ' || tail[-1] == '\t');
}

/* A macro is harmless as a delay, a message or an assertion, and as nothing at all if no `ifdef asks for it. */
static bool definition_matters(const examiner *e, const hdl_token *t) {
    const char *name = t->at + strlen("`define"), *end = t->at + t->length;
    name += strspn(name, " \t");
    size_t length = strcspn(name, " \t\n(");
    const char *body = name[length] == '(' ? name + strcspn(name, ")\n") + 1 : name + length;
    body += strspn(body, " \t\\");
    if (body < end) return *body != '#' && *body != '$' && strncmp(body, "assert", strlen("assert")) != 0;
    for (const hdl_token *other = e->tokens; other->kind; other++)
        if (asks_for(other, name, length)) return true;
    return false;
}

static bool directive_matters(const examiner *e, const hdl_token *t) {
    static const char *const harmless[] = {"`ifdef",    "`ifndef",          "`els",
                                           "`endif",    "`default_nettype", "`timescale",
                                           "`resetall", "`celldefine",      "`endcelldefine"};
    if (hdl_begins(t, "`define")) return definition_matters(e, t);
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (hdl_begins(t, harmless[i])) return false;
    return true;
}

static bool begins_statement(const hdl_token *t) {
    return t[-1].kind >= HDL_DIRECTIVE || hdl_is(t - 1, "; ) : begin end else initial always endcase");
}

/* An instance, or a call of something that may assign. */
static bool acts_unseen(const examiner *e, const hdl_token *t) {
    if (t->kind == HDL_SYSTEM_NAME) return hdl_begins(t, "$readmem") || hdl_begins(t, "$deposit");
    if (t->kind != HDL_NAME) return hdl_is(t, GATE_KEYWORDS " bufif0 bufif1 notif0 notif1 pullup pulldown disable");
    if (!begins_statement(t)) return false;
    if (hdl_is(t + 1, "#")) return hdl_is(t + 2, "(");
    return t[1].kind == HDL_NAME ? hdl_is(t + 2, "(") : hdl_is(t + 1, "( ;") && is_outside(e, t);
}

static bool is_assignment(const hdl_token *t) {
    return hdl_is(t, "=") || (hdl_is(t, "+ -") && t[1].at == t->at + 1 && *t[1].at == *t->at);
}

static bool ends_statement(const hdl_token *t) {
    if (t->kind == HDL_NAME && hdl_is(t - 1, ":")) t -= 2;
    return hdl_is(t, ";") || (t->kind == HDL_KEYWORD && hdl_begins(t, "end"));
}

/* `t` is a name or a concatenation. */
static bool names_outside(const examiner *e, const hdl_token *t) {
    for (const hdl_token *end = hdl_is(t, "{") ? hdl_closing(t) : t; t <= end; t++)
        if (is_outside(e, t)) return true;
    return false;
}

static bool region_matters(const examiner *e, const region *r) {
    bool complete = true, target_is_outside = false, in_value = false;
    for (const hdl_token *t = r->first + 1; t < r->end; t++) {
        if (t->kind == HDL_DIRECTIVE && (directive_matters(e, t) || (is_alternative(t) && !complete))) return true;
        if (t->kind >= HDL_DIRECTIVE) continue;
        /* A module that only simulation has is missed if it is used. */
        if (hdl_is(t, "module primitive") && r->has_else) return true;
        if (t->module != r->first->module) {
            complete = true;
            continue;
        }
        if (acts_unseen(e, t) || (is_assignment(t) && target_is_outside && !in_value)) return true;
        if (t->kind == HDL_NAME || hdl_is(t, "{")) target_is_outside = names_outside(e, t);
        in_value = is_assignment(t) || (in_value && !hdl_is(t, "; ,"));
        if (hdl_is(t, "( [ {")) t = hdl_closing(t);
        complete = ends_statement(t);
    }
    return !complete;
}

static bool asks_for_tool(const hdl_token *t, const string_vec *defines) {
    vec_each (define, defines)
        if (asks_for(t, *define, strcspn(*define, "="))) return false;
    return asks_for(t, "SYNTHESIS", strlen("SYNTHESIS")) || asks_for(t, "YOSYS", strlen("YOSYS"));
}

static region conditional_region(const hdl_token *first) {
    region r = {.first = first, .end = first + 1};
    for (size_t depth = 0; r.end->kind; r.end++) {
        depth += is_conditional(r.end);
        r.has_else |= !depth && is_alternative(r.end);
        if (hdl_begins(r.end, "`endif") && !depth--) break;
    }
    return r;
}

static bool is_word(const hdl_token *t, const char *words) {
    return (t->kind == HDL_NAME || t->kind == HDL_KEYWORD) && !t->escaped && hdl_in_list(t->at, t->length, words);
}

static bool is_statement(const hdl_token *t) {
    return is_word(t, "assert assume cover") && (hdl_is(t + 1, "( #") || is_word(t + 1, "property final"));
}

/* Whether a branch that synthesis does not take has an `assert`, `assume` or `cover`. */
static bool hides_statements(const region *r) {
    bool is_taken = !hdl_begins(r->first, "`ifndef");
    size_t depth = 0;
    for (const hdl_token *t = r->first + 1; t < r->end; t++) {
        depth += is_conditional(t);
        depth -= hdl_begins(t, "`endif");
        if (!depth && is_alternative(t)) is_taken = hdl_begins(r->first, "`ifndef");
        if (!is_taken && is_statement(t)) return true;
    }
    return false;
}

text hdl_mark_branches(pool *p, text source, const string_vec *defines) {
    if (!strstr(source.at, "SYNTHESIS") && !strstr(source.at, "YOSYS")) return source;
    pool *scratch = pool_new(p);
    examiner e = {.pool = scratch, .tokens = hdl_tokens(scratch, source.at), .outside.pool = scratch};
    for (const hdl_token *t = e.tokens; t->kind; t += t->kind != HDL_END) {
        if (!asks_for_tool(t, defines)) continue;
        vec_push(scratch, &e.regions, conditional_region(t));
        t = vec_last(&e.regions).end;
    }
    note_outside(&e);
    text marked = {.pool = p};
    const char *copied = source.at;
    vec_each (r, &e.regions) {
        bool matters = region_matters(&e, r), hides = hides_statements(r);
        if (!matters && !hides) continue;
        /* Before an `elsif, the mark would be in a branch that is not taken. */
        const char *spot = is_conditional(r->first) ? r->first->at : r->end->at + r->end->length;
        text_bytes(&marked, copied, (size_t)(spot - copied));
        text_printf(&marked, " %s%s", matters ? BRANCH_MARK : "", hides ? STATEMENTS_MARK : "");
        copied = spot;
    }
    text_put(&marked, copied);
    pool_release(source.at);
    pool_free(scratch);
    return marked;
}

static bool turns_off(const hdl_token *t) { return t->kind == HDL_PRAGMA && hdl_contains(t, "_off"); }

static const hdl_token *region_end(const hdl_token *t) {
    while (t->kind && !(t->kind == HDL_PRAGMA && hdl_contains(t, "_on"))) t++;
    return t;
}

const hdl_token *hdl_skip_region(const hdl_token *t) {
    if (!turns_off(t)) return t;
    const char *at = t->at + 2 + strspn(t->at + 2, " \t");
    if (strncmp(at, "synopsys", strlen("synopsys")) != 0 && strncmp(at, "synthesis", strlen("synthesis")) != 0)
        return t;
    at += strcspn(at, " \t");
    at += strspn(at, " \t");
    if (strncmp(at, "translate_off", strlen("translate_off")) != 0) return t;
    at += strlen("translate_off");
    return at[strspn(at, " \t")] == '*' ? region_end(t) : t;
}

/* In an initial block a delay moves a value away from the start. Before a statement of a clocked block, it makes the
 * statement see what the edge has changed. */
static bool delay_matters(const hdl_token *t, bool in_initial) {
    if (in_initial && hdl_is(t - 1, "=")) return true;
    bool after_label = t[-1].kind == HDL_NAME && hdl_is(t - 2, ":") && hdl_is(t - 3, "begin");
    if (!begins_statement(t) && !after_label) return false;
    const hdl_token *statement = (hdl_is(t + 1, "(") ? hdl_closing(t + 1) : t + 1) + 1;
    if (statement->kind != HDL_SYSTEM_NAME) return true;
    while (statement->kind && !hdl_is(statement, "= end always initial assign endmodule")) statement++;
    return hdl_is(statement, "=");
}

static void examine_delays(hdl_facts *facts, const hdl_token *t) {
    bool in_initial = false, clocked = false;
    for (; t->kind; t += t->kind != HDL_END) {
        t = hdl_skip_region(t);
        if (hdl_is(t, "initial always always_ff always_comb assign endmodule task function")) {
            in_initial = hdl_is(t, "initial");
            clocked = false;
        }
        clocked |= hdl_is(t, "posedge negedge");
        if ((in_initial || clocked) && hdl_is(t, "#") && delay_matters(t, in_initial))
            hdl_doubt(facts, t->module, hdl_place(t),
                      in_initial ? "a delay in an initial block is ignored" : "a delay after a clock edge is ignored");
    }
}

/* Yosys's own reader takes a `bind`, and does nothing with it. */
static void examine_statements(hdl_facts *facts, const hdl_token *t) {
    for (; t->kind; t += t->kind != HDL_END) {
        if (hdl_begins(t, STATEMENTS_MARK))
            hdl_doubt(facts, t->module, hdl_place(t),
                      "the assertions that this `ifdef hides from synthesis are left out");
        bool binds = is_word(t, "bind") && t[1].kind == HDL_NAME && !facts->slang_top;
        if (binds && !facts->refused_statement.phrase)
            facts->refused_statement =
                (doubt){.where = {pool_printf(facts->pool, "%s", t->file), t->line, 0},
                        .phrase = "ftx does not follow `bind`; instantiate the checker in the module"};
        for (const hdl_token *end = hdl_skip_region(t); t < end; t++)
            if (is_statement(t) || is_word(t, "bind"))
                hdl_doubt(facts, t->module, hdl_place(t), "this assertion under translate_off is left out");
    }
}

void hdl_examine_text(hdl_facts *facts, pool *scratch, const hdl_token *tokens) {
    if (facts->wants_statements) examine_statements(facts, tokens);
    examiner e = {.pool = scratch, .tokens = tokens, .outside.pool = scratch};
    for (const hdl_token *t = tokens; t->kind; t += t->kind != HDL_END) {
        if (hdl_begins(t, BRANCH_MARK))
            hdl_doubt(facts, t->module, hdl_place(t), "the `ifdef is read with SYNTHESIS and YOSYS defined");
        if (!turns_off(t)) continue;
        vec_push(scratch, &e.regions, (region){.first = t, .end = region_end(t)});
        t = vec_last(&e.regions).end;
    }
    if (e.regions.count) note_outside(&e);
    vec_each (r, &e.regions)
        if (region_matters(&e, r))
            hdl_doubt(facts, r->first->module, hdl_place(r->first),
                      !facts->slang_top && hdl_skip_region(r->first) == r->first
                          ? "code that is marked as not for synthesis is read"
                          : "code under translate_off is left out");
    if (!facts->slang_top) examine_delays(facts, tokens);
}

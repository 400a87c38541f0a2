/* Verilog's directives, on tokens: macros without arguments, and conditional text. TESLA is taken out of the comments.
 */
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/names.h"
#include "timed/verilog/source.h"

enum { DEEPEST_MACRO = 64, MOST_TOKENS = 1 << 22 };

typedef struct {
    bool defined;
    token_vec body;
} macro;

typedef struct {
    place where;
    bool taken, active; /* some branch was; this one is */
} conditional;

typedef struct {
    pool *pool;
    name_table *names;
    VEC(macro) macros; /* by name */
    VEC(conditional) open;
    const char *time_unit;
    size_t expansions;
    verilog_text out;
} preprocessor;

static macro *macro_named(preprocessor *pp, const char *name) {
    name_id id = names_add(pp->names, name);
    while (pp->macros.count <= id) vec_push(pp->pool, &pp->macros, (macro){0});
    return &pp->macros.at[id];
}

/* The tokens of a macro have the place of its use. */
static void expand(preprocessor *pp, token t, token_vec *into, unsigned depth) {
    if (++pp->expansions > MOST_TOKENS) fail_at(pp->pool, t.where, "the text has more than %d tokens", MOST_TOKENS);
    if (pp->expansions % 4096 == 0) pool_poll(pp->pool);
    if (t.kind != TOKEN_DIRECTIVE) {
        vec_push(pp->pool, into, t);
        return;
    }
    macro used = *macro_named(pp, t.text);
    if (!used.defined)
        fail_at(pp->pool, t.where, "`%s is neither a macro that is defined, nor a directive of the subset", t.text);
    if (depth > DEEPEST_MACRO) fail_at(pp->pool, t.where, "the macro `%s contains itself", t.text);
    vec_each (part, &used.body) expand(pp, (token){part->kind, part->text, t.where}, into, depth + 1);
}

/* Where the statements begin, if the comment begins "tesla:". */
static const char *after_marker(const char *comment) {
    const char *at = comment + strspn(comment, "/*! \t\r\n");
    if (strncasecmp(at, "tesla", strlen("tesla")) != 0) return NULL;
    at += strlen("tesla");
    at += strspn(at, " \t");
    return *at == ':' ? at + 1 : NULL;
}

/* All before `start`, and the stars that begin the lines of a block, become blanks, so that places stay right. */
static void add_comment_tokens(preprocessor *pp, const token *comment, const char *start, token_vec *into) {
    char *padded = pool_printf(pp->pool, "%*s%s", (int)comment->where.column - 1, "", comment->text);
    const char *first = padded + comment->where.column - 1 + (start - comment->text);
    bool line_is_blank = true;
    for (char *c = padded; *c; c++) {
        bool is_break = *c == '\n' || *c == '\r';
        if (!is_break && (c < first || (line_is_blank && *c == '*'))) *c = ' ';
        line_is_blank = is_break || (line_is_blank && (*c == ' ' || *c == '\t'));
    }
    token_vec tokens = tokens_in(pp->pool, DIALECT_TESLA, comment->where, padded, strlen(padded));
    if (into->count) into->count--;
    vec_each (t, &tokens) expand(pp, *t, into, 0);
}

static bool begins_statement(const char *comment) {
    const char *at = comment + strspn(comment, "/* \t");
    bool has_keyword = !strncasecmp(at, "assert", strlen("assert")) || !strncasecmp(at, "restrict", strlen("restrict"));
    return has_keyword && (strchr(at, ';') || strstr(at, "=>"));
}

/* A statement goes on in the comments after it, until its semicolon, and another may follow. Returns the last comment
 * that it took. */
static const token *take_tesla(preprocessor *pp, const token *comment) {
    tesla_comment found = {.position = pp->out.tokens.count};
    for (;; comment++) {
        const char *start = after_marker(comment->text);
        add_comment_tokens(pp, comment, start ? start : comment->text + strlen("//"), &found.tokens);
        bool is_ended = found.tokens.count > 1 && !strcmp(found.tokens.at[found.tokens.count - 2].text, ";");
        if (comment[1].kind != TOKEN_COMMENT || (is_ended && !begins_statement(comment[1].text))) break;
    }
    vec_push(pp->pool, &pp->out.tesla, found);
    return comment;
}

static bool is_active(const preprocessor *pp) { return !pp->open.count || vec_last(&pp->open).active; }

static const char *name_after(const preprocessor *pp, const token *t) {
    if (t[1].kind != TOKEN_WORD) fail_at(pp->pool, t->where, "`%s needs a name", t->text);
    return t[1].text;
}

/* False if it is no such directive. */
static bool take_conditional(preprocessor *pp, const token *t) {
    bool opens = !strcmp(t->text, "ifdef") || !strcmp(t->text, "ifndef"), tests = opens || !strcmp(t->text, "elsif");
    if (!tests && strcmp(t->text, "else") != 0 && strcmp(t->text, "endif") != 0) return false;
    if (!opens && !pp->open.count) fail_at(pp->pool, t->where, "`%s has no `ifdef", t->text);
    conditional c = opens ? (conditional){t->where, .taken = !is_active(pp)} : vec_pop(&pp->open);
    c.active = !c.taken && (!tests || macro_named(pp, name_after(pp, t))->defined == (strcmp(t->text, "ifndef") != 0));
    c.taken |= c.active;
    if (strcmp(t->text, "endif") != 0) vec_push(pp->pool, &pp->open, c);
    return true;
}

/* These return the last token that they took. */
static const token *take_line(preprocessor *pp, const token *t, token_vec *rest) {
    for (; t[1].kind != TOKEN_END && t[1].kind != TOKEN_COMMENT && t[1].where.line == t->where.line; t++)
        vec_push(pp->pool, rest, t[1]);
    return t;
}

static const token *take_directive(preprocessor *pp, const token *t) {
    token_vec rest = {0};
    const token *last = t;
    if (!strcmp(t->text, "define")) {
        const char *name = name_after(pp, t);
        if (!strcmp(t[2].text, "(") && t[2].where.column == t[1].where.column + strlen(name))
            fail_at(pp->pool, t->where, "a macro with arguments is outside the subset");
        last = take_line(pp, t + 1, &rest);
        *macro_named(pp, name) = (macro){true, rest};
    } else if (!strcmp(t->text, "undef") || !strcmp(t->text, "default_nettype")) {
        if (*t->text == 'u') macro_named(pp, name_after(pp, t))->defined = false;
        last = take_line(pp, t, &rest);
    } else if (!strcmp(t->text, "timescale")) {
        last = take_line(pp, t, &rest);
        const char *unit = "";
        for (size_t i = 0; i < rest.count && strcmp(rest.at[i].text, "/") != 0; i++)
            unit = pool_printf(pp->pool, "%s%s", unit, rest.at[i].text);
        if (pp->time_unit && strcmp(pp->time_unit, unit) != 0)
            fail_at(pp->pool, t->where, "a second unit of time is outside the subset: the first was %s", pp->time_unit);
        pp->time_unit = unit;
    } else if (strcmp(t->text, "resetall") != 0) {
        expand(pp, *t, &pp->out.tokens, 0);
    }
    return last;
}

static bool spells(const token *t, const char *first, const char *second) {
    return t->kind == TOKEN_SYMBOL && !strcmp(t->text, first) && t[1].kind == TOKEN_SYMBOL &&
           !strcmp(t[1].text, second);
}

static const token *take_attribute(preprocessor *pp, const token *first) {
    const token *t = first + 2;
    for (; !spells(t, "*", ")"); t++)
        if (t->kind == TOKEN_END) fail_at(pp->pool, first->where, "this attribute is never closed");
    return t + 1;
}

static token add_file(preprocessor *pp, const char *name, const char *bytes, size_t size) {
    const token *t = tokens_in(pp->pool, DIALECT_VERILOG, (place){name, 1, 1}, bytes, size).at;
    for (; t->kind != TOKEN_END; t++) {
        if (t->kind == TOKEN_DIRECTIVE && take_conditional(pp, t))
            t += strcmp(t->text, "else") != 0 && strcmp(t->text, "endif") != 0 && t[1].kind == TOKEN_WORD;
        else if (!is_active(pp))
            continue;
        else if (t->kind == TOKEN_COMMENT)
            t = after_marker(t->text) ? take_tesla(pp, t) : t;
        else if (t->kind == TOKEN_DIRECTIVE)
            t = take_directive(pp, t);
        else if (spells(t, "(", "*") && !spells(t + 1, "*", ")"))
            t = take_attribute(pp, t);
        else
            expand(pp, *t, &pp->out.tokens, 0);
    }
    if (pp->open.count) fail_at(pp->pool, vec_last(&pp->open).where, "this has no `endif");
    return *t;
}

verilog_text verilog_preprocess(pool *p, const circuit_file *file) {
    preprocessor pp = {.pool = p, .names = names_new(p)};
    vec_each (given, &file->options->defines) {
        int length = (int)strcspn(*given, "=");
        const char *line =
            pool_printf(p, "`define %.*s %s", length, *given, (*given)[length] ? *given + length + 1 : "1");
        add_file(&pp, "-D", line, strlen(line));
    }
    vec_each (path, &file->options->verilog_files) {
        text content = file_read_text(p, *path);
        add_file(&pp, *path, text_string(&content), content.count);
    }
    token end = add_file(&pp, file->name, file->bytes, file->size);
    vec_push(p, &pp.out.tokens, end);
    return pp.out;
}

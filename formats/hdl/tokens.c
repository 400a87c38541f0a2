/* Splits Verilog into words and signs, before or after Yosys's preprocessor, and follows its files and lines. */
#include "formats/hdl/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/verilog/identifiers.h"

typedef struct {
    pool *pool;
    const name_table *keywords;
    place here;
    VEC(place) including;
    const char *module;
    VEC(hdl_token) tokens;
} scanner;

bool hdl_in_list(const char *word, size_t length, const char *choices) {
    while (*choices) {
        size_t own = strcspn(choices, " ");
        if (own == length && memcmp(choices, word, length) == 0) return true;
        choices += own + (choices[own] == ' ');
    }
    return false;
}

bool hdl_is(const hdl_token *t, const char *choices) {
    return (t->kind == HDL_KEYWORD || t->kind == HDL_SIGN) && hdl_in_list(t->at, t->length, choices);
}

bool hdl_begins(const hdl_token *t, const char *prefix) {
    return t->length >= strlen(prefix) && memcmp(t->at, prefix, strlen(prefix)) == 0;
}

bool hdl_contains(const hdl_token *t, const char *part) { return memmem(t->at, t->length, part, strlen(part)) != NULL; }

const hdl_token *hdl_closing(const hdl_token *open) {
    for (size_t depth = 0; open->kind; open++) {
        depth += hdl_is(open, "( [ {");
        if (hdl_is(open, ") ] }") && depth-- <= 1) break;
    }
    return open;
}

static const char *word_end(const char *at) {
    while (isalnum((unsigned char)*at) || *at == '_' || *at == '$') at++;
    return at;
}

static const char *string_end(const char *at) {
    for (at++; *at && *at != '"' && *at != '\n'; at++) at += *at == '\\' && at[1];
    return at + (*at == '"');
}

static const char *comment_end(const char *at) {
    if (at[1] == '/') return at + strcspn(at, "\n");
    const char *close = strstr(at + 2, "*/");
    return close ? close + 2 : strchr(at, '\0');
}

static bool opens_comment(const char *at) { return at[0] == '/' && (at[1] == '/' || at[1] == '*'); }

static const char *directive_end(const char *at) {
    const char *end = word_end(at + 1);
    size_t length = (size_t)(end - at - 1);
    if (hdl_in_list(at + 1, length, "ifdef ifndef elsif undef default_nettype"))
        return word_end(end + strspn(end, " \t"));
    if (!hdl_in_list(at + 1, length, "define include line timescale file_push")) return end;
    while (*end && *end != '\n' && !opens_comment(end))
        end = *end == '"' ? string_end(end) : end + 1 + (*end == '\\' && end[1]);
    return end;
}

/* A tool's name, and then one of a few words. */
static bool is_pragma(const char *at, const char *end) {
    const char *tool = at + 2 + strspn(at + 2, " \t"), *word = word_end(tool);
    word += strspn(word, " \t");
    return word < end &&
           hdl_in_list(word, (size_t)(word_end(word) - word),
                       "translate_off translate_on synthesis_off synthesis_on differing_branches hidden_statements");
}

static const char *scan(const scanner *s, const char *at, hdl_token *t) {
    const char *end = at + 1;
    t->kind = HDL_LITERAL;
    if (opens_comment(at)) {
        end = comment_end(at);
        t->kind = is_pragma(at, end) ? HDL_PRAGMA : HDL_END;
    } else if (*at == '"') {
        end = string_end(at);
    } else if (*at == '`') {
        end = directive_end(at);
        t->kind = HDL_DIRECTIVE;
    } else if (*at == '\\') {
        end = at + strcspn(at, " \t\r\n");
        t->kind = HDL_NAME;
        t->escaped = true;
    } else if (isdigit((unsigned char)*at) || *at == '\'') {
        for (end = word_end(end); *end == '.' || *end == '\'';) end = word_end(end + 1);
    } else if (word_end(at) > at) {
        end = word_end(at);
        t->kind = *at == '$'                                        ? HDL_SYSTEM_NAME
                  : names_find(s->keywords, at, (size_t)(end - at)) ? HDL_KEYWORD
                                                                    : HDL_NAME;
    } else {
        t->kind = (unsigned char)*at <= ' ' ? HDL_END : HDL_SIGN;
    }
    t->at = at + t->escaped;
    t->length = (uint32_t)(end - t->at);
    return end;
}

/* The directives that tell the place are no tokens. Each ends its line. */
static bool follow_place(scanner *s, const hdl_token *t) {
    const char *quote = memchr(t->at, '"', t->length);
    bool is_line = hdl_begins(t, "`line ") && quote, is_push = hdl_begins(t, "`file_push ") && quote;
    if (is_push) vec_push(s->pool, &s->including, s->here);
    if (is_line || is_push) {
        s->here.file = pool_printf(s->pool, "%.*s", (int)strcspn(quote + 1, "\"\n"), quote + 1);
        s->here.line = is_line ? strtoul(t->at + strlen("`line "), NULL, 10) - 1 : 0;
        return true;
    }
    if (!hdl_begins(t, "`file_pop") || !s->including.count) return false;
    s->here = vec_pop(&s->including);
    s->here.line--;
    return true;
}

static void add_token(scanner *s, hdl_token t) {
    const hdl_token *before = &vec_last(&s->tokens);
    if (hdl_is(before, "endmodule endinterface")) s->module = NULL;
    if (!s->module && hdl_is(before, "module macromodule interface"))
        s->module = pool_printf(s->pool, "%.*s", (int)t.length, t.at);
    t.module = s->module;
    vec_push(s->pool, &s->tokens, t);
}

const hdl_token *hdl_tokens(pool *p, const char *source) {
    scanner s = {.pool = p, .keywords = verilog_keywords(p), .here = {"", 1, 0}};
    vec_push(p, &s.tokens, (hdl_token){.at = source});
    while (*source) {
        hdl_token t = {.file = s.here.file, .line = (uint32_t)s.here.line};
        for (const char *end = scan(&s, source, &t); source < end; source++) s.here.line += *source == '\n';
        if (t.kind && !(t.kind == HDL_DIRECTIVE && follow_place(&s, &t))) add_token(&s, t);
    }
    for (int i = 0; i < 3; i++) vec_push(p, &s.tokens, (hdl_token){.at = source});
    return s.tokens.at + 1;
}

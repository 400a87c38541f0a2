/* Splits LDDL into tokens. */
#include "lddl/lexer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_QUOTE = 60 };

static bool comes(const lexer *l, const char *string) {
    size_t length = strlen(string);
    return (size_t)(l->end - l->at) >= length && strncasecmp(l->at, string, length) == 0;
}

static bool at_no_break_space(const lexer *l) { return *l->at == '\xc2' && comes(l, "\xc2\xa0"); }

static void skip_blanks(lexer *l) {
    for (bool in_comment = false; l->at < l->end; l->at++) {
        char c = *l->at;
        if (c == '\n' || (c == '\r' && !comes(l, "\r\n"))) {
            l->line++;
            l->line_start = l->at + 1;
            in_comment = false;
        } else if (c == '#') {
            in_comment = true;
        } else if (at_no_break_space(l)) {
            l->at++;
        } else if (!in_comment && (unsigned char)c > ' ') {
            return;
        }
    }
}

static bool at_word(const lexer *l) {
    unsigned char c = l->at < l->end ? (unsigned char)*l->at : 0;
    return c >= 0x80 ? !at_no_break_space(l) : isalnum(c) || c == '_' || c == '.' || c == '$' || c == '\'';
}

static void scan_quoted(lexer *l, lddl_token *t) {
    t->kind = TOKEN_QUOTED;
    for (t->at = ++l->at; l->at < l->end && *l->at != '"' && *l->at != '\n' && *l->at != '\r'; l->at++)
        if (*l->at == '\\' && (comes(l, "\\\"") || comes(l, "\\\\"))) l->at++;
    if (!comes(l, "\"")) fail_at(l->pool, token_place(l, *t), "this quoted name does not end on its line");
    t->length = (size_t)(l->at++ - t->at);
    if (!t->length) fail_at(l->pool, token_place(l, *t), "a name cannot be empty");
}

static lddl_token scan(lexer *l) {
    skip_blanks(l);
    lddl_token t = {TOKEN_END, l->at, 0, l->line, (uint32_t)(l->at - l->line_start) + 1};
    if (l->at == l->end) return t;
    if (*l->at == '"') {
        scan_quoted(l, &t);
        return t;
    }
    t.kind = at_word(l)        ? TOKEN_WORD
             : *l->at != '-'   ? *l->at
             : comes(l, "-o-") ? TOKEN_THEN
             : comes(l, "->")  ? TOKEN_ARROW
                               : '-';
    l->at += t.kind == TOKEN_THEN ? 3 : t.kind == TOKEN_ARROW ? 2 : 1;
    while (t.kind == TOKEN_WORD && at_word(l)) l->at++;
    t.length = (size_t)(l->at - t.at);
    return t;
}

lexer lexer_start(pool *p, const char *file, const char *bytes, size_t size) {
    lexer l = {
        .pool = p, .file = file, .at = bytes, .end = bytes + size, .line_start = bytes, .line = 1, .unquoted.pool = p};
    l.token = scan(&l);
    return l;
}

lddl_token lexer_take(lexer *l) {
    lddl_token taken = l->token;
    l->token = scan(l);
    return taken;
}

bool lexer_accept(lexer *l, int kind) {
    if (l->token.kind != kind) return false;
    l->token = scan(l);
    return true;
}

void lexer_refuse(const lexer *l, lddl_token found, const char *expected) {
    if (found.kind == TOKEN_END) fail_at(l->pool, token_place(l, found), "expected %s, but the file ends", expected);
    fail_at(l->pool, token_place(l, found), "expected %s, not '%.*s'", expected,
            (int)(found.length < LONGEST_QUOTE ? found.length : LONGEST_QUOTE), found.at);
}

void lexer_expect(lexer *l, int kind, const char *what) {
    if (!lexer_accept(l, kind)) lexer_refuse(l, l->token, what);
}

place token_place(const lexer *l, lddl_token t) { return (place){l->file, t.line, t.column}; }

bool token_is(lddl_token t, const char *keyword) {
    return t.kind == TOKEN_WORD && t.length == strlen(keyword) && strncasecmp(t.at, keyword, t.length) == 0;
}

const text *token_name(lexer *l, lddl_token t) {
    l->unquoted.count = 0;
    if (!memchr(t.at, '\\', t.length) && !memchr(t.at, 0, t.length)) {
        text_bytes(&l->unquoted, t.at, t.length);
        return &l->unquoted;
    }
    for (const char *c = t.at, *end = t.at + t.length; c < end; c++) {
        char meant = *c;
        if (*c == '\\' && end - c > 1 && (c[1] == '\\' || c[1] == '"')) {
            meant = *++c;
        } else if (*c == '\\' && end - c > 3 && c[1] == 'x' && isxdigit((uint8_t)c[2]) && isxdigit((uint8_t)c[3])) {
            meant = (char)strtol((char[]){c[2], c[3], 0}, NULL, 16);
            c += 3;
        }
        if (!meant) fail_at(l->pool, token_place(l, t), "a name cannot hold a zero byte");
        text_char(&l->unquoted, meant);
    }
    return &l->unquoted;
}

/* Splits LDDL into tokens. */
#include "lddl/lexer.h"

#include <ctype.h>
#include <stdlib.h>

enum { LONGEST_QUOTE = 60 };

static bool at_word(const lexer *l) {
    unsigned char c = !scan_ended(&l->in) ? (unsigned char)*l->in.at : 0;
    return c >= 0x80 ? !scan_sees(&l->in, NO_BREAK_SPACE) : isalnum(c) || c == '_' || c == '.' || c == '$' || c == '\'';
}

static void scan_quoted(lexer *l, lddl_token *t) {
    t->kind = TOKEN_QUOTED;
    for (t->at = ++l->in.at; !scan_at_line_end(&l->in) && *l->in.at != '"'; l->in.at++)
        if (scan_sees(&l->in, "\\\"") || scan_sees(&l->in, "\\\\")) l->in.at++;
    if (!scan_sees(&l->in, "\"")) fail_at(l->pool, token_place(l, *t), "this quoted name does not end on its line");
    t->length = (size_t)(l->in.at++ - t->at);
    if (!t->length) fail_at(l->pool, token_place(l, *t), "a name cannot be empty");
}

static lddl_token scan(lexer *l) {
    do scan_skip_blanks(&l->in);
    while (scan_takes(&l->in, NO_BREAK_SPACE));
    lddl_token t = {TOKEN_END, l->in.at, 0, (uint32_t)l->in.line, (uint32_t)scan_place(&l->in).column};
    if (scan_ended(&l->in)) return t;
    if (*l->in.at == '"') {
        scan_quoted(l, &t);
        return t;
    }
    if (scan_takes(&l->in, "-o-") || scan_takes(&l->in, "-O-"))
        t.kind = TOKEN_THEN;
    else if (scan_takes(&l->in, "->"))
        t.kind = TOKEN_ARROW;
    else
        t.kind = at_word(l) ? TOKEN_WORD : scan_byte(&l->in);
    while (t.kind == TOKEN_WORD && at_word(l)) l->in.at++;
    t.length = (size_t)(l->in.at - t.at);
    return t;
}

lexer lexer_start(pool *p, const char *file, const char *bytes, size_t size) {
    lexer l = {p, scan_start(file, bytes, size), .unquoted.pool = p};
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

place token_place(const lexer *l, lddl_token t) { return (place){l->in.file, t.line, t.column}; }

bool token_is(lddl_token t, const char *keyword) { return t.kind == TOKEN_WORD && spells(t.at, t.length, keyword); }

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

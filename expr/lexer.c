/* Splits a .ftp file, or a condition on the command line, into tokens. */
#include "expr/lexer.h"

#include <ctype.h>
#include <string.h>

#include "base/literal.h"
#include "base/text.h"

/* A symbol comes before those that it begins with. */
static const char *const symbols[] = {"==>", "===", "!==", "<<<", ">>>", "==", "!=", "<=", ">=", "<<", ">>", "&&",
                                      "||",  "**",  "~&",  "~|",  "~^",  "^~", "..", "+:", "-:", "+",  "-",  "*",
                                      "/",   "%",   "&",   "|",   "^",   "~",  "!",  "<",  ">",  "=",  "?",  ":",
                                      ";",   ",",   ".",   "(",   ")",   "[",  "]",  "{",  "}"};

typedef struct {
    pool *pool;
    const char *at, *end;
    place here;
} lexer;

static bool looking_at(const lexer *l, const char *string) {
    return (size_t)(l->end - l->at) >= strlen(string) && memcmp(l->at, string, strlen(string)) == 0;
}

static void advance(lexer *l, size_t count) {
    for (; count; count--, l->at++) {
        bool ends_line = *l->at == '\n' || (*l->at == '\r' && !looking_at(l, "\r\n"));
        l->here.line += ends_line;
        l->here.column = ends_line ? 1 : l->here.column + 1;
    }
}

static bool at_line_end(const lexer *l) { return l->at == l->end || *l->at == '\n' || *l->at == '\r'; }

static void skip_block_comment(lexer *l) {
    place opened = l->here;
    for (advance(l, 2); !looking_at(l, "*/"); advance(l, 1))
        if (l->at == l->end) fail_at(l->pool, opened, "this comment is never closed");
    advance(l, 2);
}

static void skip_blanks(lexer *l) {
    static const char no_break_space[] = "\xc2\xa0", byte_order_mark[] = "\xef\xbb\xbf", dos_end_of_file = '\x1a';
    while (l->at < l->end) {
        if (isspace((unsigned char)*l->at) || (*l->at == dos_end_of_file && l->at + 1 == l->end))
            advance(l, 1);
        else if (looking_at(l, no_break_space))
            advance(l, strlen(no_break_space));
        else if (looking_at(l, byte_order_mark))
            advance(l, strlen(byte_order_mark));
        else if (looking_at(l, "/*"))
            skip_block_comment(l);
        else if (looking_at(l, "//") || *l->at == '#')
            while (!at_line_end(l)) advance(l, 1);
        else
            return;
    }
}

static bool in_word(unsigned char c) { return isalnum(c) || c == '_' || c == '$'; }
static bool in_number(unsigned char c) { return isalnum(c) || c == '_' || c == '\''; }
static bool in_escaped_name(unsigned char c) { return c > ' '; }

static const char *take_while(lexer *l, bool (*belongs)(unsigned char)) {
    text taken = {.pool = l->pool};
    for (; l->at < l->end && belongs((unsigned char)*l->at); advance(l, 1)) text_char(&taken, *l->at);
    return text_string(&taken);
}

static const char *take_quoted(lexer *l) {
    place opened = l->here;
    text taken = {.pool = l->pool};
    for (advance(l, 1); !looking_at(l, "\""); advance(l, 1)) {
        if (looking_at(l, "\\\"") || looking_at(l, "\\\\")) advance(l, 1);
        if (at_line_end(l) || !*l->at) fail_at(l->pool, opened, "this name lacks its closing quote");
        text_char(&taken, *l->at);
    }
    advance(l, 1);
    return text_string(&taken);
}

static token next_token(lexer *l) {
    skip_blanks(l);
    place where = l->here;
    if (l->at == l->end) return (token){TOKEN_END, "", where};
    unsigned char first = (unsigned char)*l->at;
    if (isdigit(first) || first == '\'') return (token){TOKEN_NUMBER, take_while(l, in_number), where};
    if (in_word(first)) return (token){TOKEN_WORD, take_while(l, in_word), where};
    if (first == '"' || first == '\\') {
        advance(l, first == '\\');
        const char *name = first == '"' ? take_quoted(l) : take_while(l, in_escaped_name);
        if (!*name) fail_at(l->pool, where, "this name is empty");
        return (token){TOKEN_QUOTED, name, where};
    }
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        if (!looking_at(l, symbols[i])) continue;
        advance(l, strlen(symbols[i]));
        return (token){TOKEN_SYMBOL, symbols[i], where};
    }
    if (isgraph(first)) fail_at(l->pool, where, "unexpected '%c'; a name that holds it goes in double quotes", first);
    fail_at(l->pool, where, "unexpected byte 0x%02x; outside comments and double quotes the file must be ASCII", first);
}

token_vec tokens_of(pool *p, const char *file, const char *bytes, size_t size) {
    lexer l = {p, bytes, bytes + size, {file, 1, 1}};
    token_vec tokens = {0};
    do vec_push(p, &tokens, next_token(&l));
    while (vec_last(&tokens).kind != TOKEN_END);
    return tokens;
}

enum { WIDEST_COMPARED_NUMBER = 64 };

/* How a condition spells the tokens of a file. A comparison is one only behind a name. */
typedef struct {
    const char *written, *meant;
} spelling;
static const spelling comparisons[] = {{"!=", "!="}, {"==", "=="}, {"=", "=="}, {0}};
static const spelling connectives[] = {{"&&", "and"}, {"&", "and"}, {",", "and"}, {"||", "or"}, {"|", "or"},
                                       {"!", "not"},  {"~", "not"}, {"(", "("},   {")", ")"},   {0}};

/* A condition is one line, whatever it holds, and has no comments. */
static void pass(lexer *l, size_t count) {
    l->at += count;
    l->here.column += count;
}

static bool take_spelling(lexer *l, const spelling *known, token_vec *tokens) {
    pass(l, strspn(l->at, " \t"));
    while (known->written && !looking_at(l, known->written)) known++;
    if (!known->written) return false;
    vec_push(l->pool, tokens, (token){TOKEN_SYMBOL, known->meant, l->here});
    pass(l, strlen(known->written));
    return true;
}

/* Netlists have names such as 22, $abc$7 and u/q<3>, so a name runs up to the next operator. */
static token take_signal(lexer *l) {
    place where = l->here;
    bool quoted = *l->at == '"';
    pass(l, quoted);
    size_t length = strcspn(l->at, quoted ? "\"" : " \t=!&|,()");
    if (!length || (quoted && !l->at[length])) fail_at(l->pool, l->here, "the name of a signal is expected");
    const char *name = pool_printf(l->pool, "%.*s", (int)length, l->at);
    pass(l, length + quoted);
    return (token){TOKEN_QUOTED, name, where};
}

static token take_compared_number(lexer *l) {
    pass(l, strspn(l->at, " \t"));
    place where = l->here;
    const char *written = take_while(l, in_number), *binary = literal_binary(l->pool, written);
    if (!binary || strlen(binary) > WIDEST_COMPARED_NUMBER) fail_at(l->pool, where, "a number below 2^64 is expected");
    return (token){TOKEN_NUMBER, written, where};
}

static bool ends_value(const token *t) { return t->kind != TOKEN_SYMBOL || strcmp(t->text, ")") == 0; }

/* What can continue no condition ends the tokens with an empty symbol, which the parser refuses. */
token_vec tokens_of_condition(pool *p, const char *condition) {
    lexer l = {p, condition, condition + strlen(condition), {NULL, 1, 1}};
    token_vec tokens = {0};
    for (;;) {
        if (take_spelling(&l, connectives, &tokens)) continue;
        if (l.at == l.end || (tokens.count && ends_value(&vec_last(&tokens)))) break;
        vec_push(p, &tokens, take_signal(&l));
        if (take_spelling(&l, comparisons, &tokens)) vec_push(p, &tokens, take_compared_number(&l));
    }
    vec_push(p, &tokens, (token){l.at == l.end ? TOKEN_END : TOKEN_SYMBOL, "", l.here});
    return tokens;
}

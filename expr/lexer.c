/* Splits a .ftp file, TESLA, Verilog or a condition on the command line, into tokens. */
#include "expr/lexer.h"

#include <ctype.h>
#include <string.h>

#include "base/literal.h"
#include "base/scanner.h"
#include "base/text.h"

/* A symbol comes before those that it begins with. */
static const char *const symbols[] = {"==>", "===", "!==", "<<<", ">>>", "==", "!=", "<=", ">=", "<<", ">>", "&&",
                                      "||",  "**",  "~&",  "~|",  "~^",  "^~", "..", "+:", "-:", "+",  "-",  "*",
                                      "/",   "%",   "&",   "|",   "^",   "~",  "!",  "<",  ">",  "=",  "?",  ":",
                                      ";",   ",",   ".",   "(",   ")",   "[",  "]",  "{",  "}"};

typedef struct {
    pool *pool;
    scanner in;
    dialect dialect;
} lexer;

static void skip_block_comment(lexer *l) {
    place opened = scan_place(&l->in);
    for (l->in.at += strlen("/*"); !scan_takes(&l->in, "*/"); scan_byte(&l->in))
        if (scan_ended(&l->in)) fail_at(l->pool, opened, "this comment is never closed");
}

static void skip_blanks(lexer *l) {
    static const char byte_order_mark[] = "\xef\xbb\xbf", dos_end_of_file = '\x1a';
    bool skips_comments = l->dialect != DIALECT_VERILOG;
    while (!scan_ended(&l->in)) {
        if (isspace((unsigned char)*l->in.at) || (*l->in.at == dos_end_of_file && l->in.at + 1 == l->in.end))
            scan_byte(&l->in);
        else if (skips_comments && scan_sees(&l->in, "/*"))
            skip_block_comment(l);
        else if (skips_comments && (scan_sees(&l->in, "//") || *l->in.at == '#'))
            scan_next_line(&l->in);
        else if (!scan_takes(&l->in, NO_BREAK_SPACE) && !scan_takes(&l->in, byte_order_mark))
            return;
    }
}

static bool in_word(unsigned char c) { return isalnum(c) || c == '_' || c == '$'; }
static bool in_number(unsigned char c) { return isalnum(c) || c == '_' || c == '\''; }
static bool in_escaped_name(unsigned char c) { return c > ' '; }

static const char *take_while(lexer *l, bool (*belongs)(unsigned char)) {
    text taken = {.pool = l->pool};
    for (; !scan_ended(&l->in) && belongs((unsigned char)*l->in.at); l->in.at++) text_char(&taken, *l->in.at);
    return text_string(&taken);
}

static const char *take_quoted(lexer *l) {
    place opened = scan_place(&l->in);
    text taken = {.pool = l->pool};
    for (l->in.at++; !scan_takes(&l->in, "\""); l->in.at++) {
        if (scan_sees(&l->in, "\\\"") || scan_sees(&l->in, "\\\\")) l->in.at++;
        if (scan_at_line_end(&l->in) || !*l->in.at) fail_at(l->pool, opened, "this name lacks its closing quote");
        text_char(&taken, *l->in.at);
    }
    return text_string(&taken);
}

static bool in_based_digits(unsigned char c) { return isalnum(c) || c == '_' || c == '?'; }
static bool is_blank(unsigned char c) { return c == ' ' || c == '\t'; }

/* 12, 2.5, 4'b1?0? or 8 'h ff, without the blanks. */
static const char *take_timed_number(lexer *l) {
    const char *whole = take_while(l, in_word), *after = l->in.at;
    if (l->in.end - after > 1 && *after == '.' && isdigit((unsigned char)after[1])) {
        l->in.at++;
        return pool_printf(l->pool, "%s.%s", whole, take_while(l, in_word));
    }
    take_while(l, is_blank);
    if (!scan_takes(&l->in, "'")) {
        l->in.at = after;
        return whole;
    }
    const char *sign = scan_takes(&l->in, "s") || scan_takes(&l->in, "S") ? "s" : "";
    char base[2] = {0};
    if (!scan_ended(&l->in) && isalpha((unsigned char)*l->in.at)) base[0] = *l->in.at++, take_while(l, is_blank);
    return pool_printf(l->pool, "%s'%s%s%s", whole, sign, base,
                       take_while(l, tolower(*base) == 'b' ? in_based_digits : in_word));
}

static const char *take_comment(lexer *l) {
    const char *start = l->in.at;
    bool is_block = scan_sees(&l->in, "/*");
    if (is_block) skip_block_comment(l);
    while (!is_block && !scan_at_line_end(&l->in)) l->in.at++;
    text taken = {.pool = l->pool};
    for (; start < l->in.at - (is_block ? strlen("*/") : 0); start++) text_char(&taken, (char)(*start ? *start : ' '));
    return text_string(&taken);
}

/* A token that .ftp lacks, or one with no text if none comes next. */
static token next_timed_token(lexer *l, place where) {
    static const char *const more_symbols[] = {"=>", "->", "#", "@"};
    if (isdigit((unsigned char)*l->in.at) || *l->in.at == '\'')
        return (token){TOKEN_NUMBER, take_timed_number(l), where};
    for (size_t i = 0; i < COUNT_OF(more_symbols); i++)
        if (scan_takes(&l->in, more_symbols[i])) return (token){TOKEN_SYMBOL, more_symbols[i], where};
    if (scan_takes(&l->in, "`")) return (token){TOKEN_DIRECTIVE, take_while(l, in_word), where};
    if (l->dialect != DIALECT_VERILOG) return (token){0};
    if (scan_sees(&l->in, "//") || scan_sees(&l->in, "/*")) return (token){TOKEN_COMMENT, take_comment(l), where};
    return *l->in.at == '"' ? (token){TOKEN_STRING, take_quoted(l), where} : (token){0};
}

static token next_token(lexer *l) {
    skip_blanks(l);
    place where = scan_place(&l->in);
    if (scan_ended(&l->in)) return (token){TOKEN_END, "", where};
    token timed = l->dialect == DIALECT_FTP ? (token){0} : next_timed_token(l, where);
    if (timed.text) return timed;
    unsigned char first = (unsigned char)*l->in.at;
    if (isdigit(first) || first == '\'') return (token){TOKEN_NUMBER, take_while(l, in_number), where};
    if (in_word(first)) return (token){TOKEN_WORD, take_while(l, in_word), where};
    if (first == '"' || first == '\\') {
        l->in.at += first == '\\';
        const char *name = first == '"' ? take_quoted(l) : take_while(l, in_escaped_name);
        if (!*name) fail_at(l->pool, where, "this name is empty");
        return (token){TOKEN_QUOTED, name, where};
    }
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (scan_takes(&l->in, symbols[i])) return (token){TOKEN_SYMBOL, symbols[i], where};
    if (isgraph(first)) fail_at(l->pool, where, "unexpected '%c'; a name that holds it goes in double quotes", first);
    fail_at(l->pool, where, "unexpected byte 0x%02x; outside comments and double quotes the file must be ASCII", first);
}

token_vec tokens_of(pool *p, const char *file, const char *bytes, size_t size) {
    return tokens_in(p, DIALECT_FTP, (place){file, 1, 1}, bytes, size);
}

token_vec tokens_in(pool *p, dialect language, place start, const char *bytes, size_t size) {
    lexer l = {p, scan_start(start.file, bytes, size), language};
    l.in.line = start.line;
    token_vec tokens = {0};
    do vec_push(p, &tokens, next_token(&l));
    while (vec_last(&tokens).kind != TOKEN_END);
    return tokens;
}

enum { WIDEST_COMPARED_NUMBER = 64 };

/* How a condition spells the tokens of a file. */
typedef struct {
    const char *written, *meant;
} spelling;
static const spelling comparisons[] = {{"!=", "!="}, {"==", "=="}, {"=", "=="}, {0}};
static const spelling openers[] = {{"!", "not"}, {"~", "not"}, {"(", "("}, {0}}, closers[] = {{")", ")"}, {0}};
static const spelling connectives[] = {{"&&", "and"}, {"&", "and"}, {",", "and"}, {"||", "or"}, {"|", "or"}, {0}};

static bool take_spelling(lexer *l, const spelling *known, token_vec *tokens) {
    l->in.at += strspn(l->in.at, " \t");
    while (known->written && !scan_sees(&l->in, known->written)) known++;
    if (!known->written) return false;
    vec_push(l->pool, tokens, (token){TOKEN_SYMBOL, known->meant, scan_place(&l->in)});
    l->in.at += strlen(known->written);
    return true;
}

/* Netlists have names such as 22, $abc$7 and u/q<3>, so a name runs up to the next operator. */
static token take_signal(lexer *l) {
    place where = scan_place(&l->in);
    bool quoted = *l->in.at == '"';
    l->in.at += quoted;
    size_t length = strcspn(l->in.at, quoted ? "\"" : " \t=!&|,()");
    if (!length || (quoted && !l->in.at[length]))
        fail_at(l->pool, scan_place(&l->in), "the name of a signal is expected");
    const char *name = pool_printf(l->pool, "%.*s", (int)length, l->in.at);
    l->in.at += length + quoted;
    return (token){TOKEN_QUOTED, name, where};
}

static token take_compared(lexer *l) {
    l->in.at += strspn(l->in.at, " \t");
    if (!strchr("0123456789'-", *l->in.at)) return take_signal(l);
    place where = scan_place(&l->in);
    const char *written = take_while(l, in_number), *binary = literal_binary(l->pool, written);
    if (!binary || strlen(binary) > WIDEST_COMPARED_NUMBER) fail_at(l->pool, where, "a number below 2^64 is expected");
    return (token){TOKEN_NUMBER, written, where};
}

/* A condition is one line, whatever it holds, and has no comments. What cannot continue it ends the tokens with an
 * empty symbol, which the parser refuses. */
token_vec tokens_of_condition(pool *p, const char *condition) {
    lexer l = {p, scan_start(NULL, condition, strlen(condition)), DIALECT_FTP};
    token_vec tokens = {0};
    do {
        while (take_spelling(&l, openers, &tokens)) continue;
        vec_push(p, &tokens, take_signal(&l));
        if (take_spelling(&l, comparisons, &tokens)) vec_push(p, &tokens, take_compared(&l));
        while (take_spelling(&l, closers, &tokens)) continue;
    } while (take_spelling(&l, connectives, &tokens));
    vec_push(p, &tokens, (token){scan_ended(&l.in) ? TOKEN_END : TOKEN_SYMBOL, "", scan_place(&l.in)});
    return tokens;
}

/* Splits VHDL into words and signs, and takes out what a pragma hides from synthesis. */
#include <ctype.h>
#include <stdio.h>

#include "base/scanner.h"
#include "formats/vhdl/sources.h"

typedef VEC(vhdl_token) token_vec;

typedef struct {
    pool *pool;
    name_table *words;
    scanner in;
    token_vec seen, all;
    text word, out;
    bool is_hiding;
} lexer;

bool vhdl_is(const vhdl_token *t, const char *word) { return strcmp(t->word, word) == 0; }

bool vhdl_is_among(const vhdl_token *t, const char *words) {
    size_t length = strlen(t->word);
    for (const char *at = words; length && *at && (at = strstr(at + 1, t->word));)
        if (at[-1] == ' ' && at[length] == ' ') return true;
    return false;
}

const vhdl_token *vhdl_after_parentheses(const vhdl_token *open) {
    const vhdl_token *t = open + 1;
    for (size_t depth = 1; depth && *t->word; t++) depth = depth + vhdl_is(t, "(") - vhdl_is(t, ")");
    return t;
}

const char *vhdl_spelling(pool *p, const vhdl_token *t) { return pool_printf(p, "%.*s", (int)strlen(t->word), t->at); }

place vhdl_place(const vhdl_source *source, const vhdl_token *t) { return (place){source->path, t->line, t->column}; }

static bool is_letter(char c) { return isalnum((unsigned char)c) || c == '_' || (c & 0x80); }

static bool sees_odd_blank(const scanner *in) { return scan_sees(in, NO_BREAK_SPACE) || scan_sees(in, "\u200b"); }

static void follow_pragma(lexer *l, const char *comment) {
    static const char *const tools[] = {"pragma", "synthesis", "synopsys", "rtl_synthesis", "cadence", "xilinx", NULL};
    static const char *const offs[] = {"translate_off", "synthesis_off", "off", NULL};
    static const char *const ons[] = {"translate_on", "synthesis_on", "on", NULL};
    char tool[16], first[16], second[16] = "";
    char line[96] = {0};
    size_t length = (size_t)(l->in.at - comment);
    memcpy(line, comment, length < sizeof line ? length : sizeof line - 1);
    if (sscanf(line, "%15s %15s %15s", tool, first, second) < 2 || !is_one_of(tool, tools)) return;
    bool is_split = strcasecmp(first, "translate") == 0, is_bare = !is_split && !strchr(first, '_');
    if (is_bare && strcasecmp(tool, "rtl_synthesis") != 0) return;
    if (is_one_of(is_split ? second : first, offs)) l->is_hiding = true;
    if (is_one_of(is_split ? second : first, ons)) l->is_hiding = false;
}

/* False if a token comes next. */
static bool skip_blank(lexer *l) {
    scanner *in = &l->in;
    if (scan_takes(in, "--")) {
        const char *comment = in->at;
        while (!scan_at_line_end(in)) in->at++;
        follow_pragma(l, comment);
    } else if (scan_sees(in, "/*")) {
        place opening = scan_place(in);
        for (in->at += 2; !scan_takes(in, "*/"); scan_byte(in))
            if (scan_ended(in)) fail_at(l->pool, opening, "this comment never ends");
    } else if ((unsigned char)*in->at <= ' ') {
        scan_byte(in);
    } else {
        return scan_takes(in, NO_BREAK_SPACE) || scan_takes(in, "\u200b");
    }
    return true;
}

/* An apostrophe after a name or a parenthesis begins an attribute or a qualified expression. */
static bool sees_character(const lexer *l) {
    const scanner *in = &l->in;
    if (in->end - in->at < 3 || in->at[0] != '\'' || in->at[2] != '\'' || (unsigned char)in->at[1] < ' ') return false;
    return in->at[1] != '(' || !vec_last(&l->all).is_name || (in->end - in->at > 4 && in->at[4] != '\'');
}

static void pass_token(lexer *l) {
    static const char *const pairs[] = {"<=", ">=", ":=", "=>", "/=", "**"};
    scanner *in = &l->in;
    char first = *in->at;
    if (is_letter(first)) {
        while (!scan_ended(in) && is_letter(*in->at) && !sees_odd_blank(in)) in->at++;
    } else if (first == '"' || first == '\\') {
        for (in->at++; !scan_at_line_end(in) && *in->at++ != first;) continue;
    } else if (sees_character(l)) {
        in->at += 3;
    } else {
        for (size_t i = 0; i < COUNT_OF(pairs); i++)
            if (scan_takes(in, pairs[i])) return;
        in->at++;
    }
}

static void add_token(lexer *l) {
    place where = scan_place(&l->in);
    vhdl_token t = {
        .at = l->in.at, .line = (uint32_t)where.line, .column = (uint32_t)where.column, .is_hidden = l->is_hiding};
    pass_token(l);
    t.is_name = (is_letter(*t.at) && !isdigit((unsigned char)*t.at)) || *t.at == '\\';
    l->word.count = 0;
    for (const char *c = t.at; c < l->in.at; c++)
        text_char(&l->word, (char)(is_letter(*t.at) ? tolower((unsigned char)*c) : *c));
    t.word = names_text(l->words, names_intern(l->words, l->word.at, l->word.count));
    vec_push(l->pool, &l->all, t);
    if (!t.is_hidden) vec_push(l->pool, &l->seen, t);
}

/* Tabs go too, since GHDL counts them as several columns. */
static void put_blanks(lexer *l, const char *from) {
    for (const char *c = from; c < l->in.at; c++) {
        bool ends_line = *c == '\n' || (*c == '\r' && (c + 1 == l->in.end || c[1] != '\n'));
        text_char(&l->out, ends_line ? '\n' : ' ');
    }
}

static void add_margin(lexer *l) {
    for (size_t i = 0; i < VHDL_MARGIN; i++) {
        vec_push(l->pool, &l->seen, (vhdl_token){.word = "", .at = ""});
        vec_push(l->pool, &l->all, vec_last(&l->seen));
    }
}

vhdl_source vhdl_tokenise(pool *p, name_table *words, const char *path, const char *bytes, size_t size) {
    lexer l = {.pool = p, .words = words, .in = scan_start(path, bytes, size), .word.pool = p, .out.pool = p};
    if (size && memchr(bytes, 0, size)) fail_at(p, (place){.file = path}, "a zero byte: this is not a VHDL file");
    add_margin(&l);
    while (!scan_ended(&l.in)) {
        const char *from = l.in.at;
        bool is_blank = skip_blank(&l);
        if (!is_blank) add_token(&l);
        if (is_blank || l.is_hiding)
            put_blanks(&l, from);
        else
            text_bytes(&l.out, from, (size_t)(l.in.at - from));
    }
    text_char(&l.out, '\n');
    add_margin(&l);
    return (vhdl_source){.path = path,
                         .bytes = bytes,
                         .tokens = l.seen.at + VHDL_MARGIN,
                         .hidden = l.all.at + VHDL_MARGIN,
                         .synthesised = l.out};
}

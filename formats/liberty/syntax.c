/* Reads Liberty's statements from a file that may be compressed, include others, and lack semicolons. */
#include "formats/liberty/syntax.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/gzip.h"

enum { DEEPEST_INCLUDE = 20, LONGEST_HEADER = 1000, LONGEST_SUBSCRIPT = 40 };

/* Any other kind of token is a punctuation mark, which stands for itself. */
enum { TOKEN_END = 0, TOKEN_WORD = 'w', TOKEN_STRING = '"' };

typedef struct {
    char kind;
    const char *at, *end;
    place where;
    bool follows_blank, begins_line;
} token;

static place place_of(const liberty_cursor *c) {
    return (place){c->file, c->line, (size_t)(c->at - c->line_start) + 1};
}

static _Noreturn void malformed(pool *p, const liberty_cursor *c, place where, const char *message) {
    if (!c->cell) fail_at(p, where, "%s", message);
    fail_at(p, where, "the cell '%s' is malformed: %s", c->cell, message);
}

static void advance_to(liberty_cursor *c, const char *end) {
    for (const char *line_end; (line_end = memchr(c->at, '\n', (size_t)(end - c->at))); c->line++)
        c->at = c->line_start = line_end + 1;
    c->at = end;
}

/* The length of a backslash with the line end that it hides, or 0. */
static size_t continuation(const char *at) {
    if (*at != '\\') return 0;
    size_t length = 1 + strspn(at + 1, " \t\r");
    return at[length] == '\n' ? length + 1 : 0;
}

static bool begins_comment(const char *at) { return at[0] == '/' && (at[1] == '*' || at[1] == '/'); }

static void skip_comment(pool *p, liberty_cursor *c) {
    const char *end = c->at[1] == '/' ? strchrnul(c->at, '\n') : strstr(c->at + 2, "*/");
    if (!end) fail_at(p, place_of(c), "this comment has no end");
    advance_to(c, c->at[1] == '/' ? end : end + 2);
}

static void skip_string(pool *p, liberty_cursor *c) {
    const char *end = c->at;
    do end = strchr(end + 1, '"');
    while (end && end[-1] == '\\');
    if (!end) fail_at(p, place_of(c), "this string has no closing quote");
    advance_to(c, end + 1);
}

/* From behind an opening brace to behind its closing one. */
static void skip_body(pool *p, liberty_cursor *c, const liberty_statement *group) {
    for (size_t depth = 1; depth;) {
        advance_to(c, c->at + strcspn(c->at, "{}\"/\\"));
        if (!*c->at) fail_at(p, group->where, "this %s has no closing '}'", group->name);
        depth += (size_t)((*c->at == '{') - (*c->at == '}'));
        if (*c->at == '"')
            skip_string(p, c);
        else if (begins_comment(c->at))
            skip_comment(p, c);
        else
            c->at += c->at[0] == '\\' && c->at[1] == '"' ? 2 : 1;
    }
}

/* The length of "[3 : 0]" or "<3:0>", whose blanks and colon are part of a word, or 0. */
static size_t subscript(const char *at) {
    if (*at != '[' && *at != '<') return 0;
    size_t length = 1;
    while (length < LONGEST_SUBSCRIPT && at[length] && strchr("0123456789:- ", at[length])) length++;
    return at[length] == ']' || at[length] == '>' ? length + 1 : 0;
}

static bool ends_word(const char *at) {
    return strchr(" \t\r\n(){}:=;,\"", *at) || begins_comment(at) || continuation(at);
}

static token next_token(pool *p, liberty_cursor *c) {
    token t = {0};
    for (;; t.follows_blank = true) {
        t.begins_line |= *c->at == '\n';
        if (begins_comment(c->at))
            skip_comment(p, c);
        else if (continuation(c->at))
            advance_to(c, c->at + continuation(c->at));
        else if (isspace((unsigned char)*c->at))
            advance_to(c, c->at + 1);
        else
            break;
    }
    t.at = c->at;
    t.where = place_of(c);
    t.kind = (char)(ends_word(c->at) ? *c->at : TOKEN_WORD);
    if (t.kind == TOKEN_STRING) skip_string(p, c);
    while (t.kind == TOKEN_WORD && !ends_word(c->at))
        c->at += subscript(c->at) ? subscript(c->at) : c->at[0] == '\\' && c->at[1] == '"' ? 2 : 1;
    if (c->at == t.at && *c->at) c->at++;
    t.end = c->at;
    return t;
}

static token peek_token(pool *p, liberty_cursor c) { return next_token(p, &c); }

static void put_token(text *out, token t, bool keeps_quotes) {
    size_t margin = t.kind == TOKEN_STRING && !keeps_quotes;
    for (const char *c = t.at + margin; c < t.end - margin; c++) {
        if (continuation(c))
            c += continuation(c) - 1;
        else if (c[0] != '\\' || c[1] != '"')
            text_char(out, *c);
    }
}

static bool opens_group(pool *p, liberty_cursor c) {
    for (size_t i = 0; i < LONGEST_HEADER; i++) {
        char kind = next_token(p, &c).kind;
        if (kind == ')') return next_token(p, &c).kind == '{';
        if (strchr("({};", kind)) break;
    }
    return false;
}

/* A semicolon may be missing, so a value also ends where the next statement begins. */
static bool ends_value(pool *p, liberty_cursor c, bool has_value) {
    token first = next_token(p, &c);
    if (strchr(";{}", first.kind)) return true;
    if (first.kind != TOKEN_WORD || !isalpha((unsigned char)*first.at)) return false;
    if (!has_value && !first.begins_line) return false;
    char second = next_token(p, &c).kind;
    if (second == '(') return (has_value && first.begins_line) || opens_group(p, c);
    return second == ':' || second == '=';
}

/* Quotes around the whole value are dropped. Any others stay, since they mark a name. */
static const char *read_value(pool *p, liberty_cursor *c) {
    text value = {.pool = p};
    for (bool first = true; !ends_value(p, *c, !first); first = false) {
        token t = next_token(p, c);
        if (t.follows_blank && !first) text_char(&value, ' ');
        put_token(&value, t, !first || !ends_value(p, *c, true));
    }
    return text_string(&value);
}

static void read_arguments(pool *p, liberty_cursor *c, liberty_statement *s) {
    for (size_t depth = 1; depth;) {
        token t = next_token(p, c);
        if (strchr("{};", t.kind))
            malformed(p, c, s->where, pool_printf(p, "the arguments of '%s' have no closing ')'", s->name));
        depth += (size_t)((t.kind == '(') - (t.kind == ')'));
        if (!depth || t.kind == ',') continue;
        text argument = {.pool = p};
        if (subscript(t.at) && s->arguments.count) text_put(&argument, vec_pop(&s->arguments));
        put_token(&argument, t, false);
        vec_push(p, &s->arguments, text_string(&argument));
    }
}

static liberty_statement read_statement(pool *p, liberty_cursor *c, token first) {
    if (first.kind != TOKEN_WORD && first.kind != TOKEN_STRING)
        malformed(p, c, first.where, pool_printf(p, "expected an attribute or a group, not '%c'", first.kind));
    text name = {.pool = p};
    put_token(&name, first, false);
    vec_each (letter, &name) *letter = (char)tolower((unsigned char)*letter);
    liberty_statement s = {.name = text_string(&name), .where = first.where};
    char mark = next_token(p, c).kind;
    if (mark == ':' || mark == '=') {
        s.value = read_value(p, c);
        return s;
    }
    if (mark != '(')
        malformed(p, c, first.where, pool_printf(p, "expected ':' or '(' after '%.60s', as Liberty has it", s.name));
    read_arguments(p, c, &s);
    if (peek_token(p, *c).kind != '{') return s;
    next_token(p, c);
    s.body = *c;
    skip_body(p, c, &s);
    return s;
}

/* Turns what editors leave behind into plain blanks and line ends. */
static void tidy_blanks(text *content) {
    static const char *const blanks[] = {"\ufeff", "\u00a0", "\u200b", "\x1a", "\f", "\v"};
    vec_each (c, content) {
        if ((*c >= ' ' && *c <= '~') || *c == '\n' || *c == '\t') continue;
        if (c[0] == '\r' && c[1] != '\n' && c[1] != '\r') *c = '\n';
        for (size_t i = 0; i < COUNT_OF(blanks); i++)
            if (strncmp(c, blanks[i], strlen(blanks[i])) == 0) memset(c, ' ', strlen(blanks[i]));
    }
}

static liberty_cursor open_text(pool *p, const char *path, text bytes, const string_vec *outputs) {
    text content = text_decode(gzip_expand(bytes, path), path);
    if (strlen(text_string(&content)) < content.count)
        fail_at(p, (place){.file = path}, "a zero byte: this is not a Liberty file (a compiled .db cannot be read)");
    tidy_blanks(&content);
    return (liberty_cursor){path, text_string(&content), text_string(&content), 1, NULL, outputs};
}

static bool is_regular_file(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

/* The file is looked for beside the one that includes it, and then in the current folder. */
static liberty_cursor open_included(pool *p, const liberty_cursor *c, const liberty_statement *include) {
    if (include->arguments.count != 1) fail_at(p, include->where, "expected include_file (FILE)");
    const char *name = include->arguments.at[0], *slash = strrchr(c->file, '/');
    const char *path = slash && *name != '/' ? pool_printf(p, "%.*s/%s", (int)(slash - c->file), c->file, name) : name;
    if (!is_regular_file(path)) path = name;
    if (!is_regular_file(path)) fail_at(p, include->where, "include_file: there is no file '%s'", name);
    vec_each (output, c->outputs) file_refuse_overwrite(p, *output, path);
    return open_text(p, path, file_read(p, path), c->outputs);
}

static void read_statements(pool *p, liberty_cursor c, char closer, size_t depth, liberty_statements *list) {
    for (token t; (t = next_token(p, &c)).kind != closer;) {
        if (t.kind == ';') continue;
        if (t.kind == TOKEN_END) fail_at(p, t.where, "the file ends inside a group");
        pool_poll(p);
        liberty_statement s = read_statement(p, &c, t);
        if (!liberty_is(&s, "include_file"))
            vec_push(p, list, s);
        else if (depth < DEEPEST_INCLUDE)
            read_statements(p, open_included(p, &c, &s), TOKEN_END, depth + 1, list);
        else
            fail_at(p, s.where, "include_file is nested more than %d deep", DEEPEST_INCLUDE);
    }
}

liberty_statements liberty_parse(pool *p, const char *path, text bytes, const string_vec *outputs) {
    liberty_statements list = {0};
    read_statements(p, open_text(p, path, bytes, outputs), TOKEN_END, 0, &list);
    return list;
}

liberty_statements liberty_body(pool *p, const liberty_statement *group) {
    liberty_statements list = {0};
    if (group->body.at) read_statements(p, group->body, '}', 0, &list);
    return list;
}

bool liberty_is(const liberty_statement *s, const char *name) { return strcmp(s->name, name) == 0; }

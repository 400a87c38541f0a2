/* Parses EDIF's nested lists, and its names. */
#include "formats/edif/syntax.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/scanner.h"

enum { DEEPEST_LIST = 100, FORMS_AT_ONCE = 1024 };

typedef struct {
    pool *pool;
    scanner in;
    name_table *words;
    text word;
    edif_form *spare;
    size_t spare_count;
} parser;

static void skip_blanks(scanner *in) {
    while (!scan_ended(in)) {
        if ((unsigned char)*in->at <= ' ')
            scan_byte(in);
        else if (!scan_takes(in, NO_BREAK_SPACE))
            return;
    }
}

static const char *kept_word(const parser *r) {
    return names_text(r->words, names_intern(r->words, text_string(&r->word), r->word.count));
}

static const char *read_word(parser *r, bool is_keyword) {
    scanner *in = &r->in;
    r->word.count = 0;
    for (;
         !scan_ended(in) && (unsigned char)*in->at > ' ' && !strchr("()\"", *in->at) && !scan_sees(in, NO_BREAK_SPACE);
         in->at++)
        text_char(&r->word, (char)(is_keyword ? tolower((unsigned char)*in->at) : *in->at));
    return kept_word(r);
}

/* After a percent sign, "34 37%" is characters by their codes. Vivado writes a bare sign too. */
static bool read_codes(parser *r) {
    const char *end = r->in.at;
    while (end < r->in.end && (isdigit((unsigned char)*end) || *end == ' ')) end++;
    if (end == r->in.at || end == r->in.end || *end != '%') return false;
    for (unsigned code = 0; r->in.at <= end; r->in.at++) {
        if (!isdigit((unsigned char)*r->in.at) && code % 256) text_char(&r->word, (char)code);
        code = isdigit((unsigned char)*r->in.at) ? 10 * code + (unsigned)(*r->in.at - '0') : 0;
    }
    return true;
}

/* A string may be broken over lines. */
static const char *read_string(parser *r, place opening) {
    r->word.count = 0;
    while (!scan_takes(&r->in, "\"")) {
        if (scan_ended(&r->in)) fail_at(r->pool, opening, "this string never ends");
        char c = scan_byte(&r->in);
        if (c != '\n' && c != '\r' && (c != '%' || !read_codes(r))) text_char(&r->word, c);
    }
    return kept_word(r);
}

static edif_form *read_form(parser *r, size_t depth) {
    place where = scan_place(&r->in);
    if (!r->spare_count) {
        pool_poll(r->pool);
        r->spare = NEW_ARRAY(r->pool, edif_form, r->spare_count = FORMS_AT_ONCE);
    }
    edif_form *form = &r->spare[--r->spare_count];
    *form = (edif_form){.line = (uint32_t)where.line, .column = (uint32_t)where.column};
    form->kind = scan_takes(&r->in, "(") ? EDIF_LIST : scan_takes(&r->in, "\"") ? EDIF_STRING : EDIF_WORD;
    if (form->kind == EDIF_LIST) skip_blanks(&r->in);
    form->text = form->kind == EDIF_STRING ? read_string(r, where) : read_word(r, form->kind == EDIF_LIST);
    if (form->kind != EDIF_LIST) return form;
    if (!*form->text) fail_at(r->pool, where, "a list must begin with a keyword");
    if (depth > DEEPEST_LIST) fail_at(r->pool, where, "lists are nested more than %d deep", DEEPEST_LIST);
    for (edif_form **last = &form->first; skip_blanks(&r->in), !scan_takes(&r->in, ")"); last = &(*last)->next) {
        if (scan_ended(&r->in)) fail_at(r->pool, where, "this '(%s' never ends; the file may be cut short", form->text);
        *last = read_form(r, depth + 1);
    }
    return form;
}

const edif_form *edif_parse(pool *p, const circuit_file *file) {
    parser r = {p, scan_start(file->name, file->size ? file->bytes : "", file->size), names_new(p), .word.pool = p};
    skip_blanks(&r.in);
    place first = scan_place(&r.in);
    const edif_form *all = scan_sees(&r.in, "(") ? read_form(&r, 0) : NULL;
    if (!edif_is(all, "edif")) fail_at(p, first, "an EDIF file begins with '(edif'");
    skip_blanks(&r.in);
    if (!scan_ended(&r.in)) fail_at(p, scan_place(&r.in), "there is text after the end of '(edif'");
    return all;
}

bool edif_is(const edif_form *form, const char *keyword) {
    return form && form->kind == EDIF_LIST && strcmp(form->text, keyword) == 0;
}

const edif_form *edif_find(const edif_form *list, const char *keyword) {
    for (const edif_form *member = list ? list->first : NULL; member; member = member->next)
        if (edif_is(member, keyword)) return member;
    return NULL;
}

place edif_place(const circuit_file *file, const edif_form *form) {
    return (place){file->name, form->line, form->column};
}

edif_name edif_name_of(pool *p, const circuit_file *file, const edif_form *list) {
    const edif_form *name = list->first, *original = NULL;
    if (edif_is(name, "rename")) {
        name = name->first;
        original = name ? name->next : NULL;
    }
    if (edif_is(name, "name")) name = name->first;
    if (edif_is(original, "stringdisplay")) original = original->first;
    if (!name || name->kind != EDIF_WORD || (original && original->kind != EDIF_STRING))
        fail_at(p, edif_place(file, list), "expected a name, or (rename NAME \"original\"), after '%s'", list->text);
    const char *identifier = name->text + (name->text[0] == '&' && name->text[1]);
    return (edif_name){identifier, original && *original->text ? original->text : identifier};
}

int32_t edif_integer(pool *p, const circuit_file *file, const edif_form *owner, const edif_form *word) {
    char *end = NULL;
    long long number = word && word->kind == EDIF_WORD ? strtoll(word->text, &end, 10) : 0;
    if (!end || *end || number < INT32_MIN || number > UINT32_MAX)
        fail_at(p, edif_place(file, owner), "expected an integer of 32 bits in '%s'", owner->text);
    return (int32_t)(uint32_t)number;
}

/* Growing strings, and globs. */
#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

void text_bytes(text *t, const void *bytes, size_t count) {
    vec_reserve(t->pool, t, t->count + count + 1);
    if (count) memcpy(t->at + t->count, bytes, count);
    t->count += count;
    t->at[t->count] = '\0';
}

void text_put(text *t, const char *string) { text_bytes(t, string, strlen(string)); }

void text_char(text *t, char c) { text_bytes(t, &c, 1); }

void text_number(text *t, uint64_t number) {
    char digits[20];
    size_t first = sizeof digits;
    do digits[--first] = (char)('0' + number % 10);
    while (number /= 10);
    text_bytes(t, digits + first, sizeof digits - first);
}

void text_next_number(text *t, uint64_t number) {
    text_char(t, ' ');
    text_number(t, number);
}

void text_printf(text *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    vec_reserve(t->pool, t, t->count + length + 1);
    va_start(arguments, format);
    vsnprintf(t->at + t->count, length + 1, format, arguments);
    va_end(arguments);
    t->count += length;
}

void text_printable(text *t, const char *string) {
    for (; *string; string++) {
        unsigned char c = (unsigned char)*string;
        if (c < ' ' || c == 0x7f)
            text_printf(t, "\\x%02x", c);
        else
            text_char(t, *string);
    }
}

void text_truncate(text *t, size_t count) {
    t->count = count;
    if (t->at) t->at[count] = '\0';
}

const char *text_string(const text *t) { return t->at ? t->at : ""; }

string_vec strings_split(pool *p, const char *string, const char *separators) {
    string_vec parts = {0};
    char *rest = NULL;
    for (char *part = strtok_r(pool_printf(p, "%s", string), separators, &rest); part;
         part = strtok_r(NULL, separators, &rest))
        vec_push(p, &parts, part);
    return parts;
}

const char *strings_joined(pool *p, string_vec items, const char *between, const char *before_last) {
    text out = {.pool = p};
    for (size_t i = 0; i < items.count; i++)
        text_printf(&out, "%s%s", !i ? "" : i + 1 < items.count ? between : before_last, items.at[i]);
    return text_string(&out);
}

static const char *after_character(const char *string) {
    do string++;
    while ((*string & 0xc0) == 0x80);
    return string;
}

bool is_exactly_one_of(const char *string, const char *const *words) {
    while (*words && strcmp(string, *words) != 0) words++;
    return *words != NULL;
}

bool is_one_of(const char *string, const char *const *words) {
    while (*words && strcasecmp(string, *words) != 0) words++;
    return *words != NULL;
}

static bool has_word(const char *string, const char *word) {
    for (const char *at = string; (at = strcasestr(at, word)); at++) {
        const char *after = at + strlen(word);
        after += *after == 's' || *after == 'S';
        if ((at == string || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)*after)) return true;
    }
    return false;
}

bool has_any_word(const char *string, const char *const *words) {
    while (*words && !has_word(string, *words)) words++;
    return *words != NULL;
}

bool glob_matches(const char *glob, const char *string) {
    const char *after_star = NULL, *star_end = NULL;
    while (*string) {
        if (*glob == '*') {
            after_star = ++glob;
            star_end = string;
        } else if (*glob == '?' || *glob == *string) {
            string = *glob++ == '?' ? after_character(string) : string + 1;
        } else if (after_star) {
            glob = after_star;
            string = star_end = after_character(star_end);
        } else {
            return false;
        }
    }
    return glob[strspn(glob, "*")] == '\0';
}

const char *plural(size_t count) { return count == 1 ? "" : "s"; }

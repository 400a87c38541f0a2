/* Splits BLIF into lines of words. */
#include "formats/blif_lines.h"

#include "base/scanner.h"

enum { LONGEST_QUOTE = 200 };

blif_lines blif_lines_at(pool *p, const circuit_file *file, blif_position start) {
    return (blif_lines){.pool = p, .file = file, .next = start};
}

static bool is_break(char c) { return c == '\n' || c == '\r'; }

static bool ends_line(const char *at, const char *end) {
    while (at < end && (*at == ' ' || *at == '\t')) at++;
    return at == end || is_break(*at) || *at == '#';
}

bool blif_next_line(blif_lines *lines) {
    const char *at = lines->next.at, *line_start = at, *end = lines->file->bytes + lines->file->size;
    bool continued = false;
    lines->words.count = 0;
    while (at < end) {
        if (is_break(*at)) {
            line_start = at += at[0] == '\r' && at + 1 < end && at[1] == '\n' ? 2 : 1;
            lines->next.line++;
            if (lines->words.count && !continued) break;
            continued = false;
        } else if ((unsigned char)*at <= ' ') {
            at++;
        } else if (*at == '#') {
            while (at < end && !is_break(*at)) at++;
        } else {
            blif_word word = {at, 0, lines->next.line, (uint32_t)(at - line_start) + 1};
            while (at < end && (unsigned char)*at > ' ' && *at != '#') at++;
            continued = at[-1] == '\\' && ends_line(at, end);
            word.length = (uint32_t)(at - word.at) - continued;
            if (word.length) vec_push(lines->pool, &lines->words, word);
        }
    }
    lines->next.at = at;
    return lines->words.count > 0;
}

bool blif_word_is(blif_word word, const char *keyword) { return spells(word.at, word.length, keyword); }

place blif_place(const blif_lines *lines, blif_word word) { return (place){lines->file->name, word.line, word.column}; }

const char *blif_string(const blif_lines *lines, blif_word word) {
    return pool_printf(lines->pool, "%.*s", (int)(word.length < LONGEST_QUOTE ? word.length : LONGEST_QUOTE), word.at);
}

#ifndef FTX_BASE_SCANNER_H
#define FTX_BASE_SCANNER_H
#include <string.h>
#include <strings.h>

#include "base/pool.h"

/* A position in a text that knows its line and column. A line ends in LF, CRLF or CR; within one, `at` may be moved
 * directly. */
typedef struct {
    const char *file, *at, *end, *line_start;
    size_t line;
} scanner;

static inline scanner scan_start(const char *file, const char *bytes, size_t size) {
    return (scanner){file, bytes, bytes + size, bytes, 1};
}

static inline place scan_place(const scanner *s) {
    return (place){s->file, s->line, (size_t)(s->at - s->line_start) + 1};
}

static inline bool scan_ended(const scanner *s) { return s->at == s->end; }

static inline bool scan_at_line_end(const scanner *s) { return scan_ended(s) || *s->at == '\n' || *s->at == '\r'; }

static inline bool scan_sees(const scanner *s, const char *string) {
    return (size_t)(s->end - s->at) >= strlen(string) && memcmp(s->at, string, strlen(string)) == 0;
}

/* Passes the string, which holds no line end, if it comes next. */
static inline bool scan_takes(scanner *s, const char *string) {
    if (!scan_sees(s, string)) return false;
    s->at += strlen(string);
    return true;
}

/* Passes one byte of any kind, which must be there, and returns it. */
static inline char scan_byte(scanner *s) {
    char c = *s->at++;
    if (c == '\n' || (c == '\r' && !scan_sees(s, "\n"))) {
        s->line++;
        s->line_start = s->at;
    }
    return c;
}

/* Whether a word of a text is the keyword, in any case. */
static inline bool spells(const char *at, size_t length, const char *keyword) {
    return length == strlen(keyword) && strncasecmp(at, keyword, length) == 0;
}

/* Passes the rest of the line, and its end. */
void scan_next_line(scanner *s);
/* Passes blanks, control characters, and comments from # to the end of the line. */
void scan_skip_blanks(scanner *s);

#endif

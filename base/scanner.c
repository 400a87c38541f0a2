/* Walks over the lines and blanks of a text. */
#include "base/scanner.h"

void scan_next_line(scanner *s) {
    for (size_t line = s->line; !scan_ended(s) && s->line == line;) scan_byte(s);
}

void scan_skip_blanks(scanner *s) {
    while (!scan_ended(s) && ((unsigned char)*s->at <= ' ' || *s->at == '#'))
        if (scan_byte(s) == '#') scan_next_line(s);
}

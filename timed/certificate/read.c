/* Reads what a timed certificate states: its parts, each with its claim and the kind of its evidence. Only the first
 * word of a line is examined here; ftx-verifier refuses a file whose lines are not in the format. */
#include <stdlib.h>

#include "base/scanner.h"
#include "timed/certificate/certificate.h"
#include "timed/model/split.h"

static bool takes_blanks(scanner *s) {
    const char *start = s->at;
    while (scan_takes(s, " ") || scan_takes(s, "\t")) continue;
    return s->at != start;
}

static void skip_empty_lines(scanner *s) {
    for (takes_blanks(s); !scan_ended(s) && scan_at_line_end(s); takes_blanks(s)) scan_next_line(s);
}

static void next_line(scanner *s) {
    scan_next_line(s);
    skip_empty_lines(s);
}

static bool takes_word(scanner *s, const char *word) {
    scanner after = *s;
    if (!scan_takes(&after, word) || (!takes_blanks(&after) && !scan_at_line_end(&after))) return false;
    *s = after;
    return true;
}

static scanner first_line(const char *file, const char *bytes, size_t size) {
    scanner s = scan_start(file, bytes, size);
    scan_takes(&s, "\xef\xbb\xbf");
    skip_empty_lines(&s);
    return s;
}

bool timed_is_certificate(const char *bytes, size_t size) {
    scanner s = first_line(NULL, bytes, size);
    return takes_word(&s, "ftx-timed-certificate");
}

static const char *take_string(pool *p, scanner *s) {
    text string = {.pool = p};
    if (!scan_takes(s, "\"")) fail_at(p, scan_place(s), "expected a name in double quotes");
    while (!scan_takes(s, "\"")) {
        if (scan_at_line_end(s)) fail_at(p, scan_place(s), "expected the end of the string");
        char byte = *s->at;
        if (s->end - s->at > 3 && scan_takes(s, "\\x")) {
            char digits[] = {s->at[0], s->at[1], 0}, *end;
            byte = (char)strtol(digits, &end, 16);
            if (end != digits + 2) fail_at(p, scan_place(s), "expected two hexadecimal digits");
            s->at++;
        }
        if (!byte) fail_at(p, scan_place(s), "expected no NUL in a string");
        text_char(&string, byte);
        s->at++;
    }
    return text_string(&string);
}

/* With one blank between words, as the writer has it. */
static void copy_line(text *claim, scanner *s) {
    for (bool quoted = false; !scan_at_line_end(s);) {
        if (!quoted && takes_blanks(s)) {
            if (!scan_at_line_end(s)) text_char(claim, ' ');
            continue;
        }
        if (!*s->at) fail_at(claim->pool, scan_place(s), "expected no NUL in a certificate");
        quoted ^= *s->at == '"';
        text_char(claim, *s->at++);
    }
    text_char(claim, '\n');
    next_line(s);
}

static timed_stated_part take_part(pool *p, scanner *s) {
    timed_stated_part part = {.name = take_string(p, s)};
    text claim = {.pool = p};
    next_line(s);
    for (bool ended = false; !ended; copy_line(&claim, s)) {
        scanner line = *s;
        if (scan_ended(s) || takes_word(&line, "part")) fail_at(p, scan_place(s), "expected 'never' or 'finitely'");
        ended = takes_word(&line, "never") || takes_word(&line, "finitely");
    }
    part.claim = claim.at;
    part.verdict = takes_word(s, "holds") ? TIMED_HOLDS : takes_word(s, "fails") ? TIMED_FAILS : TIMED_UNDECIDED;
    if (!part.verdict && !takes_word(s, "uncertified"))
        fail_at(p, scan_place(s), "expected 'holds', 'fails' or 'uncertified'");
    return part;
}

timed_stated_parts timed_certificate_parse(pool *p, const char *file, const char *bytes, size_t size) {
    scanner s = first_line(file, bytes, size);
    if (!takes_word(&s, "ftx-timed-certificate") || !takes_word(&s, "1"))
        fail_at(p, scan_place(&s), "expected '" TIMED_CERTIFICATE_HEADER "'");
    next_line(&s);
    scanner counted = s;
    timed_stated_parts parts = {0};
    for (; !takes_word(&s, "end-of-certificate"); next_line(&s)) {
        if (scan_ended(&s)) fail_at(p, scan_place(&s), "the certificate is cut short");
        if (takes_word(&s, "part")) vec_push(p, &parts, take_part(p, &s));
    }
    if (!takes_word(&counted, "parts") || !takes_word(&counted, pool_printf(p, "%zu", parts.count)))
        fail_at(p, scan_place(&counted), "expected 'parts %zu', since the certificate has so many", parts.count);
    return parts;
}

bool timed_claim_matches(pool *p, const char *claim, const timed_model *m, const timed_goal *goal) {
    if (strcmp(claim, timed_claim_text(p, m, goal)) == 0) return true;
    const timed_model *split = timed_split_differences(p, m);
    return split && strcmp(claim, timed_claim_text(p, split, goal)) == 0;
}

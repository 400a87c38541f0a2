/* Reads the unit of a failure rate. A phrase is cut into words, numbers and signs, and read from left to right as a
 * product: powers of ten multiply until "per" or "/", and divide from there to the unit of time. */
#include "campaign/model/rate_units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

enum { FIT_EXPONENT = -9, SECONDS_IN_HOUR = 3600, LARGEST_EXPONENT = 99 };

typedef struct {
    pool *pool;
    long exponent;         /* of the powers of ten so far */
    unsigned long seconds; /* in the unit of time; 0 before it */
    mpq_ptr named;         /* a unit with a name of its own, such as FIT */
    bool divides;          /* after "per" */
    bool in_unit_place;    /* after a bracket, "in" or "rate" */
    bool after_other, has_other_in_unit_place, is_unknown;
    text others;
} unit_reader;

/* With superscripts and other signs in ASCII, and with other ways to say a unit in the usual one. */
static const char *in_plain_terms(pool *p, const char *phrase) {
    static const char *const signs[][2] = {{"⁻", "^-"},
                                           {"⁰", "^0"},
                                           {"¹", "^1"},
                                           {"²", "^2"},
                                           {"³", "^3"},
                                           {"⁴", "^4"},
                                           {"⁵", "^5"},
                                           {"⁶", "^6"},
                                           {"⁷", "^7"},
                                           {"⁸", "^8"},
                                           {"⁹", "^9"},
                                           {"−", "-"},
                                           {"×", " "},
                                           {"·", " "},
                                           {"**", "^"},
                                           {"µ", "u"},
                                           {"μ", "u"},
                                           {"–", "-"},
                                           {"λ", " lambda "},
                                           {NO_BREAK_SPACE, " "},
                                           {"（", "("},
                                           {"）", ")"},
                                           {"hourly", "/h"},
                                           {"daily", "/d"},
                                           {"yearly", "/y"},
                                           {"annual ", "/y "},
                                           {"failures in time", "FIT"}};
    text out = {.pool = p};
    for (bool raised = false; *phrase;) {
        size_t i = 0;
        while (i < COUNT_OF(signs) && strncasecmp(phrase, signs[i][0], strlen(signs[i][0])) != 0) i++;
        bool is_sign = i < COUNT_OF(signs), raises = is_sign && signs[i][1][0] == '^';
        if (is_sign)
            text_put(&out, signs[i][1] + (raises && raised));
        else
            text_char(&out, *phrase);
        phrase += is_sign ? strlen(signs[i][0]) : 1;
        raised = raises;
    }
    return text_string(&out);
}

static mpq_ptr power_of_ten(pool *p, long exponent) {
    mpq_ptr value = ratio_new(p);
    decimal_value(value, pool_printf(p, "1e%ld", exponent));
    return value;
}

static void multiply(unit_reader *r, long exponent) {
    r->exponent += r->divides ? -exponent : exponent;
    r->is_unknown |= labs(r->exponent) > LARGEST_EXPONENT;
}

static void add_other(unit_reader *r, const char *word) {
    text_printf(&r->others, "%s%s", r->others.count ? " " : "", word);
    r->has_other_in_unit_place |= r->in_unit_place;
    r->is_unknown |= r->divides;
    r->after_other = true;
}

/* 1000, 1,000,000, 1e6, 1.0E-09, 10^6 or 10-9. People write 10e6 for 1e6 as well as for 1e7, so that is unknown. */
static const char *read_number(unit_reader *r, const char *start) {
    const char *end = start + strspn(start, "0123456789");
    while (*end && strchr(".,' ", *end) && strspn(end + 1, "0") == 3) end += 1 + strspn(end + 1, "0123456789");
    if (*end == '.' && isdigit((unsigned char)end[1])) end += 1 + strspn(end + 1, "0123456789");
    long zeros = 0;
    bool is_power = *start == '1', in_fraction = false;
    for (const char *c = start + 1; c < end; c++) {
        in_fraction |= *c == '.' && strspn(c + 1, "0") != 3;
        zeros += *c == '0' && !in_fraction;
        is_power &= !isdigit((unsigned char)*c) || *c == '0';
    }
    const char *power = *end && strchr("eE^", *end) ? end + 1 + (end[1] == '(') : *end == '-' ? end : NULL;
    char *after = NULL;
    long exponent = power ? strtol(power, &after, 10) : 0;
    bool has_exponent = power && after != power;
    if (has_exponent) is_power &= labs(exponent) <= LARGEST_EXPONENT && zeros == (tolower(*end) != 'e');
    if (is_power)
        multiply(r, has_exponent ? exponent : zeros);
    else
        add_other(r, pool_printf(r->pool, "%.*s", (int)(end - start), start));
    r->is_unknown |= has_exponent && !is_power;
    return has_exponent ? after : end;
}

static unsigned long seconds_in(const char *word) {
    static const struct {
        unsigned long seconds;
        const char *names[9];
    } times[] = {{1, {"s", "sec", "second", "seconds"}},
                 {60, {"min", "minute", "minutes"}},
                 {SECONDS_IN_HOUR, {"h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden"}},
                 {SECONDS_IN_HOUR * 1000UL, {"kh", "khr", "khrs"}},
                 {SECONDS_IN_HOUR * 24UL, {"d", "day", "days", "tag"}},
                 {SECONDS_IN_HOUR * 168UL, {"week", "weeks", "wk"}},
                 {SECONDS_IN_HOUR * 8760UL, {"y", "yr", "yrs", "year", "years", "a", "annum", "jahr"}}};
    if (strcmp(word, "Mh") == 0 || strcmp(word, "Mhr") == 0) return SECONDS_IN_HOUR * 1000000UL;
    for (size_t i = 0; i < COUNT_OF(times); i++)
        if (is_one_of(word, times[i].names)) return times[i].seconds;
    return 0;
}

static void read_time(unit_reader *r, unsigned long seconds, bool is_inverse) {
    r->is_unknown |= r->seconds || r->divides == is_inverse;
    r->seconds = seconds;
    r->divides = false;
}

/* "FIT/h" is no unit, but "FIT (1e-9/h)" says one unit twice. */
static void read_named_unit(unit_reader *r, long exponent_in_fit) {
    long factor = r->seconds ? 0 : r->exponent;
    mpq_ptr unit = power_of_ten(r->pool, exponent_in_fit + factor);
    r->is_unknown |= r->divides || (r->named && !mpq_equal(r->named, unit));
    r->named = unit;
    r->exponent -= factor;
}

static bool read_power_word(unit_reader *r, const char *word) {
    static const struct {
        const char *name;
        long exponent;
        bool is_unit;
    } words[] = {{"fit", 0, true},  {"fits", 0, true},  {"kfit", 3, true},      {"ufit", -6, true},
                 {"fpmh", 3, true}, {"fpbh", 0, true},  {"thousand", 3, false}, {"million", 6, false},
                 {"%", -2, false},  {"ppm", -6, false}, {"billion", 9, false},  {"percent", -2, false},
                 {"mFIT", -3, true}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        bool case_matters = strcmp(words[i].name, "mFIT") == 0;
        if ((case_matters ? strcmp : strcasecmp)(word, words[i].name) != 0) continue;
        (words[i].is_unit ? read_named_unit : multiply)(r, words[i].exponent);
        return true;
    }
    return false;
}

static void read_word(unit_reader *r, const char *word, bool is_inverse) {
    static const char *const fillers[] = {
        "failure", "failures", "fail",    "fails",  "fault",    "faults",    "error",     "errors", "events", "f",
        "value",   "values",   "all",     "are",    "x",        "of",        "the",       "base",   "raw",    "given",
        "nominal", "weight",   "weights", "device", "relative", "operating", "operation", NULL};
    static const char *const before_units[] = {"rate", "rates", "lambda", "ausfallrate", "in", "unit", "units", NULL};
    static const char *const sites[] = {"site", "bit", "cell", "gate", "net", "node", "ff", "flop", "instance", NULL};
    static const char *const no_rates[] = {"mtbf",     "mttf", "probability", "share", "count", "log",
                                           "k",        "m",    "milli",       "micro", "kilo",  "thousands",
                                           "millions", "mega", "mfit",        NULL};
    bool follows_other = r->after_other;
    r->after_other = false;
    if (is_one_of(word, (const char *[]){"/", "per", "pro", NULL})) {
        r->is_unknown |= r->divides || (follows_other && r->has_other_in_unit_place);
        r->divides = true;
    } else if (seconds_in(word) && (r->divides || is_inverse || word[1] || tolower(*word) == 'h')) {
        read_time(r, seconds_in(word), is_inverse);
    } else if (r->divides && (strcasecmp(word, "fault") == 0 || is_one_of(word, sites))) {
        r->divides = false;
        if (strcasecmp(word, "fault") != 0) text_printf(&r->others, "%sper %s", r->others.count ? " " : "", word);
    } else if (is_one_of(word, before_units)) {
        r->in_unit_place = true;
    } else if (!is_one_of(word, fillers) && !read_power_word(r, word)) {
        add_other(r, word);
        r->is_unknown |= is_one_of(word, no_rates);
    }
}

static bool is_letter(char c) { return isalpha((unsigned char)c) || (unsigned char)c >= 0x80; }

static const char *read_token(unit_reader *r, const char *at) {
    if (isdigit((unsigned char)*at)) return read_number(r, at);
    r->in_unit_place |= *at == '(' || *at == '[';
    r->is_unknown |= *at == '^';
    if (!is_letter(*at) && *at != '/' && *at != '%') return at + 1;
    const char *end = at + 1;
    while (is_letter(*at) && is_letter(*end)) end++;
    const char *word = pool_printf(r->pool, "%.*s", (int)(end - at), at), *power = end + (*end == '^');
    bool is_inverse = seconds_in(word) && strncmp(power, "-1", 2) == 0;
    read_word(r, word, is_inverse);
    return is_inverse ? power + 2 : end;
}

rate_unit rate_unit_of(pool *p, const char *phrase) {
    unit_reader r = {.pool = p, .others.pool = p};
    for (const char *at = in_plain_terms(p, phrase); *at && !r.is_unknown;) at = read_token(&r, at);
    mpq_ptr unit = r.named;
    if (r.seconds && !r.is_unknown) {
        mpq_ptr in_hour = ratio_new(p);
        mpq_set_ui(in_hour, SECONDS_IN_HOUR, r.seconds);
        mpq_canonicalize(in_hour);
        unit = power_of_ten(p, r.exponent - FIT_EXPONENT);
        mpq_mul(unit, unit, in_hour);
        r.is_unknown |= r.named && !mpq_equal(r.named, unit);
    }
    bool has_loose_factor = r.divides || (r.exponent && !r.seconds);
    r.is_unknown |= has_loose_factor || (!unit && r.has_other_in_unit_place);
    return (rate_unit){r.is_unknown ? NULL : unit, text_string(&r.others), r.is_unknown};
}

bool is_rate_unit(pool *p, const char *phrase) {
    pool *scratch = pool_new(p);
    rate_unit unit = rate_unit_of(scratch, phrase);
    bool is_unit = unit.in_fit && !*unit.others;
    pool_free(scratch);
    return is_unit;
}

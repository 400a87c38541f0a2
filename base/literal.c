/* Whole numbers of any size, as an option gives them in the manner of C or of Verilog. */
#include "base/literal.h"

#include <gmp.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

static int base_of(char letter) {
    switch (letter | ' ') {
    case 'b': return 2;
    case 'o': return 8;
    case 'd': return 10;
    case 'h':
    case 'x': return 16;
    default: return 0;
    }
}

const char *literal_binary(pool *p, const char *written) {
    const char *tick = written + strspn(written, "0123456789"), *prefix = *tick == '\'' ? tick : written;
    int base = *prefix == '\'' || *prefix == '0' ? base_of(prefix[1]) : 0;
    if (base) written = prefix + 2;
    if (base == 16 && strncasecmp(written, "0x", 2) == 0) written += 2;
    text digits = {.pool = p};
    for (; *written; written++)
        if (*written != '_') text_char(&digits, *written);
    char *binary = pool_alloc(p, 4 * digits.count + 3, 1);
    mpz_t value;
    bool valid = mpz_init_set_str(value, text_string(&digits), base ? base : 10) == 0 && mpz_sgn(value) >= 0;
    if (valid) mpz_get_str(binary, 2, value);
    mpz_clear(value);
    return valid ? binary : NULL;
}

/* Writes single-bit signals, a value for each cycle, as a VCD. */
#include "formats/vectors/vcd_write.h"

#include <ctype.h>
#include <string.h>

enum { CYCLE_TIME = 10, FIRST_CODE = '!', CODES = '~' - '!' + 1 };

/* Code 0 is the clock's. No code holds `$`, which begins a keyword. */
void vcd_put_code(text *out, size_t code) {
    do {
        char digit = (char)(FIRST_CODE + code % (CODES - 1));
        text_char(out, (char)(digit + (digit >= '$')));
        code /= CODES - 1;
    } while (code);
}

static bool needs_escape(const unsigned char *c, bool is_first) {
    if (*c == '%') return isxdigit(c[1]) && isxdigit(c[2]);
    if (*c == '\\') return is_first;
    return *c <= ' ' || *c > '~' || strncmp((const char *)c, "$end", 4) == 0;
}

/* VCD has no quoting: a name is one word of printable ASCII, and must not read as a keyword. */
void vcd_put_name(text *out, const char *name) {
    if (name[0] == '$' || !name[0]) text_char(out, '\\');
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        if (!needs_escape(c, (const char *)c == name))
            text_char(out, (char)*c);
        else
            text_printf(out, "%%%02X", *c);
}

static void put_declarations(text *out, const vcd_signal *signals, size_t count) {
    text_put(out, "$version ftx " FTX_VERSION " $end\n$timescale 1ns $end\n$scope module ftx $end\n"
                  "$var wire 1 ! clock $end\n");
    for (size_t i = 0; i < count; i++) {
        const vcd_signal *shown = &signals[i];
        if (!i || strcmp(shown->scope, shown[-1].scope) != 0) {
            text_put(out, i ? "$upscope $end\n$scope module " : "$scope module ");
            vcd_put_name(out, shown->scope);
            text_put(out, " $end\n");
        }
        text_put(out, "$var wire 1 ");
        vcd_put_code(out, i + 1);
        text_char(out, ' ');
        vcd_put_name(out, shown->name);
        text_put(out, " $end\n");
    }
    if (count) text_put(out, "$upscope $end\n");
    text_put(out, "$upscope $end\n$enddefinitions $end\n");
}

void vcd_write(text *out, const vcd_signal *signals, size_t count, size_t cycles) {
    put_declarations(out, signals, count);
    for (size_t cycle = 0; cycle < cycles; cycle++) {
        text_printf(out, "#%zu\n1!\n", cycle * CYCLE_TIME);
        for (size_t i = 0; i < count; i++) {
            const level *values = signals[i].values;
            if (cycle && values[cycle] == values[cycle - 1]) continue;
            text_char(out, level_char(values[cycle]));
            vcd_put_code(out, i + 1);
            text_char(out, '\n');
        }
        text_printf(out, "#%zu\n0!\n", cycle * CYCLE_TIME + CYCLE_TIME / 2);
    }
    text_printf(out, "#%zu\n1!\n", cycles * CYCLE_TIME);
}

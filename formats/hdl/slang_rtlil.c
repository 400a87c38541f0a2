/* Slang's RTLIL differs from that of Yosys's own reader: each instance has a module named after it, ports are numbered
 * out of order, an assignment is a cell, and an asynchronous reset is a load of a constant. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/slang.h"

/* TYPE$TOP.INSTANCE */
static void restore_title(rtlil_module *m, size_t header) {
    const char *path = strstr(m->title, pool_printf(m->pool, "$%s.", m->facts->slang_top));
    if (!path) return;
    m->title = pool_printf(m->pool, "%.*s", (int)(path - m->title), m->title);
    if (strpbrk(m->title, "\"\\")) return;
    m->lines.at[header] = pool_printf(m->pool, "attribute \\hdlname \"%s\"\n%s", m->title, m->lines.at[header]);
}

/* The wires are in the source's order. */
static void renumber_port(rtlil_module *m, size_t line, size_t *ports) {
    static const char *const directions[] = {" input ", " output ", " inout "};
    const char *own = m->lines.at[line];
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        const char *number = strstr(own, directions[i]);
        if (!number) continue;
        number += strlen(directions[i]);
        m->lines.at[line] =
            pool_printf(m->pool, "%.*s%zu%s", (int)(number - own), own, ++*ports, number + strcspn(number, " "));
    }
}

static const char *value_of(const rtlil_module *m, size_t cell, const char *key) {
    size_t line = rtlil_cell_line(m, cell, key);
    return line ? m->lines.at[line] + strlen(key) : "";
}

static void replace_line(rtlil_module *m, size_t cell, const char *key, const char *replacement) {
    size_t line = rtlil_cell_line(m, cell, key);
    if (line) m->lines.at[line] = pool_printf(m->pool, "%s%s", replacement, m->lines.at[line] + strlen(key));
}

/* A load of x stays one, since Yosys would map that reset to one that clears. */
static void adapt_load(rtlil_module *m, size_t cell, const char *rest) {
    const char *at = value_of(m, cell, "connect \\AD "), *state = strchr(value_of(m, cell, "connect \\Q "), '\\');
    rtlil_signal value = rtlil_parse(m, &at);
    if (!rtlil_is_constant(value)) {
        state = state ? state + 1 : "";
        rtlil_doubt(m, cell,
                    pool_printf(m->pool, "an asynchronous load follows its value for as long as it lasts, in '%.*s'",
                                (int)strcspn(state, " "), state));
        return;
    }
    if (rtlil_has(value, 'x') || rtlil_has(value, 'z')) return;
    text digits = {.pool = m->pool};
    for (size_t i = value.count; i-- > 0;) text_char(&digits, rtlil_constant(value.at[i]));
    m->lines.at[cell] = pool_printf(m->pool, "cell $adff%s", rest);
    m->lines.at[rtlil_cell_line(m, cell, "connect \\AD ")] =
        pool_printf(m->pool, "parameter \\ARST_VALUE %zu'%s", value.count, text_string(&digits));
    replace_line(m, cell, "parameter \\ALOAD_POLARITY ", "parameter \\ARST_POLARITY ");
    replace_line(m, cell, "connect \\ALOAD ", "connect \\ARST ");
}

void slang_adapt_module(rtlil_module *m, size_t header) {
    size_t ports = 0;
    for (size_t line = header; line < m->lines.count; line++) {
        const char *own = m->lines.at[line], *rest;
        if (rtlil_after(own, "wire ")) renumber_port(m, line, &ports);
        if (rtlil_after(own, "cell $buf ")) rtlil_bypass(m, line);
        if ((rest = rtlil_after(own, "cell $aldff"))) adapt_load(m, line, rest);
    }
    restore_title(m, header);
}

/* Amends a design in RTLIL whose processes are not lowered yet. The mapping to gates gives a value to a division by 0
 * and to a selection out of range. Its gates stay as they are, and x is added behind them where it belongs. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/slang.h"

enum { WIDEST_AMOUNT = 31 };

static bool is_cell(const rtlil_module *m, size_t line, const char *type) {
    const char *rest = rtlil_after(m->lines.at[line], "cell ");
    return rest && (rest = rtlil_after(rest, type)) && *rest == ' ';
}

static const char *last_word(const char *line) { return strrchr(line, ' ') + 1; }

static void note_driver(rtlil_module *m, const char *signal, size_t line) {
    m->drivers.at[names_find(m->wire_names, signal, strcspn(signal, " "))] = (uint32_t)line;
    m->drivers.at[NO_NAME] = 0;
}

static void index_module(rtlil_module *m) {
    vec_push(m->pool, &m->widths, 0);
    vec_push(m->pool, &m->drivers, 0);
    for (size_t line = 0, cell = 0; line < m->lines.count; line++) {
        const char *own = m->lines.at[line], *rest;
        if ((rest = rtlil_after(own, "wire "))) {
            const char *width = rtlil_after(rest, "width ");
            names_add(m->wire_names, last_word(own));
            vec_push(m->pool, &m->widths, width ? (uint32_t)strtoul(width, NULL, 10) : 1);
            vec_push(m->pool, &m->drivers, 0);
            m->has_arrays |= rtlil_after(last_word(own), "$mem2reg_") != NULL;
        } else if (rtlil_after(own, "memory ") && rtlil_attribute(m, line, PLAIN_ATTRIBUTE)) {
            names_add(m->plain_memories, last_word(own));
        } else if (rtlil_after(own, "cell ") || strcmp(own, "end") == 0) {
            cell = *own == 'c' ? line : 0;
        } else if ((rest = rtlil_after(own, cell ? "connect \\Y " : "connect "))) {
            note_driver(m, rest, cell ? cell : line);
        }
    }
}

static void blur_result(rtlil_module *m, size_t cell, rtlil_signal when) {
    rtlil_signal result = rtlil_pin(m, cell, 'Y'), inner = rtlil_wire(m, result.count);
    rtlil_set_pin(m, cell, 'Y', inner);
    for (size_t i = 0; i < result.count; i++) rtlil_blur(m, inner.at[i], when.at[i], result.at[i]);
}

static void amend_division(rtlil_module *m, size_t cell) {
    rtlil_signal divisor = rtlil_pin(m, cell, 'B');
    if (rtlil_has(divisor, '1') || !divisor.count) return;
    rtlil_begin(m, cell, true);
    const char *by_zero = rtlil_add(m, (rtlil_cell){.type = "$logic_not", .a = divisor}).at[0];
    blur_result(m, cell, rtlil_repeat(m, by_zero, rtlil_pin(m, cell, 'Y').count));
}

/* The same selection from a word of ones tells which bits are within it. */
static void amend_selection(rtlil_module *m, size_t cell) {
    rtlil_signal amount = rtlil_pin(m, cell, 'B');
    size_t from = rtlil_pin(m, cell, 'A').count, width = rtlil_pin(m, cell, 'Y').count;
    bool is_signed = rtlil_is_signed(m, cell, 'B');
    for (; amount.count > 1 && rtlil_constant(vec_last(&amount)) == '0'; amount.count--) is_signed = false;
    if (!width || (!is_signed && amount.count < WIDEST_AMOUNT && ((size_t)1 << amount.count) - 1 + width <= from))
        return;
    rtlil_begin(m, cell, true);
    rtlil_cell within = {"$shift", rtlil_repeat(m, "1'1", from), amount, rtlil_wire(m, width), .b_signed = is_signed};
    blur_result(m, cell, rtlil_add(m, (rtlil_cell){"$not", .a = rtlil_add(m, within), .y = rtlil_wire(m, width)}));
}

/* In a write to v[i -: n] the lowest index, i + 1 - n, may be negative. Yosys extends it as if it were not. */
static void amend_lowest_index(rtlil_module *m, size_t cell, char pin) {
    if (m->facts->slang_top) return;
    rtlil_signal index = rtlil_pin(m, cell, pin);
    if (index.count <= WIDEST_AMOUNT + 1 || rtlil_constant(vec_last(&index)) != '0' || !rtlil_is_signed(m, cell, pin))
        return;
    size_t driver = rtlil_driver(m, index.at[0]);
    rtlil_signal sum = is_cell(m, driver, "$sub") ? rtlil_pin(m, driver, 'A') : (rtlil_signal){0};
    if (!sum.count || !rtlil_is_generated(m, driver, rtlil_driver(m, sum.at[0]))) return;
    vec_last(&index) = index.at[index.count - 2];
    rtlil_set_pin(m, cell, pin, index);
}

static void add_flag(rtlil_module *m, size_t line, const char *name) {
    m->lines.at[line] = pool_printf(m->pool, "attribute \\%s 1\n%s", name, m->lines.at[line]);
}

/* Yosys would remove it if nothing read it. */
static void retain(rtlil_module *m, size_t line, const char *mark) {
    if (!rtlil_attribute(m, line, "keep")) {
        add_flag(m, line, "keep");
        add_flag(m, line, COUNTED_ATTRIBUTE);
    }
    add_flag(m, line, mark);
}

/* One of an empty module may go if nothing reads it, since ftx would have no model of it. */
static bool is_instance_in_netlist(const rtlil_module *m, const char *line) {
    const char *type = line + strlen("cell ");
    return m->black_boxes && *last_word(line) == '\\' && !names_find(m->black_boxes, type, strcspn(type, " "));
}

static void amend_cell(rtlil_module *m, size_t line) {
    const char *own = m->lines.at[line];
    if (rtlil_attribute(m, line, "ftx_bypass")) rtlil_bypass(m, line);
    if (rtlil_after(own, "cell $div") || rtlil_after(own, "cell $mod")) amend_division(m, line);
    if (is_cell(m, line, "$sub") || is_cell(m, line, "$neg")) amend_lowest_index(m, line, 'A');
    if (is_cell(m, line, "$sub")) amend_lowest_index(m, line, 'B');
    if (is_cell(m, line, "$shiftx")) amend_selection(m, line);
    if (is_cell(m, line, "$pmux") && rtlil_attribute(m, line, "parallel_case")) {
        rtlil_begin(m, line, true);
        rtlil_set_pin(m, line, 'S', rtlil_blur_selects(m, rtlil_pin(m, line, 'S')));
    }
    if (rtlil_after(own, "cell $_") || is_instance_in_netlist(m, own)) retain(m, line, CELL_ATTRIBUTE);
}

static bool has_asynchronous_control(const rtlil_module *m, size_t line) {
    size_t edges = 0;
    while (++line < m->lines.count && !rtlil_after(m->lines.at[line], "process "))
        edges += rtlil_after(m->lines.at[line], "sync posedge") || rtlil_after(m->lines.at[line], "sync negedge");
    return edges > 1;
}

/* A flip-flop that an asynchronous reset sets to a constant x would be mapped to one that it clears. */
static void hide_reset_value(rtlil_module *m, size_t process, size_t line, const char *at) {
    if (!strstr(at, "$0\\") || !strchr(at, '\'')) return;
    rtlil_signal target = rtlil_parse(m, &at), value = rtlil_parse(m, &at);
    if (!rtlil_has(value, 'x')) return;
    rtlil_begin(m, process, true);
    vec_each (bit, &value)
        if (rtlil_constant(*bit) == 'x') *bit = rtlil_unknown(m);
    m->lines.at[line] = pool_printf(m->pool, "assign %s %s", rtlil_print(m, target), rtlil_print(m, value));
}

static bool drives_users_signal(const char *line, bool in_cell, bool in_mux) {
    /* `tribuf` has taken the multiplexers with a z that is a whole operand. */
    if (in_cell) return in_mux && rtlil_after(line, "connect ") && strchr(line, '{');
    return rtlil_after(line, "connect \\") ||
           (glob_matches("assign $*\\*", line) && !strstr(line, "$func$") && !strstr(line, "$mem2reg"));
}

static bool is_floating(const rtlil_module *m, const char *key) {
    return names_find(m->facts->floating, key, strlen(key)) != NO_NAME;
}

/* Whether the source gives z to the signal that the line assigns, or in the `?:` that the multiplexer comes from. */
static bool is_given_z(const rtlil_module *m, const char *line, size_t mux) {
    if (!mux) {
        const char *name = strchr(line, '\\') + 1;
        for (const char *at = name; *at && *at != ' '; at++)
            if (*at == '.') name = at + 1; /* in a generate block */
        return is_floating(m, pool_printf(m->pool, FLOATING_SIGNAL, m->title, (int)strcspn(name, " ["), name));
    }
    const char *source = rtlil_attribute(m, mux, "src"), *colon = source ? strrchr(source, ':') : NULL;
    return is_floating(m, pool_printf(m->pool, FLOATING_LINE, m->title, colon ? strtoul(colon + 1, NULL, 10) : 0));
}

static const char *with_z_for_x(pool *p, const char *line) {
    char *copy = pool_printf(p, "%s", line);
    for (char *at = copy; (at = strstr(at, "'x")); at++)
        if (!at[2] || at[2] == ' ') at[1] = 'z';
    return copy;
}

/* Yosys writes a constant z as x. In a module that has both, the syntax tree tells them apart. */
static void restore_z(rtlil_module *m) {
    bool has_no_x = is_floating(m, m->title), in_cell = false;
    for (size_t line = 0, mux = 0; line < m->lines.count; line++) {
        const char *own = m->lines.at[line];
        if (rtlil_after(own, "cell ") || strcmp(own, "end") == 0) {
            in_cell = *own == 'c';
            mux = is_cell(m, line, "$mux") ? line : 0;
        }
        if (!strstr(own, "'x") || !drives_users_signal(own, in_cell, mux != 0)) continue;
        if (has_no_x || is_given_z(m, own, mux)) m->lines.at[line] = with_z_for_x(m->pool, own);
    }
}

/* Yosys would put the constant in place of the wire, which a pad's readers must go on reading. */
static void drive_z_by_tristates(rtlil_module *m, size_t line, const char *at) {
    if (!strchr(at, '\'') || !strchr(strchr(at, '\''), 'z')) return;
    rtlil_signal target = rtlil_parse(m, &at), value = rtlil_parse(m, &at);
    vec_each (bit, &value) {
        if (rtlil_constant(*bit) != 'z') continue;
        *bit = rtlil_wire(m, 1).at[0];
        text_printf(&m->cells, "cell $_TBUF_ $ftx$%zu\nconnect \\A 1'0\nconnect \\E 1'0\nconnect \\Y %s\nend\n",
                    ++m->added, *bit);
    }
    m->lines.at[line] = pool_printf(m->pool, "connect %s %s", rtlil_print(m, target), rtlil_print(m, value));
}

static void amend_module(rtlil_module *m, size_t header) {
    if (names_count(m->facts->floating) > 1) restore_z(m);
    index_module(m);
    if (m->facts->slang_top) slang_adapt_module(m, header);
    rtlil_amend_statements(m);
    u32_vec cells = {0};
    size_t asynchronous = 0, process = 0;
    bool has_memories = names_count(m->plain_memories) > 1;
    bool in_cell = false;
    for (size_t line = 0; line < m->lines.count; line++) {
        const char *own = m->lines.at[line], *rest;
        in_cell = rtlil_after(own, "cell ") || (in_cell && strcmp(own, "end") != 0);
        if (!in_cell && (rest = rtlil_after(own, "connect "))) drive_z_by_tristates(m, line, rest);
        if (rtlil_after(own, "cell ")) vec_push(m->pool, &cells, (uint32_t)line);
        if (rtlil_after(own, "memory ") && m->facts->marks_arrays && !rtlil_attribute(m, line, PLAIN_ATTRIBUTE))
            rtlil_doubt(m, line, pool_printf(m->pool, "the index of '%s' stays within its bounds", last_word(own) + 1));
        if (rtlil_after(own, "process ")) process = line;
        if (has_memories && rtlil_after(own, "cell $memrd")) rtlil_guard_read_port(m, line);
        if (has_memories && rtlil_after(own, "assign ")) rtlil_guard_write_port(m, process, line);
        if (rtlil_after(own, "switch ")) rtlil_amend_switch(m, line);
        if (rtlil_after(own, "process ")) asynchronous = has_asynchronous_control(m, line) ? line : 0;
        if (rtlil_after(own, "process ") && !asynchronous && !m->facts->slang_top) rtlil_mark_temporaries(m, line);
        if (asynchronous && (rest = rtlil_after(own, "assign "))) hide_reset_value(m, asynchronous, line, rest);
        if (rtlil_after(own, "wire ") && hdl_is_foreign(m->facts, last_word(own) + 1))
            retain(m, line, FOREIGN_ATTRIBUTE);
    }
    vec_each (cell, &cells) amend_cell(m, *cell);
}

static const char *title_of(const rtlil_module *m, size_t header) {
    const char *quoted = rtlil_attribute(m, header, "hdlname");
    if (quoted) quoted += rtlil_after(quoted, "\"\\\\") ? strlen("\"\\\\") : 1;
    return quoted ? pool_printf(m->pool, "%.*s", (int)strlen(quoted) - 1, quoted) : last_word(m->lines.at[header]) + 1;
}

static void put_module(text *out, rtlil_module *m, size_t header) {
    m->wire_names = names_new(m->pool);
    m->plain_memories = names_new(m->pool);
    m->wires.pool = m->cells.pool = m->pool;
    if (!m->lines.count) return;
    m->title = title_of(m, header);
    amend_module(m, header);
    for (size_t line = 0; line < m->lines.count; line++) {
        text_put(out, m->lines.at[line]);
        text_char(out, '\n');
        if (line == header) text_put(out, text_string(&m->wires));
    }
    text_printf(out, "%send\n", text_string(&m->cells));
}

static const name_table *list_black_boxes(pool *p, const char *at) {
    name_table *names = names_new(p);
    while ((at = strstr(at, "\nattribute \\blackbox ")) && (at = strstr(at, "\nmodule "))) {
        at += strlen("\nmodule ");
        names_intern(names, at, strcspn(at, "\n"));
    }
    return names;
}

text hdl_amend_rtlil(hdl_facts *facts, char *design) {
    text out = {.pool = facts->pool};
    const name_table *black_boxes = strstr(design, "\n  process ") ? NULL : list_black_boxes(facts->pool, design);
    rtlil_module m = {.facts = facts, .pool = pool_new(facts->pool)};
    size_t header = 0;
    for (char *rest, *line = strtok_r(design, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (rtlil_after(line, "module ")) header = m.lines.count;
        if (strcmp(line, "end") != 0) {
            vec_push(m.pool, &m.lines, line + strspn(line, " "));
            continue;
        }
        pool_poll(m.pool);
        m.black_boxes = black_boxes;
        put_module(&out, &m, header);
        pool_free(m.pool);
        m = (rtlil_module){.facts = facts, .pool = pool_new(facts->pool)};
    }
    pool_free(m.pool);
    return out;
}

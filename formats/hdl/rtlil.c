/* Signals and cells in the text of RTLIL, which Yosys has just written. */
#include "formats/hdl/rtlil.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { INTEGER_BITS = 32 };

const char *rtlil_after(const char *line, const char *prefix) {
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

const char *rtlil_attribute(const rtlil_module *m, size_t line, const char *name) {
    for (const char *rest; line-- > 0 && (rest = rtlil_after(m->lines.at[line], "attribute \\"));)
        if ((rest = rtlil_after(rest, name)) && *rest == ' ') return rest + 1;
    return NULL;
}

size_t rtlil_cell_line(const rtlil_module *m, size_t cell, const char *key) {
    for (size_t line = cell + 1; line < m->lines.count && strcmp(m->lines.at[line], "end") != 0; line++)
        if (rtlil_after(m->lines.at[line], key)) return line;
    return 0;
}

static size_t pin_line(const rtlil_module *m, size_t cell, char pin) {
    char key[] = "connect \\? ";
    *strchr(key, '?') = pin;
    return rtlil_cell_line(m, cell, key);
}

rtlil_signal rtlil_pin(const rtlil_module *m, size_t cell, char pin) {
    size_t line = pin_line(m, cell, pin);
    if (!line) return (rtlil_signal){0};
    const char *at = m->lines.at[line] + strlen("connect \\A ");
    return rtlil_parse(m, &at);
}

void rtlil_set_pin(rtlil_module *m, size_t cell, char pin, rtlil_signal s) {
    size_t line = pin_line(m, cell, pin);
    if (line) m->lines.at[line] = pool_printf(m->pool, "connect \\%c %s", pin, rtlil_print(m, s));
}

bool rtlil_is_signed(const rtlil_module *m, size_t cell, char pin) {
    size_t line = rtlil_cell_line(m, cell, pool_printf(m->pool, "parameter \\%c_SIGNED ", pin));
    return line && strchr(m->lines.at[line], '\0')[-1] == '1';
}

void rtlil_bypass(rtlil_module *m, size_t cell) {
    rtlil_signal result = rtlil_pin(m, cell, 'Y'), operand = rtlil_pin(m, cell, 'A');
    while (operand.count < result.count) vec_push(m->pool, &operand, "1'0");
    operand.count = result.count;
    rtlil_replace(m, cell, result, operand);
}

void rtlil_replace(rtlil_module *m, size_t cell, rtlil_signal result, rtlil_signal value) {
    for (size_t line = cell; rtlil_after(m->lines.at[--line], "attribute ");) m->lines.at[line] = "";
    size_t end = cell;
    while (end + 1 < m->lines.count && strcmp(m->lines.at[end], "end") != 0) m->lines.at[end++] = "";
    m->lines.at[end] = pool_printf(m->pool, "connect %s %s", rtlil_print(m, result), rtlil_print(m, value));
}

size_t rtlil_driver(const rtlil_module *m, const char *bit) {
    return m->drivers.at[names_find(m->wire_names, bit, strcspn(bit, " "))];
}

bool rtlil_is_generated(const rtlil_module *m, size_t line, size_t part) {
    const char *source = rtlil_attribute(m, line, "src"), *inner = part ? rtlil_attribute(m, part, "src") : NULL;
    return source && (glob_matches("*:0.0-0.0\"", source) || (inner && strcmp(source, inner) == 0));
}

static const char *constant_bit(char digit) {
    return digit == '0' ? "1'0" : digit == '1' ? "1'1" : digit == 'z' ? "1'z" : digit == '-' ? "1'-" : "1'x";
}

/* A 32-bit integer, or WIDTH'DIGITS with just one digit if all are x. */
static void parse_constant(const rtlil_module *m, const char *word, size_t length, rtlil_signal *s) {
    char *rest;
    long number = strtol(word, &rest, 10);
    size_t digits = *rest == '\'' ? length - (size_t)(rest + 1 - word) : 0;
    for (size_t i = *rest == '\'' ? (size_t)number : INTEGER_BITS; i-- > 0;) {
        const char *digit =
            *rest != '\'' ? &"01"[(unsigned long)number >> i & 1] : rest + (i < digits ? digits - i : 1);
        vec_push(m->pool, s, constant_bit(*digit));
    }
}

/* A name, and perhaps [INDEX] or [HIGH:LOW] after a blank. Returns its end. */
static const char *parse_wire(const rtlil_module *m, const char *name, size_t length, rtlil_signal *s) {
    char *end = (char *)name + length;
    long high = (long)m->widths.at[names_find(m->wire_names, name, length)] - 1, low = 0;
    if (rtlil_after(end, " [")) {
        low = high = strtol(end + 2, &end, 10);
        if (*end == ':') low = strtol(end + 1, &end, 10);
        end += *end == ']';
    }
    for (long i = high; i >= low; i--) vec_push(m->pool, s, pool_printf(m->pool, "%.*s [%ld]", (int)length, name, i));
    return end;
}

rtlil_signal rtlil_parse(const rtlil_module *m, const char **at) {
    rtlil_signal s = {0};
    long depth = 0;
    do {
        const char *word = *at + strspn(*at, " ");
        size_t length = strcspn(word, " ");
        *at = word + length;
        depth += (*word == '{') - (*word == '}');
        if (isdigit((unsigned char)*word) || *word == '-') parse_constant(m, word, length, &s);
        if (*word == '\\' || *word == '$') *at = parse_wire(m, word, length, &s);
    } while (depth > 0 && **at);
    for (size_t i = 0; i < s.count / 2; i++) {
        const char *high = s.at[i];
        s.at[i] = s.at[s.count - 1 - i];
        s.at[s.count - 1 - i] = high;
    }
    return s;
}

const char *rtlil_print(const rtlil_module *m, rtlil_signal s) {
    text out = {.pool = m->pool};
    text_put(&out, "{ ");
    for (size_t i = s.count; i-- > 0;) text_printf(&out, "%s ", s.at[i]);
    text_char(&out, '}');
    return out.at;
}

char rtlil_constant(const char *bit) { return (char)(*bit == '1' ? bit[2] : '\0'); }

bool rtlil_is_constant(rtlil_signal s) {
    vec_each (bit, &s)
        if (!rtlil_constant(*bit)) return false;
    return true;
}

bool rtlil_has(rtlil_signal s, char constant) {
    vec_each (bit, &s)
        if (rtlil_constant(*bit) == constant) return true;
    return false;
}

rtlil_signal rtlil_repeat(const rtlil_module *m, const char *bit, size_t count) {
    rtlil_signal s = {0};
    while (s.count < count) vec_push(m->pool, &s, bit);
    return s;
}

void rtlil_doubt(rtlil_module *m, size_t line, const char *phrase) {
    rtlil_begin(m, line, false);
    const char *colon = strrchr(m->source, ':');
    place where = {pool_printf(m->pool, "%.*s", colon ? (int)(colon - m->source) : 0, m->source),
                   colon ? strtoul(colon + 1, NULL, 10) : 0, 0};
    hdl_doubt(m->facts, m->title, where, phrase);
}

void rtlil_begin(rtlil_module *m, size_t line, bool is_model) {
    const char *quoted = rtlil_attribute(m, line, "src");
    m->source = quoted && *quoted == '"' ? pool_printf(m->pool, "%.*s", (int)strlen(quoted) - 2, quoted + 1) : "";
    m->is_model = is_model;
}

rtlil_signal rtlil_wire(rtlil_module *m, size_t width) {
    rtlil_signal s = {0};
    vec_reserve(m->pool, &s, width + 1);
    text_printf(&m->wires, "wire width %zu $ftx$%zu\n", width, ++m->added);
    while (s.count < width) vec_push(m->pool, &s, pool_printf(m->pool, "$ftx$%zu [%zu]", m->added, s.count));
    return s;
}

static void put_operand(rtlil_module *m, char pin, rtlil_signal s, bool is_signed) {
    text_printf(&m->cells, "parameter \\%c_SIGNED %d\nparameter \\%c_WIDTH %zu\nconnect \\%c %s\n", pin, is_signed, pin,
                s.count, pin, rtlil_print(m, s));
}

static void open_cell(rtlil_module *m, const char *type) {
    text_printf(&m->cells, "attribute \\src \"%s%s\"\ncell %s $ftx$%zu\n", m->source,
                m->is_model ? "|" MODEL_SOURCE : "", type, ++m->added);
}

rtlil_signal rtlil_add(rtlil_module *m, rtlil_cell cell) {
    if (!cell.y.count) cell.y = rtlil_wire(m, 1);
    open_cell(m, cell.type);
    put_operand(m, 'A', cell.a, cell.a_signed);
    if (cell.b.count) put_operand(m, 'B', cell.b, cell.b_signed);
    text_printf(&m->cells, "parameter \\Y_WIDTH %zu\nconnect \\Y %s\nend\n", cell.y.count, rtlil_print(m, cell.y));
    return cell.y;
}

static const char *add_gate(rtlil_module *m, const char *type, const char *a, const char *b, const char *result) {
    rtlil_cell cell = {.type = type,
                       .a = rtlil_repeat(m, a, 1),
                       .b = rtlil_repeat(m, b, b != NULL),
                       .y = rtlil_repeat(m, result, result != NULL)};
    return rtlil_add(m, cell).at[0];
}

const char *rtlil_gate(rtlil_module *m, const char *type, const char *a, const char *b) {
    return a ? add_gate(m, type, a, b, NULL) : b;
}

const char *rtlil_hide(rtlil_module *m, const char *bit) {
    const char *hidden = rtlil_wire(m, 1).at[0];
    text_printf(&m->cells,
                "attribute \\" OPAQUE_ATTRIBUTE " 1\ncell $_BUF_ $ftx$%zu\nconnect \\A %s\nconnect \\Y %s\nend\n",
                ++m->added, bit, hidden);
    return hidden;
}

const char *rtlil_unknown(rtlil_module *m) {
    const char *bit = rtlil_wire(m, 1).at[0];
    open_cell(m, "$anyseq");
    text_printf(&m->cells, "parameter \\WIDTH 1\nconnect \\Y %s\nend\n", bit);
    return bit;
}

const char *rtlil_blur(rtlil_module *m, const char *bit, const char *when, const char *result) {
    return add_gate(m, "$xor", bit, rtlil_gate(m, "$and", when, "1'x"), result);
}

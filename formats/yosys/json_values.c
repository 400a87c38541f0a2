/* Decodes the names, constants, attributes and source places of Yosys's JSON. */
#include "formats/yosys/json_values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/yosys/job_state.h"

/* Yosys 0.23 writes a byte above 127 as \uFFFFFFxx. */
const char *json_keep(json_values *v, const char *bytes, size_t length) {
    static const char mangled[] = "\uffffFF";
    const size_t mark = sizeof mangled - 1;
    v->buffer.count = 0;
    for (const char *at; (at = memmem(bytes, length, mangled, mark)) && at + mark + 2 <= bytes + length;) {
        unsigned long byte = strtoul((char[]){at[mark], at[mark + 1], 0}, NULL, 16);
        bool is_escape = byte >= 0x80 && byte <= 0xff;
        size_t taken = (size_t)(at - bytes) + mark + (is_escape ? 2 : 0);
        text_bytes(&v->buffer, bytes, is_escape ? (size_t)(at - bytes) : taken);
        if (is_escape) text_char(&v->buffer, (char)byte);
        length -= taken;
        bytes += taken;
    }
    text_bytes(&v->buffer, bytes, length);
    return names_text(v->strings, names_intern(v->strings, v->buffer.at, v->buffer.count));
}

const char *json_name(json_values *v, const char *written) {
    if (written[0] == '\\' && written[1]) written++;
    return json_keep(v, written, strlen(written));
}

const char *json_digits(json_values *v, const json_t *value) {
    if (json_is_integer(value)) {
        char digits[64];
        uint64_t number = (uint64_t)json_integer_value(value);
        size_t length = json_integer_value(value) > UINT32_MAX ? 64 : 32;
        for (size_t i = 0; i < length; i++) digits[length - 1 - i] = number >> i & 1 ? '1' : '0';
        return json_keep(v, digits, length);
    }
    const char *string = json_string_value(value);
    return string && !string[strspn(string, "01xz")] ? json_keep(v, string, strlen(string)) : NULL;
}

const json_t *json_attribute(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "attributes"), name);
}

bool json_flag(const json_t *object, const char *name) {
    const json_t *value = json_attribute(object, name);
    const char *string = json_string_value(value);
    if (json_is_true(value)) return true;
    return string ? string[strspn(string, "0")] && strcasecmp(string, "false") != 0 : json_integer_value(value) != 0;
}

/* FILE:LINE.COLUMN-LINE.COLUMN */
static place entry_place(json_values *v, const char *entry, size_t length) {
    const char *colon = memrchr(entry, ':', length);
    if (!colon || !isdigit((unsigned char)colon[1])) return NOWHERE;
    char *rest;
    place where = {json_keep(v, entry, (size_t)(colon - entry)), strtoul(colon + 1, &rest, 10), 0};
    if (*rest == '.' && !(v->job && v->job->is_translated)) where.column = strtoul(rest + 1, NULL, 10);
    if (strstr(where.file, "share/yosys/")) return NOWHERE;
    if (v->job && !(where.file = yosys_real_path(v->job, where.file))) return NOWHERE;
    return where;
}

place json_source_place(json_values *v, const json_t *object) {
    place best = NOWHERE;
    for (const char *entry = json_string_value(json_attribute(object, "src")); entry && *entry && !best.line;) {
        size_t length = strcspn(entry, "|");
        place own = entry_place(v, entry, length);
        if (own.file) best = own;
        entry += length + (entry[length] == '|');
    }
    return best;
}

place json_key_place(json_values *v, const char *key) {
    if (!v->cursor) return (place){.file = v->here.file};
    v->buffer.count = 0;
    text_char(&v->buffer, '"');
    for (; *key; key++) {
        if (*key == '"' || *key == '\\') text_char(&v->buffer, '\\');
        if (*key & 0x80) return (place){.file = v->here.file};
        text_char(&v->buffer, *key);
    }
    text_char(&v->buffer, '"');
    const char *found = memmem(v->cursor, (size_t)(v->end - v->cursor), v->buffer.at, v->buffer.count);
    for (; found && v->cursor < found; v->cursor++) {
        v->here.line += *v->cursor == '\n';
        v->here.column = *v->cursor == '\n' ? 1 : v->here.column + 1;
    }
    v->cursor = found;
    return found ? v->here : (place){.file = v->here.file};
}

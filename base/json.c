/* Ties Jansson's values to pools, and makes valid UTF-8 of any name. */
#include "base/json.h"

#include <stdlib.h>
#include <string.h>

static void release(void *value) { json_decref(value); }

json_t *json_owned(pool *p, json_t *value) {
    if (!value) fail(p, FTX_NO_MEMORY, "out of memory");
    pool_defer(p, release, value);
    return value;
}

json_t *json_parse(pool *p, const char *file, const char *bytes, size_t size, const char *refusal) {
    json_error_t error;
    json_t *root = json_loadb(size ? bytes : "", size, JSON_REJECT_DUPLICATES, &error);
    if (root || json_error_code(&error) == json_error_out_of_memory) return json_owned(p, root);
    place where = {file, error.line > 0 ? (size_t)error.line : 1, error.column > 0 ? (size_t)error.column : 1};
    fail_at(p, where, "%s: %s", refusal, error.text);
}

void json_append(text *out, const json_t *value, size_t flags) {
    flags |= JSON_ENCODE_ANY | JSON_REAL_PRECISION(12);
    size_t size = json_dumpb(value, NULL, 0, flags);
    char *bytes = NEW_ARRAY(out->pool, char, size + 1);
    if (!size || json_dumpb(value, bytes, size, flags) != size) fail(out->pool, FTX_NO_MEMORY, "out of memory");
    text_bytes(out, bytes, size);
    pool_release(bytes);
}

static bool is_utf8(const char *string) {
    while (*string && (unsigned char)*string < 0x80) string++;
    if (!*string) return true;
    json_t *checked = json_string(string);
    bool valid = checked != NULL;
    json_decref(checked);
    return valid;
}

/* `utf8` is zeroed, and has room for two bytes for each one of `latin1` and a NUL. */
static const char *from_latin1(char *utf8, const char *latin1) {
    char *end = utf8;
    for (const unsigned char *c = (const unsigned char *)latin1; *c; c++) {
        if (*c >= 0x80) *end++ = (char)(0xc0 | *c >> 6);
        *end++ = (char)(*c >= 0x80 ? 0x80 | (*c & 0x3f) : *c);
    }
    return utf8;
}

const char *as_utf8(pool *p, const char *string) {
    return is_utf8(string) ? string : from_latin1(pool_alloc(p, strlen(string) + 1, 2), string);
}

json_t *json_text(const char *string) {
    if (is_utf8(string)) return json_string(string);
    char *utf8 = calloc(strlen(string) + 1, 2);
    json_t *value = utf8 ? json_string(from_latin1(utf8, string)) : NULL;
    free(utf8);
    return value;
}

json_t *json_texts(string_vec strings) {
    json_t *list = json_array();
    vec_each (string, &strings) json_array_append_new(list, json_text(*string));
    return list;
}

bool json_read_texts(pool *p, const json_t *list, string_vec *strings) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!json_is_string(json_array_get(list, i))) return false;
        vec_push(p, strings, pool_printf(p, "%s", json_string_value(json_array_get(list, i))));
    }
    return json_is_array(list);
}

/* Reads and rewrites proofs/audit.json. */
#include "audit/manifest.h"

#include <string.h>

#include "base/file.h"
#include "base/json.h"

static void require_shape(pool *p, const manifest *m, int unpacked, const char *list, const json_error_t *error) {
    if (unpacked != 0) fail_at(p, (place){.file = m->path}, "in \"%s\": %s", list, error->text);
}

static json_t *list_named(pool *p, const manifest *m, const char *name) {
    json_t *list = json_object_get(m->json, name);
    if (!json_is_array(list)) fail_at(p, (place){.file = m->path}, "the list \"%s\" is missing", name);
    return list;
}

static string_vec strings_of(pool *p, const manifest *m, const json_t *list) {
    string_vec strings = {0};
    if (list && !json_is_array(list)) fail_at(p, (place){.file = m->path}, "in \"paper\": expected a list of strings");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *string = json_string_value(json_array_get(list, i));
        if (!string) fail_at(p, (place){.file = m->path}, "in \"paper\": expected a list of strings");
        vec_push(p, &strings, string);
    }
    return strings;
}

/* The name goes into a Coq script, where it must stay a name. */
static bool is_qualified_name(const char *name) {
    return *name && !name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_'.")];
}

static void read_theorems(pool *p, manifest *m) {
    json_t *list = list_named(p, m, "theorems");
    if (!json_array_size(list)) fail_at(p, (place){.file = m->path}, "no theorem is listed");
    for (size_t i = 0; i < json_array_size(list); i++) {
        listed_theorem t = {.statement = ""};
        int primitives = 0;
        json_error_t error;
        int unpacked = json_unpack_ex(json_array_get(list, i), &error, JSON_STRICT, "{ss ss s?s s?b}", "name", &t.name,
                                      "meaning", &t.meaning, "statement", &t.statement, "primitives", &primitives);
        require_shape(p, m, unpacked, "theorems", &error);
        if (!is_qualified_name(t.name)) fail_at(p, (place){.file = m->path}, "'%s' is not a theorem's name", t.name);
        t.primitives = primitives;
        vec_push(p, &m->theorems, t);
    }
}

static void read_trusted(pool *p, manifest *m) {
    json_t *list = list_named(p, m, "trusted");
    for (size_t i = 0; i < json_array_size(list); i++) {
        trusted_file f = {0};
        json_error_t error;
        int unpacked = json_unpack_ex(json_array_get(list, i), &error, JSON_STRICT, "{ss ss s?s}", "path", &f.path,
                                      "role", &f.role, "fingerprint", &f.fingerprint);
        require_shape(p, m, unpacked, "trusted", &error);
        vec_push(p, &m->trusted, f);
    }
}

static void read_paper(pool *p, manifest *m) {
    json_t *list = list_named(p, m, "paper");
    for (size_t i = 0; i < json_array_size(list); i++) {
        paper_claim c = {0};
        json_t *theorems = NULL, *tests = NULL;
        json_error_t error;
        int unpacked = json_unpack_ex(json_array_get(list, i), &error, JSON_STRICT, "{ss ss s?o s?o}", "section",
                                      &c.section, "claim", &c.claim, "theorems", &theorems, "tests", &tests);
        require_shape(p, m, unpacked, "paper", &error);
        c.theorems = strings_of(p, m, theorems);
        c.tests = strings_of(p, m, tests);
        vec_push(p, &m->paper, c);
    }
}

manifest manifest_read(pool *p, const char *proofs) {
    manifest m = {.path = pool_printf(p, "%s/" MANIFEST_NAME, proofs)};
    text content = file_read_text(p, m.path);
    m.json = json_parse(p, m.path, content.at, content.count, "this is not valid JSON");
    read_theorems(p, &m);
    read_trusted(p, &m);
    read_paper(p, &m);
    return m;
}

static void set_field(json_t *root, const char *list, size_t i, const char *key, const char *value) {
    if (value) json_object_set_new(json_array_get(json_object_get(root, list), i), key, json_string(value));
}

void manifest_write(pool *p, const manifest *m) {
    json_t *copy = json_owned(p, json_deep_copy(m->json));
    for (size_t i = 0; i < m->theorems.count; i++)
        set_field(copy, "theorems", i, "statement", m->theorems.at[i].statement);
    for (size_t i = 0; i < m->trusted.count; i++)
        set_field(copy, "trusted", i, "fingerprint", m->trusted.at[i].fingerprint);
    text out = {.pool = p};
    json_append(&out, copy, JSON_INDENT(2));
    text_char(&out, '\n');
    file_write(p, m->path, out.at, out.count);
}

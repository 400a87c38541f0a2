/* Reads and rewrites proofs/audit.json. */
#include "audit/manifest.h"

#include <string.h>

#include "base/file.h"
#include "base/json.h"

static size_t length_of(pool *p, const manifest *m, const char *list) {
    if (!json_is_array(json_object_get(m->json, list)))
        fail_at(p, (place){.file = m->path}, "the list \"%s\" is missing", list);
    return json_array_size(json_object_get(m->json, list));
}

/* Reads one item of a list as json_unpack does. */
static void unpack(pool *p, const manifest *m, const char *list, size_t i, const char *shape, ...) {
    json_error_t error;
    va_list targets;
    va_start(targets, shape);
    int failed =
        json_vunpack_ex(json_array_get(json_object_get(m->json, list), i), &error, JSON_STRICT, shape, targets);
    va_end(targets);
    if (failed) fail_at(p, (place){.file = m->path}, "in \"%s\": %s", list, error.text);
}

static string_vec strings_of(pool *p, const manifest *m, const json_t *list) {
    string_vec strings = {0};
    if (list && !json_read_texts(p, list, &strings))
        fail_at(p, (place){.file = m->path}, "in \"paper\": expected a list of strings");
    return strings;
}

/* The name goes into a Coq script, where it must stay a name. */
static bool is_qualified_name(const char *name) {
    return *name && !name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_'.")];
}

static void read_theorems(pool *p, manifest *m) {
    if (!length_of(p, m, "theorems")) fail_at(p, (place){.file = m->path}, "no theorem is listed");
    for (size_t i = 0; i < length_of(p, m, "theorems"); i++) {
        listed_theorem t = {.statement = ""};
        int primitives = 0;
        unpack(p, m, "theorems", i, "{ss ss s?s s?b}", "name", &t.name, "meaning", &t.meaning, "statement",
               &t.statement, "primitives", &primitives);
        if (!is_qualified_name(t.name)) fail_at(p, (place){.file = m->path}, "'%s' is not a theorem's name", t.name);
        t.primitives = primitives;
        vec_push(p, &m->theorems, t);
    }
}

static void read_trusted(pool *p, manifest *m) {
    for (size_t i = 0; i < length_of(p, m, "trusted"); i++) {
        trusted_file f = {0};
        unpack(p, m, "trusted", i, "{ss ss s?s}", "path", &f.path, "role", &f.role, "fingerprint", &f.fingerprint);
        vec_push(p, &m->trusted, f);
    }
}

static void read_paper(pool *p, manifest *m) {
    for (size_t i = 0; i < length_of(p, m, "paper"); i++) {
        paper_claim c = {0};
        json_t *theorems = NULL, *tests = NULL;
        unpack(p, m, "paper", i, "{ss ss s?o s?o}", "section", &c.section, "claim", &c.claim, "theorems", &theorems,
               "tests", &tests);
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

/* Tells the two forms of input vectors apart, and matches their columns with a circuit's inputs. */
#include "formats/vectors/vectors.h"

#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "formats/vectors/columns.h"

column_names columns_new(pool *p) {
    column_names columns = {p, names_new(p), {0}};
    vec_push(p, &columns.column_of, NO_BIT);
    return columns;
}

bool columns_add(column_names *columns, const char *name, uint32_t column) {
    if (names_add(columns->names, name) < columns->column_of.count) return false;
    vec_push(columns->pool, &columns->column_of, column);
    return true;
}

uint32_t columns_find(const column_names *columns, const char *name) {
    return columns->column_of.at[names_find(columns->names, name, strlen(name))];
}

bool is_default_suffix(const char *at) { return strncmp(at, "_r", 2) == 0 && at[2] >= '0' && at[2] <= '2'; }

static uint32_t column_of_replica(const column_names *columns, const char *name) {
    for (const char *suffix = strstr(name, "_r"); suffix; suffix = strstr(suffix + 1, "_r"))
        if (is_default_suffix(suffix) && (!suffix[SUFFIX_LENGTH] || suffix[SUFFIX_LENGTH] == '['))
            return columns_find(
                columns, pool_printf(columns->pool, "%.*s%s", (int)(suffix - name), name, suffix + SUFFIX_LENGTH));
    return NO_BIT;
}

uint32_t *columns_of_inputs(const column_names *columns, const netlist *n, place where) {
    uint32_t *found = NEW_ARRAY(columns->pool, uint32_t, n->inputs.count);
    for (size_t i = 0; i < n->inputs.count; i++) {
        const char *name = node_name(n, n->inputs.at[i]);
        found[i] = columns_find(columns, name);
        if (found[i] == NO_BIT) found[i] = column_of_replica(columns, name);
        if (found[i] == NO_BIT && !netlist_reset_at(n, n->inputs.at[i]))
            fail_at(columns->pool, where, "the vectors have no values for the input '%s'", name);
    }
    return found;
}

bool input_without_column(const netlist *n, size_t input) { return !netlist_reset_at(n, n->inputs.at[input])->level; }

input_vectors vectors_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size,
                            string_vec *notes) {
    const char *nul = memchr(bytes, 0, size);
    if (nul) fail_at(p, (place){file, 0, 0}, "this is no text file: byte %td is NUL", nul - bytes);
    size_t first = 0;
    while (first < size && isspace((unsigned char)bytes[first])) first++;
    bool is_dump = first < size && bytes[first] == '$' && memmem(bytes, size, "$end", 4);
    input_vectors t =
        is_dump ? vector_dump_parse(p, n, file, bytes, size) : vector_table_parse(p, n, file, bytes, size, notes);
    if (!t.count) fail_at(p, (place){file, 0, 0}, "the vectors have no cycle");
    return t;
}

input_vectors vectors_read(pool *p, const netlist *n, const char *path) {
    text whole = file_read_text(p, path);
    input_vectors t = vectors_parse(p, n, path, text_string(&whole), whole.count, NULL);
    pool_release(whole.at);
    return t;
}

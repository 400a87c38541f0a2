/* The names of a cell's pins and state variables, with their lists and ranges. */
#include <stdlib.h>
#include <string.h>

#include "formats/liberty/reader.h"

enum { MOST_SIGNALS = 1 << 18 };

bool liberty_split_range(const cell_reader *r, const liberty_statement *s, const char *name, bit_range *range) {
    size_t length = strlen(name);
    if (!length || !strchr("]>", name[length - 1])) return false;
    const char *open = strrchr(name, name[length - 1] == ']' ? '[' : '<');
    if (!open) return false;
    char *from = pool_printf(r->pool, "%.*s", (int)strlen(open) - 2, open + 1), *to = strchr(from, ':');
    if (to) *to++ = '\0';
    *range = (bit_range){pool_printf(r->pool, "%.*s", (int)(open - name), name),
                         liberty_integer(r, s, from, -WIDEST_GROUP, WIDEST_GROUP),
                         liberty_integer(r, s, to ? to : from, -WIDEST_GROUP, WIDEST_GROUP)};
    return true;
}

size_t range_width(bit_range range) { return (size_t)labs(range.from - range.to) + 1; }

const char *range_bit(const cell_reader *r, bit_range range, size_t position) {
    return pool_printf(r->pool, "%s[%ld]", range.bus, range.from + (range.from < range.to ? 1 : -1) * (long)position);
}

/* The length of the first name in a quoted list. */
static size_t name_length(const char *list) {
    size_t length = strcspn(list, ", \t\r\n[<");
    if (list[length] != '[' && list[length] != '<') return length;
    length += strcspn(list + length, "]>");
    return length + strcspn(list + length, ", \t\r\n");
}

string_vec liberty_listed_names(const cell_reader *r, const liberty_statement *s) {
    string_vec names = {0};
    vec_each (argument, &s->arguments)
        for (const char *rest = *argument; *(rest += strspn(rest, ", \t\r\n")); rest += name_length(rest)) {
            const char *name = pool_printf(r->pool, "%.*s", (int)name_length(rest), rest);
            bit_range range;
            if (!liberty_split_range(r, s, name, &range))
                vec_push(r->pool, &names, name);
            else
                for (size_t i = 0; i < range_width(range); i++) vec_push(r->pool, &names, range_bit(r, range, i));
            if (names.count > WIDEST_GROUP) liberty_refuse(r, s, "it names more than %d pins", WIDEST_GROUP);
        }
    if (!names.count) liberty_refuse(r, s, "it needs a name");
    return names;
}

const u32_vec *liberty_symbol_find(const symbol_table *table, const char *name) {
    name_id id = names_find(table->names, name, strlen(name));
    return id ? &table->signals.at[id - 1] : NULL;
}

void liberty_symbol_add(cell_reader *r, symbol_table *table, const liberty_statement *s, const char *name,
                        u32_vec signals) {
    if (names_add(table->names, name) <= table->signals.count)
        liberty_refuse(r, s, "the name '%s' is empty or taken", name);
    vec_push(r->pool, &table->signals, signals);
}

u32_vec liberty_new_signals(cell_reader *r, const liberty_statement *declaration, const char *name, size_t count) {
    if (r->signals.count + count > MOST_SIGNALS)
        liberty_refuse(r, declaration, "a cell may have %d pins", MOST_SIGNALS);
    u32_vec added = {0};
    for (size_t i = 0; i < count; i++) {
        vec_push(r->pool, &added, (uint32_t)r->signals.count);
        vec_push(r->pool, &r->signals,
                 (cell_signal){.name = name, .declaration = declaration, .in_bus = {i, count}, .value = NO_LITERAL});
    }
    return added;
}

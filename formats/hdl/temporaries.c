/* Yosys gives each variable that a `case` or an `if` assigns a temporary wire, which only the branch around that
 * statement reads. Yet it builds multiplexers that make the wire x in every other branch. The source has no such gates,
 * and a large `case` would get thousands. So the wire gets a mark for its default, which design_lower knows. */
#include <string.h>

#include "formats/hdl/rtlil.h"

#define SHARED UINT32_MAX

typedef struct {
    rtlil_module *module;
    hash_map owners; /* by wire: the line of the one switch whose own items assign it */
    u32_vec wires;
} survey;

static void note_targets(survey *s, const char *at, uint32_t owner) {
    rtlil_module *m = s->module;
    rtlil_signal target = rtlil_parse(m, &at);
    vec_each (bit, &target) {
        name_id wire = names_find(m->wire_names, *bit, strcspn(*bit, " "));
        uint32_t *known = map_at(&s->owners, wire, 0);
        if (!*known && **bit == '$') vec_push(m->pool, &s->wires, wire);
        *known = *known && *known != owner ? SHARED : owner;
    }
}

static const char *mark_of(rtlil_module *m) {
    if (m->unread) return m->unread;
    m->unread = rtlil_wire(m, 1).at[0];
    text_printf(&m->cells, "cell " UNREAD_TYPE " $ftx$%zu\nconnect \\Y %s\nend\n", ++m->added, m->unread);
    return m->unread;
}

void rtlil_mark_temporaries(rtlil_module *m, size_t process) {
    survey s = {.module = m, .owners.pool = m->pool};
    u32_vec open = {0};
    for (size_t line = process + 1; line < m->lines.count; line++) {
        const char *own = m->lines.at[line], *rest;
        if (strcmp(own, "sync init") == 0) return;
        if (rtlil_after(own, "switch ")) vec_push(m->pool, &open, (uint32_t)line);
        if ((rest = rtlil_after(own, "assign "))) note_targets(&s, rest, open.count > 1 ? vec_last(&open) : SHARED);
        if (strcmp(own, "end") != 0) continue;
        if (!open.count) break;
        open.count--;
    }
    text header = {.pool = m->pool};
    text_put(&header, m->lines.at[process]);
    vec_each (wire, &s.wires)
        if (*map_find(&s.owners, *wire) != SHARED)
            text_printf(&header, "\nassign %s %s", names_text(m->wire_names, *wire),
                        rtlil_print(m, rtlil_repeat(m, mark_of(m), m->widths.at[*wire])));
    m->lines.at[process] = header.at;
}

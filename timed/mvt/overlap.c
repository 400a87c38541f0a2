/* The paper gives an edge between two states the labels of all rows that cover it, while a step here obeys only the row
 * that it picks. The two differ where rows with different labels agree on a state and a next state. */
#include <string.h>

#include "timed/mvt/network.h"

static bool allows(const mvt_entry *entry, uint32_t value) {
    for (size_t i = 0; i < entry->ranges.count; i += 2)
        if (entry->ranges.at[i] <= value && value <= entry->ranges.at[i + 1]) return !entry->negated;
    return entry->negated || entry->same_as;
}

static bool entries_meet(const mvt_entry *a, const mvt_entry *b, uint32_t size) {
    if (mvt_entry_is_single(a) || mvt_entry_is_single(b)) {
        uint32_t value = (mvt_entry_is_single(a) ? a : b)->ranges.at[0];
        return allows(a, value) && allows(b, value);
    }
    for (uint32_t value = 0; value < size; value++)
        if (allows(a, value) && allows(b, value)) return true;
    return false;
}

static bool cover_one_edge(const mvt_table *table, const mvt_row *a, const mvt_row *b) {
    for (size_t i = 0; i < table->columns.count; i++) {
        const mvt_variable *v = table->columns.at[i];
        if ((v->next || v->is_next) && !entries_meet(&a->entries[i], &b->entries[i], v->domain->size)) return false;
    }
    return true;
}

static bool has_labels_of(const mvt_row *row, const mvt_row *other) {
    vec_each (wanted, &other->labels) {
        bool found = false;
        vec_each (label, &row->labels) found |= !strcmp(label->text, wanted->text);
        if (!found) return false;
    }
    return true;
}

/* Rows that differ in the state of the first column need not be compared, which keeps a large table fast. */
void mvt_warn_of_joined_labels(pool *p, const mvt_table *table) {
    if (!table->has_labels) return;
    bool by_state = table->columns.at[0]->next != NULL;
    vec_each (row, &table->rows) by_state &= mvt_entry_is_single(&row->entries[0]);
    u32_vec *groups = NEW_ARRAY(p, u32_vec, by_state ? table->columns.at[0]->domain->size : 1);
    vec_each (row, &table->rows) {
        u32_vec *group = &groups[by_state ? row->entries[0].ranges.at[0] : 0];
        pool_poll(p);
        vec_each (number, group) {
            const mvt_row *earlier = &table->rows.at[*number];
            if (!cover_one_edge(table, earlier, row) || (has_labels_of(row, earlier) && has_labels_of(earlier, row)))
                continue;
            warn_at(p, row->where,
                    "this row and that of line %zu cover one edge with different labels; a step obeys "
                    "those of the row that it picks, where Balarin et al. would join them",
                    earlier->where.line);
            return;
        }
        vec_push(p, group, (uint32_t)(row - table->rows.at));
    }
}

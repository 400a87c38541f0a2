/* Tabulates expressions from the tables of their operands. A look-up has no branches, which evaluation is full of. */
#include "timed/model/tables.h"

enum { LARGEST_TABLE = 128, MOST_ENTRIES = 1 << 20 };

typedef struct {
    int64_t low, count; /* a variable is 0 until it is assigned */
} span;

static span span_of(const timed_model *m, timed_variable_id id) {
    timed_variable v = m->variables.at[id];
    if (v.low < -LARGEST_TABLE || v.high > LARGEST_TABLE) return (span){0, LARGEST_TABLE + 1};
    int64_t low = v.low < 0 ? v.low : 0;
    return (span){low, (v.high > 0 ? v.high : 0) - low + 1};
}

/* Counts the variables that the expression reads, of which `out` gets two; 0 if an operand has no table. */
static size_t find_variables(const timed_model *m, const expr_table *tables, const timed_expr_node *e,
                             timed_variable_id out[2]) {
    size_t count = 0;
    if (e->op == TIMED_VARIABLE) out[count++] = (timed_variable_id)e->value;
    for (uint32_t i = 0; i < e->count; i++) {
        const expr_table *operand = &tables[e->operands[i]];
        if (m->exprs.at[e->operands[i]].op == TIMED_NUMBER) continue;
        if (!operand->at_zero) return 0;
        for (int k = 0; k < 2; k++) {
            timed_variable_id v = operand->variables[k];
            if (count && (v == out[0] || v == out[count - 1])) continue;
            if (count == 2) return 3;
            out[count++] = v;
        }
    }
    return count;
}

static int64_t operand_value(const timed_model *m, const expr_table *tables, timed_expr e, const int64_t *values) {
    return tables[e].at_zero ? expr_table_value(&tables[e], values) : m->exprs.at[e].value;
}

static int64_t entry(pool *p, const timed_model *m, const expr_table *tables, const timed_expr_node *e,
                     const int64_t *values) {
    if (e->op == TIMED_VARIABLE) return values[e->value];
    int64_t first = operand_value(m, tables, e->operands[0], values);
    if (e->op == TIMED_SELECT)
        return operand_value(m, tables, e->operands[1 + timed_picked(first, e->count - 1)], values);
    return timed_apply(p, e->op, first, operand_value(m, tables, e->operands[1], values));
}

expr_table *expr_tables(pool *p, const timed_model *m) {
    expr_table *tables = NEW_ARRAY(p, expr_table, m->exprs.count);
    int64_t *values = NEW_ARRAY(p, int64_t, m->variables.count), entries = 0;
    for (size_t i = 0; i < m->exprs.count && entries < MOST_ENTRIES; i++) {
        const timed_expr_node *e = &m->exprs.at[i];
        timed_variable_id read[2];
        size_t count = find_variables(m, tables, e, read);
        if (!count || count > 2 || timed_may_overflow(e)) continue;
        span first = span_of(m, read[0]), second = count == 2 ? span_of(m, read[1]) : (span){0, 1};
        int64_t size = first.count * second.count;
        if (size > LARGEST_TABLE) continue;
        int64_t *table = NEW_ARRAY(p, int64_t, (size_t)size);
        for (int64_t k = 0; k < size; k++) {
            values[read[count - 1]] = second.low + k / first.count;
            values[read[0]] = first.low + k % first.count;
            table[k] = entry(p, m, tables, e, values);
        }
        tables[i] = (expr_table){
            table - first.low - second.low * first.count, {read[0], read[count - 1]}, count == 2 ? first.count : 0};
        entries += size;
    }
    return tables;
}

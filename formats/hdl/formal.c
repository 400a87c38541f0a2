/* A module's `assert`, `assume` and `cover` cells, before its processes are lowered. Each is listed. If they are
 * wanted, its two signals get names, and the cells that only formal tools know become ordinary logic. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/rtlil.h"

/* "" if the cell has no such pin or parameter. */
static const char *cell_value(const rtlil_module *m, size_t cell, const char *key) {
    size_t line = rtlil_cell_line(m, cell, key);
    return line ? rtlil_after(m->lines.at[line], key) : "";
}

/* Yosys begins a statement's range at the token before it, so the end tells its line better. */
static place place_of_cell(rtlil_module *m, size_t cell) {
    rtlil_begin(m, cell, false);
    const char *colon = strrchr(m->source, ':'), *dash = colon ? strchr(colon, '-') : NULL;
    if (!colon) return (place){.file = ""};
    return (place){pool_printf(m->facts->pool, "%.*s", (int)(colon - m->source), m->source),
                   strtoul((dash ? dash : colon) + 1, NULL, 10), 0};
}

static void refuse(rtlil_module *m, size_t cell, const char *reason) {
    if (!m->facts->wants_statements || m->facts->refused_statement.phrase) return;
    m->facts->refused_statement = (doubt){.where = place_of_cell(m, cell), .phrase = reason};
}

static bool is_edge(const char *line) { return rtlil_after(line, "sync posedge") || rtlil_after(line, "sync negedge"); }

/* The first line of the process that assigns the wire, or 0. */
static size_t process_assigning(const rtlil_module *m, const char *wire) {
    const char *assignment = pool_printf(m->pool, "assign %s ", wire);
    for (size_t line = 0, process = 0; line < m->lines.count; line++) {
        if (rtlil_after(m->lines.at[line], "process ")) process = line;
        if (rtlil_after(m->lines.at[line], assignment)) return process;
    }
    return 0;
}

/* Yosys 0.23 has a register for each of the two signals. Returns whether an edge updates it. */
static bool take_over_register(rtlil_module *m, const char *theirs, const char *ours) {
    const char *update = pool_printf(m->pool, "update %s ", theirs), *value;
    bool is_clocked = false, on_edge = false;
    for (size_t line = 0; rtlil_after(theirs, "$formal$") && line < m->lines.count; line++) {
        if (rtlil_after(m->lines.at[line], "sync ")) on_edge = is_edge(m->lines.at[line]);
        if (!on_edge || !(value = rtlil_after(m->lines.at[line], update))) continue;
        m->lines.at[line] = pool_printf(m->pool, "update %s %s", ours, value);
        is_clocked = true;
    }
    return is_clocked;
}

/* Later versions name the edges in the cell. Of several, only the process tells the clock from the resets. */
static void add_register(rtlil_module *m, size_t cell, size_t process, const char *theirs, const char *ours) {
    if (!process) {
        const char *polarity = cell_value(m, cell, "parameter \\TRG_POLARITY ");
        text_printf(&m->cells,
                    "cell $dff $ftx$%zu\nparameter \\WIDTH 1\nparameter \\CLK_POLARITY %c\n"
                    "connect \\CLK %s\nconnect \\D %s\nconnect \\Q %s\nend\n",
                    ++m->added, polarity[strlen(polarity) - 1], cell_value(m, cell, "connect \\TRG "), theirs, ours);
        return;
    }
    for (size_t line = process + 1; line < m->lines.count && !rtlil_after(m->lines.at[line], "process "); line++)
        if (is_edge(m->lines.at[line]))
            m->lines.at[line] = pool_printf(m->pool, "%s\nupdate %s %s", m->lines.at[line], ours, theirs);
}

/* Yosys needs a constant for a register while its reset acts, so the condition is 0 wherever control does not reach. */
static const char *condition_in_process(rtlil_module *m, size_t process, const char *enabled, const char *condition) {
    const char *assignment = pool_printf(m->pool, "assign %s 1'", enabled), *own = rtlil_wire(m, 1).at[0], *value;
    for (size_t line = process + 1; line < m->lines.count && !rtlil_after(m->lines.at[line], "process "); line++)
        if ((value = rtlil_after(m->lines.at[line], assignment)))
            m->lines.at[line] =
                pool_printf(m->pool, "%s\nassign %s %s", m->lines.at[line], own, *value == '1' ? condition : "1'0");
    return own;
}

static const char *first_cycle(rtlil_module *m) {
    size_t number = ++m->added;
    text_printf(&m->wires, "attribute \\init 1'1\nwire $ftx$%zu\n", number);
    text_printf(&m->cells, "cell $ff $ftx$%zu\nparameter \\WIDTH 1\nconnect \\D 1'0\nconnect \\Q $ftx$%zu\nend\n",
                ++m->added, number);
    return pool_printf(m->pool, "$ftx$%zu", number);
}

/* Returns whether the statement is clocked. */
static bool name_signals(rtlil_module *m, size_t cell, size_t number) {
    const char *theirs[] = {cell_value(m, cell, "connect \\EN "), cell_value(m, cell, "connect \\A ")};
    const char *suffixes[] = {STATEMENT_ENABLED, STATEMENT_HOLDS};
    bool is_triggered = strchr(cell_value(m, cell, "parameter \\TRG_ENABLE "), '1') != NULL;
    unsigned long edges = is_triggered ? strtoul(cell_value(m, cell, "parameter \\TRG_WIDTH "), NULL, 10) : 0;
    size_t process = edges > 1 ? process_assigning(m, theirs[0]) : 0;
    if (edges > 1 && !process) refuse(m, cell, "this statement waits for several edges");
    if (process) theirs[1] = condition_in_process(m, process, theirs[0], theirs[1]);
    if (is_triggered && !edges) theirs[0] = rtlil_gate(m, "$and", theirs[0], first_cycle(m));
    bool is_clocked = edges > 0;
    for (size_t i = 0; i < COUNT_OF(theirs); i++) {
        const char *ours = pool_printf(m->pool, "\\" STATEMENT_PREFIX "%zu%s", number, suffixes[i]);
        if (edges)
            add_register(m, cell, process, theirs[i], ours);
        else if (take_over_register(m, theirs[i], ours))
            is_clocked = true;
        else
            text_printf(&m->cells, "connect %s %s\n", ours, theirs[i]);
        /* A mere alias of an unknown would be dropped. */
        text_printf(&m->wires, "attribute \\keep 1\n%swire %s\n", is_clocked ? "attribute \\init 1'0\n" : "", ours);
    }
    return is_clocked;
}

static void note_statement(rtlil_module *m, size_t cell, statement_kind kind) {
    hdl_facts *facts = m->facts;
    const char *name = strrchr(m->lines.at[cell], ' ') + 1;
    design_statement own = {kind, place_of_cell(m, cell),
                            .name = *name == '\\' ? pool_printf(facts->pool, "%s", name + 1) : NULL};
    if (facts->wants_statements) own.is_clocked = name_signals(m, cell, facts->statements.count);
    vec_push(facts->pool, &facts->statements, own);
}

/* Any value in the first cycle, and the same from then on. */
static const char *any_constant(rtlil_module *m) {
    size_t held = ++m->added;
    const char *chosen = rtlil_gate(m, "$and", first_cycle(m), rtlil_unknown(m));
    const char *value = rtlil_gate(m, "$or", chosen, pool_printf(m->pool, "$ftx$%zu", held));
    text_printf(&m->wires, "attribute \\init 1'0\nwire $ftx$%zu\n", held);
    text_printf(&m->cells, "cell $ff $ftx$%zu\nparameter \\WIDTH 1\nconnect \\D %s\nconnect \\Q $ftx$%zu\nend\n",
                ++m->added, value, held);
    return value;
}

static void replace_source(rtlil_module *m, size_t cell, const char *(*bit_of)(rtlil_module *)) {
    if (!m->facts->wants_statements) return;
    rtlil_begin(m, cell, true);
    rtlil_signal result = rtlil_pin(m, cell, 'Y'), made = {0};
    while (made.count < result.count) vec_push(m->pool, &made, bit_of(m));
    rtlil_replace(m, cell, result, made);
}

/* Where control does not reach a statement, Yosys 0.23 gives its condition an x, which would be reported. */
static void settle_idle_conditions(rtlil_module *m) {
    vec_each (line, &m->lines)
        if (glob_matches("assign $*$formal$*_CHECK* 1'x", *line))
            *line = pool_printf(m->pool, "%.*s0", (int)strlen(*line) - 1, *line);
}

static void amend_formal_cell(rtlil_module *m, size_t cell, const char *type) {
    bool is_check = rtlil_after(type, "check ") != NULL;
    const char *flavour = is_check ? cell_value(m, cell, "parameter \\FLAVOR \"") : type;
    for (statement_kind kind = 0; kind < STATEMENT_KINDS; kind++)
        if (rtlil_after(flavour, statement_keywords[kind])) note_statement(m, cell, kind);
    if (rtlil_after(flavour, "live") || rtlil_after(flavour, "fair"))
        refuse(m, cell, "ftx proves what always holds, and not what eventually does");
    if (rtlil_after(type, "initstate ")) replace_source(m, cell, first_cycle);
    if (rtlil_after(type, "anyconst ")) replace_source(m, cell, any_constant);
    if (rtlil_after(type, "anyseq ")) replace_source(m, cell, rtlil_unknown);
}

void rtlil_amend_statements(rtlil_module *m) {
    size_t before = m->facts->statements.count;
    for (size_t line = 0; line < m->lines.count; line++) {
        const char *type = rtlil_after(m->lines.at[line], "cell $");
        if (type) amend_formal_cell(m, line, type);
    }
    if (m->facts->wants_statements && m->facts->statements.count > before) settle_idle_conditions(m);
}

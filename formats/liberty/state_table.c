/* A statetable that describes one latch, as those of integrated clock gates do. Its rows may name only levels of the
 * inputs; the first that matches decides whether the node keeps its value, or which one it takes. */
#include <string.h>

#include "formats/core/table.h"
#include "formats/liberty/reader.h"

typedef struct {
    cell_reader *reader;
    const liberty_statement *group;
    u32_vec inputs;
    truth_table covered, loads, data;
} state_table;

static _Noreturn void refuse(const state_table *t, const char *why) {
    liberty_refuse(t->reader, t->group, "%s; ftx reads only the table of one plain latch, as in a clock gate", why);
}

static string_vec split(pool *p, const char *whole, const char *separators) {
    string_vec parts = {0};
    for (char *rest, *part = strtok_r(pool_printf(p, "%s", whole), separators, &rest); part;
         part = strtok_r(NULL, separators, &rest))
        vec_push(p, &parts, part);
    return parts;
}

static string_vec words_of(const state_table *t, const char *field) {
    return split(t->reader->pool, field, " \t\r\n\\");
}

/* 0 or 1. "L/H" and "H/L" stand for two rows, of which this is the first or the second. */
static bool level_of(const state_table *t, const char *word, bool second) {
    if (strcmp(word, "L") == 0 || strcmp(word, "H") == 0) return *word == 'H';
    if (strcmp(word, "L/H") != 0 && strcmp(word, "H/L") != 0)
        refuse(t, pool_printf(t->reader->pool, "it has the entry '%s'", word));
    return (*word == 'H') != second;
}

static void read_row(state_table *t, const char *row, bool second) {
    string_vec fields = split(t->reader->pool, row, ":");
    if (fields.count != 3) refuse(t, "a row does not have three fields");
    string_vec levels = words_of(t, fields.at[0]), now = words_of(t, fields.at[1]), next = words_of(t, fields.at[2]);
    if (levels.count != t->inputs.count || now.count != 1 || next.count != 1) refuse(t, "a row has the wrong length");
    if (strcmp(now.at[0], "-") != 0) refuse(t, "a row reads the node");
    truth_table matches = ~t->covered;
    for (size_t i = 0; i < levels.count; i++)
        if (strcmp(levels.at[i], "-") != 0) matches &= level_of(t, levels.at[i], second) ? pin_truth[i] : ~pin_truth[i];
    t->covered |= matches;
    if (strcmp(next.at[0], "N") == 0) return;
    t->loads |= matches;
    if (level_of(t, next.at[0], second)) t->data |= matches;
}

static truth_table with_input(truth_table truth, size_t input, bool value) {
    truth_table operands[TABLE_PINS];
    memcpy(operands, pin_truth, sizeof operands);
    operands[input] = value ? UINT64_MAX : 0;
    return truth_apply(truth, operands, TABLE_PINS);
}

static literal function_of(const state_table *t, truth_table truth, size_t input) {
    if (input == t->inputs.count) return truth ? LITERAL_1 : LITERAL_0;
    literal low = function_of(t, with_input(truth, input, false), input + 1);
    literal high = function_of(t, with_input(truth, input, true), input + 1);
    return low == high ? low : bit_choice(t->reader->logic, t->inputs.at[input], high, low);
}

static void read_inputs(state_table *t) {
    cell_reader *r = t->reader;
    string_vec names = words_of(t, t->group->arguments.at[0]);
    if (names.count > TABLE_PINS) refuse(t, "it has too many inputs");
    vec_each (name, &names) {
        const u32_vec *pin = liberty_symbol_find(&r->pins, *name);
        if (!pin || pin->count != 1 || r->signals.at[pin->at[0]].kind != SIGNAL_INPUT)
            refuse(t, pool_printf(r->pool, "'%s' is no input pin", *name));
        vec_push(r->pool, &t->inputs, r->signals.at[pin->at[0]].value);
    }
}

static void give_values(const state_table *t, const char *stored, literal state) {
    cell_reader *r = t->reader;
    vec_each (pin, &r->signals) {
        const liberty_statement *named = pin->attributes[INTERNAL_NODE].statement;
        if (pin->attributes[INPUT_MAP].statement) refuse(t, "a pin has an input_map");
        if (!named || strcmp(named->value, stored) != 0) continue;
        const liberty_statement *inverted = pin->attributes[INVERTED_OUTPUT].statement;
        if (inverted && strcmp(inverted->value, "false") != 0) refuse(t, "a pin has an inverted_output");
        if (pin->value != NO_LITERAL || pin->attributes[FUNCTION].statement ||
            pin->attributes[STATE_FUNCTION].statement)
            refuse(t, pool_printf(r->pool, "'%s' has a value besides the node's", pin->name));
        pin->value = state;
    }
    if (liberty_symbol_find(&r->pins, stored)) return;
    u32_vec variable = liberty_new_signals(r, t->group, stored, 1);
    r->signals.at[variable.at[0]].kind = SIGNAL_STATE;
    r->signals.at[variable.at[0]].value = state;
    liberty_symbol_add(r, &r->states, t->group, stored, variable);
}

static void read_table(state_table *t) {
    cell_reader *r = t->reader;
    const liberty_statement *rows;
    take_attributes(r, t->group, (const char *[]){"table"}, 1, &rows);
    if (!rows || t->group->arguments.count != 2) refuse(t, "it needs inputs, a node and a table");
    string_vec nodes = words_of(t, t->group->arguments.at[1]), all = split(r->pool, rows->value, ",");
    if (nodes.count != 1 || r->cell->flip_flops.count) refuse(t, "the cell stores more than one node");
    read_inputs(t);
    vec_each (row, &all)
        for (int second = 0; second < 2 && words_of(t, *row).count; second++) read_row(t, *row, second);
    if (~t->covered) refuse(t, "no row matches some inputs");
    size_t enable = 0;
    while (enable < t->inputs.count && t->loads != pin_truth[enable] && t->loads != ~pin_truth[enable]) enable++;
    if (enable == t->inputs.count) refuse(t, "no one input is its enable");
    bool open = t->loads == pin_truth[enable];
    liberty_flip_flop latch = {.name = nodes.at[0],
                               .state = variable_named(r, "state 0"),
                               .clock = t->inputs.at[enable] ^ !open,
                               .next = function_of(t, with_input(t->data, enable, open), 0),
                               .is_latch = true};
    vec_push(r->pool, &r->cell->flip_flops, latch);
    give_values(t, latch.name, latch.state);
}

void declare_state_table(cell_reader *r) {
    vec_each (s, &r->statements)
        if (liberty_is(s, "statetable")) read_table(&(state_table){.reader = r, .group = s});
}

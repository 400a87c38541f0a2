#include <string.h>

#include "tests/support/reading.h"

/* The tests write ' for ". */
static const char *json_of(pool *p, const char *modules) {
    char *json = pool_printf(p, "{'modules': {%s}}", modules);
    for (char *quote = json; (quote = strchr(quote, '\''));) *quote = '"';
    return json;
}

static const char *with_cell(pool *p, const char *cell) {
    return json_of(p, pool_printf(p,
                                  "'m': {'ports': {'a': {'direction': 'input', 'bits': [2, 3, 4, 5]},"
                                  "'y': {'direction': 'output', 'bits': [9]}},\n'cells': {'u': {%s}}}",
                                  cell));
}

POOL_TEST(json, vectors_keep_their_offsets_and_directions) {
    const netlist *n =
        read_text(p, "json",
                  json_of(p, "'m': {'ports': {"
                             "'up': {'direction': 'input', 'upto': 1, 'offset': 1, 'signed': 1, 'bits': [2, 3]},"
                             "'\\\\1st': {'direction': 'output', 'offset': -1, 'bits': [3, '1']}}}"));
    for (int pass = 0; pass < 2; pass++, n = read_text(p, "json", written_as(p, "json", n))) {
        cr_assert_str_eq(node_name(n, n->inputs.at[0]), "up[2]");
        cr_assert_str_eq(output_name(n, 0), "1st[-1]");
        cr_assert_str_eq(output_column(p, n, 0), "0011");
        cr_assert_str_eq(output_column(p, n, 1), "1111");
        cr_assert(n->declared.at[0].left == 1 && n->declared.at[0].right == 2 && n->declared.at[0].is_signed);
    }
}

POOL_TEST(json, instances_are_flattened_with_their_names_and_start_values) {
    const netlist *n = read_text(
        p, "json",
        json_of(
            p, "'bit': {'ports': {'c': {'direction': 'input', 'bits': [2]}, 'o': {'direction': 'output', 'bits': [3]}},"
               "  'cells': {'$1': {'type': '$_DFF_N_', 'connections': {'C': [2], 'D': [4], 'Q': [3]}},"
               "    '$2': {'type': '$_NOT_', 'attributes': {'src': 'rtl/b.v:0.0-0.0|rtl/b.v:7.1-7.9'}, 'connections': "
               "{'A': [3], 'Y': [4]}}},"
               "  'netnames': {'q': {'bits': ['0', 3], 'attributes': {'init': 2}}}},"
               "'top': {'ports': {'clk': {'direction': 'input', 'bits': [2]}, 'y': {'direction': 'output', 'bits': [3, "
               "4]}},"
               "  'cells': {'u': {'type': 'bit', 'connections': {'c': [2], 'o': [3]}}, 'v': {'type': 'bit', "
               "'connections': {'$1': [2], '$2': [4]}}}}"));
    cr_assert(n->cells.count == 2 && n->inputs.count == 0 && n->falling_edge && n->assumptions.count == 0);
    cr_assert_str_eq(n->clock, "clk");
    const node *cell = &n->nodes.at[node_called(n, "v.q[1]")];
    cr_assert(cell->kind == NODE_CELL && cell->start);
    cr_assert_str_eq(names_text(n->names, cell->block), "v");
    cr_assert_str_eq(node_name(n, cell->a), "v.b.v:7");
}

POOL_TEST(json, gates_and_tables) {
    static const char *const cases[][2] = {
        {"'type': '$_NMUX_', 'connections': {'A': [2], 'B': [3], 'S': [4], 'Y': [9]}", "1010110010101100"},
        {"'type': '$_AOI3_', 'connections': {'A': [2], 'B': [3], 'C': [4], 'Y': [9]}", "1110000011100000"},
        {"'type': '$_OAI3_', 'connections': {'A': [2], 'B': [3], 'C': [4], 'Y': [9]}", "1111100011111000"},
        {"'type': '$_AOI4_', 'connections': {'A': [2], 'B': [3], 'C': [4], 'D': [5], 'Y': [9]}", "1110111011100000"},
        {"'type': '$_OAI4_', 'connections': {'A': [2], 'B': [3], 'C': [4], 'D': [5], 'Y': [9]}", "1111100010001000"},
        {"'type': '$_MUX4_', 'connections': {'A': [2], 'B': [3], 'C': ['0'], 'D': ['1'], 'S': [4], 'T': [5], 'Y': [9]}",
         "0101001100001111"},
        {"'type': 'SB_CARRY', 'connections': {'I0': [2], 'I1': [3], 'CI': [4], 'CO': [9]}", "0001011100010111"},
        {"'type': 'SB_LUT4', 'parameters': {'LUT_INIT': 16}, 'connections': {'I0': [2], 'I2': [3], 'O': [9]}",
         "0010001000100010"},
        {"'type': '$sop', 'parameters': {'WIDTH': 2, 'DEPTH': 2, 'TABLE': '00110110'}, 'connections': {'A': [2, 3], "
         "'Y': [9]}",
         "0100010001000100"},
        {"'type': '$lut', 'parameters': {'WIDTH': 7, 'LUT': '1"
         "0000000000000000000000000000000000000000000000000000000000000010'},"
         "'connections': {'A': [2, 3, '0', '0', '0', '0', 5], 'Y': [9]}",
         "0100010010001000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const netlist *n = read_text(p, "json", with_cell(p, cases[i][0]));
        cr_assert_str_eq(output_column(p, n, 0), cases[i][1], "%s", cases[i][0]);
        cr_assert_eq(site_count(n), 1, "%s", cases[i][0]);
    }
}

POOL_TEST(json, an_x_is_reported_only_if_it_can_matter) {
    const char *hidden =
        "'type': '$_MUX4_', 'connections': {'A': [2], 'B': ['x'], 'C': ['x'], 'D': [3], 'S': [4], 'T': [4], 'Y': [9]}";
    cr_assert_eq(read_text(p, "json", with_cell(p, hidden))->assumptions.count, 0);
    const char *hiding_each_other = "'type': '$_AND_', 'connections': {'A': ['x'], 'B': ['x'], 'Y': [9]}";
    const netlist *n = read_text(p, "json", with_cell(p, hiding_each_other));
    cr_assert_eq(n->assumptions.count, 1);
    cr_assert_str_eq(n->assumptions.at[0], "an x in y and 1 more is unknown (in:2)");
}

POOL_TEST(json, errors_say_where) {
    assert_unreadable(p, "json", "{\n  \"modules\": [,", 2, 15, "not valid JSON");
    assert_unreadable(p, "json", "{}", 1, 1, "no object \"modules\"");
    assert_unreadable(p, "json", json_of(p, ""), 0, 0, "holds no module");
    assert_unreadable(p, "json", json_of(p, "'a': {}, 'b': {}"), 0, 0, "may be a, b");
    assert_unreadable(p, "json", json_of(p, "'a': {'ports': {'p': {'bits': [2]}}}"), 1, 14,
                      "direction of the port 'p'");
    assert_unreadable(p, "json", json_of(p, "'a': {'netnames': {'p': {'offset': '1', 'bits': [2]}}}"), 1, 14,
                      "must be an integer");
    assert_unreadable(p, "json", with_cell(p, "'type': 'm'"), 1, 14, "contains itself");
    assert_unreadable(p, "json", with_cell(p, ""), 2, 11, "has no type");
    assert_unreadable(p, "json", with_cell(p, "'type': 'ACME', 'connections': {'A': [2]}"), 2, 11,
                      "unknown cell 'ACME'");
    assert_unreadable(p, "json", with_cell(p, "'type': '$_NOT_', 'connections': {'A': ['q']}"), 2, 11, "a bit of 'u'");
    assert_unreadable(p, "json", with_cell(p, "'type': '$_NOT_', 'connections': {'Y': [9]}"), 2, 11, "pin A");
    assert_unreadable(p, "json", with_cell(p, "'type': '$_NOT_', 'connections': {'A': [3], 'Y': [2]}"), 2, 11,
                      "'a[0]' is driven twice");
    assert_unreadable(p, "json", with_cell(p, "'type': 'SB_LUT4', 'connections': {'O': [9]}"), 2, 11,
                      "no parameter LUT_INIT");
    assert_unreadable(p, "json", with_cell(p, "'type': '$_DLATCH_P_', 'connections': {'Q': [9]}"), 2, 11,
                      "the pin E of the $_DLATCH_P_");
    assert_unreadable(p, "json", with_cell(p, "'type': '$_TBUF_', 'connections': {'Y': [9]}"), 2, 11, "not connected");
}

POOL_TEST(json, a_tower_of_modules_is_refused_before_it_is_built) {
    text modules = {.pool = p};
    for (unsigned i = 0; i < 40; i++)
        text_printf(&modules, "'m%u': {'cells': {'a': {'type': 'm%u'}, 'b': {'type': 'm%u'}}},", i, i + 1, i + 1);
    text_put(&modules, "'m40': {}");
    assert_unreadable(p, "json", json_of(p, modules.at), 0, 0, "too large");
}

POOL_TEST(json, only_the_escapes_that_yosys_writes_become_bytes) {
    const char *module = "'m': {'ports': {'\\uFFFFFFC3\\uFFFFFFA4': {'direction': 'input', 'bits': [2]},"
                         "'\\uFFFFFF `': {'direction': 'output', 'bits': [2]}}}";
    const netlist *n = read_text(p, "json", json_of(p, module));
    cr_assert_str_eq(node_name(n, n->inputs.at[0]), "\u00e4");
    cr_assert_str_eq(output_name(n, 0), "\uffffFF `");
}

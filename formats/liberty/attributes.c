/* Sorts the attributes that the reader does not interpret: those that say nothing of a cell's logic are passed over,
 * and all others refuse the cell. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/liberty/reader.h"

enum { LONGEST_REASON = 300 };

static const struct {
    const char *name, *reason;
} behavioural[] = {
    {"state", "only an ff, a latch or a statetable group may hold state"},
    {"seq", "only an ff, a latch or a statetable group may hold state"},
    {"clocked_on_also", "a flip-flop must take its data and show it on one clock edge"},
    {"enable_also", "a latch must have one enable"},
    {"x_function", "the output is unknown for some inputs"},
    {"contention_condition", "the cell has inputs for which its drivers fight"},
    {"complementary_pin", "the cell works only while two inputs differ"},
    {"memory*", "Liberty does not give a memory's behaviour"},
    {"lut", "Liberty does not give a look-up table's contents"},
    {"retention_*", "power is taken to be always on, and nothing is saved or restored"},
    {"power_gating_*", "power is taken to be always on, and nothing is saved or restored"},
    {"switch_*", "it is a power switch"},
    {"pg_function", "it is a power switch"},
    /* These are interpreted where they belong. */
    {"function", "it does not belong in this group"},
    {"state_function", "it does not belong in this group"},
    {"driver_type", "it does not belong in this group"},
    {"three_state", "it does not belong in this group"},
    {"power_down_function", "it does not belong in this group"},
};

/* Timing, power, noise, layout, and hints for other tools. A test_cell repeats the cell without its scan logic. */
static const char harmless[] =
    "*capacitance *capacitance_range *_threshold_pct_fall *_threshold_pct_rise alive_during_* always_on antenna_* area "
    "auxiliary_pad_cell base_name bit_width bond_pads ccsn_* cell_description cell_footprint cell_leakage_power "
    "char_config char_when* clamp_?_function clock clock_gate_*_pin clock_gating_integrated_cell "
    "clock_isolation_cell_clock_pin comment "
    "comp_attribute connection_class dc_current dont_fault dont_touch dont_use drive_current "
    "drive_strength driver_waveform* dynamic_current edif_name electromigration em_temp_degradation_factor "
    "fall_current_slope_* fall_time_* fanout_load fault_model functional_yield_metric geometry_print "
    "handle_negative_constraint has_builtin_pad has_pass_gate hyperbolic_noise_* hysteresis input_ccb "
    "input_signal_level* input_voltage* interface_timing internal_power intrinsic_parasitic "
    "io_type is_clock_cell is_clock_gating_cell is_clock_isolation_cell is_decap_cell is_filler_cell "
    "is_insulated is_isolated is_isolation_cell is_level_shifter is_macro_cell is_pad is_physical* is_soi is_tap_cell "
    "is_unbuffered is_unconnected isolation_cell_*_pin isolation_enable_condition leakage_current leakage_power "
    "level_shifter_*_pin level_shifter_type map_only map_to_logic max_cap max_fanout max_input_* max_trans "
    "max_transition min_fanout min_input_* min_period min_pulse_width* min_transition minimum_period mode_definition "
    "multicell_pad_pin nextstate_type ocv_* output_ccb output_signal_level* output_voltage* pad_cell pad_drivers "
    "pad_type permit_power_down physical_connection physical_variant_cells pin_func_type pin_name_map prefer_tied "
    "preferred primary_output pulling_current pulling_resistance rail_connection related_bias_pin related_ground_pin "
    "related_power_pin resource_usage rise_current_slope_* rise_time_* routing_track scaling_factors scan_group "
    "scan_pin_inverted scan_start_pin sensitization_master signal_type single_bit_degenerate slew_control slew_type "
    "std_cell_main_rail test_cell test_output_only threshold_voltage_group tied_to timing timing_model_type "
    "use_for_size_only user_function_class user_pg_type vhdl_name voltage_name";

const char *liberty_refusal_text(const cell_reader *r, const liberty_statement *s, const char *reason) {
    return pool_printf(r->pool, "the cell '%s' is refused for its %s: %s", r->cell->name, s->name, reason);
}

void liberty_refuse(const cell_reader *r, const liberty_statement *s, const char *format, ...) {
    char reason[LONGEST_REASON];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    fail_at(r->pool, s->where, "%s", liberty_refusal_text(r, s, reason));
}

static bool is_listed_as_harmless(const char *name) {
    char globs[sizeof harmless];
    memcpy(globs, harmless, sizeof harmless);
    for (char *rest, *glob = strtok_r(globs, " ", &rest); glob; glob = strtok_r(NULL, " ", &rest))
        if (glob_matches(glob, name)) return true;
    return false;
}

static bool is_quantity(const char *value) {
    if (!value || value[strspn(value, "0123456789.+-eE")]) return false;
    char *end;
    strtod(value, &end);
    return end > value && !*end;
}

void require_harmless(const cell_reader *r, const liberty_statement *s) {
    for (size_t i = 0; i < COUNT_OF(behavioural); i++)
        if (glob_matches(behavioural[i].name, s->name)) liberty_refuse(r, s, "%s", behavioural[i].reason);
    bool is_the_librarys_own = names_find(r->library.defined, s->name, strlen(s->name));
    if (is_the_librarys_own || is_quantity(s->value) || is_listed_as_harmless(s->name)) return;
    liberty_refuse(r, s,
                   "ftx does not know it here; if it has no bearing on the logic, declare it with %s in the library",
                   s->body.at ? "define_group" : "define");
}

void take_attribute(const cell_reader *r, const liberty_statement **slot, const liberty_statement *s) {
    if (!s->value) liberty_refuse(r, s, "expected '%s : VALUE'", s->name);
    if (*slot && strcmp((*slot)->value, s->value) != 0)
        liberty_refuse(r, s, "line %zu gives it another value", (*slot)->where.line);
    *slot = s;
}

void take_attributes(const cell_reader *r, const liberty_statement *group, const char *const *names, size_t count,
                     const liberty_statement **found) {
    liberty_statements body = liberty_body(r->pool, group);
    for (size_t i = 0; i < count; i++) found[i] = NULL;
    vec_each (s, &body) {
        size_t i = 0;
        while (i < count && !liberty_is(s, names[i])) i++;
        if (i < count)
            take_attribute(r, &found[i], s);
        else
            require_harmless(r, s);
    }
}

size_t choose_word(const cell_reader *r, const liberty_statement *s, const char *const *words, size_t count) {
    const char *value = s->value + strspn(s->value, " ");
    size_t length = strlen(value);
    while (length && value[length - 1] == ' ') length--;
    text expected = {.pool = r->pool};
    for (size_t i = 0; i < count; i++) {
        if (strlen(words[i]) == length && strncasecmp(value, words[i], length) == 0) return i;
        text_printf(&expected, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", words[i]);
    }
    liberty_refuse(r, s, "expected %s, not '%s'", text_string(&expected), s->value);
}

long liberty_integer(const cell_reader *r, const liberty_statement *s, const char *digits, long least, long most) {
    char *end;
    long number = strtol(digits, &end, 10);
    bool is_whole = end > digits && !end[strspn(end, " ")];
    if (!is_whole || number < least || number > most)
        liberty_refuse(r, s, "expected a number from %ld to %ld, not '%s'", least, most, digits);
    return number;
}

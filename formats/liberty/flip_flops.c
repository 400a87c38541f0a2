/* A cell's ff and latch groups, and banks of either. Each bit stores its first variable; the second is the inverse of
 * that, except while clear and preset are both active. */
#include "formats/liberty/reader.h"

enum { CLOCKED_ON, NEXT_STATE, CLEAR, PRESET, VAR1, VAR2, POWER_DOWN, FF_ATTRIBUTES };

/* The values of clear_preset_var1 and clear_preset_var2. */
typedef enum { BOTH_LOW, BOTH_HIGH, BOTH_KEEPS, BOTH_TOGGLES, BOTH_UNKNOWN } conflict_value;

typedef struct {
    const liberty_statement *group, *attributes[FF_ATTRIBUTES];
    conflict_value conflict[2];
    u32_vec variables[2];
    bool is_latch;
    size_t first; /* among the cell's flip-flops */
    u32_vec both; /* for each bit: clear and preset are active */
} flip_flop_group;

struct flip_flop_groups {
    VEC(flip_flop_group) all;
};

static u32_vec declare_variable(cell_reader *r, const liberty_statement *group, const char *name, size_t width) {
    const u32_vec *pin = liberty_symbol_find(&r->pins, name);
    if (pin && r->signals.at[pin->at[0]].value != NO_LITERAL) liberty_refuse(r, group, "'%s' is an input too", name);
    u32_vec bits = liberty_new_signals(r, group, name, width);
    vec_each (bit, &bits) r->signals.at[*bit].kind = SIGNAL_STATE;
    liberty_symbol_add(r, &r->states, group, name, bits);
    return bits;
}

static bool is_latch_group(const liberty_statement *s) { return liberty_is(s, "latch") || liberty_is(s, "latch_bank"); }

static flip_flop_group read_group(cell_reader *r, const liberty_statement *group) {
    bool is_latch = is_latch_group(group);
    const char *const names[FF_ATTRIBUTES] = {is_latch ? "enable" : "clocked_on",
                                              is_latch ? "data_in" : "next_state",
                                              "clear",
                                              "preset",
                                              "clear_preset_var1",
                                              "clear_preset_var2",
                                              "power_down_function"};
    static const char *const letters[] = {"L", "H", "N", "T", "X"};
    flip_flop_group g = {.group = group, .is_latch = is_latch};
    take_attributes(r, group, names, FF_ATTRIBUTES, g.attributes);
    bool only_sets_and_clears = is_latch && !g.attributes[CLOCKED_ON] && !g.attributes[NEXT_STATE];
    for (size_t i = CLOCKED_ON; i <= NEXT_STATE && !only_sets_and_clears; i++)
        if (!g.attributes[i]) liberty_refuse(r, group, "it has no %s", names[i]);
    bool is_bank = liberty_is(group, "ff_bank") || liberty_is(group, "latch_bank");
    string_vec arguments = liberty_listed_names(r, group);
    if (arguments.count != 2U + is_bank)
        liberty_refuse(r, group, "it needs two variables%s", is_bank ? " and a width" : "");
    size_t width = is_bank ? (size_t)liberty_integer(r, group, arguments.at[2], 1, WIDEST_GROUP) : 1;
    for (size_t i = 0; i < 2; i++) {
        const liberty_statement *given = g.attributes[VAR1 + i];
        g.conflict[i] = given ? (conflict_value)choose_word(r, given, letters, COUNT_OF(letters)) : BOTH_UNKNOWN;
        g.variables[i] = declare_variable(r, group, arguments.at[i], width);
    }
    return g;
}

static literal read_attribute(cell_reader *r, const flip_flop_group *g, size_t which, size_t bit) {
    membership own = {bit, g->variables[0].count};
    return g->attributes[which] ? liberty_expression(r, g->attributes[which], own, own) : LITERAL_0;
}

static void add_flip_flop(cell_reader *r, flip_flop_group *g, size_t bit) {
    const char *name = r->signals.at[g->variables[0].at[bit]].name;
    liberty_flip_flop ff = {.name = g->variables[0].count > 1 ? pool_printf(r->pool, "%s[%zu]", name, bit) : name,
                            .state = variable_named(r, pool_printf(r->pool, "state %zu", r->cell->flip_flops.count)),
                            .clock = read_attribute(r, g, CLOCKED_ON, bit),
                            .clear = read_attribute(r, g, CLEAR, bit),
                            .preset = read_attribute(r, g, PRESET, bit),
                            .preset_wins = g->conflict[0] == BOTH_HIGH,
                            .is_latch = g->is_latch};
    if (!g->is_latch && (is_constant(ff.clock) || is_and(aig_vertex(r->logic, ff.clock))))
        liberty_refuse(r, g->attributes[CLOCKED_ON], "a clock must be one pin or its inverse");
    literal both = aig_and(r->logic, ff.clear, ff.preset);
    vec_push(r->pool, &g->both, both);
    if (g->conflict[0] == BOTH_KEEPS) {
        literal clear = ff.clear;
        ff.clear = aig_and(r->logic, clear, ff.preset ^ 1);
        ff.preset = aig_and(r->logic, ff.preset, clear ^ 1);
    }
    vec_push(r->pool, &r->cell->flip_flops, ff);
}

static void give_values(cell_reader *r, const flip_flop_group *g, size_t bit) {
    literal state = r->cell->flip_flops.at[g->first + bit].state, both = g->both.at[bit], inverse = state ^ 1;
    bool is_inverse_anyway = g->conflict[0] <= BOTH_HIGH && g->conflict[0] != g->conflict[1];
    if (g->conflict[1] == BOTH_LOW && !is_inverse_anyway) inverse = aig_and(r->logic, inverse, both ^ 1);
    if (g->conflict[1] == BOTH_HIGH && !is_inverse_anyway) inverse = aig_or(r->logic, inverse, both);
    r->signals.at[g->variables[0].at[bit]].value = state;
    r->signals.at[g->variables[1].at[bit]].value = inverse;
}

/* The variables get their values last, so that no clock, clear or preset can read one. */
flip_flop_groups *declare_flip_flops(cell_reader *r) {
    flip_flop_groups *groups = NEW(r->pool, flip_flop_groups);
    vec_each (s, &r->statements)
        if (liberty_is(s, "ff") || liberty_is(s, "ff_bank") || is_latch_group(s))
            vec_push(r->pool, &groups->all, read_group(r, s));
    vec_each (g, &groups->all) {
        g->first = r->cell->flip_flops.count;
        for (size_t bit = 0; bit < g->variables[0].count; bit++) add_flip_flop(r, g, bit);
    }
    vec_each (g, &groups->all)
        for (size_t bit = 0; bit < g->variables[0].count; bit++) give_values(r, g, bit);
    return groups;
}

/* What a cycle cannot say of one variable while clear and preset are both active; no text if there is nothing. */
static proviso conflict_proviso(const cell_reader *r, const flip_flop_group *g, size_t which, const char *name) {
    const liberty_statement *given = g->attributes[VAR1 + which];
    conflict_value own = g->conflict[which];
    place where = given ? given->where : g->group->where;
    bool needs_own_state = own == BOTH_TOGGLES || (own == BOTH_KEEPS && g->conflict[0] != BOTH_KEEPS);
    if (given && needs_own_state)
        return (proviso){
            PROVISO_REFUSED, where,
            liberty_refusal_text(r, given, "this value cannot be modelled, and clear and preset can meet")};
    if (own != BOTH_UNKNOWN) return (proviso){0};
    const char *value = which ? "the inverse of the state" : "0";
    return (proviso){PROVISO_MADE_UP, where,
                     pool_printf(r->pool,
                                 "%s of the cell %s is %s while clear and preset are both active (left open in %s:%zu)",
                                 name, r->cell->name, value, where.file, where.line)};
}

static void add_conflict_provisos(cell_reader *r, const flip_flop_group *g, size_t bit) {
    liberty_proviso added = {.condition = g->both.at[bit], .state = r->cell->flip_flops.at[g->first + bit].state};
    for (size_t which = 0; which < 2; which++) {
        const cell_signal *variable = &r->signals.at[g->variables[which].at[bit]];
        added.proviso = conflict_proviso(r, g, which, variable->name);
        if (added.proviso.text && (which == 0 || variable->is_read)) liberty_add_proviso(r, added);
    }
    /* Two equal variables cannot both stay so. */
    if (g->conflict[0] > BOTH_HIGH || g->conflict[0] != g->conflict[1]) return;
    added.proviso = (proviso){PROVISO_ASSUMED, g->group->where,
                              pool_printf(r->pool, "the cell %s keeps %d when its clear and preset end together",
                                          r->cell->name, g->conflict[0] == BOTH_HIGH)};
    liberty_add_proviso(r, added);
}

void finish_flip_flops(cell_reader *r, const flip_flop_groups *groups) {
    vec_each (g, &groups->all)
        for (size_t bit = 0; bit < g->both.count; bit++) {
            liberty_flip_flop *ff = &r->cell->flip_flops.at[g->first + bit];
            ff->next = read_attribute(r, g, NEXT_STATE, bit);
            if (g->conflict[0] == BOTH_KEEPS) ff->next = bit_choice(r->logic, g->both.at[bit], ff->state, ff->next);
            if (read_attribute(r, g, POWER_DOWN, bit) != LITERAL_0)
                liberty_refuse(r, g->attributes[POWER_DOWN], "it can hold while all supplies are on");
        }
    vec_each (g, &groups->all)
        for (size_t bit = 0; bit < g->both.count; bit++) add_conflict_provisos(r, g, bit);
}

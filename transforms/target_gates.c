/* An FPGA builds a function in one look-up table. Other targets get a sum of products, from the gates that the netlist
 * already uses, so that nothing is asked of a library but what synthesis was allowed to take from it. */
#include "transforms/target_gates.h"

#include <string.h>

typedef struct {
    const char *marks[8]; /* globs, one of which a cell's type or a pin's "TYPE/PIN" matches */
    const char *type;     /* if it has %zu, there is one for each number of pins */
    const char *inputs[TABLE_PINS + 1], *output, *contents;
    bool ties_with_lut; /* place and route would drive each constant from one table */
} lut_family;

static const lut_family lut_families[] = {
    {{"SB_*"}, "SB_LUT4", {"I0", "I1", "I2", "I3"}, "O", "LUT_INIT", true},
    {{"TRELLIS_*", "CCU2C", "DP16KD", "PDPW16KD", "MULT18X18D", "LUT4/Z"},
     "LUT4",
     {"A", "B", "C", "D"},
     "Z",
     "INIT",
     false},
    {{"LUT?/F", "DFF*/CLK", "ALU/SUM"}, "LUT4", {"I0", "I1", "I2", "I3"}, "F", "INIT", false},
    {{"LUT?/O", "FD?E", "FD?E_1", "CARRY?/CO", "DSP48*", "RAMB*", "BUFG"},
     "LUT%zu",
     {"I0", "I1", "I2", "I3", "I4", "I5"},
     "O",
     "INIT",
     false},
};

typedef enum { TARGET_NOT, TARGET_AND, TARGET_OR, TARGET_NAND, TARGET_NOR, TARGET_GATES } gate_role;

struct target_gates {
    mapped_netlist *result;
    const lut_family *family;
    const mapped_cell *gates[TARGET_GATES]; /* an example of each */
    const char *name;                       /* of the function being built */
    size_t parts;
};

static bool is_of_family(pool *p, const lut_family *family, const cell_instance *cell) {
    for (const char *const *mark = family->marks; *mark; mark++) {
        if (glob_matches(*mark, cell->type)) return true;
        vec_each (pin, &cell->pins)
            if (glob_matches(*mark, pool_printf(p, "%s/%s", cell->type, pin->name))) return true;
    }
    return false;
}

static const lut_family *family_of(pool *p, const mapped_netlist *m) {
    pool *scratch = pool_new(p);
    name_table *seen = names_new(scratch);
    const lut_family *found = NULL;
    vec_each (own, &m->cells) {
        size_t known = names_count(seen);
        if (names_add(seen, own->cell.type) < known) continue;
        for (size_t i = 0; i < COUNT_OF(lut_families) && !found; i++)
            if (is_of_family(scratch, &lut_families[i], &own->cell)) found = &lut_families[i];
    }
    pool_free(scratch);
    return found;
}

/* The pins of `function` are the first ones. */
static mapped_cell new_gate(pool *p, const char *type, const char *const *inputs, size_t count, const char *output) {
    cell_profile *profile = NEW(p, cell_profile);
    *profile = (cell_profile){.directions = NEW_ARRAY(p, port_direction, count + 1), .function.count = count};
    mapped_cell gate = {{.type = type, .start = START_UNKNOWN}, profile};
    for (uint32_t i = 0; i <= count; i++) {
        vec_push(p, &gate.cell.pins, (cell_pin){i < count ? inputs[i] : output, 0, BIT_0});
        profile->directions[i] = i < count ? PORT_INPUT : PORT_OUTPUT;
        if (i < count) profile->function.pins[i] = i;
    }
    return gate;
}

static void find_gates(pool *p, target_gates *t, const mapped_netlist *source) {
    const truth_table a = pin_truth[0], b = pin_truth[1], truths[TARGET_GATES] = {~a, a & b, a | b, ~(a & b), ~(a | b)};
    bool is_generic = true;
    vec_each (own, &source->cells) {
        const cell_profile *profile = own->profile;
        is_generic &= own->cell.type[0] == '$' || profile->class == CELL_MACRO;
        for (gate_role role = TARGET_NOT; role < TARGET_GATES && profile->has_function; role++)
            if (!t->gates[role] && profile->function.truth == truths[role] &&
                profile->function.count == 1U + (role != TARGET_NOT))
                t->gates[role] = own;
    }
    static const char *const types[] = {"$_NOT_", "$_AND_", "$_OR_"}, *const inputs[] = {"A", "B"};
    for (gate_role role = TARGET_NOT; role <= TARGET_OR && is_generic; role++) {
        mapped_cell gate = new_gate(p, types[role], inputs, 1U + (role != TARGET_NOT), "Y");
        t->gates[role] = pool_copy(p, &gate, 1, sizeof gate);
    }
}

target_gates *target_gates_new(pool *p, const mapped_netlist *source, mapped_netlist *result) {
    target_gates *t = NEW(p, target_gates);
    *t = (target_gates){.result = result, .family = family_of(p, source)};
    if (!t->family) find_gates(p, t, source);
    return t;
}

bool target_can_vote(pool *p, const mapped_netlist *source) {
    const target_gates *t = target_gates_new(p, source, NULL);
    return t->family || t->gates[TARGET_NAND] || t->gates[TARGET_NOR] ||
           (t->gates[TARGET_NOT] && (t->gates[TARGET_AND] || t->gates[TARGET_OR]));
}

/* Another instance of the example. Its other inputs, such as supplies, stay as they are if they are constant. */
static net_id add_gate(target_gates *t, const mapped_cell *example, const net_id *pins) {
    pool *p = t->result->pool;
    const char *name = pool_printf(p, "%s.%zu", t->name, t->parts++);
    net_id output = mapped_net(t->result, name);
    mapped_cell gate = *example;
    gate.cell.name = pool_printf(p, "%s_cell", name);
    gate.cell.pins.at = pool_copy(p, gate.cell.pins.at, gate.cell.pins.count, sizeof *gate.cell.pins.at);
    for (size_t i = 0; i < gate.cell.pins.count; i++) {
        net_id *net = &gate.cell.pins.at[i].net;
        *net = gate.profile->directions[i] == PORT_OUTPUT ? output : mapped_is_constant(*net) ? *net : BIT_Z;
    }
    for (size_t i = 0; i < gate.profile->function.count && i < TABLE_PINS; i++)
        gate.cell.pins.at[gate.profile->function.pins[i]].net = pins[i];
    vec_push(p, &t->result->cells, gate);
    return output;
}

static _Noreturn void refuse_target(const target_gates *t) {
    fail_at(t->result->pool, NOWHERE,
            "--keep-cells builds voters from a look-up table of iCE40, ECP5, Gowin or Xilinx, or from gates that '%s' "
            "already has: a NAND or a NOR with two inputs, or an inverter with an AND or an OR. It has none",
            t->result->name);
}

static net_id add_not(target_gates *t, net_id a) {
    const mapped_cell *gate = t->gates[t->gates[TARGET_NOT]    ? TARGET_NOT
                                       : t->gates[TARGET_NAND] ? TARGET_NAND
                                                               : TARGET_NOR];
    if (!gate) refuse_target(t);
    return add_gate(t, gate, (net_id[TABLE_PINS]){a, a});
}

/* A net, or its inverse: inverters are added only where a gate needs them. */
typedef struct {
    net_id net;
    bool inverted;
} literal;

static net_id net_for(target_gates *t, literal x, bool inverted) {
    return x.inverted == inverted ? x.net : add_not(t, x.net);
}

static literal add_and(target_gates *t, literal a, literal b) {
    static const struct {
        gate_role role;
        bool takes_inverses, gives_inverse;
    } ways[] = {
        {TARGET_AND, false, false}, {TARGET_NAND, false, true}, {TARGET_OR, true, true}, {TARGET_NOR, true, false}};
    size_t best = 0;
    int least = 3;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        int inverters = (a.inverted != ways[i].takes_inverses) + (b.inverted != ways[i].takes_inverses);
        if (t->gates[ways[i].role] && inverters < least) least = inverters, best = i;
    }
    if (least == 3) refuse_target(t);
    net_id first = net_for(t, a, ways[best].takes_inverses), second = net_for(t, b, ways[best].takes_inverses);
    return (literal){add_gate(t, t->gates[ways[best].role], (net_id[TABLE_PINS]){first, second}),
                     ways[best].gives_inverse};
}

/* `so_far` is NO_NET at first. */
static literal extend_product(target_gates *t, literal so_far, literal next) {
    return so_far.net ? add_and(t, so_far, next) : next;
}

/* With all its primes, the sum has no hazard. */
static net_id add_sum(target_gates *t, truth_table truth, const net_id *pins) {
    implicant primes[MOST_PRIMES];
    literal none = {0};
    for (size_t i = 0, count = truth_primes(truth, primes); i < count; i++) {
        literal product = {0};
        for (size_t pin = 0; pin < TABLE_PINS; pin++)
            if ((primes[i].ones | primes[i].zeros) >> pin & 1)
                product = extend_product(t, product, (literal){pins[pin], primes[i].zeros >> pin & 1});
        none = extend_product(t, none, (literal){product.net, !product.inverted});
    }
    return net_for(t, none, true);
}

static net_id add_lut(target_gates *t, truth_table truth, const net_id *pins, size_t count) {
    pool *p = t->result->pool;
    const lut_family *family = t->family;
    size_t widest = 0;
    while (family->inputs[widest]) widest++;
    if (count > widest) {
        net_id halves[3] = {NO_NET, NO_NET, pins[count - 1]};
        for (unsigned half = 0; half < 2; half++)
            halves[half] = add_lut(t, truth >> ((size_t)half << (count - 1)), pins, count - 1);
        return add_lut(t, (~pin_truth[2] & pin_truth[0]) | (pin_truth[2] & pin_truth[1]), halves, 3);
    }
    size_t width = strchr(family->type, '%') ? count : widest;
    mapped_cell lut = new_gate(p, pool_printf(p, family->type, width), family->inputs, width, family->output);
    text contents = {.pool = p};
    for (size_t row = (size_t)1 << width; row-- > 0;)
        text_char(&contents, truth >> (row & (((size_t)1 << count) - 1)) & 1 ? '1' : '0');
    vec_push(p, &lut.cell.parameters, (cell_parameter){family->contents, contents.at, false});
    net_id padded[TABLE_PINS];
    for (size_t i = 0; i < TABLE_PINS; i++) padded[i] = i < count ? pins[i] : BIT_0;
    return add_gate(t, &lut, padded);
}

net_id target_function(target_gates *t, const char *name, truth_table truth, const net_id *pins, size_t count) {
    net_id used[TABLE_PINS] = {0};
    truth_table operands[TABLE_PINS] = {0};
    size_t width = 0;
    for (size_t i = 0; i < count; i++) {
        if (!truth_depends_on(truth, i)) continue;
        operands[i] = pin_truth[width];
        used[width++] = pins[i];
    }
    truth = truth_apply(truth, operands, count);
    if (!width) return truth ? BIT_1 : BIT_0;
    if (truth == pin_truth[0]) return used[0];
    t->name = name;
    t->parts = 0;
    net_id output = t->family ? add_lut(t, truth, used, width) : add_sum(t, truth, used);
    t->result->net_names.at[output] = name;
    return output;
}

bool target_shares_constants(const target_gates *t) { return t->family && t->family->ties_with_lut; }

/* nextpnr leaves a 0 unconnected at a table, a carry, a multiplier and a block RAM, where an open pin reads as 0. A
 * chain's first carry is a configuration bit. */
bool target_needs_tie(const target_gates *t, const mapped_cell *own, size_t pin) {
    const char *type = own->cell.type, *name = own->cell.pins.at[pin].name;
    net_id net = own->cell.pins.at[pin].net;
    if (!target_shares_constants(t) || own->profile->clock_pin == pin) return false;
    if (net == BIT_1) return strcmp(type, "SB_CARRY") != 0 || strcmp(name, "CI") != 0;
    bool drives_pad =
        glob_matches("SB_*IO*", type) && (strcmp(name, "D_OUT_0") == 0 || strcmp(name, "OUTPUT_ENABLE") == 0);
    return net == BIT_0 && (own->profile->class == CELL_FLIP_FLOP || drives_pad || glob_matches("SB_SPRAM*", type));
}

net_id target_tie(target_gates *t, const char *name, bool level) {
    t->name = name;
    t->parts = 0;
    net_id output = add_lut(t, level ? UINT64_MAX : 0, (net_id[TABLE_PINS]){0}, 0);
    t->result->net_names.at[output] = name;
    return output;
}

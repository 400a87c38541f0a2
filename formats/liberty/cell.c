/* Interprets one cell group: its ports, the function of each output, and the provisos under which those hold. */
#include <string.h>

#include "formats/liberty/reader.h"

literal variable_named(cell_reader *r, const char *name) {
    name_id id = names_add(r->variable_names, name);
    if (id > r->variables->count) vec_push(r->pool, r->variables, aig_fresh(r->logic, false));
    return r->variables->at[id - 1];
}

void liberty_add_proviso(cell_reader *r, liberty_proviso added) {
    if (added.condition != LITERAL_0) vec_push(r->pool, &r->cell->provisos, added);
}

static void refuse_pin_if(cell_reader *r, const cell_signal *pin, literal condition, const liberty_statement *s,
                          const char *what) {
    const char *reason = pool_printf(r->pool, "'%s' %s", pin->name, what);
    proviso refusal = {liberty_is(s, "three_state") ? PROVISO_FLOATING : PROVISO_REFUSED, s->where,
                       liberty_refusal_text(r, s, reason)};
    liberty_add_proviso(r, (liberty_proviso){refusal, condition, pin->name, 0});
}

/* An output that is not driven or not powered is refused, unless only a fault can make it so. It is then wrong. */
static literal output_value(cell_reader *r, cell_signal *pin) {
    static const struct {
        pin_attribute attribute;
        const char *what;
    } lapses[] = {{THREE_STATE, "may float, but drives no port and shares no wire; tie its enable"},
                  {POWER_DOWN_FUNCTION, "may be powered down while all supplies are on"}};
    literal value = liberty_is_bidirectional(pin) ? read_pin_attribute(r, pin, FUNCTION)
                                                  : liberty_signal_value(r, pin, pin->declaration);
    literal lapses_now = LITERAL_0;
    const liberty_statement *driver = pin->attributes[DRIVER_TYPE].statement;
    if (driver && !is_constant(value)) /* tie cells have one too */
        refuse_pin_if(r, pin, LITERAL_1, driver, "has a pull, a bus holder or an open drain");
    if (value == NO_LITERAL) {
        refuse_pin_if(r, pin, LITERAL_1, pin->declaration, "has no function");
        return LITERAL_0;
    }
    for (size_t i = 0; i < COUNT_OF(lapses); i++) {
        const liberty_statement *given = pin->attributes[lapses[i].attribute].statement;
        literal condition = read_pin_attribute(r, pin, lapses[i].attribute);
        if (given) refuse_pin_if(r, pin, condition, given, lapses[i].what);
        lapses_now = aig_or(r->logic, lapses_now, condition);
    }
    return bit_xor(r->logic, value, lapses_now);
}

/* An antenna diode may call its only pin inout. */
static bool only_listens(const cell_reader *r, const cell_signal *pin) {
    if (pin->kind != SIGNAL_INOUT) return pin->kind != SIGNAL_OUTPUT;
    vec_each (other, &r->signals)
        if (other != pin && other->kind != SIGNAL_SUPPLY) return false;
    for (pin_attribute i = FUNCTION; i <= DRIVER_TYPE; i++)
        if (pin->attributes[i].statement) return false;
    return true;
}

static literal supply_variable(cell_reader *r, const cell_signal *pin) {
    literal variable = variable_named(r, pin->name);
    const char *reason = pool_printf(r->pool, "'%s' must be on a %s port or the constant %d", pin->name,
                                     pin->value ? "power" : "ground", pin->value == LITERAL_1);
    proviso supplied = {pin->value ? PROVISO_POWER : PROVISO_GROUND, pin->declaration->where,
                        liberty_refusal_text(r, pin->declaration, reason)};
    if (pin->has_level) liberty_add_proviso(r, (liberty_proviso){supplied, variable, pin->name, 0});
    return variable;
}

static void add_port(cell_reader *r, declared_port declared, const uint32_t *members, size_t count) {
    const cell_signal *first = &r->signals.at[members[0]];
    liberty_port added = {.declared = declared};
    added.declared.is_output = !only_listens(r, first);
    for (size_t i = 0; i < count; i++) {
        cell_signal *pin = &r->signals.at[members[i]];
        if (pin->kind != first->kind)
            liberty_refuse(r, pin->declaration, "the pins of '%s' differ in direction", declared.name);
        if (pin->kind == SIGNAL_INTERNAL) continue;
        bool says_when_it_drives = pin->attributes[THREE_STATE].statement || pin->attributes[DRIVER_TYPE].statement;
        if (pin->kind == SIGNAL_INOUT && added.declared.is_output && !says_when_it_drives)
            refuse_pin_if(r, pin, LITERAL_1, pin->attributes[DIRECTION].statement, "is bidirectional");
        literal value = added.declared.is_output     ? output_value(r, pin)
                        : pin->kind == SIGNAL_SUPPLY ? supply_variable(r, pin)
                                                     : variable_named(r, pin->name);
        vec_push(r->pool, &added.pins,
                 (liberty_pin){pin->name, value, liberty_is_bidirectional(pin) ? pin->value : LITERAL_0});
    }
    if (added.pins.count) vec_push(r->pool, &r->cell->ports, added);
}

/* These state a relation between pins. Between outputs it follows from their functions. */
static void require_outputs(const cell_reader *r, const liberty_statement *s) {
    string_vec names = liberty_listed_names(r, s);
    vec_each (name, &names) {
        const u32_vec *pins = liberty_symbol_find(&r->pins, *name);
        if (!pins || r->signals.at[pins->at[0]].kind != SIGNAL_OUTPUT)
            liberty_refuse(r, s, "the cell works only for some values of '%s'", *name);
    }
}

static bool is_relation(const liberty_statement *s) {
    return liberty_is(s, "pin_equal") || liberty_is(s, "pin_opposite");
}

static void read_cell_attribute(cell_reader *r, const liberty_statement *s) {
    static const char *const groups[] = {"pin", "bus",     "bundle", "pg_pin",     "type",
                                         "ff",  "ff_bank", "latch",  "latch_bank", "statetable"};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (!liberty_is(s, groups[i])) continue;
        if (!s->body.at) liberty_refuse(r, s, "expected '{' after its name");
        return;
    }
    if (liberty_is(s, "bus_naming_style") && s->value)
        r->library.bus_naming_style = s->value;
    else if (!is_relation(s))
        require_harmless(r, s);
}

void liberty_read_cell(cell_reader *r) {
    r->pins.names = names_new(r->pool);
    r->states.names = names_new(r->pool);
    vec_each (s, &r->statements) read_cell_attribute(r, s);
    declare_pins(r);
    vec_each (pin, &r->signals)
        if (liberty_is_bidirectional(pin)) pin->value = variable_named(r, pin->name);
    vec_each (s, &r->statements)
        if (is_relation(s)) require_outputs(r, s);
    size_t pin_count = r->signals.count;
    const flip_flop_groups *flip_flops = declare_flip_flops(r);
    declare_state_table(r);
    vec_each (s, &r->statements)
        if (liberty_is(s, "clock_gating_integrated_cell") && !r->cell->flip_flops.count &&
            !(s->value && strstr(s->value, "none")))
            liberty_refuse(r, s, "no latch, ff or statetable group says what it stores");
    vec_each (bus, &r->buses) add_port(r, bus->declared, bus->members.at, bus->members.count);
    for (uint32_t i = 0; i < pin_count; i++)
        if (!r->signals.at[i].is_bus_member) add_port(r, (declared_port){.name = r->signals.at[i].name}, &i, 1);
    finish_flip_flops(r, flip_flops);
}

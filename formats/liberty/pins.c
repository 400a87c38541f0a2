/* Turns a cell's pin, bus, bundle and pg_pin groups into signals of one bit, each with the attributes that it has or
 * inherits. */
#include <string.h>

#include "formats/liberty/reader.h"

static const char *const attribute_names[PIN_ATTRIBUTES] = {
    "direction",   "function",      "state_function", "three_state",    "power_down_function",
    "driver_type", "internal_node", "input_map",      "inverted_output"};

static void give_attribute(cell_reader *r, const u32_vec *pins, const liberty_statement *s, bool inherited) {
    pin_attribute which = 0;
    while (which < PIN_ATTRIBUTES && !liberty_is(s, attribute_names[which])) which++;
    if (which == PIN_ATTRIBUTES) {
        require_harmless(r, s);
        return;
    }
    for (size_t i = 0; i < pins->count; i++) {
        attribute_use *use = &r->signals.at[pins->at[i]].attributes[which];
        if (use->statement && inherited && !use->inherited) continue;
        if (use->inherited && !inherited) use->statement = NULL;
        take_attribute(r, &use->statement, s);
        use->in_list = (membership){i, pins->count};
        use->inherited = inherited;
    }
}

/* Declares the name as a pin if it is new. */
static u32_vec pins_named(cell_reader *r, const liberty_statement *s, const char *name) {
    if (!liberty_symbol_find(&r->pins, name))
        liberty_symbol_add(r, &r->pins, s, name, liberty_new_signals(r, s, name, 1));
    return *liberty_symbol_find(&r->pins, name);
}

/* `owner` is the bus or bundle that the group is in, or NULL. */
static void read_pin_group(cell_reader *r, const liberty_statement *group, const liberty_statement *owner) {
    string_vec names = liberty_listed_names(r, group);
    u32_vec pins = {0};
    vec_each (name, &names) {
        if (owner && !liberty_symbol_find(&r->pins, *name))
            liberty_refuse(r, group, "'%s' is not in this %s", *name, owner->name);
        u32_vec named = pins_named(r, group, *name);
        u32_append(r->pool, &pins, named.at, named.count);
        if (pins.count > WIDEST_GROUP) liberty_refuse(r, group, "it names more than %d pins", WIDEST_GROUP);
    }
    liberty_statements body = liberty_body(r->pool, group);
    vec_each (s, &body) give_attribute(r, &pins, s, false);
}

static const liberty_statement *type_among(const liberty_statements *statements, const char *name) {
    vec_each (s, statements)
        if (liberty_is(s, "type") && s->arguments.count == 1 && strcmp(s->arguments.at[0], name) == 0) return s;
    return NULL;
}

static bit_range range_of_type(const cell_reader *r, const liberty_statement *use, const char *bus) {
    enum { FROM, TO, WIDTH, DOWNTO };
    static const char *const names[] = {"bit_from", "bit_to", "bit_width", "downto", "base_type", "data_type"};
    static const char *const booleans[] = {"false", "true"};
    const liberty_statement *type = type_among(&r->statements, use->value), *found[COUNT_OF(names)];
    if (!type) type = type_among(&r->library.types, use->value);
    if (!type) liberty_refuse(r, use, "there is no type '%s'", use->value);
    take_attributes(r, type, names, COUNT_OF(names), found);
    long ends[2] = {0},
         width = found[WIDTH] ? liberty_integer(r, found[WIDTH], found[WIDTH]->value, 1, WIDEST_GROUP) : 0;
    for (int end = FROM; end <= TO; end++)
        if (found[end]) ends[end] = liberty_integer(r, found[end], found[end]->value, -WIDEST_GROUP, WIDEST_GROUP);
    if (width && !found[FROM] && !found[TO]) {
        bool falls = found[DOWNTO] && choose_word(r, found[DOWNTO], booleans, COUNT_OF(booleans));
        ends[falls ? FROM : TO] = width - 1;
    }
    bit_range range = {bus, ends[FROM], ends[TO]};
    if (width && range_width(range) != (size_t)width)
        liberty_refuse(r, found[WIDTH], "bit_from and bit_to give %zu bits", range_width(range));
    return range;
}

/* A member's name by the bus_naming_style. */
static const char *styled_name(const cell_reader *r, const char *bus, long index) {
    text name = {.pool = r->pool};
    for (const char *c = r->library.bus_naming_style; *c; c++) {
        if (c[0] != '%' || (c[1] != 's' && c[1] != 'd'))
            text_char(&name, *c);
        else if (*++c == 's')
            text_put(&name, bus);
        else
            text_printf(&name, "%ld", index);
    }
    return text_string(&name);
}

static u32_vec declare_bus(cell_reader *r, const liberty_statement *group, const liberty_statement *type) {
    bit_range range = range_of_type(r, type, group->arguments.at[0]);
    u32_vec members = liberty_new_signals(r, group, range.bus, range_width(range));
    for (size_t i = 0; i < members.count; i++) {
        cell_signal *member = &r->signals.at[members.at[i]];
        member->name = range_bit(r, range, i);
        member->is_bus_member = true;
        u32_vec alone = {members.at + i, 1, 1};
        liberty_symbol_add(r, &r->pins, group, member->name, alone);
        const char *alias = styled_name(r, range.bus, range.from + (range.from < range.to ? (long)i : -(long)i));
        if (strcmp(alias, member->name) != 0) liberty_symbol_add(r, &r->pins, group, alias, alone);
    }
    declared_port declared = {range.bus, (int32_t)range.from, (int32_t)range.to, .is_vector = members.count > 1};
    vec_push(r->pool, &r->buses, (cell_bus){declared, members});
    return members;
}

static u32_vec declare_bundle(cell_reader *r, const liberty_statement *list) {
    string_vec names = liberty_listed_names(r, list);
    u32_vec members = {0};
    for (size_t i = 0; i < names.count; i++) {
        u32_vec member = pins_named(r, list, names.at[i]);
        cell_signal *signal = &r->signals.at[member.at[0]];
        if (signal->in_bus.count > 1) liberty_refuse(r, list, "'%s' is in a bus or bundle already", names.at[i]);
        signal->in_bus = (membership){i, names.count};
        vec_push(r->pool, &members, member.at[0]);
    }
    return members;
}

static void read_bus_or_bundle(cell_reader *r, const liberty_statement *group) {
    bool is_bus = liberty_is(group, "bus");
    const char *key = is_bus ? "bus_type" : "members";
    liberty_statements body = liberty_body(r->pool, group);
    const liberty_statement *shape = NULL;
    vec_each (s, &body) {
        if (!liberty_is(s, key)) continue;
        if (shape && !is_bus) liberty_refuse(r, s, "line %zu gives them already", shape->where.line);
        if (is_bus) take_attribute(r, &shape, s);
        shape = s;
    }
    if (!shape || group->arguments.count != 1) liberty_refuse(r, group, "it needs one name, and its %s", key);
    u32_vec members = is_bus ? declare_bus(r, group, shape) : declare_bundle(r, shape);
    liberty_symbol_add(r, &r->pins, group, group->arguments.at[0], members);
    vec_each (s, &body) {
        if (liberty_is(s, "pin"))
            read_pin_group(r, s, group);
        else if (!liberty_is(s, key))
            give_attribute(r, &members, s, true);
    }
}

/* Libraries are known to swap the two kinds of well, so a netlist is not held to a well's level. */
static void read_supply(cell_reader *r, const liberty_statement *group) {
    static const char *const names[] = {"pg_type", "direction"};
    static const char *const types[] = {"primary_ground", "primary_power", "backup_ground", "backup_power",
                                        "pwell",          "nwell",         "deeppwell",     "deepnwell"};
    enum { FIRST_WELL = 4 };
    const liberty_statement *found[COUNT_OF(names)];
    take_attributes(r, group, names, COUNT_OF(names), found);
    if (!found[0]) liberty_refuse(r, group, "it has no pg_type");
    size_t type = choose_word(r, found[0], types, COUNT_OF(types));
    string_vec pins = liberty_listed_names(r, group);
    vec_each (name, &pins) {
        liberty_symbol_add(r, &r->pins, group, *name, liberty_new_signals(r, group, *name, 1));
        cell_signal *pin = &vec_last(&r->signals);
        pin->kind = SIGNAL_SUPPLY;
        pin->value = type % 2 ? LITERAL_1 : LITERAL_0;
        pin->has_level = type < FIRST_WELL;
    }
}

static void settle_direction(cell_reader *r, cell_signal *pin) {
    static const char *const words[] = {
        [SIGNAL_INPUT] = "input", [SIGNAL_OUTPUT] = "output", [SIGNAL_INOUT] = "inout", [SIGNAL_INTERNAL] = "internal"};
    const liberty_statement *direction = pin->attributes[DIRECTION].statement;
    if (pin->kind != SIGNAL_SUPPLY) {
        if (!direction) liberty_refuse(r, pin->declaration, "'%s' has no direction", pin->name);
        pin->kind = (signal_kind)choose_word(r, direction, words, COUNT_OF(words));
    }
    if (pin->kind == SIGNAL_INPUT) pin->value = variable_named(r, pin->name);
    for (pin_attribute i = FUNCTION; i <= THREE_STATE && pin->value != NO_LITERAL; i++)
        if (pin->attributes[i].statement)
            liberty_refuse(r, pin->attributes[i].statement, "'%s' is an input", pin->name);
}

void declare_pins(cell_reader *r) {
    vec_each (s, &r->statements) {
        if (liberty_is(s, "bus") || liberty_is(s, "bundle")) read_bus_or_bundle(r, s);
        if (liberty_is(s, "pg_pin")) read_supply(r, s);
    }
    vec_each (s, &r->statements)
        if (liberty_is(s, "pin")) read_pin_group(r, s, NULL);
    vec_each (pin, &r->signals) settle_direction(r, pin);
}

/* Vendors' I/O and clock buffers. Their own models are missing from Yosys, or are written for simulation only. A
 * pull-up changes nothing here, since the level on a pad that floats is a free input. */
#include "formats/cells/io_cells.h"

#include <string.h>

#include "base/text.h"
#include "formats/cells/parts.h"
#include "formats/cells/primitives.h"
#include "formats/draft/tristates.h"

typedef struct {
    const char *types;
    const char *pad, *inverse_pad; /* pins of the package */
    const char *sent, *disable;    /* what drives them */
    const char *received;
} io_buffer;

static const io_buffer io_buffers[] = {
    {"IBUF IBUFG IB IBPU IBPD", "I", .received = "O"},
    {"IBUFDS IBUFGDS", "I", "IB", .received = "O"},
    {"ILVDS", "A", "AN", .received = "Z"},
    {"OBUF OB", "O", .sent = "I"},
    {"OBUFDS", "O", "OB", .sent = "I"},
    {"OLVDS", "Z", "ZN", .sent = "A"},
    {"OBCO", "OT", "OC", .sent = "I"},
    {"OBUFT OBZ OBZPU OBZPD", "O", .sent = "I", .disable = "T"},
    {"OBUFTDS", "O", "OB", .sent = "I", .disable = "T"},
    {"IOBUF", "IO", NULL, "I", "T", "O"},
    {"IOBUF", "IO", NULL, "I", "OEN", "O"},
    {"IOBUFDS", "IO", "IOB", "I", "T", "O"},
    {"BB BBPU BBPD TRELLIS_IO", "B", NULL, "I", "T", "O"},
};

typedef struct {
    const char *types, *input, *enable, *output;
} clock_buffer;

static const clock_buffer clock_buffers[] = {
    {"BUFG BUFGP BUFH BUFIO BUFMR", "I", NULL, "O"}, {"BUFGCE", "I", "CE", "O"}, {"DCCA", "CLKI", "CE", "CLKO"}};

static const char ice40_types[] = "SB_IO SB_GB_IO";
static const char ice40_pins[] = "PACKAGE_PIN GLOBAL_BUFFER_OUTPUT LATCH_INPUT_VALUE CLOCK_ENABLE INPUT_CLK OUTPUT_CLK "
                                 "OUTPUT_ENABLE D_OUT_0 D_OUT_1 D_IN_0 D_IN_1";

/* The bits of SB_IO's PIN_TYPE. */
enum { INPUT_DIRECT, INPUT_LATCHED, OUTPUT_REGISTERED, OUTPUT_DIRECT_OR_INVERTED, ENABLE_LOW_BIT, ENABLE_FROM_PIN };

/* Blanks separate the words. */
static bool is_among(const char *word, const char *words) {
    size_t length = strlen(word);
    for (const char *at = words; at && length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' ')) return true;
    return false;
}

static bool has_only_pins(const cell_instance *cell, const char *const *lists, size_t count) {
    vec_each (pin, &cell->pins) {
        bool is_known = false;
        for (size_t i = 0; i < count; i++) is_known |= is_among(pin->name, lists[i]);
        if (!is_known) return false;
    }
    return true;
}

static const io_buffer *io_buffer_of(const cell_instance *cell) {
    for (const io_buffer *own = io_buffers; own < io_buffers + COUNT_OF(io_buffers); own++) {
        const char *pins[] = {own->pad, own->inverse_pad, own->sent, own->disable, own->received};
        if (is_among(cell->type, own->types) && cell_net(cell, own->pad, 0) &&
            has_only_pins(cell, pins, COUNT_OF(pins)))
            return own;
    }
    return NULL;
}

static const clock_buffer *clock_buffer_of(const cell_instance *cell) {
    for (const clock_buffer *own = clock_buffers; own < clock_buffers + COUNT_OF(clock_buffers); own++) {
        const char *pins[] = {own->input, own->enable, own->output};
        if (is_among(cell->type, own->types) && has_only_pins(cell, pins, COUNT_OF(pins))) return own;
    }
    return NULL;
}

static bool is_ice40_io(const cell_instance *cell) {
    return is_among(cell->type, ice40_types) && has_only_pins(cell, (const char *[]){ice40_pins}, 1);
}

bool io_cell_is_known(const cell_instance *cell) {
    return is_ice40_io(cell) || io_buffer_of(cell) || clock_buffer_of(cell);
}

bool io_cell_is_reserved(const cell_instance *cell) {
    return is_ice40_io(cell) || strcmp(cell->type, "TRELLIS_IO") == 0;
}

string_vec io_cell_pins(pool *p, const char *type) {
    string_vec pins = strings_split(p, is_among(type, ice40_types) ? ice40_pins : "", " ");
    for (const io_buffer *own = io_buffers; own < io_buffers + COUNT_OF(io_buffers); own++) {
        const char *names[] = {own->pad, own->inverse_pad, own->sent, own->disable, own->received};
        for (size_t i = 0; i < COUNT_OF(names) && is_among(type, own->types); i++)
            if (names[i] && !is_among(names[i], strings_joined(p, pins, " ", " "))) vec_push(p, &pins, names[i]);
    }
    return pins;
}

bool io_is_pad_pin(const char *type, const char *pin) {
    for (const io_buffer *own = io_buffers; own < io_buffers + COUNT_OF(io_buffers); own++)
        if (is_among(type, own->types)) return is_among(pin, own->pad) || is_among(pin, own->inverse_pad);
    if (strcmp(type, "$_TBUF_") == 0) return strcmp(pin, "Y") == 0;
    return strncmp(type, "SB_", strlen("SB_")) == 0 && is_among(pin, "PACKAGE_PIN PACKAGEPIN");
}

bool io_is_inout_pin(const char *type, const char *pin) {
    return io_is_pad_pin(type, pin) && is_among(pin, "PACKAGE_PIN IO IOB B");
}

static net_id add_gate(const compound *c, gate_kind kind, net_id net, net_id operand) {
    if (!net) net = builder_inner_net(c->builder);
    builder_gate(c->builder, net, kind, &operand, 1);
    return net;
}

static void pass_to(const compound *c, const char *pin, net_id value) {
    net_id net = cell_net(c->cell, pin, 0);
    if (net) add_gate(c, GATE_BUF, compound_site(c, net, pin), value);
}

/* Always, if `enable` is NO_NET. */
static void drive_pad(const compound *c, const char *pin, net_id value, net_id enable) {
    net_id net = cell_net(c->cell, pin, 0);
    if (net && enable)
        builder_tristate(c->builder, compound_site(c, builder_shared(c->builder, net), pin), value, enable);
    else
        pass_to(c, pin, value);
}

/* An inversion that a parameter asks for, as Xilinx's cells have them. */
static net_id input_of(const compound *c, const char *pin, bool open_value) {
    net_id net = compound_input_or(c, pin, open_value);
    return compound_bit(c, pool_printf(c->pool, "IS_%s_INVERTED", pin), 0) ? add_gate(c, GATE_NOT, NO_NET, net) : net;
}

/* Of TRELLIS_IO, whose parameter DIR tells which halves it has. */
static io_buffer directed(const compound *c, io_buffer own) {
    const cell_parameter *given = cell_parameter_named(c->cell, "DIR");
    const char *direction = given ? given->value : "INPUT";
    if (!is_among(direction, "INPUT OUTPUT BIDIR"))
        fail_at(c->pool, c->cell->where, "the DIR of '%s' must be INPUT, OUTPUT or BIDIR", c->cell->name);
    if (strcmp(direction, "INPUT") == 0) own.sent = NULL;
    if (strcmp(direction, "OUTPUT") == 0) own.received = NULL;
    return own;
}

static void place_io_buffer(const compound *c, io_buffer own) {
    if (strcmp(c->cell->type, "TRELLIS_IO") == 0) own = directed(c, own);
    if (own.sent) {
        net_id value = compound_input(c, own.sent), disable = own.disable ? cell_net(c->cell, own.disable, 0) : NO_NET;
        net_id enable = disable ? add_gate(c, GATE_NOT, NO_NET, disable) : NO_NET;
        drive_pad(c, own.pad, value, enable);
        if (own.inverse_pad) drive_pad(c, own.inverse_pad, add_gate(c, GATE_NOT, NO_NET, value), enable);
    }
    if (!own.received) return;
    net_id level = cell_net(c->cell, own.pad, 0);
    pass_to(c, own.received, level);
    proviso opposite = {PROVISO_ASSUMED, c->cell->where, "the two pins of a differential input are opposite"};
    if (own.inverse_pad) builder_proviso(c->builder, &opposite, UINT64_MAX, &level, 0, NO_NET);
}

static bool latches_enable(const compound *c) {
    const cell_parameter *given = cell_parameter_named(c->cell, "CE_TYPE");
    if (given && !is_among(given->value, "SYNC ASYNC"))
        fail_at(c->pool, c->cell->where, "the CE_TYPE of '%s' must be SYNC or ASYNC; ftx has no model of another",
                c->cell->name);
    return !given || strcmp(given->value, "SYNC") == 0;
}

/* One with an enable is a clock gate: an AND, and as a rule a latch that is open while the clock is low. */
static void place_clock_buffer(const compound *c, const clock_buffer *own) {
    net_id clock = cell_net(c->cell, own->input, 0) ? input_of(c, own->input, false) : compound_input(c, own->input);
    if (!own->enable || !cell_net(c->cell, own->enable, 0)) {
        pass_to(c, own->output, clock);
        return;
    }
    net_id open = input_of(c, own->enable, true);
    if (latches_enable(c))
        open = compound_part(c, "$_DLATCH_N_", compound_site(c, NO_NET, "enabled"),
                             (cell_pin[]){{"E", 0, clock}, {"D", 0, open}, {0}});
    compound_part(c, "$_AND_", compound_site(c, cell_net(c->cell, own->output, 0), own->output),
                  (cell_pin[]){{"A", 0, clock}, {"B", 0, open}, {0}});
}

static bool has_mode(const compound *c, size_t bit) { return compound_bit(c, "PIN_TYPE", bit); }

static net_id add_register(const compound *c, const char *role, const char *clock, net_id data) {
    net_id enable = cell_net(c->cell, "CLOCK_ENABLE", 0);
    return compound_part(
        c, compound_bit(c, "NEG_TRIGGER", 0) ? "$_DFFE_NP_" : "$_DFFE_PP_", compound_site(c, NO_NET, role),
        (cell_pin[]){{"C", 0, compound_input(c, clock)}, {"D", 0, data}, {enable ? "E" : NULL, 0, enable}, {0}});
}

static const char *double_rate_refusal(const compound *c) {
    return pool_printf(c->pool, "the %s '%s' works at double data rate, which ftx does not model", c->cell->type,
                       c->cell->name);
}

static void place_ice40_output(const compound *c) {
    if (!has_mode(c, OUTPUT_REGISTERED) && !has_mode(c, OUTPUT_DIRECT_OR_INVERTED))
        fail_at(c->pool, c->cell->where, "%s", double_rate_refusal(c));
    net_id value = compound_input(c, "D_OUT_0"), enable = NO_NET;
    if (has_mode(c, OUTPUT_REGISTERED)) value = add_register(c, "output_register", "OUTPUT_CLK", value);
    if (has_mode(c, OUTPUT_REGISTERED) && has_mode(c, OUTPUT_DIRECT_OR_INVERTED))
        value = add_gate(c, GATE_NOT, NO_NET, value);
    if (has_mode(c, ENABLE_FROM_PIN)) enable = compound_input(c, "OUTPUT_ENABLE");
    if (enable && has_mode(c, ENABLE_LOW_BIT)) enable = add_register(c, "enable_register", "OUTPUT_CLK", enable);
    drive_pad(c, "PACKAGE_PIN", value, enable);
}

static void place_ice40_input(const compound *c, net_id level) {
    net_id hold = has_mode(c, INPUT_LATCHED) ? cell_net(c->cell, "LATCH_INPUT_VALUE", 0) : NO_NET;
    if (!has_mode(c, INPUT_DIRECT)) level = add_register(c, "input_register", "INPUT_CLK", level);
    if (hold)
        level = compound_part(c, "$_DLATCH_N_", compound_site(c, NO_NET, "input_latch"),
                              (cell_pin[]){{"E", 0, hold}, {"D", 0, level}, {0}});
    pass_to(c, "D_IN_0", level);
}

static void place_ice40_io(const compound *c) {
    if (has_mode(c, ENABLE_LOW_BIT) || has_mode(c, ENABLE_FROM_PIN)) place_ice40_output(c);
    net_id level = compound_input(c, "PACKAGE_PIN"), second = cell_net(c->cell, "D_IN_1", 0);
    if (cell_net(c->cell, "D_IN_0", 0)) place_ice40_input(c, level);
    if (second) builder_refuse(c->builder, second, double_rate_refusal(c));
    pass_to(c, "GLOBAL_BUFFER_OUTPUT", level);
}

void io_cell_place(pool *p, builder *b, const cell_instance *cell) {
    compound c = compound_begin(p, b, cell);
    const io_buffer *own = io_buffer_of(cell);
    const clock_buffer *for_clock = clock_buffer_of(cell);
    if (own)
        place_io_buffer(&c, *own);
    else if (for_clock)
        place_clock_buffer(&c, for_clock);
    else if (is_ice40_io(cell))
        place_ice40_io(&c);
    else
        fail_at(p, cell->where, "the %s '%s' has a pin that ftx does not know, or no pad", cell->type, cell->name);
}

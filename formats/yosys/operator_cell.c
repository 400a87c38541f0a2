/* Keeps a sum, a product or a comparison as one cell, which a transformation writes back as that operator, so that
 * synthesis can give it a carry chain or a multiplier. It becomes a module of its own, and synthesis does not look
 * across that border. So its constants go inside, and it loses the bits of its result that nothing reads. */
#include <string.h>

#include "base/hash.h"
#include "formats/yosys/lowering.h"

/* With fewer varying bits, gates are as good. */
enum { NARROWEST = 4, FEWEST_ONES_OF_FACTOR = 3 };

typedef enum { SUM, PRODUCT, COMPARISON } operator_class;

typedef struct {
    const char *type, *symbol;
    operator_class class;
} arithmetic;

static const arithmetic operators[] = {{"$add", "+", SUM},       {"$sub", "-", SUM},        {"$mul", "*", PRODUCT},
                                       {"$lt", "<", COMPARISON}, {"$le", "<=", COMPARISON}, {"$gt", ">", COMPARISON},
                                       {"$ge", ">=", COMPARISON}};

static const arithmetic *arithmetic_of(const cell_instance *cell) {
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (strcmp(operators[i].type, cell->type) == 0) return &operators[i];
    return NULL;
}

bool is_arithmetic(const cell_instance *cell) { return arithmetic_of(cell); }

typedef struct {
    size_t varying, ones;
} census;

static census count_bits(lowering *l, const char *pin) {
    census found = {0};
    word bits = lower_pin(l, pin);
    vec_each (bit, &bits) {
        found.varying += lower_origin(l, *bit) >= FIRST_BIT;
        found.ones += lower_origin(l, *bit) == BIT_1;
    }
    return found;
}

bool operator_is_worth_keeping(lowering *l) {
    census a = count_bits(l, "A"), b = count_bits(l, "B");
    census wider = a.varying < b.varying ? b : a, other = a.varying < b.varying ? a : b;
    if (wider.varying < NARROWEST) return false;
    switch (arithmetic_of(l->cell)->class) {
    case SUM: return other.varying || other.ones;
    case PRODUCT: return other.varying > 1 || other.ones >= FEWEST_ONES_OF_FACTOR;
    default: return other.varying >= NARROWEST;
    }
}

bool operator_narrow(cell_instance *cell, uint32_t *readers) {
    size_t width = 0, kept = 0, before = cell->pins.count;
    vec_each (pin, &cell->pins)
        if (*pin->name == 'Y' && readers[pin->net]) width = pin->position + 1;
    bool is_comparison = arithmetic_of(cell)->class == COMPARISON;
    for (size_t i = 0; i < before; i++) {
        cell_pin pin = cell->pins.at[i];
        if (pin.position < width || (width && is_comparison && *pin.name != 'Y'))
            cell->pins.at[kept++] = pin;
        else if (*pin.name != 'Y')
            readers[pin.net]--;
    }
    cell->pins.count = kept;
    return kept < before;
}

typedef struct {
    lowering *lowering;
    hash_map places; /* of the bits in `inputs` */
    word inputs;
    text expression;
} module_writer;

static void put_operand(module_writer *w, const char *pin, bool is_signed) {
    word bits = lower_pin(w->lowering, pin);
    text_put(&w->expression, is_signed ? "$signed({" : "{");
    for (size_t i = bits.count; i-- > 0;) {
        net_id bit = bits.at[i];
        if (bit < FIRST_BIT) {
            text_put(&w->expression, bit == BIT_1 ? "1'b1" : "1'b0");
        } else {
            uint32_t slot = *map_at(&w->places, bit, (uint32_t)w->inputs.count);
            if (slot == w->inputs.count) vec_push(w->lowering->words, &w->inputs, bit);
            text_printf(&w->expression, "I[%u]", slot);
        }
        if (i) text_put(&w->expression, i % 8 ? ", " : ",\n      ");
    }
    text_put(&w->expression, is_signed ? "})" : "}");
}

void operator_make_cell(lowering *l, cell_instance *cell) {
    const arithmetic *own = arithmetic_of(cell);
    bool is_signed = strchr(lower_parameter(l, "A_SIGNED"), '1') && strchr(lower_parameter(l, "B_SIGNED"), '1');
    module_writer w = {l, {.pool = l->words}, .expression.pool = l->words};
    put_operand(&w, "A", is_signed);
    text_printf(&w.expression, "\n    %s ", own->symbol);
    put_operand(&w, "B", is_signed);
    word result = lower_pin(l, "Y");
    if (!w.inputs.count) vec_push(l->words, &w.inputs, BIT_0);
    const char *definition =
        pool_printf(l->pool, "(input wire [%zu:0] I, output wire [%zu:0] Y);\n  assign Y = %s;\nendmodule\n",
                    w.inputs.count - 1, result.count - 1, w.expression.at);
    *cell = (cell_instance){.type = OPERATOR_TYPE,
                            .name = pool_printf(l->pool, "%s_%zu", own->type + 1, cell->where.line),
                            .where = cell->where,
                            .start = START_UNKNOWN};
    vec_push(l->pool, &cell->parameters, (cell_parameter){own->type + 1, definition, true});
    for (uint32_t i = 0; i < w.inputs.count; i++) vec_push(l->pool, &cell->pins, (cell_pin){"I", i, w.inputs.at[i]});
    for (uint32_t i = 0; i < result.count; i++) vec_push(l->pool, &cell->pins, (cell_pin){"Y", i, result.at[i]});
}

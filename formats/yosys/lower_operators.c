/* The gates of Yosys's word-level operators: trees for reductions and comparisons, Brent and Kung's adder, and
 * shifters with a stage for each bit of the amount. These are the shapes that Yosys's own mapping chooses. */
#include <string.h>

#include "formats/yosys/lowering.h"

typedef struct {
    lowering *lowering;
    word a, b, select;
    size_t width; /* of the result */
    bool a_signed, b_signed;
    bit_gate_kind kind;
    unsigned flags;
} operation;

enum { INVERTS = 1, OR_EQUAL = 2, GREATER = 4, LEFT = 8, ARITHMETIC = 16, PADS_X = 32, REMAINDER = 64 };

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

static size_t bits_for(size_t values) {
    size_t bits = 0;
    while ((size_t)1 << bits < values) bits++;
    return bits;
}

static word slice(word w, size_t first, size_t count) { return (word){w.at + first, count, 0}; }

static word padded(lowering *l, word w, size_t width, net_id fill) {
    word result = lower_new_word(l, width, fill);
    for (size_t i = 0; i < width && i < w.count; i++) result.at[i] = w.at[i];
    return result;
}

static word extended(lowering *l, word w, size_t width, bool is_signed) {
    return padded(l, w, width, is_signed && w.count ? vec_last(&w) : BIT_0);
}

static word each_bit(lowering *l, bit_gate_kind kind, word a, word b) {
    word result = lower_new_word(l, a.count, BIT_0);
    for (size_t i = 0; i < a.count; i++) result.at[i] = lower_gate(l, kind, a.at[i], b.count ? b.at[i] : NO_NET);
    return result;
}

static net_id inverse(lowering *l, net_id bit) { return lower_gate(l, BIT_NOT, bit, NO_NET); }

static word truth_value(const operation *o, net_id bit) {
    return lower_new_word(o->lowering, 1, o->flags & INVERTS ? inverse(o->lowering, bit) : bit);
}

static word pass(const operation *o) { return extended(o->lowering, o->a, o->width, o->a_signed); }

static word bitwise(const operation *o) {
    word b = o->kind == BIT_NOT ? (word){0} : extended(o->lowering, o->b, o->width, o->b_signed);
    return each_bit(o->lowering, o->kind, pass(o), b);
}

static word reduce(const operation *o) { return truth_value(o, lower_reduction(o->lowering, o->kind, o->a)); }

static word logical(const operation *o) {
    lowering *l = o->lowering;
    net_id a = lower_reduction(l, BIT_OR, o->a), b = lower_reduction(l, BIT_OR, o->b);
    return truth_value(o, lower_gate(l, o->kind, a, b));
}

static word differ(const operation *o) {
    lowering *l = o->lowering;
    size_t width = larger(o->a.count, o->b.count);
    word bits = each_bit(l, BIT_XOR, extended(l, o->a, width, o->a_signed), extended(l, o->b, width, o->b_signed));
    return truth_value(o, lower_reduction(l, BIT_OR, bits));
}

typedef struct {
    word half_sum, sum, carries; /* the last into each position, and out of the highest */
} adder;

static void extend_group(lowering *l, net_id *generates, net_id *propagates, size_t position, size_t lower) {
    net_id passed = lower_gate(l, BIT_AND, propagates[position], generates[lower]);
    generates[position] = lower_gate(l, BIT_OR, generates[position], passed);
    propagates[position] = lower_gate(l, BIT_AND, propagates[position], propagates[lower]);
}

/* The carries are prefixes over groups of bits, whose spans double on the way up and halve on the way down. */
static adder add_words(lowering *l, word a, word b, bool subtracts) {
    if (subtracts) b = each_bit(l, BIT_NOT, b, (word){0});
    adder result = {.half_sum = each_bit(l, BIT_XOR, a, b)};
    size_t width = a.count, span = 1;
    result.carries = lower_new_word(l, width + 1, subtracts ? BIT_1 : BIT_0);
    net_id *generates = result.carries.at + 1, *propagates = padded(l, result.half_sum, width, BIT_0).at;
    for (size_t i = 0; i < width; i++) generates[i] = lower_gate(l, BIT_AND, a.at[i], b.at[i]);
    if (subtracts && width) generates[0] = lower_gate(l, BIT_OR, generates[0], propagates[0]);
    for (; span < width; span *= 2)
        for (size_t i = 2 * span - 1; i < width; i += 2 * span) extend_group(l, generates, propagates, i, i - span);
    for (; span; span /= 2)
        for (size_t i = 3 * span - 1; i < width; i += 2 * span) extend_group(l, generates, propagates, i, i - span);
    result.sum = each_bit(l, BIT_XOR, result.half_sum, result.carries);
    return result;
}

static word add(const operation *o) {
    return add_words(o->lowering, pass(o), extended(o->lowering, o->b, o->width, o->b_signed), o->flags & INVERTS).sum;
}

static word negate(const operation *o) {
    return add_words(o->lowering, lower_new_word(o->lowering, o->width, BIT_0), pass(o), true).sum;
}

static net_id partial_product(lowering *l, net_id a, net_id b) {
    a = lower_origin(l, a);
    b = lower_origin(l, b);
    if (a == BIT_0 || b == BIT_0) return BIT_0;
    return a == BIT_1 ? b : b == BIT_1 ? a : lower_gate(l, BIT_AND, a, b);
}

/* Full adders leave two bits of each weight, taking the oldest first so that they form a tree. */
static word multiply(const operation *o) {
    lowering *l = o->lowering;
    word a = pass(o), b = extended(l, o->b, o->width, o->b_signed), carries = {0};
    word rows[] = {lower_new_word(l, o->width, BIT_0), lower_new_word(l, o->width, BIT_0)};
    for (size_t weight = 0; weight < o->width; weight++) {
        word column = carries;
        carries = (word){0};
        for (size_t i = 0; i <= weight; i++) {
            net_id product = partial_product(l, a.at[i], b.at[weight - i]);
            if (product != BIT_0) vec_push(l->words, &column, product);
        }
        size_t next = 0;
        for (; column.count - next > COUNT_OF(rows); next += 3) {
            net_id x = column.at[next], y = column.at[next + 1], z = column.at[next + 2];
            net_id half = lower_gate(l, BIT_XOR, x, y), both = lower_gate(l, BIT_AND, x, y);
            vec_push(l->words, &carries, lower_gate(l, BIT_OR, both, lower_gate(l, BIT_AND, half, z)));
            vec_push(l->words, &column, lower_gate(l, BIT_XOR, half, z));
        }
        for (size_t i = next; i < column.count; i++) rows[i - next].at[weight] = column.at[i];
    }
    return add_words(l, rows[0], rows[1], false).sum;
}

/* By subtracting the wider operand from the other. */
static word compare(const operation *o) {
    lowering *l = o->lowering;
    bool swaps = o->b.count < o->a.count, is_signed = o->a_signed && o->b_signed;
    size_t width = larger(larger(o->a.count, o->b.count), 1);
    word a = extended(l, o->a, width, is_signed), b = extended(l, o->b, width, is_signed);
    adder difference = add_words(l, swaps ? b : a, swaps ? a : b, true);
    const net_id *carries = difference.carries.at;
    net_id less = is_signed ? lower_gate(l, BIT_XOR, lower_gate(l, BIT_XOR, carries[width], carries[width - 1]),
                                         vec_last(&difference.sum))
                            : inverse(l, carries[width]);
    net_id equal = lower_reduction(l, BIT_AND, difference.half_sum);
    net_id strict = swaps == !(o->flags & GREATER) ? inverse(l, lower_gate(l, BIT_OR, less, equal)) : less;
    return truth_value(o, o->flags & OR_EQUAL ? lower_gate(l, BIT_OR, strict, equal) : strict);
}

/* A stage of a shifter. A constant amount leaves only wires. So does NO_NET, which stands for a bit outside the word
 * of a selection: formats/hdl adds the x of those. */
static word shifted_if(lowering *l, net_id select, word w, long distance, net_id fill) {
    word moved = lower_new_word(l, w.count, fill);
    for (long i = 0; i < (long)w.count; i++)
        if (i + distance >= 0 && i + distance < (long)w.count) moved.at[i] = w.at[i + distance];
    select = lower_origin(l, select);
    if (select == BIT_1) return moved;
    if (select == BIT_0) return w;
    for (size_t i = 0; i < w.count; i++)
        if (w.at[i]) moved.at[i] = moved.at[i] ? lower_mux(l, select, w.at[i], moved.at[i]) : w.at[i];
    return moved;
}

/* The OR of the bits, which is a constant if they decide it. */
static net_id any_of(lowering *l, word bits) {
    word varying = {0};
    vec_each (bit, &bits) {
        if (lower_origin(l, *bit) == BIT_1) return BIT_1;
        if (lower_origin(l, *bit) != BIT_0) vec_push(l->words, &varying, *bit);
    }
    return lower_reduction(l, BIT_OR, varying);
}

static net_id unequal(lowering *l, net_id a, net_id b) {
    a = lower_origin(l, a);
    b = lower_origin(l, b);
    if (a == b && a != BIT_X && a != BIT_Z) return BIT_0;
    return a == BIT_0 ? b : b == BIT_0 ? a : lower_gate(l, BIT_XOR, a, b);
}

static word negated_if(lowering *l, net_id condition, word w) {
    if (lower_origin(l, condition) == BIT_0) return w;
    word result = add_words(l, lower_new_word(l, w.count, BIT_0), w, true).sum;
    for (size_t i = 0; i < w.count; i++) result.at[i] = lower_mux(l, condition, w.at[i], result.at[i]);
    return result;
}

/* Long division of the magnitudes, from the highest bit. The remainder so far takes the place of the bits used. */
static word divide(const operation *o) {
    lowering *l = o->lowering;
    bool is_signed = o->a_signed && o->b_signed;
    size_t width = larger(larger(o->a.count, o->b.count), o->width);
    word a = extended(l, o->a, width, is_signed), b = extended(l, o->b, width, is_signed);
    net_id a_sign = is_signed ? vec_last(&a) : BIT_0, b_sign = is_signed ? vec_last(&b) : BIT_0;
    word rest = negated_if(l, a_sign, a), divisor = negated_if(l, b_sign, b);
    word quotient = lower_new_word(l, width, BIT_0);
    for (size_t count = 1; count <= width; count++) {
        net_id is_larger = any_of(l, slice(divisor, count, width - count));
        if (is_larger == BIT_1) continue;
        word upper = slice(rest, width - count, count);
        adder difference = add_words(l, upper, slice(divisor, 0, count), true);
        net_id fits = vec_last(&difference.carries);
        if (is_larger != BIT_0) fits = lower_gate(l, BIT_AND, fits, inverse(l, is_larger));
        for (size_t i = 0; i < count; i++) upper.at[i] = lower_mux(l, fits, upper.at[i], difference.sum.at[i]);
        quotient.at[width - count] = fits;
    }
    return o->flags & REMAINDER ? negated_if(l, a_sign, rest) : negated_if(l, unequal(l, a_sign, b_sign), quotient);
}

static word shift(const operation *o) {
    lowering *l = o->lowering;
    word w = extended(l, o->a, larger(o->a.count, o->width), o->a_signed);
    net_id fill = o->flags & ARITHMETIC && o->a_signed && o->a.count ? vec_last(&o->a) : BIT_0;
    size_t stages = 1 + bits_for(o->flags & LEFT ? o->width : o->a_signed ? w.count : o->a.count);
    if (stages > o->b.count) stages = o->b.count;
    w = shifted_if(l, any_of(l, slice(o->b, stages, o->b.count - stages)), w, (long)w.count, fill);
    for (size_t i = 0; i < stages; i++) w = shifted_if(l, o->b.at[i], w, o->flags & LEFT ? -(1L << i) : 1L << i, fill);
    return w;
}

/* To the right, or to the left if the amount is negative: its sign first moves the word left by its whole weight. */
static word shift_either_way(const operation *o) {
    lowering *l = o->lowering;
    bool is_signed = o->b_signed && o->b.count;
    net_id fill = o->flags & PADS_X ? NO_NET : BIT_0;
    size_t width = larger(o->a.count, o->width), used = bits_for(width) + 1 + is_signed;
    if (used > o->b.count) used = o->b.count;
    size_t stages = used - is_signed, headroom = is_signed ? (size_t)1 << stages : 0;
    word w = padded(l, fill == NO_NET ? o->a : extended(l, o->a, width, o->a_signed), width + headroom, fill);
    word excess = padded(l, slice(o->b, used, o->b.count - used), o->b.count - used, BIT_0);
    vec_each (bit, &excess)
        if (is_signed) *bit = unequal(l, *bit, o->b.at[stages]);
    w = shifted_if(l, any_of(l, excess), w, (long)w.count, fill);
    if (is_signed) w = shifted_if(l, o->b.at[stages], w, -(long)headroom, fill);
    for (size_t i = 0; i < stages; i++) w = shifted_if(l, o->b.at[i], w, 1L << i, fill);
    vec_each (bit, &w)
        if (!*bit) *bit = BIT_X;
    return w;
}

static void require(const operation *o, bool fits) {
    const cell_instance *cell = o->lowering->cell;
    if (!fits) fail_at(o->lowering->pool, cell->where, "the pins of a %s do not fit each other in width", cell->type);
}

/* Of the words in A and B, the bit at that position if only one of them is ever read; otherwise NO_NET. */
static net_id only_choice(const operation *o, size_t position) {
    const bool *is_unread = o->lowering->is_unread;
    net_id only = o->a.at[position];
    for (size_t i = position; i < o->b.count; i += o->width) {
        if (is_unread[o->b.at[i]]) continue;
        if (!is_unread[only]) return NO_NET;
        only = o->b.at[i];
    }
    return only;
}

static word mux(const operation *o) {
    require(o, o->select.count == 1 && o->a.count == o->width && o->b.count == o->width);
    word result = lower_new_word(o->lowering, o->width, BIT_0);
    for (size_t i = 0; i < o->width; i++)
        if (!(result.at[i] = only_choice(o, i)))
            result.at[i] = lower_mux(o->lowering, o->select.at[0], o->a.at[i], o->b.at[i]);
    return result;
}

static word mux_each_bit(const operation *o) {
    require(o, o->select.count == o->width && o->a.count == o->width && o->b.count == o->width);
    word result = lower_new_word(o->lowering, o->width, BIT_0);
    for (size_t i = 0; i < o->width; i++)
        result.at[i] = lower_mux(o->lowering, o->select.at[i], o->a.at[i], o->b.at[i]);
    return result;
}

static bool is_multiple(size_t whole, size_t part, size_t doublings) {
    return doublings < 32 && whole == part << doublings;
}

static word mux_tree(const operation *o) {
    require(o, is_multiple(o->a.count, o->width, o->select.count));
    word level = padded(o->lowering, o->a, o->a.count, BIT_0);
    vec_each (select, &o->select) {
        level.count /= 2;
        for (size_t i = 0; i < level.count; i++) {
            size_t even = i + i / o->width * o->width;
            level.at[i] = lower_mux(o->lowering, *select, level.at[even], level.at[even + o->width]);
        }
    }
    return level;
}

static word parallel_mux(const operation *o) {
    lowering *l = o->lowering;
    require(o, o->a.count == o->width && o->b.count == o->width * o->select.count);
    word result = lower_new_word(l, o->width, BIT_0), column = lower_new_word(l, o->select.count, BIT_0);
    net_id any = lower_reduction(l, BIT_OR, o->select);
    for (size_t i = 0; i < o->width; i++) {
        if ((result.at[i] = only_choice(o, i))) continue;
        for (size_t j = 0; j < column.count; j++) {
            net_id item = o->b.at[j * o->width + i];
            column.at[j] = item == BIT_Z ? BIT_0 : lower_gate(l, BIT_AND, item, o->select.at[j]);
        }
        result.at[i] = lower_mux(l, any, o->a.at[i], lower_reduction(l, BIT_OR, column));
        /* Only a multiplexer passes z on to a pad. */
        for (size_t j = 0; j < column.count; j++)
            if (o->b.at[j * o->width + i] == BIT_Z) result.at[i] = lower_mux(l, o->select.at[j], result.at[i], BIT_Z);
    }
    return result;
}

static word demux(const operation *o) {
    lowering *l = o->lowering;
    require(o, is_multiple(o->width, o->a.count, o->select.count));
    word result = padded(l, o->a, o->width, BIT_0);
    for (size_t stage = 0, half = o->a.count; stage < o->select.count; stage++, half *= 2) {
        net_id high = o->select.at[stage], low = inverse(l, high);
        for (size_t i = 0; i < half; i++) {
            result.at[half + i] = lower_gate(l, BIT_AND, result.at[i], high);
            result.at[i] = lower_gate(l, BIT_AND, result.at[i], low);
        }
    }
    return result;
}

static const struct {
    const char *type;
    word (*lower)(const operation *);
    bit_gate_kind kind;
    unsigned flags;
} operators[] = {
    {"$eq", differ, .flags = INVERTS},
    {"$eqx", differ, .flags = INVERTS},
    {"$ne", .lower = differ},
    {"$nex", .lower = differ},
    {"$mux", .lower = mux},
    {"$pmux", .lower = parallel_mux},
    {"$bwmux", .lower = mux_each_bit},
    {"$bmux", .lower = mux_tree},
    {"$demux", .lower = demux},
    {"$pos", .lower = pass},
    {"$buf", .lower = pass},
    {"$not", bitwise, .kind = BIT_NOT},
    {"$and", bitwise, .kind = BIT_AND},
    {"$or", bitwise, .kind = BIT_OR},
    {"$xor", bitwise, .kind = BIT_XOR},
    {"$xnor", bitwise, .kind = BIT_XNOR},
    {"$reduce_and", reduce, .kind = BIT_AND},
    {"$reduce_or", reduce, .kind = BIT_OR},
    {"$reduce_bool", reduce, .kind = BIT_OR},
    {"$reduce_xor", reduce, .kind = BIT_XOR},
    {"$reduce_xnor", reduce, BIT_XOR, INVERTS},
    {"$logic_not", reduce, BIT_OR, INVERTS},
    {"$logic_and", logical, .kind = BIT_AND},
    {"$logic_or", logical, .kind = BIT_OR},
    {"$add", .lower = add},
    {"$sub", add, .flags = INVERTS},
    {"$mul", .lower = multiply},
    {"$div", .lower = divide},
    {"$mod", divide, .flags = REMAINDER},
    {"$neg", .lower = negate},
    {"$lt", .lower = compare},
    {"$le", compare, .flags = OR_EQUAL},
    {"$gt", compare, .flags = GREATER},
    {"$ge", compare, .flags = GREATER | OR_EQUAL},
    {"$shl", shift, .flags = LEFT},
    {"$sshl", shift, .flags = LEFT},
    {"$shr", .lower = shift},
    {"$sshr", shift, .flags = ARITHMETIC},
    {"$shift", .lower = shift_either_way},
    {"$shiftx", shift_either_way, .flags = PADS_X},
};

bool lower_operator(lowering *l) {
    size_t i = 0;
    while (i < COUNT_OF(operators) && strcmp(operators[i].type, l->cell->type) != 0) i++;
    if (i == COUNT_OF(operators)) return false;
    word outputs = lower_pin(l, "Y");
    operation o = {.lowering = l,
                   .a = lower_pin(l, "A"),
                   .b = lower_pin(l, "B"),
                   .select = lower_pin(l, "S"),
                   .width = outputs.count,
                   .a_signed = strchr(lower_parameter(l, "A_SIGNED"), '1') != NULL,
                   .b_signed = strchr(lower_parameter(l, "B_SIGNED"), '1') != NULL,
                   .kind = operators[i].kind,
                   .flags = operators[i].flags};
    word result = outputs.count ? operators[i].lower(&o) : outputs;
    for (size_t j = 0; j < outputs.count; j++) lower_connect(l, outputs.at[j], j < result.count ? result.at[j] : BIT_0);
    return true;
}

/* Writes GHDL's operators and multiplexers as Verilog. */
#include <string.h>

#include "formats/vhdl/translator.h"

/* A, B and so on are the gate's inputs, and a and b the same with a sign. */
static const struct {
    const char *type, *form;
} operators[] = {
    {"$and", "A & B"},
    {"$or", "A | B"},
    {"$xor", "A ^ B"},
    {"$nand", "~(A & B)"},
    {"$nor", "~(A | B)"},
    {"$xnor", "A ~^ B"},
    {"$not", "~A"},
    {"$add", "A + B"},
    {"$sub", "A - B"},
    {"$neg", "-A"},
    {"$abs", "a < 0 ? -A : A"},
    {"$umin", "A < B ? A : B"},
    {"$smin", "a < b ? A : B"},
    {"$umax", "A > B ? A : B"},
    {"$smax", "a > b ? A : B"},
    {"$umul", "A * B"},
    {"$smul", "a * b"},
    {"$lsl", "A << B"},
    {"$lsr", "A >> B"},
    {"$asr", "a >>> B"},
    {"$eq", "A == B"},
    {"$ne", "A != B"},
    {"$ult", "A < B"},
    {"$ule", "A <= B"},
    {"$ugt", "A > B"},
    {"$uge", "A >= B"},
    {"$slt", "a < b"},
    {"$sle", "a <= b"},
    {"$sgt", "a > b"},
    {"$sge", "a >= b"},
    {"$red_or", "|A"},
    {"$red_and", "&A"},
    {"$red_xor", "^A"},
    {"$mux2", "A ? C : B"},
};

static const char *filled(translator *t, const ghdl_gate *gate, const char *form) {
    text out = {.pool = t->pool};
    for (; *form; form++) {
        if (*form >= 'A' && *form <= 'C')
            text_put(&out, net_expression(t, gate_input(t, gate, (size_t)(*form - 'A'))));
        else if (*form == 'a' || *form == 'b')
            text_printf(&out, "$signed(%s)", net_expression(t, gate_input(t, gate, (size_t)(*form - 'a'))));
        else
            text_char(&out, *form);
    }
    return out.at;
}

static const char *computed(translator *t, uint32_t width, const char *expression) {
    const char *wire = bits_expression(t, hidden_wire(t, "wire", width));
    put_statement(t, "assign %s = %s;", wire, expression);
    return wire;
}

/* Without the upper bits that only extend it. */
static size_t significant_bits(bit_vec bits, bool is_signed) {
    size_t count = bits.count;
    while (count > 1 && bit_is(bits.at[count - 1], is_signed ? bits.at[count - 2] : (wire_bit){0, '0'})) count--;
    return count;
}

/* GHDL divides integers in 32 bits whatever their ranges, and a divider grows with the square of its width. */
static const char *division(translator *t, const ghdl_gate *gate) {
    bool is_signed = gate_is(gate, "$s*");
    bit_vec a = net_bits(t, gate_input(t, gate, 0)), b = net_bits(t, gate_input(t, gate, 1));
    a.count = significant_bits(a, is_signed);
    b.count = significant_bits(b, is_signed);
    const char *sign = is_signed ? "$signed" : "";
    const char *divisor = pool_printf(t->pool, "%s(%s)", sign, bits_expression(t, b));
    const char *whole =
        pool_printf(t->pool, "%s(%s) %c %s", sign, bits_expression(t, a), gate_is(gate, "*div") ? '/' : '%', divisor);
    uint32_t width = (uint32_t)(a.count > b.count ? a.count : b.count) + 1;
    const char *result = pool_printf(t->pool, "%s(%s)", sign, computed(t, width, whole));
    if (!gate_is(gate, "$smod")) return result;
    /* VHDL's `mod` has the sign of its second operand. */
    const char *shifted = pool_printf(t->pool, "|%s && (%s < 0) != (%s < 0) ? %s + %s : %s", result, result, divisor,
                                      result, divisor, result);
    return pool_printf(t->pool, "$signed(%s)", computed(t, width, shifted));
}

static const char *four_way_choice(translator *t, const ghdl_gate *gate) {
    bit_vec select = net_bits(t, gate_input(t, gate, 0));
    if (select.count != 2) translator_refuse(t, gate);
    const char *low = bits_expression(t, bits_slice(select, 0, 1)), *values[4];
    for (size_t i = 0; i < COUNT_OF(values); i++) values[i] = net_expression(t, gate_input(t, gate, i + 1));
    return pool_printf(t->pool, "%s ? (%s ? %s : %s) : (%s ? %s : %s)", bits_expression(t, bits_slice(select, 1, 1)),
                       low, values[3], values[2], low, values[1], values[0]);
}

static bool has_bit(bit_vec bits, char constant) {
    vec_each (bit, &bits)
        if (!bit->wire && bit->index == (uint32_t)constant) return true;
    return false;
}

/* A `case`: at most one select is 1, and the second input is for `others`. It is an OR of ANDs, unless a value is Z. */
static const char *one_hot_choice(translator *t, const ghdl_gate *gate, uint32_t width) {
    bit_vec select = net_bits(t, gate_input(t, gate, 0)), others = net_bits(t, gate_input(t, gate, 1));
    bool floats = false;
    vec_each (input, &gate->inputs) floats |= has_bit(net_bits(t, *input), 'z');
    const char *result = bits_expression(t, others);
    if (!floats && !bits_are(others, "0"))
        result = pool_printf(t->pool, "{%u{~|%s}} & %s", width, bits_expression(t, select), result);
    for (size_t i = 0; i < select.count; i++) {
        bit_vec value = net_bits(t, gate_input(t, gate, i + 2));
        const char *own = bits_expression(t, bits_slice(select, i, 1));
        if (floats)
            result = pool_printf(t->pool, "%s ? %s : %s", own, bits_expression(t, value), computed(t, width, result));
        else if (!bits_are(value, "0"))
            result = pool_printf(t->pool, "%s | {%u{%s}} & %s", computed(t, width, result), width, own,
                                 bits_expression(t, value));
    }
    return result;
}

/* To a simulator a bit never equals 'X', '-' or 'Z', and a synthesis tool may take those for anything. */
static bool compares_with_metavalue(translator *t, const ghdl_gate *gate) {
    if (!gate_is(gate, "$eq") && !gate_is(gate, "$ne")) return false;
    vec_each (input, &gate->inputs)
        if (has_bit(net_bits(t, *input), 'x') || has_bit(net_bits(t, *input), 'z')) return true;
    return false;
}

static const char *expression_of(translator *t, const ghdl_gate *gate, uint32_t width) {
    if (compares_with_metavalue(t, gate)) return "1'bx";
    if (gate_is(gate, "$red_and") && !net_width(t, gate_input(t, gate, 0))) return "1'b1";
    if (gate_is(gate, "$?div") || gate_is(gate, "$?mod") || gate_is(gate, "$srem")) return division(t, gate);
    if (gate_is(gate, "$mux4")) return four_way_choice(t, gate);
    if (gate_is(gate, "$pmux")) return one_hot_choice(t, gate, width);
    if (gate_is(gate, "$tri")) return pool_printf(t->pool, "%s : %u'bz", filled(t, gate, "A ? B"), width);
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (strcmp(gate->type, operators[i].type) == 0) return filled(t, gate, operators[i].form);
    return NULL;
}

bool put_operator(translator *t, const ghdl_gate *gate) {
    uint32_t output = gate_output(t, gate, 0), width = net_width(t, output);
    if (!width) return true;
    const char *expression = expression_of(t, gate, width);
    if (expression) put_statement(t, "assign %s = %s;", net_expression(t, output), expression);
    return expression != NULL;
}

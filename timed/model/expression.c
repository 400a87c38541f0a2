/* Builds the integer expressions of a timed model, folding constants and keeping a range for each. */
#include "timed/model/model.h"

typedef __int128 wide;
#define LARGEST ((INT64_C(1) << 62) - 1)

static wide exactly(timed_operator op, int64_t a, int64_t b) {
    switch (op) {
    case TIMED_ADD: return (wide)a + b;
    case TIMED_SUBTRACT: return (wide)a - b;
    case TIMED_MULTIPLY: return (wide)a * b;
    case TIMED_DIVIDE: return b ? a / b : 0;
    case TIMED_REMAINDER: return b ? a % b : a;
    case TIMED_BIT_AND: return a & b;
    case TIMED_BIT_OR: return a | b;
    case TIMED_BIT_XOR: return a ^ b;
    case TIMED_EQUAL: return a == b;
    case TIMED_LESS: return a < b;
    default: return a <= b;
    }
}

static int64_t clamped(wide n) { return n > LARGEST ? LARGEST : n < -LARGEST ? -LARGEST : (int64_t)n; }

static int64_t checked(pool *p, wide n) {
    if (clamped(n) != n) fail_at(p, NOWHERE, "an integer of the model needs more than 62 bits");
    return (int64_t)n;
}

int64_t timed_apply(pool *p, timed_operator op, int64_t a, int64_t b) { return checked(p, exactly(op, a, b)); }

static timed_expr add(timed_model *m, timed_expr_node node) {
    if (node.low == node.high) {
        if (node.low == 0 || node.low == 1) return (timed_expr)node.low;
        node = (timed_expr_node){
            .op = TIMED_NUMBER, .value = checked(m->pool, node.low), .low = node.low, .high = node.low};
    }
    for (uint32_t i = 0; i < node.count; i++)
        if (m->exprs.at[node.operands[i]].depth >= node.depth) node.depth = m->exprs.at[node.operands[i]].depth + 1;
    if (node.depth > TIMED_DEEPEST)
        fail_at(m->pool, NOWHERE, "an expression is nested more than %d deep", TIMED_DEEPEST);
    vec_push(m->pool, &m->exprs, node);
    return (timed_expr)m->exprs.count - 1;
}

static void include(timed_expr_node *node, int64_t value) {
    if (value < node->low) node->low = value;
    if (value > node->high) node->high = value;
}

timed_expr timed_number(timed_model *m, int64_t value) {
    return add(m, (timed_expr_node){.low = value, .high = value});
}

timed_expr timed_read(timed_model *m, timed_variable_id variable) {
    timed_expr_node node = {.op = TIMED_VARIABLE, .value = variable}; /* it is 0 until it is assigned */
    include(&node, m->variables.at[variable].low);
    include(&node, m->variables.at[variable].high);
    return add(m, node);
}

static int64_t largest_magnitude(const timed_expr_node *a) { return a->high > -a->low ? a->high : -a->low; }

static void bound_bitwise(timed_expr_node *node, const timed_expr_node *a, const timed_expr_node *b) {
    int64_t mask = 0;
    while (mask < (largest_magnitude(a) | largest_magnitude(b))) mask = mask * 2 + 1;
    node->low = a->low < 0 || b->low < 0 ? clamped(-mask - 1) : 0;
    node->high = mask;
    for (int side = 0; side < 2 && node->op == TIMED_BIT_AND; side++) {
        const timed_expr_node *limit = side ? a : b;
        if (limit->low >= 0 && limit->high <= node->high) node->low = 0, node->high = limit->high;
    }
}

static void bound_result(timed_expr_node *node, const timed_expr_node *a, const timed_expr_node *b) {
    switch (node->op) {
    case TIMED_DIVIDE:
        node->high = largest_magnitude(a);
        node->low = a->low < 0 || b->low < 0 ? -node->high : 0;
        break;
    case TIMED_REMAINDER:
        include(node, a->low);
        include(node, a->high);
        if (b->low > 0 && node->high >= b->high) node->high = b->high - 1;
        if (b->low > 0 && node->low <= -b->high) node->low = 1 - b->high;
        break;
    case TIMED_BIT_AND:
    case TIMED_BIT_OR:
    case TIMED_BIT_XOR: bound_bitwise(node, a, b); break;
    case TIMED_EQUAL: node->high = a->low <= b->high && b->low <= a->high; break;
    default: /* monotone in each operand, so the corners tell */
        node->low = LARGEST;
        node->high = -LARGEST;
        for (int corner = 0; corner < 4; corner++)
            include(node, clamped(exactly(node->op, corner & 1 ? a->low : a->high, corner & 2 ? b->low : b->high)));
        if (node->low == LARGEST) node->low = 0; /* an overflow, which must not be folded */
        if (node->high == -LARGEST) node->high = 0;
    }
}

timed_expr timed_binary(timed_model *m, timed_operator op, timed_expr a, timed_expr b) {
    const timed_expr_node *left = &m->exprs.at[a], *right = &m->exprs.at[b];
    if (left->op == TIMED_NUMBER && right->op == TIMED_NUMBER)
        return timed_number(m, timed_apply(m->pool, op, left->value, right->value));
    if (b == TIMED_FALSE && (op == TIMED_ADD || op == TIMED_SUBTRACT)) return a;
    timed_expr_node node = {.op = op, .count = 2, .operands = pool_copy(m->pool, (timed_expr[]){a, b}, 2, sizeof a)};
    bound_result(&node, left, right);
    return add(m, node);
}

timed_expr timed_select(timed_model *m, timed_expr index, const timed_expr *options, size_t count) {
    while (count > 1 && options[count - 1] == options[count - 2]) count--;
    if (count < 2) return count ? options[0] : TIMED_FALSE;
    const timed_expr_node *known = &m->exprs.at[index];
    if (known->op == TIMED_NUMBER) return options[(uint64_t)known->value < count ? (size_t)known->value : count - 1];
    bool is_bit = known->low >= 0 && known->high <= 1;
    if (is_bit && options[0] == TIMED_FALSE && options[1] == TIMED_TRUE) return index;
    timed_expr *operands = NEW_ARRAY(m->pool, timed_expr, count + 1);
    timed_expr_node node = {
        .op = TIMED_SELECT, .operands = operands, .count = (uint32_t)count + 1, .low = LARGEST, .high = -LARGEST};
    operands[0] = index;
    for (size_t i = 0; i < count; i++) {
        operands[i + 1] = options[i];
        include(&node, m->exprs.at[options[i]].low);
        include(&node, m->exprs.at[options[i]].high);
    }
    return add(m, node);
}

timed_expr timed_if_else(timed_model *m, timed_expr condition, timed_expr then, timed_expr otherwise) {
    return timed_select(m, condition, (timed_expr[]){otherwise, then}, 2);
}

timed_expr timed_is(timed_model *m, timed_variable_id variable, int64_t value) {
    timed_expr read = timed_read(m, variable);
    return timed_binary(m, TIMED_EQUAL, read, timed_number(m, value));
}

timed_expr timed_not(timed_model *m, timed_expr a) { return timed_binary(m, TIMED_EQUAL, a, TIMED_FALSE); }

static timed_expr truth(timed_model *m, timed_expr a) { return timed_if_else(m, a, TIMED_TRUE, TIMED_FALSE); }

timed_expr timed_and(timed_model *m, timed_expr a, timed_expr b) {
    return timed_if_else(m, a, truth(m, b), TIMED_FALSE);
}

timed_expr timed_or(timed_model *m, timed_expr a, timed_expr b) { return timed_if_else(m, a, TIMED_TRUE, truth(m, b)); }

/* The built-in functions of assertions, in terms of the operators. */
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "properties/operators.h"

enum { MOST_ARGUMENTS = 64 };

typedef struct {
    expression_store *store;
    place where;
    const char *name;
    const expression **arguments;
    size_t count;
} call;

static const expression *binary(const call *c, const char *symbol, const expression *a, const expression *b) {
    return apply_binary(c->store, c->where, symbol, a, b);
}

/* Gives plain numbers the type of the other arguments, which must agree. */
static void unify_arguments(const call *c) {
    const expression *model = NULL;
    for (size_t i = 0; i < c->count; i++) {
        const expression *argument = c->arguments[i];
        if (argument->unsized) continue;
        if (model && model->width != argument->width)
            fail_at(c->store->pool, c->where, "%s is given values of %u and %u bits; extend one with zext or sext",
                    c->name, model->width, argument->width);
        if (model && model->is_signed != argument->is_signed)
            fail_at(c->store->pool, c->where, "%s is given both signed and unsigned values", c->name);
        model = argument;
    }
    for (size_t i = 0; model && i < c->count; i++) {
        int64_t number;
        if (!model->is_signed && expression_is_number(c->arguments[i], &number))
            as_number(c->store, c->arguments[i]->where, c->arguments[i], "an unsigned value", 0, INT64_MAX);
        c->arguments[i] = as_like(c->store, c->where, c->name, c->arguments[i], model);
    }
}

static void order_pair(const call *c, const expression **low, const expression **high) {
    const expression *a = *low, *b = *high, *in_order = binary(c, "<", a, b);
    *low = apply_choice(c->store, c->where, in_order, a, b);
    *high = apply_choice(c->store, c->where, in_order, b, a);
}

/* The argument that would stand at `rank` if they were sorted, by passes that each carry the largest to the end. */
static const expression *ranked(const call *c, size_t rank) {
    unify_arguments(c);
    for (size_t end = c->count; end > rank; end--)
        for (size_t i = 1; i < end; i++) order_pair(c, &c->arguments[i - 1], &c->arguments[i]);
    return c->arguments[rank];
}

static const expression *minimum(const call *c) {
    unify_arguments(c);
    for (size_t i = 1; i < c->count; i++) order_pair(c, &c->arguments[0], &c->arguments[i]);
    return c->arguments[0];
}

static const expression *maximum(const call *c) { return ranked(c, c->count - 1); }
static const expression *median(const call *c) { return ranked(c, (c->count - 1) / 2); }

static const expression *cast(const call *c, const expression *a, bool is_signed) {
    require_sized(c->store, c->where, a);
    return apply_resize(c->store, c->where, a, a->width, is_signed);
}

static const expression *distance(const call *c) {
    const expression *high = maximum(c), *difference = binary(c, "-", high, c->arguments[0]);
    return difference->unsized ? difference : cast(c, difference, false);
}

static const expression *extend(const call *c, bool is_signed) {
    const expression *a = c->arguments[0], *size = c->arguments[1];
    uint32_t width =
        (uint32_t)as_number(c->store, size->where, size, "the new width", a->unsized ? 1 : a->width, WIDEST_VALUE);
    if (a->unsized)
        return as_like(c->store, c->where, c->name, a, expression_constant(c->store, c->where, 0, width, is_signed));
    return apply_resize(c->store, c->where, cast(c, a, is_signed), width, is_signed);
}

static const expression *zero_extend(const call *c) { return extend(c, false); }
static const expression *sign_extend(const call *c) { return extend(c, true); }
static const expression *to_signed(const call *c) { return cast(c, c->arguments[0], true); }
static const expression *to_unsigned(const call *c) { return cast(c, c->arguments[0], false); }

static const expression *width_of(const call *c) {
    require_sized(c->store, c->where, c->arguments[0]);
    return expression_integer(c->store, c->where, c->arguments[0]->width);
}

static uint32_t bits_to_count(uint64_t values) { return values < 2 ? 0 : (uint32_t)(64 - __builtin_clzll(values - 1)); }

static const expression *ceiling_log2(const call *c) {
    int64_t number = as_number(c->store, c->where, c->arguments[0], "the argument", 0, INT64_MAX);
    return expression_integer(c->store, c->where, bits_to_count((uint64_t)number));
}

static const expression *ones_among(const call *c, uint32_t low, uint32_t count) {
    if (count == 1) return apply_slice(c->store, c->where, c->arguments[0], low, 1);
    uint32_t half = count / 2, width = bits_to_count(count + 1);
    const expression *lower = apply_resize(c->store, c->where, ones_among(c, low, half), width, false);
    return binary(c, "+", lower,
                  apply_resize(c->store, c->where, ones_among(c, low + half, count - half), width, false));
}

static const expression *count_ones(const call *c) {
    require_sized(c->store, c->where, c->arguments[0]);
    return ones_among(c, 0, c->arguments[0]->width);
}

static const expression *one_hot(const call *c) {
    return binary(c, "==", count_ones(c), expression_integer(c->store, c->where, 1));
}

static const struct {
    const char *name;
    size_t fewest, most;
    const expression *(*apply)(const call *c);
} functions[] = {
    {"min", 1, MOST_ARGUMENTS, minimum},
    {"max", 1, MOST_ARGUMENTS, maximum},
    {"median", 1, MOST_ARGUMENTS, median},
    {"diff", 2, 2, distance},
    {"zext", 2, 2, zero_extend},
    {"sext", 2, 2, sign_extend},
    {"signed", 1, 1, to_signed},
    {"unsigned", 1, 1, to_unsigned},
    {"bits", 1, 1, width_of},
    {"clog2", 1, 1, ceiling_log2},
    {"countones", 1, 1, count_ones},
    {"onehot", 1, 1, one_hot},
};

const expression *apply_function(expression_store *store, place where, const char *name, expression_vec arguments) {
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (strcasecmp(name + (name[0] == '$'), functions[i].name) != 0) continue;
        size_t most = functions[i].most;
        if (arguments.count < functions[i].fewest || arguments.count > most)
            fail_at(store->pool, where, "%s takes %s%zu argument%s, not %zu", name,
                    most == MOST_ARGUMENTS ? "at most " : "", most, plural(most), arguments.count);
        return functions[i].apply(&(call){store, where, name, arguments.at, arguments.count});
    }
    return NULL;
}

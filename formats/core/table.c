/* Truth tables, and their lowering to gates. The sum of all prime implicants has no hazard, and neither has the inverse
 * of that of the inverse function. Factoring either uses only distributivity, which holds for glitches too, so the
 * smaller factored form is taken. */
#include "formats/core/table.h"

#include <string.h>

const truth_table pin_truth[TABLE_PINS] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                           0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

/* An operand below TABLE_PINS is a pin, and any other is an earlier step. A recipe ends in a step of kind
 * NODE_CONSTANT, whose `a` is the result. */
struct table_step {
    uint8_t kind;
    uint16_t a, b;
};

enum { MOST_STEPS = 1024, NO_STEP = UINT16_MAX };

typedef struct {
    struct table_step steps[MOST_STEPS];
    uint16_t count, inverse[TABLE_PINS];
} recipe;

truth_table truth_widen(uint64_t bits, size_t pins) {
    for (; pins < TABLE_PINS; pins++) {
        unsigned width = 1U << pins;
        bits &= ((uint64_t)1 << width) - 1;
        bits |= bits << width;
    }
    return bits;
}

truth_table truth_apply(truth_table truth, const truth_table *operands, size_t pins) {
    if (!pins) return truth & 1 ? UINT64_MAX : 0;
    pins--;
    return (~operands[pins] & truth_apply(truth, operands, pins)) |
           (operands[pins] & truth_apply(truth >> (1U << pins), operands, pins));
}

bool truth_depends_on(truth_table truth, size_t pin) {
    return (truth & pin_truth[pin]) >> (1U << pin) != (truth & ~pin_truth[pin]);
}

truth_table implicant_truth(implicant c) {
    truth_table truth = UINT64_MAX;
    for (unsigned pin = 0; pin < TABLE_PINS; pin++) {
        if (c.ones >> pin & 1) truth &= pin_truth[pin];
        if (c.zeros >> pin & 1) truth &= ~pin_truth[pin];
    }
    return truth;
}

truth_table cover_truth(const char *rows, size_t row_count, size_t count) {
    truth_table sum = 0;
    for (size_t row = 0; row < row_count; row++) {
        truth_table product = UINT64_MAX;
        for (size_t i = 0; i < count; i++, rows++)
            if (*rows != '-') product &= *rows == '1' ? pin_truth[i] : ~pin_truth[i];
        sum |= product;
    }
    return sum;
}

static truth_table cofactor(truth_table truth, unsigned pin, bool value) {
    truth_table half = truth & (value ? pin_truth[pin] : ~pin_truth[pin]);
    return half | (value ? half >> (1U << pin) : half << (1U << pin));
}

/* A prime either ignores the last pin, or is a prime of one cofactor that does not imply the other. */
static size_t primes_below(truth_table truth, unsigned pins, implicant *primes) {
    if (!truth) return 0;
    if (!pins || truth == UINT64_MAX) {
        primes[0] = (implicant){0};
        return 1;
    }
    unsigned pin = pins - 1;
    truth_table side[2] = {cofactor(truth, pin, false), cofactor(truth, pin, true)};
    size_t count = primes_below(side[0] & side[1], pin, primes);
    for (unsigned value = 0; value < 2; value++) {
        if (!(side[value] & ~side[!value])) continue;
        size_t end = count + primes_below(side[value], pin, primes + count);
        for (size_t i = count; i < end; i++) {
            implicant c = primes[i];
            if (!(implicant_truth(c) & ~side[!value])) continue;
            *(value ? &c.ones : &c.zeros) |= (uint8_t)(1U << pin);
            primes[count++] = c;
        }
    }
    return count;
}

size_t truth_primes(truth_table truth, implicant primes[MOST_PRIMES]) {
    return primes_below(truth, TABLE_PINS, primes);
}

static uint16_t step(recipe *r, node_kind kind, uint16_t a, uint16_t b) {
    if (a == NO_STEP) return b;
    r->steps[r->count] = (struct table_step){(uint8_t)kind, a, b};
    return (uint16_t)(TABLE_PINS + r->count++);
}

static uint16_t product(recipe *r, implicant c) {
    uint16_t result = NO_STEP;
    for (unsigned pin = 0; pin < TABLE_PINS; pin++) {
        if (c.ones >> pin & 1) result = step(r, NODE_AND, result, (uint16_t)pin);
        if (!(c.zeros >> pin & 1)) continue;
        if (!r->inverse[pin]) r->inverse[pin] = step(r, NODE_NOT, (uint16_t)pin, (uint16_t)pin);
        result = step(r, NODE_AND, result, r->inverse[pin]);
    }
    return result;
}

static bool has_literal(implicant c, implicant literal) { return (c.ones & literal.ones) || (c.zeros & literal.zeros); }

static size_t commonest_literal(const implicant *cubes, size_t count, implicant *best) {
    size_t most = 0;
    for (unsigned i = 0; i < 2 * TABLE_PINS; i++) {
        uint8_t bit = (uint8_t)(1U << i / 2);
        implicant literal = i % 2 ? (implicant){.zeros = bit} : (implicant){.ones = bit};
        size_t uses = 0;
        for (size_t j = 0; j < count; j++) uses += has_literal(cubes[j], literal);
        if (uses <= most) continue;
        most = uses;
        *best = literal;
    }
    return most;
}

static uint16_t factor(recipe *r, implicant *cubes, size_t count) {
    uint16_t sum = NO_STEP;
    implicant literal;
    while (commonest_literal(cubes, count, &literal) > 1) {
        implicant quotient[MOST_PRIMES];
        size_t divided = 0, left = 0;
        for (size_t i = 0; i < count; i++) {
            if (has_literal(cubes[i], literal))
                quotient[divided++] = (implicant){cubes[i].ones ^ literal.ones, cubes[i].zeros ^ literal.zeros};
            else
                cubes[left++] = cubes[i];
        }
        count = left;
        uint16_t common = product(r, literal);
        sum = step(r, NODE_OR, sum, step(r, NODE_AND, common, factor(r, quotient, divided)));
    }
    for (size_t i = 0; i < count; i++) sum = step(r, NODE_OR, sum, product(r, cubes[i]));
    return sum;
}

static void plan(recipe *r, truth_table truth, bool inverted) {
    implicant primes[MOST_PRIMES];
    r->count = 0;
    memset(r->inverse, 0, sizeof r->inverse);
    uint16_t result = factor(r, primes, truth_primes(inverted ? ~truth : truth, primes));
    if (inverted) result = step(r, NODE_NOT, result, result);
    step(r, NODE_CONSTANT, result, result);
}

static const struct table_step *recipe_for(table_cache *cache, truth_table truth) {
    uint32_t first = *map_at(&cache->known, truth, (uint32_t)cache->steps.count);
    if (first == cache->steps.count) {
        recipe direct, inverted;
        plan(&direct, truth, false);
        plan(&inverted, truth, true);
        const recipe *best = inverted.count < direct.count ? &inverted : &direct;
        for (size_t i = 0; i < best->count; i++) vec_push(cache->known.pool, &cache->steps, best->steps[i]);
    }
    return cache->steps.at + first;
}

node_id table_lower(table_cache *cache, netlist *n, truth_table truth, const node_id *pins) {
    if (!truth || truth == UINT64_MAX) return truth ? CONSTANT_1 : CONSTANT_0;
    for (size_t i = 0; i < TABLE_PINS; i++)
        if (truth == pin_truth[i]) return pins[i];
    node_id first = netlist_size(n);
    for (const struct table_step *s = recipe_for(cache, truth);; s++) {
        node_id a = s->a < TABLE_PINS ? pins[s->a] : first + s->a - TABLE_PINS;
        node_id b = s->b < TABLE_PINS ? pins[s->b] : first + s->b - TABLE_PINS;
        if (s->kind == NODE_CONSTANT) return a;
        netlist_add(n, (node){.kind = s->kind, .a = a, .b = b});
    }
}

/* The transformations in C against those extracted from Coq: the verifier accepts only the same netlist. */
#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/transform_certificate.h"
#include "lddl/lddl.h"
#include "tests/support/reading.h"
#include "transforms/transforms.h"

/* A wire has width 1 and no halves; the empty bus has neither. */
typedef struct shape {
    const struct shape *left, *right;
    unsigned width;
} shape;

static const shape no_wire = {0}, one_wire = {.width = 1};

typedef struct {
    pool *pool;
    rng random;
    text out;
} generator;

static const shape *pair(generator *g, const shape *left, const shape *right) {
    return pool_copy(g->pool, &(shape){left, right, left->width + right->width}, 1, sizeof(shape));
}

static const shape *random_bus(generator *g, unsigned depth) {
    unsigned kind = random_below(&g->random, depth ? 12 : 7);
    if (kind < 7) return kind ? &one_wire : &no_wire;
    const shape *left = random_bus(g, depth - 1);
    return pair(g, left, random_bus(g, depth - 1));
}

/* Each wire is `prefix` and a number: the next from *counter, or a random one below `bound` if there is no counter. */
static void put_bus(generator *g, const shape *b, const char *prefix, unsigned *counter, unsigned bound) {
    if (!b->left && b->width)
        text_printf(&g->out, "%s%u", prefix, counter ? (*counter)++ : random_below(&g->random, bound));
    else if (!b->left)
        text_put(&g->out, "()");
    else {
        text_put(&g->out, "(");
        put_bus(g, b->left, prefix, counter, bound);
        text_put(&g->out, ", ");
        put_bus(g, b->right, prefix, counter, bound);
        text_put(&g->out, ")");
    }
}

static void put_leaf(generator *g, const shape *from, const shape *to) {
    unsigned known = 0;
    text_put(&g->out, "logic ");
    put_bus(g, from, "w", &known, 0);
    text_put(&g->out, " -> ");
    unsigned total = known + 1 + random_below(&g->random, 5);
    put_bus(g, to, "w", NULL, total);
    text_put(&g->out, " {\n");
    for (; known < total; known++) {
        unsigned kind = known ? random_below(&g->random, 9) : 0, operands = kind < 4 ? 1 : 2 + kind / 7;
        text_printf(&g->out, "%sw%u = ", kind > 1 && !random_below(&g->random, 4) ? "wire " : "", known);
        if (kind == 0) text_printf(&g->out, "%u\n", random_below(&g->random, 2));
        if (kind == 1) text_printf(&g->out, "w%u\n", random_below(&g->random, known));
        if (kind < 2) continue;
        text_put(&g->out, kind < 4 ? "NOT(" : random_below(&g->random, 2) ? "AND(" : "OR(");
        for (unsigned i = 0; i < operands; i++)
            text_printf(&g->out, "%sw%u", i ? ", " : "", random_below(&g->random, known));
        text_put(&g->out, ")\n");
    }
    text_put(&g->out, "}");
}

static const shape *put_word(generator *g, const char *word, const shape *result) {
    text_put(&g->out, word);
    return result;
}

static const shape *put_atom(generator *g, const shape *in) {
    const shape *l = in->left, *r = in->right;
    unsigned kind = random_below(&g->random, 6);
    if (kind < 3 && in == &one_wire) return put_word(g, "NOT", in);
    if (kind < 3 && l == &one_wire && r == &one_wire) return put_word(g, kind ? "AND" : "OR", l);
    if (kind == 0 && l && l->left) return put_word(g, "LSH", pair(g, l->left, pair(g, l->right, r)));
    if (kind == 1 && r && r->left) return put_word(g, "RSH", pair(g, pair(g, l, r->left), r->right));
    if (kind == 2 && l) return put_word(g, "SWAP", pair(g, r, l));
    if (kind == 3) return in->width < 4 ? put_word(g, "FORK", pair(g, in, in)) : put_word(g, "ID", in);
    const shape *out = random_bus(g, 2);
    put_leaf(g, in, out);
    return out;
}

/* Prints a well-typed term on the bus `in`, and returns its output bus. */
static const shape *put_term(generator *g, const shape *in, unsigned depth) {
    unsigned kind = depth ? random_below(&g->random, 6) : 0;
    if (kind == 0) return put_atom(g, in);
    if (kind == 1) {
        const shape *state = random_bus(g, 2), *out = random_bus(g, 2);
        text_put(&g->out, "cell ");
        put_bus(g, state, "", NULL, 2);
        text_put(&g->out, " (");
        const shape *inner = put_term(g, pair(g, in, state), depth - 1);
        text_put(&g->out, " -o- ");
        put_leaf(g, inner, pair(g, out, state));
        return put_word(g, ")", out);
    }
    bool parallel = kind < 4 && in->left;
    text_put(&g->out, parallel ? "[" : "(");
    const shape *first = put_term(g, parallel ? in->left : in, depth - 1);
    text_put(&g->out, parallel ? ", " : " -o- ");
    const shape *second = put_term(g, parallel ? in->right : first, depth - 1);
    return parallel ? put_word(g, "]", pair(g, first, second)) : put_word(g, ")", second);
}

static const lddl_circuit *random_term(pool *p, uint64_t seed) {
    generator g = {p, {.seed = seed}, {.pool = p}};
    const shape *in = random_bus(&g, 2), *out = put_term(&g, in, 5);
    const char *term = text_string(&g.out);
    g.out = (text){.pool = p};
    text_put(&g.out, "circuit random ");
    put_bus(&g, in, "x", &(unsigned){0}, 0);
    text_put(&g.out, " -> ");
    put_bus(&g, out, "y", &(unsigned){0}, 0);
    text_printf(&g.out, " = %s\n", term);
    return lddl_parse(p, pool_printf(p, "seed %zu", (size_t)seed), g.out.at, g.out.count);
}

static const char *scratch_file(pool *p) { return pool_printf(p, "%s/test.cert", file_scratch_folder(p)); }

POOL_TEST(evidence, c_and_coq_give_the_same_netlist_for_random_terms) {
    static const char *const kept[] = {"lddl", "blif", "bench", "json"};
    const char *path = scratch_file(p);
    size_t sequential = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        const lddl_circuit *term = random_term(p, seed);
        const netlist *source = lddl_flatten(p, term);
        const format *f = format_named(kept[seed % COUNT_OF(kept)]);
        if (!source->outputs.count) continue;
        sequential += source->cells.count >= 3;
        for (scheme s = SCHEME_TMR; s <= SCHEME_DTR; s++) {
            const netlist *hardened = lddl_flatten(p, harden_term(p, source, term, s, NULL));
            text printed = circuit_print(p, f, hardened);
            transform_certify(p, path, &(transformation){s, source, hardened, .format = NULL});
            contract proved =
                transform_certify(p, path, &(transformation){s, source, hardened, f, .printed = &printed});
            if (f == format_named("lddl")) cr_assert_eq(proved.assumptions.count, 0, "seed %zu", (size_t)seed);
        }
    }
    cr_assert_geq(sequential, 30, "the seeds must give terms with cells and outputs");
}

static validation judge(pool *p, const contract *c) {
    pool *scratch = pool_new(p);
    text evidence = {.pool = scratch};
    text_put(&evidence, "evidence transform\n");
    text whole = certificate_text(scratch, &(claim){.masked = true, .contract = c}, &evidence);
    const char *path = scratch_file(scratch);
    file_write(scratch, path, whole.at, whole.count);
    validation result = verifier_run(p, path);
    pool_free(scratch);
    return result;
}

static contract hardened_example(pool *p, scheme s, netlist **hardened) {
    const netlist *source = read_text(p, "bench",
                                      "INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(q)\n"
                                      "q = DFF(y)\nt = AND(a, q)\ny = OR(t, b)\n");
    *hardened = harden_netlist(p, source, s);
    contract_options options = contract_defaults(s);
    contract c = contract_make(p, source, *hardened, &options);
    cr_assert(judge(p, &c).valid);
    return c;
}

POOL_TEST(evidence, any_change_to_a_gate_or_a_cell_is_refused) {
    for (scheme s = SCHEME_TMR; s <= SCHEME_DTR; s++) {
        netlist *hardened = NULL;
        contract c = hardened_example(p, s, &hardened);
        vec_each (n, &hardened->nodes) {
            node original = *n;
            if (n->kind == NODE_CELL)
                n->start = !n->start;
            else if (n->kind == NODE_NOT)
                n->a = n->b = CONSTANT_1;
            else if (n->kind == NODE_AND || n->kind == NODE_OR)
                n->kind = n->kind == NODE_AND ? NODE_OR : NODE_AND;
            else
                continue;
            cr_assert_not(judge(p, &c).valid, "%s, node %td", schemes[s].name, n - hardened->nodes.at);
            *n = original;
        }
    }
}

/* The readers of one gate read its twin instead. The function and the counts stay; only a site is shared. */
POOL_TEST(evidence, two_sites_merged_are_refused) {
    for (scheme s = SCHEME_TMR; s <= SCHEME_DTR; s++) {
        netlist *hardened = NULL;
        contract c = hardened_example(p, s, &hardened);
        size_t merges = 0, count = hardened->nodes.count;
        const node *original = pool_copy(p, hardened->nodes.at, count, sizeof(node));
        for (node_id later = 0; later < count; later++) {
            const node *gate = &original[later];
            node_id twin = 0;
            while (original[twin].kind != gate->kind || original[twin].a != gate->a || original[twin].b != gate->b)
                twin++;
            if (gate->kind < NODE_NOT || twin == later) continue;
            vec_each (n, &hardened->nodes) {
                if (n->a == later) n->a = twin;
                if (n->b == later) n->b = twin;
            }
            cr_assert_not(judge(p, &c).valid, "%s, node %u", schemes[s].name, later);
            memcpy(hardened->nodes.at, original, count * sizeof(node));
            merges++;
        }
        cr_assert_gt(merges, 0);
    }
}

POOL_TEST(evidence, a_claim_beyond_the_theorem_is_refused) {
    static const uint32_t least_k[] = {[SCHEME_TMR] = 2, [SCHEME_TTR] = 4, [SCHEME_DTR] = 9};
    for (scheme s = SCHEME_TMR; s <= SCHEME_DTR; s++) {
        netlist *hardened = NULL;
        contract c = hardened_example(p, s, &hardened);
        c.faults = (fault_rules){FAULT_SEU, least_k[s], .quiet = 3};
        cr_assert(judge(p, &c).valid);
        c.faults = (fault_rules){FAULT_SET, least_k[s] - 1, .quiet = 0};
        cr_assert_not(judge(p, &c).valid);
        c.faults.k++;
        c.strike_inputs = true;
        cr_assert_eq(judge(p, &c).valid, s != SCHEME_DTR);
    }
}

POOL_TEST(evidence, crossed_ports_and_extra_gates_are_refused) {
    for (scheme s = SCHEME_TMR; s <= SCHEME_DTR; s++) {
        netlist *hardened = NULL;
        contract c = hardened_example(p, s, &hardened);
        uint32_t feed = c.feeds.at[0];
        c.feeds.at[0] = 1 - feed;
        cr_assert_not(judge(p, &c).valid);
        c.feeds.at[0] = FEED_FREE;
        cr_assert_not(judge(p, &c).valid);
        c.feeds.at[0] = feed;
        delivery first = c.delivers.at[0];
        c.delivers.at[0] = c.delivers.at[1];
        cr_assert_not(judge(p, &c).valid);
        c.delivers.at[0] = first;
        netlist_not(hardened, hardened->inputs.at[0]);
        cr_assert_not(judge(p, &c).valid);
    }
}

#include "tests/properties/oracle.h"

#include <string.h>

#include "base/random.h"

enum { INPUTS = 2, CELLS = 3, GATES = 6, FIRST_GATE = INPUTS + CELLS, WIRES = FIRST_GATE + GATES };
enum { LONGEST = ORACLE_LONGEST, FAULTS = 3, ENDLESS = -1, OPEN = 2 };

typedef enum {
    WIRE,
    VARIABLE,
    AT_CYCLE,
    INPUTS_ARE_X,
    SUM_BELOW_X,
    NOT,
    AND,
    OR,
    SAME,
    IF,
    NEXT,
    DURING,
    ALWAYS,
    UNTIL,
    FORCE,
    FLIP_CELL_X
} kind;

typedef struct formula {
    kind kind;
    int n, m;
    const struct formula *a, *b, *c;
} formula;

typedef struct {
    pool *pool;
    rng random;
    unsigned truth[WIRES], left[WIRES], right[WIRES], start; /* a cell latches its `left` */
    int cycles, faults;
    bool from_reset, is_endless;
    const formula *antecedent, *consequent, *triggers[FAULTS], *actions[FAULTS];

    /* One run. Layer k has the first k faults of its cycle; a word has a bit for each wire. */
    unsigned variables, layers[FAULTS + 1][LONGEST], forced, forced_to;
    bool fired[FAULTS][LONGEST];
} model;

static int below(model *m, int bound) { return (int)random_below(&m->random, (size_t)bound); }

static const formula *make(model *m, formula f) { return pool_copy(m->pool, &f, 1, sizeof f); }

static int ahead(const formula *f) {
    if (!f) return 0;
    int most = ahead(f->a);
    if (ahead(f->b) > most) most = ahead(f->b);
    if (ahead(f->c) > most) most = ahead(f->c);
    return most + (f->kind == DURING ? f->m : f->kind == NEXT || (f->kind == UNTIL && f->n != ENDLESS) ? f->n : 0);
}

static const formula *random_atom(model *m) {
    kind k = (kind[]){WIRE, WIRE, WIRE, WIRE, VARIABLE, VARIABLE, AT_CYCLE, INPUTS_ARE_X, SUM_BELOW_X}[below(m, 9)];
    int n = below(m, k == WIRE ? WIRES : k == VARIABLE ? ORACLE_VARIABLE_BITS : m->cycles);
    return make(m, (formula){.kind = k, .n = n});
}

/* It looks at most `room` cycles ahead; with a negative one it has no temporal operator at all. */
static const formula *random_formula(model *m, int size, int room) {
    if (!size) return random_atom(m);
    formula f = {.kind = (kind)(NOT + below(m, (room < 0 ? IF : UNTIL) - NOT + 1))};
    if (m->is_endless && f.kind == ALWAYS) f.kind = NEXT;
    if (f.kind >= NEXT && f.kind != ALWAYS) f.m = f.n = below(m, room + 1);
    if (f.kind == DURING) f.n = below(m, f.m + 1);
    if (f.kind == UNTIL && below(m, 2) && !m->is_endless) f.n = ENDLESS, f.m = 0;
    room = f.kind == SAME ? -1 : room - f.m;
    f.a = random_formula(m, size - 1, room);
    if ((f.kind >= AND && f.kind <= IF) || f.kind == UNTIL) f.b = random_formula(m, below(m, size), room);
    if (f.kind == IF && below(m, 2)) f.c = random_formula(m, below(m, size), room);
    return make(m, f);
}

/* It has an `always`, and a finite run shows if it fails. */
static const formula *random_safety(model *m, int size, int room) {
    if (!size) return make(m, (formula){ALWAYS, .a = random_formula(m, below(m, 3), room)});
    formula f = {.kind = (kind[]){AND, OR, OR, IF, IF, NEXT, DURING, ALWAYS}[below(m, 8)]};
    if (f.kind == NEXT || f.kind == DURING) f.m = f.n = below(m, room + 1);
    if (f.kind == DURING) f.n = below(m, f.m + 1);
    const formula *open = random_safety(m, size - 1, room - f.m);
    f.a = f.kind <= IF ? random_formula(m, below(m, 3), room) : open;
    if (f.kind <= IF) f.b = open;
    if (f.kind == IF && !below(m, 3)) f.c = random_safety(m, size - 1, room);
    return make(m, f);
}

static const formula *random_action(model *m, int size) {
    formula f = {.kind = size ? (kind[]){AND, IF, NEXT, DURING, ALWAYS, UNTIL}[below(m, 6)] : FORCE};
    if (f.kind == FORCE && !below(m, 5)) return make(m, (formula){.kind = FLIP_CELL_X});
    if (f.kind == FORCE) f.n = below(m, WIRES);
    if (f.kind == NEXT || f.kind == DURING) f.n = below(m, 2), f.m = f.n + below(m, 2);
    f.a = f.kind == FORCE || f.kind == IF ? random_formula(m, below(m, 2), -1) : random_action(m, size - 1);
    if (f.kind == AND || f.kind == IF) f.b = random_action(m, size - 1);
    if (f.kind == IF && below(m, 2)) f.c = random_action(m, size - 1);
    if (f.kind == UNTIL) f.n = ENDLESS, f.b = random_atom(m);
    return make(m, f);
}

/* Mostly what people write: some inputs and cells are set to something. */
static const formula *random_antecedent(model *m) {
    const formula *all = below(m, 3) ? make(m, (formula){ALWAYS, .a = make(m, (formula){.kind = INPUTS_ARE_X})})
                                     : random_formula(m, below(m, 3), m->cycles - 1);
    for (int i = below(m, 4); i > 0; i--) {
        const formula *wire = make(m, (formula){WIRE, .n = below(m, FIRST_GATE)});
        const formula *set = make(m, (formula){SAME, .a = wire, .b = random_formula(m, below(m, 2), -1)});
        all =
            make(m, (formula){AND, .a = all, .b = make(m, (formula){NEXT, below(m, 4) ? 0 : m->cycles - 1, .a = set})});
    }
    return all;
}

static const char *wire_name(pool *p, unsigned wire) {
    if (wire < INPUTS) return pool_printf(p, "in[%u]", wire);
    return wire < FIRST_GATE ? pool_printf(p, "u.q[%u]", wire - INPUTS) : pool_printf(p, "g%u", wire);
}

static const char *show(pool *p, const formula *f) {
    const char *a = f->a ? show(p, f->a) : "", *b = f->b ? show(p, f->b) : "";
    switch (f->kind) {
    case WIRE: return wire_name(p, (unsigned)f->n);
    case VARIABLE: return f->n < 2 ? pool_printf(p, "x[%d]", f->n) : "y";
    case AT_CYCLE: return pool_printf(p, "($cycle == %d)", f->n);
    case INPUTS_ARE_X: return "(in == x)";
    case SUM_BELOW_X: return "(u.q[2:1] + in < x)";
    case NOT: return pool_printf(p, "(not %s)", a);
    case AND: return pool_printf(p, "(%s and %s)", a, b);
    case OR: return pool_printf(p, "(%s or %s)", a, b);
    case SAME: return pool_printf(p, "(%s == %s)", a, b);
    case IF: return pool_printf(p, "(if %s then %s%s%s)", a, b, f->c ? " else " : "", f->c ? show(p, f->c) : "");
    case NEXT: return pool_printf(p, "(next[%d] %s)", f->n, a);
    case DURING: return pool_printf(p, "(during[%d..%d] %s)", f->n, f->m, a);
    case ALWAYS: return pool_printf(p, "(always %s)", a);
    case UNTIL: return pool_printf(p, "(%s until%s %s)", a, f->n == ENDLESS ? "" : pool_printf(p, "[%d]", f->n), b);
    case FORCE: return pool_printf(p, "(%s = %s)", wire_name(p, (unsigned)f->n), a);
    default: return "(u.q[x[0]] = ~u.q[x[0]])";
    }
}

static void write_texts(const model *m, oracle_case *c) {
    pool *p = m->pool;
    text_put(&c->blif, ".model m\n.inputs in[0] in[1]\n.outputs g10\n");
    for (unsigned w = INPUTS; w < FIRST_GATE; w++)
        text_printf(&c->blif, ".latch %s %s %u\n", wire_name(p, m->left[w]), wire_name(p, w), m->start >> w & 1);
    for (unsigned w = FIRST_GATE; w < WIRES; w++) {
        text_printf(&c->blif, ".names %s %s g%u\n", wire_name(p, m->left[w]), wire_name(p, m->right[w]), w);
        for (unsigned row = 0; row < 4; row++)
            if (m->truth[w] >> row & 1) text_printf(&c->blif, "%u%u 1\n", row & 1, row >> 1);
    }
    text_printf(&c->ftp, "var [1:0] x;\nvar y;\nassert a %s %s:\n {x, y} >= 0 and %s\n ==> %s\n",
                m->from_reset ? "from reset" : "", m->is_endless ? "" : pool_printf(p, "over %d cycles", m->cycles),
                show(p, m->antecedent), show(p, m->consequent));
    for (int k = 0; k < m->faults; k++)
        text_printf(&c->ftp, " where %s triggers %s\n", show(p, m->triggers[k]), show(p, m->actions[k]));
    text_put(&c->ftp, ";\n");
}

static int both(int a, int b) { return !a || !b ? 0 : a > b ? a : b; }
static int opposite(int a) { return a == OPEN ? OPEN : !a; }
static int either(int a, int b) { return opposite(both(opposite(a), opposite(b))); }

/* With `now` at ENDLESS the run is whole. Otherwise later cycles are OPEN, and there is no last one. */
static int truth_of(const model *m, const formula *f, const unsigned *run, int t, int now) {
    if (now != ENDLESS && t > now) return OPEN;
    int last = now != ENDLESS ? now + 1 : m->cycles - 1 - ahead(f), result = f->kind != UNTIL;
    switch (f->kind) {
    case WIRE: return (run[t] >> f->n & 1) != 0;
    case VARIABLE: return (m->variables >> f->n & 1) != 0;
    case AT_CYCLE: return t == f->n;
    case INPUTS_ARE_X: return (run[t] & 3) == (m->variables & 3);
    case SUM_BELOW_X: return (((run[t] >> (INPUTS + 1)) + run[t]) & 3) < (m->variables & 3);
    case NOT: return opposite(truth_of(m, f->a, run, t, now));
    case AND: return both(truth_of(m, f->a, run, t, now), truth_of(m, f->b, run, t, now));
    case OR: return either(truth_of(m, f->a, run, t, now), truth_of(m, f->b, run, t, now));
    case SAME: return truth_of(m, f->a, run, t, now) == truth_of(m, f->b, run, t, now);
    case IF:
        result = truth_of(m, f->a, run, t, now);
        return result == OPEN ? OPEN : result || f->c ? truth_of(m, result ? f->b : f->c, run, t, now) : 1;
    case NEXT: return truth_of(m, f->a, run, t + f->n, now);
    case UNTIL:
        for (int i = f->n == ENDLESS ? last : t + f->n; i >= t; i--)
            result = either(truth_of(m, f->b, run, i, now), both(truth_of(m, f->a, run, i, now), result));
        return result;
    default:
        for (int i = t + f->n; i <= (f->kind == ALWAYS ? last : t + f->m); i++)
            result = both(result, truth_of(m, f->a, run, i, now));
        return result;
    }
}

/* Whether any of the cycles in `begun` makes the action force something in cycle `now`; if so, it does. */
static void act(model *m, const formula *f, const unsigned *run, unsigned begun, int now) {
    unsigned goes_on = 0, other = 0;
    if (f->kind >= FORCE && begun >> now & 1) {
        unsigned wire = f->kind == FORCE ? (unsigned)f->n : INPUTS + (m->variables & 1);
        unsigned value = f->kind == FORCE ? (unsigned)truth_of(m, f->a, run, now, now) : !(run[now] >> wire & 1);
        m->forced |= 1u << wire;
        m->forced_to = (m->forced_to & ~(1u << wire)) | value << wire;
    }
    for (int t = 0; t <= now && f->kind < FORCE; t++) {
        if (!(begun >> t & 1)) continue;
        if (f->kind == IF) *(truth_of(m, f->a, run, t, now) ? &goes_on : &other) |= 1u << t;
        for (int i = t; i <= now && f->kind != IF; i++) {
            if (f->kind == UNTIL && truth_of(m, f->b, run, i, now)) break;
            int first = f->kind == NEXT || f->kind == DURING ? f->n : 0;
            int last = f->kind == DURING ? f->m : f->kind >= ALWAYS ? LONGEST : first;
            if (i - t >= first && i - t <= last) goes_on |= 1u << i;
        }
    }
    if (goes_on) act(m, f->kind == IF ? f->b : f->a, run, goes_on, now);
    if (f->kind == AND) act(m, f->b, run, goes_on, now);
    if (f->c) act(m, f->c, run, other, now);
}

static unsigned evaluate(const model *m, unsigned sources) {
    unsigned wires = (sources & ~m->forced) | m->forced_to;
    for (unsigned w = FIRST_GATE; w < WIRES; w++)
        if (!(m->forced >> w & 1))
            wires |= (m->truth[w] >> ((wires >> m->left[w] & 1) | (wires >> m->right[w] & 1) << 1) & 1) << w;
    return wires;
}

static void run_once(model *m, unsigned state, unsigned inputs, oracle_case *c) {
    unsigned firings[FAULTS] = {0}, assumed[LONGEST] = {0}, shown[LONGEST] = {0};
    memset(m->fired, 0, sizeof m->fired);
    for (int now = 0; now < m->cycles; now++, inputs >>= INPUTS) {
        unsigned sources = state | (inputs & 3);
        m->forced = m->forced_to = 0;
        m->layers[0][now] = evaluate(m, sources);
        for (int k = 0; k < m->faults; k++) {
            for (int t = 0; t <= now; t++)
                if (!m->fired[k][t] && truth_of(m, m->triggers[k], m->layers[k], t, now) == 1)
                    m->fired[k][t] = true, firings[k] |= 1u << now;
            act(m, m->actions[k], m->layers[k], firings[k], now);
            m->layers[k + 1][now] = evaluate(m, sources);
        }
        unsigned wires = m->layers[m->faults][now], set_up = now ? 3 : (1u << FIRST_GATE) - 1;
        shown[now] = (wires & ~3u) | (sources & 3);
        assumed[now] = (wires & ~set_up) | (sources & set_up);
        state = 0;
        for (unsigned w = INPUTS; w < FIRST_GATE; w++) state |= (wires >> m->left[w] & 1) << w;
    }
    if (truth_of(m, m->antecedent, assumed, 0, ENDLESS))
        (truth_of(m, m->consequent, shown, 0, ENDLESS) ? c->passes : c->fails)[m->variables] = true;
}

static void invent(model *m) {
    static const unsigned of_both_pins[] = {1, 2, 4, 6, 7, 8, 9, 11, 13, 14};
    for (unsigned w = INPUTS; w < WIRES; w++) {
        m->truth[w] = of_both_pins[below(m, 10)];
        m->left[w] = (unsigned)below(m, w < FIRST_GATE ? WIRES : (int)w);
        m->right[w] = (m->left[w] + 1 + (unsigned)below(m, (int)w - 1)) % w;
    }
    m->start = (unsigned)below(m, 1 << CELLS) << INPUTS;
    m->cycles = 1 + below(m, LONGEST);
    m->from_reset = m->cycles == LONGEST || below(m, 2);
    m->antecedent = random_antecedent(m);
    m->consequent = random_formula(m, below(m, 4), m->cycles - 1);
    m->faults = below(m, FAULTS + 1);
    for (int k = 0; k < m->faults; k++) {
        m->triggers[k] = random_formula(m, below(m, 3), 2);
        m->actions[k] = random_action(m, below(m, 3));
    }
}

static void run_all(model *m, oracle_case *c) {
    for (m->variables = 0; m->variables < ORACLE_ASSIGNMENTS; m->variables++)
        for (unsigned state = 0; state < (m->from_reset ? 1 : 1 << CELLS); state++)
            for (unsigned inputs = 0; inputs < 1u << INPUTS * m->cycles; inputs++)
                run_once(m, m->from_reset ? m->start : state << INPUTS, inputs, c);
}

oracle_case oracle_endless_case_of(pool *p, unsigned seed, unsigned *failing_lengths) {
    model m = {.pool = p, .random.seed = seed, .is_endless = true};
    invent(&m);
    m.consequent = random_safety(&m, below(&m, 4), below(&m, 3));
    if (below(&m, 2))
        m.antecedent = make(&m, (formula){AND, .a = m.antecedent, .b = random_safety(&m, below(&m, 3), 1)});
    oracle_case c = {.blif.pool = p, .ftp.pool = p, .faults = (size_t)m.faults};
    write_texts(&m, &c);
    *failing_lengths = 0;
    for (m.cycles = 1 + ahead(&(formula){AND, .a = m.antecedent, .b = m.consequent}); m.cycles <= LONGEST; m.cycles++) {
        oracle_case own = {0};
        run_all(&m, &own);
        if (memchr(own.fails, true, sizeof own.fails)) *failing_lengths |= 1u << m.cycles;
    }
    return c;
}

oracle_case oracle_case_of(pool *p, unsigned seed) {
    model m = {.pool = p, .random.seed = seed};
    invent(&m);
    oracle_case c = {.blif.pool = p, .ftp.pool = p, .faults = (size_t)m.faults};
    write_texts(&m, &c);
    run_all(&m, &c);
    return c;
}

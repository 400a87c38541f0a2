/* The operations of dbm.h on entries of type ENTRY, up to INFINITE; dbm.c includes this once for each type. Each row is
 * padded with INFINITE to whole vectors, so that shortening all paths through a clock takes a few instructions a row.
 */

#define LANES (VECTOR_BYTES / sizeof(ENTRY))
#define VECTOR NAMED(vector)
#define WIDTH(layout) (((layout)->clocks + LANES - 1) / LANES)
#define ROW(zone, i) ((VECTOR *)(zone) + (i)*width)
#define AT(zone, i, j) (((ENTRY *)(zone))[(i)*width * LANES + (j)])

typedef ENTRY VECTOR __attribute__((vector_size(VECTOR_BYTES), may_alias));

static inline VECTOR NAMED(least)(VECTOR a, VECTOR b) {
    VECTOR result = a;
    for (size_t k = 0; k < LANES; k++) result[k] = (ENTRY)(a[k] < b[k] ? a[k] : b[k]);
    return result;
}

/* Each bound plus a finite one. A sum that is too large to hold is no shortest path, and becomes INFINITE. */
static inline VECTOR NAMED(plus)(VECTOR bounds, dbm_bound added) {
    ENTRY even = (ENTRY)(added & ~1), room = (ENTRY)(INFINITE - (even > 0 ? even : 0));
    VECTOR sums = NAMED(least)(bounds & (ENTRY)(added | ~1), (VECTOR){0} + room) + even;
    VECTOR infinite = bounds == INFINITE;
    return (sums & ~infinite) | (bounds & infinite);
}

/* Tightens a row by the paths that reach another row's clock within `distance`. */
static inline void NAMED(relax)(VECTOR *row, const VECTOR *via, dbm_bound distance, size_t width) {
    for (size_t v = 0; v < width; v++) row[v] = NAMED(least)(row[v], NAMED(plus)(via[v], distance));
}

static void NAMED(zero)(const dbm_layout *layout, dbm *zone) {
    size_t width = WIDTH(layout);
    for (size_t i = 0; i < layout->clocks; i++)
        for (size_t j = 0; j < width * LANES; j++) AT(zone, i, j) = j < layout->clocks ? DBM_AT_MOST_ZERO : INFINITE;
}

static dbm_bound NAMED(bound)(const dbm_layout *layout, const dbm *zone, size_t plus, size_t minus) {
    size_t width = WIDTH(layout);
    return AT(zone, plus, minus) == INFINITE ? DBM_UNBOUNDED : AT(zone, plus, minus);
}

static inline bool NAMED(excludes)(const dbm *zone, difference d, size_t width) {
    return AT(zone, d.minus, d.plus) != INFINITE && dbm_sum(AT(zone, d.minus, d.plus), d.bound) < DBM_AT_MOST_ZERO;
}

static bool NAMED(constrain)(const dbm_layout *layout, dbm *zone, difference d) {
    size_t width = WIDTH(layout);
    if (AT(zone, d.plus, d.minus) <= d.bound) return true;
    if (NAMED(excludes)(zone, d, width)) return false;
    for (size_t i = 0; i < layout->clocks; i++) {
        if (AT(zone, i, d.plus) == INFINITE) continue;
        dbm_bound distance = dbm_sum(AT(zone, i, d.plus), d.bound);
        if (distance < AT(zone, i, d.minus)) NAMED(relax)(ROW(zone, i), ROW(zone, d.minus), distance, width);
    }
    return true;
}

static inline void NAMED(reset)(const dbm_layout *layout, dbm *zone, clock_reset r, size_t width) {
    for (size_t v = 0; v < width; v++) ROW(zone, r.clock)[v] = NAMED(plus)(ROW(zone, 0)[v], 2 * r.value + 1);
    for (size_t i = 0; i < layout->clocks; i++)
        AT(zone, i, r.clock) = AT(zone, i, 0) == INFINITE ? INFINITE : (ENTRY)(AT(zone, i, 0) - 2 * r.value);
}

/* All upper bounds in one pass, since a shortest path goes through clock 0 once at most. */
static inline bool NAMED(bound_above)(const dbm_layout *layout, dbm *zone, difference_vec ceilings, bool after_delay,
                                      size_t width) {
    vec_each (c, &ceilings)
        if (NAMED(excludes)(zone, *c, width)) return false;
    for (size_t i = 1; i < layout->clocks; i++) {
        dbm_bound before = AT(zone, i, 0), tightest = after_delay ? INFINITE : before;
        for (size_t k = 0; k < ceilings.count; k++) {
            dbm_bound to_clock = AT(zone, i, ceilings.at[k].plus);
            dbm_bound through = to_clock == INFINITE ? INFINITE : dbm_sum(to_clock, ceilings.at[k].bound);
            tightest = through < tightest ? through : tightest;
        }
        if (tightest < before)
            NAMED(relax)(ROW(zone, i), ROW(zone, 0), tightest, width);
        else
            AT(zone, i, 0) = (ENTRY)tightest;
    }
    return true;
}

static bool NAMED(successor)(const dbm_layout *layout, const dbm *from, const clock_effect *effect,
                             const clock_rules *rules, dbm *to) {
    size_t width = WIDTH(layout);
    vec_each (test, &effect->tests)
        if (NAMED(excludes)(from, *test, width)) return false;
    memcpy(to, from, layout->size);
    vec_each (test, &effect->tests)
        if (!NAMED(constrain)(layout, to, *test)) return false;
    vec_each (r, &effect->resets) NAMED(reset)(layout, to, *r, width);
    vec_each (other, &rules->others)
        if (!NAMED(constrain)(layout, to, *other)) return false;
    return NAMED(bound_above)(layout, to, rules->ceilings, !rules->urgent, width);
}

static void NAMED(close)(const dbm_layout *layout, dbm *zone, const bool *loosened, size_t width) {
    for (size_t k = 0; k < layout->clocks; k++)
        for (size_t i = 0; i < layout->clocks; i++)
            if (loosened[i] && i != k && AT(zone, i, k) != INFINITE)
                NAMED(relax)(ROW(zone, i), ROW(zone, k), AT(zone, i, k), width);
}

/* Extra+ for lower and upper bounds, of Behrmann, Bouyer, Larsen and Pelanek. */
static void NAMED(extrapolate)(const dbm_layout *layout, dbm *zone, const clock_rules *rules) {
    size_t width = WIDTH(layout), clocks = layout->clocks;
    VECTOR beyond_upper[(TIMED_MOST_CLOCKS + 1 + LANES) / LANES];
    bool loosened[TIMED_MOST_CLOCKS + 2]; /* only these rows need closing */
    memset(beyond_upper, 0, width * sizeof(VECTOR));
    for (size_t j = 1; j < clocks; j++) AT(beyond_upper, 0, j) = AT(zone, 0, j) <= -2 * rules->upper[j] ? -1 : 0;
    for (size_t i = 1; i < clocks; i++) {
        bool beyond_lower = AT(zone, 0, i) <= -2 * rules->lower[i];
        ENTRY largest = (ENTRY)(beyond_lower ? -INFINITE : 2 * rules->lower[i] + 1);
        for (size_t v = 0; v < width; v++) {
            VECTOR dropped = (ROW(zone, i)[v] > largest) | beyond_upper[v];
            ROW(zone, i)[v] = (ROW(zone, i)[v] & ~dropped) | (dropped & INFINITE);
        }
        AT(zone, i, i) = DBM_AT_MOST_ZERO;
        loosened[i] = !beyond_lower;
    }
    loosened[0] = false;
    for (size_t j = 1; j < clocks; j++) {
        if (!AT(beyond_upper, 0, j)) continue;
        AT(zone, 0, j) = (ENTRY)(rules->upper[j] == NEVER_COMPARED ? DBM_AT_MOST_ZERO : -2 * rules->upper[j]);
    }
    NAMED(close)(layout, zone, loosened, width);
    vec_each (other, &rules->others) NAMED(constrain)(layout, zone, *other);
    NAMED(bound_above)(layout, zone, rules->ceilings, !rules->urgent, width);
}

static void NAMED(release)(const dbm_layout *layout, dbm *zone, timed_clock clock) {
    size_t width = WIDTH(layout);
    for (size_t j = 0; j < layout->clocks; j++) AT(zone, clock, j) = j == clock ? DBM_AT_MOST_ZERO : INFINITE;
}

static inline bool NAMED(compare)(const dbm_layout *layout, const dbm *zone, const void *table, const row_number *rows,
                                  bool within) {
    size_t width = WIDTH(layout);
    VECTOR looser = {0};
    for (size_t i = 0; i < layout->clocks; i++) {
        const VECTOR *own = ROW(zone, i), *other = ROW(table, rows[i]);
        for (size_t v = 0; v < width; v++) looser |= within ? own[v] > other[v] : other[v] > own[v];
    }
    uint64_t halves[2];
    memcpy(halves, &looser, sizeof halves);
    return !(halves[0] | halves[1]);
}

static bool NAMED(is_within)(const dbm_layout *layout, const dbm *zone, const void *table, const row_number *rows) {
    return NAMED(compare)(layout, zone, table, rows, true);
}

static bool NAMED(includes)(const dbm_layout *layout, const dbm *zone, const void *table, const row_number *rows) {
    return NAMED(compare)(layout, zone, table, rows, false);
}

/* A bit says that one clock can be ahead of another. */
static dbm_signature NAMED(signature)(const dbm_layout *layout, const dbm *zone) {
    VECTOR bits = {0};
    for (size_t v = 0; v < layout->size / VECTOR_BYTES; v++)
        bits |= (((VECTOR *)zone)[v] > DBM_AT_MOST_ZERO) & (ENTRY)((ENTRY)1 << v % (8 * sizeof(ENTRY) - 1));
    dbm_signature signature;
    memcpy(&signature, &bits, sizeof signature);
    return signature;
}

static dbm_layout NAMED(layout)(size_t clocks) {
    dbm_layout layout = {.clocks = clocks,
                         .zero = NAMED(zero),
                         .bound = NAMED(bound),
                         .constrain = NAMED(constrain),
                         .successor = NAMED(successor),
                         .extrapolate = NAMED(extrapolate),
                         .release = NAMED(release),
                         .is_within = NAMED(is_within),
                         .includes = NAMED(includes),
                         .signature = NAMED(signature)};
    layout.row_size = WIDTH(&layout) * VECTOR_BYTES;
    layout.size = clocks * layout.row_size;
    return layout;
}

#undef LANES
#undef VECTOR
#undef WIDTH
#undef ROW
#undef AT
#undef ENTRY
#undef INFINITE
#undef NAMED

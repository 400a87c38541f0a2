/* Gaussian elimination on simulated states. Each leader of a class is free, or the sum of earlier free ones. New states
 * break some of these relations; as few as possible are given up, and added to the others to mend them. The form stays
 * reduced, so a relation never mixes words that have nothing to do with each other. */
#include "checker/linear/span.h"

enum { MOST_SLOTS = 8192 };

static size_t words_up_to(size_t slot) { return slot / 64 + 1; }
static void toggle(uint64_t *row, size_t slot) { row[slot / 64] ^= UINT64_C(1) << slot % 64; }

static void add_row(uint64_t *row, const uint64_t *added, size_t its_slot) {
    for (size_t w = 0; w < words_up_to(its_slot); w++) row[w] ^= added[w];
}

/* So far the cell has always equalled that node literal. */
static void add_slot(span *s, uint32_t cell, uint32_t old_leader) {
    s->is_too_large |= s->rows.count == MOST_SLOTS;
    if (s->is_too_large) return;
    uint32_t slot = (uint32_t)s->rows.count,
             old = old_leader / 2 ? s->slot_of.at[s->classes.position[old_leader / 2]] : 0;
    uint64_t *row = NEW_ARRAY(s->pool, uint64_t, words_up_to(slot));
    toggle(row, slot);
    if (old_leader & 1) toggle(row, 0);
    if (old) toggle(row, old);
    if (s->rows.at[old]) add_row(row, s->rows.at[old], old);
    s->slot_of.at[cell] = slot;
    vec_push(s->pool, &s->cell_in, cell);
    vec_push(s->pool, &s->rows, row);
}

static lanes sum_in(const span *s, size_t slot, const lanes *state) {
    lanes total = lanes_all(s->rows.at[slot][0] & 1);
    for (size_t w = 0; w < words_up_to(slot); w++)
        for (uint64_t bits = s->rows.at[slot][w] & (w ? UINT64_MAX : UINT64_MAX - 1); bits; bits &= bits - 1)
            total = lanes_xor(total, state[s->cell_in.at[64 * w + (size_t)__builtin_ctzll(bits)]]);
    return total;
}

typedef struct {
    lanes broken;
    unsigned lane;
    size_t slot;
    uint64_t *row;
} pivot;

static bool eliminate(span *s, const lanes *state) {
    pivot pivots[LANES];
    size_t count = 0;
    for (size_t slot = 1; slot < s->rows.count; slot++) {
        uint64_t *row = s->rows.at[slot];
        if (!row) continue;
        lanes broken = sum_in(s, slot, state);
        for (const pivot *v = pivots; v < pivots + count && lanes_any(broken); v++) {
            if (!lane_get(&broken, v->lane)) continue;
            broken = lanes_xor(broken, v->broken);
            add_row(row, v->row, v->slot);
        }
        if (!lanes_any(broken)) continue;
        lanes taken = broken;
        pivots[count++] = (pivot){broken, lanes_take(&taken), slot, row};
        s->rows.at[slot] = NULL;
    }
    for (size_t i = 0; i < count; i++) pool_release(pivots[i].row);
    return count > 0;
}

bool span_add(span *s, const lanes *state) {
    size_t cells = s->slot_of.count;
    uint32_t *before = pool_copy(s->pool, s->classes.leaders, cells, sizeof *before);
    bool has_split = classes_refine_by_lanes(&s->classes, state);
    for (uint32_t i = 0; i < cells; i++)
        if (leads_class(&s->classes, i) && !s->slot_of.at[i]) add_slot(s, i, before[i]);
    pool_release(before);
    return (!s->is_too_large && eliminate(s, state)) || has_split;
}

span span_new(pool *p, const netlist *n, const lanes *state) {
    span s = {p, .classes = classes_new(p, n, &n->cells, state)};
    for (size_t i = 0; i < n->cells.count; i++) vec_push(p, &s.slot_of, 0);
    vec_push(p, &s.cell_in, 0);
    vec_push(p, &s.rows, NULL);
    span_add(&s, state);
    return s;
}

void span_draw(const span *s, lanes *state, rng *random) {
    const classes *c = &s->classes;
    classes_draw_state(c, state, random);
    for (size_t slot = 1; slot < s->rows.count && !s->is_too_large; slot++)
        if (s->rows.at[slot])
            state[s->cell_in.at[slot]] = lanes_xor(state[s->cell_in.at[slot]], sum_in(s, slot, state));
    for (size_t i = 0; i < c->members->count; i++)
        if (c->leaders[i] / 2)
            state[i] = lanes_xor(state[c->position[c->leaders[i] / 2]], lanes_all(c->leaders[i] & 1));
}

static relation relation_in(pool *p, const span *s, size_t slot) {
    relation r = {.is_odd = s->rows.at[slot][0] & 1};
    for (size_t i = 1; i <= slot; i++)
        if (s->rows.at[slot][i / 64] >> i % 64 & 1) vec_push(p, &r.cells, s->classes.members->at[s->cell_in.at[i]]);
    u32_sort(r.cells.at, r.cells.count);
    return r;
}

/* Replaces the relation by its sum with the other, if that is shorter. */
static bool shorten(pool *p, relation *r, const relation *other) {
    const u32_vec *a = &r->cells, *b = &other->cells;
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        uint32_t x = a->at[i], y = b->at[j];
        shared += x == y;
        i += x <= y;
        j += y <= x;
    }
    if (2 * shared <= b->count) return false;
    u32_vec total = u32_without(p, a, b), gained = u32_without(p, b, a);
    u32_append(p, &total, gained.at, gained.count);
    u32_sort(total.at, total.count);
    *r = (relation){total, r->is_odd != other->is_odd};
    return true;
}

relation_vec span_relations(pool *p, const span *s) {
    relation_vec found = {0};
    for (size_t slot = 1; slot < s->rows.count && !s->is_too_large; slot++)
        if (s->rows.at[slot]) vec_push(p, &found, relation_in(p, s, slot));
    for (bool is_shorter = true; is_shorter;) {
        pool_poll(p);
        is_shorter = false;
        vec_each (r, &found)
            vec_each (other, &found) is_shorter |= r != other && shorten(p, r, other);
    }
    return found;
}

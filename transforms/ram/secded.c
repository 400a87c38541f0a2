/* Puts an array under Hsiao's code, which corrects one wrong bit and detects two. The encoder and the decoders are
 * logic of the source, so TMR copies them. Bits that are always written together form a lane, and each lane has check
 * bits of its own: so a byte can be written without reading its word first. */
#include "transforms/ram/editor.h"

typedef struct {
    u32_vec bits;    /* positions in the word */
    u32_vec columns; /* for each of them, the check bits that cover it: an odd number, and at least three */
    uint32_t checks;
} lane;

typedef VEC(lane) lane_vec;

static bool are_written_together(const array *a, size_t first, size_t second) {
    vec_each (own, &a->writes)
        if (own->enables.at[first] != own->enables.at[second]) return false;
    return true;
}

static void choose_columns(pool *p, lane *own) {
    for (own->checks = 3; (size_t)1 << (own->checks - 1) < own->bits.count + own->checks;) own->checks++;
    for (int weight = 3; own->columns.count < own->bits.count; weight += 2)
        for (uint32_t column = 0; !(column >> own->checks) && own->columns.count < own->bits.count; column++)
            if (__builtin_popcount(column) == weight) vec_push(p, &own->columns, column);
}

static lane_vec lanes_of(pool *p, const array *a) {
    lane_vec lanes = {0};
    for (uint32_t i = 0; i < a->width; i++) {
        if (!i || !are_written_together(a, i - 1, i)) vec_push(p, &lanes, (lane){0});
        vec_push(p, &vec_last(&lanes).bits, i);
    }
    vec_each (own, &lanes) choose_columns(p, own);
    return lanes;
}

/* A balanced tree over the bits that the check bit covers. */
static node_id parity_of(ram_editor *e, const lane *own, const node_id *word, uint32_t check) {
    u32_vec terms = {0};
    for (size_t i = 0; i < own->bits.count; i++)
        if (own->columns.at[i] >> check & 1) vec_push(e->pool, &terms, word[own->bits.at[i]]);
    for (size_t i = 0; i + 1 < terms.count; i += 2)
        vec_push(e->pool, &terms, edit_xor(e, terms.at[i], terms.at[i + 1]));
    node_id parity = terms.count ? vec_last(&terms) : CONSTANT_0;
    pool_release(terms.at);
    return parity;
}

/* Each lane's data, and then its check bits. */
static u32_vec encode(ram_editor *e, const lane_vec *lanes, const node_id *word) {
    u32_vec stored = {0};
    vec_each (own, lanes) {
        vec_each (bit, &own->bits) vec_push(e->pool, &stored, word[*bit]);
        for (uint32_t check = 0; check < own->checks; check++)
            vec_push(e->pool, &stored, parity_of(e, own, word, check));
    }
    return stored;
}

/* Constants fold, so the encoder's gates give the check bits. */
static const bool *encode_constants(ram_editor *e, const lane_vec *lanes, const bool *bits, size_t width,
                                    size_t words) {
    VEC(bool) all = {0};
    node_id *word = NEW_ARRAY(e->pool, node_id, width);
    for (size_t w = 0; w < words; w++) {
        for (size_t i = 0; i < width; i++) word[i] = bits[w * width + i];
        u32_vec stored = encode(e, lanes, word);
        vec_each (bit, &stored) vec_push(e->pool, &all, *bit == CONSTANT_1);
        pool_release(stored.at);
    }
    return all.at;
}

/* Two wrong bits give a syndrome of even weight, which is no column. */
static node_id decode_lane(ram_editor *e, const lane *own, const node_id *stored, const u32_vec *data) {
    node_id *word = NEW_ARRAY(e->pool, node_id, data->count), is_odd = CONSTANT_0;
    for (size_t i = 0; i < own->bits.count; i++) word[own->bits.at[i]] = stored[i];
    u32_vec syndrome = {0};
    for (uint32_t check = 0; check < own->checks; check++) {
        vec_push(e->pool, &syndrome, edit_xor(e, stored[own->bits.count + check], parity_of(e, own, word, check)));
        is_odd = edit_xor(e, is_odd, vec_last(&syndrome));
    }
    for (size_t i = 0; i < own->bits.count; i++) {
        node_id is_wrong = CONSTANT_1;
        for (uint32_t check = 0; check < own->checks; check++)
            is_wrong = edit_and(e, is_wrong,
                                own->columns.at[i] >> check & 1 ? syndrome.at[check] : edit_not(e, syndrome.at[check]));
        edit_replace(e, data->at[own->bits.at[i]], edit_xor(e, is_wrong, stored[i]));
    }
    node_id is_even = edit_not(e, is_odd);
    return edit_and(e, edit_any(e, &syndrome), is_even);
}

node_id add_secded(ram_editor *e, array *a) {
    const lane_vec lanes = lanes_of(e->pool, a);
    size_t width = 0;
    vec_each (own, &lanes) width += own->bits.count + own->checks;
    vec_each (write, &a->writes) {
        u32_vec enables = {0};
        vec_each (own, &lanes)
            for (size_t i = 0; i < own->bits.count + own->checks; i++)
                vec_push(e->pool, &enables, write->enables.at[own->bits.at[0]]);
        write->enables = enables;
        write->data = encode(e, &lanes, write->data.at);
    }
    node_id is_lost = CONSTANT_0;
    vec_each (read, &a->reads) {
        u32_vec stored = edit_inputs(e, width);
        const node_id *next = stored.at;
        vec_each (own, &lanes) {
            is_lost = edit_or(e, is_lost, decode_lane(e, own, next, &read->data));
            next += own->bits.count + own->checks;
        }
        read->data = stored;
        read->names = NULL;
        if (read->start) read->start = encode_constants(e, &lanes, read->start, a->width, 1);
    }
    a->contents = encode_constants(e, &lanes, a->contents, a->width, a->size);
    a->width = width;
    return is_lost;
}

#ifndef FTX_LOGIC_ALGEBRA_SURVEY_H
#define FTX_LOGIC_ALGEBRA_SURVEY_H
#include "base/hash.h"
#include "logic/aig/cone.h"
#include "logic/aig/cut.h"
#include "logic/sat/prover.h"

/* A vertex's values under many random assignments. */
enum { SAMPLE_WORDS = 16 };
typedef struct {
    uint64_t word[SAMPLE_WORDS];
} sample;

typedef struct {
    uint32_t level, first_reader, readers;
    uint32_t first_cut, cut_count; /* the vertex alone is the first */
    uint32_t next_alike;           /* the next vertex with the same or the opposite sample, or 0 */
} surveyed;

/* What is known of the vertices in a cone before any word is: their small cuts, and which of them may be equal. */
typedef struct {
    pool *pool;
    prover *prover;
    const aig *aig;
    cone cone;
    surveyed *of; /* by vertex, as are the next two */
    sample *samples;
    uint8_t *sides; /* all 0 between proofs */
    uint32_t *readers;
    VEC(cut) cuts;
    hash_map first_alike;
} survey;

survey *survey_new(pool *p, prover *pr, cone c);
sample survey_sample(const survey *s, literal x);
/* The latest vertex with this sample or its opposite, or 0. */
uint32_t survey_first_alike(const survey *s, sample wanted);
bool has_sample(const survey *s, literal x, const sample *wanted);

/* Of a vertex that is alike, the literal that has the sample and not its opposite. */
static inline literal literal_sampled(const survey *s, uint32_t id, sample wanted) {
    return 2 * id + ((s->samples[id].word[0] ^ wanted.word[0]) & 1);
}

static inline bool are_alike(const survey *s, uint32_t a, uint32_t b) {
    return has_sample(s, literal_sampled(s, b, s->samples[a]), &s->samples[a]);
}

static inline bool seems_constant(const survey *s, uint32_t id) { return are_alike(s, id, 0); }

static inline const cut *survey_cut(const survey *s, uint32_t id, uint32_t i) {
    return &s->cuts.at[s->of[id].first_cut + i];
}

/* Vertices that belong together were mostly made at about the same time. */
static inline uint32_t distance(uint32_t a, uint32_t b) { return a < b ? b - a : a - b; }

/* Whether the cut's function is the XOR of its two or three leaves, or the inverse of that. */
bool cut_is_parity(const cut *c);

#endif

#ifndef FTX_CHECKER_SEARCH_STEP_MAP_H
#define FTX_CHECKER_SEARCH_STEP_MAP_H
#include "checker/search/survey.h"
#include "faultsem/transition.h"

typedef enum {
    VERTEX_DATA,   /* no comparison comes before it */
    VERTEX_CUT,    /* data that drives a cell */
    VERTEX_ALARM,  /* it comes after a comparison, or after the tally */
    VERTEX_HITS,   /* it says that one of some sites of a region is hit */
    VERTEX_COUNTS, /* the rest of a region's tally */
    VERTEX_TALLY   /* it counts the hits of several regions */
} vertex_role;

/* One step from any state, with a tally by regions, and what its vertices are for. */
typedef struct {
    transition_system system;
    step step;
    /* By vertex. */
    uint8_t *roles;
    bool *is_guard; /* a variable of the state that tells of the power-up, an excuse or the faults so far */
    bool *usual;    /* its value in some usual cycle */
    u32_vec tally;  /* the ANDs of VERTEX_HITS and VERTEX_TALLY, rising */
} step_map;

step_map *step_map_new(pool *p, const survey *v, prover *pr);
static inline bool is_data(const step_map *m, literal x) { return m->roles[x / 2] <= VERTEX_CUT; }
/* Appends a literal for each region that the data of the clause depends on: one of its sites is hit. */
void add_regions_behind(pool *p, const step_map *m, u32_vec *clause);

#endif

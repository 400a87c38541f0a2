#ifndef FTX_TESTS_TIMED_SMALL_MODEL_H
#define FTX_TESTS_TIMED_SMALL_MODEL_H
#include <stdbool.h>
#include <stdint.h>

/* A small timed automaton with linear inequalities, as plain data. It starts in location 0 with all clocks 0. */
enum { CLOCKS = 3, LOCATIONS = 6, EDGES = 12, ATOMS = 48, LABELS = 3, NOT_RESET = -1 };

typedef enum { BELOW, AT_MOST, EXACTLY, AT_LEAST, ABOVE } relation;

/* The sum of weight * clock, against a bound. */
typedef struct {
    int weight[CLOCKS];
    relation relation;
    int bound;
} atom;

typedef struct {
    int from, to;
    uint64_t guard; /* a set of atoms */
    int reset[CLOCKS];
    unsigned labels; /* the conditions that it meets */
} small_edge;

typedef struct {
    int clocks, locations, edge_count, atom_count;
    atom atoms[ATOMS];
    small_edge edges[EDGES];
    uint64_t invariant[LOCATIONS];
    bool urgent[LOCATIONS];
    bool positive_delays;
} small_model;

typedef enum {
    ONE_CLOCK_ATOMS,
    DIFFERENCES,
    GENERAL_SUMS,
    ALTERNATING_RQ, /* with general sums */
} model_family;

small_model random_model(model_family family, unsigned seed);

#endif

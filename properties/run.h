#ifndef FTX_PROPERTIES_RUN_H
#define FTX_PROPERTIES_RUN_H
#include "certs/circuits.h"
#include "properties/assertion.h"

typedef enum {
    OUTCOME_UNDECIDED,
    OUTCOME_PROVED,
    OUTCOME_FALSE,       /* for some values of the variables it fails, whatever the unknowns are */
    OUTCOME_UNKNOWN,     /* it fails for some values of the unknowns */
    OUTCOME_ERROR,       /* as when the antecedent cannot hold */
    OUTCOME_COVERED,     /* a run hits the `cover` */
    OUTCOME_UNREACHABLE, /* none does */
    OUTCOME_COUNT
} outcome;

extern const char *const outcome_names[OUTCOME_COUNT];
/* In a manifest, the method of a part on a statement of the design. */
#define OWN_STATEMENT_PART "statement"

typedef enum { DECIDE_AUTO, DECIDE_SWEEP, DECIDE_SYMBOLIC, DECIDE_COUNT } decider;
extern const char *const decider_names[DECIDE_COUNT];

typedef struct {
    decider engine;
    bool persist;  /* go on with long proofs once an assertion has failed */
    bool count;    /* the failing assignments */
    bool waveform; /* of the first failure */
    bool certify;
    bool exact; /* nothing is proved by a value that ftx had to choose */
} assert_options;

typedef struct {
    const expression *variable;
    const char *decimal, *hex; /* `decimal` follows the variable's signedness */
} variable_value;

typedef struct {
    VEC(variable_value) variables;
    /* The part of the consequent that fails. */
    place where;
    uint32_t cycle;
    const char *explanation;
    u32_vec *fault_cycles; /* for each fault, when it forces something */
    string_vec depends_on; /* unknowns with their values; with others for these, the consequent would hold */
    bool needs_reset;      /* it holds in all runs without a reset that the antecedent leaves open */
} assertion_failure;

/* Numbers of assignments of the variables, in decimal. */
typedef struct {
    const char *admitted;                   /* by the antecedent; NULL if they were not counted */
    const char *failing, *surely, *unknown; /* the first is the sum of the others */
    const char *percent_passing;            /* rounded down */
    const char *reason;                     /* why they were not counted, if that was asked for */
} coverage;

typedef struct {
    const assertion *assertion;
    outcome outcome;
    const char *method; /* "symbolic simulation"; if it is undecided, why */
    bool can_hold;      /* the antecedent is known to */
    bool swept;
    text certificate;        /* empty if it has none */
    const bool *witness;     /* of a failure: a value for each vertex of the assertion's obligation */
    const assertion *prefix; /* the assertion of that obligation, if this one has no last cycle */
    text evidence;           /* then too, for its certificate */
    bool is_idle;            /* of a proved statement of the design: control never reaches it */
    uint32_t dies_within;    /* of a proved one: no run keeps the antecedent for that many cycles; 0 if not known */
    ftx_diag *error;
    assertion_failure failure;
    coverage coverage;
    u32_vec idle_faults; /* of a proved assertion: those that can never force anything */
} assertion_result;

typedef struct {
    VEC(assertion_result) results;
    size_t totals[OUTCOME_COUNT];
    const assertion *shown;                        /* the first that fails, which the waveform shows */
    text vcd;                                      /* empty if there is no failure, or it was not asked for */
    const char *vcd_stopped, *certificate_stopped; /* why one is missing, if the limits ended that work */
    string_vec assumptions;                        /* those of the design that matter to some assertion */
} assertion_results;

/* Running out of time or memory leaves assertions undecided, and does not fail. All are about the same design. */
assertion_results assertions_check(pool *p, assertion_vec assertions, const assert_options *options);

typedef struct {
    circuit_files design;
    const char *properties; /* the path of a .ftp file; NULL for the design's own statements */
    string_vec only;        /* globs of the assertions to check; none for all */
    assert_options options;
    const char *certificate, *vcd; /* files to write; may be NULL */
    string_vec recorded;           /* the options, for the certificate's manifest */
} assertions_request;

/* Reads the files, checks the assertions, and writes the evidence. */
assertion_results assertions_run(pool *p, assertions_request request);

static inline bool is_failure(outcome o) { return o == OUTCOME_FALSE || o == OUTCOME_UNKNOWN; }
static inline bool has_run(outcome o) { return is_failure(o) || o == OUTCOME_COVERED; }
static inline bool has_proof(outcome o) { return o == OUTCOME_PROVED || o == OUTCOME_UNREACHABLE; }
static inline bool is_verdict(outcome o) { return has_proof(o) || has_run(o); }

#endif

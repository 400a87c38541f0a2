#ifndef FTX_FTX_H
#define FTX_FTX_H
#include <stdbool.h>

#include "ftx/status.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* libftx hardens circuits, checks that they mask faults, runs campaigns and assertions, and validates certificates.
 *
 * It never exits, prints or keeps global state. A call that fails sets its `out` to NULL or zero, and fills *diag
 * unless that is NULL. Arguments are borrowed for the call only. A circuit never changes, so threads may share one. A
 * NULL pointer to options, like a member left zero, means the default. No structure here ever grows. */

typedef struct ftx_circuit ftx_circuit;

typedef enum { FTX_NO_SCHEME, FTX_TMR, FTX_TTR, FTX_DTR } ftx_scheme;
typedef enum { FTX_SET, FTX_FLIP, FTX_SEU } ftx_model;
typedef enum { FTX_UNDECIDED, FTX_MASKED, FTX_NOT_MASKED, FTX_HOLDS, FTX_FAILS } ftx_verdict;

/* Lists end in NULL. */
typedef struct {
    const char *format; /* "blif" and so on; by default the file's extension */
    const char *top;
    const char *const *resets, *const *ties; /* "rst_n=0" */
    const char *const *liberty_files, *const *cell_files;
} ftx_read_options;

/* The first three give the caller a new circuit, which depends on no other. */
ftx_status ftx_read(const char *path, const ftx_read_options *options, ftx_circuit **out, ftx_diag *diag);
ftx_status ftx_parse(const char *format, const char *bytes, size_t size, ftx_circuit **out, ftx_diag *diag);
ftx_status ftx_harden(const ftx_circuit *source, ftx_scheme scheme, ftx_circuit **out, ftx_diag *diag);
void ftx_circuit_free(ftx_circuit *circuit); /* accepts NULL */

/* Whole or not at all. If `format` is NULL, the extension gives it. */
ftx_status ftx_write(const ftx_circuit *circuit, const char *path, const char *format, ftx_diag *diag);
/* What the reader had to make up, such as an unknown start value, as phrases; NULL after the last. */
const char *ftx_circuit_assumption(const ftx_circuit *circuit, size_t number);

typedef struct {
    ftx_model model;
    unsigned k; /* the fewest cycles between two faults; by default the scheme's own */
    unsigned quiet_cycles;
    bool strike_inputs;
    const char *replicas;       /* by default "_r0,_r1,_r2" */
    const char *const *exclude; /* globs of site names, ending in NULL */
    const char *certificate;    /* a file to write, which ftx-verifier must accept before there is a verdict */
    double timeout;             /* seconds */
    size_t memory;              /* bytes resident, of the whole process */
    unsigned jobs;
} ftx_check_options;

/* If `source` is NULL, `hardened` is held against its own fault-free run. Running out of time or memory is FTX_OK and
 * FTX_UNDECIDED. With FTX_OK, diag->text says how the verdict was reached, or why there is none. */
ftx_status ftx_check(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme scheme,
                     const ftx_check_options *options, ftx_verdict *out, ftx_diag *diag);

/* Runs ftx-verifier, and gives the verdict that the certificate proves for the circuits in it. Of several in one file,
 * all must be masked for FTX_MASKED; a dangerous fault or false assertion in its manifest gives FTX_NOT_MASKED, and one
 * without a proof FTX_UNDECIDED. A timed certificate gives FTX_FAILS if one part fails, FTX_HOLDS if all hold, and
 * otherwise FTX_UNDECIDED. An invalid certificate is FTX_BAD_INPUT. */
ftx_status ftx_verify(const char *certificate, ftx_verdict *out, ftx_diag *diag);

/* All that a check, a verification, a campaign or a run of assertions found. It never changes, so threads may share
 * one. The functions that make one give it to the caller; "not masked" and "invalid" are results, and FTX_OK. */
typedef struct ftx_result ftx_result;

/* As ftx_check, with the counterexample and all else that `ftx check` reports. */
ftx_status ftx_check_circuits(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme scheme,
                              const ftx_check_options *options, ftx_result **out, ftx_diag *diag);
/* The same for runs of at most `max_faults` faults, as with --max-faults; 0 is no limit. */
ftx_status ftx_check_few_faults(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme scheme,
                                const ftx_check_options *options, unsigned max_faults, ftx_result **out,
                                ftx_diag *diag);

/* These take the files and options of `ftx check`, `verify`, `campaign` and `assert`, as words that end in NULL:
 * {"--alarm", "error", "core.blif", NULL}. No shell reads them and no ftx is started. After "--", all words are files.
 */
ftx_status ftx_check_files(const char *const *words, ftx_result **out, ftx_diag *diag);
ftx_status ftx_verify_files(const char *const *words, ftx_result **out, ftx_diag *diag);
ftx_status ftx_campaign(const char *const *words, ftx_result **out, ftx_diag *diag);
ftx_status ftx_assert(const char *const *words, ftx_result **out, ftx_diag *diag);
/* The same for `ftx timed`, whose properties count as assertions. */
ftx_status ftx_timed(const char *const *words, ftx_result **out, ftx_diag *diag);
void ftx_result_free(ftx_result *result); /* accepts NULL */

typedef enum {
    FTX_OPEN,    /* undecided, or some faults of a campaign are */
    FTX_YES,     /* masked; valid, and as expected; all faults classified; all assertions proved */
    FTX_NO,      /* not masked; invalid, or not as expected; a dangerous fault under --strict; an assertion fails */
    FTX_IN_ERROR /* an assertion says nothing, as when its antecedent cannot hold */
} ftx_answer;

/* What these return lasts as long as the result. */
ftx_answer ftx_result_answer(const ftx_result *result);
const char *ftx_result_text(const ftx_result *result);                       /* what the command prints */
const char *ftx_result_json(const ftx_result *result);                       /* and with --json */
const ftx_diag *ftx_result_warning(const ftx_result *result, size_t number); /* NULL after the last */

/* One member of that JSON, by its keys and positions: "run/faults/0/site". If it is absent or of another type, a string
 * is NULL, a number is NaN and the count of a list is 0. True and false are the numbers 1 and 0. */
const char *ftx_result_string(const ftx_result *result, const char *path);
double ftx_result_number(const ftx_result *result, const char *path);
size_t ftx_result_count(const ftx_result *result, const char *path);

const char *ftx_version(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif

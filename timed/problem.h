#ifndef FTX_TIMED_PROBLEM_H
#define FTX_TIMED_PROBLEM_H
#include "formats/core/options.h"
#include "timed/tesla/monitors.h"

/* The user's files and conditions, compiled to claims. */

typedef enum { TIMED_BY_EXTENSION, TIMED_MVT, TIMED_VERILOG, TIMED_TCHECKER, TIMED_FORMATS } timed_format;
extern const char *const timed_format_names[TIMED_FORMATS];

typedef struct {
    const char *model;
    timed_format format;
    read_options options; /* of which `top`, `parameters`, `defines` and `verilog_files` count */
    string_vec tesla_files, never, fair;
} timed_sources;

typedef struct {
    const tesla_statement *statement;
    property_claims asked;
} timed_property;

typedef struct {
    tesla_statements statements; /* those in comments, in files, and in options */
    restricted_design restricted;
    VEC(timed_property) properties;
} timed_problem;

timed_problem timed_problem_read(pool *p, const timed_sources *sources);
/* The same for a design that has been read. It has no use for the sources' model, format and options. */
timed_problem timed_problem_of(pool *p, const timed_design *d, const timed_sources *sources);
/* A certificate has a part for each claim of each property, in their order, and with this name. */
const char *timed_part_name(pool *p, const timed_property *property, claim_kind kind);

#endif

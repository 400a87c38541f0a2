#ifndef FTX_API_OPTIONS_TIMED_ARGS_H
#define FTX_API_OPTIONS_TIMED_ARGS_H
#include "api/options/command.h"
#include "timed/problem.h"

/* --never and --fair. */
extern const option timed_condition_options[];
/* The model at operand `first` and the TESLA files after it, with those options, --from, --top, --with, -D and --param.
 */
timed_sources args_timed_sources(const arguments *args, size_t first);

#endif

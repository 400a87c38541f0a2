#ifndef FTX_API_OPTIONS_ASSERT_ARGS_H
#define FTX_API_OPTIONS_ASSERT_ARGS_H
#include "api/options/circuit_io.h"
#include "properties/run.h"

/* --only */
extern const option selection_options[];

/* From the two operands, that table and those of the input. It names no file to write. */
assertions_request args_assertions_request(const arguments *args);

#endif

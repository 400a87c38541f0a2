#ifndef FTX_CLI_OUTPUT_H
#define FTX_CLI_OUTPUT_H
#include <jansson.h>

#include "base/text.h"
#include "base/vec.h"

/* Results, to standard output. */
void print_text(const text *result);
/* Takes over the reference. */
void print_json(pool *p, json_t *result);

/* A JSON string of any bytes: a name that is not UTF-8 is read as Latin-1. */
json_t *json_text(const char *string);
json_t *json_texts(string_vec strings);

/* Sends the supervisor's warnings, and on a terminal its progress, to standard error. */
void listen_on_stderr(supervisor *limits);
void print_diagnostic(const char *severity, const ftx_diag *diag);

#endif

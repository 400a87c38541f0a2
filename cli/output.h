#ifndef FTX_CLI_OUTPUT_H
#define FTX_CLI_OUTPUT_H
#include "base/text.h"

/* Results, to standard output. */
void print_text(const text *result);

/* Sends the supervisor's warnings and errors, and on a terminal its progress, to standard error. */
void listen_on_stderr(supervisor *limits);
void print_diagnostic(const char *severity, const ftx_diag *diag);

#endif

#ifndef FTX_BASE_PROCESS_H
#define FTX_BASE_PROCESS_H
#include "base/text.h"

typedef struct {
    bool started; /* false if there is no such program */
    int status;   /* its exit status, or 128 + the signal that ended it */
    text output;  /* standard output and standard error, as they came */
} process_result;

/* Runs a program from PATH with no shell and no input, in `folder` unless that is NULL. `arguments` ends in NULL. The
 * program is killed if the pool's limits are passed. */
process_result process_run(pool *p, const char *const *arguments, const char *folder);
/* The same, which meanwhile reports the activity as progress, with its seconds. */
process_result process_run_reporting(pool *p, const char *const *arguments, const char *folder, const char *activity);
/* The folder that holds the running program. */
const char *process_own_folder(pool *p);

#endif

#ifndef FTX_FORMATS_YOSYS_JOB_H
#define FTX_FORMATS_YOSYS_JOB_H
#include "base/text.h"
#include "formats/core/options.h"
#include "formats/hdl/facts.h"

/* Runs of Yosys in a scratch folder, which goes with the pool. A Yosys script cannot quote everything, so none of the
 * user's text enters one: files are copied under plain names, and macros and module names are written as Verilog. */
typedef struct yosys_job yosys_job;

#define PRIMITIVES_ADVICE "Yosys reads no user-defined primitives, so give a PDK's cells with --liberty FILE.lib"

/* `file_name` is for diagnostics that have no place of their own. */
yosys_job *yosys_job_new(pool *p, const char *file_name);

/* What the job knows of where Yosys departs from the standard. NULL if the options ask for Yosys's own reading, as
 * version 1 took it. Adding Verilog calls this. */
hdl_facts *yosys_follow_standard(yosys_job *job, const read_options *options);

/* Each of these gives a word for a script. */
const char *yosys_scratch_path(yosys_job *job);
/* For `tee -o`, which takes an error too away from the console of some versions of Yosys. */
const char *yosys_add_log(yosys_job *job);
const char *yosys_add_file(yosys_job *job, const char *bytes, size_t size);
/* The file and those that it includes, as UTF-8 with Unix line ends. `content` is NULL to read it from `path`. */
const char *yosys_add_verilog(yosys_job *job, const read_options *options, const char *path, const text *content);
/* A file that defines the options' macros; NULL if there are none. */
const char *yosys_add_macros(yosys_job *job, const read_options *options);
/* A script line that reads it. */
const char *yosys_define_macros(yosys_job *job, const read_options *options);
/* The -I options for the folders of the options and of the files added so far. */
const char *yosys_include_options(yosys_job *job, const read_options *options);

/* What the script wrote to a word from yosys_scratch_path. */
text yosys_read_result(const yosys_job *job, const char *word);
/* The user's name for a path that Yosys gives; NULL if it is no file of the user's. */
const char *yosys_real_path(const yosys_job *job, const char *path);

/* What the next runs do to the file, for the report of progress. */
void yosys_announce(yosys_job *job, const char *activity);
/* False, with Yosys's error in *diag, if the script fails. Its warnings are passed on if it does not. */
bool yosys_try(yosys_job *job, const char *script, bool with_warnings, ftx_diag *diag);
/* Whether the latest run failed. */
bool yosys_has_failed(const yosys_job *job);
void yosys_run(yosys_job *job, const char *script);

#endif

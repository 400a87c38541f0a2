#ifndef FTX_FORMATS_YOSYS_JOB_STATE_H
#define FTX_FORMATS_YOSYS_JOB_STATE_H
#include "formats/yosys/job.h"

/* A link in the scratch folder to a folder of the user's. A copied file stands as the entry "-" of its own link, so
 * that $readmemh finds the files beside it. */
typedef struct {
    const char *folder, *file;
    const char *real_file, *copy;
    bool open, guarded;
} folder_link;

/* A keyword of drive strengths or switches, which Yosys does not parse. */
typedef struct {
    place where;
    const char *word;
} strength_use;

struct yosys_job {
    pool *pool;
    const char *file_name, *activity;
    const char *scratch; /* its path */
    const char *prefix;  /* the same for Yosys: that path, or "." if Yosys has to run in it */
    unsigned files;
    VEC(folder_link) links;
    string_vec logs;    /* the words of yosys_add_log */
    const char *output; /* of the latest run */
    bool has_failed;
    hdl_facts *facts;
    bool is_translated;  /* from another language, whose columns are lost */
    bool has_primitives; /* a file defines a user-defined primitive */
    VEC(strength_use) strengths;
};

/* Its position among the links. */
size_t yosys_link_folder(yosys_job *job, const char *folder, const char *file);
const char *yosys_link_path(const yosys_job *job, size_t position);
void yosys_write(const yosys_job *job, const char *word, const char *bytes, size_t size);

#endif

#ifndef FTX_FORMATS_CORE_OPTIONS_H
#define FTX_FORMATS_CORE_OPTIONS_H
#include "netlist/netlist.h"

/* NAME=VALUE. A reader sets `used` if its circuit has that name. */
typedef struct {
    const char *name, *value;
    bool used;
} setting;

typedef VEC(setting) setting_vec;

typedef struct {
    const char *path;
    const char *library; /* NULL if the user names none */
} vhdl_file;

typedef enum {
    TOP_REQUIRED,
    TOP_IF_PRESENT, /* the name may be meant for the other circuit */
    TOP_IF_IN_DOUBT /* it is the other circuit's, of which this one may hold copies */
} top_use;

/* How to read a circuit. All zero is the default. */
typedef struct {
    const char *top; /* the model or module to read, where a file has several */
    top_use top_use;

    string_vec verilog_files, include_folders, defines; /* a define is NAME or NAME=VALUE */
    setting_vec parameters;                             /* of the top module */
    string_vec library_folders, library_extensions;     /* where to look for the modules that those files lack */
    VEC(vhdl_file) vhdl_files;
    const char *vhdl_library, *vhdl_standard; /* of the main file; and the year, or NULL to try */
    string_vec liberty_files, cell_files;
    setting_vec black_boxes; /* each name is a glob of modules or instances */
    bool cuts_models;        /* RAM and DSP blocks are cut out as black boxes are, unless the source lacks them */
    bool keeps_operators;    /* and so are the wide sums, products and comparisons of RTL, each with its definition */
    const struct ram_choice *ram; /* the arrays of RTL that it does not leave as flip-flops are cut out */
    string_vec outputs;           /* files that the caller will write, which no `include or $readmemh may name */

    setting_vec resets, ties;
    const char *replicas;        /* as parse_suffixes takes them */
    bool strike_inputs;          /* a held port is then a site */
    bool as_version_1;           /* as the release that wrote version 1 certificates read it, node for node */
    bool reset_once, start_zero; /* with both, the resets become held ports */
    bool needs_start_values;     /* as start_zero, but unasked, and so with warnings */
    bool exact;                  /* nothing may be made up; for the commands to heed */
    bool whole;                  /* keeps every named signal, even one that no output depends on */

    bool one_of_two;       /* a setting that this circuit does not use is no error yet */
    bool is_struck;        /* faults strike this very circuit, and not one that is made of it */
    const netlist *source; /* if this is its hardened form */
    /* Gets the design's assert, assume and cover statements, if it is read whole. With none they are ignored. */
    struct design_statements *statements;
    struct design_observer *observer; /* is shown the modules and cells of a format that has them */
} read_options;

/* Splits each NAME=VALUE. `option` names them in a diagnostic. */
setting_vec settings_parse(pool *p, const char *option, string_vec given);
/* Fails on a parameter, reset or tie that no circuit has used. */
void settings_require_used(pool *p, const read_options *options);

#endif

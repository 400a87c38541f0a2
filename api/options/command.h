#ifndef FTX_API_OPTIONS_COMMAND_H
#define FTX_API_OPTIONS_COMMAND_H
#include "netlist/scheme.h"
#include "report/report.h"

/* An option's traits. The files that options name are kept from overwriting one another, and campaigns hash them. */
enum { REPEATS = 1, READS_FILE = 2, WRITES_FILE = 4, NAMES_FORMAT = 8 };

/* A table of options ends in {0}. One table drives parsing and --help. */
typedef struct {
    const char *name;  /* "-k" or "--model" */
    const char *value; /* what --help calls its value; NULL if it takes none */
    const char *help;
    unsigned traits;
} option;

typedef struct {
    const option *option;
    const char *value;
} given_option;

typedef struct {
    pool *pool;
    const struct command *command;
    string_vec operands;
    VEC(given_option) given;
} arguments;

enum { MOST_OPTION_TABLES = 10 };

/* A file NAME.c defines `const command command_NAME`: in api/commands/ if libftx runs it too, else in cli/commands/.
 * The build finds it there. Every command also takes --json and --help. It prints nothing: its caller shows the report.
 */
typedef struct command {
    const char *name, *operands, *summary;
    const char *details; /* paragraphs and examples for --help; may be NULL */
    size_t fewest_operands, most_operands;
    const option *options[MOST_OPTION_TABLES];
    report (*run)(pool *p, const arguments *args);
} command;

/* --tmr, --ttr and --dtr */
extern const option scheme_options[];
/* --timeout, --memory and --jobs, which args_apply_limits gives to the pool's supervisor */
extern const option limit_options[];

/* Of the program ftx. Ends in NULL. */
extern const command *const all_commands[];
typedef VEC(const option *) option_list;
/* The command's own, then the common ones. Of two with one name, the first counts. */
option_list command_options(pool *p, const command *c);
bool option_is_in(const option *o, const option *table);

arguments arguments_parse(pool *p, const command *c, const char *const *words);
void command_help(text *out, const command *c);

bool args_has(const arguments *args, const char *name);
/* NULL if it was not given. */
const char *args_value(const arguments *args, const char *name);
string_vec args_values(const arguments *args, const char *name);
/* The names of those of the table that were given. */
string_vec args_given(const arguments *args, const option *table);
/* The given options of these tables, which end in NULL, as "--name value". */
string_vec args_recorded(const arguments *args, const option *const *tables);
/* The same options as those of another command, whose operands begin at `first`. *foreign gets the name of one that
 * neither that command nor the table `own` has, or NULL. */
arguments args_for_command(const arguments *args, const command *other, size_t first, const option *own,
                           const char **foreign);
uint64_t args_number(const arguments *args, const char *name, uint64_t least, uint64_t most, uint64_t otherwise);
/* The position of the value among `choices`. */
size_t args_choice(const arguments *args, const char *name, const char *const *choices, size_t count, size_t otherwise);
scheme args_scheme(const arguments *args);
void args_apply_limits(const arguments *args, supervisor *limits);
/* The value of an option that names an output file, or NULL. Fails if the file cannot be written, is one of the
 * operands, or is the value of another option too. */
const char *args_output(const arguments *args, const char *name);
/* The same, but never standard output, which has the `result`: "verdict" or "report". */
const char *args_output_file(const arguments *args, const char *name, const char *result);

#endif

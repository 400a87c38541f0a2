#ifndef FTX_CLI_COMMAND_H
#define FTX_CLI_COMMAND_H
#include "base/text.h"
#include "base/vec.h"
#include "netlist/scheme.h"

enum { EXIT_YES, EXIT_NO, EXIT_BAD_INPUT, EXIT_UNDECIDED };

/* A table of options ends in {0}. One table drives parsing and --help. */
typedef struct {
    const char *name;  /* "-k" or "--model" */
    const char *value; /* what --help calls its value; NULL if it takes none */
    const char *help;
    bool repeats;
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

/* cli/commands/NAME.c defines `const command command_NAME`, and the build finds it there. Every command also takes
 * --json and --help. A failure is printed and given its exit status by main. */
typedef struct command {
    const char *name, *operands, *summary;
    const char *details; /* paragraphs and examples for --help; may be NULL */
    size_t fewest_operands, most_operands;
    const option *options[MOST_OPTION_TABLES];
    int (*run)(pool *p, const arguments *args);
} command;

/* --tmr, --ttr and --dtr */
extern const option scheme_options[];
/* --timeout, --memory and --jobs, which main applies to the pool's supervisor */
extern const option limit_options[];

/* Ends in NULL. */
extern const command *const all_commands[];
/* The command's own tables, then the common one, then NULL. */
const option *command_option_table(const command *c, size_t position);

arguments arguments_parse(pool *p, const command *c, char *const *words);
void command_help(text *out, const command *c);

bool args_has(const arguments *args, const char *name);
/* NULL if it was not given. */
const char *args_value(const arguments *args, const char *name);
string_vec args_values(const arguments *args, const char *name);
uint64_t args_number(const arguments *args, const char *name, uint64_t least, uint64_t most, uint64_t otherwise);
/* The position of the value among `choices`. */
size_t args_choice(const arguments *args, const char *name, const char *const *choices, size_t count, size_t otherwise);
scheme args_scheme(const arguments *args);
void args_apply_limits(const arguments *args, supervisor *limits);
/* The value of an option that names an output file, or NULL. Fails if the file cannot be written, is one of the
 * operands, or is the value of another option too. */
const char *args_output(const arguments *args, const char *name);

#endif

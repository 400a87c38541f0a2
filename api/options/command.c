/* Parses the words of a command by its tables of options, for ftx and libftx alike. */
#include "api/options/command.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json.h"

const option scheme_options[] = {
    {"--tmr", NULL, "triple modular redundancy", 0},
    {"--ttr", NULL, "triple time redundancy", 0},
    {"--dtr", NULL, "double time redundancy, with rollback", 0},
    {0},
};

const option limit_options[] = {
    {"--timeout", "SECONDS", "stop, undecided, after this long", 0},
    {"--memory", "SIZE", "stop, undecided, beyond this much memory, as 500M or 4G (default: 3/4 of RAM)", 0},
    {"--jobs", "N", "threads to use (default: one for each core)", 0},
    {0},
};

static const option common_options[] = {
    {"--json", NULL, "print the result as JSON", 0},
    {"--help", NULL, "show this help", 0},
    {0},
};

enum { MOST_JOBS = 1024, HELP_COLUMN = 28 };

static const option *find_option(const option_list *known, const char *word, size_t length) {
    vec_each (o, known)
        if (strlen((*o)->name) == length && strncmp((*o)->name, word, length) == 0) return *o;
    return NULL;
}

option_list command_options(pool *p, const command *c) {
    option_list list = {0};
    for (size_t i = 0; i <= MOST_OPTION_TABLES; i++)
        for (const option *o = i < MOST_OPTION_TABLES ? c->options[i] : common_options; o && o->name; o++)
            if (!find_option(&list, o->name, strlen(o->name))) vec_push(p, &list, o);
    return list;
}

bool option_is_in(const option *o, const option *table) {
    while (table->name && table != o) table++;
    return table->name != NULL;
}

static void add_given(arguments *args, const option *o, const char *value) {
    if (o->value && !(o->traits & REPEATS) && args_has(args, o->name))
        fail_at(args->pool, NOWHERE, "%s is given twice", o->name);
    vec_push(args->pool, &args->given, (given_option){o, value});
}

/* Takes `--name value`, `--name=value`, `-n value` and `-nvalue`; returns how many words that was. */
static size_t parse_option(arguments *args, const option_list *known, const char *const *words) {
    pool *p = args->pool;
    const char *word = strcmp(words[0], "-h") == 0 ? "--help" : words[0];
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    const option *o = find_option(known, word, length);
    if (!o) fail_at(p, NOWHERE, "unknown option '%s'; see 'ftx %s --help'", word, args->command->name);
    const char *attached = word[length] ? word + length + (word[length] == '=') : NULL;
    if (attached && !o->value) fail_at(p, NOWHERE, "%s takes no value", o->name);
    if (o->value && !attached && !words[1]) fail_at(p, NOWHERE, "%s needs a value: %s %s", o->name, o->name, o->value);
    add_given(args, o, !o->value ? "" : attached ? attached : words[1]);
    return o->value && !attached ? 2 : 1;
}

/* "-f design.f" alone is the design. */
static void take_list_for_file(arguments *args) {
    for (size_t i = args->given.count; i-- && !args->operands.count && args->command->fewest_operands;) {
        given_option *given = &args->given.at[i];
        if (strcmp(given->option->name, "-f") != 0 || !glob_matches("*.f", given->value)) continue;
        vec_push(args->pool, &args->operands, given->value);
        memmove(given, given + 1, (--args->given.count - i) * sizeof *given);
    }
}

arguments arguments_parse(pool *p, const command *c, const char *const *words) {
    arguments args = {.pool = p, .command = c};
    option_list known = command_options(p, c);
    bool options_ended = false;
    while (*words) {
        if (options_ended || words[0][0] != '-' || !words[0][1]) {
            vec_push(p, &args.operands, *words++);
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
            words++;
        } else {
            words += parse_option(&args, &known, words);
        }
    }
    take_list_for_file(&args);
    size_t count = args.operands.count, piped = 0;
    vec_each (operand, &args.operands) piped += strcmp(*operand, "-") == 0;
    if (piped > 1) fail_at(p, NOWHERE, "only one file can come from standard input");
    if (!args_has(&args, "--help") && (count < c->fewest_operands || count > c->most_operands))
        fail_at(p, NOWHERE, "too %s files; usage: ftx %s [options] %s", count < c->fewest_operands ? "few" : "many",
                c->name, c->operands);
    return args;
}

void command_help(text *out, const command *c) {
    text_printf(out, "usage: ftx %s [options] %s\n\n%s\n\noptions:\n", c->name, c->operands, c->summary);
    option_list options = command_options(out->pool, c);
    vec_each (o, &options) {
        const char *usage = pool_printf(out->pool, "%s %s", (*o)->name, (*o)->value ? (*o)->value : "");
        put_line(out, "  %-*s %s%s", HELP_COLUMN, usage, (*o)->help, (*o)->traits & REPEATS ? " (repeatable)" : "");
    }
    if (c->details) text_printf(out, "\n%s", c->details);
}

const char *args_value(const arguments *args, const char *name) {
    vec_each (given, &args->given)
        if (strcmp(given->option->name, name) == 0) return given->value;
    return NULL;
}

bool args_has(const arguments *args, const char *name) { return args_value(args, name) != NULL; }

string_vec args_values(const arguments *args, const char *name) {
    string_vec values = {0};
    vec_each (given, &args->given)
        if (strcmp(given->option->name, name) == 0) vec_push(args->pool, &values, given->value);
    return values;
}

string_vec args_given(const arguments *args, const option *table) {
    string_vec names = {0};
    for (const option *o = table; o->name; o++)
        if (args_has(args, o->name)) vec_push(args->pool, &names, o->name);
    return names;
}

string_vec args_recorded(const arguments *args, const option *const *tables) {
    pool *p = args->pool;
    string_vec recorded = {0};
    vec_each (given, &args->given) {
        const option *o = given->option;
        for (const option *const *table = tables; *table; table++)
            if (option_is_in(o, *table))
                vec_push(p, &recorded, o->value ? as_utf8(p, pool_printf(p, "%s %s", o->name, given->value)) : o->name);
    }
    return recorded;
}

arguments args_for_command(const arguments *args, const command *other, size_t first, const option *own,
                           const char **foreign) {
    arguments made = {.pool = args->pool, .command = other};
    for (size_t i = first; i < args->operands.count; i++) vec_push(args->pool, &made.operands, args->operands.at[i]);
    option_list known = command_options(args->pool, other);
    *foreign = NULL;
    vec_each (given, &args->given) {
        const option *o = find_option(&known, given->option->name, strlen(given->option->name));
        if (o) add_given(&made, o, given->value);
        if (!o && !option_is_in(given->option, own)) *foreign = given->option->name;
    }
    return made;
}

uint64_t args_number(const arguments *args, const char *name, uint64_t least, uint64_t most, uint64_t otherwise) {
    const char *value = args_value(args, name);
    if (!value) return otherwise;
    errno = 0;
    uint64_t number = strtoull(value, NULL, 10);
    if (!*value || value[strspn(value, "0123456789")] || errno || number < least || number > most)
        fail_at(args->pool, NOWHERE, "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", name, least,
                most, value);
    return number;
}

size_t args_choice(const arguments *args, const char *name, const char *const *choices, size_t count,
                   size_t otherwise) {
    const char *value = args_value(args, name);
    if (!value) return otherwise;
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(value, choices[i]) == 0) return i;
    const char *list = strings_joined(args->pool, (string_vec){(const char **)choices, count, count}, ", ", " or ");
    fail_at(args->pool, NOWHERE, "%s takes %s, not '%s'", name, list, value);
}

scheme args_scheme(const arguments *args) {
    scheme chosen = SCHEME_NONE;
    for (scheme s = SCHEME_TMR; s < SCHEME_COUNT; s++) {
        if (!args_has(args, scheme_options[s - SCHEME_TMR].name)) continue;
        if (chosen)
            fail_at(args->pool, NOWHERE, "--%s and --%s exclude each other", schemes[chosen].name, schemes[s].name);
        chosen = s;
    }
    return chosen;
}

static size_t memory_size(const arguments *args, const char *value) {
    static const char units[] = "kKmMgGtT";
    char *end;
    double size = strtod(value, &end);
    const char *unit = *end ? strchr(units, *end++) : NULL;
    bool ends_well = !*end || strcasecmp(end, "B") == 0 || strcasecmp(end, "iB") == 0;
    if (unit) size = ldexp(size, 10 * (int)((unit - units) / 2 + 1));
    if (!unit || !ends_well || !(size >= 1 && size < 0x1p60))
        fail_at(args->pool, NOWHERE, "--memory takes a size with a unit, such as 500M or 4G, not '%s'", value);
    return (size_t)size;
}

void args_apply_limits(const arguments *args, supervisor *limits) {
    const char *timeout = args_value(args, "--timeout"), *memory = args_value(args, "--memory");
    if (timeout) {
        char *end;
        double seconds = strtod(timeout, &end);
        if (*end || !(seconds > 0) || isinf(seconds))
            fail_at(args->pool, NOWHERE, "--timeout takes a number of seconds above 0, not '%s'", timeout);
        limits->deadline = clock_seconds() + seconds;
    }
    limits->jobs = (unsigned)args_number(args, "--jobs", 1, MOST_JOBS, 0);
    limits->memory_cap =
        memory ? memory_size(args, memory) : (size_t)sysconf(_SC_PHYS_PAGES) / 4 * 3 * (size_t)sysconf(_SC_PAGESIZE);
}

const char *args_output(const arguments *args, const char *name) {
    const char *path = args_value(args, name);
    if (!path) return NULL;
    vec_each (operand, &args->operands) file_refuse_overwrite(args->pool, path, *operand);
    vec_each (given, &args->given) {
        if (strcmp(given->option->name, name) == 0 || !(given->option->traits & (READS_FILE | WRITES_FILE))) continue;
        if (file_same_place(args->pool, given->value, path))
            fail_at(args->pool, NOWHERE, "%s and %s both name '%s'", name, given->option->name, path);
        file_refuse_overwrite(args->pool, path, given->value);
    }
    file_require_writable(args->pool, path);
    return path;
}

const char *args_output_file(const arguments *args, const char *name, const char *result) {
    const char *path = args_output(args, name);
    if (path && strcmp(path, "-") == 0)
        fail_at(args->pool, NOWHERE, "%s needs a file: standard output has the %s", name, result);
    return path;
}

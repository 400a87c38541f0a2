/* Reads the file lists that simulators take after -f. A word that is not known is refused, since it may change the
 * design. */
#include "formats/file_list.h"

#include <ctype.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/scanner.h"
#include "formats/vhdl/vhdl.h"
#include "formats/yosys/yosys.h"

enum { DEEPEST_LIST = 32, MOST_LISTS = 10000 };

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

typedef struct {
    pool *pool;
    read_options *options;
    size_t *lists_read, depth;
    bool own_folder_first; /* as after -F */
    scanner in;
    place here; /* of the last word */
} list_reader;

/* They only steer a simulator. */
static const char *const idle_flags[] = {
    "-sv",   "-sverilog", "-v2k",      "+v2k",       "-full64",    "-64bit",    "-quiet",   "-nologo",     "-mfcu",
    "-incr", "-relax",    "-frelaxed", "-fsynopsys", "-fexplicit", "-explicit", "--timing", "--no-timing", NULL};
static const char *const idle_families[] = {"-timescale=*",    "-g20??",     "-W*",   "+lint=*", "+warn=*",
                                            "+notimingcheck*", "+nospecify", "+acc*", "-debug*"};

static bool has_extension(const char *path, const char *const *extensions) {
    const char *dot = strrchr(path, '.');
    return dot && is_one_of(dot + 1, extensions);
}

void sources_add_file(pool *p, read_options *options, const char *path) {
    vec_each (output, &options->outputs) file_refuse_overwrite(p, *output, path);
    if (has_extension(path, (const char *[]){"vhd", "vhdl", "vho", NULL}))
        vec_push(p, &options->vhdl_files, (vhdl_file){path, options->vhdl_library});
    else
        vec_push(p, &options->verilog_files, path);
}

void sources_set_library(pool *p, read_options *options, const char *name, place where) {
    if (!isalpha((unsigned char)*name) || name[strspn(name, NAME_CHARACTERS)])
        fail_at(p, where, "the name of a library is a VHDL identifier, not '%s'", name);
    options->vhdl_library = name;
}

static void skip_blanks(list_reader *r) {
    scanner *in = &r->in;
    while (!scan_ended(in)) {
        bool is_dashes = scan_sees(in, "--") && (in->at + 2 == in->end || !isalpha((unsigned char)in->at[2]));
        if (scan_sees(in, "//") || scan_sees(in, "#") || is_dashes) {
            scan_next_line(in);
        } else if (scan_sees(in, "/*")) {
            place opening = scan_place(in);
            for (in->at += 2; !scan_takes(in, "*/"); scan_byte(in))
                if (scan_ended(in)) fail_at(r->pool, opening, "this comment never ends");
        } else if ((unsigned char)*in->at <= ' ' || scan_sees(in, "\\\n") || scan_sees(in, "\\\r")) {
            scan_byte(in);
        } else if (!scan_takes(in, NO_BREAK_SPACE)) {
            return;
        }
    }
}

/* $NAME, ${NAME} or $(NAME) */
static void put_variable(list_reader *r, text *word) {
    scanner *in = &r->in;
    place where = scan_place(in);
    in->at++;
    const char *close = scan_takes(in, "{") ? "}" : scan_takes(in, "(") ? ")" : "", *first = in->at;
    while (!scan_ended(in) && *in->at && strchr(NAME_CHARACTERS, *in->at)) in->at++;
    const char *name = pool_printf(r->pool, "%.*s", (int)(in->at - first), first), *value = getenv(name);
    if (!*name || !scan_takes(in, close)) fail_at(r->pool, where, "expected $NAME, ${NAME} or $(NAME)");
    if (!value) fail_at(r->pool, where, "the environment variable %s is not set", name);
    text_put(word, value);
}

/* NULL at the end. The quotes of a macro's value stay. */
static const char *next_word(list_reader *r) {
    scanner *in = &r->in;
    skip_blanks(r);
    if (scan_ended(in)) return NULL;
    r->here = scan_place(in);
    text word = {.pool = r->pool};
    bool quoted = false, in_value = false;
    while (!scan_at_line_end(in) && (quoted || ((unsigned char)*in->at > ' ' && !scan_sees(in, NO_BREAK_SPACE)))) {
        if (*in->at == '$') {
            put_variable(r, &word);
            continue;
        }
        if (scan_sees(in, "\\\"")) in->at++;
        char c = *in->at++;
        in_value |= c == '=' && !quoted &&
                    (glob_matches("+define+*", text_string(&word)) || glob_matches("-D*", text_string(&word)));
        quoted ^= c == '"';
        if (c != '"' || in_value) text_char(&word, c);
    }
    if (quoted) fail_at(r->pool, r->here, "this quotation does not end on its line");
    return text_string(&word);
}

static const char *value_of(list_reader *r, const char *flag) {
    const char *value = next_word(r);
    if (!value) fail_at(r->pool, r->here, "%s needs a value", flag);
    return value;
}

static bool exists(const char *path, bool is_folder) {
    struct stat about;
    return stat(path, &about) == 0 && (is_folder ? S_ISDIR(about.st_mode) : S_ISREG(about.st_mode));
}

/* NULL if it is neither in the current folder nor in the list's. Windows's separators are tried last. */
static const char *find(const list_reader *r, const char *name, bool is_folder) {
    const char *slash = strrchr(r->in.file, '/');
    const char *beside =
        *name == '/' || !slash ? name : pool_printf(r->pool, "%.*s/%s", (int)(slash - r->in.file), r->in.file, name);
    const char *first = r->own_folder_first ? beside : name, *second = r->own_folder_first ? name : beside;
    if (exists(first, is_folder)) return first;
    if (exists(second, is_folder)) return second;
    if (!strchr(name, '\\')) return NULL;
    char *forward = pool_printf(r->pool, "%s", name);
    for (char *c = forward; (c = strchr(c, '\\'));) *c = '/';
    return find(r, forward, is_folder);
}

static const char *required_file(const list_reader *r, const char *name) {
    const char *path = find(r, name, false);
    if (!path)
        fail_at(r->pool, r->here, "there is no file '%s', neither in the current folder nor beside the list", name);
    return path;
}

static void add_folder(const list_reader *r, string_vec *folders, const char *name) {
    const char *path = find(r, name, true);
    if (path) vec_push(r->pool, folders, path);
    if (!path) warn_at(r->pool, r->here, "there is no folder '%s'", name);
}

static void read_list(list_reader r, const char *path, const text *content);

static bool is_idle(const char *word) {
    for (size_t i = 0; i < COUNT_OF(idle_families); i++)
        if (glob_matches(idle_families[i], word)) return true;
    return is_exactly_one_of(word, idle_flags);
}

/* The value of "-flag value", or of "-flag=value"; NULL if the word is none of the flags. */
static const char *flag_value(list_reader *r, const char *word, const char *const *flags) {
    size_t length = strcspn(word, "=");
    if (!is_exactly_one_of(pool_printf(r->pool, "%.*s", (int)length, word), flags)) return NULL;
    return word[length] ? word + length + 1 : value_of(r, word);
}

static void read_plus_option(const list_reader *r, const char *word) {
    string_vec parts = strings_split(r->pool, word, "+");
    bool is_folder = parts.count && strcasecmp(parts.at[0], "incdir") == 0;
    bool is_extension = parts.count && strcasecmp(parts.at[0], "libext") == 0;
    if (!is_folder && !is_extension && (!parts.count || strcasecmp(parts.at[0], "define") != 0))
        fail_at(r->pool, r->here, "ftx does not know the option '%s' of a file list", word);
    for (size_t i = 1; i < parts.count; i++) {
        if (is_folder)
            add_folder(r, &r->options->include_folders, parts.at[i]);
        else
            vec_push(r->pool, is_extension ? &r->options->library_extensions : &r->options->defines, parts.at[i]);
    }
}

static void read_option(list_reader *r, const char *word) {
    read_options *options = r->options;
    const char *value;
    if ((value = flag_value(r, word, (const char *[]){"-f", "-F", "-file", "-c", NULL}))) {
        list_reader inner = *r;
        inner.own_folder_first = word[1] == 'F';
        read_list(inner, required_file(r, value), NULL);
    } else if ((value = flag_value(r, word, (const char *[]){"-v", NULL}))) {
        sources_add_file(r->pool, options, required_file(r, value));
    } else if ((value = flag_value(r, word, (const char *[]){"-incdir", "-I", NULL})) || glob_matches("-I*", word)) {
        add_folder(r, &options->include_folders, value ? value : word + 2);
    } else if ((value = flag_value(r, word, (const char *[]){"-define", "-D", NULL})) || glob_matches("-D*", word)) {
        vec_push(r->pool, &options->defines, value ? value : word + 2);
    } else if ((value = flag_value(r, word, (const char *[]){"-work", "--work", "-makelib", NULL}))) {
        sources_set_library(r->pool, options, strrchr(value, '/') ? strrchr(value, '/') + 1 : value, r->here);
    } else if (strcmp(word, "-endlib") == 0) {
        options->vhdl_library = NULL;
    } else if ((value = flag_value(r, word, (const char *[]){"-top", "--top", "--top-module", NULL}))) {
        if (!options->top) options->top = value;
    } else if ((value = flag_value(r, word, (const char *[]){"--std", NULL})) ||
               is_exactly_one_of(word, (const char *[]){"-87", "-93", "-2002", "-2008", NULL})) {
        if (!options->vhdl_standard) options->vhdl_standard = value ? value : word + 1;
    } else if (glob_matches("-g*=*", word) || glob_matches("-G*=*", word)) {
        vec_push(r->pool, &options->parameters,
                 *settings_parse(r->pool, "-g", (string_vec){&(const char *){word + 2}, 1, 1}).at);
    } else if (strcmp(word, "-y") == 0) {
        add_folder(r, &options->library_folders, value_of(r, word));
    } else if (!flag_value(r, word, (const char *[]){"-timescale", "--timescale", NULL})) {
        fail_at(r->pool, r->here, "ftx does not know the option '%s' of a file list", word);
    }
}

/* A library that the list names ends with it. */
static void read_list(list_reader r, const char *path, const text *content) {
    if (++r.depth > DEEPEST_LIST || ++*r.lists_read > MOST_LISTS)
        fail_at(r.pool, r.here, "the list '%s' includes itself, or lists are nested more than %d deep", path,
                DEEPEST_LIST);
    vec_each (output, &r.options->outputs) file_refuse_overwrite(r.pool, *output, path);
    text list = content ? *content : file_read_text(r.pool, path);
    const char *library = r.options->vhdl_library;
    if (list.count && memchr(list.at, 0, list.count))
        fail_at(r.pool, (place){.file = path}, "a zero byte: this is not a file list");
    r.in = scan_start(path, text_string(&list), list.count);
    for (const char *word; (word = next_word(&r));) {
        if (is_idle(word)) continue;
        if (*word == '+')
            read_plus_option(&r, word);
        else if (*word == '-')
            read_option(&r, word);
        else
            sources_add_file(r.pool, r.options, required_file(&r, word));
    }
    r.options->vhdl_library = library;
}

void sources_add_list(pool *p, read_options *options, const char *path, const text *content) {
    read_list((list_reader){.pool = p, .options = options, .lists_read = &(size_t){0}}, path, content);
}

/* The other circuit shares the options' vectors. */
#define UNSHARE(p, v) ((v)->at = pool_copy(p, (v)->at, (v)->count, sizeof *(v)->at), (v)->capacity = (v)->count)

netlist *file_list_read(pool *p, const circuit_file *file) {
    read_options options = *file->options;
    UNSHARE(p, &options.verilog_files);
    UNSHARE(p, &options.vhdl_files);
    UNSHARE(p, &options.include_folders);
    UNSHARE(p, &options.library_folders);
    UNSHARE(p, &options.library_extensions);
    UNSHARE(p, &options.defines);
    UNSHARE(p, &options.parameters);
    sources_add_list(p, &options, file->name, &(text){.at = (char *)file->bytes, .count = file->size});
    bool has_vhdl = options.vhdl_files.count > file->options->vhdl_files.count;
    if (!has_vhdl && options.verilog_files.count == file->options->verilog_files.count)
        fail_at(p, (place){.file = file->name}, "the list names no file");
    circuit_file others = {.name = file->name, .options = &options, .notes = file->notes};
    netlist *n = has_vhdl ? vhdl_read(p, &others) : verilog_read(p, &others);
    for (size_t i = 0; i < options.parameters.count; i++) {
        const setting *own = &options.parameters.at[i];
        if (i < file->options->parameters.count)
            file->options->parameters.at[i].used = own->used;
        else if (!own->used)
            fail_at(p, (place){.file = file->name}, "the top has no generic or parameter '%s'", own->name);
    }
    return n;
}

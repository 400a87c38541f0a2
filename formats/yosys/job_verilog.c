/* Copies Verilog for Yosys, which takes a byte-order mark or a no-break space for the end of the file, and follows a
 * circle of `include for ever. Only comments, strings, escaped names and `include are told apart here. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/scanner.h"
#include "formats/hdl/source.h"
#include "formats/hdl/tokens.h"
#include "formats/yosys/job_state.h"

enum { DEEPEST_INCLUDE = 100 };

typedef struct {
    yosys_job *job;
    const read_options *options;
    size_t link, depth;
    scanner in;
    text out;
    bool loads_memory;
} copier;

static const char *copy_file(yosys_job *job, const read_options *options, const char *path, const text *content,
                             size_t depth);

static const char *folder_of(pool *p, const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? pool_printf(p, "%.*s", slash == path ? 1 : (int)(slash - path), path) : ".";
}

static const char *real_file(pool *p, const char *path) {
    char *real = realpath(path, NULL);
    if (real) pool_defer(p, free, real);
    return real;
}

static place here(const copier *c) { return (place){.file = c->in.file, .line = c->in.line}; }

static void copy_character(copier *c) {
    char own = scan_byte(&c->in);
    if (own != '\r' || !scan_sees(&c->in, "\n")) text_char(&c->out, (char)(own == '\r' ? '\n' : own));
}

static void copy_until(copier *c, const char *stops) {
    while (!scan_ended(&c->in) && !strchr(stops, *c->in.at)) copy_character(c);
}

static void copy_block_comment(copier *c) {
    const char *close = memmem(c->in.at + 2, (size_t)(c->in.end - c->in.at) - 2, "*/", 2);
    if (!close) fail_at(c->job->pool, here(c), "this comment never ends");
    while (c->in.at < close + 2) copy_character(c);
}

static void copy_string(copier *c) {
    for (copy_character(c), copy_until(c, "\"\\\r\n"); scan_sees(&c->in, "\\"); copy_until(c, "\"\\\r\n")) {
        copy_character(c);
        if (!scan_ended(&c->in)) copy_character(c);
    }
    if (scan_sees(&c->in, "\"")) copy_character(c);
}

/* NULL if there is no such file in the folder. */
static const char *file_in(pool *p, const char *folder, const char *name) {
    const char *path = name[0] == '/' || strcmp(folder, ".") == 0 ? name : pool_printf(p, "%s/%s", folder, name);
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode) ? path : NULL;
}

/* The name that $readmemh takes may come by a parameter, so any string of the file counts. */
static void protect_memory_image(const copier *c, const char *quoted) {
    pool *p = c->job->pool;
    const char *name = pool_printf(p, "%.*s", (int)(c->in.at - quoted) - 2, quoted + 1);
    vec_each (output, &c->options->outputs) {
        file_refuse_overwrite(p, *output, file_in(p, c->job->links.at[c->link].folder, name));
        file_refuse_overwrite(p, *output, file_in(p, ".", name));
    }
}

static const char *find_included(const copier *c, const char *name) {
    pool *p = c->job->pool;
    const char *path = file_in(p, c->job->links.at[c->link].folder, name);
    vec_each (folder, &c->options->include_folders)
        if (!path) path = file_in(p, *folder, name);
    return path ? path : file_in(p, ".", name);
}

static const char *copy_included(const copier *c, const char *path) {
    yosys_job *job = c->job;
    const char *real = real_file(job->pool, path);
    vec_each (output, &c->options->outputs) file_refuse_overwrite(job->pool, *output, path);
    for (size_t i = 0; real && i < job->links.count; i++) {
        if (!job->links.at[i].real_file || strcmp(job->links.at[i].real_file, real) != 0) continue;
        bool guarded = !job->links.at[i].open;
        for (size_t j = i; j < job->links.count; j++) guarded |= job->links.at[j].open && job->links.at[j].guarded;
        if (!guarded) fail_at(job->pool, here(c), "'%s' includes itself", path);
        return job->links.at[i].copy;
    }
    if (c->depth == DEEPEST_INCLUDE)
        fail_at(job->pool, here(c), "`include is nested more than %d deep", DEEPEST_INCLUDE);
    return copy_file(job, c->options, path, NULL, c->depth + 1);
}

/* A file that is not found is left to Yosys, since an `ifdef may leave it out. */
static void copy_include(copier *c) {
    for (size_t i = 0; i < strlen("`include"); i++) copy_character(c);
    while (scan_sees(&c->in, " ") || scan_sees(&c->in, "\t")) copy_character(c);
    const char *close = scan_sees(&c->in, "\"") ? memchr(c->in.at + 1, '"', (size_t)(c->in.end - c->in.at) - 1) : NULL;
    if (!close) return;
    char *name = pool_printf(c->job->pool, "%.*s", (int)(close - c->in.at - 1), c->in.at + 1);
    const char *path = find_included(c, name);
    for (char *slash; !path && (slash = strchr(name, '\\')); path = find_included(c, name)) *slash = '/';
    if (!path) return;
    const char *copy = copy_included(c, path);
    text_printf(&c->out, "\"%s\"", copy);
    c->in.at = close + 1;
}

static void copy_source_place(copier *c) {
    yosys_job *job = c->job;
    size_t line = 0, link = 0;
    job->is_translated = true;
    while (!scan_at_line_end(&c->in) && *c->in.at != ' ') line = 10 * line + (size_t)(*c->in.at++ - '0');
    scan_takes(&c->in, " ");
    const char *first = c->in.at;
    while (!scan_at_line_end(&c->in)) c->in.at++;
    const char *path = pool_printf(job->pool, "%.*s", (int)(c->in.at - first), first);
    while (link < job->links.count && (!job->links.at[link].file || strcmp(job->links.at[link].file, path) != 0))
        link++;
    if (link == job->links.count) yosys_link_folder(job, ".", path);
    text_printf(&c->out, "`line %zu \"%s/-\" 0", line, yosys_link_path(job, link));
}

static bool skip_odd_blank(copier *c) {
    static const char *const blanks[] = {"\ufeff", "\u00a0", "\u200b", "\x1a", "\f", "\v"};
    for (size_t i = 0; i < COUNT_OF(blanks); i++) {
        if (*c->in.at != blanks[i][0] || !scan_takes(&c->in, blanks[i])) continue;
        text_char(&c->out, ' ');
        return true;
    }
    return false;
}

/* Vivado ends a netlist for simulation with the module glbl, which pulses the global reset that gives each flip-flop
 * its initial value. Its guard leaves it out. */
static bool sees_global_reset(const copier *c) {
    static const char module[] = "module glbl";
    return scan_sees(&c->in, "`ifndef GLBL") &&
           memmem(c->in.at, (size_t)(c->in.end - c->in.at), module, strlen(module));
}

static bool is_in_word(char c) { return isalnum((unsigned char)c) || c == '_' || c == '$'; }

static void note_strength(const copier *c) {
    static const char words[] =
        "pullup pulldown tri0 tri1 trireg pull0 pull1 weak0 weak1 strong0 strong1 highz0 highz1 "
        "tran tranif0 tranif1 rtran rtranif0 rtranif1 nmos pmos cmos rnmos rpmos rcmos";
    const char *start = c->in.at, *end = start;
    if (!strchr("ptwshrnc", *start) || (c->out.count && is_in_word(vec_last(&c->out)))) return;
    while (end < c->in.end && is_in_word(*end)) end++;
    if (hdl_in_list(start, (size_t)(end - start), words))
        vec_push(c->job->pool, &c->job->strengths,
                 (strength_use){here(c), pool_printf(c->job->pool, "%.*s", (int)(end - start), start)});
}

static void copy_token(copier *c) {
    const char *start = c->in.at;
    if (scan_sees(&c->in, "`if")) c->job->links.at[c->link].guarded = true;
    if (*start == '`' && sees_global_reset(c) && scan_takes(&c->in, "`ifndef ")) text_put(&c->out, "`ifdef ftx$no_");
    if (*start == 'e' && scan_sees(&c->in, "endprimitive")) c->job->has_primitives = true;
    note_strength(c);
    if (scan_sees(&c->in, "//"))
        copy_until(c, "\r\n");
    else if (scan_sees(&c->in, "/*"))
        copy_block_comment(c);
    else if (*c->in.at == '"')
        copy_string(c);
    else if (*c->in.at == '\\')
        copy_until(c, " \t\r\n");
    else if (scan_sees(&c->in, "`include"))
        copy_include(c);
    else if (scan_takes(&c->in, SOURCE_DIRECTIVE))
        copy_source_place(c);
    else if (!skip_odd_blank(c))
        copy_character(c);
    if (c->loads_memory && *start == '"' && c->in.at - start > 2) protect_memory_image(c, start);
}

static const char *copy_file(yosys_job *job, const read_options *options, const char *path, const text *content,
                             size_t depth) {
    text source = content ? *content : file_read_text(job->pool, path);
    if (source.count && memchr(source.at, 0, source.count))
        fail_at(job->pool, (place){.file = path}, "a zero byte: this is not a Verilog file");
    size_t link = yosys_link_folder(job, folder_of(job->pool, path), path);
    const char *copy = job->links.at[link].copy = yosys_scratch_path(job);
    job->links.at[link].real_file = real_file(job->pool, path);
    job->links.at[link].open = true;
    copier c = {job, options, link, depth, scan_start(path, source.at, source.count), .out.pool = job->pool};
    c.loads_memory = source.count && memmem(source.at, source.count, "$readmem", strlen("$readmem"));
    text_printf(&c.out, "`line 1 \"%s/-\" 0\n", yosys_link_path(job, link));
    while (!scan_ended(&c.in)) copy_token(&c);
    text_char(&c.out, '\n');
    job->links.at[link].open = false;
    if (yosys_follow_standard(job, options))
        c.out = hdl_lower_concurrent(job->pool, hdl_mark_branches(job->pool, c.out, &options->defines), link);
    yosys_write(job, copy, c.out.at, c.out.count);
    pool_release(c.out.at);
    return copy;
}

const char *yosys_add_verilog(yosys_job *job, const read_options *options, const char *path, const text *content) {
    return copy_file(job, options, path, content, 0);
}

const char *yosys_add_macros(yosys_job *job, const read_options *options) {
    if (!options->defines.count) return NULL;
    text macros = {.pool = job->pool};
    vec_each (define, &options->defines) {
        size_t length = strspn(*define, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$");
        if (!length || ((*define)[length] && (*define)[length] != '=') || strpbrk(*define, "\r\n"))
            fail_at(job->pool, NOWHERE, "-D takes NAME or NAME=VALUE on one line, not '%s'", *define);
        text_printf(&macros, "`define %.*s %s\n", (int)length, *define, (*define)[length] ? *define + length + 1 : "1");
    }
    return yosys_add_verilog(job, options, "-D", &macros);
}

const char *yosys_define_macros(yosys_job *job, const read_options *options) {
    const char *macros = yosys_add_macros(job, options);
    return macros ? pool_printf(job->pool, "read_verilog %s\n", macros) : "";
}

const char *yosys_include_options(yosys_job *job, const read_options *options) {
    vec_each (folder, &options->include_folders) {
        struct stat about;
        if (stat(*folder, &about) != 0 || !S_ISDIR(about.st_mode))
            fail_at(job->pool, NOWHERE, "-I %s: there is no such folder", *folder);
        yosys_link_folder(job, *folder, NULL);
    }
    text words = {.pool = job->pool};
    for (size_t i = 0; i < job->links.count; i++) text_printf(&words, " -I%s", yosys_link_path(job, i));
    return text_string(&words);
}

/* Finds the modules that no file defines in the folders of -y, where each is in a file of its name. */
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "formats/hdl/tokens.h"
#include "formats/yosys/sources.h"

typedef struct {
    pool *pool;
    name_table *defined, *wanted;
} module_search;

/* A name before `#` or another name is the type of an instance, or else of a variable. */
static void note_modules(const module_search *s, const char *bytes, size_t size) {
    pool *scratch = pool_new(s->pool);
    for (const hdl_token *t = hdl_tokens(scratch, pool_printf(scratch, "%.*s", (int)size, size ? bytes : "")); t->kind;
         t++) {
        if (t->kind != HDL_NAME || memchr(t->at, '/', t->length)) continue;
        if (hdl_is(t - 1, "module macromodule interface primitive"))
            names_intern(s->defined, t->at, t->length);
        else if (t[1].kind == HDL_NAME || hdl_is(t + 1, "#"))
            names_intern(s->wanted, t->at, t->length);
    }
    pool_free(scratch);
}

static void note_file(const module_search *s, const char *path) {
    text content = file_read_text(s->pool, path);
    note_modules(s, content.at, content.count);
    pool_release(content.at);
}

/* The first folder wins, and in it the first extension. */
static const char *file_of(pool *p, const read_options *options, const char *module) {
    string_vec extensions = options->library_extensions;
    if (!extensions.count) extensions = strings_split(p, ".v .sv", " ");
    vec_each (folder, &options->library_folders)
        vec_each (extension, &extensions) {
            const char *path = pool_printf(p, "%s/%s%s", *folder, module, *extension);
            struct stat about;
            if (stat(path, &about) == 0 && S_ISREG(about.st_mode)) return path;
        }
    return NULL;
}

string_vec sources_with_library(pool *p, const circuit_file *file) {
    const read_options *options = file->options;
    if (!options->library_folders.count) return options->verilog_files;
    module_search s = {p, names_new(p), names_new(p)};
    string_vec paths = {0};
    vec_each (path, &options->verilog_files) {
        vec_push(p, &paths, *path);
        note_file(&s, *path);
    }
    if (file->bytes) note_modules(&s, file->bytes, file->size);
    for (name_id id = 1; id < names_count(s.wanted); id++) {
        const char *module = names_text(s.wanted, id);
        const char *path = names_find(s.defined, module, strlen(module)) ? NULL : file_of(p, options, module);
        if (!path) continue;
        vec_each (output, &options->outputs) file_refuse_overwrite(p, *output, path);
        vec_push(p, &paths, path);
        note_file(&s, path);
    }
    return paths;
}

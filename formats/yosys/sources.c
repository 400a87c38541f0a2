/* The steps that reading source code has with either of Yosys's readers. */
#include "formats/yosys/sources.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "formats/yosys/job_state.h"

enum { WARNINGS_SHOWN = 10 };

/* Keeps the user's own signals, but for the latches that a loop variable leaves behind. */
static const char keep_named_signals[] = "setattr -set keep 1 w:[!$]* w:*$func$* %d t:$*latch* %co:+[Q] %d\n";

/* Yosys would join the two sides of `assign a = b` into one net, and a fault on one would be a fault on both. */
static const char keep_assignments[] =
    "insbuf w:[!$]* w:*$func$* %d\nsetattr -set keep 1 t:$_BUF_ a:" OPAQUE_ATTRIBUTE " %d\n";

const char *sources_early_lines(const read_options *options) { return options->whole ? keep_assignments : ""; }

const char *sources_extra_lines(const read_options *options) { return options->whole ? keep_named_signals : ""; }

bool is_system_verilog_name(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strncasecmp(dot, ".sv", strlen(".sv")) == 0;
}

static bool same_file(const char *a, const char *b) {
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static bool is_among(const source_vec *sources, const char *path) {
    vec_each (earlier, sources)
        if (same_file(earlier->path, path)) return true;
    return false;
}

source_vec sources_add(pool *p, yosys_job *job, const circuit_file *file) {
    source_vec sources = {0};
    string_vec paths = sources_with_library(p, file);
    vec_each (path, &paths)
        if (!same_file(*path, file->name) && !is_among(&sources, *path))
            vec_push(p, &sources, (source_copy){*path, yosys_add_verilog(job, file->options, *path, NULL)});
    text content = {.at = (char *)(file->size ? file->bytes : ""), .count = file->size};
    if (file->bytes || !sources.count)
        vec_push(p, &sources, (source_copy){file->name, yosys_add_verilog(job, file->options, file->name, &content)});
    return sources;
}

/* A value is a number or a string; the shell has usually taken the quotes off the latter. */
void put_parameter_value(pool *p, text *out, const setting *s) {
    static const char of_numbers[] = "0123456789abcdefABCDEFhHoOsSxXzZ_'+-.";
    size_t length = strlen(s->value);
    bool quoted = length > 1 && s->value[0] == '"' && s->value[length - 1] == '"';
    if (strncmp(s->value, "0x", 2) == 0 && !s->value[2 + strspn(s->value + 2, "0123456789abcdefABCDEF_")]) {
        text_printf(out, "'h%s", s->value + 2);
    } else if (!isdigit((unsigned char)s->value[0]) && !strchr("'-", s->value[0])) {
        text_char(out, '"');
        for (size_t i = quoted; i < length - quoted; i++) text_printf(out, "\\%03o", (unsigned char)s->value[i]);
        text_char(out, '"');
    } else if (!s->value[strspn(s->value, of_numbers)]) {
        text_put(out, s->value);
    } else {
        fail_at(p, NOWHERE, "--param %s=%s: the value is a Verilog number, or text in double quotes", s->name,
                s->value);
    }
}

void sources_report_doubts(pool *p, yosys_job *job, const name_table *used, netlist *n) {
    name_table *said = names_new(p);
    vec_each (own, &job->facts->doubts) {
        if (own->module && !names_find(used, own->module, strlen(own->module))) continue;
        const char *file = yosys_real_path(job, own->where.file);
        place where = {file ? file : job->file_name, own->where.line, 0};
        const char *phrase = where.line ? pool_printf(n->pool, "%s (%s:%zu)", own->phrase, where.file, where.line)
                                        : pool_printf(n->pool, "%s (%s)", own->phrase, where.file);
        size_t number = names_count(said);
        if (names_add(said, phrase) != number) continue;
        netlist_make_up(n, phrase);
        if (number <= WARNINGS_SHOWN)
            warn_at(p, where, "simulation and synthesis may differ; assuming that %s", own->phrase);
    }
    if (names_count(said) > WARNINGS_SHOWN + 1)
        warn_at(p, (place){.file = job->file_name}, "simulation and synthesis may differ in %zu more places",
                names_count(said) - WARNINGS_SHOWN - 1);
}

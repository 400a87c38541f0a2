/* What the audit reads from source files itself: their sizes, and any admitted proof. */
#include "audit/sources.h"

#include <ctype.h>
#include <fts.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/hash.h"

static int by_name(const FTSENT **a, const FTSENT **b) { return strcmp((*a)->fts_name, (*b)->fts_name); }

static void end_walk(void *walk) { fts_close(walk); }

string_vec sources_find(pool *p, const char *folder, const char *glob) {
    string_vec found = {0};
    pool *scratch = pool_new(p);
    char *root = pool_printf(scratch, "%s/.", folder);
    FTS *walk = fts_open((char *[]){root, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!walk) fail_at(p, (place){.file = folder}, "cannot list this folder");
    pool_defer(scratch, end_walk, walk);
    for (const FTSENT *entry = fts_read(walk); entry; entry = fts_read(walk)) {
        if (entry->fts_info == FTS_DNR) fail_at(p, (place){.file = entry->fts_path}, "cannot list this folder");
        if (entry->fts_info == FTS_F && entry->fts_name[0] != '.' && glob_matches(glob, entry->fts_name))
            vec_push(p, &found, pool_printf(p, "%s", entry->fts_path + strlen(root) + 1));
    }
    pool_free(scratch);
    return found;
}

static size_t lines_of_file(pool *p, const char *path) {
    text content = file_read(p, path);
    size_t lines = content.count && content.at[content.count - 1] != '\n';
    for (size_t i = 0; i < content.count; i++) lines += content.at[i] == '\n';
    pool_release(content.at);
    return lines;
}

size_t sources_line_count(pool *p, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return 0;
    if (!S_ISDIR(status.st_mode)) return lines_of_file(p, path);
    size_t lines = 0;
    string_vec files = sources_find(p, path, "*.?");
    vec_each (file, &files) lines += lines_of_file(p, pool_printf(p, "%s/%s", path, *file));
    return lines;
}

const char *sources_fingerprint(pool *p, const char *path) {
    text content = file_read_text(p, path);
    size_t kept = 0;
    for (size_t i = 0; i < content.count; i++)
        if (content.at[i] != '\r') content.at[kept++] = content.at[i];
    return pool_printf(p, "%016" PRIx64, hash_bytes(content.at, kept));
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_' || at[length] == '\'') length++;
    return length;
}

u32_vec sources_admitted_lines(pool *p, const char *path) {
    static const char keyword[] = "Admitted";
    text content = file_read_text(p, path);
    u32_vec lines = {0};
    uint32_t line = 1, comments = 0;
    bool in_string = false;
    for (const char *at = text_string(&content); *at;) {
        size_t length = word_length(at);
        if (*at == '\n')
            line++;
        else if (*at == '"')
            in_string = !in_string;
        else if (!in_string && strncmp(at, "(*", 2) == 0)
            comments++, length = 2;
        else if (!in_string && comments && strncmp(at, "*)", 2) == 0)
            comments--, length = 2;
        else if (!in_string && !comments && length == strlen(keyword) && strncmp(at, keyword, length) == 0)
            vec_push(p, &lines, line);
        at += length ? length : 1;
    }
    return lines;
}

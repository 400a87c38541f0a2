/* Reads files and decodes their text, and writes them whole or not at all. */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/vec.h"

enum { READ_STEP = 1 << 16, OPEN_FOLDERS = 16 };
static const size_t largest_file = (size_t)4 << 30;

struct file_draft {
    pool *pool;
    const char *path, *target, *temporary;
    const void *bytes; /* kept only when the target is a stream, which cannot be replaced */
    size_t count;
    bool published;
};

static bool is_standard(const char *path) { return strcmp(path, "-") == 0; }

static _Noreturn void cannot(pool *p, const char *action, const char *path, int error) {
    fail_at(p, (place){.file = path}, "cannot %s this file: %s", action, strerror(error));
}

static void close_descriptor(void *descriptor) { close(*(int *)descriptor); }

text file_read(pool *p, const char *path) {
    pool *scratch = pool_new(p);
    int *descriptor = NEW(scratch, int);
    *descriptor = is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (*descriptor < 0) cannot(p, "read", path, errno);
    pool_defer(scratch, close_descriptor, descriptor);
    struct stat about;
    size_t expected = fstat(*descriptor, &about) == 0 && S_ISREG(about.st_mode) ? (size_t)about.st_size : 0;
    if (expected > largest_file) cannot(p, "read", path, EFBIG);
    text content = {.pool = p};
    vec_reserve(p, &content, expected + READ_STEP);
    for (;;) {
        vec_reserve(p, &content, content.count + READ_STEP);
        ssize_t got = read(*descriptor, content.at + content.count, content.capacity - content.count - 1);
        if (got == 0) break;
        if (got < 0 && errno != EINTR) cannot(p, "read", path, errno);
        if (got > 0) content.count += (size_t)got;
        if (content.count > largest_file) cannot(p, "read", path, EFBIG);
        pool_poll(p);
    }
    content.at[content.count] = '\0';
    pool_free(scratch);
    return content;
}

static text from_utf16(text bytes, const char *path) {
    text decoded = {.pool = bytes.pool};
    vec_reserve(bytes.pool, &decoded, bytes.count * 2 + 1);
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)converter == -1) cannot(bytes.pool, "decode", path, errno);
    char *in = bytes.at, *out = decoded.at;
    size_t unread = bytes.count, room = decoded.capacity - 1;
    iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (unread)
        fail_at(bytes.pool, (place){.file = path}, "byte %zu is not valid UTF-16; save the file as UTF-8",
                bytes.count - unread);
    text_truncate(&decoded, (size_t)(out - decoded.at));
    return decoded;
}

text text_decode(text bytes, const char *path) {
    if (bytes.count >= 2 && (memcmp(bytes.at, "\xff\xfe", 2) == 0 || memcmp(bytes.at, "\xfe\xff", 2) == 0))
        return from_utf16(bytes, path);
    if (bytes.count >= 3 && memcmp(bytes.at, "\xef\xbb\xbf", 3) == 0) {
        memmove(bytes.at, bytes.at + 3, bytes.count - 3);
        text_truncate(&bytes, bytes.count - 3);
    }
    return bytes;
}

text file_read_text(pool *p, const char *path) { return text_decode(file_read(p, path), path); }

/* Closes the descriptor, and returns 0 or the error. */
static int write_and_close(int descriptor, const char *bytes, size_t count) {
    if (descriptor < 0) return errno;
    int error = 0;
    while (count && !error) {
        ssize_t written = write(descriptor, bytes, count);
        if (written < 0) {
            error = errno == EINTR ? 0 : errno;
        } else {
            bytes += written;
            count -= (size_t)written;
        }
    }
    return close(descriptor) != 0 && !error ? errno : error;
}

static bool is_stream(const char *path) {
    struct stat about;
    return is_standard(path) || (stat(path, &about) == 0 && !S_ISREG(about.st_mode) && !S_ISDIR(about.st_mode));
}

static void write_stream(pool *p, const char *path, const void *bytes, size_t count) {
    int descriptor = is_standard(path) ? dup(STDOUT_FILENO) : open(path, O_WRONLY | O_CLOEXEC);
    int error = write_and_close(descriptor, bytes, count);
    if (error && is_standard(path)) fail_at(p, NOWHERE, "cannot write to standard output: %s", strerror(error));
    if (error) cannot(p, "write", path, error);
}

static void discard_draft(void *argument) {
    const file_draft *draft = argument;
    if (!draft->published) unlink(draft->temporary);
}

static const char *link_target(pool *p, const char *path) {
    char *resolved = realpath(path, NULL);
    if (!resolved) return path;
    pool_defer(p, free, resolved);
    return resolved;
}

file_draft *file_draft_new(pool *p, const char *path, const void *bytes, size_t count) {
    file_draft *draft = NEW(p, file_draft);
    *draft = (file_draft){.pool = p, .path = path, .count = count};
    if (is_stream(path)) draft->bytes = pool_copy(p, bytes, count, 1);
    draft->target = draft->bytes ? pool_printf(p, "%s/draft", file_scratch_folder(p)) : link_target(p, path);
    struct stat old;
    bool replaces = stat(draft->target, &old) == 0;
    if (replaces && S_ISDIR(old.st_mode)) cannot(p, "write", path, EISDIR);
    if (replaces && access(draft->target, W_OK) != 0) cannot(p, "write", path, errno);
    const char *slash = strrchr(draft->target, '/');
    int folder_length = slash ? (int)(slash - draft->target) + 1 : 0, descriptor = -1;
    for (unsigned attempt = 0; descriptor < 0; attempt++) {
        draft->temporary =
            pool_printf(p, "%.*s.ftx-%ld-%u.part", folder_length, draft->target, (long)getpid(), attempt);
        descriptor = open(draft->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST) cannot(p, "write", path, errno);
    }
    if (replaces) fchmod(descriptor, old.st_mode & 0777);
    int error = write_and_close(descriptor, bytes, count);
    pool_defer(p, discard_draft, draft);
    if (error) cannot(p, "write", path, error);
    return draft;
}

const char *file_draft_path(const file_draft *draft) { return draft->temporary; }

void file_draft_publish(file_draft *draft) {
    if (draft->bytes) {
        write_stream(draft->pool, draft->path, draft->bytes, draft->count);
        return;
    }
    if (rename(draft->temporary, draft->target) != 0) cannot(draft->pool, "write", draft->path, errno);
    draft->published = true;
}

void file_write(pool *p, const char *path, const void *bytes, size_t count) {
    if (is_stream(path)) {
        write_stream(p, path, bytes, count);
        return;
    }
    pool *scratch = pool_new(p);
    file_draft_publish(file_draft_new(scratch, path, bytes, count));
    pool_free(scratch);
}

bool file_is_plain(const char *path) {
    struct stat about;
    return !is_standard(path) && stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

void file_refuse_overwrite(pool *p, const char *output, const char *input) {
    struct stat written, read;
    if (!output || !input || is_standard(output) || stat(output, &written) != 0 || !S_ISREG(written.st_mode)) return;
    if ((is_standard(input) ? fstat(STDIN_FILENO, &read) : stat(input, &read)) != 0) return;
    if (written.st_dev == read.st_dev && written.st_ino == read.st_ino)
        fail_at(p, (place){.file = output},
                "this output is also an input, and would overwrite it; choose another name");
}

static const char *canonical_place(pool *p, const char *path) {
    const char *target = link_target(p, path), *slash = strrchr(target, '/');
    const char *folder = slash ? pool_printf(p, "%.*s/", (int)(slash - target), target) : ".";
    return pool_printf(p, "%s/%s", link_target(p, folder), slash ? slash + 1 : target);
}

bool file_same_place(pool *p, const char *a, const char *b) {
    if (is_stream(a) || is_stream(b)) return strcmp(a, b) == 0;
    return strcmp(canonical_place(p, a), canonical_place(p, b)) == 0;
}

void file_require_writable(pool *p, const char *path) {
    if (!path || is_stream(path)) return;
    pool *scratch = pool_new(p);
    file_draft_new(scratch, path, "", 0);
    pool_free(scratch);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *position) {
    (void)about, (void)kind, (void)position;
    remove(path);
    return 0;
}

static void remove_folder(void *path) { nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS); }

const char *file_scratch_folder(pool *p) {
    const char *base = getenv("TMPDIR");
    char *path = pool_printf(p, "%s/ftx-XXXXXX", base && *base ? base : "/tmp");
    if (!mkdtemp(path)) fail_at(p, (place){.file = path}, "cannot make this scratch folder: %s", strerror(errno));
    pool_defer(p, remove_folder, path);
    return path;
}

#ifndef FTX_BASE_FILE_H
#define FTX_BASE_FILE_H
#include "base/text.h"

/* The whole file, or standard input for "-", with a NUL after it. */
text file_read(pool *p, const char *path);
/* The same as UTF-8 without a byte-order mark; a file that has the mark of UTF-16 is converted. */
text file_read_text(pool *p, const char *path);
/* What file_read_text does to the bytes it has read. */
text text_decode(text bytes, const char *path);

/* Writes the file whole or not at all; "-" is standard output. A symbolic link is followed and permissions are kept. */
void file_write(pool *p, const char *path, const void *bytes, size_t count);

/* The two halves of file_write, for a file that must be examined before it may appear. The draft is removed when the
 * pool is freed, unless it was published. */
typedef struct file_draft file_draft;
file_draft *file_draft_new(pool *p, const char *path, const void *bytes, size_t count);
const char *file_draft_path(const file_draft *draft);
void file_draft_publish(file_draft *draft);

/* Whether it can be read twice: it is no pipe or device, nor "-". */
bool file_is_plain(const char *path);
/* Fails if `output` is the file `input`, by whatever path. Either may be NULL. */
void file_refuse_overwrite(pool *p, const char *output, const char *input);
/* Whether two paths lead to one entry of one folder, which need not exist yet. */
bool file_same_place(pool *p, const char *a, const char *b);
/* Fails now if writing `path` would, so that long work is not lost at its end. Accepts NULL. */
void file_require_writable(pool *p, const char *path);
/* A new empty folder, removed with all it holds when the pool is freed. */
const char *file_scratch_folder(pool *p);

#endif

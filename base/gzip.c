/* Decompresses a gzip file in memory, through zlib. */
#include "base/gzip.h"

#include <string.h>
#include <zlib.h>

#include "base/vec.h"

enum { STEP = 1 << 20, GZIP_HEADER_ONLY = 16 };
static const size_t largest_content = (size_t)4 << 30;

static bool begins_member(const void *bytes, size_t count) { return count >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0; }

static void end_stream(void *stream) { inflateEnd(stream); }

text gzip_expand(text bytes, const char *path) {
    if (!begins_member(bytes.at, bytes.count)) return bytes;
    pool *p = bytes.pool, *scratch = pool_new(p);
    place where = {.file = path};
    z_stream *stream = NEW(scratch, z_stream);
    if (inflateInit2(stream, MAX_WBITS + GZIP_HEADER_ONLY) != Z_OK) fail_at(p, where, "zlib cannot start");
    pool_defer(scratch, end_stream, stream);
    text content = {.pool = p};
    for (size_t done = 0;;) {
        vec_reserve(p, &content, content.count + STEP + 1);
        stream->next_in = (Bytef *)bytes.at + done;
        stream->avail_in = (uInt)(bytes.count - done < STEP ? bytes.count - done : STEP);
        stream->next_out = (Bytef *)content.at + content.count;
        stream->avail_out = STEP;
        int status = inflate(stream, Z_NO_FLUSH);
        done = (size_t)((char *)stream->next_in - bytes.at);
        content.count += STEP - stream->avail_out;
        if (status != Z_OK && status != Z_STREAM_END)
            fail_at(p, where, "this gzip file is damaged: %s", stream->msg ? stream->msg : "it ends too early");
        if (content.count > largest_content) fail_at(p, where, "this gzip file holds more than 4 GB");
        pool_poll(p);
        if (status == Z_OK) continue;
        while (done < bytes.count && !bytes.at[done]) done++; /* padding, as tar leaves it */
        if (done == bytes.count) break;
        inflateReset(stream);
    }
    content.at[content.count] = '\0';
    pool_free(scratch);
    pool_release(bytes.at);
    return content;
}

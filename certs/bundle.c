/* Splits a file into its certificates, has the verifier judge each, and reads their claims. */
#include "certs/bundle.h"

#include <ctype.h>
#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"

typedef struct {
    const char *file, *bytes;
    size_t size;
    validated_claim result;
} part;

/* With the blank lines after it. A string cannot hold a line break, so the footer cannot be part of a name. */
static size_t first_certificate_size(const char *bytes, size_t size) {
    static const char footer[] = "\n" CERTIFICATE_FOOTER;
    const char *end = memmem(bytes, size, footer, strlen(footer));
    size_t taken = end ? (size_t)(end - bytes) + strlen(footer) : size;
    while (taken < size && isspace((unsigned char)bytes[taken])) taken++;
    return taken;
}

static void read_part(pool *p, void *argument) {
    part *own = argument;
    own->result.claim = certificate_read_claim(p, own->file, own->bytes, own->size, &own->result.evidence);
}

static const char *objection_to(pool *p, part *own, const char *copy) {
    file_write(p, copy, own->bytes, own->size);
    validation answer = verifier_run(p, copy);
    if (!answer.valid) return answer.reason;
    ftx_diag diag;
    ftx_status status = pool_try(p, read_part, own, &diag);
    if (status == FTX_BAD_INPUT) return pool_printf(p, "line %zu: %s", diag.line, diag.text);
    if (status != FTX_OK) fail_again(p, status, &diag);
    return NULL;
}

bundle bundle_validate(pool *p, const char *path) {
    verifier_find(p);
    text whole = file_read_text(p, path);
    const char *copy = pool_printf(p, "%s/certificate", file_scratch_folder(p));
    bundle b = {0};
    size_t done = 0;
    do {
        part own = {.file = path, .bytes = text_string(&whole) + done};
        own.size = first_certificate_size(own.bytes, whole.count - done);
        b.objection = objection_to(p, &own, copy);
        if (b.objection && own.size < whole.count)
            b.objection = pool_printf(p, "certificate %zu of the file: %s", b.parts.count + 1, b.objection);
        if (!b.objection) vec_push(p, &b.parts, own.result);
        done += own.size;
    } while (!b.objection && done < whole.count);
    pool_release(whole.at);
    return b;
}

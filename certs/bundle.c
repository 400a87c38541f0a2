/* Splits a file into its manifest and its certificates, has the verifier judge each, and reads their claims; and joins
 * them to such a file. Trusted. */
#include "certs/bundle.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/file.h"
#include "base/hash.h"
#include "certs/old_bundle.h"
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

static const char *objection_of_reader(pool *p, void (*read)(pool *, void *), void *argument) {
    ftx_diag diag;
    ftx_status status = pool_try(p, read, argument, &diag);
    if (status == FTX_BAD_INPUT) return pool_printf(p, "line %zu: %s", diag.line, diag.text);
    if (status != FTX_OK) fail_again(p, status, &diag);
    return NULL;
}

static const char *objection_to(pool *p, part *own, const char *copy) {
    file_write(p, copy, own->bytes, own->size);
    validation answer = verifier_run(p, copy);
    return answer.valid ? objection_of_reader(p, read_part, own) : answer.reason;
}

/* Line by line, so that blank lines and the blanks at a line's end play no part. */
static uint64_t sum_of_lines(uint64_t sum, const char *bytes, size_t size) {
    for (const char *end = bytes + size, *next; bytes < end; bytes = next) {
        const char *last = memchr(bytes, '\n', (size_t)(end - bytes));
        next = last = last ? last + 1 : end;
        while (last > bytes && isspace((unsigned char)last[-1])) last--;
        if (last > bytes) sum = hash_pair(sum, hash_bytes(bytes, (size_t)(last - bytes)));
    }
    return sum;
}

/* It shows an accident or a careless edit. Against a forger, only the comparison with the design helps. */
static const char *checksum_of(pool *p, const text *manifest, uint64_t parts) {
    return pool_printf(p, "%016" PRIx64, sum_of_lines(parts, manifest->at, manifest->count));
}

typedef struct {
    const char *file;
    text whole;
    size_t taken;
    bundle_manifest manifest;
} opening;

static void read_manifest(pool *p, void *argument) {
    opening *o = argument;
    const char *bytes = text_string(&o->whole);
    if (strncmp(bytes + strspn(bytes, " \t\r\n"), MANIFEST_HEADER, strlen(MANIFEST_HEADER)) == 0)
        o->manifest = manifest_parse(p, o->file, bytes, o->whole.count, &o->taken);
}

static const char *disagreement(pool *p, const bundle *b, uint64_t sum_of_parts) {
    const bundle_manifest *m = &b->manifest;
    if (m->parts.count != b->parts.count)
        return pool_printf(p, "its manifest lists %zu part%s, and it has %zu", m->parts.count, plural(m->parts.count),
                           b->parts.count);
    for (size_t i = 0; i < m->parts.count; i++)
        vec_each (number, &m->parts.at[i].subjects) {
            const bundle_subject *s = &m->subjects.at[*number];
            bool is_good = b->parts.at[i].claim.masked != outcome_is_of_cover(s->outcome);
            if (!(is_good ? outcome_is_harmless : outcome_is_failure)(m->kind, s->outcome))
                return pool_printf(p, "its manifest calls '%s' %s, which part %zu does not show", s->name, s->outcome,
                                   i + 1);
        }
    text listed = manifest_text(p, m);
    return strcmp(checksum_of(p, &listed, sum_of_parts), m->checksum) == 0
               ? NULL
               : "its manifest or its parts have been changed since they were written";
}

bundle bundle_validate(pool *p, const char *path) {
    verifier_find(p);
    opening o = {path, .whole = file_read_text(p, path)};
    const char *copy = pool_printf(p, "%s/certificate", file_scratch_folder(p)), *bytes = text_string(&o.whole);
    bundle b = {.objection = objection_of_reader(p, read_manifest, &o)};
    b.manifest = o.manifest;
    for (size_t done = o.taken; !b.objection && (done < o.whole.count || !b.parts.count);) {
        part own = {.file = path, .bytes = bytes + done};
        own.size = first_certificate_size(own.bytes, o.whole.count - done);
        b.objection = objection_to(p, &own, copy);
        if (b.objection && own.size < o.whole.count)
            b.objection = pool_printf(p, "certificate %zu of the file: %s", b.parts.count + 1, b.objection);
        if (!b.objection) vec_push(p, &b.parts, own.result);
        done += own.size;
    }
    if (!b.objection && b.manifest.kind)
        b.objection = disagreement(p, &b, sum_of_lines(0, bytes + o.taken, o.whole.count - o.taken));
    if (!b.objection && !b.manifest.kind) old_bundle_recognise(p, &b);
    pool_release(o.whole.at);
    return b;
}

void bundle_add(pool *p, bundle_draft *b, const char *method, const u32_vec *subjects, const text *certificate) {
    manifest_part listed = {method, {0}};
    u32_append(p, &listed.subjects, subjects->at, subjects->count);
    u32_sort(listed.subjects.at, listed.subjects.count);
    vec_push(p, &b->manifest.parts, listed);
    vec_push(p, &b->parts, *certificate);
}

void bundle_write(pool *p, const char *path, const bundle_draft *b) {
    uint64_t sum = 0;
    vec_each (own, &b->parts) sum = sum_of_lines(sum, own->at, own->count);
    text out = manifest_text(p, &b->manifest);
    text_printf(&out, MANIFEST_FOOTER " %s\n", checksum_of(p, &out, sum));
    vec_each (own, &b->parts) text_bytes(&out, own->at, own->count);
    file_write(p, path, out.at, out.count);
    pool_release(out.at);
}

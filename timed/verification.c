/* Validates a timed certificate, and holds its parts against the claims that the user's files compile to. */
#include "timed/verification.h"

#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "certs/verifier.h"

static const char *scratch_copy(pool *p, const text *content) {
    const char *path = pool_printf(p, "%s/certificate", file_scratch_folder(p));
    file_write(p, path, text_string(content), content->count);
    return path;
}

opened_certificate certificate_open(pool *p, const char *path) {
    text content = file_read_text(p, path);
    if (timed_is_certificate(text_string(&content), content.count)) return (opened_certificate){path, true, content};
    struct stat about;
    bool can_be_read_again = strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    if (!can_be_read_again) path = scratch_copy(p, &content);
    pool_release(content.at);
    return (opened_certificate){.path = path};
}

/* The verifier gets a copy, so that it sees the very bytes whose claims are compared. */
static const char *validate(pool *p, const opened_certificate *c, timed_stated_parts *parts) {
    validation answer = verifier_run(p, scratch_copy(p, &c->content));
    if (!answer.valid) return answer.reason;
    *parts = timed_certificate_parse(p, c->path, c->content.at, c->content.count);
    vec_each (part, parts)
        if (part->verdict != TIMED_UNDECIDED) return NULL;
    return "no part has evidence";
}

/* Looks from `from` on first, since the order is usually the same. */
static timed_stated_part *unmatched_part(pool *p, const timed_stated_parts *parts, const bool *matched, size_t from,
                                         const timed_claim *wanted) {
    for (size_t i = 0; i < parts->count; i++) {
        size_t at = (from + i) % parts->count;
        pool *scratch = pool_new(p);
        bool found = !matched[at] && timed_claim_matches(scratch, parts->at[at].claim, wanted->model, &wanted->goal);
        pool_free(scratch);
        if (found) return &parts->at[at];
    }
    return NULL;
}

/* Parts and claims must pair off. A part's name proves nothing, so it gives way to that of its claim. */
static const char *compare(pool *p, const timed_problem *q, timed_stated_parts *parts) {
    bool *matched = NEW_ARRAY(p, bool, parts->count);
    size_t count = 0;
    vec_each (property, &q->properties) {
        for (claim_kind kind = 0; kind < CLAIM_KINDS; kind++) {
            const timed_claim *wanted = &property->asked.claims[kind];
            if (!wanted->model) continue;
            const char *name = timed_part_name(p, property, kind);
            timed_stated_part *part = unmatched_part(p, parts, matched, count++, wanted);
            if (!part) return pool_printf(p, "no part has the model and the goal that the files give for '%s'", name);
            matched[part - parts->at] = true;
            part->name = name;
        }
    }
    for (size_t i = 0; i < parts->count; i++)
        if (!matched[i]) return pool_printf(p, "the part '%s' is no property of the files", parts->at[i].name);
    return NULL;
}

static const timed_stated_part *first_with(const timed_stated_parts *parts, timed_verdict verdict) {
    vec_each (part, parts)
        if (part->verdict == verdict) return part;
    return NULL;
}

timed_verify_result timed_verify(pool *p, const timed_verify_request *request) {
    timed_problem q = {0};
    if (request->sources.model) {
        q = timed_problem_read(p, &request->sources);
        if (!q.properties.count)
            fail_at(p, NOWHERE, "there is no property to compare: give the --never or the TESLA file of `ftx timed`");
    }
    timed_verify_result result = {0};
    result.objection = validate(p, &request->certificate, &result.parts);
    if (!result.objection && request->sources.model) result.objection = compare(p, &q, &result.parts);
    if (result.objection) return result;

    result.valid = true;
    const timed_stated_part *failing = first_with(&result.parts, TIMED_FAILS);
    const timed_stated_part *unproved = failing ? failing : first_with(&result.parts, TIMED_UNDECIDED);
    result.verdict = unproved ? unproved->verdict : TIMED_HOLDS;
    if (request->expected == TIMED_EXPECT_MASKED)
        result.objection = "the certificate is about a timed model, not about masking; its word is --expect holds";
    else if (request->expected == TIMED_EXPECT_HOLDS && unproved)
        result.objection = pool_printf(p, "'%s' %s", unproved->name, failing ? "fails" : "is uncertified");
    return result;
}

/* Bundles of version 1 have no manifest, and only the `assume` lines of their parts say what they are. Trusted. */
#include "certs/old_bundle.h"

#include <stdlib.h>
#include <string.h>

string_vec claim_lines(pool *p, const claim *c, const char *opening) {
    string_vec found = {0};
    vec_each (line, &c->assumptions)
        if (strncmp(*line, opening, strlen(opening)) == 0) vec_push(p, &found, *line + strlen(opening));
    return found;
}

static const char *title_of(const claim *c) { return c->assumptions.count ? c->assumptions.at[0] : ""; }

static bundle_kind kind_of(pool *p, const claim *c) {
    if (c->version != 1 || c->contract || claim_lines(p, c, PART_OF_A_BUNDLE).count) return BUNDLE_OF_CLAIMS;
    if (glob_matches("campaign ???????????????? on *", title_of(c))) return BUNDLE_OF_CAMPAIGN;
    return glob_matches("`bad` is 1 where * breaks the assertion * (* of * checked, in *", title_of(c))
               ? BUNDLE_OF_ASSERTIONS
               : BUNDLE_OF_CLAIMS;
}

typedef struct {
    const char *name;
    unsigned long number, count;
} assertion_title;

static assertion_title read_title(pool *p, const claim *c) {
    static const char before_name[] = " breaks the assertion ";
    const char *name = strstr(title_of(c), before_name) + strlen(before_name), *end = strstr(name, " (");
    char *rest;
    assertion_title t = {pool_printf(p, "%.*s", (int)(end - name), name), strtoul(end + strlen(" ("), &rest, 10), 0};
    if (strncmp(rest, " of ", strlen(" of ")) == 0) t.count = strtoul(rest + strlen(" of "), NULL, 10);
    return t;
}

void old_bundle_recognise(pool *p, bundle *b) {
    bundle_kind kind = kind_of(p, &b->parts.at[0].claim);
    vec_each (part, &b->parts)
        if (!kind || kind_of(p, &part->claim) != kind) return;
    b->is_version_1 = true;
    b->manifest.kind = kind;
    vec_each (part, &b->parts) {
        manifest_part listed = {"", {0}};
        if (kind == BUNDLE_OF_ASSERTIONS) {
            vec_push(p, &listed.subjects, (uint32_t)b->manifest.subjects.count);
            vec_push(p, &b->manifest.subjects,
                     (bundle_subject){part->claim.masked ? "proved" : "false", read_title(p, &part->claim).name});
        }
        vec_push(p, &b->manifest.parts, listed);
    }
}

static const char *gap_in_assertions(pool *p, const bundle *b) {
    for (size_t i = 0; i < b->parts.count; i++) {
        assertion_title t = read_title(p, &b->parts.at[i].claim);
        if (t.number != i + 1 || t.count != b->parts.count)
            return pool_printf(p, "it is incomplete: part %zu of %zu says that it is assertion %lu of %lu", i + 1,
                               b->parts.count, t.number, t.count);
    }
    return NULL;
}

static const char *gap_in_campaign(pool *p, const bundle *b) {
    const claim *first = &b->parts.at[0].claim;
    for (size_t i = 1; i < b->parts.count; i++)
        if (strcmp(title_of(&b->parts.at[i].claim), title_of(first)) != 0)
            return "its parts are of different campaigns";
    if (!claim_lines(p, first, "without faults, ").count) return "it lacks the part on the runs without faults";
    for (size_t i = 1; i < b->parts.count; i++)
        if (claim_lines(p, &b->parts.at[i].claim, "not dangerous:").count) return NULL;
    return "it covers no fault";
}

const char *old_bundle_gap(pool *p, const bundle *b) {
    return (b->manifest.kind == BUNDLE_OF_CAMPAIGN ? gap_in_campaign : gap_in_assertions)(p, b);
}

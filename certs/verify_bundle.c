/* Says whether a bundle of a campaign or of assertions is what the user expects. Trusted. */
#include "certs/verify_bundle.h"

#include "certs/old_bundle.h"

static bool shows_a_cover(const bundle_manifest *m, size_t part) {
    const u32_vec *subjects = part < m->parts.count ? &m->parts.at[part].subjects : NULL;
    return subjects && subjects->count && outcome_is_of_cover(m->subjects.at[subjects->at[0]].outcome);
}

static const char *shortfall(pool *p, const verify_request *request, const bundle_comparison *files,
                             string_vec options) {
    const bundle *b = request->claims;
    const char *lack = manifest_shortfall(p, &b->manifest);
    for (size_t i = 0; i < b->parts.count && !lack; i++)
        if (!b->parts.at[i].claim.masked && !shows_a_cover(&b->manifest, i)) lack = "its verdict is \"not masked\"";
    if (!lack && b->is_version_1) lack = old_bundle_gap(p, b);
    if (lack) return lack;
    if (files) return files->shortfall;
    if (!b->is_version_1) return manifest_options_mismatch(p, &b->manifest, options);
    return request->terms_are_given ? "its claim is a bare problem, not a contract" : NULL;
}

static const char *inexactness(pool *p, const bundle *b, const bundle_comparison *files) {
    string_vec made_up = files ? files->made_up : b->manifest.made_up;
    if (made_up.count) return pool_printf(p, "it holds only if %s; --exact allows no such choice", made_up.at[0]);
    return b->is_version_1 && !files ? "it is of version 1, which does not say what it chose; --exact needs the files"
                                     : NULL;
}

verify_result bundle_verify(pool *p, const verify_request *request, const bundle_comparison *files,
                            string_vec options) {
    const bundle *b = request->claims;
    verify_result r = {*b, .objection = files ? files->mismatch : NULL};
    r.valid = !r.objection;
    if (!r.valid) return r;
    if (files) r.assumptions = files->assumptions;
    if (request->expect_masked) r.objection = shortfall(p, request, files, options);
    if (request->expect_masked && !r.objection && request->files.options.exact) r.objection = inexactness(p, b, files);
    if (b->is_version_1)
        r.leaves_out = b->manifest.kind == BUNDLE_OF_ASSERTIONS
                           ? "as any of version 1: later resets, other start values than 0, and each x as 1"
                           : "as any of version 1: later resets, other start values than 0, faults in buffer cells, "
                             "and a list of the faults that are dangerous or unknown";
    return r;
}

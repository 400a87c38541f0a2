#ifndef FTX_CERTS_MANIFEST_H
#define FTX_CERTS_MANIFEST_H
#include "base/text.h"

/* What a campaign's or a run of assertions' file of certificates begins with. The format is in docs/bundles.md. */
#define MANIFEST_HEADER "ftx-manifest"
#define MANIFEST_FOOTER "end-of-manifest"
enum { MANIFEST_VERSION = 2 };
/* An `assume` line of each part, so that it is never taken for the whole. */
#define PART_OF_A_BUNDLE "this is one of the parts that a manifest lists"

typedef enum { BUNDLE_OF_CLAIMS, BUNDLE_OF_CAMPAIGN, BUNDLE_OF_ASSERTIONS, BUNDLE_KINDS } bundle_kind;
extern const char *const bundle_kind_names[BUNDLE_KINDS];

/* A fault with its class, or an assertion with its outcome. */
typedef struct {
    const char *outcome, *name;
} bundle_subject;
/* The class of a fault that another shard has. */
#define IN_OTHER_SHARD "other-shard"

typedef struct {
    const char *method; /* how its problem is built */
    u32_vec subjects;   /* rising */
} manifest_part;

typedef struct {
    bundle_kind kind;
    string_vec options; /* "--only a*": those of the command that bear on the result */
    string_vec made_up;
    VEC(bundle_subject) subjects;
    VEC(manifest_part) parts;
    const char *checksum; /* as it was read */
} bundle_manifest;

/* All lines but the last, which has the checksum. */
text manifest_text(pool *p, const bundle_manifest *m);
/* *taken gets the number of bytes that it has. */
bundle_manifest manifest_parse(pool *p, const char *file, const char *bytes, size_t size, size_t *taken);

/* Whether the outcome is as the user hopes. A part with the verdict "masked" stands behind it, but for a `cover`. */
bool outcome_is_harmless(bundle_kind kind, const char *outcome);
/* Whether the outcome says that a run fails. */
bool outcome_is_failure(bundle_kind kind, const char *outcome);
/* Whether it is that of a `cover`, where a run is good and a proof is bad. */
bool outcome_is_of_cover(const char *outcome);
/* NULL if the subjects are all harmless, and each has a part; else the first that is not. */
const char *manifest_shortfall(pool *p, const bundle_manifest *m);
/* Without the files only the options can be compared: NULL if each given one is recorded, and each recorded one that
 * leaves subjects out is given. */
const char *manifest_options_mismatch(pool *p, const bundle_manifest *m, string_vec given);

#endif

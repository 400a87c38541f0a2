/* Joins the shards of a campaign, and refuses those that are foreign, repeated, missing or unfinished. */
#include "campaign/merge.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "campaign/journal.h"
#include "campaign/result/json.h"

enum { MOST_NAMED = 10 };

campaign_result shard_read(pool *p, const char *file, const char *bytes, size_t size) {
    pool *scratch = pool_new(p);
    if (journal_recognise(bytes, size)) {
        bytes = journal_report(journal_parse(scratch, file, bytes, size));
        if (!bytes)
            fail_at(p, (place){.file = file}, "this shard has not finished; run its command again, and it resumes");
        size = strlen(bytes);
    }
    campaign_result r = campaign_from_json(p, file, bytes, size);
    if (r.header.stopped)
        fail_at(p, (place){.file = file}, "this shard has not finished (%s); run its command again", r.header.stopped);
    pool_free(scratch);
    return r;
}

static void require_kinship(pool *p, const campaign_header *h, const char *file, const campaign_header *first,
                            const char *first_file) {
    place where = {.file = file};
    if (strcmp(h->version, first->version) != 0)
        fail_at(p, where, "this shard is foreign: it is from ftx %s, and '%s' from %s", h->version, first_file,
                first->version);
    if (strcmp(h->fingerprint, first->fingerprint) != 0 || h->population != first->population)
        fail_at(p, where, "this shard is foreign: its circuits or options are not those of '%s'", first_file);
    if (h->shards != first->shards)
        fail_at(p, where, "this shard is foreign: it is one of %u, and '%s' one of %u", h->shards, first_file,
                first->shards);
    if (h->effort != first->effort)
        fail_at(p, where, "this shard is foreign: it had --effort %u, and '%s' had %u", h->effort, first_file,
                first->effort);
}

/* Returns the position of shard 1. */
static size_t require_each_once(pool *p, const campaign_result *shards, const char *const *files, size_t count) {
    hash_map positions = {.pool = p};
    uint32_t all = shards->header.shards;
    for (uint32_t i = 0; i < count; i++) {
        require_kinship(p, &shards[i].header, files[i], &shards->header, files[0]);
        uint32_t earlier = *map_at(&positions, shards[i].header.shard, i);
        if (earlier != i)
            fail_at(p, (place){.file = files[i]}, "shard %u/%u is repeated: '%s' is the same one",
                    shards[i].header.shard, all, files[earlier]);
    }
    if (count == all) return *map_at(&positions, 1, 0);
    text missing = {.pool = p};
    for (uint32_t shard = 1, named = 0; shard <= all && named < MOST_NAMED; shard++)
        if (!map_find(&positions, shard)) text_printf(&missing, "%s%u/%u", named++ ? ", " : "", shard, all);
    fail_at(p, NOWHERE, "%zu shard%s missing: %s%s", all - count, all - count == 1 ? " is" : "s are",
            text_string(&missing), all - count > MOST_NAMED ? ", ..." : "");
}

static int by_index(const void *a, const void *b) {
    return ORDER(((const fault_row *)a)->index, ((const fault_row *)b)->index);
}

/* The circuits are not at hand, but these options are the ones under which the reading has changed. */
static bool leaves_something_out(const campaign_header *h) {
    vec_each (assumption, &h->assumptions)
        if (strcmp(*assumption, VERSION_1_LEAVES_OUT) == 0) return true;
    vec_each (given, &h->options)
        if (h->of_version_1 && (glob_matches("--reset *", *given) || glob_matches("--liberty *", *given))) return true;
    return false;
}

static void add_warning(pool *p, campaign_header *whole, const char *warning) {
    vec_each (known, &whole->warnings)
        if (strcmp(*known, warning) == 0) return;
    vec_push(p, &whole->warnings, warning);
}

static void merge_caveats(pool *p, campaign_header *whole, const campaign_result *shards, size_t count) {
    bool is_narrow = false, trusted_alarms = false;
    for (size_t i = 0; i < count; i++) {
        const string_vec *warnings = &shards[i].header.warnings;
        for (size_t j = 0; j < warnings->count && shards[i].header.shard > 1; j++)
            add_warning(p, whole, warnings->at[j]);
        trusted_alarms |= shards[i].header.of_version_1 && shards[i].header.alarms.count;
        is_narrow |= leaves_something_out(&shards[i].header);
        if (!whole->inexact) whole->inexact = shards[i].header.inexact;
    }
    if (trusted_alarms)
        add_warning(p, whole,
                    "ftx 0.1.0 counted an alarm even if it was raised without a fault, and did not prove which faults "
                    "raise it; run the campaign again with its journal");
    if (!is_narrow) return;
    warn_at(p, NOWHERE, "%s; a new campaign covers them", VERSION_1_LEAVES_OUT);
    if (whole->of_version_1) vec_push(p, &whole->assumptions, VERSION_1_LEAVES_OUT);
}

campaign_result shards_merge(pool *p, const campaign_result *shards, const char *const *files, size_t count) {
    campaign_result whole = {.header = shards[require_each_once(p, shards, files, count)].header};
    whole.header.shard = whole.header.shards = 1;
    merge_caveats(p, &whole.header, shards, count);
    const fault_row *shown = NULL;
    for (const campaign_result *shard = shards; shard < shards + count; shard++) {
        vec_each (row, &shard->rows) vec_push(p, &whole.rows, *row);
        const fault_row *own = shard->excerpt.lines.count ? campaign_row(shard, shard->excerpt.fault) : NULL;
        if (!own || (shown && !row_shows_better(own, shown))) continue;
        shown = own;
        whole.excerpt = shard->excerpt;
    }
    vec_sort(&whole.rows, by_index);
    bool complete = whole.rows.count == whole.header.population;
    vec_each (row, &whole.rows) complete &= row->index == row - whole.rows.at;
    if (!complete)
        fail_at(p, NOWHERE, "the shards do not hold each of the %u faults once; one has been altered",
                whole.header.population);
    return whole;
}

#include <inttypes.h>
#include <string.h>

#include "base/hash.h"
#include "campaign/journal.h"
#include "campaign/merge.h"
#include "campaign/result/json.h"
#include "report/campaign.h"
#include "tests/fuzz/guard.h"

/* A fuzzer cannot guess checksums, so each line of the input is given its own. */
static text as_journal(pool *p, const fuzzed_bytes *file) {
    text made = {.pool = p};
    text_put(&made, "ftx-journal 1 fuzzed 1/1\n");
    for (const char *line = file->bytes, *end; (end = memchr(line, '\n', file->size - (size_t)(line - file->bytes)));
         line = end + 1) {
        text_printf(&made, "%016" PRIx64 " ", hash_bytes(line, (size_t)(end - line)));
        text_bytes(&made, line, (size_t)(end - line) + 1);
    }
    return made;
}

static void resume_and_merge(pool *p, void *argument) {
    text made = as_journal(p, argument);
    const fuzzed_bytes *file = argument;
    if (journal_recognise(file->bytes, file->size)) made = (text){.at = (char *)file->bytes, .count = file->size};
    finding findings[2] = {0};
    journal_recall(p, journal_parse(p, "fuzzed", made.at, made.count), 0, &(u32_vec){(uint32_t[]){0, 1}, 2, 2},
                   findings);
    campaign_result shard = shard_read(p, "fuzzed", made.at, made.count);
    campaign_result whole = shards_merge(p, &shard, (const char *[]){"fuzzed"}, 1);
    report_campaign(p, &whole, false, false);
    report_csv(p, &whole);
    report_html(p, &whole);
    campaign_to_json(p, &whole, true);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(resume_and_merge, bytes, size); }

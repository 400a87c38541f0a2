/* The options of `ftx merge`. */
#include "campaign/merge.h"
#include "api/options/campaign_output.h"
#include "base/file.h"
#include "campaign/result/waivers.h"

static report run(pool *p, const arguments *args) {
    report_files files = args_report_files(args);
    size_t count = args->operands.count;
    campaign_result *shards = NEW_ARRAY(p, campaign_result, count);
    for (size_t i = 0; i < count; i++) {
        text bytes = file_read_text(p, args->operands.at[i]);
        shards[i] = shard_read(p, args->operands.at[i], text_string(&bytes), bytes.count);
        pool_release(bytes.at);
    }
    campaign_result whole = shards_merge(p, shards, args->operands.at, count);
    args_read_waivers(args, &whole);
    waivers_apply(p, &whole);
    report_files_write(p, files, &whole);
    return args_campaign_report(args, files, &whole);
}

const command command_merge = {
    .name = "merge",
    .operands = "SHARD...",
    .summary = "join the shards of a fault campaign into its report",
    .details = "A SHARD is the journal of a finished 'ftx campaign --shard I/N', or what it printed with --json.\n"
               "All N are needed, each once, in any order. The result is that of the campaign run in one piece.\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {report_options},
    .run = run,
};

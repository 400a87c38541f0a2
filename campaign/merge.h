#ifndef FTX_CAMPAIGN_MERGE_H
#define FTX_CAMPAIGN_MERGE_H
#include "campaign/result/result.h"

/* From a shard's journal, or from what it printed with --json. Fails if the shard did not finish. */
campaign_result shard_read(pool *p, const char *file, const char *bytes, size_t size);
/* The report of the whole campaign. Fails unless these are all its shards, each once, in any order. */
campaign_result shards_merge(pool *p, const campaign_result *shards, const char *const *files, size_t count);

#endif

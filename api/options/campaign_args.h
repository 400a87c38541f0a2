#ifndef FTX_API_OPTIONS_CAMPAIGN_ARGS_H
#define FTX_API_OPTIONS_CAMPAIGN_ARGS_H
#include "api/options/command.h"
#include "campaign/run.h"

/* The faults, what judges them, and the effort; and --shard. */
extern const option campaign_option_table[], shard_options[];

/* From these tables, those of a contract and those of the input. It names no file to write. */
campaign_request args_campaign_request(const arguments *args);

#endif

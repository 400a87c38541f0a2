#ifndef FTX_CAMPAIGN_JOURNAL_H
#define FTX_CAMPAIGN_JOURNAL_H
#include "base/text.h"
#include "campaign/model/finding.h"

/* An append-only file of finished tasks: a header, then lines that each begin with their checksum. The last line of a
 * finished campaign holds its report. */
typedef struct journal journal;

/* `identity` tells one campaign and shard from another, in one line. Creates the file, or reads it and locks it; fails
 * if it is something else, another campaign's, or in use. */
journal *journal_open(pool *p, const char *path, const char *identity);
/* The same of a journal's bytes, with no file behind it. */
journal *journal_parse(pool *p, const char *path, const char *bytes, size_t size);

/* Fills in the findings of these faults if the task has been done, and says whether it has. */
bool journal_recall(pool *p, const journal *j, unsigned stage, const u32_vec *indices, finding *findings);
/* Threads may call this at once, each with its own pool. */
void journal_record(pool *p, journal *j, unsigned stage, const u32_vec *indices, const finding *findings);
/* The report is JSON on one line. */
void journal_conclude(pool *p, journal *j, const text *report_line);

bool journal_recognise(const char *bytes, size_t size);
/* Whether the file is a journal that ftx 0.1.0 began, and so belongs to its reading of the circuits. */
bool journal_is_version_1(const char *path);
/* NULL if the campaign has not finished. */
const char *journal_report(const journal *j);

#endif

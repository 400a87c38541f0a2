#ifndef FTX_REPORT_PROVENANCE_H
#define FTX_REPORT_PROVENANCE_H
#include "campaign/result/result.h"

typedef struct {
    const char *label;
    string_vec items;
    const char *between; /* the items, on one line */
} labelled_list;
typedef VEC(labelled_list) labelled_lists;

/* What the campaign is about: its safety outputs, its alarms, its assumptions, and what it does not cover. */
labelled_lists lists_of_scope(pool *p, const campaign_header *h);
/* What it was made from: the files, the options and the version. */
labelled_lists lists_of_origin(pool *p, const campaign_result *r);
/* Both as lines of "label: value", with long lists cut short. */
string_vec notes_on_provenance(pool *p, const campaign_result *r);

/* For a shell: the command that classifies these faults again, and writes no file. */
const char *campaign_command(pool *p, const campaign_header *h);
/* With the options for its pairs and its waivers too. */
const char *campaign_whole_command(pool *p, const campaign_result *r);

#endif

#ifndef FTX_CAMPAIGN_CLASSES_H
#define FTX_CAMPAIGN_CLASSES_H
#include "campaign/model/classification.h"
#include "campaign/result/result.h"

/* Fills in what is known of the row's fault. The result has the rows of the whole population. */
void row_classify(fault_row *row, const campaign_result *r, const classification *st);

#endif

#ifndef FTX_REPORT_FMEDA_H
#define FTX_REPORT_FMEDA_H
#include "campaign/result/result.h"
#include "report/report.h"

/* The faults of one module. */
typedef struct {
    const char *name; /* "" for the top */
    u32_vec rows;     /* positions in the result */
    size_t classes[CLASS_COUNT];
    double failing, latent; /* sums of rates, for ordering; unknown faults fail */
} module_faults;
typedef VEC(module_faults) module_vec;

/* Those with a dangerous fault first, and then by their failing rate. */
module_vec modules_by_danger(pool *p, const campaign_result *r);

/* A row for each module and failure mode, then the sums of the permanent and of the transient faults. Rates have that
 * many significant digits. The rows of one module share the string of its name. */
grid table_of_fmeda(pool *p, const campaign_result *r, const module_vec *modules, int digits);
text report_fmeda_csv(pool *p, const campaign_result *r);

#endif

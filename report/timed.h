#ifndef FTX_REPORT_TIMED_H
#define FTX_REPORT_TIMED_H
#include "report/report.h"
#include "timed/run.h"

extern const char *const timed_engine_names[TIMED_LINEAR + 1];

report report_timed(pool *p, const timed_request *request, const timed_result *result);

#endif

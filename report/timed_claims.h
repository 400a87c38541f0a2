#ifndef FTX_REPORT_TIMED_CLAIMS_H
#define FTX_REPORT_TIMED_CLAIMS_H
#include "report/report.h"
#include "timed/verification.h"

report report_timed_verify(pool *p, const timed_verify_request *request, const timed_verify_result *result);

#endif

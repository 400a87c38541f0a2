#ifndef FTX_CHECKER_VERIFICATION_H
#define FTX_CHECKER_VERIFICATION_H
#include "certs/verify.h"

/* The whole of `ftx verify`. */
verify_result verification_run(pool *p, const verify_request *request);

#endif

#ifndef FTX_API_OPTIONS_TIMED_VERIFY_H
#define FTX_API_OPTIONS_TIMED_VERIFY_H
#include "api/options/timed_args.h"
#include "timed/verification.h"

/* The words of `ftx verify` for a timed certificate. An option that only a circuit has is an error. */
timed_verify_request args_timed_verify(const arguments *args, opened_certificate certificate);
/* For any other certificate, fails on the words that only a timed one takes. */
void args_refuse_timed(const arguments *args);

#endif

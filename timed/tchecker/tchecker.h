#ifndef FTX_TIMED_TCHECKER_TCHECKER_H
#define FTX_TIMED_TCHECKER_TCHECKER_H
#include "timed/model/model.h"

/* Reads a network in TChecker's format. Its signals are the labels, the integers, and each process, whose values are
 * its locations. They have their initial values at the end of `start`. One choice of `step` takes no edge. */
timed_model *timed_tchecker_parse(pool *p, const char *file, const char *bytes, size_t size);

#endif

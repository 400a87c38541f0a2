#ifndef FTX_TIMED_MODEL_SPLIT_H
#define FTX_TIMED_MODEL_SPLIT_H
#include "timed/model/model.h"

/* A copy with the same runs, in which the path through a step decides every constraint `x - y` of the model. NULL if
 * there is no such constraint. */
timed_model *timed_split_differences(pool *p, const timed_model *m);

#endif

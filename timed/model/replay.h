#ifndef FTX_TIMED_MODEL_REPLAY_H
#define FTX_TIMED_MODEL_REPLAY_H
#include "timed/model/query.h"

/* Follows the delays and moves of a run in exact arithmetic, and fills in the rest of each step. Returns NULL if it is
 * a run of the model that refutes the goal, and otherwise what is wrong with it. */
const char *timed_replay(pool *p, const timed_model *m, const timed_goal *goal, timed_run *run);

#endif

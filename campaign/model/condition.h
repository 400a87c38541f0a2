#ifndef FTX_CAMPAIGN_MODEL_CONDITION_H
#define FTX_CAMPAIGN_MODEL_CONDITION_H
#include "campaign/model/testbench.h"

/* Adds the gates of a --safe-state condition over the hardened circuit's signals, and returns the last.
 *
 *     any  ::= all { "|" all }            all ::= atom { ("&" | ",") atom }
 *     atom ::= "!" atom | "(" any ")" | NAME [ ("=" | "==" | "!=") NUMBER ]
 */
node_id condition_add(pool *p, testbench *s, const char *condition);

#endif

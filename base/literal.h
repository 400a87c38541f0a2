#ifndef FTX_BASE_LITERAL_H
#define FTX_BASE_LITERAL_H
#include "base/pool.h"

/* The binary digits of 12, 0xc, 0b1100 or 4'hC, the most significant first and without leading zeros; NULL if the text
 * is no such number. Underscores are passed over, and so is the width. */
const char *literal_binary(pool *p, const char *written);

#endif

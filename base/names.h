#ifndef FTX_BASE_NAMES_H
#define FTX_BASE_NAMES_H
#include "base/vec.h"

/* A set of strings, numbered from 1 in the order they came; 0 is the empty string, "no name". */
typedef struct name_table name_table;
typedef uint32_t name_id;
enum { NO_NAME = 0 };

name_table *names_new(pool *p);
name_id names_intern(name_table *names, const char *bytes, size_t length);
name_id names_add(name_table *names, const char *string);
/* NO_NAME if it is absent. */
name_id names_find(const name_table *names, const char *bytes, size_t length);
/* Ends in a NUL, and stays where it is as long as the pool. */
const char *names_text(const name_table *names, name_id name);
/* One more than the largest number. */
size_t names_count(const name_table *names);

#endif

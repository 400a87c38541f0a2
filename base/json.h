#ifndef FTX_BASE_JSON_H
#define FTX_BASE_JSON_H
#include <jansson.h>

#include "base/text.h"
#include "base/vec.h"

/* Gives the reference to the pool. Fails on NULL, which is what Jansson returns when it has no memory. */
json_t *json_owned(pool *p, json_t *value);
/* A document that belongs to the pool. `refusal` begins the message for bytes that are not JSON. */
json_t *json_parse(pool *p, const char *file, const char *bytes, size_t size, const char *refusal);
/* `flags` are those of json_dumps. */
void json_append(text *out, const json_t *value, size_t flags);

/* The string itself if it is UTF-8; else a copy that is, reading the bytes as Latin-1. */
const char *as_utf8(pool *p, const char *string);
/* A JSON string of any bytes, read in the same way. */
json_t *json_text(const char *string);
json_t *json_texts(string_vec strings);
/* The reverse: appends copies. False if the value is no list of strings. */
bool json_read_texts(pool *p, const json_t *list, string_vec *strings);

#endif

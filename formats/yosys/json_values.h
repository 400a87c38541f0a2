#ifndef FTX_FORMATS_YOSYS_JSON_VALUES_H
#define FTX_FORMATS_YOSYS_JSON_VALUES_H
#include "base/json.h"
#include "formats/yosys/job.h"

/* The small things in Yosys's JSON: names, constants, attributes and places. */
typedef struct {
    pool *pool;
    const yosys_job *job;
    name_table *strings;
    text buffer;
    const char *cursor, *end; /* how far keys have been found in the text; NULL once one was not */
    place here;               /* of the cursor */
} json_values;

/* A copy that lasts as long as the pool. */
const char *json_keep(json_values *v, const char *bytes, size_t length);
/* The same for a name, without Yosys's escapes. */
const char *json_name(json_values *v, const char *written);
/* A constant as binary digits, the most significant first; NULL if it is text or absent. */
const char *json_digits(json_values *v, const json_t *value);
const json_t *json_attribute(const json_t *object, const char *name);
/* Whether the attribute is there and is not 0. */
bool json_flag(const json_t *object, const char *name);

/* Where the `src` attribute points in the user's own files; NOWHERE, or a line of 0, if it does not tell. */
place json_source_place(json_values *v, const json_t *object);
/* Where the key is next written in the text. */
place json_key_place(json_values *v, const char *key);

#endif

#ifndef FTX_FORMATS_BLIF_LINES_H
#define FTX_FORMATS_BLIF_LINES_H
#include "base/hash.h"
#include "formats/core/circuit_file.h"

/* BLIF as lines of words, with comments dropped and continuations joined. */
typedef struct {
    const char *at;
    uint32_t length, line, column;
} blif_word;

typedef struct {
    const char *at;
    uint32_t line;
} blif_position;

typedef struct {
    pool *pool;
    const circuit_file *file;
    blif_position next;
    VEC(blif_word) words; /* of the current line; none at the end of the file */
} blif_lines;

blif_lines blif_lines_at(pool *p, const circuit_file *file, blif_position start);
/* Goes to the next line that has words; false if there is none. */
bool blif_next_line(blif_lines *lines);
/* Whatever the letter case. */
bool blif_word_is(blif_word word, const char *keyword);
place blif_place(const blif_lines *lines, blif_word word);
const char *blif_string(const blif_lines *lines, blif_word word);

/* The models of a file. */
typedef enum { NO_PORT, INPUT_PORT, OUTPUT_PORT } blif_port;

typedef struct {
    blif_position start;
    bool defined; /* false for a black box, and for a model that is only used */
    blif_word first_use;
    u32_vec children;
    size_t lines;
} blif_model;

typedef struct {
    name_table *names, *port_names;
    VEC(blif_model) models; /* by name; the one with no name is a first model that has no .model line */
    name_id first;
    hash_map ports;
} blif_library;

blif_library *blif_index(pool *p, const circuit_file *file);
blif_port blif_port_of(const blif_library *library, name_id model, const char *name, size_t length);
/* Fails if the model contains itself, or would be too large or too deep once it is flat. */
void blif_require_flattenable(pool *p, const circuit_file *file, const blif_library *library, name_id top);

#endif

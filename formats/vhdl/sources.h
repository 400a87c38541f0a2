#ifndef FTX_FORMATS_VHDL_SOURCES_H
#define FTX_FORMATS_VHDL_SOURCES_H
#include "base/names.h"
#include "base/text.h"

/* What ftx reads of VHDL itself: its words, and from them an outline. GHDL parses it, and finds its errors. */
typedef struct {
    const char *word; /* an identifier or keyword is in lower case; empty after the last token */
    const char *at;   /* as it is spelt, with the same length */
    uint32_t line, column;
    bool is_name;
    bool is_hidden; /* from synthesis, by a pragma */
} vhdl_token;

/* So many empty tokens stand before the first and after the last, so that any token's neighbours may be looked at. */
enum { VHDL_MARGIN = 8 };

/* A place where simulation and synthesis may differ, and ftx has taken the side of synthesis. */
typedef struct {
    place where;
    const char *phrase;
    bool is_general; /* the phrase is about the whole design */
} vhdl_doubt;
typedef VEC(vhdl_doubt) vhdl_doubts;

/* A statement for vhdl_repair to put before a token. */
typedef struct {
    const vhdl_token *before;
    const char *text;
} vhdl_insertion;

typedef struct {
    const char *path, *bytes;
    const char *library;      /* NULL if the user names none */
    const vhdl_token *tokens; /* those that synthesis sees */
    const vhdl_token *hidden; /* all, with the others */
    text synthesised;         /* the text with blanks for what is hidden; lines and columns stay */
    u32_vec repaired_lines;   /* where vhdl_repair has put functions */
    VEC(vhdl_insertion) insertions;
    vhdl_doubts doubts;
} vhdl_source;

typedef enum { UNIT_ENTITY, UNIT_ARCHITECTURE, UNIT_PACKAGE, UNIT_OTHER, UNIT_COMPONENT } vhdl_unit_kind;

typedef struct {
    const vhdl_token *name;
    bool is_generic, is_inout;
} vhdl_interface;

typedef struct {
    vhdl_unit_kind kind;
    const vhdl_token *name;        /* of an architecture, its entity's */
    const vhdl_token *first, *end; /* with its library and use clauses */
    size_t source;
    VEC(vhdl_interface) interface; /* of an entity or a component */
} vhdl_unit;

typedef struct {
    pool *pool;
    name_table *words;
    VEC(vhdl_source) sources;
    VEC(vhdl_unit) units;
    name_table *instantiated, *libraries; /* as the text names them */
} vhdl_design;

bool vhdl_is(const vhdl_token *t, const char *word);
/* `words` has a blank before and after each. */
bool vhdl_is_among(const vhdl_token *t, const char *words);
/* The token after the parenthesis that closes this one. */
const vhdl_token *vhdl_after_parentheses(const vhdl_token *open);
const char *vhdl_spelling(pool *p, const vhdl_token *t);
place vhdl_place(const vhdl_source *source, const vhdl_token *t);
vhdl_source vhdl_tokenise(pool *p, name_table *words, const char *path, const char *bytes, size_t size);

vhdl_design *vhdl_design_new(pool *p);
void vhdl_add_source(vhdl_design *d, const char *path, const char *library, const char *bytes, size_t size);
/* The last of that kind and name, in any letter case; NULL if there is none. */
const vhdl_unit *vhdl_find_unit(const vhdl_design *d, vhdl_unit_kind kind, const char *name);
const vhdl_interface *vhdl_find_interface(const vhdl_unit *unit, const char *name);
/* Gives the files without a library the one that the text expects their units in, or else `work`. */
void vhdl_choose_libraries(vhdl_design *d);

const vhdl_token *vhdl_architecture_name(const vhdl_unit *architecture);
/* Of an entity, or of an architecture's entity; NULL if it has none. */
const vhdl_unit *vhdl_last_architecture(const vhdl_design *d, const vhdl_unit *of);
/* Makes GHDL take the last architecture wherever the text names none. */
vhdl_doubts vhdl_bind_architectures(vhdl_design *d, const vhdl_unit *top);

/* Both add to the source's doubts. The second gives the text for GHDL to read. */
void vhdl_examine(vhdl_design *d, size_t source);
text vhdl_repair(vhdl_design *d, size_t source);

#endif

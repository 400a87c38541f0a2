#ifndef FTX_FORMATS_HDL_TOKENS_H
#define FTX_FORMATS_HDL_TOKENS_H
#include "formats/hdl/facts.h"

typedef enum {
    HDL_END,
    HDL_NAME, /* without the backslash of an escaped one */
    HDL_KEYWORD,
    HDL_SYSTEM_NAME,
    HDL_LITERAL,
    HDL_SIGN,      /* one character */
    HDL_DIRECTIVE, /* with its arguments; or the use of a macro, without */
    HDL_PRAGMA     /* a comment that turns translation off or on, or marks a branch; no other comment is a token */
} hdl_token_kind;

typedef struct {
    const char *at;
    const char *module; /* the name of the one that it is in, or NULL */
    const char *file;
    uint32_t length, line;
    uint8_t kind;
    bool escaped;
} hdl_token;

#define BRANCH_MARK "/* ftx differing_branches */"
#define STATEMENTS_MARK "/* ftx hidden_statements */"

/* The tokens of a text that ends in a NUL. HDL_END comes before the first, and three times after the last. */
const hdl_token *hdl_tokens(pool *p, const char *source);

/* Whether the word is one of these, which blanks separate. */
bool hdl_in_list(const char *word, size_t length, const char *choices);
/* Whether the token is one of these keywords or signs, which blanks separate. */
bool hdl_is(const hdl_token *t, const char *choices);
bool hdl_begins(const hdl_token *t, const char *prefix);
bool hdl_contains(const hdl_token *t, const char *part);
/* The bracket that closes this one, or else the end. */
const hdl_token *hdl_closing(const hdl_token *open);
static inline place hdl_place(const hdl_token *t) { return (place){t->file, t->line, 0}; }

#define GATE_KEYWORDS "and nand or nor xor xnor buf not"

#endif

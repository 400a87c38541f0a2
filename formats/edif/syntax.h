#ifndef FTX_FORMATS_EDIF_SYNTAX_H
#define FTX_FORMATS_EDIF_SYNTAX_H
#include "formats/core/circuit_file.h"

typedef enum { EDIF_LIST, EDIF_WORD, EDIF_STRING } edif_kind;

typedef struct edif_form {
    const char *text;               /* of a list, its keyword in lower case */
    struct edif_form *first, *next; /* a list's first member after its keyword; and the next of its own list */
    uint32_t line, column;
    edif_kind kind;
} edif_form;

#define each_form(member, list) for (const edif_form *(member) = (list)->first; member; (member) = (member)->next)

/* The one list that the file is. */
const edif_form *edif_parse(pool *p, const circuit_file *file);
/* These accept NULL. */
bool edif_is(const edif_form *form, const char *keyword);
const edif_form *edif_find(const edif_form *list, const char *keyword);
place edif_place(const circuit_file *file, const edif_form *form);

/* What others refer to a thing by, and its name before the file's writer renamed it. */
typedef struct {
    const char *identifier, *original;
} edif_name;

/* The name that the list begins with. */
edif_name edif_name_of(pool *p, const circuit_file *file, const edif_form *list);
int32_t edif_integer(pool *p, const circuit_file *file, const edif_form *owner, const edif_form *word);

#endif

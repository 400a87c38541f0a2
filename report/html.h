#ifndef FTX_REPORT_HTML_H
#define FTX_REPORT_HTML_H
#include "report/report.h"

/* Pieces of HTML. Every string is written as text, unless it is called a tag or an id. */

/* In an element or a quoted attribute. */
void html_put(text *out, const char *string);
void html_element(text *out, const char *tag, const char *content);
/* "&name=value", for the query of a link. */
void html_parameter(text *out, const char *name, const char *value);
void html_notes(text *out, string_vec notes);

/* A screen shows the first items of a long list, and opens the rest on demand; paper shows all. The items stand in one
 * element, each with this attribute, and the opener follows that element. */
enum { MOST_UNFOLDED = 12 };
static inline const char *html_folded(size_t position) { return position < MOST_UNFOLDED ? "" : " data-folded"; }
/* `rest` follows "and 3 more". Writes nothing if none of the items is folded. */
void html_opener(text *out, size_t items, const char *rest);

/* One row of the grid, from the column `first` on. */
void html_cells(text *out, const grid *g, size_t row, size_t first);
void html_table(text *out, const char *id, grid g);

#endif

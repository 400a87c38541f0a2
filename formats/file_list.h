#ifndef FTX_FORMATS_FILE_LIST_H
#define FTX_FORMATS_FILE_LIST_H
#include "formats/core/circuit_file.h"

/* Adds a Verilog or a VHDL file to the options, by its extension; VHDL goes into the options' current library. */
void sources_add_file(pool *p, read_options *options, const char *path);
/* Makes that the current library. */
void sources_set_library(pool *p, read_options *options, const char *name, place where);
/* Adds the files, include folders and macros of a simulator's file list. `content` is NULL to read it from `path`. */
void sources_add_list(pool *p, read_options *options, const char *path, const text *content);
/* The design that a list is. */
netlist *file_list_read(pool *p, const circuit_file *file);

#endif

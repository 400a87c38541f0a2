#ifndef FTX_STATUS_H
#define FTX_STATUS_H
#include <stddef.h>

typedef enum {
    FTX_OK,
    FTX_BAD_INPUT, /* a file or an argument is wrong, or cannot be read or written */
    FTX_NO_MEMORY,
    FTX_TIMEOUT,
    FTX_INTERRUPTED,
    FTX_INTERNAL /* a fault of ftx itself */
} ftx_status;

/* Lines and columns count from 1; 0, like an empty file name, is "no position". */
typedef struct {
    char file[512];
    size_t line, column;
    char text[1024];
} ftx_diag;

#endif

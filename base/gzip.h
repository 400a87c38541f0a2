#ifndef FTX_BASE_GZIP_H
#define FTX_BASE_GZIP_H
#include "base/text.h"

/* What the bytes hold if they are gzip data, which is then released; or else the bytes. `path` is for diagnostics. */
text gzip_expand(text bytes, const char *path);

#endif

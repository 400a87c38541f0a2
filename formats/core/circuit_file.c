/* What every reader of circuits needs to know of its file. */
#include "formats/core/circuit_file.h"
#include <string.h>

const char *circuit_name_of_path(pool *p, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    int length = (int)strcspn(name, ".");
    return length && strcmp(path, "-") != 0 ? pool_printf(p, "%.*s", length, name) : "top";
}

/* Making a ZIP archive in memory, of fewer than 65536 files and 4 GB. */
#pragma once

#include <glib.h>

typedef struct Rd6Zip Rd6Zip;

Rd6Zip *rd6_zip_new(void);
/* `name` is ASCII. A `size` of -1 means a string. The file is dated now. */
void rd6_zip_add(Rd6Zip *zip, const char *name, const void *data, gssize size);
/* Frees `zip`. */
GBytes *rd6_zip_finish(Rd6Zip *zip);

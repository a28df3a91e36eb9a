/* Steps from a sheet's rows. */
#pragma once

#include "program/program.h"
#include "program/sheet.h"

typedef struct {
    Rd6Program *program; /* with neither loop nor scaling */
    GArray *lines;       /* guint: the line of each step */
    GArray *skipped;     /* guint: the lines of titles and notes; not the header, nor empty ones */
} Rd6Import;

/* `scale` is needed for positions that are not in pulses. Refuses a number that can be read two
 * ways. Fails with RD6_ERROR_FILE, which names the line, or RD6_ERROR_INVALID for the layout. */
Rd6Import *rd6_import_new(const Rd6Sheet *sheet, const Rd6Layout *layout, Rd6Scale scale,
                          GError **error);
void rd6_import_free(Rd6Import *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Import, rd6_import_free)

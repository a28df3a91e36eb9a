/* Steps from a sheet's rows. */
#pragma once

#include "files/sheet-rows.h"
#include "program/import-layout.h"
#include "program/program.h"

#define RD6_NO_STEP G_MAXUINT

typedef struct {
    Rd6RowKind kind;
    guint step; /* its index in the program, or RD6_NO_STEP */
} Rd6ImportRow;

typedef struct {
    Rd6Question question; /* the first that is open */
    Rd6Layout layout;     /* as far as it is settled */
    Rd6Scale scale;       /* of the positions */
    Rd6Program
        *program;       /* with neither loop nor scaling; only a preview while a question is open */
    Rd6ImportRow *rows; /* one for each row of the sheet */
} Rd6Import;

/* `choices` has what the user decided. `scale` converts positions that are not in pulses. */
Rd6Import *rd6_import_new(const Rd6Sheet *sheet, const Rd6Layout *choices, Rd6Scale scale,
                          gboolean works_in_pulses);
void rd6_import_free(Rd6Import *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Import, rd6_import_free)

/* Whether the program may be used. If not, the open question is the RD6_ERROR_FILE. */
gboolean rd6_import_check(const Rd6Import *import, const Rd6Sheet *sheet, GError **error);

/* A line each for the number of steps, the rows left out and the columns not used. */
char *rd6_import_describe(const Rd6Import *import, const Rd6Sheet *sheet);

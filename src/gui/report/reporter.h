/* The report's model: what was typed for it, and making it from all that the window holds. */
#pragma once

#include "gui/context.h"
#include "report/content.h"

/* They last until the program ends. The technician is also remembered for the next launch. */
typedef struct {
    GtkEntryBuffer *machine, *axis, *technician;
    GtkTextBuffer *notes;
} Rd6ReportFields;

/* Signal: "saved" (), when a report of this unit has been saved. */
G_DECLARE_FINAL_TYPE(Rd6Reporter, rd6_reporter, RD6, REPORTER, GObject)

Rd6Reporter *rd6_reporter_get(Rd6Context *context);
const Rd6ReportFields *rd6_reporter_get_fields(Rd6Reporter *self);

char *rd6_reporter_suggest_name(Rd6Reporter *self);

/* All that the window holds about the unit. It is valid until the next call, or the main loop runs.
 */
Rd6Report rd6_reporter_gather(Rd6Reporter *self);

/* Reads the unit's parameters afresh, and writes the file on a thread. */
void rd6_reporter_save_async(Rd6Reporter *self, const char *path, GAsyncReadyCallback callback,
                             gpointer data);
gboolean rd6_reporter_save_finish(Rd6Reporter *self, GAsyncResult *result, GError **error);

/* A scan of the chosen line, and the units that it found, which stay listed for switching between
 * them. Signals: "changed" (); "found-changed" (). */
#pragma once

#include "gui/context.h"

G_DECLARE_FINAL_TYPE(Rd6Scanner, rd6_scanner, RD6, SCANNER, GObject)

typedef struct {
    gboolean all_settings; /* for the next scan */
    gboolean running;
    gboolean completed; /* the latest scan tried everything */
    Rd6ScanProgress progress;
    GArray *found; /* Rd6Found */
    GError *error;
} Rd6ScanState;

Rd6Scanner *rd6_scanner_get(Rd6Context *context);
const Rd6ScanState *rd6_scanner_get_state(Rd6Scanner *self);
void rd6_scanner_set_all_settings(Rd6Scanner *self, gboolean all_settings);

/* Leaves the connected units, asking first if that would lose something. */
void rd6_scanner_start(Rd6Scanner *self);
void rd6_scanner_cancel(Rd6Scanner *self);

/* Ends a running scan, and connects to one of the units found. */
void rd6_scanner_connect(Rd6Scanner *self, guint index);

/* The commissioning report, behind its item in the main menu. */
#pragma once

#include "gui/context.h"

#include <gtk/gtk.h>

void rd6_report_present(Rd6Context *context, GtkWindow *parent);

/* After a report has been saved. */
void rd6_report_offer_to_open(const char *path);

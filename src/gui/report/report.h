/* The commissioning report, behind its item in the main menu. */
#pragma once

#include <gtk/gtk.h>

void rd6_report_present(GtkWindow *parent);

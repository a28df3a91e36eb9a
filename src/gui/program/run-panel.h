/* The controls of the run beside the steps: its mode, Start, and how far it has come. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_RUN_PANEL (rd6_run_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6RunPanel, rd6_run_panel, RD6, RUN_PANEL, AdwBin)

void rd6_run_panel_update(Rd6RunPanel *self);

/* What is in view on every page: the connection, the position, Stop and Emergency. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_STATUS_PANEL (rd6_status_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6StatusPanel, rd6_status_panel, RD6, STATUS_PANEL, GtkBox)

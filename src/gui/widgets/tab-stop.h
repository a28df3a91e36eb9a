/* Holds a scrolled GtkListView and makes it one stop for Tab, which would otherwise walk through
 * every row. The arrow keys still do. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_TAB_STOP (rd6_tab_stop_get_type())
G_DECLARE_FINAL_TYPE(Rd6TabStop, rd6_tab_stop, RD6, TAB_STOP, AdwBin)

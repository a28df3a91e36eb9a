/* A button to the operative page, for other pages that move the axis. It is there only while the
 * steps on that page would make the unit ready. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_OPERATIVE_LINK (rd6_operative_link_get_type())
G_DECLARE_FINAL_TYPE(Rd6OperativeLink, rd6_operative_link, RD6, OPERATIVE_LINK, GtkButton)

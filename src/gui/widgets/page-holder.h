/* A bin whose width does not depend on its height. A scrolled window would otherwise search for the
 * width of a page at each change of a label, which is slow. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_PAGE_HOLDER (rd6_page_holder_get_type())
G_DECLARE_FINAL_TYPE(Rd6PageHolder, rd6_page_holder, RD6, PAGE_HOLDER, GtkWidget)

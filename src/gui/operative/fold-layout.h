/* The arrangement of a widget with three children: the controls, the advice and the readings. The
 * advice is below the other two. In a narrow window the readings move below the advice. */
#pragma once

#include <gtk/gtk.h>

GtkLayoutManager *rd6_fold_layout_new(void);

/* A bar above the pages that asks whether a record, or the travel per turn that release 1.0 kept
 * for all axes, belongs to the axis that answers. It is hidden while there is no such question. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_AXIS_QUESTION_BAR (rd6_axis_question_bar_get_type())
G_DECLARE_FINAL_TYPE(Rd6AxisQuestionBar, rd6_axis_question_bar, RD6, AXIS_QUESTION_BAR, GtkBox)

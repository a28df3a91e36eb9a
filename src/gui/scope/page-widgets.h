/* The widgets of the scope page. Each shows the model when its `update` is called. */
#pragma once

#include "gui/scope/painter.h"
#include "gui/scope/scope.h"

#include <adwaita.h>

/* The picture, with pointer, wheel and keys. */
#define RD6_TYPE_PLOT_VIEW (rd6_plot_view_get_type())
G_DECLARE_FINAL_TYPE(Rd6PlotView, rd6_plot_view, RD6, PLOT_VIEW, GtkDrawingArea)
/* What is in view, at twice the screen's resolution. */
GBytes *rd6_plot_view_make_png(Rd6PlotView *self);
/* Around the active cursor, or else the middle. A `factor` below 1 shows less. */
void rd6_plot_view_zoom(Rd6PlotView *self, double factor);

/* The figures of the moves in view, above those of the previous ones. */
#define RD6_TYPE_FIGURES_TABLE (rd6_figures_table_get_type())
G_DECLARE_FINAL_TYPE(Rd6FiguresTable, rd6_figures_table, RD6, FIGURES_TABLE, GtkBox)
void rd6_figures_table_update(Rd6FiguresTable *self);

#define RD6_TYPE_TUNING_PANEL (rd6_tuning_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6TuningPanel, rd6_tuning_panel, RD6, TUNING_PANEL, GtkBox)
void rd6_tuning_panel_update(Rd6TuningPanel *self, const Rd6Snapshot *snapshot);

#define RD6_TYPE_TRIGGER_PANEL (rd6_trigger_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6TriggerPanel, rd6_trigger_panel, RD6, TRIGGER_PANEL, GtkBox)
void rd6_trigger_panel_update(Rd6TriggerPanel *self);

#define RD6_TYPE_CURSOR_PANEL (rd6_cursor_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6CursorPanel, rd6_cursor_panel, RD6, CURSOR_PANEL, GtkBox)
void rd6_cursor_panel_update(Rd6CursorPanel *self);

#define RD6_TYPE_EVENT_PANEL (rd6_event_panel_get_type())
G_DECLARE_FINAL_TYPE(Rd6EventPanel, rd6_event_panel, RD6, EVENT_PANEL, GtkBox)
void rd6_event_panel_update(Rd6EventPanel *self);

/* A menu of the lanes to show. */
GtkWidget *rd6_lanes_menu_new(Rd6Scope *scope);

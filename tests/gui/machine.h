/* What the tests of the Machine page share. */
#pragma once

#include "gui/harness/harness.h"
#include "gui/machine/model.h"

#define DEMO_AXES 6

static inline Rd6MachineModel *machine_model(void)
{
    return rd6_machine_model_get(rd6_gui_workspace());
}

static inline const Rd6MachineModelState *machine_state(void)
{
    return rd6_machine_model_get_state(machine_model());
}

/* The axes are numbered from 1, as their rows are. */
static inline Rd6Session *axis_session(guint number)
{
    return rd6_context_get_session(rd6_machine_model_get_context(machine_model(), number - 1));
}

static inline const Rd6Snapshot *axis_snapshot(guint number)
{
    return rd6_session_get_snapshot(axis_session(number));
}

static inline Rd6SimTruth truth_of(guint node)
{
    return rd6_sim_inspect(rd6_workspace_get_sim(rd6_gui_workspace()), node);
}

/* Until each axis has been read and has its name. */
static inline void wait_for_axes(guint count)
{
    rd6_gui_wait(machine_state()->machine != NULL && machine_state()->machine->n_axes == count);
    for (guint number = 1; number <= count; number++)
        rd6_gui_wait(*axis_snapshot(number)->axis.label.name != '\0');
}

static inline void begin_long_move(guint number)
{
    rd6_session_call_async(axis_session(number), rd6_unit_make_ready, NULL, NULL);
    rd6_gui_wait(rd6_snapshot_allows(axis_snapshot(number), RD6_NEED_READY, NULL));
    rd6_session_move_async(axis_session(number), 8000000, NULL, NULL);
    rd6_gui_wait(axis_snapshot(number)->moving);
}

static inline void choose_in_menu(const char *menu, const char *item)
{
    rd6_gui_click(menu);
    rd6_gui_click(item);
}

static inline char *read_text(const char *path)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static inline void assert_file_has(const char *path, const char *part)
{
    g_autofree char *text = read_text(path);

    if (strstr(text, part) == NULL)
        g_error("%s lacks “%s”:\n%s", path, part, text);
}

/* The window or the dialog on top. */
static inline void check_small_screen(const char *name)
{
    GtkWidget *top = GTK_WIDGET(rd6_gui_dialog() != NULL ? rd6_gui_dialog() : rd6_gui_window());
    int width = 0;
    int height = 0;

    rd6_gui_settle();
    rd6_gui_screenshot(name);
    rd6_gui_assert_accessible();
    gtk_widget_measure(top, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    g_assert_cmpint(width, <=, 940);
    gtk_widget_measure(top, GTK_ORIENTATION_VERTICAL, 940, &height, NULL, NULL, NULL);
    g_assert_cmpint(rd6_gui_dialog() != NULL ? gtk_widget_get_height(top) : height, <=, 500);
}

/* Drives the real application, in this process, with real X input on an Xvfb of its own. Any GTK
 * warning fails the test.
 *
 *     static void test_start_moves(void) { rd6_gui_make_ready(); rd6_gui_click("start"); ... }
 *
 *     RD6_GUI_TESTS(operative)
 *     {
 *         rd6_gui_add("/operative/start-moves", "--demo", test_start_moves);
 *     }
 *
 * Add the file to `gui_tests`. Run it as `build/tests/gui/test-gui gui/test-frame [-p /case]`.
 *
 * An `id` is a widget's id in its template, its gtk_widget_set_name(), or else the whole text of a
 * label, such as a button's. Only widgets in view count, and a dialog's before the window's. */
#pragma once

#include "gui/feature-list.h"

#include <adwaita.h>

#define RD6_GUI_TESTS(name)                                                                        \
    static void add_##name##_cases(void);                                                          \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        rd6_gui_register(__FILE__, add_##name##_cases);                                            \
    }                                                                                              \
    static void add_##name##_cases(void)

void rd6_gui_register(const char *file, void (*add_cases)(void));

/* Each case gets a new application with the default preferences, started with `arguments` as on
 * the command line. With --demo it is connected when `test` begins. It is terminated afterwards. */
void rd6_gui_add(const char *path, const char *arguments, void (*test)(void));
/* The same, where `prepare` first makes files, peers or preferences and returns the arguments. */
void rd6_gui_add_prepared(const char *path, char *(*prepare)(GSettings *preferences),
                          void (*test)(void));

/* The case ends the application itself, and `check` runs once g_application_run() has returned. */
void rd6_gui_check_after_exit(void (*check)(gpointer data), gpointer data);

/* When the case has returned, the application is started again with the same arguments, files and
 * preferences, and runs `test`. */
void rd6_gui_restart(void (*test)(void));

/* What the application has asked the desktop to hold back. */
GtkApplicationInhibitFlags rd6_gui_inhibited(void);

/* A path in a folder that is emptied after each case. It lasts as long as the program. */
const char *rd6_gui_temp_path(const char *name);

/* The one serial port that the window lists, as a USB adapter; NULL, as at first, for none. */
void rd6_gui_list_port(const char *path);

/* --- Waiting --- */

/* Runs the main loop until `condition` holds; fails the test after a minute. */
#define rd6_gui_wait(condition)                                                                    \
    for (gint64 since_us = g_get_monotonic_time(); !(condition);)                                  \
    rd6_gui_turn(since_us, G_STRLOC ": " #condition)
void rd6_gui_turn(gint64 since_us, const char *what);

/* Until the window is laid out and painted. */
void rd6_gui_settle(void);
/* Until `count` more readings have come. What was not sent by then was not going to be. */
void rd6_gui_wait_readings(guint count);

/* --- The unit --- */

GtkWindow *rd6_gui_window(void); /* NULL once it is destroyed */
/* Those of the window, or of its last moment. */
Rd6Context *rd6_gui_context(void);
Rd6Workspace *rd6_gui_workspace(void);
const Rd6Snapshot *rd6_gui_snapshot(void);
/* The demo's unit at the chosen node, and a command for its simulator. */
Rd6SimTruth rd6_gui_truth(void);
void rd6_gui_sim(const char *command);
/* Takes control, releases the emergency, resets it and chooses the present speeds, without any
 * click. */
void rd6_gui_make_ready(void);
/* The same, and returns during a move that would last for minutes. */
void rd6_gui_begin_long_move(void);
/* Gives the connected axis a travel per turn in millimetres, and waits until it is shown. */
void rd6_gui_set_travel(Rd6Context *context, double mm);

/* --- Widgets --- */

GtkWidget *rd6_gui_lookup(const char *id);        /* NULL if it is not in view */
GtkWidget *rd6_gui_find(const char *id);          /* waits for it */
GPtrArray *rd6_gui_list_widgets(GtkWidget *root); /* it and all below it that are in view */
gboolean rd6_gui_enabled(const char *id);
/* The labels and fields in view in or below it, a line each; "" if it is not in view. The text
 * lasts until the next call. The toast in view is "toast". */
const char *rd6_gui_text(const char *id);
gboolean rd6_gui_shows(const char *id, const char *part);
void rd6_gui_wait_text(const char *id, const char *part);
/* Fails if a button, switch, field or drop-down in view has no accessible name, or if two
 * labels share a mnemonic. */
void rd6_gui_assert_accessible(void);
/* A full-HD screen at 200%, less its panel. */
#define RD6_GUI_SMALL_WIDTH 940
#define RD6_GUI_SMALL_HEIGHT 500
/* Fails if the window cannot shrink to that screen, or if the dialog on top opens larger. */
void rd6_gui_assert_fits(void);
/* The window's pixels, as the X server has them. */
cairo_surface_t *rd6_gui_take_picture(void);

/* --- Input. Each waits for an enabled widget, scrolls to it, and returns once the application
 * has had the events. --- */

void rd6_gui_click(const char *id);
void rd6_gui_click_widget(GtkWidget *widget);
void rd6_gui_press(const char *id);
void rd6_gui_release(void);
/* Moves the pointer to a place given as fractions of the widget's width and height. */
void rd6_gui_point(GtkWidget *widget, double x, double y);
/* Where the pointer is. xdotool's click would come while the main loop runs, and GTK loses a click
 * if it looks at the pointer between the release and its event. */
void rd6_gui_click_here(void);
/* Keys by xdotool's names, separated by spaces: "Return", "alt+3", "ctrl+a Delete". */
void rd6_gui_key(const char *keys);
void rd6_gui_key_down(const char *keys);
void rd6_gui_key_up(const char *keys);
void rd6_gui_type(const char *text);
/* Clicks a field and types over its text, without Enter. */
void rd6_gui_fill(const char *id, const char *text);
/* Any other xdotool commands, such as "click 4" for the wheel. */
void rd6_gui_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
void rd6_gui_show_page(const char *name);

/* --- Dialogs --- */

GtkWindow *rd6_gui_dialog(void); /* the one on top, or NULL */
/* Waits for a dialog with a button labelled so, clicks it, and waits for the dialog to go. */
void rd6_gui_answer(const char *label);
/* Waits for a file chooser, types `path` and presses Enter. To replace a file, follow it with
 * rd6_gui_answer("Replace"). */
void rd6_gui_choose_file(const char *path);

/* Writes NAME.png and NAME-dark.png if RD6_SCREENSHOTS names a folder. */
void rd6_gui_screenshot(const char *name);

/* The mouse, through the X server's test extension, and the keyboard, through xdotool. */
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"

#include <X11/extensions/XTest.h>
#include <gdk/x11/gdkx.h>

static Display *get_display(void)
{
    return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

static gulong get_xid(gpointer native)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
}

static void on_exited(GObject *process, GAsyncResult *result, gpointer done)
{
    g_autoptr(GError) error = NULL;

    g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error);
    g_assert_no_error(error);
    *(gboolean *)done = TRUE;
}

static void run_xdotool(const char *const *arguments)
{
    g_autoptr(GError) error = NULL;
    gboolean done = FALSE;

    gdk_display_sync(gdk_display_get_default());
    /* With this flag GLib does not fork, which is slow under the address sanitizer. */
    g_autoptr(GSubprocess) process =
        g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_INHERIT_FDS, &error);
    g_assert_no_error(error);
    g_subprocess_wait_check_async(process, NULL, on_exited, &done);
    rd6_gui_wait(done);
    /* The events are in our queue after the round trip, and are handled before a frame is. */
    rd6_gui_settle();
}

void rd6_gui_xdotool(const char *format, ...)
{
    g_auto(GStrv) arguments = NULL;
    va_list values;

    va_start(values, format);
    g_autofree char *commands = g_strdup_vprintf(format, values);
    va_end(values);
    g_autofree char *line = g_strconcat("xdotool ", commands, NULL);
    g_assert_true(g_shell_parse_argv(line, NULL, &arguments, NULL));
    run_xdotool((const char *const *)arguments);
}

/* There is no window manager to do it. */
static void focus_top_window(void)
{
    if (gtk_window_is_active(rd6_dialogs_get_top()) && rd6_gui_dialog() == NULL)
        return;
    rd6_gui_settle();
    XSetInputFocus(get_display(), get_xid(rd6_dialogs_get_top()), RevertToParent, CurrentTime);
    rd6_gui_wait(gtk_window_is_active(rd6_dialogs_get_top()));
}

static void scroll_to(GtkWidget *widget, double y)
{
    for (GtkWidget *inner = widget; inner != NULL; inner = gtk_widget_get_parent(inner)) {
        GtkWidget *outer = gtk_widget_get_parent(inner);
        double left = 0;
        double top = 0;
        if (!GTK_IS_SCROLLED_WINDOW(outer) ||
            !gtk_widget_translate_coordinates(widget, outer, 0, y, &left, &top) ||
            (top > 0 && top < gtk_widget_get_height(outer)))
            continue;
        GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(outer));
        gtk_adjustment_set_value(scroll, gtk_adjustment_get_value(scroll) + top -
                                             gtk_widget_get_height(outer) / 2.0);
        rd6_gui_settle();
    }
}

/* A toast would take the click, and stays for as long as the pointer is on it. */
static void uncover(GtkWidget *widget, double x, double y)
{
    GtkWidget *hit = gtk_widget_pick(GTK_WIDGET(gtk_widget_get_native(widget)), x, y, 0);

    for (; hit != NULL && !gtk_widget_is_ancestor(widget, hit); hit = gtk_widget_get_parent(hit)) {
        if (g_str_equal(gtk_widget_get_css_name(hit), "toast") && hit != widget)
            gtk_widget_set_can_target(hit, FALSE);
    }
}

typedef struct {
    int x, y;
} Place;

/* On the screen. */
static Place locate(GtkWidget *widget, double across, double down)
{
    GtkNative *native = gtk_widget_get_native(widget);
    double x = 0;
    double y = 0;
    double margin_x = 0;
    double margin_y = 0;
    Place place;
    Window child;

    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native),
                                     across * gtk_widget_get_width(widget),
                                     down * gtk_widget_get_height(widget), &x, &y);
    uncover(widget, x, y);
    gtk_native_get_surface_transform(native, &margin_x, &margin_y);
    XTranslateCoordinates(get_display(), get_xid(native), DefaultRootWindow(get_display()),
                          (int)(x + margin_x), (int)(y + margin_y), &place.x, &place.y, &child);
    return place;
}

/* A message that appears may shift the widget, so the pointer follows it. No main loop runs between
 * the last look and the return. */
void rd6_gui_point(GtkWidget *widget, double x, double y)
{
    if (!GTK_IS_POPOVER(gtk_widget_get_native(widget)))
        focus_top_window();
    rd6_gui_settle();
    rd6_gui_wait(gtk_widget_get_width(widget) > 0);
    for (;;) {
        scroll_to(widget, y * gtk_widget_get_height(widget));
        Place before = locate(widget, x, y);
        XTestFakeMotionEvent(get_display(), -1, before.x, before.y, CurrentTime);
        /* This also lets a tooltip go that lies over the place. */
        rd6_gui_settle();
        Place after = locate(widget, x, y);
        if (after.x == before.x && after.y == before.y)
            return;
    }
}

typedef enum {
    PRESS = 1,
    RELEASE = 2,
    CLICK = PRESS | RELEASE
} Stroke;

static void use_button(Stroke stroke)
{
    if (stroke & PRESS)
        XTestFakeButtonEvent(get_display(), Button1, True, CurrentTime);
    if (stroke & RELEASE)
        XTestFakeButtonEvent(get_display(), Button1, False, CurrentTime);
    rd6_gui_settle();
}

static GtkWidget *find_enabled(const char *id)
{
    g_autofree char *what = g_strdup_printf("%s to be enabled", id);

    for (gint64 since_us = g_get_monotonic_time(); !rd6_gui_enabled(id);)
        rd6_gui_turn(since_us, what);
    return rd6_gui_find(id);
}

/* A control may be enabled for a moment between two steps of the same work. */
static void point_at_enabled(const char *id, double across)
{
    do
        rd6_gui_point(find_enabled(id), across, 0.5);
    while (!rd6_gui_enabled(id));
}

void rd6_gui_click_here(void)
{
    use_button(CLICK);
}

void rd6_gui_click_widget(GtkWidget *widget)
{
    rd6_gui_point(widget, 0.5, 0.5);
    use_button(CLICK);
}

void rd6_gui_click(const char *id)
{
    point_at_enabled(id, 0.5);
    use_button(CLICK);
}

void rd6_gui_press(const char *id)
{
    point_at_enabled(id, 0.5);
    use_button(PRESS);
}

void rd6_gui_release(void)
{
    use_button(RELEASE);
}

void rd6_gui_key(const char *keys)
{
    focus_top_window();
    rd6_gui_xdotool("key --delay 0 %s", keys);
}

void rd6_gui_key_down(const char *keys)
{
    focus_top_window();
    rd6_gui_xdotool("keydown --delay 0 %s", keys);
}

void rd6_gui_key_up(const char *keys)
{
    rd6_gui_xdotool("keyup --delay 0 %s", keys);
}

void rd6_gui_type(const char *text)
{
    /* xdotool borrows a key for a character that the keyboard lacks, and must not give it back
     * before we have looked it up. */
    const char *delay_ms = g_str_is_ascii(text) ? "0" : "100";

    focus_top_window();
    run_xdotool((const char *[]){"xdotool", "type", "--delay", delay_ms, "--", text, NULL});
}

void rd6_gui_fill(const char *id, const char *text)
{
    point_at_enabled(id, 0.2);
    use_button(CLICK);
    rd6_gui_xdotool("key --delay 0 ctrl+a BackSpace");
    if (*text != '\0')
        rd6_gui_type(text);
}

void rd6_gui_show_page(const char *name)
{
    g_autofree char *id = g_strconcat("page_", name, NULL);

    /* Without a machine, that page is not listed. */
    if (rd6_feature_by_name(name, NULL)->is_shared && rd6_gui_lookup(id) == NULL)
        rd6_workspace_show_page(rd6_gui_workspace(), name);
    rd6_gui_click(id);
}

static gboolean dialog_has(const char *label)
{
    GtkWidget *widget = rd6_gui_lookup(label);

    return widget != NULL && GTK_WINDOW(gtk_widget_get_root(widget)) == rd6_gui_dialog();
}

void rd6_gui_answer(const char *label)
{
    for (gint64 since_us = g_get_monotonic_time(); !dialog_has(label);)
        rd6_gui_turn(since_us, label);

    /* The answer may close the window, and a dialog must not outlive its parent. */
    GtkWindow *dialog = NULL;
    g_set_weak_pointer(&dialog, rd6_gui_dialog());
    rd6_gui_click(label);
    rd6_gui_wait(dialog == NULL || !gtk_widget_get_visible(GTK_WIDGET(dialog)));
    g_clear_weak_pointer(&dialog);
}

static gboolean can_accept(GtkWindow *chooser)
{
    return gtk_widget_is_sensitive(
        gtk_dialog_get_widget_for_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT));
}

void rd6_gui_choose_file(const char *path)
{
    rd6_gui_wait(GTK_IS_FILE_CHOOSER(rd6_gui_dialog()));

    g_autoptr(GtkWindow) chooser = g_object_ref(rd6_gui_dialog());
    if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(chooser)) == GTK_FILE_CHOOSER_ACTION_OPEN)
        rd6_gui_key("ctrl+l");
    rd6_gui_wait(GTK_IS_TEXT(gtk_window_get_focus(chooser)));
    /* Set whole: typed key by key, it races with the chooser's completion. */
    gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(chooser)), path);
    rd6_gui_wait(can_accept(chooser));
    rd6_gui_key("Return");
    rd6_gui_wait(rd6_gui_dialog() != chooser);
}

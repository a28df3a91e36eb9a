/* Finding widgets, reading them, and waiting for them. */
#include "gui/harness/harness.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"

#define WAIT_LIMIT_US ((gint64)60 * G_USEC_PER_SEC)
static void append_text(GtkWidget *root, GString *text);

static gboolean wake(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void rd6_gui_turn(gint64 since_us, const char *what)
{
    if (g_get_monotonic_time() - since_us > WAIT_LIMIT_US) {
        GString *text = g_string_new(NULL);
        if (rd6_gui_window() != NULL)
            append_text(GTK_WIDGET(rd6_dialogs_get_top()), text);
        g_error("Waited in vain for %s\nThe window shows: %s", what,
                g_strdelimit(text->str, "\n", '|'));
    }
    /* A condition may be about another thread or process, which does not wake the main loop. */
    guint timer = g_timeout_add(5, wake, NULL);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(timer);
}

static void note_paint(gboolean *painted)
{
    *painted = TRUE;
}

static void wait_for_paint(GtkWidget *widget)
{
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
    gboolean painted = FALSE;

    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_paint), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    rd6_gui_wait(painted || !gtk_widget_get_mapped(widget));
    /* A dialog that has closed meanwhile has dropped the handler already. */
    g_signal_handlers_disconnect_by_data(clock, &painted);
}

void rd6_gui_settle(void)
{
    /* A first frame may resize a surface, which takes a second one. */
    for (int frame = 0; frame < 2 && rd6_gui_window() != NULL; frame++) {
        g_autoptr(GtkWindow) top = g_object_ref(rd6_dialogs_get_top());
        gdk_display_sync(gdk_display_get_default());
        wait_for_paint(GTK_WIDGET(top));
    }
}

/* Those in view, in the order in which they are read. */
/* NOLINTNEXTLINE(misc-no-recursion): widgets nest */
static void collect(GtkWidget *root, GPtrArray *widgets)
{
    if (!gtk_widget_get_mapped(root))
        return;
    g_ptr_array_add(widgets, root);
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect(child, widgets);
}

GPtrArray *rd6_gui_list_widgets(GtkWidget *root)
{
    GPtrArray *widgets = g_ptr_array_new();

    collect(root, widgets);
    return widgets;
}

static GtkWidget *lookup_in(GtkWindow *window, const char *id)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();
    GtkWidget *label = NULL;

    collect(GTK_WIDGET(window), widgets);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if (g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), id) == 0 ||
            g_str_equal(gtk_widget_get_name(widget), id))
            return widget;
        /* An open menu covers whatever else has the same words. */
        if (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), id) &&
            (label == NULL || GTK_IS_POPOVER(gtk_widget_get_native(widget))))
            label = widget;
    }
    return label;
}

GtkWidget *rd6_gui_lookup(const char *id)
{
    for (GtkWindow *window = rd6_dialogs_get_top(); window != NULL;
         window = gtk_window_get_transient_for(window)) {
        GtkWidget *widget = lookup_in(window, id);
        if (widget != NULL)
            return widget;
    }
    return NULL;
}

GtkWidget *rd6_gui_find(const char *id)
{
    for (gint64 since_us = g_get_monotonic_time(); rd6_gui_lookup(id) == NULL;)
        rd6_gui_turn(since_us, id);
    return rd6_gui_lookup(id);
}

gboolean rd6_gui_enabled(const char *id)
{
    return gtk_widget_is_sensitive(rd6_gui_find(id));
}

static void append_text(GtkWidget *root, GString *text)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();

    collect(root, widgets);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        const char *line = "";
        if (GTK_IS_LABEL(widget))
            line = gtk_label_get_text(GTK_LABEL(widget));
        else if (GTK_IS_TEXT(widget))
            line = gtk_editable_get_text(GTK_EDITABLE(widget));
        if (*line != '\0')
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
    }
}

const char *rd6_gui_text(const char *id)
{
    static GString *text;
    GtkWidget *widget = rd6_gui_lookup(id);

    text = text == NULL ? g_string_new(NULL) : g_string_truncate(text, 0);
    if (widget != NULL)
        append_text(widget, text);
    return text->str;
}

gboolean rd6_gui_shows(const char *id, const char *part)
{
    return strstr(rd6_gui_text(id), part) != NULL;
}

void rd6_gui_wait_text(const char *id, const char *part)
{
    g_autofree char *what = g_strdup_printf("\"%s\" in %s", part, id);

    for (gint64 since_us = g_get_monotonic_time(); !rd6_gui_shows(id, part);)
        rd6_gui_turn(since_us, what);
}

static gboolean needs_name(GtkWidget *widget)
{
    GtkWidget *parent = gtk_widget_get_parent(widget);

    /* The parts of GTK's own controls are GTK's to name. */
    if (GTK_IS_SPIN_BUTTON(parent) || GTK_IS_MENU_BUTTON(parent) || GTK_IS_DROP_DOWN(parent) ||
        GTK_IS_WINDOW_CONTROLS(parent) || gtk_widget_has_css_class(widget, "circular"))
        return FALSE;
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_SWITCH(widget) ||
           GTK_IS_ENTRY(widget) || GTK_IS_SEARCH_ENTRY(widget) || GTK_IS_SPIN_BUTTON(widget) ||
           GTK_IS_DROP_DOWN(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_SCALE(widget);
}

static void assert_distinct_mnemonics(GPtrArray *widgets)
{
    g_autoptr(GHashTable) keys = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < widgets->len; i++) {
        gpointer label = widgets->pdata[i];
        guint key = GTK_IS_LABEL(label) ? gtk_label_get_mnemonic_keyval(label) : GDK_KEY_VoidSymbol;
        if (key != GDK_KEY_VoidSymbol && !g_hash_table_add(keys, GUINT_TO_POINTER(key)))
            g_error("The mnemonic of \"%s\" is taken", gtk_label_get_label(label));
    }
}

void rd6_gui_assert_accessible(void)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();

    collect(GTK_WIDGET(rd6_dialogs_get_top()), widgets);
    assert_distinct_mnemonics(widgets);
    for (guint i = 1; i < widgets->len; i++) {
        gpointer widget = widgets->pdata[i];
        if (needs_name(widget) &&
            !gtk_test_accessible_has_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL) &&
            !gtk_test_accessible_has_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY)) {
            const char *id = gtk_buildable_get_buildable_id(widget);
            g_error("A %s (%s) has no accessible name", G_OBJECT_TYPE_NAME(widget),
                    id != NULL ? id : gtk_widget_get_name(widget));
        }
    }
}

void rd6_gui_assert_fits(void)
{
    GtkWidget *window = GTK_WIDGET(rd6_dialogs_get_top());
    int width = 0;
    int height = 0;

    if (rd6_gui_dialog() != NULL) {
        rd6_gui_settle();
        width = gtk_widget_get_width(window);
        height = gtk_widget_get_height(window);
    } else {
        gtk_widget_measure(window, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
        gtk_widget_measure(window, GTK_ORIENTATION_VERTICAL, MAX(width, RD6_GUI_SMALL_WIDTH),
                           &height, NULL, NULL, NULL);
    }
    if (width > RD6_GUI_SMALL_WIDTH || height > RD6_GUI_SMALL_HEIGHT) {
        g_autoptr(GString) text = g_string_new(NULL);

        append_text(window, text);
        g_test_message("%d x %d is too large for: %s", width, height,
                       g_strdelimit(text->str, "\n", '|'));
        g_test_fail();
    }
}

GtkWindow *rd6_gui_dialog(void)
{
    return rd6_dialogs_get_top() != rd6_gui_window() ? rd6_dialogs_get_top() : NULL;
}

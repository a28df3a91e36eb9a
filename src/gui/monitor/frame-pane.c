#include "gui/monitor/frame-pane.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/monitor/frame-list.h"
#include "gui/monitor/frame-row.h"
#include "gui/monitor/monitor.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/tab-stop.h"
#include "monitor/line.h"
#include "monitor/meaning.h"

struct _Rd6FramePane {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Monitor *monitor;
    GtkListView *frames;
    GtkAdjustment *position;
    GtkLabel *no_frames;
    GtkWidget *newest;
    GtkWidget *details;
    GtkLabel *detail_bytes;
    GtkLabel *detail_words;
    GtkLabel *listed;

    Rd6FrameList *list;
    gboolean following;
    double last_value; /* of `position` */
    gboolean searching;
    gboolean ticking;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6FramePane, rd6_frame_pane, GTK_TYPE_BOX)

static guint count_listed(Rd6FramePane *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->list));
}

static const char *explain_emptiness(Rd6FramePane *self)
{
    const Rd6FrameFilter *filter = rd6_monitor_get_filter(self->monitor);

    if (self->searching)
        return _("Searching…");
    if (rd6_frame_ring_count(rd6_monitor_get_shown(self->monitor)) == 0) {
        return rd6_monitor_is_held(self->monitor)
                   ? _("The view is held. Press View to see the messages.")
                   : _("No messages yet. Connect to a unit on the Serial Configuration page.");
    }
    if (*filter->search != '\0')
        return _("No message matches the search.");
    return filter->errors_only ? _("No errors.") : _("There are only polling messages.");
}

static void show_details(Rd6FramePane *self)
{
    const Rd6Frame *frame = rd6_frame_list_get_selected(self->list);

    gtk_widget_set_visible(self->details, frame != NULL);
    if (frame == NULL)
        return;

    g_autoptr(GString) text = g_string_new(NULL);
    rd6_frame_append_bytes(text, frame);
    rd6_label_set(self->detail_bytes, text->str);
    rd6_frame_append_meaning(g_string_truncate(text, 0), frame, RD6_MEANING_FOR_WINDOW);
    rd6_label_set(self->detail_words, text->str);
}

static void show_state(Rd6FramePane *self)
{
    guint count = count_listed(self);
    g_autofree char *listed = g_strdup_printf(
        _("Listed: %u of %u"), count, rd6_frame_ring_count(rd6_monitor_get_shown(self->monitor)));

    rd6_label_set(self->listed, listed);
    gtk_widget_set_visible(GTK_WIDGET(self->no_frames), count == 0);
    if (count == 0)
        rd6_label_set(self->no_frames, explain_emptiness(self));
    gtk_widget_set_visible(self->newest, count > 0 && !self->following);
    show_details(self);
}

static gboolean is_at_end(Rd6FramePane *self)
{
    return gtk_adjustment_get_value(self->position) + gtk_adjustment_get_page_size(self->position) >
           gtk_adjustment_get_upper(self->position) - 1;
}

static void scroll_to_end(Rd6FramePane *self)
{
    if (count_listed(self) > 0)
        gtk_widget_activate_action(GTK_WIDGET(self->frames), "list.scroll-to-item", "u",
                                   count_listed(self) - 1);
}

/* The list changes just before it is laid out. A turn of the wheel between the two would be
 * measured against rows that have moved. */
static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    Rd6FramePane *self = RD6_FRAME_PANE(widget);

    self->searching = gtk_widget_get_mapped(widget) && !rd6_frame_list_catch_up(self->list);
    /* Rows that had no size yet when they came, as on first showing, leave it short of the end. */
    if (self->following && !is_at_end(self))
        scroll_to_end(self);
    show_state(self);
    self->ticking = self->searching;
    return self->ticking;
}

void rd6_frame_pane_refresh(Rd6FramePane *self)
{
    if (!self->ticking)
        gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
    self->ticking = TRUE;
}

void rd6_frame_pane_follow(Rd6FramePane *self)
{
    gtk_selection_model_unselect_all(GTK_SELECTION_MODEL(self->list));
    self->following = TRUE;
    scroll_to_end(self);
    rd6_frame_pane_refresh(self);
}

gboolean rd6_frame_pane_is_empty(Rd6FramePane *self)
{
    return count_listed(self) == 0;
}

static void on_items_changed(Rd6FramePane *self, guint position, guint removed, guint added)
{
    if (self->following && added > 0)
        scroll_to_end(self);
}

static void on_scrolled(Rd6FramePane *self)
{
    double value = gtk_adjustment_get_value(self->position);

    if (rd6_frame_list_count_selected(self->list) > 0)
        self->following = FALSE;
    else if (is_at_end(self) || value < self->last_value)
        self->following = is_at_end(self);
    self->last_value = value;
}

static void on_selection_changed(Rd6FramePane *self)
{
    on_scrolled(self);
    show_state(self);
}

static void on_view_changed(Rd6FramePane *self)
{
    rd6_frame_list_restart(self->list);
    rd6_frame_pane_follow(self);
}

/* On a thread, since 100000 lines take about a second. */
static void make_lines(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GArray *frames = data;
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < frames->len; i++)
        rd6_frame_append_line(text, &g_array_index(frames, Rd6Frame, i), rd6_clock_real());
    g_task_return_pointer(task, g_string_free(text, FALSE), g_free);
}

static void on_lines_made(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree char *text = g_task_propagate_pointer(G_TASK(result), NULL);
    guint count = ((GArray *)g_task_get_task_data(G_TASK(result)))->len;

    if (gtk_widget_get_root(GTK_WIDGET(source)) == NULL)
        return;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(source)), text);
    rd6_context_toast(RD6_FRAME_PANE(source)->context,
                      rd6_ngettext("%u message copied", "%u messages copied", count), count);
}

void rd6_frame_pane_copy(Rd6FramePane *self)
{
    if (rd6_frame_pane_is_empty(self))
        return;

    g_autoptr(GTask) task = g_task_new(self, NULL, on_lines_made, NULL);
    g_task_set_task_data(task, rd6_frame_list_copy_frames(self->list),
                         (GDestroyNotify)g_array_unref);
    g_task_run_in_thread(task, make_lines);
}

static gboolean on_copy_key(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    rd6_frame_pane_copy(RD6_FRAME_PANE(widget));
    return TRUE;
}

static void rd6_frame_pane_dispose(GObject *object)
{
    Rd6FramePane *self = RD6_FRAME_PANE(object);

    G_OBJECT_CLASS(rd6_frame_pane_parent_class)->dispose(object);
    g_clear_object(&self->list);
}

static void rd6_frame_pane_class_init(Rd6FramePaneClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_frame_pane_dispose;
    RD6_SET_TEMPLATE(class, "frame-pane", RD6_TYPE_TAB_STOP);
    RD6_BIND_CHILDREN(class, Rd6FramePane, frames, position, no_frames, newest, details,
                      detail_bytes, detail_words, listed);
    RD6_BIND_CALLBACKS(class, rd6_frame_pane_follow);
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_c, GDK_CONTROL_MASK, on_copy_key,
                                 NULL);
}

static void setup(Rd6FramePane *self)
{
    self->monitor = rd6_monitor_get(self->context);

    g_autoptr(GtkListItemFactory) factory = rd6_frame_row_factory_new();

    gtk_box_prepend(GTK_BOX(self), rd6_frame_row_new_headings());
    self->following = TRUE;
    self->list = rd6_frame_list_new(self->monitor);
    gtk_list_view_set_factory(self->frames, factory);
    gtk_list_view_set_model(self->frames, GTK_SELECTION_MODEL(self->list));
    g_signal_connect_object(self->list, "items-changed", G_CALLBACK(on_items_changed), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    rd6_signal_connect(self->list, "selection-changed", on_selection_changed, self);
    rd6_signal_connect(self->position, "value-changed", on_scrolled, self);
    rd6_signal_connect(self->monitor, "view-changed", on_view_changed, self);
}

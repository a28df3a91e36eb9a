/* The event history or the journal, newest first. Activating a line shows the readings around it.
 */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/scope/journal-model.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/tab-stop.h"

#define ENTRY "rd6-entry"
#define RECORD "rd6-record" /* the journal's entry, which `view` keeps */
#define AXIS "rd6-axis"
/* Lines that the history has dropped stay listed until there are this many. */
#define SLACK 500

struct _Rd6EventPanel {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    GtkCheckButton *only_faults, *from_journal;
    GtkLabel *journal_note;
    Rd6JournalView *view; /* the journal that is listed, or NULL */
    GtkListView *events;
    GtkWidget *event_scroller, *no_events;
    GListStore *store; /* the list's; each item holds a copy of its entry, without the capture */
    guint64 listed;    /* the newest serial that has been looked at */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6EventPanel, rd6_event_panel, GTK_TYPE_BOX)

static void clear(Rd6EventPanel *self)
{
    g_list_store_remove_all(self->store);
    g_clear_pointer(&self->view, rd6_journal_view_unref);
    self->listed = 0;
}

static GObject *new_item(Rd6HistoryEntry entry)
{
    GObject *item = g_object_new(G_TYPE_OBJECT, NULL);

    entry.capture = NULL;
    g_object_set_data_full(item, ENTRY, g_memdup2(&entry, sizeof entry), g_free);
    return item;
}

static const char *describe_journal(Rd6JournalModel *journal, const Rd6JournalView *view)
{
    if (rd6_journal_model_is_demo(journal))
        return _("The demo keeps no journal.");
    if (view == NULL)
        return _("Reading the journal…");
    if (view->problems->len > 0)
        return _("Some records of the journal could not be read.");
    return rd6_journal_model_has_all_axes(journal)
               ? _("No unit is connected, so all axes are listed.")
               : rd6_journal_view_explain_sharing(view);
}

static void list_journal(Rd6EventPanel *self, GPtrArray *items)
{
    Rd6JournalModel *journal = rd6_journal_model_get(self->context);
    Rd6JournalView *view = rd6_journal_model_get_view(journal);
    const char *note = describe_journal(journal, view);
    guint room[2] = {RD6_HISTORY_CAPACITY / 2, RD6_HISTORY_CAPACITY / 2}; /* others, faults */

    rd6_label_show(self->journal_note, note);
    if (view == self->view)
        return;
    clear(self);
    if (view == NULL)
        return;
    self->view = rd6_journal_view_ref(view);
    if (self->state->lists_only_faults)
        room[FALSE] = 0;
    for (guint i = view->entries->len; i > 0; i--) {
        Rd6JournalEntry *entry = view->entries->pdata[i - 1];
        guint *left = &room[rd6_event_is_fault(&entry->event)];
        if (*left == 0)
            continue;

        GObject *item = new_item((Rd6HistoryEntry){.event = entry->event});
        g_object_set_data(item, RECORD, entry);
        if (rd6_journal_model_has_all_axes(journal))
            g_object_set_data_full(item, AXIS, rd6_journal_entry_describe_axis(entry), g_free);
        g_ptr_array_add(items, item);
        --*left;
    }
}

static void list_history(Rd6EventPanel *self, GPtrArray *items)
{
    const Rd6History *history = rd6_scope_get_history(self->scope);

    gtk_widget_set_visible(GTK_WIDGET(self->journal_note), FALSE);
    if (g_list_model_get_n_items(G_LIST_MODEL(self->store)) > RD6_HISTORY_CAPACITY + SLACK)
        clear(self);
    for (guint i = rd6_history_get_count(history); i > 0; i--) {
        Rd6HistoryEntry entry = *rd6_history_get(history, i - 1);
        if (entry.serial <= self->listed)
            break;
        if (!self->state->lists_only_faults || rd6_event_is_fault(&entry.event))
            g_ptr_array_add(items, new_item(entry));
    }
    self->listed = rd6_history_get_total(history);
}

void rd6_event_panel_update(Rd6EventPanel *self)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_object_unref);

    gtk_check_button_set_active(self->from_journal, self->state->lists_journal);
    if (self->state->lists_journal)
        list_journal(self, items);
    else
        list_history(self, items);

    /* The list holds on to the line at its top, which would leave the new ones out of sight. */
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->events));
    gboolean was_at_top = gtk_adjustment_get_value(scroll) < 1;
    if (items->len > 0)
        g_list_store_splice(self->store, 0, 0, items->pdata, items->len);
    if (items->len > 0 && was_at_top)
        gtk_widget_activate_action(GTK_WIDGET(self->events), "list.scroll-to-item", "u", 0);

    gboolean is_empty = g_list_model_get_n_items(G_LIST_MODEL(self->store)) == 0;
    gtk_widget_set_visible(self->event_scroller, !is_empty);
    gtk_widget_set_visible(self->no_events,
                           is_empty && !gtk_widget_get_visible(GTK_WIDGET(self->journal_note)));
}

static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    GtkBox *head = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5));

    gtk_box_append(head, rd6_label_new("", "unit", 0.5F));
    gtk_box_append(head, g_object_new(GTK_TYPE_IMAGE, "icon-name", "rd6-warning-symbolic",
                                      "pixel-size", 12, NULL));
    gtk_box_append(row, GTK_WIDGET(head));
    gtk_box_append(row, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                     PANGO_ELLIPSIZE_MIDDLE, NULL));
    gtk_box_append(
        row, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    gtk_list_item_set_child(item, GTK_WIDGET(row));
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    const Rd6HistoryEntry *entry = g_object_get_data(gtk_list_item_get_item(item), ENTRY);
    const Rd6Event *event = &entry->event;
    GtkWidget *row = gtk_list_item_get_child(item);
    GtkWidget *head = gtk_widget_get_first_child(row);
    GtkWidget *axis_label = gtk_widget_get_next_sibling(head);
    const char *axis = g_object_get_data(gtk_list_item_get_item(item), AXIS);
    g_autofree char *time = rd6_time_text(event->time_us, "%Y-%m-%d  %H:%M:%S", 3);
    g_autofree char *text = rd6_event_describe(event);
    g_autofree char *help = event->kind == RD6_EVENT_ALARM_RAISED
                                ? rd6_alarms_explain(event->model->alarms, event->subject)
                                : NULL;

    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(head)), time);
    gtk_widget_set_visible(gtk_widget_get_last_child(head), rd6_event_is_fault(event));
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(row)), text);
    rd6_label_show(GTK_LABEL(axis_label), axis);
    gtk_widget_set_tooltip_text(row, help != NULL ? help : text);
    rd6_widget_set_class(row, "error", rd6_event_is_fault(event));
}

static void on_activate(Rd6EventPanel *self, guint position)
{
    g_autoptr(GObject) item = g_list_model_get_item(G_LIST_MODEL(self->store), position);
    const Rd6HistoryEntry *listed = g_object_get_data(item, ENTRY);
    const Rd6HistoryEntry *kept =
        rd6_history_find(rd6_scope_get_history(self->scope), listed->serial);
    const Rd6JournalEntry *record = g_object_get_data(item, RECORD);

    if (record != NULL && record->readings != NULL)
        rd6_scope_open_entry(self->scope, record);
    else if (record != NULL && !rd6_event_is_fault(&record->event))
        rd6_context_toast(
            self->context, "%s",
            _("The journal keeps readings only around alarms, stalls and lost connections."));
    else if (record != NULL || !rd6_scope_show_event(self->scope, kept != NULL ? kept : listed))
        rd6_context_toast(self->context, "%s",
                          _("The readings from that time are no longer available."));
}

static void on_filter_toggled(Rd6EventPanel *self)
{
    self->state->lists_only_faults = gtk_check_button_get_active(self->only_faults);
    clear(self);
    rd6_event_panel_update(self);
}

static void on_source_toggled(Rd6EventPanel *self)
{
    self->state->lists_journal = gtk_check_button_get_active(self->from_journal);
    rd6_journal_model_refresh(rd6_journal_model_get(self->context));
    clear(self);
    rd6_scope_changed(self->scope);
}

static void rd6_event_panel_finalize(GObject *object)
{
    g_clear_pointer(&RD6_EVENT_PANEL(object)->view, rd6_journal_view_unref);
    G_OBJECT_CLASS(rd6_event_panel_parent_class)->finalize(object);
}

static void rd6_event_panel_class_init(Rd6EventPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_event_panel_finalize;
    RD6_SET_TEMPLATE(class, "scope-events", RD6_TYPE_TAB_STOP);
    RD6_BIND_CHILDREN(class, Rd6EventPanel, only_faults, from_journal, journal_note, events,
                      event_scroller, no_events);
    RD6_BIND_CALLBACKS(class, on_source_toggled, on_activate, on_filter_toggled);
}

static void setup(Rd6EventPanel *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);

    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();

    self->store = g_list_store_new(G_TYPE_OBJECT);
    g_autoptr(GtkNoSelection) selection = gtk_no_selection_new(G_LIST_MODEL(self->store));
    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    gtk_list_view_set_factory(self->events, factory);
    gtk_list_view_set_model(self->events, GTK_SELECTION_MODEL(selection));
    gtk_check_button_set_active(self->only_faults, self->state->lists_only_faults);
}

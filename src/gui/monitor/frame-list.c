#include "gui/monitor/frame-list.h"

#define SLICE_US RD6_MS(8)
#define FRAMES_BETWEEN_LOOKS_AT_CLOCK 100
#define FRAME "rd6-frame"

const Rd6Frame *rd6_frame_item_get_frame(GObject *item)
{
    return g_object_get_data(item, FRAME);
}

/* GtkMultiSelection would make an item for each selected row, and visit them all at each change. */
struct _Rd6FrameList {
    GObject parent_instance;
    Rd6Monitor *monitor;
    Rd6FrameView *view;
    guint count; /* announced; while a search runs, the view has more */
    GtkBitset *selected;
};

static void list_model_init(GListModelInterface *iface);
static void selection_model_init(GtkSelectionModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE(Rd6FrameList, rd6_frame_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL,
                                                        selection_model_init))

static const Rd6Frame *frame_at(Rd6FrameList *self, guint position)
{
    return rd6_frame_view_get(self->view, rd6_monitor_get_shown(self->monitor), position);
}

static GType get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    return RD6_FRAME_LIST(model)->count;
}

static gpointer get_item(GListModel *model, guint position)
{
    if (position >= get_n_items(model))
        return NULL;

    GObject *item = g_object_new(G_TYPE_OBJECT, NULL);
    const Rd6Frame *frame = frame_at(RD6_FRAME_LIST(model), position);
    g_object_set_data_full(item, FRAME, g_memdup2(frame, sizeof *frame), g_free);
    return item;
}

static void list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

static gboolean is_selected(GtkSelectionModel *model, guint position)
{
    return gtk_bitset_contains(RD6_FRAME_LIST(model)->selected, position);
}

static GtkBitset *get_selection_in_range(GtkSelectionModel *model, guint position, guint count)
{
    return gtk_bitset_copy(RD6_FRAME_LIST(model)->selected);
}

static gboolean set_selection(GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask)
{
    Rd6FrameList *self = RD6_FRAME_LIST(model);
    g_autoptr(GtkBitset) changes = gtk_bitset_copy(selected);
    g_autoptr(GtkBitset) rows = gtk_bitset_new_range(0, self->count);

    gtk_bitset_difference(changes, self->selected);
    gtk_bitset_intersect(changes, mask);
    gtk_bitset_intersect(changes, rows);
    if (gtk_bitset_is_empty(changes))
        return TRUE;

    guint first = gtk_bitset_get_minimum(changes);
    gtk_bitset_difference(self->selected, changes);
    gtk_selection_model_selection_changed(model, first,
                                          gtk_bitset_get_maximum(changes) - first + 1);
    return TRUE;
}

static void selection_model_init(GtkSelectionModelInterface *iface)
{
    iface->is_selected = is_selected;
    iface->get_selection_in_range = get_selection_in_range;
    iface->set_selection = set_selection;
}

static void rd6_frame_list_finalize(GObject *object)
{
    Rd6FrameList *self = RD6_FRAME_LIST(object);

    g_object_unref(self->monitor);
    rd6_frame_view_free(self->view);
    gtk_bitset_unref(self->selected);
    G_OBJECT_CLASS(rd6_frame_list_parent_class)->finalize(object);
}

static void rd6_frame_list_class_init(Rd6FrameListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_frame_list_finalize;
}

static void rd6_frame_list_init(Rd6FrameList *self)
{
    self->selected = gtk_bitset_new_empty();
}

Rd6FrameList *rd6_frame_list_new(Rd6Monitor *monitor)
{
    Rd6FrameList *self = g_object_new(RD6_TYPE_FRAME_LIST, NULL);

    self->monitor = g_object_ref(monitor);
    rd6_frame_list_restart(self);
    return self;
}

static void announce(Rd6FrameList *self, guint position, guint removed, guint added)
{
    if (removed == 0 && added == 0)
        return;
    self->count = self->count - removed + added;
    gtk_bitset_splice(self->selected, position, removed, added);
    g_list_model_items_changed(G_LIST_MODEL(self), position, removed, added);
}

void rd6_frame_list_restart(Rd6FrameList *self)
{
    g_clear_pointer(&self->view, rd6_frame_view_free);
    self->view = rd6_frame_view_new(rd6_monitor_get_filter(self->monitor), rd6_clock_real());
    announce(self, 0, self->count, 0);
}

gboolean rd6_frame_list_catch_up(Rd6FrameList *self)
{
    const Rd6FrameRing *ring = rd6_monitor_get_shown(self->monitor);
    guint dropped = rd6_frame_view_drop_old(self->view, ring);

    announce(self, 0, MIN(dropped, self->count), 0);
    gint64 until_us = g_get_monotonic_time() + SLICE_US;
    while (!rd6_frame_view_take_new(self->view, ring, FRAMES_BETWEEN_LOOKS_AT_CLOCK)) {
        if (g_get_monotonic_time() >= until_us)
            return FALSE;
    }
    announce(self, self->count, 0, rd6_frame_view_count(self->view) - self->count);
    return TRUE;
}

GArray *rd6_frame_list_copy_frames(Rd6FrameList *self)
{
    GArray *frames = g_array_new(FALSE, FALSE, sizeof(Rd6Frame));
    gboolean all = gtk_bitset_is_empty(self->selected);

    for (guint position = 0; position < self->count; position++) {
        const Rd6Frame *frame = frame_at(self, position);
        if (frame != NULL && (all || gtk_bitset_contains(self->selected, position)))
            g_array_append_vals(frames, frame, 1);
    }
    return frames;
}

const Rd6Frame *rd6_frame_list_get_selected(Rd6FrameList *self)
{
    if (rd6_frame_list_count_selected(self) != 1)
        return NULL;
    return frame_at(self, gtk_bitset_get_minimum(self->selected));
}

guint rd6_frame_list_count_selected(Rd6FrameList *self)
{
    return (guint)gtk_bitset_get_size(self->selected);
}

#include "gui/widgets/wrap-box.h"

#define SPACING 6

struct _Rd6WrapBox {
    GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6WrapBox, rd6_wrap_box, GTK_TYPE_WIDGET)

/* The widths of the children in view. */
static GArray *measure_children(GtkWidget *box)
{
    GArray *sizes = g_array_new(FALSE, FALSE, sizeof(GtkRequestedSize));

    for (GtkWidget *child = gtk_widget_get_first_child(box); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkRequestedSize size = {.data = child};

        if (!gtk_widget_should_layout(child))
            continue;
        gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &size.minimum_size,
                           &size.natural_size, NULL, NULL);
        g_array_append_val(sizes, size);
    }
    return sizes;
}

/* Returns how many of them go on one line. Their `minimum_size` becomes the width that they get. */
static guint fill_line(GtkRequestedSize *sizes, guint available, int width)
{
    int spare = width - sizes[0].minimum_size;
    guint count = 1;

    while (count < available && SPACING + sizes[count].minimum_size <= spare)
        spare -= SPACING + sizes[count++].minimum_size;
    spare = gtk_distribute_natural_allocation(MAX(spare, 0), count, sizes);
    for (guint i = 0; i < count; i++) {
        if (gtk_widget_compute_expand(sizes[i].data, GTK_ORIENTATION_HORIZONTAL)) {
            sizes[i].minimum_size += spare;
            break;
        }
    }
    return count;
}

/* Returns the height of all lines. */
static int arrange(GtkWidget *box, int width, gboolean allocate)
{
    g_autoptr(GArray) sizes = measure_children(box);
    int y = 0;

    for (guint first = 0; first < sizes->len;) {
        GtkRequestedSize *line = &g_array_index(sizes, GtkRequestedSize, first);
        guint count = fill_line(line, sizes->len - first, width);
        GtkAllocation place = {.y = y};

        for (guint i = 0; i < count; i++) {
            int height = 0;
            gtk_widget_measure(line[i].data, GTK_ORIENTATION_VERTICAL, line[i].minimum_size,
                               &height, NULL, NULL, NULL);
            place.height = MAX(place.height, height);
        }
        for (guint i = 0; allocate && i < count; i++) {
            place.width = line[i].minimum_size;
            gtk_widget_size_allocate(line[i].data, &place, -1);
            place.x += place.width + SPACING;
        }
        y += place.height + SPACING;
        first += count;
    }
    return MAX(y - SPACING, 0);
}

static void rd6_wrap_box_measure(GtkWidget *box, GtkOrientation orientation, int for_size,
                                 int *minimum, int *natural, int *minimum_baseline,
                                 int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL) {
        *minimum = *natural = arrange(box, for_size < 0 ? G_MAXSHORT : for_size, FALSE);
        return;
    }

    g_autoptr(GArray) sizes = measure_children(box);
    *minimum = *natural = 0;
    for (guint i = 0; i < sizes->len; i++) {
        const GtkRequestedSize *size = &g_array_index(sizes, GtkRequestedSize, i);
        *minimum = MAX(*minimum, size->minimum_size);
        *natural += size->natural_size + (i > 0 ? SPACING : 0);
    }
}

static void rd6_wrap_box_size_allocate(GtkWidget *box, int width, int height, int baseline)
{
    arrange(box, width, TRUE);
}

static GtkSizeRequestMode rd6_wrap_box_get_request_mode(GtkWidget *box)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void rd6_wrap_box_dispose(GObject *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(box))) != NULL;)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(rd6_wrap_box_parent_class)->dispose(box);
}

static void rd6_wrap_box_class_init(Rd6WrapBoxClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = rd6_wrap_box_dispose;
    widget_class->measure = rd6_wrap_box_measure;
    widget_class->size_allocate = rd6_wrap_box_size_allocate;
    widget_class->get_request_mode = rd6_wrap_box_get_request_mode;
    gtk_widget_class_set_css_name(widget_class, "wrap-box");
}

static void rd6_wrap_box_init(Rd6WrapBox *self)
{
}

#include "gui/operative/fold-layout.h"

#define GAP 8

enum {
    CONTROLS,
    ADVICE,
    READINGS,
    N_CHILDREN
};

static int minimum(GtkWidget *part, GtkOrientation orientation, int for_size)
{
    int size = 0;

    gtk_widget_measure(part, orientation, for_size, &size, NULL, NULL, NULL);
    return size;
}

static void find_children(GtkWidget *widget, GtkWidget **children)
{
    children[0] = gtk_widget_get_first_child(widget);
    for (int i = 1; i < N_CHILDREN; i++)
        children[i] = gtk_widget_get_next_sibling(children[i - 1]);
}

/* Returns the height. */
static int arrange(GtkWidget **children, int width, GtkAllocation *places)
{
    int side = minimum(children[READINGS], GTK_ORIENTATION_HORIZONTAL, -1);
    gboolean beside =
        gtk_widget_get_visible(children[CONTROLS]) &&
        minimum(children[CONTROLS], GTK_ORIENTATION_HORIZONTAL, -1) + GAP + side <= width;
    int bottom = 0;

    for (int i = 0; i < N_CHILDREN; i++) {
        places[i] = (GtkAllocation){0, bottom > 0 ? bottom + GAP : 0, width};
        if (beside && i == CONTROLS)
            places[i].width = width - GAP - side;
        if (beside && i == READINGS) {
            places[i] = (GtkAllocation){width - side, 0, side, places[CONTROLS].height};
            break;
        }
        places[i].height = minimum(children[i], GTK_ORIENTATION_VERTICAL, places[i].width);
        if (beside && i == CONTROLS)
            places[i].height =
                MAX(places[i].height, minimum(children[READINGS], GTK_ORIENTATION_VERTICAL, side));
        if (places[i].height > 0)
            bottom = places[i].y + places[i].height;
    }
    return bottom;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    GtkAllocation places[N_CHILDREN];
    GtkWidget *children[N_CHILDREN];
    int width = 0;

    find_children(widget, children);
    for (int i = 0; i < N_CHILDREN; i++)
        width = MAX(width, minimum(children[i], GTK_ORIENTATION_HORIZONTAL, -1));
    *least = *natural =
        orientation == GTK_ORIENTATION_HORIZONTAL
            ? width
            : arrange(children, for_size < 0 ? G_MAXINT16 : MAX(for_size, width), places);
}

static void allocate(GtkWidget *widget, int width, int height, int baseline)
{
    GtkAllocation places[N_CHILDREN];
    GtkWidget *children[N_CHILDREN];

    find_children(widget, children);
    arrange(children, width, places);
    for (int i = 0; i < N_CHILDREN; i++) {
        if (gtk_widget_get_visible(children[i]))
            gtk_widget_size_allocate(children[i], &places[i], -1);
    }
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

GtkLayoutManager *rd6_fold_layout_new(void)
{
    return gtk_custom_layout_new(get_request_mode, measure, allocate);
}

#include "gui/shell.h"
#include "gui/axis/question-bar.h"

#include "base/i18n.h"
#include "gui/demo.h"
#include "gui/feature-list.h"
#include "gui/machine/actions.h"
#include "gui/status-panel.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"

struct _Rd6Shell {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    GtkWidget *main_menu;
    GtkListBox *sidebar;
    GtkWidget *status_panel;
    GtkWidget *header;
    AdwWindowTitle *title;
    GtkMenuButton *choose_axis;
    GtkWidget *demo_bar;
    GtkMenuButton *demo_faults;
    Rd6Notice *link_problem;
    Rd6Notice *running;
    AdwToastOverlay *toasts;
    GtkStack *stack;

    const Rd6Feature *page;
    AdwToast *toast; /* weak */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6Shell, rd6_shell, GTK_TYPE_BOX)

static const Rd6Feature *as_shown(Rd6Shell *self, const Rd6Feature *feature)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;

    return feature->variant != NULL && rd6_model_can(model, feature->variant->abilities, NULL)
               ? feature->variant
               : feature;
}

/* The axis will move by itself after a wait, so every page shows a running program. These two have
 * a place of their own for it. */
static void show_running(Rd6Shell *self, const Rd6Snapshot *snapshot)
{
    double fraction = 0;
    const char *activity = rd6_context_get_activity(self->context, &fraction);
    gboolean told = self->page == &rd6_operative_feature || self->page == &rd6_program_feature;

    const char *own = snapshot->in_sequence && !told ? activity : NULL;
    const char *others = rd6_workspace_get_activity(self->workspace);
    g_autofree char *both = own != NULL ? g_strjoin("\n", own, others, NULL) : g_strdup(others);

    rd6_notice_show(self->running, RD6_NOTICE_WARNING, both);
}

static void show_title(Rd6Shell *self)
{
    const char *axis = rd6_context_get_title(self->context);

    if (self->page == NULL)
        return;
    g_autofree char *title = g_strjoin(" — ", _(as_shown(self, self->page)->title),
                                       self->page->is_shared ? NULL : axis, NULL);
    if (!g_str_equal(title, adw_window_title_get_title(self->title)))
        adw_window_title_set_title(self->title, title);
}

static void update(Rd6Shell *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    gboolean demo = rd6_workspace_get_sim(self->workspace) != NULL;
    /* These show the problem in a place of their own. */
    gboolean told =
        self->page == &rd6_serial_feature || self->page == &rd6_operative_feature ||
        (self->page == &rd6_machine_feature && rd6_workspace_has_machine(self->workspace));
    gboolean quiet = told || rd6_workspace_get_port_claim(self->workspace) != NULL;
    g_autofree char *problem = rd6_context_describe_problem(self->context);

    gtk_widget_set_visible(self->demo_bar, demo);
    rd6_widget_set_class(self->header, "demo", demo);
    adw_window_title_set_subtitle(self->title, demo ? _("Simulation: no real unit moves") : "");
    rd6_notice_show(self->link_problem, RD6_NOTICE_WARNING, quiet ? NULL : problem);
    show_title(self);
    show_running(self, snapshot);
}

static void on_row_selected(Rd6Shell *self, GtkListBoxRow *row)
{
    /* The list also selects and unselects while it is built and destroyed. */
    if (row == NULL || self->page == NULL)
        return;
    const Rd6Feature *feature = rd6_features[gtk_list_box_row_get_index(row)];
    if (feature != self->page)
        rd6_workspace_show_page(self->workspace, feature->name);
}

/* The arrows choose a page. Tab leaves the list, where it would walk through all of them. */
static gboolean on_sidebar_key(Rd6Shell *self, guint key)
{
    if (key == GDK_KEY_ISO_Left_Tab)
        return gtk_widget_grab_focus(self->main_menu);
    return key == GDK_KEY_Tab && gtk_widget_child_focus(self->status_panel, GTK_DIR_TAB_FORWARD);
}

static GtkWidget *new_row(const Rd6Feature *feature)
{
    GtkWidget *row = gtk_list_box_row_new();
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    g_autofree char *id = g_strconcat("page_", feature->name, NULL);

    gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name(feature->icon_name));
    gtk_box_append(GTK_BOX(box), gtk_label_new(_(feature->title)));
    gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(row), box);
    gtk_widget_set_name(row, id);
    rd6_control_set_name(row, _(feature->title));
    return row;
}

static void rd6_shell_dispose(GObject *object)
{
    g_clear_weak_pointer(&RD6_SHELL(object)->toast);
    G_OBJECT_CLASS(rd6_shell_parent_class)->dispose(object);
}

static void rd6_shell_class_init(Rd6ShellClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_shell_dispose;
    RD6_SET_TEMPLATE(class, "shell", RD6_TYPE_AXIS_QUESTION_BAR, RD6_TYPE_STATUS_PANEL);
    RD6_BIND_CHILDREN(class, Rd6Shell, main_menu, sidebar, status_panel, header, title, choose_axis,
                      demo_bar, demo_faults, link_problem, running, toasts, stack);
    RD6_BIND_CALLBACKS(class, on_row_selected);
}

static void fill_axis_menu(GtkMenuButton *button, gpointer workspace)
{
    g_autoptr(GMenuModel) menu = rd6_machine_new_axis_menu(workspace);

    gtk_menu_button_set_menu_model(button, menu);
}

static void setup(Rd6Shell *self)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;
    g_autoptr(GMenuModel) faults = rd6_demo_new_menu(model);
    GtkEventController *keys = gtk_event_controller_key_new();

    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_sidebar_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self->sidebar), keys);
    gtk_menu_button_set_menu_model(self->demo_faults, faults);
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        GtkWidget *row = new_row(as_shown(self, *feature));
        gtk_widget_set_visible(
            row, rd6_model_can(model, (*feature)->abilities, NULL) &&
                     (!(*feature)->is_shared || rd6_context_get_title(self->context) != NULL));
        gtk_list_box_append(self->sidebar, row);
    }
    self->workspace = rd6_context_get_workspace(self->context);
    gtk_widget_set_visible(GTK_WIDGET(self->choose_axis),
                           rd6_context_get_title(self->context) != NULL);
    gtk_menu_button_set_create_popup_func(self->choose_axis, fill_axis_menu, self->workspace, NULL);
    rd6_signal_connect(self->context, "changed", update, self);
}

void rd6_shell_show_page(Rd6Shell *self, const Rd6Feature *feature)
{
    int index = 0;

    while (rd6_features[index] != feature)
        index++;
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->sidebar, index);
    gtk_widget_set_visible(GTK_WIDGET(row), TRUE);
    /* Otherwise the focus would fall on the new page's first control, which may move the axis. */
    if (self->page != feature)
        gtk_widget_grab_focus(GTK_WIDGET(row));

    self->page = feature;
    gtk_list_box_select_row(self->sidebar, row);
    if (gtk_stack_get_child_by_name(self->stack, feature->name) == NULL)
        gtk_stack_add_named(
            self->stack,
            rd6_context_give(self->context,
                             g_object_new(as_shown(self, feature)->page_type(), NULL)),
            feature->name);
    gtk_stack_set_visible_child_name(self->stack, feature->name);
    update(self);
}

void rd6_shell_toast(Rd6Shell *self, const char *text)
{
    AdwToast *toast = adw_toast_new("");
    /* A toast's own title is markup, and is cut off at one line. */
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "xalign", 0.0,
                                    "max-width-chars", 80, "name", "toast", NULL);

    adw_toast_set_custom_title(toast, label);
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, toast);
    adw_toast_overlay_add_toast(self->toasts, toast);
}

void rd6_shell_lock(Rd6Shell *self)
{
    gtk_widget_set_sensitive(GTK_WIDGET(self->stack), FALSE);
    gtk_widget_set_sensitive(GTK_WIDGET(self->sidebar), FALSE);
    gtk_widget_set_sensitive(self->main_menu, FALSE);
    gtk_widget_set_sensitive(self->demo_bar, FALSE);
    gtk_widget_set_sensitive(GTK_WIDGET(self->choose_axis), FALSE);
}

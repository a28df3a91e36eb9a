#include "gui/machine/recipe-list.h"

#include "base/i18n.h"
#include "gui/machine/recall.h"
#include "gui/widgets/controls.h"

struct _Rd6RecipeList {
    AdwBin parent_instance;
    Rd6Context *context;
    Rd6MachineModel *model;
    GtkStringList *names;
    GtkSingleSelection *selection;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(Rd6RecipeList, rd6_recipe_list, ADW_TYPE_BIN)

static void show_names(Rd6RecipeList *self, const Rd6Machine *machine)
{
    guint shown = g_list_model_get_n_items(G_LIST_MODEL(self->names));
    guint same = 0;

    while (same < MIN(shown, machine->n_recipes) &&
           g_str_equal(gtk_string_list_get_string(self->names, same), machine->recipes[same].name))
        same++;
    if (same == shown && same == machine->n_recipes)
        return;

    g_autofree const char **names = g_new0(const char *, machine->n_recipes + 1);
    for (guint i = 0; i < machine->n_recipes; i++)
        names[i] = machine->recipes[i].name;
    gtk_string_list_splice(self->names, same, shown - same, names + same);
}

void rd6_recipe_list_update(Rd6RecipeList *self)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(self->model)->machine;

    self->updating = TRUE;
    show_names(self, machine);
    gtk_single_selection_set_selected(
        self->selection, (guint)(rd6_machine_get_shown_recipe(self->model) - machine->recipes));
    self->updating = FALSE;
}

static void on_selected(Rd6RecipeList *self)
{
    if (!self->updating)
        gtk_widget_activate_action(GTK_WIDGET(self), "machine.show-recipe", "u",
                                   gtk_single_selection_get_selected(self->selection));
}

static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "rd6-step-active-symbolic",
                                     "has-frame", FALSE, "tooltip-text", _("Recall…"), NULL);

    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                     PANGO_ELLIPSIZE_MIDDLE, NULL));
    gtk_box_append(box, button);
    rd6_control_set_name(button, _("Recall…"));
    gtk_list_item_set_child(item, GTK_WIDGET(box));
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    const char *name = gtk_string_object_get_string(gtk_list_item_get_item(item));
    GtkWidget *label = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    GtkWidget *button = gtk_widget_get_next_sibling(label);
    g_autofree char *id = g_strdup_printf("recall_%u", gtk_list_item_get_position(item) + 1);

    gtk_label_set_text(GTK_LABEL(label), name);
    gtk_widget_set_tooltip_text(label, name);
    gtk_widget_set_name(button, id);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", gtk_list_item_get_position(item));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "machine.recall-recipe");
}

static void rd6_recipe_list_class_init(Rd6RecipeListClass *class)
{
}

static void setup(Rd6RecipeList *self)
{
    self->model = rd6_machine_model_get(rd6_context_get_workspace(self->context));
}

static void rd6_recipe_list_init(Rd6RecipeList *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    self->names = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->names));
    rd6_signal_connect(self->selection, "selection-changed", on_selected, self);

    GtkWidget *list = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    gtk_widget_add_css_class(list, "navigation-sidebar");
    rd6_control_set_name(list, _("Recipes"));
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list,
                                                  "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

#include "gui/serial/language-group.h"

#include "base/i18n.h"
#include "base/language.h"
#include "gui/context.h"

struct _Rd6LanguageGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    const Rd6Language *wanted;
};

RD6_DEFINE_PLAIN_WIDGET(Rd6LanguageGroup, rd6_language_group, ADW_TYPE_PREFERENCES_GROUP)

/* Weak. The button of the present language in the newest group. */
static GtkWidget *chosen_button;

static gboolean switch_language(gpointer data)
{
    Rd6LanguageGroup *self = data;

    if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || self->wanted == rd6_language_get())
        return G_SOURCE_REMOVE;
    rd6_workspace_set_language(rd6_context_get_workspace(self->context), self->wanted->code);
    if (chosen_button != NULL && gtk_widget_get_mapped(chosen_button))
        gtk_widget_grab_focus(chosen_button);
    return G_SOURCE_REMOVE;
}

static void on_toggled(GtkToggleButton *button, const Rd6Language *language)
{
    Rd6LanguageGroup *self =
        RD6_LANGUAGE_GROUP(gtk_widget_get_ancestor(GTK_WIDGET(button), RD6_TYPE_LANGUAGE_GROUP));

    if (!gtk_toggle_button_get_active(button))
        return;
    self->wanted = language;
    /* Not at once, since the button goes with the window's content. */
    g_idle_add_full(G_PRIORITY_DEFAULT, switch_language, g_object_ref(self), g_object_unref);
}

/* Buttons and not a list, so that whoever cannot read the present language sees their own. */
static GtkWidget *new_buttons(void)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(box, "linked");
    for (const Rd6Language *language = rd6_languages; language->code != NULL; language++) {
        gboolean chosen = language == rd6_language_get();
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", language->name, "group",
                                         gtk_widget_get_first_child(box), "active", chosen, NULL);

        if (chosen)
            g_set_weak_pointer(&chosen_button, button);
        g_signal_connect(button, "toggled", G_CALLBACK(on_toggled), (gpointer)language);
        gtk_box_append(GTK_BOX(box), button);
    }
    return box;
}

static void setup(Rd6LanguageGroup *self)
{
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", _("Language"), "subtitle",
                                  _("Applies to this window and its reports"), NULL);

    adw_action_row_add_suffix(ADW_ACTION_ROW(row), new_buttons());
    adw_preferences_group_set_title(ADW_PREFERENCES_GROUP(self), _("Window"));
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), row);
}

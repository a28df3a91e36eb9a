#include "gui/machine/form.h"

#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

#define LIST_WIDTH 480
#define MIN_LIST_HEIGHT 170
#define AROUND_LIST_HEIGHT 280

typedef struct {
    Rd6Form form;
    gpointer data;
    AdwMessageDialog *dialog;
    Rd6Notice *notice;
    GtkEditable *entries[RD6_FORM_MAX_FIELDS];
    guint count;
} Asking;

static char **get_values(const Asking *asking)
{
    char **values = g_new0(char *, asking->count + 1);

    for (guint i = 0; i < asking->count; i++)
        values[i] = g_strstrip(g_strdup(gtk_editable_get_text(asking->entries[i])));
    return values;
}

static void check(Asking *asking)
{
    g_auto(GStrv) values = get_values(asking);
    g_autoptr(GError) error = NULL;
    gboolean valid = asking->form.check == NULL || asking->form.check(values, asking->data, &error);

    adw_message_dialog_set_response_enabled(asking->dialog, "accept", valid);
    rd6_notice_show_error(asking->notice, error);
}

static void on_answer(gboolean accepted, gpointer data)
{
    g_autofree Asking *asking = data;
    g_auto(GStrv) values = accepted ? get_values(asking) : NULL;

    for (guint i = 0; i < asking->count; i++)
        g_signal_handlers_disconnect_by_data(asking->entries[i], asking);
    asking->form.answer(values, asking->data);
}

static void add_field(Asking *asking, GtkGrid *grid, const Rd6FormField *field)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "name", field->id, "text",
                     field->text != NULL ? field->text : "", "placeholder-text", field->hint,
                     "hexpand", TRUE, "width-chars", 28, "activates-default", TRUE, NULL);
    int row = (int)asking->count;

    rd6_control_set_name(entry, field->label);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(check), asking);
    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", field->label, "xalign", 1.0, NULL),
                    0, row, 1, 1);
    gtk_grid_attach(grid, entry, 1, row, 1, 1);
    asking->entries[asking->count++] = GTK_EDITABLE(entry);
}

void rd6_form_ask(const Rd6Form *form, gpointer data)
{
    Asking *asking = g_memdup2(&(Asking){*form, data}, sizeof(Asking));
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL);

    for (const Rd6FormField *field = form->fields; field->id != NULL; field++)
        add_field(asking, grid, field);
    asking->notice = g_object_new(RD6_TYPE_NOTICE, "name", "form_notice", NULL);
    gtk_grid_attach(grid, GTK_WIDGET(asking->notice), 0, (int)asking->count, 2, 1);
    asking->dialog =
        rd6_confirm(form->heading, form->body, form->accept_label, FALSE, on_answer, asking);
    adw_message_dialog_set_default_response(asking->dialog, "accept");
    adw_message_dialog_set_extra_child(asking->dialog, GTK_WIDGET(grid));
    gtk_widget_grab_focus(GTK_WIDGET(asking->entries[0]));
    check(asking);
}

GtkWidget *rd6_dialog_list_new(GtkWidget *content)
{
    int room = gtk_widget_get_height(GTK_WIDGET(rd6_dialogs_get_main())) - AROUND_LIST_HEIGHT;
    int height = 0;

    gtk_widget_measure(content, GTK_ORIENTATION_VERTICAL, LIST_WIDTH, NULL, &height, NULL, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", content, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "overlay-scrolling", FALSE, "width-request", LIST_WIDTH,
                        "min-content-height", MIN(height, MAX(room, MIN_LIST_HEIGHT)), NULL);
}

#include "gui/program/import-dialog.h"

#include "base/i18n.h"
#include "gui/page.h"
#include "gui/program/edits.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"
#include "program/import.h"

#define MAX_LINES_NAMED 8

G_DECLARE_FINAL_TYPE(Rd6ImportDialog, rd6_import_dialog, RD6, IMPORT_DIALOG, AdwWindow)

struct _Rd6ImportDialog {
    AdwWindow parent_instance;
    Rd6Sheet *sheet;
    Rd6Layout layout;
    Rd6Import *import; /* NULL while the layout does not work */
    Rd6Scale scale;    /* of its positions */

    AdwWindowTitle *import_title;
    GtkDropDown *roles[RD6_N_ROLES];
    GtkDropDown *position_unit, *wait_unit, *decimal_mark;
    Rd6Notice *import_notice;
    GtkLabel *import_summary;
    GtkColumnView *preview;
    GtkWidget *append, *replace;
};

G_DEFINE_FINAL_TYPE(Rd6ImportDialog, rd6_import_dialog, ADW_TYPE_WINDOW)

static const char *const role_ids[RD6_N_ROLES] = {
    [RD6_ROLE_POSITION] = "position_column", [RD6_ROLE_WAIT] = "wait_column",
    [RD6_ROLE_NAME] = "name_column",         [RD6_ROLE_ENABLED] = "enabled_column",
    [RD6_ROLE_NUMBER] = "number_column",
};

/* In the order of their drop-downs. */
static const double wait_units_s[] = {1, 0.001, 60, 0};
static const char decimal_marks[] = {0, '.', ','};

typedef enum {
    CELL_LINE,
    CELL_POSITION,
    CELL_WAIT,
    CELL_ENABLED,
    CELL_NAME,
    N_CELLS
} Cell;

static char *cell_text(Rd6ImportDialog *self, guint index, Cell cell)
{
    const Rd6Step *step = rd6_program_step(self->import->program, index);

    switch (cell) {
    case CELL_LINE:
        return g_strdup_printf("%u", g_array_index(self->import->lines, guint, index));
    case CELL_POSITION:
        return rd6_scale_describe(self->scale, step->position);
    case CELL_WAIT:
        return g_strdup_printf("%s s",
                               rd6_decimal_text(rd6_step_wait_s(step), RD6_WAIT_DECIMALS).text);
    case CELL_ENABLED:
        return g_strdup(step->enabled ? _("yes") : _("no"));
    default:
        return g_strdup(step->name);
    }
}

static void bind_cell(GObject *factory, GtkListItem *item, Rd6ImportDialog *self)
{
    Cell cell = GPOINTER_TO_UINT(g_object_get_data(factory, "cell"));
    g_autofree char *text = cell_text(self, gtk_list_item_get_position(item), cell);

    if (gtk_list_item_get_child(item) == NULL) {
        gtk_list_item_set_child(
            item,
            g_object_new(GTK_TYPE_LABEL, "xalign", cell < CELL_ENABLED ? 1.0 : 0.0, "ellipsize",
                         cell == CELL_NAME ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL));
    }
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)), text);
}

static void add_preview_columns(Rd6ImportDialog *self)
{
    const char *titles[N_CELLS] = {_("Line"), _("Position"), _("Wait"), _("Enabled"), _("Name")};

    for (Cell cell = 0; cell < N_CELLS; cell++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_object_set_data(G_OBJECT(factory), "cell", GUINT_TO_POINTER(cell));
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), self);

        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(titles[cell], factory);
        gtk_column_view_column_set_expand(column, cell == CELL_NAME);
        gtk_column_view_append_column(self->preview, column);
    }
}

static void show_preview(Rd6ImportDialog *self)
{
    GtkStringList *places = gtk_string_list_new(NULL);

    for (guint i = 0; i < self->import->lines->len; i++)
        gtk_string_list_append(places, "");
    g_autoptr(GtkNoSelection) rows = gtk_no_selection_new(G_LIST_MODEL(places));
    gtk_column_view_set_model(self->preview, GTK_SELECTION_MODEL(rows));
}

static char *list_skipped_lines(const GArray *lines)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(lines->len, MAX_LINES_NAMED); i++)
        g_string_append_printf(text, "%s%u", i > 0 ? ", " : "", g_array_index(lines, guint, i));
    if (lines->len > MAX_LINES_NAMED)
        g_string_append_printf(text, ", … (%u)", lines->len);
    return g_string_free(text, FALSE);
}

static char *list_unused_columns(Rd6ImportDialog *self)
{
    GString *text = g_string_new(NULL);

    for (guint column = 0; column < self->sheet->width; column++) {
        gboolean used = FALSE;
        for (Rd6Role role = 0; role < RD6_N_ROLES; role++)
            used |= self->layout.column[role] == column;
        g_autofree char *title = rd6_sheet_column_title(self->sheet, &self->layout, column);
        if (!used)
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", title);
    }
    return g_string_free(text, FALSE);
}

static void show_summary(Rd6ImportDialog *self)
{
    guint count = self->import->lines->len;
    g_autofree char *skipped = list_skipped_lines(self->import->skipped);
    g_autofree char *unused = list_unused_columns(self);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, rd6_ngettext("%u step was read.", "%u steps were read.", count), count);
    if (*skipped != '\0')
        g_string_append_printf(g_string_append_c(text, '\n'), _("Lines skipped: %s"), skipped);
    if (*unused != '\0')
        g_string_append_printf(g_string_append_c(text, '\n'), _("Columns not used: %s"), unused);
    gtk_label_set_text(self->import_summary, text->str);
}

static const char *get_append_obstacle(Rd6ImportDialog *self)
{
    Rd6ProgramModel *model = rd6_program_model_get();
    guint count = rd6_program_count(rd6_program_model_get_program(model));

    if (count + self->import->lines->len > RD6_PROGRAM_MAX_STEPS)
        return _("The program would have too many steps.");
    /* One program cannot hold positions for two scalings. */
    if (rd6_edit_scaling_differs(model) ||
        (self->scale.unit != RD6_LENGTH_PULSES &&
         self->scale.per_pulse != rd6_program_model_get_scale(model).per_pulse))
        return _("The program is meant for another scaling. Convert it or accept it first.");
    return NULL;
}

static void read_choices(Rd6ImportDialog *self)
{
    /* "None" comes first, and 0 - 1 is RD6_NO_COLUMN. */
    for (Rd6Role role = 0; role < RD6_N_ROLES; role++)
        self->layout.column[role] = gtk_drop_down_get_selected(self->roles[role]) - 1;
    self->layout.unit = gtk_drop_down_get_selected(self->position_unit);
    self->layout.wait_unit_s = wait_units_s[gtk_drop_down_get_selected(self->wait_unit)];
    self->layout.decimal_mark = decimal_marks[gtk_drop_down_get_selected(self->decimal_mark)];
}

static void understand(Rd6ImportDialog *self)
{
    Rd6Scale display = rd6_context_get_scale(rd6_context_get());
    g_autoptr(GError) error = NULL;

    read_choices(self);
    gtk_column_view_set_model(self->preview, NULL);
    g_clear_pointer(&self->import, rd6_import_free);
    self->import = rd6_import_new(self->sheet, &self->layout, display, &error);
    self->scale = self->layout.unit == RD6_LENGTH_PULSES ? RD6_SCALE_PULSES : display;

    rd6_notice_show_error(self->import_notice, error);
    gtk_widget_set_visible(GTK_WIDGET(self->import_summary), error == NULL);
    rd6_control_set_reason(self->replace, error != NULL ? error->message : NULL);
    rd6_control_set_reason(self->append,
                           error != NULL ? error->message : get_append_obstacle(self));
    if (error == NULL) {
        show_summary(self);
        show_preview(self);
    }
}

static void on_accept(Rd6ImportDialog *self, GtkWidget *button)
{
    rd6_edit_import(rd6_program_model_get(), self->import->program, button == self->append);
    gtk_window_close(GTK_WINDOW(self));
}

static void offer(Rd6ImportDialog *self, GtkDropDown *choice, GtkStringList *items, guint selected)
{
    if (items != NULL)
        gtk_drop_down_set_model(choice, G_LIST_MODEL(items));
    gtk_drop_down_set_selected(choice, selected);
    g_signal_connect_swapped(choice, "notify::selected", G_CALLBACK(understand), self);
}

static void offer_choices(Rd6ImportDialog *self)
{
    g_autoptr(GtkStringList) columns =
        gtk_string_list_new((const char *[]){C_("column", "None"), NULL});
    g_autoptr(GtkStringList) units = gtk_string_list_new(NULL);
    guint wait_unit = 0;

    for (guint column = 0; column < self->sheet->width; column++)
        gtk_string_list_take(columns, rd6_sheet_column_title(self->sheet, &self->layout, column));
    for (Rd6Role role = 0; role < RD6_N_ROLES; role++)
        offer(self, self->roles[role], columns, self->layout.column[role] + 1);

    for (Rd6LengthUnit unit = 0; unit < RD6_N_LENGTH_UNITS; unit++)
        gtk_string_list_append(units, rd6_length_unit_symbol(unit));
    gtk_string_list_append(units, _("Not known"));
    offer(self, self->position_unit, units, self->layout.unit);

    while (wait_unit + 1 < G_N_ELEMENTS(wait_units_s) &&
           wait_units_s[wait_unit] != self->layout.wait_unit_s)
        wait_unit++;
    offer(self, self->wait_unit, NULL, wait_unit);
    offer(self, self->decimal_mark, NULL, 0);
}

static void rd6_import_dialog_finalize(GObject *object)
{
    Rd6ImportDialog *self = RD6_IMPORT_DIALOG(object);

    g_clear_pointer(&self->import, rd6_import_free);
    rd6_sheet_free(self->sheet);
    G_OBJECT_CLASS(rd6_import_dialog_parent_class)->finalize(object);
}

static void rd6_import_dialog_class_init(Rd6ImportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = rd6_import_dialog_finalize;
    g_type_ensure(RD6_TYPE_NOTICE);
    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("program-import"));
    for (Rd6Role role = 0; role < RD6_N_ROLES; role++) {
        gtk_widget_class_bind_template_child_full(widget_class, role_ids[role], FALSE,
                                                  G_STRUCT_OFFSET(Rd6ImportDialog, roles) +
                                                      (gssize)(role * sizeof(gpointer)));
    }
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, import_title);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, position_unit);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, wait_unit);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, decimal_mark);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, import_notice);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, import_summary);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, append);
    gtk_widget_class_bind_template_child(widget_class, Rd6ImportDialog, replace);
    gtk_widget_class_bind_template_callback(widget_class, on_accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void rd6_import_dialog_init(Rd6ImportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    add_preview_columns(self);
}

void rd6_import_dialog_show(Rd6Sheet *sheet)
{
    Rd6ImportDialog *self =
        g_object_new(rd6_import_dialog_get_type(), "transient-for", rd6_dialogs_get_top(), NULL);
    g_autofree char *name = g_filename_display_basename(sheet->path);

    self->sheet = sheet;
    self->layout = rd6_sheet_guess(sheet, rd6_context_get_display_unit(rd6_context_get()));
    adw_window_title_set_subtitle(self->import_title, name);
    if (rd6_program_count(rd6_program_model_get_program(rd6_program_model_get())) == 0) {
        gtk_widget_set_visible(self->append, FALSE);
        gtk_button_set_label(GTK_BUTTON(self->replace), _("_Import"));
    }
    offer_choices(self);
    understand(self);
    /* A file from the command line is opened while the connection is still being made. */
    g_signal_connect_object(rd6_context_get(), "scale-changed", G_CALLBACK(understand), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(self));
}

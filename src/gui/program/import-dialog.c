#include "gui/program/import-dialog.h"

#include "base/i18n.h"
#include "gui/program/edits.h"
#include "gui/program/import-choices.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

G_DECLARE_FINAL_TYPE(Rd6ImportDialog, rd6_import_dialog, RD6, IMPORT_DIALOG, AdwWindow)

struct _Rd6ImportDialog {
    AdwWindow parent_instance;
    Rd6Context *context;
    Rd6Import *import;
    GHashTable *cells; /* the list items in view, each with its Cell */
    gboolean is_filling;

    AdwWindowTitle *import_title;
    Rd6ImportChoices *import_choices;
    Rd6Notice *import_notice;
    GtkWidget *import_answers, *import_keep, *import_leave_out;
    GtkLabel *import_summary;
    GtkColumnView *preview;
    GtkWidget *append, *replace;
};

G_DEFINE_FINAL_TYPE(Rd6ImportDialog, rd6_import_dialog, ADW_TYPE_WINDOW)

typedef enum {
    CELL_LINE,
    CELL_POSITION,
    CELL_WAIT,
    CELL_ENABLED,
    CELL_NAME,
    CELL_SOURCE,
    N_CELLS
} Cell;

static void understand(Rd6ImportDialog *self);

static Rd6Sheet *sheet_of(Rd6ImportDialog *self)
{
    return rd6_import_choices_get_sheet(self->import_choices);
}

static char *cell_text(Rd6ImportDialog *self, guint index, Cell cell)
{
    const Rd6ImportRow *row = &self->import->rows[index];

    if (cell == CELL_SOURCE)
        return g_strdelimit(g_strjoinv(" | ", rd6_sheet_row(sheet_of(self), index)->cells), "\n",
                            ' ');
    if (row->step == RD6_NO_STEP)
        return g_strdup(cell == CELL_POSITION ? rd6_row_kind_label(row->kind) : "");

    const Rd6Step *step = rd6_program_step(self->import->program, row->step);
    switch (cell) {
    case CELL_POSITION:
        return g_strdup_printf("%s %s", rd6_scale_text(self->import->scale, step->position).text,
                               rd6_length_unit_symbol(self->import->scale.unit));
    case CELL_WAIT:
        return g_strdup_printf("%s s",
                               rd6_decimal_text(rd6_step_wait_s(step), RD6_WAIT_DECIMALS).text);
    case CELL_ENABLED:
        return g_strdup(step->enabled ? _("yes") : _("no"));
    default:
        return g_strdup(step->name);
    }
}

static void fill_cell(gpointer item, gpointer cell, gpointer data)
{
    Rd6ImportDialog *self = data;
    GtkWidget *widget = gtk_list_item_get_child(item);
    guint index = gtk_list_item_get_position(item);
    guint line = rd6_sheet_row(sheet_of(self), index)->line;
    Rd6RowKind kind = self->import->rows[index].kind;
    const Rd6Question *question = &self->import->question;
    gboolean is_asked =
        question->text != NULL && line >= question->line && line <= question->last_line;

    rd6_widget_set_class(widget, "warning", is_asked);
    rd6_widget_set_class(widget, "dim-label",
                         !is_asked && kind != RD6_ROW_DATA && kind != RD6_ROW_DOUBTFUL);
    if (GPOINTER_TO_UINT(cell) != CELL_LINE) {
        g_autofree char *text = cell_text(self, index, GPOINTER_TO_UINT(cell));
        rd6_label_set(GTK_LABEL(widget), text);
        gtk_widget_set_tooltip_text(widget, GPOINTER_TO_UINT(cell) >= CELL_NAME ? text : NULL);
        return;
    }

    g_autofree char *name = g_strdup_printf("import_line_%u", line);
    self->is_filling = TRUE;
    gtk_widget_set_name(widget, name);
    gtk_check_button_set_label(GTK_CHECK_BUTTON(widget), rd6_integer_text(line).text);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(widget), kind == RD6_ROW_DATA);
    gtk_check_button_set_inconsistent(GTK_CHECK_BUTTON(widget), kind == RD6_ROW_DOUBTFUL);
    self->is_filling = FALSE;
}

static void on_line_toggled(GtkCheckButton *check, Rd6ImportDialog *self)
{
    if (self->is_filling)
        return;

    guint index = gtk_list_item_get_position(g_object_get_data(G_OBJECT(check), "item"));
    guint line = rd6_sheet_row(sheet_of(self), index)->line;
    rd6_sheet_choose_rows(sheet_of(self), line, line,
                          gtk_check_button_get_active(check) ? RD6_ROW_KEEP : RD6_ROW_LEAVE_OUT);
    understand(self);
}

static GtkWidget *new_cell(Rd6ImportDialog *self, GtkListItem *item, Cell cell)
{
    if (cell != CELL_LINE)
        return g_object_new(GTK_TYPE_LABEL, "xalign", cell < CELL_ENABLED ? 1.0 : 0.0,
                            "max-width-chars", cell == CELL_NAME ? 14 : -1, "ellipsize",
                            cell >= CELL_NAME ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);

    GtkWidget *check = gtk_check_button_new();
    gtk_widget_set_tooltip_text(check, _("Import this line as a step"));
    g_object_set_data(G_OBJECT(check), "item", item);
    g_signal_connect(check, "toggled", G_CALLBACK(on_line_toggled), self);
    return check;
}

static void bind_cell(GObject *factory, GtkListItem *item, Rd6ImportDialog *self)
{
    gpointer cell = g_object_get_data(factory, "cell");

    if (gtk_list_item_get_child(item) == NULL)
        gtk_list_item_set_child(item, new_cell(self, item, GPOINTER_TO_UINT(cell)));
    g_hash_table_insert(self->cells, item, cell);
    fill_cell(item, cell, self);
}

static void unbind_cell(GObject *factory, GtkListItem *item, Rd6ImportDialog *self)
{
    g_hash_table_remove(self->cells, item);
}

static void add_preview_columns(Rd6ImportDialog *self)
{
    const char *titles[N_CELLS] = {_("Line"),    _("Position"), _("Wait"),
                                   _("Enabled"), _("Name"),     _("In the file")};

    for (Cell cell = 0; cell < N_CELLS; cell++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_object_set_data(G_OBJECT(factory), "cell", GUINT_TO_POINTER(cell));
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), self);
        g_signal_connect_object(factory, "unbind", G_CALLBACK(unbind_cell), self, 0);

        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(titles[cell], factory);
        gtk_column_view_column_set_expand(column, cell == CELL_SOURCE);
        gtk_column_view_append_column(self->preview, column);
    }
}

/* The rows stay while their number does, so that the list keeps its place and its focus. */
static void show_preview(Rd6ImportDialog *self)
{
    GtkSelectionModel *shown = gtk_column_view_get_model(self->preview);
    guint count = sheet_of(self)->rows->len;

    if (shown != NULL && g_list_model_get_n_items(G_LIST_MODEL(shown)) == count) {
        g_hash_table_foreach(self->cells, fill_cell, self);
        return;
    }

    GtkStringList *places = gtk_string_list_new(NULL);
    for (guint i = 0; i < count; i++)
        gtk_string_list_append(places, "");
    g_autoptr(GtkNoSelection) rows = gtk_no_selection_new(G_LIST_MODEL(places));
    gtk_column_view_set_model(self->preview, NULL);
    gtk_column_view_set_model(self->preview, GTK_SELECTION_MODEL(rows));
}

static void reveal_question(Rd6ImportDialog *self)
{
    const Rd6Sheet *sheet = sheet_of(self);

    for (GtkWidget *list = gtk_widget_get_first_child(GTK_WIDGET(self->preview)); list != NULL;
         list = gtk_widget_get_next_sibling(list)) {
        for (guint i = 0; GTK_IS_LIST_VIEW(list) && i < sheet->rows->len; i++) {
            if (rd6_sheet_row(sheet, i)->line == self->import->question.line)
                gtk_widget_activate_action(list, "list.scroll-to-item", "u", i);
        }
    }
}

static const char *get_append_obstacle(Rd6ImportDialog *self)
{
    Rd6ProgramModel *model = rd6_program_model_get(self->context);
    guint count = rd6_program_model_count(model);

    if (count + rd6_program_count(self->import->program) > RD6_PROGRAM_MAX_STEPS)
        return _("The program would have too many steps.");
    /* One program cannot hold positions for two scalings. */
    if (rd6_edit_scaling_differs(model) || (self->import->scale.unit != RD6_LENGTH_PULSES &&
                                            rd6_context_get_scale(self->context).per_pulse !=
                                                rd6_program_model_get_scale(model).per_pulse))
        return _("The program was written for another scaling or other mechanics. Convert it or "
                 "accept it first.");
    return NULL;
}

static char *describe_question(Rd6ImportDialog *self)
{
    const Rd6Question *question = &self->import->question;
    g_autofree char *advice = rd6_import_choices_advise(question->ask);
    g_autofree char *text = g_strjoin(" ", question->text, advice, NULL);

    if (question->line == 0)
        return g_steal_pointer(&text);
    if (question->last_line == question->line)
        return g_strdup_printf(_("Line %u: %s"), question->line, text);
    return g_strdup_printf(_("Lines %u to %u: %s"), question->line, question->last_line, text);
}

static void understand(Rd6ImportDialog *self)
{
    g_clear_pointer(&self->import, rd6_import_free);
    self->import = rd6_import_new(sheet_of(self), rd6_import_choices_get(self->import_choices),
                                  rd6_context_get_scale(self->context),
                                  rd6_context_get_scale(self->context).unit == RD6_LENGTH_PULSES);

    Rd6Ask ask = self->import->question.ask;
    g_autofree char *problem = self->import->question.text != NULL ? describe_question(self) : NULL;
    g_autofree char *summary = rd6_import_describe(self->import, sheet_of(self));
    rd6_import_choices_show(self->import_choices, self->import);
    rd6_notice_show(self->import_notice, RD6_NOTICE_WARNING, problem);
    gtk_widget_set_visible(self->import_answers, ask == RD6_ASK_DOUBTFUL_ROW ||
                                                     ask == RD6_ASK_BAD_ROW ||
                                                     ask == RD6_ASK_HEADINGS);
    gtk_widget_set_visible(self->import_keep, ask == RD6_ASK_DOUBTFUL_ROW);
    gtk_widget_set_visible(GTK_WIDGET(self->import_summary), problem == NULL);
    rd6_label_set(self->import_summary, summary);
    rd6_control_set_reason(self->replace, problem);
    rd6_control_set_reason(self->append, problem != NULL ? problem : get_append_obstacle(self));
    show_preview(self);
    reveal_question(self);
}

static void on_answer(Rd6ImportDialog *self, GtkWidget *button)
{
    const Rd6Question *question = &self->import->question;

    rd6_sheet_choose_rows(sheet_of(self), question->line, question->last_line,
                          button == self->import_keep ? RD6_ROW_KEEP : RD6_ROW_LEAVE_OUT);
    understand(self);
}

static void on_accept(Rd6ImportDialog *self, GtkWidget *button)
{
    rd6_edit_import(rd6_program_model_get(self->context), self->import->program,
                    button == self->append);
    gtk_window_close(GTK_WINDOW(self));
}

static void rd6_import_dialog_finalize(GObject *object)
{
    Rd6ImportDialog *self = RD6_IMPORT_DIALOG(object);

    g_clear_pointer(&self->import, rd6_import_free);
    g_hash_table_unref(self->cells);
    G_OBJECT_CLASS(rd6_import_dialog_parent_class)->finalize(object);
}

static void rd6_import_dialog_class_init(Rd6ImportDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_import_dialog_finalize;
    RD6_SET_TEMPLATE(class, "program-import", RD6_TYPE_IMPORT_CHOICES);
    RD6_BIND_CHILDREN(class, Rd6ImportDialog, import_title, import_choices, import_answers,
                      import_keep, import_leave_out, import_notice, import_summary, preview, append,
                      replace);
    RD6_BIND_CALLBACKS(class, on_accept, on_answer, understand);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
}

static void rd6_import_dialog_init(Rd6ImportDialog *self)
{
    self->cells = g_hash_table_new(NULL, NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
    add_preview_columns(self);
}

void rd6_import_dialog_show(Rd6Context *context, Rd6Sheet *sheet)
{
    Rd6ImportDialog *self =
        g_object_new(rd6_import_dialog_get_type(), "transient-for", rd6_dialogs_get_top(), NULL);
    g_autofree char *name = g_filename_display_basename(sheet->path);

    self->context = context;
    rd6_import_choices_set_sheet(self->import_choices, sheet);
    adw_window_title_set_subtitle(self->import_title, name);
    if (rd6_program_model_count(rd6_program_model_get(context)) == 0) {
        gtk_widget_set_visible(self->append, FALSE);
        gtk_button_set_label(GTK_BUTTON(self->replace), _("_Import"));
    }
    understand(self);
    /* A file from the command line is opened while the connection is still being made. */
    rd6_signal_connect(context, "scale-changed", understand, self);
    gtk_window_present(GTK_WINDOW(self));
}

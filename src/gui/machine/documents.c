#include "gui/machine/documents.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "gui/machine/form.h"
#include "gui/machine/round.h"
#include "gui/report/report.h"
#include "gui/report/reporter.h"
#include "gui/widgets/dialogs.h"
#include "machine/recipe-sheet.h"
#include "report/document.h"
#include "report/machine.h"

static Rd6Machine *get_machine(Rd6MachineModel *model)
{
    return rd6_machine_model_get_state(model)->machine;
}

/* --- The report --- */

/* That of the window's first unit holds what was typed for the machine. */
static Rd6Reporter *get_reporter(Rd6MachineModel *model)
{
    Rd6Workspace *workspace = rd6_machine_model_get_state(model)->workspace;

    return rd6_reporter_get(rd6_workspace_get_units(workspace)->pdata[0]);
}

static Rd6JobResult read_axis(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer data,
                              GError **error)
{
    return rd6_job_result(rd6_unit_read_params(unit, error));
}

static void save_report(Rd6MachineModel *model, guint count, const char *failures, gpointer path)
{
    const Rd6Machine *machine = get_machine(model);
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    g_autofree Rd6Report *axes = g_new0(Rd6Report, machine->n_axes);
    Rd6Report typed = rd6_reporter_gather(get_reporter(model));
    g_autoptr(GError) error = NULL;

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        axes[axis] =
            rd6_reporter_gather(rd6_reporter_get(rd6_machine_model_get_context(model, axis)));
        axes[axis].snapshot = state[axis];
        axes[axis].technician = typed.technician;
        axes[axis].notes = typed.notes;
    }

    g_autofree char *html = rd6_machine_report_to_html(machine, axes);
    if (!rd6_file_save(path, html, -1, &error)) {
        rd6_machine_model_tell_error(model, error);
        return;
    }
    rd6_round_tell(model, NULL, failures);
    rd6_report_offer_to_open(path);
}

static void on_report_chosen(const char *path, gpointer model)
{
    if (path != NULL)
        rd6_round_start(
            model, &(Rd6Round){N_("Reading the parameters…"), NULL, read_axis, save_report, g_free},
            g_strdup(path));
}

static void on_report_answer(char **values, gpointer model)
{
    g_autofree char *name = rd6_report_suggest_name(get_machine(model)->name, NULL);

    if (values == NULL)
        return;
    const Rd6ReportFields *fields = rd6_reporter_get_fields(get_reporter(model));
    gtk_entry_buffer_set_text(fields->technician, values[0], -1);
    gtk_text_buffer_set_text(fields->notes, values[1], -1);
    rd6_choose_file_to_save(&(Rd6FileRequest){_("Save Report"), _("HTML files"), ".html", name},
                            on_report_chosen, model);
}

void rd6_machine_ask_report(Rd6MachineModel *model)
{
    Rd6Report typed = rd6_reporter_gather(get_reporter(model));

    rd6_form_ask(&(Rd6Form){_("Machine Report"),
                            _("The report contains every axis and the recipes. Nothing is written "
                              "to the units."),
                            _("_Save…"),
                            {{"form_technician", _("Technician"), typed.technician},
                             {"form_notes", _("Notes"), typed.notes}},
                            .answer = on_report_answer},
                 model);
}

/* --- Recipes as CSV --- */

static void on_export_chosen(const char *path, gpointer model)
{
    g_autofree char *csv = rd6_recipes_to_csv(get_machine(model));
    g_autoptr(GError) error = NULL;

    if (path == NULL)
        return;
    if (!rd6_file_save(path, csv, -1, &error)) {
        rd6_machine_model_tell_error(model, error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_strdup_printf(_("The recipes are saved as “%s”."), name);
    rd6_machine_model_tell(model, RD6_NOTICE_INFO, text);
}

void rd6_machine_ask_export(Rd6MachineModel *model)
{
    g_autofree char *name = g_strconcat(_("Recipes"), ".csv", NULL);

    rd6_choose_file_to_save(&(Rd6FileRequest){_("Export Recipes"), _("CSV files"), ".csv", name},
                            on_export_chosen, model);
}

typedef struct {
    Rd6MachineModel *model;
    Rd6Machine *machine;
} Import;

static void on_import_answer(gboolean accepted, gpointer data)
{
    g_autofree Import *import = data;
    g_autoptr(Rd6Machine) machine = import->machine;

    if (accepted)
        rd6_machine_model_commit(import->model, machine);
}

/* The names of the recipes whose targets an import replaces. */
static GtkWidget *new_changed_list(const Rd6Machine *before, const Rd6Machine *after)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < before->n_recipes; i++) {
        g_autofree char *old = rd6_recipe_describe(before, &before->recipes[i]);
        g_autofree char *new = rd6_recipe_describe(
            after, rd6_machine_find_recipe(after, before->recipes[i].name, NULL));
        if (!g_str_equal(old, new))
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                                   before->recipes[i].name);
    }

    g_autofree char *text = g_strdup_printf(_("These recipes get other targets: %s."), names->str);
    return rd6_dialog_list_new(g_object_new(GTK_TYPE_LABEL, "name", "changed_recipes", "label",
                                            text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                            "yalign", 0.0, NULL));
}

static void on_import_chosen(const char *path, gpointer model)
{
    g_autoptr(Rd6Machine) machine = rd6_machine_ref(get_machine(model));
    Rd6RecipeImport counts = {0};
    g_autoptr(GError) error = NULL;

    if (path == NULL)
        return;
    if (!rd6_recipes_import(&machine, path, &counts, &error)) {
        rd6_machine_model_tell_error(model, error);
        return;
    }
    g_autofree char *body =
        g_strdup_printf(_("New recipes: %u\nChanged recipes: %u\nUnchanged recipes: %u"),
                        counts.added, counts.changed, counts.unchanged);
    GtkWidget *changed = counts.changed > 0 ? new_changed_list(get_machine(model), machine) : NULL;
    AdwMessageDialog *dialog = rd6_confirm(
        _("Import the Recipes?"), body, _("_Import"), counts.changed > 0, on_import_answer,
        g_memdup2(&(Import){model, g_steal_pointer(&machine)}, sizeof(Import)));
    adw_message_dialog_set_extra_child(dialog, changed);
}

void rd6_machine_ask_import(Rd6MachineModel *model)
{
    rd6_choose_file_to_open(&(Rd6FileRequest){_("Import Recipes"), _("CSV files"), ".csv"},
                            on_import_chosen, model);
}

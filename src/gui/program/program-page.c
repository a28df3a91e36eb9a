/* The page "Program": its commands and notices, around the list of steps and the run's panel. */
#include "base/error.h"
#include "base/i18n.h"
#include "gui/operative/jog-pad.h"
#include "gui/page.h"
#include "gui/program/edits.h"
#include "gui/program/files.h"
#include "gui/program/run-panel.h"
#include "gui/program/run.h"
#include "gui/program/state-summary.h"
#include "gui/program/step-list.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "program/file.h"

typedef struct {
    const char *id; /* of its button */
    const char *keys;
    Rd6Edit edit;
    void (*file_command)(Rd6ProgramModel *model); /* instead of the edit */
    gboolean works_while_running;
} Command;

static const Command commands[] = {
    {"program_new", "<Control>n", .file_command = rd6_program_files_new},
    {"program_load", "<Control>o", .file_command = rd6_program_files_load},
    {"program_import", "<Control>i", .file_command = rd6_program_files_import},
    {"program_save", "<Control>s", 0, rd6_program_files_save, TRUE},
    {"program_save_as", "<Control><Shift>s", 0, rd6_program_files_save_as, TRUE},
    {"step_add", "<Control>Return", RD6_EDIT_ADD},
    {"step_teach", "<Control>t", RD6_EDIT_TEACH},
    {"step_reteach", "<Control><Shift>t", RD6_EDIT_RETEACH},
    {"step_up", "<Alt>Up", RD6_EDIT_UP},
    {"step_down", "<Alt>Down", RD6_EDIT_DOWN},
    {"step_delete", "<Alt>Delete", RD6_EDIT_DELETE},
    {"program_undo", "<Control>z", RD6_EDIT_UNDO},
    {"program_redo", "<Control><Shift>z|<Control>y", RD6_EDIT_REDO},
};

G_DECLARE_FINAL_TYPE(Rd6ProgramPage, rd6_program_page, RD6, PROGRAM_PAGE, Rd6Page)

struct _Rd6ProgramPage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ProgramModel *model;
    Rd6ProgramRun *run;
    GtkWidget *buttons[G_N_ELEMENTS(commands)];
    GtkLabel *program_title, *program_subtitle, *position_heading;
    Rd6Notice *program_notice, *run_notice;
    GtkWidget *scaling_choice, *scaling_convert;
    GtkStack *steps_stack;
    Rd6RunPanel *run_panel;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ProgramPage, rd6_program_page, RD6_TYPE_PAGE)

static const char *get_obstacle(Rd6ProgramPage *self, const Command *command)
{
    if (command->file_command == NULL)
        return rd6_edit_get_obstacle(self->model, command->edit);
    return command->works_while_running ? NULL : rd6_program_model_get_lock_reason(self->model);
}

static void run_command(Rd6ProgramPage *self, const Command *command)
{
    if (command->file_command != NULL)
        command->file_command(self->model);
    else
        rd6_edit_apply(self->model, command->edit);
}

static gboolean on_shortcut(GtkWidget *page, GVariant *arguments, gpointer command)
{
    run_command(RD6_PROGRAM_PAGE(page), command);
    return TRUE;
}

static void on_clicked(Rd6ProgramPage *self, GtkWidget *button)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (self->buttons[i] == button)
            run_command(self, &commands[i]);
    }
}

static void on_convert(Rd6ProgramPage *self)
{
    rd6_edit_rescale(self->model, RD6_RESCALE_CONVERT);
}

static void on_keep(Rd6ProgramPage *self)
{
    rd6_edit_rescale(self->model, RD6_RESCALE_KEEP);
}

static void show_titles(Rd6ProgramPage *self, Rd6ProgramModel *model)
{
    guint count = rd6_program_model_count(model);
    g_autofree char *title = rd6_program_model_get_title(model);
    g_autofree char *subtitle =
        g_strdup_printf(rd6_program_model_is_modified(model)
                            ? rd6_ngettext("%u step, not saved", "%u steps, not saved", count)
                            : rd6_ngettext("%u step", "%u steps", count),
                        count);
    g_autofree char *heading = g_strdup_printf(
        _("Position [%s]"), rd6_length_unit_symbol(rd6_program_model_get_scale(model).unit));

    rd6_label_set(self->program_title, title);
    rd6_label_set(self->program_subtitle, subtitle);
    rd6_label_set(self->position_heading, heading);
    gtk_stack_set_visible_child_name(self->steps_stack, count > 0 ? "steps" : "empty");
}

static void show_notices(Rd6ProgramPage *self, Rd6ProgramModel *model)
{
    const Rd6Program *program = rd6_program_model_get_program(model);
    const GError *failure = rd6_program_run_get_failure(self->run);
    const char *error = rd6_program_model_get_error(model);
    gboolean has_steps = rd6_program_count(program) > 0;
    const Rd6Snapshot *unit = rd6_edit_get_unit(self->context);
    g_autofree char *doubts =
        has_steps && unit != NULL ? rd6_program_explain_doubts(program, unit) : NULL;
    gboolean differs = rd6_program_count_enabled(program) > 0 && rd6_edit_scaling_differs(model);
    g_autoptr(GError) misfit = NULL;

    if (error != NULL || !has_steps)
        rd6_notice_show(self->program_notice, RD6_NOTICE_ERROR, error);
    else if (!rd6_program_check(program, unit, &misfit))
        rd6_notice_show(self->program_notice, RD6_NOTICE_WARNING, misfit->message);
    else
        rd6_notice_show(self->program_notice, RD6_NOTICE_WARNING, doubts);
    gtk_widget_set_visible(self->scaling_choice,
                           error == NULL && (misfit != NULL ? differs : doubts != NULL));
    gtk_widget_set_visible(self->scaling_convert, differs);

    if (g_error_matches(failure, RD6_ERROR, RD6_ERROR_STOPPED))
        rd6_notice_show(self->run_notice, RD6_NOTICE_INFO, failure->message);
    else
        rd6_notice_show_error(self->run_notice, failure);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ProgramPage *self = RD6_PROGRAM_PAGE(page);

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        rd6_control_set_reason(self->buttons[i], get_obstacle(self, &commands[i]));
    show_titles(self, self->model);
    show_notices(self, self->model);
    rd6_run_panel_update(self->run_panel);
}

static void rd6_program_page_class_init(Rd6ProgramPageClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "program-page", RD6_TYPE_JOG_PAD, RD6_TYPE_RUN_PANEL,
                     RD6_TYPE_STATE_SUMMARY, RD6_TYPE_STEP_LIST);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        gtk_widget_class_bind_template_child_full(GTK_WIDGET_CLASS(class), commands[i].id, FALSE,
                                                  G_STRUCT_OFFSET(Rd6ProgramPage, buttons) +
                                                      (gssize)(i * sizeof(gpointer)));
    }
    RD6_BIND_CHILDREN(class, Rd6ProgramPage, program_title, program_subtitle, position_heading,
                      program_notice, run_notice, scaling_choice, scaling_convert, steps_stack,
                      run_panel);
    RD6_BIND_CALLBACKS(class, on_convert, on_keep);
}

static void setup(Rd6ProgramPage *self)
{
    self->model = rd6_program_model_get(self->context);
    self->run = rd6_program_run_get(self->context);

    GtkShortcutController *shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        gpointer command = (gpointer)&commands[i];
        g_signal_connect_swapped(self->buttons[i], "clicked", G_CALLBACK(on_clicked), self);
        gtk_shortcut_controller_add_shortcut(
            shortcuts, gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].keys),
                                        gtk_callback_action_new(on_shortcut, command, NULL)));
    }
    /* They work while the page is in view, and go before a field's own. */
    gtk_shortcut_controller_set_scope(shortcuts, GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(shortcuts), GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(shortcuts));

    rd6_signal_connect(self->model, "changed", rd6_page_update, self);
    rd6_signal_connect(self->run, "changed", rd6_page_update, self);
}

const Rd6Feature rd6_program_feature = {
    .name = "program",
    .title = N_("Program"),
    .icon_name = "rd6-program-symbolic",
    .abilities = RD6_CAN_MOVE,
    .page_type = rd6_program_page_get_type,
    .page_model_type = rd6_program_model_get_type,
    .file_endings = (const char *const[]){RD6_PROGRAM_ENDING, ".csv", NULL},
    .open_file = rd6_program_files_open,
    .would_lose = rd6_program_files_would_lose,
    .ask_first = rd6_program_files_ask_first,
};

#include "gui/firmware/run-card.h"

#include "base/i18n.h"
#include "base/number.h"
#include "firmware/messages.h"
#include "gui/firmware/questions.h"
#include "gui/firmware/stage-display.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

struct _Rd6FirmwareRunCard {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6FirmwareModel *model;
    GtkWidget *firmware_steps;
    GtkLabel *firmware_title, *firmware_text, *firmware_backup;
    GtkProgressBar *firmware_progress;
    Rd6Notice *firmware_problem, *firmware_warning;
    GtkGrid *firmware_differences;
    GtkButton *start_upgrade;
    GtkWidget *hand_over, *check_unit, *restore_backup, *cancel_upgrade, *forget_upgrade;
    GtkWidget *demo_power, *demo_install;

    Rd6Findings listed; /* what `firmware_differences` shows */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6FirmwareRunCard, rd6_firmware_run_card, GTK_TYPE_BOX)

static void show_stage(Rd6FirmwareRunCard *self, const Rd6FirmwareState *state, gboolean answers)
{
    g_autofree char *text = rd6_firmware_stage_text(state, answers);
    g_autofree char *warning = rd6_findings_warn(&state->findings);
    g_autofree char *path =
        state->backup_path != NULL ? g_filename_display_name(state->backup_path) : NULL;
    g_autofree char *backup =
        path != NULL ? g_strdup_printf(_("The backup of the parameters is %s"), path) : NULL;
    Rd6FirmwareStep step = 0;

    for (GtkWidget *light = gtk_widget_get_first_child(self->firmware_steps); light != NULL;
         light = gtk_widget_get_next_sibling(light))
        rd6_light_show(RD6_LIGHT(light), rd6_firmware_stage_light(state, step++), NULL);
    rd6_label_set(self->firmware_title, rd6_firmware_stage_title(state, answers));
    rd6_label_show(self->firmware_text, text);
    rd6_label_show(self->firmware_backup, backup);
    rd6_notice_show(self->firmware_warning, RD6_NOTICE_WARNING, warning);
}

static void show_progress(Rd6FirmwareRunCard *self, const Rd6FirmwareState *state)
{
    const Rd6TransferProgress *progress = &state->progress;
    gboolean sending = state->stage == RD6_FIRMWARE_SENDING;
    gboolean shown = sending || state->stage == RD6_FIRMWARE_LISTENING;

    gtk_widget_set_visible(GTK_WIDGET(self->firmware_progress), shown);
    if (!shown)
        return;

    g_autofree char *text = rd6_transfer_describe(progress);
    gtk_progress_bar_set_text(self->firmware_progress, text);
    gtk_progress_bar_set_fraction(self->firmware_progress,
                                  (double)progress->done_bytes / (double)progress->total_bytes);
}

static void add_row(GtkGrid *grid, int row, const char *title, const char *backup, const char *unit)
{
    const char *cells[] = {title, backup, unit};

    for (int column = 0; column < (int)G_N_ELEMENTS(cells); column++) {
        GtkWidget *label =
            rd6_label_new(cells[column], row == 0 ? "dim-label" : "figure", column > 0);
        gtk_grid_attach(grid, label, column, row, 1, 1);
    }
}

static void show_differences(Rd6FirmwareRunCard *self, const Rd6Findings *findings)
{
    GtkGrid *grid = self->firmware_differences;
    int row = 0;

    gtk_widget_set_visible(GTK_WIDGET(grid), findings->differences != 0);
    if (findings->differences == self->listed.differences &&
        rd6_params_differences(&findings->unit, &self->listed.unit) == 0 &&
        rd6_params_differences(&findings->backup, &self->listed.backup) == 0)
        return;
    self->listed = *findings;
    while (gtk_widget_get_first_child(GTK_WIDGET(grid)) != NULL)
        gtk_grid_remove_row(grid, 0);
    add_row(grid, row++, _("Parameter"), _("Backup"), _("Unit"));
    for (Rd6ParamId id = 0; rd6_params_next(findings->differences, &id); id++) {
        const Rd6Param *param = rd6_param(rd6_context_get_snapshot(self->context)->model, id);
        g_autofree char *title = param->unit != NULL
                                     ? g_strdup_printf("%s (%s)", _(param->label), _(param->unit))
                                     : g_strdup(_(param->label));
        add_row(grid, row++, title, rd6_integer_text(findings->backup.value[id]).text,
                rd6_integer_text(findings->unit.value[id]).text);
    }
}

static void show_buttons(Rd6FirmwareRunCard *self, const Rd6FirmwareState *state, gboolean answers)
{
    Rd6FirmwareStage stage = state->stage;
    gboolean idle = stage == RD6_FIRMWARE_IDLE || stage == RD6_FIRMWARE_NEEDS_RECOVERY;
    gboolean answered = stage == RD6_FIRMWARE_ANSWERED;
    gboolean unfinished = idle && (state->pending != NULL || stage == RD6_FIRMWARE_NEEDS_RECOVERY);
    gboolean port_failed = idle && g_error_matches(state->error, RD6_ERROR, RD6_ERROR_PORT);
    gboolean busy = !idle && !answered;
    gboolean demo = rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL;

    rd6_button_set_label(self->start_upgrade, answers ? _("_Upgrade…") : _("_Recover…"));
    rd6_widget_set_class(self->start_upgrade, "suggested-action",
                         answers ? !unfinished : unfinished);
    rd6_widget_set_class(self->check_unit, "suggested-action", answers || busy);
    gtk_widget_set_visible(GTK_WIDGET(self->start_upgrade), idle);
    gtk_widget_set_visible(self->hand_over, stage == RD6_FIRMWARE_LISTENING);
    gtk_widget_set_visible(self->check_unit, unfinished || port_failed ||
                                                 stage == RD6_FIRMWARE_HANDED_OVER ||
                                                 (answered && !state->findings.confirmed));
    gtk_widget_set_visible(self->restore_backup, answered && state->findings.differences != 0);
    gtk_widget_set_visible(self->cancel_upgrade, busy && stage != RD6_FIRMWARE_RESTORING);
    gtk_widget_set_visible(self->forget_upgrade, answered || unfinished);
    rd6_button_set_label(GTK_BUTTON(self->forget_upgrade),
                         state->pending != NULL ? _("_Forget…") : _("_Done"));
    gtk_widget_set_visible(self->demo_power, demo && stage == RD6_FIRMWARE_LISTENING);
    gtk_widget_set_visible(self->demo_install, demo && stage == RD6_FIRMWARE_HANDED_OVER);
}

static void show_problem(Rd6FirmwareRunCard *self, const Rd6FirmwareState *state,
                         const Rd6Snapshot *snapshot)
{
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GError) moving = NULL;
    g_autoptr(Rd6Upgrade) upgrade = rd6_firmware_model_propose(self->model, &refusal);

    rd6_control_set_reason(self->check_unit, refusal != NULL ? refusal->message : NULL);

    if (upgrade != NULL)
        rd6_upgrade_check(upgrade, snapshot, &refusal);
    rd6_control_set_reason(self->start_upgrade, refusal != NULL ? refusal->message : NULL);
    rd6_upgrade_check_standstill(snapshot, &moving);
    rd6_control_set_reason(self->restore_backup, moving != NULL ? moving->message : NULL);

    if (state->error != NULL) {
        gboolean harmless =
            state->stage == RD6_FIRMWARE_HANDED_OVER ||
            (state->stage == RD6_FIRMWARE_IDLE && state->error->code == RD6_ERROR_STOPPED);
        rd6_notice_show(self->firmware_problem, harmless ? RD6_NOTICE_INFO : RD6_NOTICE_ERROR,
                        state->error->message);
    } else if (state->stage == RD6_FIRMWARE_IDLE && state->image != NULL && refusal != NULL) {
        rd6_notice_show_error(self->firmware_problem, refusal);
    } else {
        rd6_notice_show(self->firmware_problem, RD6_NOTICE_WARNING, state->note_warning);
    }
}

void rd6_firmware_run_card_update(Rd6FirmwareRunCard *self)
{
    const Rd6FirmwareState *state = rd6_firmware_model_get_state(self->model);
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    gboolean answers = snapshot->link == RD6_LINK_ONLINE;

    show_stage(self, state, answers);
    show_progress(self, state);
    show_differences(self, &state->findings);
    show_buttons(self, state, answers);
    show_problem(self, state, snapshot);
}

static void on_cancel(Rd6FirmwareRunCard *self)
{
    if (rd6_firmware_model_get_state(self->model)->stage != RD6_FIRMWARE_SENDING) {
        rd6_firmware_model_cancel(self->model);
        return;
    }

    AdwMessageDialog *dialog =
        rd6_confirm_on_axis(self->context, _("Abort the Transfer?"), rd6_firmware_abort_warning(),
                            _("_Abort"), TRUE, NULL, NULL);
    rd6_signal_connect(dialog, "response::accept", rd6_firmware_model_cancel, self->model);
    adw_message_dialog_set_response_label(dialog, "cancel", _("_Continue"));
}

static void on_forget(Rd6FirmwareRunCard *self)
{
    if (rd6_firmware_model_get_state(self->model)->pending == NULL) {
        rd6_firmware_model_forget(self->model);
        return;
    }
    AdwMessageDialog *dialog = rd6_confirm(
        _("Forget This Upgrade?"),
        _("Its backup stays on disk, but this page will not offer to restore it again."),
        _("_Forget"), TRUE, NULL, NULL);
    rd6_signal_connect(dialog, "response::accept", rd6_firmware_model_forget, self->model);
}

static void on_demo_power(Rd6FirmwareRunCard *self)
{
    rd6_sim_command(rd6_workspace_get_sim(rd6_context_get_workspace(self->context)), "power-cycle",
                    NULL);
}

static void on_demo_install(Rd6FirmwareRunCard *self)
{
    const Rd6Image *image = rd6_firmware_model_get_state(self->model)->image;
    g_autofree char *version = rd6_image_version(image);
    g_autofree char *command = g_strconcat("firmware ", version, NULL);

    if (rd6_sim_command(rd6_workspace_get_sim(rd6_context_get_workspace(self->context)), command,
                        NULL))
        rd6_context_toast(self->context, _("The simulated unit now has firmware %s."), version);
}

static void rd6_firmware_run_card_class_init(Rd6FirmwareRunCardClass *class)
{
    RD6_SET_TEMPLATE(class, "firmware-run-card");
    RD6_BIND_CHILDREN(class, Rd6FirmwareRunCard, firmware_steps, firmware_title, firmware_text,
                      firmware_backup, firmware_progress, firmware_problem, firmware_warning,
                      firmware_differences, start_upgrade, hand_over, check_unit, restore_backup,
                      cancel_upgrade, forget_upgrade, demo_power, demo_install);
    RD6_BIND_CALLBACKS(class, on_cancel, on_forget, on_demo_power, on_demo_install);
}

static void setup(Rd6FirmwareRunCard *self)
{
    self->model = rd6_firmware_model_get(self->context);
    rd6_signal_connect(self->start_upgrade, "clicked", rd6_firmware_ask_and_start, self->context);
    rd6_signal_connect(self->hand_over, "clicked", rd6_firmware_model_hand_over, self->model);
    rd6_signal_connect(self->check_unit, "clicked", rd6_firmware_model_verify, self->model);
    rd6_signal_connect(self->restore_backup, "clicked", rd6_firmware_model_restore, self->model);
}

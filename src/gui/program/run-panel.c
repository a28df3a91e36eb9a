#include "gui/program/run-panel.h"

#include "base/i18n.h"
#include "gui/keys.h"
#include "gui/program/edits.h"
#include "gui/program/run.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/operative-link.h"

#define N_MODES (RD6_RUN_LOOP + 1)
#define NOTHING "–"

struct _Rd6RunPanel {
    AdwBin parent_instance;
    Rd6Context *context;
    Rd6ProgramModel *model;
    Rd6ProgramRun *run;
    gboolean updating;
    gboolean start_had_keyboard;
    GtkCheckButton *modes[N_MODES];
    GtkSpinButton *cycle_count;
    GtkButton *program_start, *program_reset;
    GtkLabel *start_obstacle;
    GtkProgressBar *run_bar;
    GtkLabel *run_state, *current_step, *countdown, *cycles_done, *run_time, *last_cycle,
        *cycle_range, *cycle_estimate;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6RunPanel, rd6_run_panel, ADW_TYPE_BIN)

static const char *const mode_ids[N_MODES] = {
    [RD6_RUN_ONE_STEP] = "mode_step",
    [RD6_RUN_ONCE] = "mode_once",
    [RD6_RUN_CYCLES] = "mode_cycles",
    [RD6_RUN_LOOP] = "mode_loop",
};

static void take_text(GtkLabel *label, char *text)
{
    rd6_label_set(label, text != NULL ? text : NOTHING);
    g_free(text);
}

static char *duration_text(gint64 time_us)
{
    return time_us > 0 ? rd6_duration_text((double)time_us / G_USEC_PER_SEC) : NULL;
}

static void show_plan(Rd6RunPanel *self, Rd6RunPlan plan)
{
    const char *lock = rd6_program_model_get_lock_reason(self->model);

    self->updating = TRUE;
    gtk_check_button_set_active(self->modes[plan.mode], TRUE);
    if (gtk_spin_button_get_value(self->cycle_count) != plan.cycles)
        gtk_spin_button_set_value(self->cycle_count, plan.cycles);
    self->updating = FALSE;

    for (Rd6RunMode mode = 0; mode < N_MODES; mode++)
        rd6_control_set_reason(self->modes[mode], lock);
    if (lock == NULL && plan.mode != RD6_RUN_CYCLES)
        lock = _("Choose “Cycles” to set the number of cycles.");
    rd6_control_set_reason(self->cycle_count, lock);
}

/* A disabled button loses the keyboard, and one step per Start must not need Tab each time. */
static void return_keyboard(Rd6RunPanel *self)
{
    GtkWidget *start = GTK_WIDGET(self->program_start);

    if (self->start_had_keyboard && gtk_root_get_focus(gtk_widget_get_root(start)) == NULL &&
        rd6_program_run_get_failure(self->run) == NULL)
        gtk_widget_grab_focus(start);
    self->start_had_keyboard = FALSE;
}

static void show_buttons(Rd6RunPanel *self, Rd6ProgramRun *run)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    const Rd6Progress *progress = rd6_program_run_get_progress(run);
    gboolean running = rd6_program_run_is_running(run);
    g_autoptr(GError) obstacle = NULL;
    g_autoptr(GError) unready = NULL;

    rd6_program_run_can_start(run, &obstacle);
    rd6_control_set_reason(self->program_start, obstacle != NULL ? obstacle->message : NULL);
    rd6_widget_set_class(self->program_start, "suggested-action", obstacle == NULL);
    rd6_button_set_label(self->program_start, !running && rd6_progress_is_mid_step(progress)
                                                  ? C_("program", "Resume")
                                                  : C_("program", "Start"));
    if (obstacle == NULL)
        return_keyboard(self);
    rd6_control_set_reason(self->program_reset, rd6_program_model_get_lock_reason(self->model));

    /* What is wrong with the program itself is shown below its steps. */
    gboolean say_why = !running && !rd6_snapshot_allows(snapshot, RD6_NEED_READY, &unready);
    rd6_label_show(self->start_obstacle, say_why ? unready->message : NULL);
}

static char *describe_state(Rd6ProgramRun *run, const Rd6Program *program)
{
    const Rd6Progress *progress = rd6_program_run_get_progress(run);
    guint next = rd6_progress_next_step(progress, program);

    if (rd6_program_run_is_running(run))
        return g_strdup(progress->phase == RD6_PHASE_WAITING ? _("Waiting") : _("Moving"));
    if (progress->phase == RD6_PHASE_FINISHED)
        return g_strdup(_("Finished"));
    if (next == rd6_program_count(program))
        return g_strdup(_("No step to run"));
    return g_strdup_printf(_("Next: step %u"), next + 1);
}

static void show_cycles(Rd6RunPanel *self, const Rd6Cycles *cycles, Rd6RunPlan plan)
{
    g_autofree char *shortest = duration_text(cycles->shortest_us);
    g_autofree char *longest = duration_text(cycles->longest_us);

    take_text(self->cycles_done, plan.mode == RD6_RUN_CYCLES
                                     ? g_strdup_printf("%u / %u", cycles->done, plan.cycles)
                                     : g_strdup_printf("%u", cycles->done));
    take_text(self->run_time, duration_text(cycles->elapsed_us));
    take_text(self->last_cycle, duration_text(cycles->last_us));
    take_text(self->cycle_range,
              shortest != NULL ? g_strdup_printf("%s / %s", shortest, longest) : NULL);
}

static char *estimate_text(Rd6RunPanel *self, const Rd6Program *program)
{
    const Rd6Snapshot *unit = rd6_edit_get_unit(self->context);
    guint baud = rd6_context_get_snapshot(self->context)->settings.baud;

    if (unit == NULL || !rd6_program_check(program, unit, NULL))
        return NULL;
    return rd6_duration_text(rd6_program_cycle_time_s(program, &unit->params, baud));
}

void rd6_run_panel_update(Rd6RunPanel *self)
{
    const Rd6Program *program = rd6_program_model_get_program(self->model);
    const Rd6Progress *progress = rd6_program_run_get_progress(self->run);
    Rd6RunPlan plan = rd6_program_run_get_plan(self->run);
    gboolean begun = progress->phase != RD6_PHASE_NOT_BEGUN;

    show_plan(self, plan);
    show_buttons(self, self->run);
    take_text(self->run_state, describe_state(self->run, program));
    gtk_progress_bar_set_fraction(self->run_bar,
                                  begun ? rd6_progress_fraction(progress, program, plan) : 0);
    take_text(self->current_step,
              begun ? g_strdup_printf("%u / %u", progress->step + 1, rd6_program_count(program))
                    : NULL);
    take_text(self->countdown,
              progress->phase == RD6_PHASE_WAITING ? duration_text(progress->wait_left_us) : NULL);
    show_cycles(self, &progress->cycles, plan);
    if (!rd6_program_run_is_running(self->run) || *gtk_label_get_text(self->cycle_estimate) == '\0')
        take_text(self->cycle_estimate, estimate_text(self, program));
}

static void on_plan_changed(Rd6RunPanel *self, GtkWidget *control)
{
    Rd6RunPlan plan = rd6_program_run_get_plan(self->run);

    if (self->updating ||
        (GTK_IS_CHECK_BUTTON(control) && !gtk_check_button_get_active(GTK_CHECK_BUTTON(control))))
        return;
    for (Rd6RunMode mode = 0; mode < N_MODES; mode++) {
        if (control == GTK_WIDGET(self->modes[mode]))
            plan.mode = mode;
    }
    plan.cycles = (guint)gtk_spin_button_get_value_as_int(self->cycle_count);
    rd6_program_run_set_plan(self->run, plan);
}

static void on_start(Rd6RunPanel *self)
{
    gboolean had_keyboard = gtk_widget_is_focus(GTK_WIDGET(self->program_start));

    gtk_spin_button_update(self->cycle_count);
    rd6_program_run_start(self->run);
    self->start_had_keyboard = had_keyboard;
}

static void rd6_run_panel_class_init(Rd6RunPanelClass *class)
{
    RD6_SET_TEMPLATE(class, "program-run-panel", RD6_TYPE_OPERATIVE_LINK);
    for (Rd6RunMode mode = 0; mode < N_MODES; mode++) {
        gtk_widget_class_bind_template_child_full(GTK_WIDGET_CLASS(class), mode_ids[mode], FALSE,
                                                  G_STRUCT_OFFSET(Rd6RunPanel, modes) +
                                                      (gssize)(mode * sizeof(gpointer)));
    }
    RD6_BIND_CHILDREN(class, Rd6RunPanel, cycle_count, program_start, program_reset, start_obstacle,
                      run_bar, run_state, current_step, countdown, cycles_done, run_time,
                      last_cycle, cycle_range, cycle_estimate);
    RD6_BIND_CALLBACKS(class, on_plan_changed, on_start);
}

static void setup(Rd6RunPanel *self)
{
    self->updating = TRUE;
    self->model = rd6_program_model_get(self->context);
    self->run = rd6_program_run_get(self->context);
    gtk_spin_button_set_range(self->cycle_count, 1, RD6_RUN_MAX_CYCLES);
    self->updating = FALSE;
    rd6_keys_ignore_repeats(GTK_WIDGET(self->program_start));
    rd6_signal_connect(self->program_reset, "clicked", rd6_program_run_reset, self->run);
}
